"""The facts that inference and the search for givens ask the bridge for."""
