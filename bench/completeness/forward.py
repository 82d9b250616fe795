"""Builds derivable judgements forward from the paper rules, with no help from the search."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from random import Random
from typing import Any

from dotlog import syntax as s
from dotlog.languages.dot.notation.trees import rewrite, walk

Pair = tuple[Any, Any]


def substituted(tree: Any, old: Any, new: Any) -> Any:
    return rewrite(tree, lambda part: new if part == old else None)


class Forward:
    def __init__(self, random: Random, calculus: str, inert: bool = False) -> None:
        self.random, self.calculus, self.binders = random, calculus, 0
        self.objects, self.long = calculus != "dsub", calculus in ("pdot", "cdot")
        self.context: list[s.Binding] = []
        self.paths: list[Any] = []
        self._lengths: dict[int, tuple[int, Any]] = {}
        self.subtypings: list[Pair] = []
        for name in "xyz":
            declared = self.inert_type(2) if inert else self.type(2)
            self.context.append(s.Binding(name, declared))
            self.paths.append(s.Var(name))
        self.typings: list[Pair] = [(s.Var(binding.name), binding.type) for binding in self.context]
        self.subtypings.append((self.type(1), s.Top()))
        self.derive(60)

    def derive(self, steps: int) -> None:
        for _ in range(steps):
            self.typings += self.typing_step() or []
            self.subtypings += self.subtyping_step() or []

    def query(self, typing: bool) -> s.Query:
        pool = self.typings if typing else self.subtypings
        sides = self.random.choice(pool[len(pool) // 2 :])
        return s.Query(tuple(self.context), (s.Typing if typing else s.Subtyping)(*sides))

    def fresh(self) -> str:
        self.binders += 1
        return f"b{self.binders}"

    def under(self, name: str, make: Callable[[], Any]) -> Any:
        self.paths.append(s.Var(name))
        made = make()
        self.paths.pop()
        return made

    def type(self, depth: int) -> Any:
        pick = self.random.choice
        forms = (
            ["top", "bot"]
            + (["select"] * 3 if self.paths else [])
            + (["single"] if self.long and self.paths else [])
        )
        if depth:
            forms += (
                ["member"] * 5
                + ["all"]
                + (["field", "field", "and", "and", "mu"] if self.objects else [])
            )
        match pick(forms):
            case "select":
                return s.Select(pick(self.paths), pick("AB"))
            case "single":
                return s.Singleton(pick(self.paths))
            case "member":
                return s.Member(pick("AB"), self.type(depth - 1), self.type(depth - 1))
            case "field":
                return s.Field(pick("ab"), self.type(depth - 1))
            case "and":
                return s.And(self.type(depth - 1), self.type(depth))
            case "all":
                name = self.fresh()
                return s.All(
                    name, self.type(depth - 1), self.under(name, lambda: self.type(depth - 1))
                )
            case "mu":
                name = self.fresh()
                return s.Mu(name, self.under(name, lambda: self.type(depth)))
            case form:
                return s.Top() if form == "top" else s.Bot()

    def inert_type(self, depth: int) -> Any:
        def entry(label: str) -> Any:
            if label.isupper():
                return s.Member(label, exact := self.type(1), exact)
            if not self.long:
                return s.Field(label, self.type(1))
            aliased = self.random.random() < 0.5
            return s.Field(
                label,
                s.Singleton(self.random.choice(self.paths))
                if aliased
                else self.inert_type(depth - 1),
            )

        if depth == 0 or self.random.random() < 0.2:
            return s.All(None, self.type(1), self.type(1))
        name, labels = self.fresh(), self.random.sample("ABab", self.random.randint(1, 3))
        return s.Mu(name, self.under(name, lambda: reduce(s.And, map(entry, labels))))

    def small(self, *pairs: Pair) -> list[Pair]:
        return [pair for pair in pairs if sum(map(self._length, pair)) < 240]

    def _length(self, tree: Any) -> int:
        """Most sides are used again. The tree is kept, so that no other gets its id."""
        if id(tree) not in self._lengths:
            self._lengths[id(tree)] = len(str(tree)), tree
        return self._lengths[id(tree)][0]

    def typing_step(self) -> list[Pair]:
        path, known = self.random.choice(self.typings)
        found: list[Pair] = [(path, upper) for lower, upper in self.subtypings if lower == known]
        match known:
            case s.Mu(name, body):
                found += [(path, substituted(body, s.Var(name), path))] * 9
            case s.And(left, right):
                found += [(path, left), (path, right)] * 5
            case s.Field(label, inner) if self.long:
                found += [(s.Get(path, label), inner)] * 9
            case s.Singleton(target):
                found += [(path, other) for owner, other in self.typings if owner == target] * 5
        if self.objects:
            other = self.random.choice([other for owner, other in self.typings if owner == path])
            name = self.fresh()
            found += [
                (path, s.And(known, other)),
                (path, s.Mu(name, substituted(known, path, s.Var(name)))),
            ]
        if isinstance(path, s.Get):
            found.append((path.owner, s.Field(path.label, known)))
        if self.calculus == "cdot":
            found.append((path, s.Singleton(path)))
        return self.small(self.random.choice(found)) if found else []

    def subtyping_step(self) -> list[Pair]:
        pick = self.random.choice
        (low, high), (other_low, other_high) = pick(self.subtypings), pick(self.subtypings)
        found: list[Pair] = [(low, upper) for lower, upper in self.subtypings if lower == high] * 3
        found += [(s.Member("A", other_high, low), s.Member("A", other_low, high))]
        found += [(s.All(None, other_high, low), s.All(None, other_low, high))]
        if self.objects:
            found += [(s.Field("a", low), s.Field("a", high)), (s.And(low, self.type(1)), high)]
            found += [
                (low, s.And(high, upper)) for lower, upper in self.subtypings if lower == low
            ][:2]
        if (
            self.calculus == "cdot"
            and isinstance(low, s.Field)
            and isinstance(high, s.Field)
            and low.label == high.label
        ):
            found += [(low.type, high.type)] * 9
        is_pair = (
            isinstance(low, s.Member) and isinstance(high, s.Member) and low.label == high.label
        )
        if self.calculus == "cdot" and is_pair:
            found += [(high.lower, low.lower), (low.upper, high.upper)] * 5
        path, known = pick(self.typings)
        if isinstance(known, s.Member):
            projection = s.Select(path, known.label)
            found += [
                (known.lower, projection),
                (projection, known.upper),
                (known.lower, known.upper),
            ] * 5
        if isinstance(known, s.Singleton) and any(owner == known.path for owner, _ in self.typings):
            old, new = self.random.sample([path, known.path], 2)
            if any(part == old for part in walk(high)):
                found += [(low, substituted(high, old, new))] * 9
        return self.small(pick(found))
