"""Subtyping and the reading of libraries, beside the compiler."""
