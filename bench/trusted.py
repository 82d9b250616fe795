"""Counts the lines that a verdict rests on, without blank lines, comments and docstrings."""

import ast
import re
from collections.abc import Iterable

from bench.measuring import ROOT, report
from dotlog.core.running.catalogue import RuleSet, shipped
from dotlog_engine.sources import Source

_CERTIFICATES = "core/defining/certificates/checking"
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


def _packages(parent: str, *names: str) -> int:
    total = 0
    for name in names:
        files = [*(ROOT / parent / name).rglob("*.py"), *(ROOT / parent / name).rglob("*.pl")]
        if not files:
            raise FileNotFoundError(ROOT / parent / name)
        for file in files:
            count = _python_lines if file.suffix == ".py" else _prolog_lines
            total += count(file.read_text("utf-8"))
    return total


def counts() -> dict[str, int]:
    """The rule files are those of the catalogue that the check of a derivation needs."""
    dot, scala = "bridge/dotlog/languages/dot", "bridge/dotlog/languages/scala"
    defining = "grammars", "defining/reading", "defining/compiling"
    return {
        "the kernel": _rules(shipped("dot", ("core/kernel",))),
        "the check of a certificate": _rules(shipped("core/defining", (_CERTIFICATES,))),
        "the rules of pDOT": _rules(RuleSet("dot", "pdot").sources("paper")),
        "the rules of a defined calculus": _rules(shipped("core/defining", ("trusted",))),
        "the rules of Scala": _rules(RuleSet("scala", "scala").sources("expressions")),
        "the engine": _packages("engine", "dotlog_engine"),
        "reading DOT": _packages(dot, "notation", "environments"),
        "reading a defined calculus": _packages("bridge/dotlog/core", *defining),
        "reading Scala": _packages(scala, "source", "compiled", "naming", "expressions"),
    }


def measure() -> None:
    for part, lines in counts().items():
        report(part, f"{lines:,} lines")
