"""Figures as LaTeX. They need no package but amssymb, and a paper may define the macros its way."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from dotlog.core.rendering.mathematics import (
    Mathematics,
    missing_glyphs,
    printed_width,
    running_text,
)

if TYPE_CHECKING:
    from dotlog.core.rendering.figures import Equation, Figure, Production
    from dotlog.core.rendering.rules import Shown

# In characters. They fit the column of an article.
_PREMISES_WIDTH, _ALTERNATIVES_WIDTH, _EQUATION_WIDTH = 60, 52, 70
_PREAMBLE = r"""\documentclass{article}
\usepackage[margin=20mm]{geometry}
\usepackage{amsmath,amssymb,graphicx}"""
_NEEDS = r"% Needs \usepackage{amssymb}. With graphicx, what is wider than the line shrinks."
_MACROS = {
    "fitline": r"""[1]{\sbox0{#1}\leavevmode
  \ifdim\wd0>\linewidth \ifdefined\resizebox
  \sbox0{\resizebox{\linewidth}{!}{#1}}\fi\fi \usebox0}""",
    "figurepart": r"[1]{\par\bigbreak\noindent\textbf{#1}\par\nobreak\smallskip}",
    "judgementform": r"""[1]{\par\bigbreak\noindent\fbox{$#1$}\par\nobreak\smallskip}""",
    "production": r"""[3]{% sort, variables, alternatives
  \par\noindent\fitline{\makebox[7em][l]{\textit{#1}}\makebox[5em][r]{$#2$}
  $\begin{array}[t]{@{}r@{\;\;}l@{}}::= & #3\end{array}$}\par}""",
    "equations": r"""[1]{\par\smallskip\noindent
  \fitline{$\begin{array}{@{}l@{\;\;}c@{\;\;}ll@{}}#1\end{array}$}\par\smallskip}""",
    "sidebyside": r"""[1]{{\centering\lineskip=2.2ex \lineskiplimit=2.2ex #1\par}}""",
    "namedrule": r"""[3]{% name, premises, conclusion
  \fitline{$\displaystyle\frac{\begin{array}[b]{@{}c@{}}#2\end{array}}{#3}$~%
  \textsc{\footnotesize #1}}\hskip 2em plus 1fil\ignorespaces}""",
}


def _rows(texts: Iterable[str], width: int, gap: int) -> list[list[str]]:
    rows: list[list[str]] = []
    for text in texts:
        if not rows or sum(printed_width(cell) + gap for cell in [*rows[-1], text]) > width + gap:
            rows.append([])
        rows[-1].append(text)
    return rows


def _stacked(rows: Sequence[str], indent: str) -> str:
    r"""`\\` would take a bracket or a star at the start of the next row for its own."""
    guarded = [f"{{}}{row}" if row.startswith(("[", "*")) else row for row in rows]
    return f" \\\\\n{indent}".join(guarded)


class _Writer:
    def __init__(self, figure: Figure) -> None:
        self.figure, self.tex = figure, Mathematics(figure.tokens, is_rule=True)

    def production(self, production: Production) -> str:
        rows = []
        # An alternative with a bar of its own would read as two, beside others.
        for has_bar, run in groupby(production.alternatives, lambda text: " | " in text):
            rows += _rows(run, 0 if has_bar else _ALTERNATIVES_WIDTH, 3)
        texts = [r" \;\mid\; ".join(map(self.tex, row)) for row in rows]
        alternatives = " \\\\\n   \\mid & ".join(texts)
        sort, variables = running_text(production.sort), self.tex(production.variables)
        return f"\\production{{{sort}}}{{{variables}}}\n  {{{alternatives}}}"

    def function(self, equations: Sequence[Equation]) -> str:
        rows = []
        for left, right, conditions in equations:
            row, condition = f"{self.tex(left)} & = & {self.tex(right)}", ", ".join(conditions)
            is_wide = printed_width(left + right + condition) > _EQUATION_WIDTH
            lines = _rows(conditions, _PREMISES_WIDTH, 2) if is_wide else []
            for number, line in enumerate(lines):
                word, listed = "and" if number else "if", self.tex(", ".join(line))
                cell = rf"\multicolumn{{2}}{{@{{\quad}}l@{{}}}}{{\mbox{{{word} }} {listed}}}"
                row += f" \\\\\n  & & {cell}"
            rows.append(
                row
                + (rf" & \mbox{{if }} {self.tex(condition)}" if conditions and not is_wide else "")
            )
        return f"\\equations{{\n  {_stacked(rows, '  ')}}}"

    def rule(self, name: str, rule: Shown) -> str:
        rows = _rows(rule.premises, _PREMISES_WIDTH, 4)
        premises = _stacked([r" \qquad ".join(map(self.tex, row)) for row in rows], " " * 5)
        parts = f"\n    {{{premises}}}\n    {{{self.tex(rule.conclusion)}}}"
        return f"  \\namedrule{{{running_text(name)}}}{parts}"

    def rules(self, rules: Iterable[tuple[str, Shown]]) -> str:
        return "\n".join([r"\sidebyside{", *[self.rule(*named) for named in rules], "}"])

    def parts(self) -> Iterator[str]:
        figure = self.figure
        if figure.grammar:
            yield "\n".join([r"\figurepart{Syntax}", *map(self.production, figure.grammar)])
        if figure.functions or figure.predicates:
            clauses = [("", clause) for clause in figure.predicates]
            rows = [r"\figurepart{Auxiliary definitions}", *map(self.function, figure.functions)]
            yield "\n".join([*rows, self.rules(clauses)] if clauses else rows)
        for form, rules in figure.judgements().items():
            heading = f"\\judgementform{{{self.tex(form)}}}\n" if figure.grammar else ""
            yield heading + self.rules(rules.items())
        if conjectured := figure.conjectured_rules():
            yield "\\figurepart{Conjectures}\n" + self.rules(conjectured.items())


def _macros(body: str, macros: Mapping[str, str]) -> list[str]:
    """Those that the body uses."""
    used = [name for name in macros if f"\\{name}{{" in body or name == "fitline"]
    return [f"\\providecommand{{\\{name}}}{macros[name]}" for name in used]


def document(figures: Sequence[Figure], is_fragment: bool) -> str:
    parts = []
    for figure in figures:
        if len(figures) > 1 or not is_fragment:
            command = "figurepart" if is_fragment else "section*"
            parts.append(f"\\{command}{{{running_text(figure.title)}}}")
        parts += _Writer(figure).parts()
    body = "\n\n".join(parts)
    preambles = dict.fromkeys([figure.preamble for figure in figures if figure.preamble])
    definitions = "\n".join([*missing_glyphs(body), *preambles, *_macros(body, _MACROS)])
    if is_fragment:
        return f"{_NEEDS}\n{definitions}\n\n{body}"
    return f"{_PREAMBLE}\n{definitions}\n\\begin{{document}}\n\n{body}\n\n\\end{{document}}"
