"""From the clauses of a calculus to typed, locally nameless rules."""
