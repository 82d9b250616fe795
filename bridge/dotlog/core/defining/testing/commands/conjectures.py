"""Tests the conjectures of a calculus."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack, closing

from dotlog.core.defining.testing.campaigns import Campaign
from dotlog.core.defining.testing.judging import Judge
from dotlog.core.defining.testing.reporting import refuted, unrefuted
from dotlog.core.defining.testing.shrinking import is_refuted_by_a_suspect
from dotlog.core.defining.testing.trials import (
    ConjectureTrial,
    share_derivations,
    start_from_examples,
)
from dotlog.core.input.errors import InputError, nearest
from dotlog.core.results.reports import Finding
from dotlog.core.running.options import Options
from dotlog.core.workspace import Fuzzing


def tested(judge: Judge, wish: Fuzzing, options: Options) -> Iterator[Finding]:
    """Yields each refuted one as it is found, and then the rest."""
    stated = {conjecture.clause.rule or "": conjecture for conjecture in judge.definition.stated()}
    for name in [name for name in wish.only if name not in stated]:
        raise InputError(f"there is no conjecture '{name}'{nearest(name, stated)}")
    with ExitStack() as stack:
        trials = [
            stack.enter_context(closing(ConjectureTrial(judge, conjecture, options, wish.seed)))
            for name, conjecture in stated.items()
            if name in (wish.only or stated)
        ]
        share_derivations(trials)
        start_from_examples(trials, wish.examples)
        campaign = Campaign(wish, options)
        yield from map(refuted, stack.enter_context(closing(campaign.refuted(trials))))
        others = [trial for trial in trials if not trial.is_refuted]
        was_cut_short = len(others) < len(trials)
        yield from [refuted(trial) for trial in others if is_refuted_by_a_suspect(trial)]
        yield from [unrefuted(trial, was_cut_short) for trial in others if not trial.is_refuted]
