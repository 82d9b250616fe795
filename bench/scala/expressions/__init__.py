"""The types of expressions, and givens, beside the compiler."""
