"""Texts, files and their errors."""
