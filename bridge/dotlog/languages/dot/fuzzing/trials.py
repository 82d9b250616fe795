"""The tests of soundness for a DOT calculus, as trials of a campaign."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import count
from random import Random
from typing import Generic, NamedTuple, TypeVar

from dotlog.core.defining.testing.campaigns import Task
from dotlog.languages.dot.environments.calculi import Calculus
from dotlog.languages.dot.searching.strategy import strategy

_Witness = TypeVar("_Witness")


class Attempt(NamedTuple, Generic[_Witness]):
    """`outcome` is `ill-typed` if it gave no instance. `rules` are those of its derivations."""

    outcome: str
    rules: frozenset[str] = frozenset()
    witness: _Witness | None = None


class SoundnessTrial(Generic[_Witness]):
    """Each attempt has its own chance, so the jobs change nothing, and counts as the same steps."""

    share = 1

    def __init__(
        self,
        name: str,
        attempt: Callable[[Calculus, Random, str], Attempt[_Witness]],
        calculus: Calculus,
        seed: int,
        engine: str,
    ) -> None:
        self.name, self._seed, self._numbers = name, seed, count()
        self._attempt = partial(_attempted, attempt, calculus, engine)
        self.outcomes, self.uses = Counter[str](), Counter[str]()
        self.witness: _Witness | None = None

    @property
    def tried(self) -> int:
        return self.outcomes.total() - self.outcomes["ill-typed"]

    @property
    def is_refuted(self) -> bool:
        return self.witness is not None

    def task(self) -> Task:
        work = partial(self._attempt, f"{self._seed} {next(self._numbers)}")
        return Task(work, self.merge, strategy("fuzzing")["steps_of_an_attempt"])

    def merge(self, attempt: Attempt[_Witness]) -> int:
        self.outcomes[attempt.outcome] += 1
        self.uses.update(attempt.rules)
        self.witness = self.witness or attempt.witness
        return int(strategy("fuzzing")["steps_of_an_attempt"])


def _attempted(
    attempt: Callable[[Calculus, Random, str], Attempt[_Witness]],
    calculus: Calculus,
    engine: str,
    seed: str,
    seconds: float,
) -> Attempt[_Witness]:
    return attempt(calculus, Random(seed), engine)
