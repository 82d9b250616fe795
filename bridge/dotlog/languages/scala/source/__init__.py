"""Reads Scala source into declarations."""
