"""Judgements that hold by construction: none may get a `no` or an error."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from random import Random

import dotlog
from bench.completeness.closure import SCHEMES, outcomes
from bench.completeness.records import Records
from bench.completeness.terms import Terms, without_self_types
from bench.measuring import report
from dotlog.languages.dot.notation.printer import Style, show

CALCULI = ("dsub", "dot", "pdot", "cdot", "pidot")
_FOR_EACH_SEED = 10
_STEPS = 200_000
_SHRINKING_TRIES = 400


class Choices(Random):
    """Replays some choices, so that a judgement can be shrunk and still be derivable."""

    def __init__(self, seed: int, given: Sequence[float] | None = None) -> None:
        super().__init__(seed)
        self.given, self.made = given, list[float]()

    def random(self) -> float:
        position = len(self.made)
        drawn = super().random()
        self.made.append(
            self.given[position] if self.given and position < len(self.given) else drawn
        )
        return self.made[-1]


def judgements(calculus: str, random: Random) -> Iterator[tuple[str, str]]:
    """Pairs of a kind and a query."""
    if calculus == "pidot":
        for _ in range(_FOR_EACH_SEED):
            yield "terms", show(Records(random).term_query(), Style(records=True))
        return
    forward = Terms(random, calculus)
    for number in range(4):
        yield "judgements", str(forward.query(typing=number % 2 == 0))
    for _ in range(3):
        yield "terms", str(query := forward.term_query())
        is_bare = (bare := without_self_types(query)) != query
        yield ("bare terms", str(bare)) if is_bare else ("terms", str(forward.term_query()))


def verdict(calculus: str, query: str) -> str:
    try:
        return dotlog.ask(query, calculus, steps=_STEPS, timeout=600).verdict
    except dotlog.DotlogError as error:
        return f"error ({error.message})"


def shrunk(calculus: str, seed: int, query: str, found: str) -> str:
    """The shortest judgement with that verdict among those whose choices are nearly the same."""
    choices, random = Choices(seed), Random(seed)
    list(judgements(calculus, choices))
    best = choices.made
    for _ in range(_SHRINKING_TRIES):
        start, size = random.randrange(len(best)), random.choice([1, 2, 4, 16])
        tried = Choices(seed, [*best[:start], *[0.0] * size, *best[start + size :]])
        try:
            shorter = [
                judgement
                for _, judgement in judgements(calculus, tried)
                if len(judgement) < len(query)
            ]
        except RecursionError:
            continue
        if failing := [
            candidate
            for candidate in sorted(shorter, key=len)[-3:]
            if verdict(calculus, candidate) == found
        ]:
            query, best = failing[0], tried.made
    return query


def tried(calculus: str, seeds: range) -> tuple[Counter[str], list[tuple[str, int, str, str]]]:
    """The verdicts by kind, and the faults."""
    counts: Counter[str] = Counter()
    faults = []
    for seed in seeds:
        for kind, query in judgements(calculus, Choices(seed)):
            found = verdict(calculus, query)
            counts[f"{kind} {found.split()[0]}"] += 1
            if found not in ("yes", "unknown"):
                faults.append((calculus, seed, query, found))
    return counts, faults


def rule_closure(each: int = 100) -> None:
    for calculus in CALCULI:
        counts = Counter[str]()
        for rule in SCHEMES[calculus]:
            verdicts, refused = outcomes(calculus, rule, range(100, 100 + each))
            counts.update(verdicts)
            for query in refused:
                report(f"{rule} of {calculus} is refused", f"{query.context} |- {query.conclusion}")
        report(f"conclusions in {calculus} whose premises hold", str(dict(counts)))


def measure(total: int = 50_000, first_seed: int = 0) -> None:
    last = first_seed + total // len(CALCULI) // _FOR_EACH_SEED
    jobs = [
        (name, range(n, min(n + 20, last))) for name in CALCULI for n in range(first_seed, last, 20)
    ]
    counts, faults = Counter[str](), []
    with ProcessPoolExecutor(os.cpu_count(), get_context("spawn")) as pool:
        for verdicts, found in pool.map(tried, *zip(*jobs, strict=True)):
            counts.update(verdicts)
            faults += found
    for calculus, seed, query, found_verdict in sorted(faults, key=lambda fault: len(fault[2]))[
        :10
    ]:
        report(
            f"{found_verdict} in {calculus}, seed {seed}",
            shrunk(calculus, seed, query, found_verdict),
        )
    unknown = sum(count for name, count in counts.items() if name.endswith("unknown"))
    report("derivable judgements", str(dict(sorted(counts.items()))))
    report(
        f"of {counts.total():,}",
        f"{len(faults)} wrong or in error, {unknown / counts.total():.2%} unknown",
    )
