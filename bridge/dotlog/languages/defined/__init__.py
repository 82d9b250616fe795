"""A calculus that a rule file defines from nothing."""
