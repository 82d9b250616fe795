"""Keeps the derivations that showed something new, to be mutated and reused."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from random import Random

from dotlog.core.defining.rounds import note
from dotlog.core.defining.testing.strategy import strategy
from dotlog_engine.terms import Term, Value, bottom_up, make, make_list

# The derivation of a conjecture's premise, after the position of that premise.
Root = tuple[int, Term]


class Corpus:
    def __init__(self) -> None:
        self.examples: list[Root] = []
        self._roots: list[Root] = []
        self._features: dict[str, dict[Value, None]] = {}
        # Those that meet the conjecture's conditions, each with the forms in it.
        self.contexts: dict[Term, list[Value]] = {}
        self._forms = Counter[Value]()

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

    def keep_contexts(self, contexts: Iterable[Term]) -> None:
        for context in [context for context in contexts if context not in self.contexts]:
            nodes = [term for term in bottom_up([context]) if term.functor == "n"]
            self.contexts[context] = [node.args[0] for node in nodes]
            self._forms.update(self.contexts[context])

    def rich_context(self, chance: Random) -> Term:
        """Of a few, the one with the most of the forms that are rare."""
        few = chance.choices(list(self.contexts), k=strategy("reuse")["contexts_to_choose_from"])
        return max(
            few, key=lambda context: sum([1 / self._forms[f] for f in self.contexts[context]])
        )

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
