"""Turns code into a term of rules/scala/typing/terms.pl, with its sugar taken off."""
