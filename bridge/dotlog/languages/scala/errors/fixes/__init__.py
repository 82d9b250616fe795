"""Proposes edits for an error, and keeps those that the typing rules accept."""
