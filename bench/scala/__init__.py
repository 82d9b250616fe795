"""Scala, beside its compiler."""
