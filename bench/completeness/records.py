"""Builds derivable judgements of πDOT forward from its rules."""

from __future__ import annotations

from random import Random
from typing import Any

from bench.completeness.forward import Pair
from dotlog import syntax as s

_EMPTY = s.Record(())


class Records:
    """A program binds a few variables, and ends in a term of one of their wider types."""

    def __init__(self, random: Random) -> None:
        self.random = random
        self.typings: list[Pair] = []
        # Each projection, with its bounds.
        self.bounds: list[tuple[Any, Any, Any]] = []

    def term_query(self) -> s.Query:
        self.typings, self.bounds, lets = [], [], []
        for number in range(self.random.randint(1, 5)):
            term, declared = self.term(2)
            lets.append((f"v{number}", declared, term))
            self._learn(s.Var(lets[-1][0]), declared)
        body, _ = self.term(1)
        for name, declared, term in reversed([*lets, ("last", self.wider(_), body)]):
            body = s.Let(name, declared, term, s.NewRecord(()) if name == "last" else body)
        return s.Query((), s.Typing(body, _EMPTY))

    def _learn(self, path: Any, declared: Any) -> None:
        self.typings.append((path, declared))
        for member in declared.members if isinstance(declared, s.Record) else ():
            if isinstance(member, s.Field):
                self._learn(s.Get(path, member.label), member.type)
            else:
                self.bounds.append((s.Select(path, member.label), member.lower, member.upper))

    def type(self, depth: int) -> Any:
        if self.bounds and self.random.random() < 0.4:
            return self.random.choice(self.bounds)[0]
        labels = self.random.sample("fg", self.random.randint(0, 2) if depth else 0)
        return s.Record(tuple([s.Field(label, self.type(depth - 1)) for label in labels]))

    def wider(self, declared: Any) -> Any:
        found = [declared] + [selection for selection, lower, _ in self.bounds if lower == declared]
        found += [upper for selection, _, upper in self.bounds if selection == declared]
        if isinstance(declared, s.Record):
            kept = [member for member in declared.members if self.random.random() < 0.85]
            found += [s.Record(tuple([self._wider_member(member) for member in kept]))] * 2
        return self.random.choice(found)

    def _wider_member(self, member: Any) -> Any:
        if isinstance(member, s.Field):
            return s.Field(member.label, self.wider(member.type))
        lower = member.lower if self.random.random() < 0.7 else None
        return s.Member(member.label, lower, self.wider(member.upper))

    def term(self, depth: int) -> Pair:
        if self.typings and (not depth or self.random.random() < 0.4):
            term, declared = self.random.choice(self.typings)
            return term, self.wider(declared)
        members: list[Any] = []
        declarations: list[Any] = []
        for label in self.random.sample("EFfg", self.random.randint(0, 3) if depth else 0):
            if label.isupper():
                members.append(s.Member(label, lower := self.type(1), self.wider(lower)))
                declarations.append(members[-1])
            else:
                term, declared = self.term(depth - 1)
                members.append(s.FieldDef(label, None, term))
                declarations.append(s.Field(label, declared))
        return s.NewRecord(tuple(members)), self.wider(s.Record(tuple(declarations)))
