"""Searches, fills and fixes."""
