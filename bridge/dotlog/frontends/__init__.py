"""The front ends: each turns its own input into calls of the layers below."""
