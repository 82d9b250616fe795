"""Derivations as proofs over Definitions.v."""
