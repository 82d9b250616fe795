"""Draws DOT's programs from its rules, as the instances of a conjecture are, to compare that with
the generator that `fuzz` has for them."""

from __future__ import annotations

import time
from contextlib import closing

from bench.measuring import report
from dotlog.core.defining.testing.campaigns import Campaign
from dotlog.core.defining.testing.judging import Instance
from dotlog.core.defining.testing.trials import ConjectureTrial
from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text
from dotlog.core.running.catalogue import read_rules
from dotlog.core.running.options import Options
from dotlog.core.workspace import Fuzzing, Setting
from dotlog.languages.dot.fuzzing.conjectures import DotJudge
from dotlog.languages.dot.fuzzing.progress import attempted
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.parser import parse_query
from dotlog.languages.dot.workspace import DotWorkspace
from dotlog_engine.runs import Budget
from dotlog_engine.sources import Source

_FAULTS = {
    "loose-definitions": "pdot",
    "naive-paths": "pdot",
    "covariant-parameter": "pdot",
    "inversion": "cdot",
}
_TYPED = ":- conjecture('Typed').\n'Typed' @ G |- E : top :- empty(G), G |- E : _.\n"
_SECONDS = 20


class _Running(DotJudge):
    """An instance is a counterexample if its term gets stuck."""

    def verdict(self, instance: Instance, options: Options, budget: Budget, steps: int) -> str:
        try:
            typing = parse_query(
                Text(self.written(instance.context, instance.claim)), None
            ).question
        except InputError:
            return "error"
        assert isinstance(typing, s.Typing)
        outcome = attempted(typing.term, self.calculus, options.engine).outcome
        return "no" if outcome == "stuck" else "yes"


def measure() -> None:
    for fault, name in _FAULTS.items():
        rules = *read_rules([f"unsound-{fault}"]), Source("typed", _TYPED, True)
        workspace = DotWorkspace(Setting(name, rules), Options())
        judge = _Running(workspace, workspace.environment.scope.calculus)
        with closing(ConjectureTrial(judge, judge.definition.stated()[0], Options(), 0)) as trial:
            started, campaign = time.monotonic(), Campaign(Fuzzing(seconds=_SECONDS), Options())
            outcome = "one" if list(campaign.refuted([trial])) else "none"
        seconds = time.monotonic() - started
        report(fault, f"{outcome} gets stuck, of {trial.tried} programs in {seconds:.1f} s")
