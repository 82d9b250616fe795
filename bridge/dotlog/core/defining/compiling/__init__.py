"""Writes the part of the program that rules/core/defining/ leaves to a calculus.

Each rule has three readings: for the kernel, on ground values in each mode that allows it, and by
unification.
"""
