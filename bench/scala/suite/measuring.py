"""Holds dotlog's verdicts against the compiler's.

DOTLOG_SCALA3_SOURCES names a checkout of scala/scala3 at e47290a, and DOTLOG_SCALA2_SOURCES one of
scala/scala at 75a4352. A case gives a file of either, a line and the verdict of Scala 3.4.2. That
of a mutant also has the `pieces` of the file that are asked in place of the line.
"""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from bench.measuring import as_lines, batch, cases, report
from bench.scala import compiler
from bench.scala.suite.mutating import joined
from bench.scala.suite.questions import question_in

# The rules were tuned on the misses of all but the last, which shares no file with the others.
PARTS = ("suite", "suite-more", "suite-untuned")
NEEDS_CHECKOUTS = "DOTLOG_SCALA3_SOURCES and DOTLOG_SCALA2_SOURCES must name checkouts of Scala"
_LINES_OF_A_BATCH = 300
_SECONDS_OF_A_QUESTION = 30

Case = dict[str, Any]


class Outcome(NamedTuple):
    place: str
    ask: str
    expected: str
    verdict: str
    reason: str

    @property
    def kind(self) -> str:
        if self.verdict == self.expected:
            return "right"
        return "wrong" if self.verdict in ("yes", "no") else "undecided"


def source(name: str) -> Path | None:
    """The file or folder in its checkout, if that is there. Scala 2 has its tests in `test/`."""
    version = 2 if name.startswith("test/") else 3
    checkout = os.environ.get(f"DOTLOG_SCALA{version}_SOURCES")
    return Path(checkout, name) if checkout else None


def place_of(case: Case) -> str:
    pieces = "".join(f"+{start}-{end}" for start, end in case.get("pieces", ()))
    return f"{case['file']}:{case['line']}{pieces}"


def _query(case: Case) -> dict[str, Any]:
    file = source(case["file"])
    text = file.read_text("utf-8") if file else ""
    row = text.split("\n")[case["line"] - 1]
    original = question_in(row)
    asked = question_in(joined(text, case["pieces"])) if "pieces" in case else original
    if original is None or asked is None:
        return {"ask": ""}
    return {"scala": text, "at": f"{case['line']}:{original.column}", "ask": asked.ask}


def outcomes(chosen: Sequence[Case]) -> Iterator[Outcome]:
    classpath = os.pathsep.join(compiler.standard_jars())
    for start in range(0, len(chosen), _LINES_OF_A_BATCH):
        some = chosen[start : start + _LINES_OF_A_BATCH]
        queries = [_query(case) for case in some]
        lines = as_lines(queries, limit=1, timeout=_SECONDS_OF_A_QUESTION)
        _, results = batch(lines, "--classpath", classpath)
        for case, query, result in zip(some, queries, results, strict=True):
            reason = result.get("reason") or result.get("error", {}).get("message", "")
            yield Outcome(place_of(case), query["ask"], case["expect"], result["verdict"], reason)


def summary(found: Sequence[Outcome]) -> str:
    counts = Counter(outcome.kind for outcome in found)
    wrong, decided = counts["wrong"], counts["wrong"] + counts["right"]
    refused = sum(outcome.expected == "no" for outcome in found)
    return (
        f"of {len(found)} ({refused} do not compile), {decided} decided "
        f"({decided / len(found):.1%}), {wrong} against the compiler ({wrong / len(found):.2%})"
    )


def summaries(chosen: Sequence[Case], found: Sequence[Outcome]) -> Iterator[str]:
    """The lines as they were written, and apart from them the mutants."""
    for title, are_mutants in (("as written", False), ("mutants", True)):
        pairs = zip(chosen, found, strict=True)
        if some := [outcome for case, outcome in pairs if ("pieces" in case) == are_mutants]:
            yield f"{title}: {summary(some)}"


def has_checkouts() -> bool:
    return all(source(name) for name in ("test/", "tests/"))


def measure() -> None:
    if not has_checkouts():
        report("scala-suite", f"not measured: {NEEDS_CHECKOUTS}")
        return
    for part in PARTS:
        chosen = cases(part)
        for figures in summaries(chosen, list(outcomes(chosen))):
            report(part, figures)
