"""Verdicts beside those of the compiler of Scala 3."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any, TypeVar

from bench.measuring import as_lines, batch, report
from bench.scala import compiler
from bench.scala.subtyping import match_types, places
from bench.scala.subtyping.features import DECLARATIONS, Questions
from bench.scala.subtyping.hierarchies import Hierarchy
from bench.scala.subtyping.libraries import LibraryQuestions

Pair = tuple[str, str]
_T = TypeVar("_T")


def _well_formed(
    declarations: Sequence[str], pairs: list[Pair], classpath: Sequence[str]
) -> list[Pair]:
    """Bounds are checked only once all else is right."""
    while pairs:
        checks = [
            f"def w{n}(a: List[{sub}], b: List[{other}]): Unit = ()"
            for n, (sub, other) in enumerate(pairs)
        ]
        errors = compiler.errors([*declarations, *checks], "posttyper", classpath)
        if not errors or min(errors) < len(declarations):
            return [] if errors else pairs
        pairs = [pair for n, pair in enumerate(pairs, len(declarations)) if n not in errors]
    return pairs


def compared(
    declarations: Sequence[str], pairs: list[Pair], classpath: Sequence[str] = ()
) -> Counter[str]:
    kept = _well_formed(declarations, pairs, classpath)
    counts = Counter({"contradicted": 0, "ill-formed": len(pairs) - len(kept)})
    checks = [compiler.judging(n, *pair) for n, pair in enumerate(kept)]
    errors = compiler.errors([*declarations, *checks], "typer", classpath)
    options = ["--classpath", os.pathsep.join(classpath)] if classpath else []
    asks = [{"ask": f"({sub}) <: ({other})"} for sub, other in kept]
    _, results = batch(as_lines(asks, scala="\n".join(declarations), derivation=False), *options)
    for number, result in enumerate(results, len(declarations)):
        counts["ill-formed" if -1 in errors else _outcome(result, errors.get(number, ""))] += 1
    return counts


def _outcome(result: dict[str, Any], error: str, where: str = "") -> str:
    if error and "Found:" not in error:
        return "ill-formed"
    if (verdict := str(result["verdict"])) in ("unknown", "no" if error else "yes"):
        return verdict
    report(f"{verdict}, against scalac", f"{result['ask']} {result.get('error', '')} {where}")
    return "contradicted"


def compared_at(chosen: Sequence[places.Place]) -> Counter[str]:
    """A place that the compiler refuses, as for a pattern that cannot match, is left out."""
    lines, asks, rows = list(places.DECLARATIONS), [], []
    for number, place in enumerate(chosen):
        opening = [f"object Place{number} {{ {place.opening}", "val here = 0"]
        closing = f"{place.closing} }}"
        source = [*places.DECLARATIONS, *opening, closing]
        start = len(lines)
        lines += opening
        for pair in place.pairs:
            ask = "({}) <: ({})".format(*pair)
            asks.append({"scala": "\n".join(source), "at": len(source) - 1, "ask": ask})
            rows.append((place, start, len(lines)))
            lines.append(compiler.judging(len(lines), *pair))
        lines.append(closing)
    errors = compiler.errors(lines, "typer")
    _, results = batch(as_lines(asks, derivation=False))
    return Counter(
        "ill-formed"
        if -1 in errors or start in errors
        else _outcome(result, errors.get(row, ""), f"after `{place.opening}`")
        for (place, start, row), result in zip(rows, results, strict=True)
    )


def hierarchies(seeds: range = range(12)) -> None:
    counts = Counter({"contradicted": 0})
    for seed in seeds:
        hierarchy = Hierarchy(seed, wildcard="?")
        counts.update(compared(hierarchy.lines, [hierarchy.question() for _ in range(200)]))
    report("generated hierarchies, beside scalac", str(dict(counts)))


def features(seeds: range = range(4), size: int = 2500) -> None:
    """Every other seed takes the standard library from its jars, not from the prelude."""
    counts = Counter({"contradicted": 0})
    for seed in seeds:
        questions = Questions(seed)
        jars = compiler.standard_jars() if seed % 2 else []
        counts.update(compared(DECLARATIONS, [questions.pair() for _ in range(size)], jars))
    report("mixed features, beside scalac", str(dict(counts)))


def libraries(size: int = 400) -> None:
    """DOTLOG_JARS is a classpath; without it, the jars that come with the compiler are asked."""
    given = [jar for jar in os.environ.get("DOTLOG_JARS", "").split(os.pathsep) if jar]
    jars = given or compiler.jars("scala3-library", "scala-library", "scala3-compiler", "jackson")
    classpath = [*compiler.standard_jars(), *(given or compiler.jars())]
    counts = Counter({"contradicted": 0})
    for jar in jars:
        questions = LibraryQuestions([jar], classpath)
        counts.update(compared([], questions.pairs(size), classpath))
    report(f"{len(jars)} jars, beside scalac", str(dict(counts)))


def _in_parts(
    compare: Callable[[list[_T]], Counter[str]], items: list[_T], together: int
) -> Counter[str]:
    counts = Counter({"contradicted": 0})
    parts = [items[start : start + together] for start in range(0, len(items), together)]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for found in pool.map(compare, parts):
            counts.update(found)
    return counts


def reductions() -> None:
    counts = _in_parts(partial(compared, match_types.DECLARATIONS), match_types.PAIRS, 400)
    report("match types, beside scalac", str(dict(counts)))


def at_places() -> None:
    report("at places, beside scalac", str(dict(_in_parts(compared_at, places.PLACES, 15))))
