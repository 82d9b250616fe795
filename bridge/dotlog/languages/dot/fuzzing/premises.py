"""Drops each premise of the rules that are added to DOT, and looks for a stuck program."""

from __future__ import annotations

import time
from collections.abc import Iterator
from functools import partial

from dotlog.core.defining.testing.campaigns import FOREVER
from dotlog.core.defining.testing.commands.premises import (
    Premise,
    Report,
    chosen_premises,
    each_in_turn,
)
from dotlog.core.defining.testing.strategy import strategy
from dotlog.core.results.reports import Finding
from dotlog.core.running.options import Options
from dotlog.core.workspace import Fuzzing
from dotlog.languages.dot.fuzzing.conjectures import DotJudge
from dotlog.languages.dot.fuzzing.progress import goes_wrong
from dotlog.languages.dot.fuzzing.reporting import finding


def without_each_premise(judge: DotJudge, wish: Fuzzing, options: Options) -> Iterator[Finding]:
    premises, wish = chosen_premises(judge, wish.only), wish._replace(only=(), premises=False)
    seconds = min(wish.seconds or FOREVER, strategy("campaigns")["seconds_with_every_premise"])
    first = wish._replace(seconds=None if options.steps else seconds, progress=None)
    whole = finding(judge.calculus, first, options)
    if whole.verdict == "no":
        yield whole._replace(saved=whole.saved | {"false_anyway": True})
        return
    # A rule with a premise to drop gets a longer test of its own.
    if set(whole.saved.get("untested", ())) - {premise.rule for premise in premises}:
        yield whole
    yield from each_in_turn(premises, partial(_without, judge, options), wish)


def _without(judge: DotJudge, options: Options, premise: Premise, wish: Fuzzing) -> Report:
    if not (wish.seconds or options.steps):
        wish = wish._replace(seconds=strategy("campaigns")["premise_seconds"])
    weaker, started = judge.without(premise.rule, premise.number), time.monotonic()
    # An example of the whole calculus is one of the weaker too.
    found = finding(weaker.calculus, wish, options)
    tried = found.saved["rules"][premise.rule]
    saved = premise.saved() | {"tried": tried, "seconds": round(time.monotonic() - started, 1)}
    if found.verdict != "no" and not tried:
        return premise.explained("untested", "not tested, since no program used the rule", saved)
    if found.verdict != "no":
        reason = f"no program gets stuck, among {tried:,} that use the rule"
        return premise.explained("unnoticed", reason, saved)
    program = found.saved["term"]
    rows = [f"  ask   {program} : Top", f"  eval  {program}"]
    saved |= {"verdict": "no", "counterexample": found.saved}
    if goes_wrong(program, judge.calculus, options.engine):
        saved["false_anyway"] = True
        return Report("no", saved, ["a program gets stuck, with every premise", *rows])
    heading = f"{premise.heading}: a program gets stuck"
    return Report("noticed", saved, [heading, *rows, premise.removal])
