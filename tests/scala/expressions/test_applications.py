"""Selections, applications, overloads and conversions, against the verdicts of Scala 3.4.2.

A group of specs/cases/applications.txt has declarations, and then questions with the compiler's
verdict. They are asked at the line `???`, or else in a method after the declarations. A `?` after a
verdict lets dotlog leave the question open, and `=` is followed by the type that a val gets.
"""

import os
import re

import pytest
from bench.scala import compiler

import dotlog
from support import ROOT, needs_scala_3

_TEXT = (ROOT / "specs/cases/applications.txt").read_text("utf-8")
GROUPS = dict(group.split("\n", 1) for group in _TEXT.split("== ", 1)[1].split("\n== "))


@needs_scala_3
@pytest.mark.parametrize("name", GROUPS)
def test_the_verdict_is_the_compilers(name):
    source, rows = GROUPS[name].split("\n--\n")
    lines = source.splitlines()
    if not any(line.strip() == "???" for line in lines):
        lines += ["def probe =", "  ???"]
    place = [line.strip() for line in lines].index("???") + 1
    classpath = os.pathsep.join(compiler.standard_jars())
    env = dotlog.Env(scala="\n".join(lines), classpath=classpath).at(str(place))
    misses = []
    for row in rows.strip().splitlines():
        verdict, is_open, ask, exact = re.fullmatch(
            r"(yes|no)(\?)? +(.*?)(?:(?<=: \?) = (.*))?", row
        ).groups()
        result = env.ask(ask, limit=1, timeout=600)
        found = result.verdict, result.answers[0].text if exact and result.answers else None
        if found != (verdict, exact) and not (is_open and result.verdict == "unknown"):
            misses.append((row, found, result.reason))
    assert misses == []
