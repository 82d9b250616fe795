"""Answers many JSON lines, here or on workers."""
