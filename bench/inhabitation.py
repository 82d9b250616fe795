"""Inhabitation as intuitionistic logic, beside Djinn and Coq's tauto."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import reduce
from typing import TypeAlias

from bench.measuring import as_lines, batch, cases, report, timed
from dotlog import Env, parse_query
from dotlog import syntax as s

# An atom, or a connective with its two sides.
Formula: TypeAlias = str | tuple[str, "Formula", "Formula"]
_SECONDS = 10
_SIZES = range(1, 13)


def _implies(left: Formula, right: Formula) -> Formula:
    return "->", left, right


def _every(parts: list[Formula]) -> Formula:
    return reduce(lambda rest, part: ("and", part, rest), reversed(parts))


def _iff(left: Formula, right: Formula) -> Formula:
    return "and", _implies(left, right), _implies(right, left)


def de_bruijn(n: int) -> Formula:
    """On 2n + 1 atoms in a ring, of which two neighbours must agree."""
    atoms: list[Formula] = [f"P{i}" for i in range(2 * n + 1)]
    ring = zip(atoms, [*atoms[1:], atoms[0]], strict=True)
    return _implies(_every([_implies(_iff(*pair), _every(atoms)) for pair in ring]), _every(atoms))


def schwichtenberg(n: int) -> Formula:
    steps = [_implies(f"P{i}", _implies(f"P{i}", f"P{i - 1}")) for i in range(1, 4 * n + 1)]
    return _implies(_every([f"P{4 * n}", *steps]), "P0")


def equivalences(n: int) -> Formula:
    atoms: list[Formula] = [f"P{i}" for i in range(n)]
    return _iff(reduce(_iff, atoms), reduce(lambda inner, atom: _iff(atom, inner), atoms))


def _written(formula: Formula, atom: Callable[[str], str], pair: str) -> str:
    if isinstance(formula, str):
        return atom(formula)
    sides = [_written(side, atom, pair) for side in formula[1:]]
    return ("({} -> {})" if formula[0] == "->" else pair).format(*sides)


def _atoms(formula: Formula) -> list[str]:
    return sorted(set(re.findall(r"'([A-Z]\w*)'", repr(formula))))


def _formula(tree: s.Type) -> Formula:
    match tree:
        case s.All(_, parameter, result):
            return _implies(_formula(parameter), _formula(result))
        case s.And(s.Field(_, first), s.Field(_, second)):
            return "and", _formula(first), _formula(second)
    assert isinstance(tree, s.Select)
    return tree.label


def _dotlog(formula: Formula) -> str | None:
    goal = _written(formula, "t.{}".format, "{{fst: {}; snd: {}}}")
    line = {
        "ask": f"t: {{{'; '.join(_atoms(formula))}}} |- ? : {goal}",
        "limit": 1,
        "derivation": False,
    }
    run, results = batch(as_lines([line], timeout=_SECONDS))
    verdict = results[0]["verdict"] if results else None
    return verdict if verdict in ("yes", "no") and run.seconds < _SECONDS else None


def _djinn(formula: Formula) -> str | None:
    output = timed(["djinn"], f"f ? {_written(formula, str.lower, '({}, {})')}\n:quit\n", _SECONDS)
    if output.seconds >= _SECONDS:
        return None
    return (
        "no"
        if "cannot be realized" in output.output
        else "yes"
        if "f ::" in output.output
        else None
    )


def _tauto(formula: Formula) -> str | None:
    goal = f"forall {' '.join(_atoms(formula))}: Prop, " + _written(formula, str, "({} /\\ {})")
    script = f'Goal {goal}. first [tauto; idtac "is derivable" | idtac "is underivable"]. Abort.\n'
    output = timed(["coqtop", "-quiet"], script, _SECONDS).output
    return "yes" if "is derivable" in output else "no" if "is underivable" in output else None


def peers() -> None:
    logic = cases("inhabit-logic")
    questions = [parse_query(case["ask"]).question for case in logic]
    formulas = [_formula(question.type) for question in questions if isinstance(question, s.Typing)]
    for name, prover in (("dotlog", _dotlog), ("Djinn", _djinn), ("tauto", _tauto)):
        solved = sum(prover(f) == case["expect"] for f, case in zip(formulas, logic, strict=True))
        reached = {
            family.__name__: next((n - 1 for n in _SIZES if prover(family(n)) != "yes"), _SIZES[-1])
            for family in (de_bruijn, schwichtenberg, equivalences)
        }
        report(
            name,
            f"{solved} of {len(logic)} cases; sizes {reached}; "
            f"{solved + sum(reached.values())} in all",
        )


def irrelevant_bindings() -> None:
    from timeit import repeat

    context = "t: {A; B; C}, f: t.A -> t.B, g: t.B -> t.C"
    kinds = [
        "u{0}: {{T{0}; U{0}}}",
        "v{0}: {{f{0}: u{1}.T{1}}}",
        "w{0}: u{2}.T{2} -> u{2}.U{2}",
        "z{0}: u{3}.T{3}",
    ]
    others = ", ".join(kinds[i % 4].format(i, i - 1, i - 2, i - 3) for i in range(500))

    def seconds(env: Env) -> float:
        return min(
            repeat(lambda: env.ask("? : t.A -> {fst: t.C; snd: t.B}", limit=1), number=1, repeat=20)
        )

    small, large = seconds(Env(context)), seconds(Env(f"{context}, {others}"))
    report(
        "synthesis with 500 irrelevant bindings, over none",
        f"{large / small:.2f} ({1000 * large:.1f} ms)",
    )
