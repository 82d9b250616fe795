"""Runs the rules for one question, within its budget and by rules/dot/strategy.json."""
