"""Parses the premises and the conclusions of the rules of Ott files."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from dotlog.core.defining.ott.source.productions import Production
from dotlog.core.defining.ott.source.scanning import Line
from dotlog.core.defining.ott.source.sections import FORMULA, JUDGEMENT, Sections, WrittenRule
from dotlog.core.defining.ott.terms.language import EQUATION, Language
from dotlog.core.defining.ott.terms.parsing import NoParse, parses
from dotlog.core.defining.ott.terms.trees import Entry, Node, Parsed, unwrapped

_PREMISE_NAME = re.compile(r"\s*\[\[:\w+\]\]$")


class Formula(NamedTuple):
    """`parses` has the likeliest first. A premise of prover code in double braces has none."""

    line: Line
    parses: tuple[Parsed, ...]


class Rule(NamedTuple):
    """The conclusion of an equation is an Entry, with its two sides."""

    written: WrittenRule
    premises: tuple[Formula, ...]
    conclusion: Formula

    @property
    def is_an_equation(self) -> bool:
        return isinstance(self.conclusion.parses[0], Entry)

    @property
    def sides(self) -> tuple[Parsed, ...]:
        """Of an equation."""
        equation = self.conclusion.parses[0]
        assert isinstance(equation, Entry)
        return equation.children

    @property
    def production(self) -> Production:
        """That which it defines."""
        found = _defined(self.conclusion.parses[0])
        assert found
        return found


class Rules:
    """`meanings` has the equations of `funs` too."""

    def __init__(self, language: Language, sections: Sections) -> None:
        self.language, named = language, language.syntax.named
        self.rules = [
            self._rule(written, self._concluding(written, JUDGEMENT, named[name]))
            for name, of_judgement in sections.rules.items()
            for written in of_judgement
        ]
        self.meanings = [
            self._rule(written, self._concluding(written, EQUATION, named[function.name]))
            for _, function, equations in sections.functions
            for written in equations
        ]
        self.meanings += [self._rule(w, self._meaning(w)) for w in sections.meanings]
        self.conjectures = [
            self._rule(written, self._formula(written.conclusion, FORMULA))
            for written in sections.conjectures
        ]

    def _rule(self, written: WrittenRule, conclusion: Formula) -> Rule:
        lines = [line._replace(text=_PREMISE_NAME.sub("", line.text)) for line in written.premises]
        premises = [
            Formula(line, ()) if _is_code(line.text) else self._formula(line, FORMULA)
            for line in lines
        ]
        return Rule(written, tuple(premises), conclusion)

    def _formula(self, line: Line, sort: str) -> Formula:
        try:
            return Formula(line, tuple([p.term for p in parses(self.language, line.text, sort)]))
        except NoParse as failure:
            raise line.place.error(f"`{line.text}` has no parse: {failure.args[0]}") from None

    def _only(self, found: Formula, fits: Callable[[Production], bool], fault: str) -> Formula:
        kept = [term for term in found.parses if (defined := _defined(term)) and fits(defined)]
        if not kept:
            raise found.line.place.error(fault)
        return found._replace(parses=tuple(kept))

    def _concluding(self, written: WrittenRule, sort: str, production: Production) -> Formula:
        found = self._formula(written.conclusion, sort)
        fault = f"this is not of the form `{production}`"
        return self._only(found, lambda defined: defined is production, fault)

    def _meaning(self, written: WrittenRule) -> Formula:
        line, syntax = written.conclusion, self.language.syntax

        def is_computed(production: Production) -> bool:
            return production.is_meta or "coq" in syntax.sorts[production.sort].homs

        def is_atomic(production: Production) -> bool:
            parts = [symbol.sort for symbol in production.symbols]
            return production.sort == FORMULA and FORMULA not in parts

        if "===" in line.text and not (written.name and "===" in self.language.terminals):
            fault = "the left side of an equation is a production that is marked `M`"
            return self._only(self._formula(line, EQUATION), is_computed, fault)
        if not written.name:
            raise line.place.error("this is no equation, and has no line `---- :: name` above it")
        fault = "a rule under `meanings` concludes a formula about terms, and no judgement"
        return self._only(self._formula(line, FORMULA), is_atomic, fault)


def _is_code(text: str) -> bool:
    return text.startswith("{{") and text.endswith("}}")


def _defined(conclusion: Parsed) -> Production | None:
    term = unwrapped(conclusion.children[0] if isinstance(conclusion, Entry) else conclusion)
    return term.production if isinstance(term, Node) else None
