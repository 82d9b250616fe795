"""Tests the conjectures of a calculus."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack, closing

from dotlog.core.defining.testing.campaigns import Campaign
from dotlog.core.defining.testing.judging import Judge
from dotlog.core.defining.testing.reporting import refuted, unrefuted
from dotlog.core.defining.testing.trials import ConjectureTrial, start_from_examples
from dotlog.core.input.errors import InputError, nearest
from dotlog.core.results.reports import Finding
from dotlog.core.running.options import Options
from dotlog.core.workspace import Fuzzing


def findings(judge: Judge, wish: Fuzzing, options: Options) -> Iterator[Finding]:
    if wish.against:
        from dotlog.core.defining.testing.comparing import compared

        if wish.premises or wish.only or wish.examples:
            raise InputError("--against does not go with --premises, --only or --example")
        return iter([compared(judge, wish.against, wish, options)])
    if not judge.definition.stated():
        calculus = judge.workspace.calculus
        raise InputError(f"{calculus} has no conjecture to test, and no --against is given")
    if wish.premises:
        from dotlog.core.defining.testing.premises import without_each_premise

        return without_each_premise(judge, wish, options)
    return _tested(judge, wish, options)


def _tested(judge: Judge, wish: Fuzzing, options: Options) -> Iterator[Finding]:
    """Each that is refuted at once, and last the others."""
    stated = {conjecture.clause.rule or "": conjecture for conjecture in judge.definition.stated()}
    for name in [name for name in wish.only if name not in stated]:
        raise InputError(f"there is no conjecture '{name}'{nearest(name, stated)}")
    with ExitStack() as stack:
        trials = [
            stack.enter_context(closing(ConjectureTrial(judge, conjecture, options, wish.seed)))
            for name, conjecture in stated.items()
            if name in (wish.only or stated)
        ]
        start_from_examples(trials, wish.examples)
        campaign = Campaign(wish, options)
        yield from map(refuted, stack.enter_context(closing(campaign.refuted(trials))))
        others = [trial for trial in trials if not trial.is_refuted]
        was_cut_short = len(others) < len(trials)
        yield from [refuted(trial) for trial in others if trial.retry_the_smallest()]
        yield from [unrefuted(trial, was_cut_short) for trial in others if not trial.is_refuted]
