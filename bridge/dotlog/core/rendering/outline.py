"""A derivation made ready to draw: one line of text a step, and large trees cut into lemmas."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from dotlog.core.results.derivations import Derivation


# A part that is used twice is named unless it is as small as this.
_REPEATED_STEPS = 3


class Line(NamedTuple):
    rule: str
    judgement: str
    premises: list[int]


class Outline:
    """The root is the last of `lines`. A step states only the bindings that it adds."""

    def __init__(self, derivation: Derivation, unicode: bool) -> None:
        written = derivation._written("unicode" if unicode else "ascii")
        self._contexts, steps = written["contexts"], written["steps"]
        self._turnstile = " ⊢ " if unicode else " |- "
        self._depths: list[int] = []
        for context in self._contexts:
            self._depths.append(self._depth(context["parent"]) + 1)
        self.context = self._bindings(steps[-1]["context"], 0)
        above = [self._depth(step["context"]) for step in steps]
        for step in steps:
            for premise in step["premises"]:
                above[premise] = min(above[premise], self._depth(step["context"]))
        self.lines = [self._line(step, known) for step, known in zip(steps, above, strict=True)]

    def _depth(self, context: int | None) -> int:
        return 0 if context is None else self._depths[context]

    def _bindings(self, context: int | None, known: int) -> list[str]:
        found = []
        while context is not None and self._depths[context] > known:
            binding = self._contexts[context]
            found += [binding["shown"]] if "shown" in binding else []
            context = binding["parent"]
        return found[::-1]

    def _line(self, step: Mapping[str, Any], known: int) -> Line:
        claim, added = step["judgement"], ", ".join(self._bindings(step["context"], known))
        return Line(
            step["rule"], added + self._turnstile + claim if added else claim, step["premises"]
        )

    def lemmas(self, width: Callable[[Line], int], widest: float, deepest: int) -> dict[int, int]:
        """The number of each step that is stated apart, so that no tree passes these limits."""
        uses = Counter(premise for line in self.lines for premise in line.premises)
        cut: set[int] = set()
        sizes: list[tuple[int, int, int]] = []
        for number, line in enumerate(self.lines):
            while True:
                shown = {p: (8, 1, 1) if p in cut else sizes[p] for p in line.premises}
                parts = [shown[premise] for premise in line.premises]
                across, down = sum(p[0] for p in parts), 1 + max([p[1] for p in parts], default=0)
                whole = [premise for premise in line.premises if premise not in cut]
                if not whole or (across <= widest and down <= deepest):
                    break
                cut.add(max(whole, key=lambda premise: sizes[premise][down > deepest]))
            sizes.append((max(across, width(line)), down, 1 + sum(part[2] for part in parts)))
            if uses[number] > 1 and sizes[-1][2] > _REPEATED_STEPS:
                cut.add(number)
        return {step: number for number, step in enumerate(sorted(cut), 1)}
