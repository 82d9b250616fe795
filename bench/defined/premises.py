"""Drops each premise of the shipped calculi, and of two Ott files with the theorems in `theorems/`.

    python -m bench.defined.premises [CALCULUS...]

DOTLOG_OTT_FSUB names Fsub.ott of plclub/lngen, and DOTLOG_OTT_MERGES simple/spec/rules.ott of
XSnow/TamingMerge. specs/cases/calculi/premises.jsonl says why a premise may go unnoticed.
"""

from __future__ import annotations

import os
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from bench.measuring import cases, report
from dotlog.core.defining.testing.commands.premises import (
    Premise,
    Report,
    chosen_premises,
    tested_without,
)
from dotlog.core.running.catalogue import read_rules
from dotlog.core.running.options import Options
from dotlog.core.workspace import Fuzzing, Setting
from dotlog.languages import open_workspace, with_its_file
from dotlog.languages.defined.testing import DefinedJudge
from dotlog.languages.defined.workspace import DefinedWorkspace

_SHIPPED = ("fsub", "damas-milner", "linear", "bidirectional", "capture", "fj")
_OTT = {"Fsub.ott": "fsub", "TamingMerge": "merges"}
# A premise that should have no counterexample is only given the chance to prove that wrong.
_SECONDS, _SECONDS_WITHOUT_HOPE = 20, 1


def judge_of(calculus: str) -> DefinedJudge | None:
    setting = Setting(calculus)
    if calculus in _OTT:
        if not (file := os.environ.get(f"DOTLOG_OTT_{_OTT[calculus].upper()}")):
            return None
        theorems = Path(__file__).parent / "theorems" / f"{_OTT[calculus]}.ott"
        setting = Setting(file, read_rules([theorems]))
    workspace = open_workspace(with_its_file(setting), Options())
    assert isinstance(workspace, DefinedWorkspace)
    return DefinedJudge(workspace)


def premises_of(judge: DefinedJudge) -> list[Premise]:
    """But for those of the rules that only serve to state the theorems of an Ott file."""
    added = {c.rule for c in judge.definition.clauses if Path(c.file).parent.name == "theorems"}
    return [p for p in chosen_premises(judge, ()) if p.rule not in added and not p.defines]


def _outcomes(calculus: str, judge: DefinedJudge) -> Iterator[tuple[str, Report]]:
    rows = [row for row in cases("calculi/premises") if row["calculus"] == calculus]
    listed = {(row["rule"], row["number"]): row["status"] for row in rows}
    names = [conjecture.clause.rule or "" for conjecture in judge.definition.stated()]
    for premise in premises_of(judge):
        status = listed.get(premise[:2], "missed")
        wish = Fuzzing(seconds=_SECONDS if status == "missed" else _SECONDS_WITHOUT_HOPE)
        found = tested_without(judge, names, Options(), premise, wish)
        is_out_of_reach = "seconds" not in found.saved and found.verdict == "unnoticed"
        yield "needless" if is_out_of_reach else status, found


def measure(calculi: Sequence[str] = (*_SHIPPED, *_OTT)) -> None:
    for calculus in calculi:
        if (judge := judge_of(calculus)) is None:
            report(calculus, "not measured: it needs a file, as bench/defined/premises.py says")
            continue
        counts, longest = Counter[str](), 0.0
        for status, found in _outcomes(calculus, judge):
            is_noticed = found.verdict == "noticed"
            counts["noticed" if is_noticed else status] += 1
            longest = max(longest, found.saved["seconds"]) if is_noticed else longest
            if is_noticed != (status == "missed"):
                report(
                    calculus, f"{found.rows[0]}{f', though it is {status}' if is_noticed else ''}"
                )
        figures = ", ".join([f"{count} {status}" for status, count in counts.most_common()])
        report(calculus, f"{figures}; the longest search took {longest} s")


if __name__ == "__main__":
    measure(sys.argv[1:] or (*_SHIPPED, *_OTT))
