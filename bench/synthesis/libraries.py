"""Synthesis from a polymorphic library, beside plain unification."""

from __future__ import annotations

import re
import tempfile
from pathlib import Path
from statistics import median
from typing import Any

from bench.measuring import ROOT, TRIVIAL, as_lines, batch, cases, report, timed
from dotlog import parse_query, parse_term
from dotlog import syntax as s

_LISTED = 20
_CLASSES = ("List", "Maybe", "Either", "Pair", "Int", "Bool")


def _first_order(tree: Any, variables: bool) -> str:
    """A type of the flat library as a Prolog term."""
    match tree:
        case s.All(None, parameter, result):
            return f"({_first_order(parameter, variables)} -> {_first_order(result, variables)})"
        case s.All(_, _, result):
            return _first_order(result, variables)
        case s.Select(s.Var("lib"), label):
            return label.lower()
        case s.Select(s.Var(name), _):
            return name.upper() if variables else name
    arguments: list[str] = []
    while isinstance(tree, s.And) and isinstance(tree.right, s.Member):
        tree, arguments = tree.left, [_first_order(tree.right.upper, variables), *arguments]
    return f"{_first_order(tree, variables)}({', '.join(arguments)})"


def _outline(tree: Any) -> str:
    """A term as the baseline prints it: without types and modules."""
    arguments: list[str] = []
    while isinstance(tree, s.App):
        is_type = isinstance(tree.argument, s.New) or str(tree.argument) in "abc"
        if not is_type:
            arguments = [_outline(tree.argument), *arguments]
        tree = tree.function
    head = re.sub(r"^m\d+\.", "", str(tree))
    return f"{head}({','.join(arguments)})" if arguments else head


def _baseline(case: dict[str, Any], count: int) -> tuple[float, list[str]]:
    declared = [line.removeprefix("assume ") for line in case["program"].splitlines()[1:]]
    library = parse_query(f"{', '.join(declared)} |- Top <: Top").context
    query = parse_query(case["ask"])
    assert isinstance(query.question, s.Typing)
    values = [binding for binding in query.context if not isinstance(binding.type, s.Member)]
    given = ", ".join([f"{binding.name}-{_first_order(binding.type, False)}" for binding in values])
    with tempfile.TemporaryDirectory() as folder:
        facts = [
            f"component('{binding.name}', {_first_order(binding.type, True)})."
            for binding in library
        ]
        (file := Path(folder, "library.pl")).write_text("\n".join(facts))
        goal = f"main([{given}], {_first_order(query.question.type, False)}, {count})"
        files = ["-g", f"consult('{ROOT}/bench/synthesis/baseline.pl'), consult('{file}')"]
        run = timed(["swipl", "-q", "-f", "none", *files, "-g", goal, "-t", "halt"], limit=10)
    return run.seconds, run.output.splitlines()


def _place(case: dict[str, Any], found: list[str]) -> int:
    intended = _outline(parse_term(case["intended"]))
    return found.index(intended) + 1 if intended in found else _LISTED + 1


def _tenfold(case: dict[str, Any]) -> dict[str, Any]:
    """Nine more copies of the library, each over classes of its own and the shared Int and Bool."""
    _, *functions = case["program"].splitlines()
    classes, lines = list(_CLASSES), list(functions)
    for copy in range(1, 10):
        classes += [f"{name}{copy}" for name in _CLASSES[:4]]
        renamed = [
            re.sub(r"lib\.(List|Maybe|Either|Pair)", rf"lib.\g<1>{copy}", line)
            for line in functions
        ]
        lines += [re.sub(r"^assume (\w+)", rf"assume \g<1>{copy}", line) for line in renamed]
    return case | {"program": "\n".join([f"assume lib: {{{'; '.join(classes)}}}", *lines])}


def synthesis() -> None:
    library = cases("library")
    flat = [case for case in library if case["id"].startswith("flat/")]
    _, results = batch(as_lines(library))
    outlines = [
        [_outline(parse_term(answer["text"])) for answer in r.get("answers", [])] for r in results
    ]
    ours = [_place(case, found) for case, found in zip(library, outlines, strict=True)]
    theirs = [_place(case, _baseline(case, _LISTED)[1]) for case in flat]
    report("library", f"{sum(r['verdict'] == 'yes' for r in results)} of {len(library)} are yes")
    for name, places in (("dotlog", ours), ("plain unification", theirs)):
        early = f"{sum(place <= _LISTED for place in places)} of {len(places)}"
        report(
            name, f"intended among {_LISTED}: {early}; mean place {sum(places) / len(places):.1f}"
        )
    trivial = median(timed(TRIVIAL).seconds for _ in range(9))
    first = median(batch(as_lines([case], limit=1))[0].seconds for case in library)
    plain = median(_baseline(case, 1)[0] for case in flat)
    report(
        "the first answer, over a trivial query",
        f"{first / trivial:.1f} ({first:.2f} s; plain unification {plain:.2f} s)",
    )
    for limit in (1, _LISTED):
        small, large = [
            [batch(as_lines([case], limit=limit, timeout=60)) for case in group]
            for group in (flat, [_tenfold(case) for case in flat])
        ]
        pairs = list(zip(small, large, strict=True))
        times = [after[0].seconds / before[0].seconds for before, after in pairs]
        memory = max(after[0].megabytes / before[0].megabytes for before, after in pairs)
        solved = sum(len(found[0].get("answers", [])) == limit for _, found in large)
        figures = f"median {median(times):.1f} and at most {max(times):.1f} times the time"
        report(
            f"ten times the library, {limit} answers",
            f"{solved} of {len(flat)}; {figures}, at most {memory:.1f} the memory",
        )


def solving() -> None:
    for engine, names, seconds in (
        ("swi", ["library-holes"], 3),
        ("kanren", ["library", "library-holes"], 60),
    ):
        for name in names:
            lines = as_lines(cases(name), limit=1, timeout=seconds)
            results = batch(lines, "--engine", engine)[1]
            solved = f"{sum(result['verdict'] == 'yes' for result in results)} of {len(results)}"
            longest = max(result["stats"]["seconds"] for result in results)
            report(f"{name} on {engine}", f"{solved}; the longest line {longest:.1f} s")
