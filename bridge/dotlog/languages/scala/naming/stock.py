"""What the runs of the rules about one program share: facts, tables and a question's budget."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from weakref import WeakKeyDictionary

from dotlog.languages.scala.naming.table import is_of_the_question
from dotlog_engine.runs import Budget, Compiled, Oracle, Run, slices
from dotlog_engine.terms import Term, Value, bottom_up, make_list

_FEWEST_REPEATS, _MOST_STOCKED = 40, 10_000
# The tables of so many steps take some tens of megabytes.
_MOST_STEPS_KEPT = 50_000
# A fact may take a run of its own, which is part of the question that asked for the fact.
budget_in_use: ContextVar[Budget | None] = ContextVar("budget_in_use", default=None)
# A run that waits holds tables, and on the Python host a thread. The garbage collector sees
# neither and may be late, so only the programs that were last asked about keep theirs.
_MOST_WAITING = 4
_waiting: WeakKeyDictionary[Stock, tuple[Compiled, Series]] = WeakKeyDictionary()
_waiting_lock = threading.Lock()


class Stock:
    """The facts that the questions about one program ask for again and again. A finished run holds
    them on the host's side, so they cross over once."""

    def __init__(self) -> None:
        self._facts: dict[Term, Value] = {}
        self._held: set[Term] = set()
        self._runs: dict[Compiled, Run] = {}
        self._repeats = 0

    def note(self, question: Term, answer: Value) -> bool:
        """Whether the fact holds for later questions too."""
        if question in self._facts:
            self._repeats += question not in self._held
            return True
        # A type that is still being inferred may be known later.
        if is_of_the_question(question) or any(
            part.functor == "inferred" for part in bottom_up([answer])
        ):
            return False
        if len(self._facts) < _MOST_STOCKED:
            self._facts[question] = answer
        return True

    def base(self, program: Compiled, budget: Budget) -> Run | None:
        if self._repeats > max(len(self._held) // 2, _FEWEST_REPEATS):
            facts, self._repeats = dict(self._facts), 0
            inputs = [make_list(facts)]
            run = program.start("warm", inputs, {}, oracle=facts.__getitem__, foreseen=list(facts))
            for _ in slices(run, budget, counted=False):
                pass
            self._held, self._runs = set(facts), {program: run}
        return self._runs.get(program)

    def take_series(self, program: Compiled) -> Series | None:
        """The one that was kept, unless later ones have displaced it."""
        with _waiting_lock:
            started_on, series = _waiting.pop(self, (None, None))
        return series if started_on is program else None

    def keep_series(self, program: Compiled, series: Series) -> None:
        with _waiting_lock:
            _waiting[self] = program, series
            for stock in list(_waiting)[:-_MOST_WAITING]:
                _waiting.pop(stock)[1].run.close()


class Series:
    """One run that takes questions in turn, and keeps its tables from each for the next."""

    def __init__(self, start: Callable[[Sequence[Value], Oracle], Run]) -> None:
        # Empty between turns: a host's thread waits in the run, and must keep no program alive.
        self._oracles = oracles = list[Oracle]()
        self.run = start([0], lambda question: oracles[0](question))

    @property
    def has_room(self) -> bool:
        return not self.run.finished and self.run.steps < _MOST_STEPS_KEPT

    @contextmanager
    def turn(self, inputs: Sequence[Value], oracle: Oracle) -> Iterator[None]:
        """The next solution of the run is for these inputs."""
        self._oracles.append(
            lambda question: make_list(inputs) if question.functor == "turn" else oracle(question)
        )
        try:
            yield
        finally:
            self._oracles.clear()
