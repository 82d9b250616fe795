"""The inductive types of what only helpers take, such as evaluation contexts.

One constructor of the file may become several: `app(K, E)` and `app(V, K)` differ in which part is
a node of the grammar.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from dotlog.languages.defined.coq.formulas import Type
from dotlog.languages.defined.coq.syntax import Syntax
from dotlog.languages.defined.coq.translating.lattice import Unknown, final

# For each part of a node: whether it is of the grammar, or None if nothing shows.
GrammarParts = tuple[bool | None, ...]


class _Form(NamedTuple):
    name: str
    evidence: GrammarParts
    parts: tuple[Unknown, ...]


class InventedTypes:
    def __init__(self, syntax: Syntax) -> None:
        self.syntax = syntax
        self._forms: dict[str, list[_Form]] = {}

    def __contains__(self, type: Type) -> bool:
        return any(inner.kind == "sort" and inner.name in self._forms for inner in _known(type))

    def new(self, name: str) -> Type:
        while name in self.syntax.sorts:
            name += " 2"
        self.syntax.sorts[name], self._forms[name] = [], []
        return Type("sort", name)

    def parts(self, type: Type, name: str, evidence: GrammarParts) -> tuple[Unknown, ...] | None:
        """Of the form that fits, which is added if it is new. None if several fit."""
        forms = self._forms[type.name]
        fitting = [
            form
            for form in forms
            if (form.name, len(form.parts)) == (name, len(evidence))
            if all(
                None in pair or pair[0] == pair[1]
                for pair in zip(form.evidence, evidence, strict=True)
            )
        ]
        if not fitting:
            forms.append(form := _Form(name, evidence, tuple([Unknown() for _ in evidence])))
            return form.parts
        return fitting[0].parts if len(fitting) == 1 else None

    def declare(self) -> None:
        """Gives the syntax their constructors, once all types are inferred."""
        for sort, forms in self._forms.items():
            for name, _, parts in forms:
                self.syntax.add(sort, "form", name, tuple([final(p, {}) for p in parts]), name)


def _known(type: Type | Unknown) -> Iterator[Type]:
    if known := type.root.type if isinstance(type, Unknown) else type:
        yield known
        for part in known.parts:
            yield from _known(part)
