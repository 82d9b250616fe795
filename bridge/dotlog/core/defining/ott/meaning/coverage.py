"""Whether the patterns of a `match` cover all values, and which of them overlap."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple


class Shape(NamedTuple):
    """A pattern that is no variable. Its type has `alternatives` constructors in all."""

    constructor: str
    alternatives: int
    parts: tuple[Shape | None, ...]


def overlap(first: Shape | None, second: Shape | None) -> bool:
    if first is None or second is None:
        return True
    return first.constructor == second.constructor and all(map(overlap, first.parts, second.parts))


def are_exhaustive(rows: Sequence[tuple[Shape | None, ...]]) -> bool:
    """Each row has a pattern for each of some values."""
    if not rows or not rows[0]:
        return bool(rows)
    shapes = {row[0].constructor: row[0] for row in rows if row[0]}
    if not shapes or any(shape.alternatives > len(shapes) for shape in shapes.values()):
        return are_exhaustive([row[1:] for row in rows if row[0] is None])
    return all(are_exhaustive(_specialised(rows, shape)) for shape in shapes.values())


def _specialised(
    rows: Sequence[tuple[Shape | None, ...]], shape: Shape
) -> list[tuple[Shape | None, ...]]:
    return [
        (*(first.parts if first else [None] * len(shape.parts)), *others)
        for first, *others in rows
        if first is None or first.constructor == shape.constructor
    ]
