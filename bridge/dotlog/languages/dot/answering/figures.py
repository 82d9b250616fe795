"""The rules of a DOT calculus, and its figure."""

from __future__ import annotations

import re
from functools import partial
from typing import TYPE_CHECKING

from dotlog.core.defining.showing.variables import SortFinder
from dotlog.core.rendering.figures import Figure
from dotlog.core.rendering.mathematics import KEYWORDS
from dotlog.core.rendering.rules import Notation, Shown, shown_rules
from dotlog.languages.dot.environments.additions import grammar_for
from dotlog.languages.dot.notation.rule_forms import RECORD_PRODUCTIONS, notation_with, productions
from dotlog_engine.trees import Tree, variables

if TYPE_CHECKING:
    from dotlog.languages.dot.environments.calculi import Calculus

_LETTERS = {"type": "TUSV", "term": "tusw", "path": "pqr", "definitions": "de"}


def rules_of(calculus: Calculus, part: str, notation: Notation | None = None) -> dict[str, Shown]:
    notation = notation or notation_with(calculus.added)
    paper = shown_rules(calculus.sources("paper"), notation)
    if part == "paper" or (part != "reduction" and calculus.relation(part) is None):
        return paper
    added = shown_rules(calculus.sources(part if part == "reduction" else "layers"), notation)
    return {name: rule for name, rule in added.items() if name not in paper}


def _as_in_papers(finder: SortFinder, rule: Tree) -> dict[Tree, str]:
    """Terms and paths go in lower case, and a word or a `_` gives way to a letter of its sort."""
    sorts, found = finder.sorts([rule]), dict[Tree, str]()
    taken = {variable.name for variable in variables(rule)}
    for variable in [v for v in dict.fromkeys(variables(rule)) if v in sorts]:
        letters = _LETTERS.get(sorts[variable].sort)
        if letters and re.fullmatch(r"[A-Z]\d*", variable.name):
            found[variable] = variable.name.lower() if letters.islower() else variable.name
    taken |= {*found.values()}
    for variable in [v for v in dict.fromkeys(variables(rule)) if v in sorts and v not in found]:
        index = "" if variable.name.startswith("_") else re.sub(r"\D", "", variable.name)
        names = [letter + index for letter in _LETTERS.get(sorts[variable].sort, "")]
        if name := next((name for name in names if name not in taken), None):
            taken.add(found.setdefault(variable, name))
    return found


def figure_of(calculus: Calculus, part: str, is_typeset: bool) -> Figure:
    grammar, notation = grammar_for(calculus), notation_with(calculus.added)
    if is_typeset:
        notation = notation._replace(renamed=partial(_as_in_papers, SortFinder(grammar, ())))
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
