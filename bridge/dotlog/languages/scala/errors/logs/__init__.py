"""Reads what a compiler has printed."""
