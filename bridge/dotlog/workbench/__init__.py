"""Tools for changing a calculus: listing its rules, and looking for a program that gets stuck."""
