"""Keeps the derivations that showed something new, to be mutated and reused."""

from __future__ import annotations

from collections.abc import Iterable
from random import Random

from dotlog.core.defining.rounds import note
from dotlog.core.defining.testing.strategy import strategy
from dotlog_engine.terms import Term, Value, make, make_list

# The derivation of a conjecture's premise, after the position of that premise.
Root = tuple[int, Term]


class Corpus:
    def __init__(self) -> None:
        self.examples: list[Root] = []
        self._roots: list[Root] = []
        self._features: dict[str, dict[Value, None]] = {}

    def __bool__(self) -> bool:
        return bool(self._roots or self.examples)

    def keep(self, features: Iterable[Term], roots: Iterable[Root]) -> None:
        """If one of the features is new. The oldest roots make room."""
        is_new = False
        for rule, feature in [pair.args for pair in features]:
            is_new |= feature not in (known := self._features.setdefault(rule, {}))
            known[feature] = None
        if is_new:
            self._roots = [*self._roots, *roots][-strategy("reuse")["corpus"] :]

    def choose(self, chance: Random) -> Root:
        """The user's examples count as much as all the others."""
        return chance.choice(chance.choice([some for some in (self.examples, self._roots) if some]))

    def known_features(self) -> list[Term]:
        return [note(make("known", rule), make_list(seen)) for rule, seen in self._features.items()]

    def seeds(self, chance: Random, is_hard_won: bool) -> Term:
        """A note with a few derivations, whose parts a batch has in its pool from the start. It
        goes on in the context of the first, which is a late one if a context `is_hard_won`."""
        count = chance.choice(strategy("reuse")["seeds"]) if self else 0
        roots = [self.choose(chance) for _ in range(count)]
        if is_hard_won and self._roots:
            roots.insert(0, chance.choice(self._roots[-strategy("reuse")["latest"] :]))
        return note("seeds", make_list([step for _, step in roots]))
