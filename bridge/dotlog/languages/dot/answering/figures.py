"""The rules of a DOT calculus, and its figure."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from dotlog.core.defining.showing.variables import SortFinder
from dotlog.core.rendering.figures import Figure
from dotlog.core.rendering.mathematics import KEYWORDS
from dotlog.core.rendering.rules import Notation, Shown, shown_rules
from dotlog.languages.dot.environments.additions import grammar_for
from dotlog.languages.dot.notation.rule_forms import RECORD_PRODUCTIONS, notation_with, productions

if TYPE_CHECKING:
    from dotlog.languages.dot.environments.calculi import Calculus
    from dotlog_engine.trees import Tree, Var


def rules_of(calculus: Calculus, part: str, notation: Notation | None = None) -> dict[str, Shown]:
    notation = notation or notation_with(calculus.added)
    paper = shown_rules(calculus.sources("paper"), notation)
    if part == "paper" or (part != "reduction" and calculus.relation(part) is None):
        return paper
    added = shown_rules(calculus.sources(part if part == "reduction" else "layers"), notation)
    return {name: rule for name, rule in added.items() if name not in paper}


def _of_terms(finder: SortFinder, rule: Tree) -> list[Var]:
    """The papers write these in lower case."""
    sorts = finder.sorts([rule])
    return [
        variable
        for variable, part in sorts.items()
        if part.sort in ("term", "path", "definitions") and not variable.name.startswith("_")
    ]


def figure_of(calculus: Calculus, part: str, is_typeset: bool) -> Figure:
    grammar, notation = grammar_for(calculus), notation_with(calculus.added)
    if is_typeset:
        notation = notation._replace(lowered=partial(_of_terms, SortFinder(grammar, ())))
    has_records = "records" in calculus.syntax
    syntax = RECORD_PRODUCTIONS if has_records else tuple(productions(grammar, notation))
    added = dict.fromkeys(calculus.added.tokens if calculus.added else (), "")
    return Figure(
        calculus.title,
        rules_of(calculus, part, notation),
        syntax if part == "paper" else (),
        tokens=KEYWORDS | added | grammar.typesetting.tokens,
        preamble=grammar.typesetting.preamble,
    )
