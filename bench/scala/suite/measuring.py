"""Holds dotlog's verdicts against the compiler's.

DOTLOG_SCALA3_SOURCES names a checkout of scala/scala3 at e47290a. A case gives a file of it, a line
and the verdict of Scala 3.4.2.
"""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from bench.measuring import as_lines, batch, cases, report
from bench.scala import compiler
from bench.scala.suite.questions import question_in

# No two parts share a file. The rules were tuned on the misses of all but the last.
PARTS = ("suite", "suite-more", "suite-untuned")
_LINES_OF_A_BATCH = 100
_SECONDS_OF_A_QUESTION = 30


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


def checkout() -> Path | None:
    named = os.environ.get("DOTLOG_SCALA3_SOURCES")
    return Path(named) if named else None


def _query(sources: Path, case: dict[str, Any]) -> dict[str, Any]:
    text = (sources / case["file"]).read_text("utf-8")
    question = question_in(text.split("\n")[case["line"] - 1])
    if question is None:
        return {"ask": ""}
    return {"scala": text, "at": f"{case['line']}:{question.column}", "ask": question.ask}


def outcomes(sources: Path, chosen: Sequence[dict[str, Any]]) -> Iterator[Outcome]:
    classpath = os.pathsep.join(compiler.standard_jars())
    for start in range(0, len(chosen), _LINES_OF_A_BATCH):
        some = chosen[start : start + _LINES_OF_A_BATCH]
        queries = [_query(sources, case) for case in some]
        lines = as_lines(queries, limit=1, timeout=_SECONDS_OF_A_QUESTION)
        _, results = batch(lines, "--classpath", classpath)
        for case, query, result in zip(some, queries, results, strict=True):
            reason = result.get("reason") or result.get("error", {}).get("message", "")
            place = f"{case['file']}:{case['line']}"
            yield Outcome(place, query["ask"], case["expect"], result["verdict"], reason)


def summary(found: Sequence[Outcome]) -> str:
    counts = Counter(outcome.kind for outcome in found)
    wrong, decided = counts["wrong"], counts["wrong"] + counts["right"]
    return (
        f"of {len(found)}, {decided} decided ({decided / len(found):.1%}), "
        f"{wrong} against the compiler ({wrong / len(found):.2%})"
    )


def measure() -> None:
    if (sources := checkout()) is None:
        report("scala-suite", "not measured: it needs DOTLOG_SCALA3_SOURCES, a checkout of Scala 3")
        return
    for part in PARTS:
        report(part, summary(list(outcomes(sources, cases(part)))))
