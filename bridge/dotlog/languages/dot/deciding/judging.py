"""Decides one judgement."""

from __future__ import annotations

from contextlib import closing
from typing import TYPE_CHECKING, NamedTuple

from dotlog.core.input.errors import InternalError
from dotlog.core.running.reasons import budget_reason, doubt_reason
from dotlog.languages.dot.environments.derivations import NamedDerivation
from dotlog.languages.dot.environments.readback import Names
from dotlog.languages.dot.environments.scope import Scope
from dotlog.languages.dot.searching.solver import Solver
from dotlog.languages.dot.searching.strategy import strategy
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import Solution
from dotlog_engine.terms import Term, Value

if TYPE_CHECKING:
    from dotlog.languages.dot.countermodels.model import Countermodel


class Outcome(NamedTuple):
    verdict: str
    steps: Term | None = None
    reason: str | None = None
    countermodel: Countermodel | None = None
    explanation: tuple[str, ...] = ()


def checked_steps(reply: Value) -> Term | None:
    """The derivation in a reply of the engine, if it was asked for one."""
    if reply == "rejected":
        raise InternalError("the kernel rejected a proof that the search found; please report this")
    return reply if isinstance(reply, Term) else None


def unproved_in(derivation: NamedDerivation, scope: Scope) -> frozenset[str]:
    """The failed definitions that a derivation leans on."""
    if not scope.unproved:
        return frozenset()
    return frozenset().union(
        *[scope.unproved.get(variable, ()) for variable in derivation._variables]
    )


def levels_for(solver: Solver) -> range:
    return range(
        strategy("extended_levels") if solver.scope.calculus.is_changed else strategy("levels")
    )


def unproved(solver: Solver) -> Outcome:
    """The verdict on a search that has ended without a proof."""
    doubts = {"extension"} if solver.scope.calculus.is_changed else solver.doubts
    return Outcome("unknown", reason=doubt_reason(doubts)) if doubts else Outcome("no")


def judge_in_layer(solver: Solver, claim: Term) -> Outcome:
    inputs: list[Value] = [solver.options.relation or "", claim]
    try:
        found = solver.deepened("prove_in_layer", inputs, levels_for(solver)[1:], "layers")
    except OutOfBudget as stop:
        return Outcome("unknown", reason=budget_reason(stop.resource, solver.options))
    return Outcome("yes", checked_steps(found[0])) if found else unproved(solver)


def judge(solver: Solver, claim: Term, names: Names) -> Outcome:
    if solver.scope.calculus.only_loses_rules:
        whole = Solver(solver.scope.unchanged(), solver.options, solver.budget)
        whole.extent = solver.extent
        if (outcome := judge(whole, claim, names)).verdict == "no":
            return outcome
    if solver.options.relation:
        return judge_in_layer(solver, claim)
    refuter = _Refuter(solver, claim, names)
    try:
        found = _search(solver, claim, refuter)
        if found is not None:
            return Outcome("yes", checked_steps(found[0]))
        outcome = unproved(solver)
        if solver.scope.calculus.is_defined and outcome.verdict == "unknown":
            from dotlog.languages.dot.deciding.as_written import by_the_rules_as_written

            outcome = Outcome(*by_the_rules_as_written(solver, claim, names) or outcome)
    except OutOfBudget as stop:
        outcome = Outcome("unknown", reason=budget_reason(stop.resource, solver.options))
    if outcome.verdict == "unknown" or solver.options.needs_countermodel:
        refuter.attempt(solver.budget.seconds_left)
    elif solver.options.why:
        refuter.attempt(min(solver.budget.seconds_left, strategy("illustration_seconds")))
    return Outcome("no", countermodel=refuter.model) if refuter.model else outcome


def _search(solver: Solver, claim: Term, refuter: _Refuter) -> Solution | None:
    budget = solver.budget
    wanted = "derivation" if solver.options.derivation else "verdict"
    patience = strategy("steps_before_glance") * solver.scope.extent.joined(solver.extent).nodes
    with closing(solver.deepening("prove", [claim, wanted], levels_for(solver))) as search:
        try:
            while refuter.model is None:
                level = next(search)
                overdue = budget.seconds_left < (1 - strategy("search_share")) * budget.seconds
                if level >= strategy("model_level") or (level and overdue):
                    refuter.attempt(strategy("model_share") * budget.seconds_left)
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
        self.attempt(
            strategy("model_share") * self.solver.budget.seconds_left, strategy("tiny_universe")
        )

    def attempt(self, seconds: float, largest: int = strategy("largest_universe")) -> None:
        if self._possible and seconds > 0 and self._tried < largest and self.model is None:
            from dotlog.languages.dot.countermodels.search import find_countermodel

            sizes, self._tried = range(self._tried + 1, largest + 1), largest
            engine = self.solver.options.engine
            self.model = find_countermodel(self.names, self.claim, sizes, seconds, engine)
