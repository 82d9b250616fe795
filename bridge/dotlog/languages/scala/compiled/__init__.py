"""Reads class files, pickles and TASTy into declarations."""
