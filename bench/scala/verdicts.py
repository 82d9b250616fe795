"""Verdicts beside those of the compiler of Scala 3."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from bench.measuring import as_lines, batch, report
from bench.scala import compiler, match_types
from bench.scala.features import DECLARATIONS, Questions
from bench.scala.hierarchies import Hierarchy

Pair = tuple[str, str]


def _well_formed(declarations: Sequence[str], pairs: list[Pair]) -> list[Pair]:
    """Bounds are checked only once all else is right."""
    while pairs:
        checks = [
            f"def w{n}(a: List[{sub}], b: List[{other}]): Unit = ()"
            for n, (sub, other) in enumerate(pairs)
        ]
        errors = compiler.errors([*declarations, *checks], "posttyper")
        if not errors or min(errors) < len(declarations):
            return [] if errors else pairs
        pairs = [pair for n, pair in enumerate(pairs, len(declarations)) if n not in errors]
    return pairs


def compared(declarations: Sequence[str], pairs: list[Pair], *options: str) -> Counter[str]:
    kept = _well_formed(declarations, pairs)
    counts = Counter({"contradicted": 0, "ill-formed": len(pairs) - len(kept)})
    checks = [compiler.judging(n, *pair) for n, pair in enumerate(kept)]
    errors = compiler.errors([*declarations, *checks], "typer")
    asks = [{"ask": f"({sub}) <: ({other})"} for sub, other in kept]
    _, results = batch(as_lines(asks, scala="\n".join(declarations), derivation=False), *options)
    for number, result in enumerate(results, len(declarations)):
        error = errors.get(number, "")
        if -1 in errors or (error and "Found:" not in error):
            counts["ill-formed"] += 1
        elif (verdict := result["verdict"]) in ("unknown", "no" if error else "yes"):
            counts[verdict] += 1
        else:
            counts["contradicted"] += 1
            report(f"{verdict}, against scalac", f"{result['ask']} {result.get('error', '')}")
    return counts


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
        options = ["--classpath", os.pathsep.join(compiler.standard_jars())] * (seed % 2)
        counts.update(compared(DECLARATIONS, [questions.pair() for _ in range(size)], *options))
    report("mixed features, beside scalac", str(dict(counts)))


def reductions(together: int = 400) -> None:
    """The compiler runs out of threads on many more failures in one file."""
    counts, pairs = Counter({"contradicted": 0}), match_types.PAIRS
    parts = [pairs[start : start + together] for start in range(0, len(pairs), together)]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for found in pool.map(lambda part: compared(match_types.DECLARATIONS, part), parts):
            counts.update(found)
    report("match types, beside scalac", str(dict(counts)))
