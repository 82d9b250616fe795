"""What a host offers, and how a budget is kept on either."""

from __future__ import annotations

import time
from collections.abc import Generator, Mapping, Sequence
from contextlib import suppress
from typing import Any, Protocol, TypeAlias

from dotlog_engine import memory
from dotlog_engine.errors import HostUnavailable, OutOfBudget
from dotlog_engine.sources import Source
from dotlog_engine.terms import Value

Solution: TypeAlias = tuple[Any, ...]
# A host hands back control this often, so that time limits and Ctrl-C hold.
SLICE_STEPS = 1024
_STEPS_BETWEEN_LOOKS = 16 * SLICE_STEPS


class Run(Protocol):
    """One call of an entry predicate, with tables of its own."""

    steps: int
    finished: bool
    # Once finished: the limits and guesses that may have cost a solution.
    doubts: frozenset[str]

    def advance(self) -> Solution | None:
        """Work until the next solution, the end of a slice or the end of the search."""

    def close(self) -> None: ...


class Compiled(Protocol):
    def start(
        self,
        entry: str,
        inputs: Sequence[Value],
        limits: Mapping[str, int],
        max_steps: int | None = None,
        base: Run | None = None,
    ) -> Run:
        """Begin a run. It reads, and never changes, the tables of the finished run `base`."""


class Host(Protocol):
    name: str

    def compile(self, sources: Sequence[Source]) -> Compiled: ...


class Budget:
    """The time and the steps that one question may use, over all of its runs."""

    def __init__(self, seconds: float, max_steps: int | None = None) -> None:
        self.seconds = seconds
        self.max_steps = max_steps
        self.steps = 0
        # A caller that has something to show already may settle for fewer steps.
        self.patience = 2**62
        self.deadline = time.monotonic() + seconds

    @property
    def steps_left(self) -> int | None:
        return None if self.max_steps is None else self.max_steps - self.steps

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    def check(self) -> None:
        if self.max_steps is not None and self.steps > self.max_steps:
            raise OutOfBudget("steps")
        if self.steps > self.patience:
            raise OutOfBudget("patience")
        if time.monotonic() > self.deadline:
            raise OutOfBudget("time")


def slices(
    run: Run, budget: Budget, counted: bool = True
) -> Generator[Solution | None, None, None]:
    """The solutions of `run`, with None wherever the caller may turn to something else."""
    while not run.finished:
        budget.check()
        before = run.steps
        solution = run.advance()
        budget.steps += run.steps - before if counted else 0
        if before // _STEPS_BETWEEN_LOOKS < run.steps // _STEPS_BETWEEN_LOOKS and memory.is_short():
            raise OutOfBudget("memory")
        yield solution


def doubt_names(bits: int, names: Sequence[str]) -> frozenset[str]:
    return frozenset(name for position, name in enumerate(names) if bits >> position & 1)


def load_host(name: str) -> Host:
    """The host "swi" or "kanren"; raises HostUnavailable."""
    if name == "swi":
        from dotlog_engine.swi.host import swi_host

        return swi_host()
    from dotlog_engine.kanren.host import KanrenHost

    return KanrenHost()


def start_early(name: str) -> None:
    """Let a host start up while the caller does other work. A failure is met again at first use."""
    with suppress(HostUnavailable, OutOfBudget):
        load_host(name)
