"""Explains the errors in a compiler's output, and proposes fixes."""
