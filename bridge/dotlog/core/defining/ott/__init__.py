"""Reads definitions in the language of Ott (Sewell and others, JFP 2010) as defined calculi."""
