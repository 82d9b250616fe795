"""Finds the expressions of a type."""
