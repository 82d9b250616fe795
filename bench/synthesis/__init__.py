"""Finding the terms of a type in DOT, beside other provers."""
