"""Keeps the derivations that showed something new, to be mutated and reused."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from random import Random

from dotlog.core.defining.rounds import note
from dotlog.core.defining.testing.drawing.choices import weighted
from dotlog.core.defining.testing.drawing.plans import Planner
from dotlog.core.defining.testing.strategy import strategy
from dotlog.core.grammars.nodes import constructor_and_parts, size_of
from dotlog_engine.terms import Term, Value, make, make_list

# The derivation of a conjecture's premise, after the position of that premise.
Root = tuple[int, Term]


class Corpus:
    def __init__(self, planner: Planner) -> None:
        self.planner = planner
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

    def pool(self, chance: Random, at_hand: Sequence[Term]) -> list[Term]:
        """Notes that offer some small judgements, which have been derived, to the next attempts."""
        limits, steps = strategy("reuse"), list(at_hand)
        for _ in range(limits["pool"]):
            steps.append(chance.choice(list(self.planner.places(self.choose(chance)[1]))).step)
        members: dict[Value, list[tuple[int, Value]]] = {}
        for claim in [step.args[2] for step in steps]:
            name, parts = constructor_and_parts(claim)
            if size_of(claim) <= limits["part_size"]:
                members.setdefault(name, []).append((1, make_list(parts)))
        return [
            note(make("pool", name), make("pool", limits["odds"], weighted(some)))
            for name, some in members.items()
        ]
