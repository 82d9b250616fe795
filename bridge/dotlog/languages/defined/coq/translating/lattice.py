"""Types with unknown parts, ordered by inclusion."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from dotlog.languages.defined.coq.formulas import VAR, Type
from dotlog.languages.defined.coq.syntax import JUDGEMENT, Syntax


@dataclass(eq=False)
class Unknown:
    """The type of a helper's argument, say. `type` covers what has been seen there, and grows,
    unless it `is_fixed` by the list or the set that it is in."""

    type: Type | None = None
    is_fixed: bool = False
    link: Unknown | None = None

    @property
    def root(self) -> Unknown:
        return self if self.link is None else self.link.root


TypeOrUnknown: TypeAlias = Type | Unknown


class Conflict(Exception):
    """No one type has the nodes of both."""


def current(type: TypeOrUnknown) -> Type | None:
    return type.root.type if isinstance(type, Unknown) else type


def unknowns_in(type: TypeOrUnknown) -> Iterator[Unknown]:
    """Those of which nothing is known."""
    if (known := current(type)) is None:
        assert isinstance(type, Unknown)
        yield type.root
    else:
        for part in known.parts:
            yield from unknowns_in(part)


def final(type: TypeOrUnknown, chosen: Mapping[Unknown, Type]) -> Type:
    """A type that nothing constrains may be any."""
    if (known := current(type)) is None:
        assert isinstance(type, Unknown)
        return chosen.get(type.root, VAR)
    return known._replace(parts=tuple([final(part, chosen) for part in known.parts]))


def instance(type: TypeOrUnknown, copies: Mapping[Unknown, Unknown]) -> TypeOrUnknown:
    if not any(unknown in copies for unknown in unknowns_in(type)):
        return type
    if (known := current(type)) is None:
        assert isinstance(type, Unknown)
        return copies[type.root]
    return known._replace(parts=tuple([instance(part, copies) for part in known.parts]))


class Lattice:
    """`changes` counts how often an unknown has changed."""

    def __init__(self, syntax: Syntax) -> None:
        self.syntax, self.changes = syntax, 0

    def includes(self, outer: Type, inner: Type) -> bool:
        """For two types that are no bodies. It unifies the parts of lists, sets and pairs."""
        if outer.kind != "sort":
            alike = [outer] if outer.kind == inner.kind else []
        elif not inner.parts:
            return inner in self.syntax.inclusions(outer)
        else:
            alike = [type for type in self.syntax.inclusions(outer) if type.kind == inner.kind]
        for pair in zip(alike[0].parts, inner.parts, strict=True) if alike else ():
            self.unify(*pair)
        return bool(alike)

    def sorts(self) -> list[Type]:
        return [Type("sort", sort) for sort in self.syntax.sorts if sort != JUDGEMENT.name]

    def least(self, types: list[Type]) -> list[Type]:
        def is_above(outer: Type, inner: Type) -> bool:
            return outer != inner and inner in self.syntax.inclusions(outer)

        return [type for type in types if not any(is_above(type, other) for other in types)]

    def join(self, first: Type, second: Type) -> Type:
        if "body" in (first.kind, second.kind):
            if first.kind == second.kind and first.name != second.name:
                raise Conflict
            body = first if first.kind == "body" else second
            inner = [type.parts[0] if type.kind == "body" else type for type in (first, second)]
            return body._replace(parts=(self.join(*inner),))
        for outer, other in ((first, second), (second, first)):
            if self.includes(outer, other):
                return outer
        covers = [s for s in self.sorts() if {first, second} <= self.syntax.inclusions(s).keys()]
        if not covers:
            raise Conflict
        return self.least(covers)[0]

    def meet(self, first: Type, second: Type) -> Type:
        if "body" in (first.kind, second.kind):
            inner = [type.parts[0] if type.kind == "body" else type for type in (first, second)]
            is_body = first[:2] == second[:2]
            return first._replace(parts=(self.meet(*inner),)) if is_body else self.meet(*inner)
        for inner_type, other in ((first, second), (second, first)):
            if self.includes(other, inner_type):
                return inner_type
        common = [t for t in self.syntax.inclusions(first) if t in self.syntax.inclusions(second)]
        if not common or not self.syntax.inclusions(common[0]).keys() >= set(common):
            raise Conflict
        return common[0]

    def widen(self, unknown: Unknown, type: Type) -> None:
        root = unknown.root
        if root.type is None and root in unknowns_in(type):
            raise Conflict
        wider = type if root.type is None else self.join(root.type, type)
        if wider != root.type and not root.is_fixed:
            root.type, self.changes = wider, self.changes + 1

    def unify(self, first: TypeOrUnknown, second: TypeOrUnknown) -> None:
        if isinstance(first, Type) and isinstance(second, Type):
            if first[:2] != second[:2]:
                raise Conflict
            for pair in zip(first.parts, second.parts, strict=True):
                self.unify(*pair)
        elif isinstance(first, Type):
            self.unify(second, first)
        elif isinstance(second, Type):
            if (root := first.root).is_fixed and root.type:
                self.unify(root.type, second)
                return
            self.widen(root, second)
            root.type, root.is_fixed, self.changes = second, True, self.changes + 1
        elif (gone := first.root) is not (kept := second.root):
            if any(a.type and b in unknowns_in(a.type) for a, b in ((gone, kept), (kept, gone))):
                raise Conflict
            gone.link, self.changes = kept, self.changes + 1
            if gone.type:
                self.unify(kept, gone.type) if gone.is_fixed else self.widen(kept, gone.type)
