"""What a host offers, and how a budget is kept on either."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable, Generator, Hashable, Mapping, Sequence
from contextvars import ContextVar
from typing import Any, NamedTuple, Protocol, TypeAlias

from dotlog_engine.errors import OutOfBudget
from dotlog_engine.memory import MemoryGuard
from dotlog_engine.sources import Source
from dotlog_engine.terms import Term, Value

Solution: TypeAlias = tuple[Any, ...]
# Answers the goals `given(Question, Answer)` of a run. It answers as that of its base did.
Oracle: TypeAlias = Callable[[Any], Value]

# A host hands back control this often, so that time limits and Ctrl-C hold.
SLICE_STEPS = 1024
_SECONDS_BETWEEN_LOOKS = 0.1

# Where a thread has set this, setting the event ends its searches.
stop_signal: ContextVar[threading.Event | None] = ContextVar("stop_signal", default=None)


class Interrupted(BaseException):
    """Like Ctrl-C, it is no verdict, so nothing on the way up takes it for one."""


class Run(Protocol):
    """One call of an entry predicate, with tables of its own."""

    steps: int
    finished: bool
    # The last pause was only for the clock, and the other host would not have made it.
    interim: bool
    # Once finished: the limits and guesses that may have cost a solution.
    doubts: frozenset[str]

    def advance(self) -> Solution | None:
        """Work until the next solution, the end of a slice or the end of the search."""

    def close(self) -> None: ...


class SharedTables(Protocol):
    """The results that the runs of one program leave to each other. They are released with the
    last reference to them."""


class Sharing(NamedTuple):
    """`is_lasting` says whether the answer that the oracle has just given holds for all runs."""

    tables: SharedTables
    is_lasting: Callable[[Any], bool]


class Compiled(Hashable, Protocol):
    def shared_tables(self) -> SharedTables: ...

    def start(
        self,
        entry: str,
        inputs: Sequence[Value],
        limits: Mapping[str, int],
        max_steps: int | None = None,
        base: Run | None = None,
        oracle: Oracle | None = None,
        foreseen: Sequence[Term] = (),
        sharing: Sharing | None = None,
    ) -> Run:
        """Begin a run. It reads, and never changes, the tables of the finished run `base`. The
        oracle may be asked the `foreseen` questions at once, which spares a round trip for each.
        A run without a base may be `sharing` its tables with others, even with those under way."""


class Host(Protocol):
    name: str

    def compile(self, sources: Sequence[Source], library: Sequence[Source] = ()) -> Compiled:
        """A `library` has the entries, and is compiled once for all sources that fill its hooks."""


class Budget:
    """The time, the steps and the memory that one question may use, over all of its runs."""

    def __init__(self, seconds: float, max_steps: int | None = None) -> None:
        self.seconds = seconds
        self.max_steps = max_steps
        self.steps = 0
        # A caller that has something to show already may settle for fewer steps.
        self.patience = math.inf
        # Seconds that are kept back for work that comes after.
        self.reserve = 0.0
        self.deadline = (now := time.monotonic()) + seconds
        self._next_look = now + _SECONDS_BETWEEN_LOOKS
        self._memory = MemoryGuard()
        self._stop = stop_signal.get()

    @property
    def steps_left(self) -> int | None:
        return None if self.max_steps is None else self.max_steps - self.steps

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    def check(self) -> None:
        if self._stop is not None and self._stop.is_set():
            raise Interrupted
        if self.max_steps is not None and self.steps > self.max_steps:
            raise OutOfBudget("steps")
        if self.steps > self.patience:
            raise OutOfBudget("patience")
        if (now := time.monotonic()) > self.deadline - self.reserve:
            raise OutOfBudget("time")
        if now > self._next_look:
            self._next_look = now + _SECONDS_BETWEEN_LOOKS
            if self._memory.is_short():
                raise OutOfBudget("memory")


def slices(
    run: Run, budget: Budget, counted: bool = True
) -> Generator[Solution | None, None, None]:
    """The solutions of `run`, with None wherever the caller may turn to something else."""
    unreported = run.steps
    while not run.finished:
        budget.check()
        solution = run.advance()
        if not run.interim:
            budget.steps += run.steps - unreported if counted else 0
            unreported = run.steps
            yield solution


def doubt_names(bits: int, names: Sequence[str]) -> frozenset[str]:
    return frozenset(name for position, name in enumerate(names) if bits >> position & 1)
