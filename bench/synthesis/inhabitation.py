"""Inhabitation as intuitionistic logic, beside Djinn and Coq's tauto."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable

from bench.measuring import as_lines, batch, cases, report, timed
from bench.synthesis.formulas import FAMILIES, Formula, implies
from dotlog import Env, parse_query
from dotlog import syntax as s

_SECONDS = 10
_SIZES = (*range(1, 13), 16, 20, 30, 50, 100)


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
            return implies(_formula(parameter), _formula(result))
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
        report(name, f"{solved} of {len(logic)} cases")


def reach(
    prover: Callable[[Formula], str | None], family: Callable[[int, bool], Formula], provable: bool
) -> int:
    """The last size before the first that is not decided."""
    reached = 0
    for size in _SIZES:
        if (verdict := prover(family(size, provable))) is None:
            break
        if (verdict == "yes") != provable:
            raise SystemExit(f"{prover.__name__} says {verdict} to {family.__name__} at {size}")
        reached = size
        # Each further atom doubles the text, which then passes the limit on input.
        if family.__name__ == "equivalences" and size == 12:
            break
    return reached


def families() -> None:
    # A long conjunction is a deep tree.
    sys.setrecursionlimit(100_000)
    for family in FAMILIES:
        for provable in (True, False):
            ours, theirs = [reach(prover, family, provable) for prover in (_dotlog, _tauto)]
            name = f"{family.__name__}, {'provable' if provable else 'not provable'}"
            report(name, f"dotlog reaches {ours}, and tauto {theirs}")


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
