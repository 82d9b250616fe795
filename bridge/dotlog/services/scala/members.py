"""Encodes the members of a class or a refinement."""

from __future__ import annotations

import re
from typing import Any, Protocol

from dotlog.notation import syntax as s
from dotlog.services.scala.labels import Labels, meet
from dotlog.services.scala.resolving import Member, Resolver
from dotlog.services.scala.rivals import overrides
from dotlog.services.scala.symbols import PRELUDE, Key, Symbol
from dotlog.services.scala.types import (
    Gap,
    Loose,
    Named,
    Path,
    Type,
)

# These classes have no members but those below, of which the prelude declares few.
_BARE_CLASSES = r"Any|AnyRef|Serializable|Product|Equals|Function\d+|Tuple\d+"
_UNIVERSAL = {
    "getClass",
    "clone",
    "notify",
    "notifyAll",
    "wait",
    "finalize",
    "==",
    "!=",
    "##",
    "eq",
    "ne",
}
_UNIVERSAL |= {
    "copy",
    "canEqual",
    "productArity",
    "productElement",
    "productIterator",
    "productPrefix",
}
_UNIVERSAL |= {"andThen", "compose", "curried", "tupled", "swap"}
_NULLARY = "a method without parameters, which may stand for one with () or for a val"


class Encoding(Protocol):
    """What the encoding of members needs of the encoding of types."""

    resolver: Resolver
    labels: Labels
    hopeful: bool
    gaps: dict[Gap, None]

    def type(self, one: Type, given: bool, depth: int = 0) -> s.Type: ...

    def gap(self, gap: Gap, given: bool, cautious: s.Type | None = None) -> s.Type: ...


class Members:
    def __init__(self, encoding: Encoding) -> None:
        self.encoding, self.resolver, self.labels = encoding, encoding.resolver, encoding.labels

    def offered(self, subject: Path | Loose, key: Key, depth: int) -> list[s.Type]:
        """What a given type says of a member that some refinement asks for."""
        named = self.resolver.members(subject, key)
        members = [one for one in named if one.symbol.is_public]
        declared = self.resolver.type_of(subject)
        partial = [
            one.symbol for one in self.resolver.holders(declared)
            if isinstance(one, Named) and one.symbol.file.name == PRELUDE
            and not re.fullmatch(_BARE_CLASSES, one.symbol.name)
        ]  # fmt: skip
        found = self.declarations(members, depth)
        found += [self.encoding.gap(gap, True) for gap in self._unsure(subject, key, named)]
        found += [
            self.encoding.gap(Gap(one["what"], "", one.place), True)
            for one in self.resolver.skipped(declared)
        ]
        if not key[0] and (partial or key[1] in _UNIVERSAL):
            gap = Gap("a member that the prelude may lack", key[1], PRELUDE)
            found.append(self.encoding.gap(gap, True))
        return found

    def _unsure(self, subject: Path | Loose, key: Key, named: list[Member]) -> list[Gap]:
        """Scala 2 lets a protected member fit a refinement, and a `var` is also two methods."""
        gaps = [
            Gap("a member with limited access", key[1], one.symbol.place)
            for one in named
            if {"protected", "qualified"} & {*one.symbol.flags}
        ]
        is_setter = key[1].endswith("_=")
        paired = (False, key[1].removesuffix("_=") if is_setter else f"{key[1]}_=")
        return gaps + [
            Gap("a setter", one.symbol.name, one.symbol.place)
            for one in ([] if key[0] else self.resolver.members(subject, paired))
            if one.symbol.kind == ("var" if is_setter else "def")
        ]

    def declarations(self, members: list[Member], depth: int) -> list[s.Type]:
        """Scala 2 heeds only the first declaration of a type or a value, and Scala 3 all."""
        first = members[:1]
        hidden = [one for one in members[1:] if one.symbol.kind != "def" or not one.symbol.lists]
        overloads = [one for one in members[1:] if one not in hidden]
        for one in hidden:
            if not overrides(self.resolver, first[0].symbol, one.symbol):
                self.encoding.gaps[
                    Gap("a member with two declarations", one.symbol.name, one.symbol.place)
                ] = None
                first += [one] * self.encoding.hopeful
        found = [self.declaration(one, True, depth) for one in first + overloads]
        if len(first) > 1 and all(isinstance(one, s.Member) for one in found):
            declared: list[Any] = found
            found += [
                s.Member(one.label, one.lower, meet([x.upper for x in declared]))
                for one in declared
            ]
        return found

    def _shape(self, method: Symbol) -> tuple[Any, ...]:
        """How its arguments are passed, in which two methods must agree."""
        strict = not self.encoding.hopeful
        return tuple(
            [
                tuple([(one["passing"], strict and one["opening"]) for one in values])
                for values in method.lists
                if values or strict
            ]
        )

    def declaration(self, member: Member, given: bool, depth: int) -> s.Type:
        symbol, seen = member.symbol, self.resolver.seen
        if not symbol.name:
            return self.encoding.gap(Gap("a syntax error", "", symbol.place), given)
        label = self.labels.member((symbol.is_type, symbol.name))
        if symbol.parameters or (symbol.is_template and symbol.is_type):
            gap = Gap("a class or a generic member in a refinement", symbol.name, symbol.place)
            return self.encoding.gap(
                gap, given, s.Member(label, s.Bot(), s.Top()) if given and symbol.is_type else None
            )
        if symbol.is_type:
            lower = self.encoding.type(seen(member, "lower"), not given, depth)
            return s.Member(label, lower, self.encoding.type(seen(member, "upper"), given, depth))
        values = [value for values in symbol.lists for value in values]
        bindings = {
            **member.bindings,
            **{value: Loose(self.resolver.declared(value)) for value in values},
        }
        result = self.encoding.type(seen(Member(symbol, bindings)), given, depth)
        if "needs implicits" in symbol.flags:
            self.encoding.gaps[Gap("an implicit parameter", symbol.name, symbol.place)] = None
        if not values:
            self.encoding.gaps[Gap(_NULLARY, symbol.name, symbol.place)] = None
        exact = []
        for number, value in enumerate(values, 1):
            declared = seen(Member(value, bindings))
            bounds = (
                self.encoding.type(declared, not given, depth),
                self.encoding.type(declared, given, depth),
            )
            exact.append(s.Member(self.labels(("parameter", number), f"P{number}", True), *bounds))
        signature = meet([*exact, s.Member(self.labels("result", "Result", True), s.Bot(), result)])
        called = self.labels((symbol.name, self._shape(symbol)), f"def_{symbol.name}", False)
        views = [s.Field(called, signature)]
        is_var = symbol.kind == "var"
        kinds = ["var"] if is_var else []
        # In Scala 3 whatever has no parameters fits a `val`.
        if symbol.kind not in ("def", "var") or (given and self.encoding.hopeful and not values):
            kinds.append("val")
        lower = self.encoding.type(seen(member), not given, depth) if is_var else s.Bot()
        held = s.Member(self.labels("result", "Result", True), lower, result)
        for kind in kinds:
            label = self.labels((symbol.name, kind), f"{kind}_{symbol.name}", False)
            views.append(s.Field(label, held))
        return meet(views)
