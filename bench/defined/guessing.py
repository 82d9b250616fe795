"""Rules that guess: everyday questions about them, and the synthesis of proofs in a logic."""

from __future__ import annotations

import random
from collections.abc import Iterator
from functools import cache
from itertools import islice

from bench.measuring import DOTLOG, ROOT, TRIVIAL, as_lines, batch, cases, median_seconds, report
from bench.synthesis.formulas import Formula

_CALCULI = ROOT / "specs" / "cases" / "calculi"
_THEOREMS, _MOST_CONNECTIVES, _SECONDS = 200, 8, 1


def questions() -> None:
    asked = cases("calculi/questions")
    commands = [[*DOTLOG, "ask", "-c", str(_CALCULI / c["rules"]), c["ask"]] for c in asked]
    for rules in {case["rules"] for case in asked}:
        batch(as_lines([c for c in asked if c["rules"] == rules][:1]), "-c", str(_CALCULI / rules))
    first = [[*command, "-n", "1"] for command in commands]
    for title, timed in [("the verdict or the first answer", first), ("ten answers", commands)]:
        trivial, *times = median_seconds([TRIVIAL, *timed], 3)
        report(f"{title}, over a trivial query", f"at most {max(times) / trivial:.1f}")


def on_python() -> None:
    asked, right, longest = cases("calculi/questions"), 0, 0.0
    for case in asked:
        lines = as_lines([case], limit=1, timeout=600)
        run, (result,) = batch(lines, "-c", str(_CALCULI / case["rules"]), "--engine", "kanren")
        if result["verdict"] == case["expect"]:
            right += 1
        longest = max(longest, run.seconds)
    report("the questions on miniKanren", f"{right} of {len(asked)}, in at most {longest:.0f} s")


@cache
def _proof_size(given: frozenset[Formula], goal: Formula) -> int | None:
    """The number of steps of some proof in Dyckhoff's contraction-free sequent calculus."""
    for premises in _alternatives(given, goal):
        sizes = [_proof_size(frozenset(hypotheses), wanted) for hypotheses, wanted in premises]
        if None not in sizes:
            return 1 + sum(filter(None, sizes))
    return None


def _alternatives(
    given: frozenset[Formula], goal: Formula
) -> Iterator[list[tuple[frozenset[Formula], Formula]]]:
    if goal in given:
        yield []
    match goal:
        case ("->", left, right):
            yield [(given | {left}, right)]
        case ("*", left, right):
            yield [(given, left), (given, right)]
        case ("+", left, right):
            yield from ([(given, left)], [(given, right)])
    for hypothesis in sorted(given, key=str):
        rest = given - {hypothesis}
        match hypothesis:
            case ("*", left, right):
                yield [(rest | {left, right}, goal)]
            case ("+", left, right):
                yield [(rest | {left}, goal), (rest | {right}, goal)]
            case ("->", str(atom), result) if atom in rest:
                yield [(rest | {result}, goal)]
            case ("->", ("*", left, right), result):
                yield [(rest | {("->", left, ("->", right, result))}, goal)]
            case ("->", ("+", left, right), result):
                yield [(rest | {("->", left, result), ("->", right, result)}, goal)]
            case ("->", ("->", _, right) as argument, result):
                yield [(rest | {("->", right, result)}, argument), (rest | {result}, goal)]


def _formula(draw: random.Random, connectives: int) -> Formula:
    if not connectives:
        return draw.choice("ABC")
    left, sign = draw.randrange(connectives), draw.choice(["->", "->", "*", "+"])
    return sign, _formula(draw, left), _formula(draw, connectives - 1 - left)


def _text(formula: Formula) -> str:
    if isinstance(formula, str):
        return formula
    return f"({_text(formula[1])} {formula[0]} {_text(formula[2])})"


def generated(seed: int) -> Iterator[tuple[int, str]]:
    """Different theorems, each with the size of a proof."""
    draw, seen = random.Random(seed), set[Formula]()
    while True:
        formula = _formula(draw, draw.randint(3, _MOST_CONNECTIVES))
        if formula not in seen and (size := _proof_size(frozenset(), formula)):
            seen.add(formula)
            yield size, _text(formula)


def theorems() -> None:
    """Most random theorems have a very short proof, so the hardest of many are tried too."""
    drawn = list(islice(generated(0), 50 * _THEOREMS))
    for title, chosen in [("random", drawn[:_THEOREMS]), ("hardest", sorted(drawn)[-_THEOREMS:])]:
        lines = as_lines([{"ask": f"? : {text}"} for _, text in chosen], limit=1, timeout=_SECONDS)
        _, results = batch(lines, "-c", str(_CALCULI / "logic.pl"))
        verdicts = [result["verdict"] for result in results]
        if "no" in verdicts:
            raise SystemExit(f"a theorem is refuted: {chosen[verdicts.index('no')][1]}")
        report(f"{title} theorems", f"{verdicts.count('yes')} of {len(chosen)} get a term in 1 s")
