"""A derivation made ready to draw: one line of text a step, and large trees cut into lemmas."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from dotlog.core.results.derivations import Derivation


# A part that is used twice is named unless it is as small as this.
_REPEATED_STEPS = 3


class _Size(NamedTuple):
    width: int
    height: int
    steps: int


# What stands in a tree for a lemma.
_CITATION = _Size(8, 1, 1)


class Layout(NamedTuple):
    """Whether a document has no preamble, whether each step shows its whole context, and the
    rules whose steps are not drawn."""

    fragment: bool = False
    contexts: bool = False
    fold: frozenset[str] = frozenset()


class Line(NamedTuple):
    """If it `is_folded`, it stands for more steps than that of its rule."""

    rule: str
    judgement: str
    premises: list[int]
    is_folded: bool = False

    @property
    def label(self) -> str:
        return f"{self.rule}*" if self.is_folded else self.rule


def _folded(steps: Sequence[Mapping[str, Any]], rules: frozenset[str]) -> list[dict[str, Any]]:
    """A folded step hands the others above it to the step below. One with no others above it
    stays as a bare premise, so that the step below can still be read."""
    kept_above: list[list[int]] = []
    spliced_steps = []
    for number, step in enumerate(steps):
        is_hidden = step["rule"] in rules and number < len(steps) - 1
        bare = step["rule"] not in rules
        spliced = [
            kept for p in step["premises"] for kept in kept_above[p] or ([p] if bare else [])
        ]
        spliced = list(dict.fromkeys(spliced))
        kept_above.append(spliced if is_hidden else [number])
        spliced_steps.append(
            {**step, "premises": spliced, "is_folded": spliced != step["premises"]}
        )
    reached = {len(steps) - 1}
    for number in reversed(range(len(steps))):
        reached.update(spliced_steps[number]["premises"] if number in reached else ())
    numbers = {old: new for new, old in enumerate(sorted(reached))}
    return [
        spliced_steps[n] | {"premises": [numbers[p] for p in spliced_steps[n]["premises"]]}
        for n in numbers
    ]


class Outline:
    """The root is the last of `lines`. A step states only the bindings that it adds, after an
    ellipsis if there are earlier ones."""

    def __init__(self, derivation: Derivation, unicode: bool, is_typeset: bool = False) -> None:
        has_tex = is_typeset and derivation._tex_tokens() is not None
        written = derivation._written("typeset" if has_tex else "unicode" if unicode else "ascii")
        self._contexts, steps = written["contexts"], written["steps"]
        layout = derivation._layout
        steps = _folded(steps, layout.fold) if layout.fold else steps
        self._turnstile = " ⊢ " if unicode else " |- "
        self._ellipsis = "…" if unicode else "..."
        self._depths: list[int] = []
        for context in self._contexts:
            self._depths.append(self._depth(context["parent"]) + 1)
        self.context = self._bindings(steps[-1]["context"], 0)
        above = [self._depth(step["context"]) for step in steps]
        for step in steps:
            for premise in step["premises"]:
                above[premise] = min(above[premise], self._depth(step["context"]))
        self.lines = [self._line(step, known) for step, known in zip(steps, above, strict=True)]
        if layout.contexts:
            outer = self._depth(steps[-1]["context"])
            given = ["Γ" if unicode else "G"] if self.context else []
            for number, step in enumerate(steps):
                whole = ", ".join([*given, *self._bindings(step["context"], outer)])
                judgement = (whole + self._turnstile + step["judgement"]).lstrip()
                self.lines[number] = self.lines[number]._replace(judgement=judgement)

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
        claim, added = step["judgement"], self._bindings(step["context"], known)
        if added and len(added) < len(self._bindings(step["context"], 0)):
            added.insert(0, self._ellipsis)
        judgement = ", ".join(added) + self._turnstile + claim if added else claim
        return Line(step["rule"], judgement, step["premises"], step.get("is_folded", False))

    def lemmas(self, width: Callable[[Line], int], widest: float, deepest: int) -> dict[int, int]:
        """The number of each step that is stated apart, so that no tree passes these limits."""
        uses = Counter(premise for line in self.lines for premise in line.premises)
        cut: set[int] = set()
        sizes: list[_Size] = []
        for number, line in enumerate(self.lines):
            while True:
                parts = [_CITATION if step in cut else sizes[step] for step in line.premises]
                across = sum(part.width for part in parts)
                down = 1 + max([part.height for part in parts], default=0)
                whole = [premise for premise in line.premises if premise not in cut]
                if not whole or (across <= widest and down <= deepest):
                    break
                if down > deepest:
                    cut.add(max(whole, key=lambda premise: sizes[premise].height))
                else:
                    cut.add(max(whole, key=lambda premise: sizes[premise].width))
            steps = 1 + sum(part.steps for part in parts)
            sizes.append(_Size(max(across, width(line)), down, steps))
            if uses[number] > 1 and steps > _REPEATED_STEPS:
                cut.add(number)
        return {step: number for number, step in enumerate(sorted(cut), 1)}
