"""Puts questions to the rules, and their answers into words."""
