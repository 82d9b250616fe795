"""Looks for the smallest judgement that one calculus derives and another refutes."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack, closing, suppress
from typing import Any

from dotlog.core.defining.solving import Solver
from dotlog.core.defining.testing import batches
from dotlog.core.defining.testing.campaigns import Campaign
from dotlog.core.defining.testing.judging import Instance, Judge, reopened
from dotlog.core.defining.testing.reporting import instances_text
from dotlog.core.defining.testing.shrinking import shrunk
from dotlog.core.defining.testing.strategy import strategy
from dotlog.core.defining.testing.trials import ConjectureTrial
from dotlog.core.grammars.nodes import entries_of, size_of
from dotlog.core.input.errors import FORMAT
from dotlog.core.rendering.text import result_text
from dotlog.core.results.reports import Finding
from dotlog.core.running.options import Options
from dotlog.core.workspace import Fuzzing, Setting, Workspace
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import Budget
from dotlog_engine.terms import Value


class _Comparison(Judge):
    """The conjecture is that the other calculus does not refute what the first derives."""

    def __init__(self, first: Judge, other: Workspace) -> None:
        super().__init__(other)
        self.first, self.definition = first, first.definition

    def __reduce__(self) -> tuple[Any, ...]:
        return _reopened, (self.first, type(self.workspace), self.workspace.packed())

    def written(self, context: Value, claim: Value) -> str:
        return self.first.written(context, claim)

    def verdict(self, instance: Instance, options: Options, budget: Budget, steps: int) -> str:
        of_the_other = super().verdict(instance._replace(steps=()), options, budget, steps)
        if of_the_other != "no":
            return of_the_other
        of_the_first = self.first.verdict(instance, options, budget, steps)
        return {"yes": "no", "no": "yes"}.get(of_the_first, of_the_first)


def _reopened(first: Judge, workspace: Any, setting: Setting) -> Judge:
    return _Comparison(first, reopened(workspace, setting))


def _size(instance: Instance) -> int:
    return size_of(instance.claim, *entries_of(instance.context))


def _listed(trial: ConjectureTrial, guesses: int, budget: Budget) -> Iterator[Instance]:
    judge = trial.judge
    notes = batches.common_notes(judge, None)
    batch = batches.listing(trial.conjecture.number, judge.definition, notes, guesses)
    solver = Solver(judge.definition, trial.options.engine, budget)
    with closing(batches.drawn(solver, batch)) as stream:
        yield from (found.instance for found in stream if found)


def _smallest(trials: list[ConjectureTrial], best: Instance, budget: Budget) -> Instance:
    """Every smaller judgement is tried, as far as the budget goes."""
    steps = strategy("judging")["budgets"][0]
    with suppress(OutOfBudget):
        for guesses in range(_size(best) + 1):
            for trial in [trial for trial in trials if trial.conjecture.kind == "any"]:
                for instance in _listed(trial, guesses, budget) if guesses <= _size(best) else ():
                    if _size(instance) < _size(best) and (
                        trial.judge.verdict(instance, trial.options, budget, steps) == "no"
                    ):
                        best = instance
    return best


def compared(judge: Judge, other: Workspace, wish: Fuzzing, options: Options) -> Finding:
    title = f"{judge.workspace.calculus} against {other.calculus}"
    comparison, campaign = _Comparison(judge, other), Campaign(wish, options)
    with ExitStack() as stack:
        trials = [
            stack.enter_context(
                closing(ConjectureTrial(comparison, conjecture, options, wish.seed))
            )
            for conjecture in judge.definition.conjectures
            if conjecture.kind != "stated"
        ]
        refuted = next(stack.enter_context(closing(campaign.refuted(trials))), None)
    tried = sum([trial.tried for trial in trials])
    saved: dict[str, Any] = {"format": FORMAT, "name": title, "tried": tried, "verdict": "unknown"}
    if refuted is None:
        if not tried:
            return Finding("untested", saved, lambda _: f"{title}: not tested, for want of time")
        suspects = [suspect for trial in trials for suspect in trial.suspects.shown()]
        smallest = sorted(suspects, key=_size)[: strategy("judging")["shown"]]
        asks = [judge.written(suspect.context, suspect.claim) for suspect in smallest]
        rows = [f"{title}: no difference in {instances_text(tried)}"]
        rows += [f"  not decided  {ask}" for ask in asks]
        saved["suspects"] = [{"ask": ask} for ask in asks]
        return Finding("unknown", saved, lambda _: "\n".join(rows))
    budget = Budget(campaign.budget.seconds, strategy("shrinking")["all_steps"])
    best = _smallest(trials, shrunk(refuted), budget)
    asked = judge.written(best.context, best.claim)
    result = judge.ask(asked, options._replace(derivation=True, steps=None))
    saved |= {"verdict": "no", "counterexample": result.to_json() | {"ask": asked}}
    heading = f"{title}: only the first derives\n  {asked}"

    def text(ascii: bool) -> str:
        return f"{heading}\n{result_text(result, True, ascii)}" if options.why else heading

    return Finding("no", saved, text, result)
