"""Runs the engine for one question: within its budget, at ever deeper levels."""

import time
from collections.abc import Generator, Iterable, Sequence
from contextlib import closing

from dotlog.core.running.hosts import program_for
from dotlog.core.running.options import Options
from dotlog.languages.dot.environments.scope import Extent, Scope, context_length
from dotlog.languages.dot.searching.programs import surveys_of
from dotlog.languages.dot.searching.strategy import limits_for, strategy
from dotlog_engine.runs import Budget, Solution, slices
from dotlog_engine.terms import Value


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
        self._stage: int | None = None

    @property
    def can_deepen(self) -> bool:
        """Whether a deeper level would lift one of the doubts."""
        return not self.doubts.isdisjoint([*strategy("limits"), *strategy("lifted_by_level")])

    def limits(self, level: int) -> dict[str, int]:
        measures = self.scope.extent.joined(self.extent)._asdict()
        measures |= {"context": context_length(self.scope.context), "constant": 1, "level": level}
        measures |= {"slack": 2 ** max(level, 1), "deep": int(level > 1)}
        return limits_for(measures if self._stage is None else measures | {"stage": self._stage})

    def work(
        self, entry: str, inputs: Sequence[Value], level: int = 1, part: str = "search"
    ) -> Generator[Solution | None, None, None]:
        """The solutions of one run, and None between its slices."""
        started = time.monotonic()
        program = program_for(self.scope.calculus, part, self.options.engine)
        self.budget.deadline += time.monotonic() - started
        limits, base = self.limits(level), None
        if part in ("search", "synthesis") and self.scope.extent.nodes >= strategy("large_context"):
            surveyed = limits if level else {}
            mode = "near" if inputs[0] == "near" else mode_of(level)
            base = surveys_of(program).base(self.scope.context, mode, surveyed, self.budget)
        run = program.start(entry, inputs, limits, self.budget.steps_left, base)
        with closing(run):
            yield from slices(run, self.budget)
        self.doubts = run.doubts.difference(strategy("observations"))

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
        levels: Iterable[int] | None = None,
        part: str = "search",
        context: Value | None = None,
    ) -> Generator[int, None, Solution | None]:
        """Returns the first solution at any level. Yields the level at hand after each slice."""
        for level in range(strategy("levels")) if levels is None else levels:
            if level == 1 and self._tries_near(entry):
                near = ["near", context or self.scope.context, *inputs]
                if (solution := (yield from self._first_of(entry, near, 0, part))) is not None:
                    return solution
            given = [mode_of(level), context or self.scope.context, *inputs]
            for self._stage in strategy("stages")["stage"] if level == 1 else (None,):
                try:
                    if (
                        solution := (yield from self._first_of(entry, given, level, part))
                    ) is not None:
                        return solution
                finally:
                    self._stage = None
                if "inversions" not in self.doubts:
                    break
            if not self.can_deepen:
                break
        return None

    def _tries_near(self, entry: str) -> bool:
        if not self.options.near or entry not in strategy("near_entries"):
            return False
        extent = self.scope.extent.joined(self.extent)
        return extent.variables > 0 or extent.nodes >= strategy("near_nodes")

    def _first_of(
        self, entry: str, inputs: Sequence[Value], level: int, part: str
    ) -> Generator[int, None, Solution | None]:
        with closing(self.work(entry, inputs, level, part)) as run:
            for solution in run:
                if solution is not None:
                    return solution
                yield level
        return None

    def deepened(
        self,
        entry: str,
        inputs: Sequence[Value],
        levels: Iterable[int] | None = None,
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
