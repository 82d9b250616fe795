"""Derivations as LaTeX documents, for the package bussproofs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from dotlog.core.rendering.mathematics import Mathematics, printed_width, running_text
from dotlog.core.rendering.outline import Outline

if TYPE_CHECKING:
    from dotlog.core.results.derivations import Derivation

_WIDEST, _DEEPEST, _LONGEST_JUDGEMENT = 130, 14, 110
_INFERENCES = ["Unary", "Binary", "Trinary", "Quaternary", "Quinary"]
_PREAMBLE = r"""\documentclass{article}
\usepackage[landscape,margin=15mm]{geometry}
\usepackage{amssymb,bussproofs,graphicx}
\setlength{\parindent}{0pt}
\newsavebox{\tree}
\newcommand{\fitted}{\par\bigskip\centerline{\ifdim\wd\tree>\linewidth
  \resizebox{\linewidth}{!}{\usebox{\tree}}\else\usebox{\tree}\fi}\bigskip}"""


def inference(premises: Sequence[str], rule: str, conclusion: str, is_folded: bool = False) -> str:
    if is_folded and not premises:
        return rf"\AxiomC{{{conclusion}}}"
    label = running_text(rule)
    above = premises or [r"\AxiomC{}"]
    rule_line = (
        rf"\RightLabel{{\scriptsize {label}}}\{_INFERENCES[len(above) - 1]}InfC{{{conclusion}}}"
    )
    doubling = [r"\doubleLine"] if is_folded else []
    return "\n".join([*above, *doubling, rule_line])


def displayed(tree: str, is_fragment: bool) -> str:
    if is_fragment:
        return "\\begin{prooftree}\n" + tree + "\n\\end{prooftree}"
    return "\\sbox{\\tree}{%\n" + tree + "\n\\DisplayProof}\\fitted"


def heading(title: str, is_fragment: bool) -> str:
    return rf"\noindent\textbf{{{title}}}\par" if is_fragment else rf"\subsection*{{{title}}}"


def page(parts: Sequence[str], definitions: Sequence[str], is_fragment: bool) -> str:
    if is_fragment:
        return "\n".join([r"% Needs \usepackage{amssymb,bussproofs}.", *definitions, *parts])
    start = [_PREAMBLE, *definitions, r"\begin{document}", r"\raggedright"]
    return "\n".join([*start, *parts, r"\end{document}"])


class _Trees:
    def __init__(self, derivation: Derivation) -> None:
        self.outline = outline = Outline(derivation, unicode=True, is_typeset=True)
        self.tex = Mathematics(derivation._tex_tokens())
        self.layout = derivation._layout
        self.lemmas = outline.lemmas(
            lambda line: min(printed_width(line.judgement), _LONGEST_JUDGEMENT) + len(line.rule),
            _WIDEST,
            _DEEPEST,
        )
        crowded = [line for line in outline.lines if len(line.premises) > len(_INFERENCES)]
        steps = sorted({*self.lemmas, *[step for line in crowded for step in line.premises]})
        self.lemmas = {step: number for number, step in enumerate(steps, 1)}
        self.spelled: list[str] = []

    def tree(self, step: int) -> str:
        line = self.outline.lines[step]
        premises = [
            rf"\AxiomC{{Lemma {self.lemmas[p]}}}" if p in self.lemmas else self.tree(p)
            for p in line.premises
        ]
        if len(premises) > len(_INFERENCES):
            numbers = ", ".join(str(self.lemmas[premise]) for premise in line.premises)
            premises = [rf"\AxiomC{{\parbox[b]{{20em}}{{Lemmas {numbers}}}}}"]
        conclusion = f"${self.tex(line.judgement)}$"
        if printed_width(line.judgement) > _LONGEST_JUDGEMENT:
            self.spelled.append(rf"where $J_{{{step}}}$ is {self._running(line.judgement)}\par")
            conclusion = f"$J_{{{step}}}$"
        return inference(premises, line.rule, conclusion, line.is_folded)

    def _running(self, text: str) -> str:
        """For a paragraph. TeX breaks a formula only at an operator, which a long one may lack."""
        tex = self.tex(text)
        return "$" + (tex.replace(r"\;", r"\;\allowbreak ") if len(text) > _WIDEST else tex) + "$"

    def parts(self) -> list[str]:
        given, is_fragment = self.outline.context, self.layout.fragment
        parts = [rf"Given {self._running(binding)}\par" for binding in given]
        if given and self.layout.contexts:
            parts = [rf"Let {self._running('Γ = ' + ', '.join(given))}.\par"]
        for step in [*self.lemmas, len(self.outline.lines) - 1]:
            if self.lemmas:
                title = f"Lemma {self.lemmas[step]}" if step in self.lemmas else "Conclusion"
                parts.append(heading(title, is_fragment))
            self.spelled = []
            parts += [displayed(self.tree(step), is_fragment), *self.spelled]
        return parts


def document(derivations: Sequence[Derivation]) -> str:
    parts = [part for derivation in derivations for part in _Trees(derivation).parts()]
    definitions = [preamble] if (preamble := derivations[0]._tex_preamble()) else []
    return page(parts, definitions, derivations[0]._layout.fragment)
