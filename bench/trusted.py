"""Counts the lines that a verdict rests on, without blank lines, comments and docstrings."""

import ast
import re
from collections.abc import Iterable
from pathlib import Path

from bench.measuring import ROOT, report
from dotlog.core.running.catalogue import RuleSet, shipped
from dotlog_engine.sources import Source

_CERTIFICATES = "core/defining/certificates/checking"
_CERTIFICATE_READERS = (
    "bridge/dotlog/core/defining/certifying.py",
    "bridge/dotlog/languages/defined/certificates.py",
    "bridge/dotlog/languages/defined/rows.py",
    "rules/core/defining/tables.pl",
)
_DOCUMENTED = (ast.Module, ast.ClassDef, ast.FunctionDef, ast.AsyncFunctionDef)


def _prolog_lines(text: str) -> int:
    return len(re.findall(r"(?m)^ *[^%\s]", re.sub(r"(?ms)^/\*.*?\*/", "", text)))


def _python_lines(text: str) -> int:
    lines = text.split("\n")
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, _DOCUMENTED) and ast.get_docstring(node) is not None:
            for number in range(node.body[0].lineno - 1, node.body[0].end_lineno or 0):
                lines[number] = ""
    return len([line for line in lines if re.match(r" *[^#\s]", line)])


def _rules(sources: Iterable[Source]) -> int:
    return sum(_prolog_lines(source.text) for source in sources if source.name.endswith(".pl"))


def _files(*paths: str | Path) -> int:
    counters = {".py": _python_lines, ".pl": _prolog_lines}
    return sum(counters[Path(path).suffix]((ROOT / path).read_text("utf-8")) for path in paths)


def _packages(parent: str, *names: str) -> int:
    total = 0
    for name in names:
        files = [*(ROOT / parent / name).rglob("*.py"), *(ROOT / parent / name).rglob("*.pl")]
        if not files:
            raise FileNotFoundError(ROOT / parent / name)
        total += _files(*files)
    return total


def counts() -> dict[str, int]:
    """The rule files are those of the catalogue that the check of a derivation needs."""
    dot, scala = "bridge/dotlog/languages/dot", "bridge/dotlog/languages/scala"
    defining = "grammars", "defining/reading", "defining/compiling"
    checked, inferring = map(RuleSet("scala", "scala").sources, ("expressions", "typing"))
    return {
        "the kernel": _rules(shipped("dot", ("core/kernel",))),
        "the check of a certificate": _rules(shipped("core/defining", (_CERTIFICATES,))),
        "reading a certificate": _files(*_CERTIFICATE_READERS),
        "the rules of pDOT": _rules(RuleSet("dot", "pdot").sources("paper")),
        "the rules of a defined calculus": _rules(shipped("core/defining", ("trusted",))),
        "the rules of Scala": _rules(checked),
        "the inference of Scala": _rules({*inferring} - {*checked}),
        "the engine": _packages("engine", "dotlog_engine"),
        "reading DOT": _packages(dot, "notation", "environments"),
        "reading a defined calculus": _packages("bridge/dotlog/core", *defining),
        "reading Scala": _packages(scala, "source", "compiled", "naming", "expressions"),
    }


def measure() -> None:
    for part, lines in counts().items():
        report(part, f"{lines:,} lines")
