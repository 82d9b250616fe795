"""The ways in: each turns its own input into calls of the floors below."""
