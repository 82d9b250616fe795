"""`dotlog repl`: the items of a file, one at a time."""
