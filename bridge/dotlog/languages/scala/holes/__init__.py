"""Finds the holes of a file, and writes their fills into it."""
