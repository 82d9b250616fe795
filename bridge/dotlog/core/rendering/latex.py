"""Derivations and rules as LaTeX documents, for the package bussproofs."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from typing import TYPE_CHECKING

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
  \resizebox{\linewidth}{!}{\usebox{\tree}}\else\usebox{\tree}\fi}\bigskip}
\begin{document}
\raggedright"""
_SIGNS = {
    "⊤": r"\top ",
    "⊥": r"\bot ",
    "∧": r"\wedge ",
    "→": r"\to ",
    "∀": r"\forall ",
    "⇒": r"\Rightarrow ",
    "⊢": r"\vdash ",
    "⇓": r"\Downarrow ",
    "↝": r"\leadsto ",
    "∈": r"\in ",
    "∉": r"\notin ",
    "≠": r"\neq ",
    "≤": r"\leq ",
    "≥": r"\geq ",
    "∨": r"\vee ",
    "∃": r"\exists ",
    "¬": r"\neg ",
    "×": r"\times ",
    "·": r"\cdot ",
    "∘": r"\circ ",
    "∪": r"\cup ",
    "∩": r"\cap ",
    "∅": r"\emptyset ",
    "⊆": r"\subseteq ",
    "⊑": r"\sqsubseteq ",
    "≡": r"\equiv ",
    "⊗": r"\otimes ",
    "⊕": r"\oplus ",
    "⊸": r"\multimap ",
    "□": r"\Box ",
    "⟨": r"\langle ",
    "⟩": r"\rangle ",
    "←": r"\leftarrow ",
    "↦": r"\mapsto ",
    "⟶": r"\longrightarrow ",
    "-->": r"\longrightarrow ",
    "->": r"\to ",
    "=>": r"\Rightarrow ",
    "~>": r"\leadsto ",
    "<:": r"\mathrel{<:}",
    ">:": r"\mathrel{>:}",
    "..": r"\mathinner{..}",
    " ": r"\,\allowbreak ",
    "\\": r"\backslash ",
    "~": r"\sim ",
    "^": r"\mbox{\^{}}",
    "'": "{}'",
} | {sign: "\\" + sign for sign in "{}_&%#$"}
_KEYWORDS = {"let", "in", "case", "of", "else", "type", "val", "new", "with"}
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
_TOKEN = re.compile(r"[A-Za-z][A-Za-z0-9]*|[<>]:|\.\.|-->|[-=~]>|.", re.DOTALL)


def _symbol(token: str) -> str:
    if token in _SIGNS:
        return _SIGNS[token]
    if token[0].isascii():
        font = "mathbf" if token in _KEYWORDS else "mathit"
        return rf"\{font}{{{token}}}" if token[0].isalpha() and len(token) > 1 else token
    script, *words = unicodedata.name(token, "?").replace("LAMDA", "LAMBDA").split()
    letter = "".join(words[-1:]).title() if token.isupper() else "".join(words[-1:]).lower()
    if script == "GREEK" and letter in _GREEK.split():
        return f"\\{letter} "
    if "À" <= token <= "ÿ" and token.isalpha() and token not in "ÐðÞþ":
        return rf"\textit{{{token}}}"
    # pdfLaTeX has no glyph for it.
    return rf"\mathtt{{U{ord(token):04X}}}"


def mathematics(text: str) -> str:
    return "$" + "".join(_symbol(token) for token in _TOKEN.findall(text)) + "$"


def inference(premises: Sequence[str], rule: str, conclusion: str, is_folded: bool = False) -> str:
    if is_folded and not premises:
        return rf"\AxiomC{{{conclusion}}}"
    label = mathematics(rule).replace("-", r"\mbox{-}").replace("mathit", "mathrm")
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


def page(parts: Sequence[str], is_fragment: bool) -> str:
    if is_fragment:
        return "\n".join([r"% Needs \usepackage{amssymb,bussproofs}.", *parts])
    return "\n".join([_PREAMBLE, *parts, r"\end{document}"])


class _Trees:
    def __init__(self, derivation: Derivation) -> None:
        self.outline = outline = Outline(derivation, unicode=True)
        self.layout = derivation._layout
        self.lemmas = outline.lemmas(
            lambda line: min(len(line.judgement), _LONGEST_JUDGEMENT) + len(line.rule),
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
        conclusion = mathematics(line.judgement)
        if len(line.judgement) > _LONGEST_JUDGEMENT:
            self.spelled.append(rf"where $J_{{{step}}}$ is {conclusion}\par")
            conclusion = f"$J_{{{step}}}$"
        return inference(premises, line.rule, conclusion, line.is_folded)

    def parts(self) -> list[str]:
        given, is_fragment = self.outline.context, self.layout.fragment
        parts = [rf"Given {mathematics(binding)}\par" for binding in given]
        if given and self.layout.contexts:
            parts = [rf"Let {mathematics('Γ = ' + ', '.join(given))}.\par"]
        for step in [*self.lemmas, len(self.outline.lines) - 1]:
            if self.lemmas:
                title = f"Lemma {self.lemmas[step]}" if step in self.lemmas else "Conclusion"
                parts.append(heading(title, is_fragment))
            self.spelled = []
            parts += [displayed(self.tree(step), is_fragment), *self.spelled]
        return parts


def document(derivations: Sequence[Derivation]) -> str:
    parts = [part for derivation in derivations for part in _Trees(derivation).parts()]
    return page(parts, derivations[0]._layout.fragment)
