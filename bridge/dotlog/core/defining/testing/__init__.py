"""Looks for counterexamples to the conjectures of a calculus."""
