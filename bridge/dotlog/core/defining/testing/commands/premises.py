"""Drops each premise of each rule in turn, and says which conjecture notices."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing
from functools import partial
from typing import Any, NamedTuple

from dotlog.core.defining.testing import reporting
from dotlog.core.defining.testing.campaigns import FOREVER, Campaign, is_done_soon, pool_for
from dotlog.core.defining.testing.commands.conjectures import tested
from dotlog.core.defining.testing.commands.definitions import defined_variable
from dotlog.core.defining.testing.drawing.choices import choices_of
from dotlog.core.defining.testing.judging import Instance, Judge
from dotlog.core.defining.testing.shrinking import is_refuted_by_a_suspect
from dotlog.core.defining.testing.strategy import strategy
from dotlog.core.defining.testing.trials import (
    ConjectureTrial,
    share_derivations,
    start_from_examples,
)
from dotlog.core.input.errors import FORMAT, InputError, nearest
from dotlog.core.rendering.rules import ASCII
from dotlog.core.results.reports import Finding
from dotlog.core.running.options import Options
from dotlog.core.workspace import Fuzzing
from dotlog_engine.runs import Budget
from dotlog_engine.trees import conjuncts


class Report(NamedTuple):
    """A finding that can come from another process."""

    verdict: str
    saved: dict[str, Any]
    rows: list[str]


class Premise(NamedTuple):
    """`number` counts the goals of the rule's body, from 1. One that only `defines` a variable
    is not dropped."""

    rule: str
    number: int
    text: str
    defines: str | None = None

    @property
    def heading(self) -> str:
        return f"{self.rule} without `{self.text}`"

    @property
    def removal(self) -> str:
        """The queries of a counterexample hold only in the weaker calculus."""
        directive = f":- remove('{self.rule}', {self.number})."
        return f"  to ask these, put `{directive}` in a file for --rules"

    def saved(self) -> dict[str, Any]:
        place = {"format": FORMAT, "rule": self.rule, "number": self.number}
        return place | {"premise": self.text.translate(ASCII), "verdict": "unknown", "tried": 0}

    def skipped(self) -> Report:
        reason = f"it is what defines `{self.defines}`"
        saved = self.saved() | {"skipped": True, "reason": reason}
        return Report("skipped", saved, [f"{self.rule} keeps `{self.text}`: {reason}"])

    def unnoticed(self, saved: dict[str, Any]) -> Report:
        if not saved["tried"]:
            return self.explained("untested", "not tested, since no instance used the rule", saved)
        reason = f"none notices, in {reporting.instances_text(saved['tried'])} that use the rule"
        return self.explained("unnoticed", reason, saved)

    def explained(self, verdict: str, reason: str, saved: dict[str, Any]) -> Report:
        rows = [f"{self.heading}: {reason}", *reporting.suspect_rows(saved.get("suspects", []))]
        return Report(verdict, saved | {"reason": reason}, rows)


def chosen_premises(judge: Judge, only: Sequence[str]) -> list[Premise]:
    """`only` may name rules as well as conjectures."""
    stated = [conjecture.clause.rule or "" for conjecture in judge.definition.stated()]
    known = [*stated, *judge.definition.written]
    for name in [name for name in only if name not in known]:
        raise InputError(f"there is no rule or conjecture '{name}'{nearest(name, known)}")
    named = set(only) - set(stated)
    rules = [rule for rule in judge.changeable_rules() if rule in named or not named]
    premises = [premise for rule in rules for premise in _premises(judge, rule)]
    if not all(premise.defines for premise in premises):
        return premises
    raise InputError(
        f"none of {'those' if named else 'the'} {judge.changeable} has a premise to drop"
    )


def _premises(judge: Judge, rule: str) -> list[Premise]:
    if (texts := judge.written_premises(rule)) is not None:
        return [Premise(rule, number, text) for number, text in enumerate(texts, 1)]
    head, body = judge.definition.written[rule]
    return [
        Premise(rule, number, judge.premise_text(goal), defined_variable(goal, head, body))
        for number, goal in enumerate(conjuncts(body), 1)
    ]


def _is_false_anyway(judge: Judge, instance: Instance, options: Options) -> bool:
    """Whether it is a counterexample in the calculus as it stands."""
    budget, steps = Budget(FOREVER), strategy("judging")["budgets"][1]
    claims = [Instance((), step.args[1], step.args[2], ()) for step in instance.steps]
    verdicts = [judge.verdict(claim, options, budget, steps) for claim in [instance, *claims]]
    return verdicts == ["no", *["yes"] * len(claims)]


def tested_without(
    judge: Judge, names: Sequence[str], options: Options, premise: Premise, wish: Fuzzing
) -> Report:
    saved = premise.saved()
    choices, stated = choices_of(judge.definition), judge.definition.stated()
    behind = {c.clause.rule for c in stated if premise.rule in choices.rules_behind(c.clause.goals)}
    # With a weaker rule under a negation, a conclusion may fail though no premise uses that rule.
    negated = [test.call for test in judge.definition.tests.values() if test.call]
    aim = None if premise.rule in choices.rules_behind(negated) else premise.rule
    if not (names := [name for name in names if name in behind or aim is None]):
        reason = "no conjecture can notice, since no premise of one rests on this rule"
        return premise.explained("unnoticed", reason, saved)
    try:
        weaker = judge.without(premise.rule, premise.number)
    except InputError as error:
        reason = f"not tested, since the rule cannot be read then: {error.message}"
        return premise.explained("untested", reason, saved)
    with ExitStack() as stack:
        trials = [
            stack.enter_context(closing(ConjectureTrial(weaker, c, options, wish.seed, aim)))
            for c in weaker.definition.stated()
            if c.clause.rule in names
        ]
        share_derivations(trials)
        start_from_examples(trials, wish.examples, is_strict=False)
        started = time.monotonic()
        campaign = Campaign(wish, options, strategy("campaigns")["premise_seconds"])
        refuted = next(stack.enter_context(closing(campaign.refuted(trials))), None)
        saved |= {"steps": campaign.steps, "seconds": round(time.monotonic() - started, 1)}
        refuted = refuted or next(filter(is_refuted_by_a_suspect, trials), None)
        saved["tried"] = sum([trial.tried for trial in trials])
        if refuted:
            finding = reporting.refuted(refuted)
            _, *rows = finding.text(False).split("\n")
            saved |= {key: finding.saved[key] for key in ("name", "verdict", "counterexample")}
            if _is_false_anyway(judge, finding.instance, options):
                saved["false_anyway"] = True
                return Report("no", saved, [f"{refuted.name}: no, with every premise", *rows])
            heading = f"{premise.heading}: {refuted.name} notices"
            # The directive counts the goals of a clause, which an Ott file does not show.
            rows += [premise.removal] if judge.written_premises(premise.rule) is None else []
            return Report("noticed", saved, [heading, *rows])
        suspects = [
            (s.size, n, s) for n, trial in enumerate(trials) for s in trial.suspects.shown()
        ]
        saved["suspects"] = [
            reporting.shown(trials[n], suspect) | {"name": trials[n].name}
            for _, n, suspect in sorted(suspects, key=lambda row: row[:2])[:1]
        ]
    return premise.unnoticed(saved)


def _finding(report: Report) -> Finding:
    text = "\n".join(report.rows)
    return Finding(
        report.verdict, report.saved, lambda ascii: text.translate(ASCII) if ascii else text
    )


def without_each_premise(judge: Judge, wish: Fuzzing, options: Options) -> Iterator[Finding]:
    premises = chosen_premises(judge, wish.only)
    stated = [conjecture.clause.rule or "" for conjecture in judge.definition.stated()]
    names = [name for name in stated if name in wish.only] or stated
    # A conjecture that is false anyway says nothing about a premise.
    seconds = min(wish.seconds or FOREVER, strategy("campaigns")["seconds_with_every_premise"])
    first = wish._replace(
        only=tuple(names), seconds=None if options.steps else seconds, progress=None
    )
    for finding in list(tested(judge, first, options)):
        if finding.verdict == "no":
            names.remove(finding.saved["name"])
            yield finding._replace(saved=finding.saved | {"false_anyway": True})
        elif finding.verdict == "untested":
            # It stays, since a weaker rule may give it instances.
            yield finding
    if names:
        yield from each_in_turn(premises, partial(tested_without, judge, names, options), wish)


def each_in_turn(
    premises: Sequence[Premise], test: Callable[[Premise, Fuzzing], Report], wish: Fuzzing
) -> Iterator[Finding]:
    """Each job takes whole premises."""
    alone = wish._replace(jobs=1, progress=None)
    with ExitStack() as stack:
        pool = pool_for(wish.jobs, stack)
        sent = [pool.submit(test, p, alone) if pool and not p.defines else None for p in premises]
        for done, (premise, future) in enumerate(zip(premises, sent, strict=True)):
            if premise.defines:
                yield _finding(premise.skipped())
                continue
            tell = partial(_tell, wish, done, len(premises), premise)
            while future and not is_done_soon(future):
                Budget(FOREVER).check()
                tell(0, {})
            yield _finding(
                future.result() if future else test(premise, alone._replace(progress=tell))
            )


def _tell(
    wish: Fuzzing, done: int, total: int, premise: Premise, share: float, tried: dict[str, int]
) -> None:
    if wish.progress:
        wish.progress((done + share) / total, {premise.rule: sum(tried.values())})
