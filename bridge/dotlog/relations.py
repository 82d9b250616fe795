"""Subtyping, typing and lookup as miniKanren relations."""

from dotlog.api.relations import lookup, subtyping, typing

__all__ = ["lookup", "subtyping", "typing"]
