"""Turns the rules of a rule file into a program that runs in every direction, and tests them."""
