"""`dotlog serve`: a page on this machine, for asking and for looking at derivations."""
