"""Exports a defined calculus, and its derivations, to Coq.

`translating` reads the rules as typed, locally nameless ones, `writing` prints those, and
`replaying` proves derivations by them. Each raises InputError for what Coq cannot be given.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

from dotlog.core.defining.definition import Definition
from dotlog.languages.defined.coq.replaying.theorems import Claim, Document
from dotlog.languages.defined.coq.translating.theory import Theory
from dotlog.languages.defined.coq.writing import definitions as _definitions
from dotlog_engine.terms import allow_deep_recursion

__all__ = ["Claim", "definitions", "document", "named_rule", "theorems"]


@lru_cache(maxsize=8)
def _theory(definition: Definition) -> Theory:
    allow_deep_recursion()
    return Theory(definition)


def definitions(definition: Definition, calculus: str) -> str:
    return _definitions.definitions(_theory(definition), calculus)


def named_rule(definition: Definition, name: str) -> str:
    return _definitions.named_rule(_theory(definition), name)


def document(definition: Definition) -> Document:
    """One that has no theorem yet."""
    return Document(_theory(definition))


def theorems(definition: Definition, claims: Iterable[Claim]) -> str:
    found = document(definition)
    for claim in claims:
        found.add(claim)
    return found.text()
