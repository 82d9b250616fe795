"""Takes a program's items in, and sends each question to its search."""
