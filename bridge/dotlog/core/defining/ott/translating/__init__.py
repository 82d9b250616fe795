"""Writes the rules and the functions of Ott files as the clauses of a rule file."""
