"""Finite set models in which a judgement fails, and so has no derivation."""
