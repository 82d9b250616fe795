"""Reads the examples of a method, evaluates them, and grows the programs that pass them."""
