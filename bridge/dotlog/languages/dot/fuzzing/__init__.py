"""Looks for a well-typed program that gets stuck."""
