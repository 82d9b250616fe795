"""Roy Dyckhoff's families of intuitionistic formulas, provable and not, as in the ILTP library.

There is no disjunction, so `a or b` is `(a -> F) -> (b -> F) -> F`, where F is the goal.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from itertools import combinations
from typing import TypeAlias

# An atom, or a connective with its two sides.
Formula: TypeAlias = str | tuple[str, "Formula", "Formula"]


def implies(left: Formula, right: Formula) -> Formula:
    return "->", left, right


def _every(parts: list[Formula]) -> Formula:
    return reduce(lambda rest, part: ("and", part, rest), reversed(parts))


def _some(parts: list[Formula]) -> Formula:
    return implies(_every([implies(part, "F") for part in parts]), "F")


def _iff(left: Formula, right: Formula) -> Formula:
    return "and", implies(left, right), implies(right, left)


def _doubted(part: Formula, provable: bool) -> Formula:
    """A double negation in one place spoils a proof."""
    return part if provable else implies(implies(part, "Q"), "Q")


def de_bruijn(n: int, provable: bool) -> Formula:
    """Atoms in a ring, of which two neighbours must agree if they are odd in number."""
    atoms: list[Formula] = [f"P{i}" for i in range(2 * n + provable)]
    ring = zip(atoms, [*atoms[1:], atoms[0]], strict=True)
    return implies(_every([implies(_iff(*pair), _every(atoms)) for pair in ring]), _every(atoms))


def pigeonhole(n: int, provable: bool) -> Formula:
    """n + 1 pigeons in n holes."""
    pigeons, holes = range(n + 1), range(n)
    placed = [_some([_doubted(f"P{p}x{h}", provable or h < n - 1) for h in holes]) for p in pigeons]
    pairs = [(f"P{p}x{h}", f"P{q}x{h}") for h in holes for p, q in combinations(pigeons, 2)]
    return implies(_every([*placed, *[implies(("and", *pair), "F") for pair in pairs]]), "F")


def contraction(n: int, provable: bool) -> Formula:
    """Its hypothesis must be used n times."""
    atoms: list[Formula] = [f"P{i}" for i in range(n)]
    negated = [implies(_doubted(atom, provable or atom != "P0"), "F") for atom in atoms]
    return implies(_every([implies(case, "F") for case in [_every(atoms), *negated]]), "F")


def schwichtenberg(n: int, provable: bool) -> Formula:
    steps = [implies(f"P{i}", implies(f"P{i}", f"P{i - 1}")) for i in range(1, n + 1)]
    return implies(_every([_doubted(f"P{n}", provable), *steps]), "P0")


def korn_kreitz(n: int, provable: bool) -> Formula:
    """The same hypotheses in both orders."""
    last = implies(implies(_doubted(f"B{n}", provable), "B0"), f"A{n}")
    steps = [implies(implies(_doubted(f"B{i}", provable), f"A{i + 1}"), f"A{i}") for i in range(n)]
    given = [implies("A0", "F"), last, *steps]
    return "and", implies(_every(given), "F"), implies(_every(given[::-1]), "F")


def equivalences(n: int, provable: bool) -> Formula:
    """A chain of n atoms, and its mirror image."""
    atoms: list[Formula] = [f"P{i}" for i in range(n)]
    left = reduce(_iff, [_doubted(atoms[0], provable), *atoms[1:]])
    return _iff(left, reduce(lambda inner, atom: _iff(atom, inner), atoms))


FAMILIES: list[Callable[[int, bool], Formula]] = [
    de_bruijn,
    pigeonhole,
    contraction,
    schwichtenberg,
    korn_kreitz,
    equivalences,
]
