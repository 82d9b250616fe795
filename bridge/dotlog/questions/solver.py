"""Runs the engine for one question: within its budget, at ever deeper levels."""

from __future__ import annotations

import json
import threading
import time
from collections import OrderedDict
from collections.abc import Generator, Iterable, Sequence
from contextlib import closing
from functools import cache
from math import isqrt
from typing import Any

from dotlog.hosts import program_for
from dotlog.language.scope import Extent, Scope, context_length
from dotlog.questions.options import Options
from dotlog.resources import read_data
from dotlog_engine.runs import Budget, Compiled, Run, Solution, slices
from dotlog_engine.terms import Term, Value

# The doubts that a deeper level lifts. Any other is a guess, which no level lifts.
LIMITS = frozenset(
    {
        "assumptions",
        "paths",
        "binders",
        "unfoldings",
        "witnesses",
        "goals",
        "openings",
        "inversions",
    }
)
DEEPEST_LEVEL = 16
# Within the first full level, the results of inversion are let in by these stages,
# and paths stay about as short as those that were written.
_INVERSION_STAGES = (0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32)
# A context of more nodes than this is sent to the engine, and surveyed, only once.
_LARGE_CONTEXT = 400
_KEPT_CONTEXTS = 8

_prepared: OrderedDict[tuple[Any, ...], Run] = OrderedDict()
_asked_once: OrderedDict[tuple[Any, ...], None] = OrderedDict()
_lock = threading.Lock()


@cache
def _strategy() -> dict[str, Any]:
    return dict(json.loads(read_data("rules", "strategy.json")))


def mode_of(level: int) -> str:
    return "plain" if level == 0 else "full"


class Solver:
    def __init__(self, scope: Scope, options: Options, budget: Budget | None = None) -> None:
        self.scope = scope
        self.options = options
        self.extent = Extent()
        # Loading the rules is no part of the search's time.
        program_for(scope.calculus, "search", options.engine)
        self.budget = budget or Budget(options.timeout, options.steps)
        # What may have cost the last finished run a solution.
        self.doubts: frozenset[str] = frozenset()
        self._inversions: int | None = None

    def strategy(self, name: str) -> Any:
        return _strategy()[name]["value"]

    def limits(self, level: int) -> dict[str, int]:
        slack = 2 ** max(level, 1)
        path, fields, binders, depth = self.scope.extent.joined(self.extent)[1:]
        return {
            "paths": path + (fields + slack if self._inversions is None else 1),
            "binders": context_length(self.scope.context) + binders + slack,
            "unfoldings": slack - 2,
            "witnesses": int(level > 1),
            "goals": depth + level,
            "openings": slack,
            "inversions": 16 * slack if self._inversions is None else self._inversions,
        }

    def work(
        self, entry: str, inputs: Sequence[Value], level: int = 1, part: str = "search"
    ) -> Generator[Solution | None, None, None]:
        """The solutions of one run, and None between its slices."""
        started = time.monotonic()
        program = program_for(self.scope.calculus, part, self.options.engine)
        # Nor is compiling them, which is done once for an installation.
        self.budget.deadline += time.monotonic() - started
        base = self._base(program, level) if part in ("search", "synthesis") else None
        run = program.start(entry, inputs, self.limits(level), self.budget.steps_left, base)
        with closing(run):
            yield from slices(run, self.budget)
        self.doubts = frozenset(doubt for doubt in run.doubts if not doubt.startswith("mark_"))

    def solutions(
        self, entry: str, inputs: Sequence[Value], level: int = 1, part: str = "search"
    ) -> Generator[Solution, None, None]:
        with closing(self.work(entry, inputs, level, part)) as found:
            for solution in found:
                if solution is not None:
                    yield solution

    def first(
        self, entry: str, inputs: Sequence[Value], level: int = 1, part: str = "search"
    ) -> Solution | None:
        with closing(self.solutions(entry, inputs, level, part)) as found:
            return next(found, None)

    def deepening(
        self,
        entry: str,
        inputs: Sequence[Value],
        levels: Iterable[int] = range(DEEPEST_LEVEL),
        part: str = "search",
        context: Value | None = None,
    ) -> Generator[int, None, Solution | None]:
        """Returns the first solution at any level. Yields the level at hand after each slice."""
        for level in levels:
            given = [mode_of(level), context or self.scope.context, *inputs]
            for self._inversions in _INVERSION_STAGES if level == 1 else (None,):
                try:
                    with closing(self.work(entry, given, level, part)) as run:
                        for solution in run:
                            if solution is not None:
                                return solution
                            yield level
                finally:
                    self._inversions = None
                if "inversions" not in self.doubts:
                    break
            if not self.doubts & LIMITS:
                break
        return None

    def deepened(
        self,
        entry: str,
        inputs: Sequence[Value],
        levels: Iterable[int] = range(DEEPEST_LEVEL),
        part: str = "search",
        context: Value | None = None,
    ) -> Solution | None:
        search = self.deepening(entry, inputs, levels, part, context)
        try:
            while True:
                next(search)
        except StopIteration as stop:
            solution: Solution | None = stop.value
            return solution

    def _base(self, program: Compiled, level: int) -> Run | None:
        """A finished run that holds the context. No question writes to it."""
        context = self.scope.context
        if self.scope.extent.nodes < _LARGE_CONTEXT:
            return None
        limits = self.limits(level) if level else {}
        key = (program, context, *limits.values())
        with _lock:
            found = _prepared.get(key) or (None if level else _nearby(program, context))
            if key in _prepared:
                _prepared.move_to_end(key)
        if found is None:
            found = program.start("prepare", [mode_of(level), context], limits)
            for _ in slices(found, self.budget, counted=False):
                pass
            with _lock:
                _remember(_prepared, key, found)
        return found


def _remember(store: OrderedDict[tuple[Any, ...], Any], key: tuple[Any, ...], value: Any) -> None:
    store[key] = value
    if len(store) > _KEPT_CONTEXTS:
        store.popitem(last=False)


def _nearby(program: Compiled, context: Value) -> Run | None:
    """A context that is asked about once, as after each `def`, borrows a slightly shorter one."""
    if (program, context) in _asked_once:
        return None
    _remember(_asked_once, (program, context), None)
    for _ in range(2 * isqrt(context_length(context))):
        if isinstance(context, Term):
            context = context.args[0]
            if (program, context) in _prepared:
                return _prepared[program, context]
    return None
