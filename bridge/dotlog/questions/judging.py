"""Decides one judgement."""

from __future__ import annotations

from contextlib import closing
from typing import TYPE_CHECKING, NamedTuple

from dotlog.derivations import Derivation
from dotlog.errors import InternalError
from dotlog.language.readback import Names
from dotlog.language.scope import Scope
from dotlog.questions.reasons import budget_reason, doubt_reason
from dotlog.questions.solver import DEEPEST_LEVEL, Solver
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import Solution
from dotlog_engine.terms import Term, Value

if TYPE_CHECKING:
    from dotlog.countermodels.model import Countermodel

# Shares of the time limit: the search's before the solver has a turn, and the solver's.
_SEARCH_SHARE, _MODEL_SHARE = 0.1, 0.5
# Most countermodels are tiny, and cost less to find than this many steps for each node of a query.
_STEPS_BEFORE_GLANCE = 60
_TINY_UNIVERSE, _LARGEST_UNIVERSE = 2, 6
# Where the verdict is known already, a countermodel is worth only so many seconds.
_ILLUSTRATION_SECONDS = 2.0
# A changed calculus has no `no` to reach, so its search stops early.
_DEEPEST_EXTENDED_LEVEL = 4


class Outcome(NamedTuple):
    verdict: str
    steps: Term | None = None
    reason: str | None = None
    countermodel: Countermodel | None = None


def checked_steps(reply: Value) -> Term | None:
    """The derivation in a reply of the engine, if it was asked for one."""
    if reply == "rejected":
        raise InternalError("the kernel rejected a proof that the search found; please report this")
    return reply if isinstance(reply, Term) else None


def unproved_in(derivation: Derivation, scope: Scope) -> frozenset[str]:
    """The failed definitions that a derivation leans on."""
    if not scope.unproved:
        return frozenset()
    return frozenset().union(*[scope.unproved.get(one, ()) for one in derivation._variables])


def levels_for(solver: Solver) -> range:
    return range(_DEEPEST_EXTENDED_LEVEL if solver.scope.calculus.extensions else DEEPEST_LEVEL)


def unproved(solver: Solver) -> Outcome:
    """The verdict on a search that has ended without a proof."""
    doubts = {"extension"} if solver.scope.calculus.extensions else solver.doubts
    return Outcome("unknown", reason=doubt_reason(doubts)) if doubts else Outcome("no")


def judge_in_layer(solver: Solver, claim: Term) -> Outcome:
    inputs: list[Value] = [solver.options.relation or "", claim]
    try:
        found = solver.deepened("prove_in_layer", inputs, levels_for(solver)[1:], "layers")
    except OutOfBudget as stop:
        return Outcome("unknown", reason=budget_reason(stop.resource, solver.options))
    return Outcome("yes", checked_steps(found[0])) if found else unproved(solver)


def judge(solver: Solver, claim: Term, names: Names) -> Outcome:
    if solver.options.relation:
        return judge_in_layer(solver, claim)
    refuter = _Refuter(solver, claim, names)
    try:
        found = _search(solver, claim, refuter)
        if found is not None:
            return Outcome("yes", checked_steps(found[0]))
        outcome = unproved(solver)
    except OutOfBudget as stop:
        outcome = Outcome("unknown", reason=budget_reason(stop.resource, solver.options))
    if outcome.verdict == "unknown":
        refuter.attempt(solver.budget.seconds_left)
    elif solver.options.why:
        refuter.attempt(min(solver.budget.seconds_left, _ILLUSTRATION_SECONDS))
    return Outcome("no", countermodel=refuter.model) if refuter.model else outcome


def _search(solver: Solver, claim: Term, refuter: _Refuter) -> Solution | None:
    budget = solver.budget
    wanted = "derivation" if solver.options.derivation else "verdict"
    patience = _STEPS_BEFORE_GLANCE * solver.scope.extent.joined(solver.extent).nodes
    with closing(solver.deepening("prove", [claim, wanted], levels_for(solver))) as search:
        try:
            while refuter.model is None:
                level = next(search)
                overdue = budget.seconds_left < (1 - _SEARCH_SHARE) * budget.seconds
                if level > 2 or (level and overdue):
                    refuter.attempt(_MODEL_SHARE * budget.seconds_left)
                elif level and budget.steps > patience:
                    refuter.glance()
        except StopIteration as stop:
            solution: Solution | None = stop.value
            return solution
    return None


class _Refuter:
    """Looks for a countermodel, in each size of universe at most once."""

    def __init__(self, solver: Solver, claim: Term, names: Names) -> None:
        self.solver, self.claim, self.names = solver, claim, names
        self.model: Countermodel | None = None
        self._tried = 0
        self._possible = solver.scope.calculus.admits_countermodel(claim)

    def glance(self) -> None:
        self.attempt(_MODEL_SHARE * self.solver.budget.seconds_left, _TINY_UNIVERSE)

    def attempt(self, seconds: float, largest: int = _LARGEST_UNIVERSE) -> None:
        if self._possible and seconds > 0 and self._tried < largest and self.model is None:
            from dotlog.countermodels.search import find_countermodel

            sizes, self._tried = range(self._tried + 1, largest + 1), largest
            engine = self.solver.options.engine
            self.model = find_countermodel(self.names, self.claim, sizes, seconds, engine)
