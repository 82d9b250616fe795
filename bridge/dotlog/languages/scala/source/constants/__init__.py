"""Literals, and the values of constant expressions."""
