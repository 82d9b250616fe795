"""Finds expressions for holes, and writes them into a file."""
