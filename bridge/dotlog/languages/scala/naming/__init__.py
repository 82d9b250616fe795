"""Which declaration a name means at a place, and how to write one there."""
