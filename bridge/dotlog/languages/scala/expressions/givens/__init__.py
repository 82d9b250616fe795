"""The implicit definitions that the search for givens may take."""
