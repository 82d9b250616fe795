"""Keeps the smallest instances whose conclusions are undecided, to ask them again."""

from __future__ import annotations

from collections.abc import Iterable

from dotlog.core.defining.testing.judging import Instance
from dotlog.core.defining.testing.strategy import strategy


class Suspects:
    def __init__(self) -> None:
        # Smallest first, with how often each has been asked.
        self._asked: dict[Instance, int] = {}
        self._decided: set[Instance] = set()
        # A retry that was planned may never have run.
        self._retried: set[Instance] = set()

    def add(self, instances: Iterable[Instance]) -> None:
        every = {new: 1 for new in instances if new not in self._decided} | self._asked
        smallest = sorted(every, key=lambda instance: instance.size)
        self._asked = {kept: every[kept] for kept in smallest[: strategy("judging")["waiting"]]}

    def shown(self) -> list[Instance]:
        return list(self._asked)[: strategy("judging")["shown"]]

    def waiting(self, most_steps: int) -> Instance | None:
        """The smallest of those that have been asked least often, if its next budget fits."""
        most = len([steps for steps in strategy("judging")["budgets"] if steps <= most_steps])
        waiting = [suspect for suspect, asked in self._asked.items() if asked < most]
        return min(waiting, key=self._asked.__getitem__, default=None)

    def shown_but_asked_once(self) -> Instance | None:
        return next((suspect for suspect in self.shown() if suspect not in self._retried), None)

    def next_budget(self, suspect: Instance) -> int:
        """It then counts as asked."""
        steps: int = strategy("judging")["budgets"][self._asked[suspect]]
        self._asked[suspect] += 1
        return steps

    def answered(self, suspect: Instance, is_decided: bool) -> None:
        self._retried.add(suspect)
        if is_decided:
            self._decided.add(suspect)
            self.drop(suspect)

    def drop(self, suspect: Instance) -> None:
        self._asked.pop(suspect, None)
