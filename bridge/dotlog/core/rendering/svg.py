"""Derivations as pictures. The font is monospaced, so widths are counted in characters."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from typing import TYPE_CHECKING

from dotlog.core.rendering.outline import Outline

if TYPE_CHECKING:
    from dotlog.core.results.derivations import Derivation

_COLUMN, _ROW, _GAP = 7.9, 22, 3
_WIDEST, _DEEPEST = 170, 16


class _Picture:
    def __init__(self) -> None:
        self.shapes: list[str] = []
        self.columns = 0.0
        self.rows = 0

    def text(self, column: float, row: float, content: str, extra: str = "") -> None:
        self.columns = max(self.columns, column + len(content))
        place = f'x="{(column + 1) * _COLUMN:.1f}" y="{(row + 1) * _ROW:.1f}"'
        self.shapes.append(f"<text {place}{extra}>{escape(content)}</text>")

    def bar(self, column: float, width: float, row: int) -> None:
        start = f"M{(column + 1) * _COLUMN:.1f} {row * _ROW + 6}"
        self.shapes.append(f'<path d="{start}h{width * _COLUMN:.1f}" stroke="black"/>')

    def caption(self, content: str) -> None:
        self.text(0, self.rows, content)
        self.rows += 1

    def draw(self, derivation: Derivation) -> None:
        outline = Outline(derivation, unicode=True)
        lemmas = outline.lemmas(
            lambda line: len(line.judgement) + len(line.label), _WIDEST, _DEEPEST
        )
        sizes: list[tuple[int, int]] = []

        def size(step: int) -> tuple[int, int]:
            return (len(f"lemma {lemmas[step]}"), 1) if step in lemmas else sizes[step]

        def across(step: int) -> int:
            return sum(size(premise)[0] + _GAP for premise in outline.lines[step].premises) - _GAP

        def place(step: int, column: float, row: int) -> None:
            line = outline.lines[step]
            width = max(across(step), len(line.judgement))
            self.text(column + (width - len(line.judgement)) / 2, row, line.judgement)
            self.bar(column, width, row)
            self.text(column + width + 0.4, row - 0.55, line.label, ' font-size="10"')
            column += (width - across(step)) / 2
            for premise in line.premises:
                if premise in lemmas:
                    self.text(column, row - 1, f"lemma {lemmas[premise]}")
                else:
                    place(premise, column, row - 1)
                column += size(premise)[0] + _GAP

        for step, line in enumerate(outline.lines):
            height = 1 + max([size(premise)[1] for premise in line.premises], default=0)
            sizes.append((max(across(step), len(line.judgement)) + len(line.label), height))
        for binding in outline.context:
            self.caption(f"given {binding}")
        for step in [len(outline.lines) - 1, *reversed(lemmas)]:
            if step in lemmas:
                self.caption(f"lemma {lemmas[step]}:")
            place(step, 0, self.rows + sizes[step][1])
            self.rows += sizes[step][1] + 2


def document(derivations: Sequence[Derivation]) -> str:
    picture = _Picture()
    for derivation in derivations:
        picture.draw(derivation)
    size = f'width="{(picture.columns + 2) * _COLUMN:.0f}" height="{picture.rows * _ROW}"'
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="monospace" font-size="13">'
    )
    ground = '<rect width="100%" height="100%" fill="white"/>'
    return "\n".join([opening, ground, *picture.shapes, "</svg>"])
