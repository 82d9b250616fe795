"""Deciding the generated cases: beside the bare rules, the kernel, the other host and two jobs."""

from __future__ import annotations

from collections import Counter
from typing import Any

from bench.measuring import DOTLOG, ROOT, as_lines, batch, cases, report, timed, warm
from dotlog.core.input.text import Text
from dotlog.languages.dot.answering.environment import Environment, bind_all
from dotlog.languages.dot.environments.calculi import find_calculus
from dotlog.languages.dot.environments.problem import Problem
from dotlog.languages.dot.notation.parser import parse_query
from dotlog_engine.terms import Term, Value, bottom_up


def _right(queries: list[dict[str, Any]], results: list[dict[str, Any]]) -> int:
    return sum(
        query["expect"] == result["verdict"] for query, result in zip(queries, results, strict=True)
    )


def _as_prolog(case: dict[str, Any]) -> str:
    scope, text = Environment(case["calculus"]).scope, Text(case["ask"])
    query = parse_query(text)
    bind_all(scope, query.context, text)
    roots = [scope.context, Problem(scope, query.question, (text, text)).claim]
    numbers = {term: number for number, term in enumerate(bottom_up(roots))}

    def cell(value: Value) -> str:
        return f"V{numbers[value]}" if isinstance(value, Term) else repr(value)

    shared = [
        f"{cell(term)} = '{term.functor}'({', '.join(map(cell, term.args))})" for term in numbers
    ]
    return f"case([{', '.join(shared)}], {', '.join(map(cell, roots))}).\n"


def accuracy() -> None:
    for name in ("papers", "reports", "derivable", "refuted", "inhabit-logic", "inhabit-dependent"):
        run, results = batch(as_lines(queries := cases(name)))
        verdicts = Counter(result["verdict"] for result in results)
        checked = timed([*DOTLOG, "verify"], run.output).output
        right = f"{_right(queries, results)} of {len(queries)} as expected"
        report(
            name,
            f"{right}, {dict(verdicts)}, {checked.count(': accepted')} verified, "
            f"{checked.count(': rejected')} rejected, {run.seconds:.1f} s",
        )


def deepening() -> None:
    queries = cases("derivable", "refuted")
    ours, results = batch(as_lines(queries, derivation=False))
    solved, seconds = 0, 0.0
    for name in sorted({query["calculus"] for query in queries}):
        files = [str(ROOT / source.name) for source in find_calculus(name).sources("paper")[1:]]
        command = ["swipl", "-g", "main", str(ROOT / "bench" / "deepening.pl"), "--", "1", *files]
        run = timed(command, "".join(_as_prolog(q) for q in queries if q["calculus"] == name), 3600)
        solved, seconds = solved + run.output.count("yes"), seconds + run.seconds
    counts = f"{_right(queries, results)} solved against {solved}, of {len(queries)}"
    report(
        "beside iterative deepening",
        f"{counts}; {seconds / ours.seconds:.0f} times faster "
        f"({ours.seconds:.1f} s against {seconds:.0f} s)",
    )


def verifying() -> None:
    found, _ = batch(as_lines(cases("derivable")))
    checked = timed([*DOTLOG, "verify"], found.output)
    report(
        "finding and checking, over verify",
        f"{found.seconds / checked.seconds:.2f} "
        f"({found.seconds:.1f} s against {checked.seconds:.1f} s)",
    )


def hosts() -> None:
    warm("--engine", "kanren")
    queries = cases("papers")
    (swi, fast), (kanren, slow) = [
        batch(as_lines(queries), "--engine", name) for name in ("swi", "kanren")
    ]
    ratio = sum(r["stats"]["seconds"] for r in slow) / sum(r["stats"]["seconds"] for r in fast)
    right = f"{_right(queries, slow)} of {len(queries)} right"
    report(
        "miniKanren over SWI-Prolog",
        f"{ratio:.1f} by the lines' times, {kanren.seconds / swi.seconds:.1f} whole; {right}",
    )


def jobs() -> None:
    lines = as_lines(cases("derivable", "refuted") * 2)
    (single, first), (two, second) = [batch(lines, "--jobs", count) for count in "12"]
    ordered = [result["id"] for result in first] == [result["id"] for result in second]
    report(
        "two jobs over one",
        f"{single.seconds / two.seconds:.2f} times the throughput, "
        f"in {'the same' if ordered else 'ANOTHER'} order",
    )
