"""YAML specs: judgements with the verdicts that they should get."""
