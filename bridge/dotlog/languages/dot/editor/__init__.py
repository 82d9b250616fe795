"""A .dot file in an editor."""
