"""Defined calculi, beside Redex."""
