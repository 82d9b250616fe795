"""Tells which answers to a question are worth giving."""

from __future__ import annotations

from contextlib import suppress

from dotlog.core.defining.ott.grammar import OttGrammar
from dotlog.core.defining.strategy import strategy
from dotlog.core.grammars.forms import JUDGEMENT
from dotlog.core.grammars.nodes import Context, constructor_and_parts, node, variables_of
from dotlog.core.grammars.parsing import Query
from dotlog.core.grammars.printing import Printer
from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text
from dotlog_engine.terms import Term, Value, bottom_up, make


class AnswerFilter:
    """It passes over an answer that differs from an earlier one only in the names that the search
    made up, and over one that no text can state."""

    def __init__(self, grammar: OttGrammar, query: Query) -> None:
        self._grammar, self._query, self._seen = grammar, query, set[Value]()
        self._given = {*grammar.bindable_labels(query.claim)}
        self._given |= {make("named", number) for number in variables_of(query.claim)}

    def admits(self, claim: Value) -> bool:
        made_up = {*self._grammar.bindable_labels(claim)}
        made_up |= {make("named", number) for number in variables_of(claim)}
        renamed = _renamed(claim, made_up - self._given, {})
        if renamed in self._seen or not self._can_be_stated(claim):
            return False
        self._seen.add(renamed)
        return True

    def _can_be_stated(self, claim: Value) -> bool:
        """Coq has one type of atoms, so an environment may bind a term's name as a type's."""
        name, parts = constructor_and_parts(claim)
        contexts = self._grammar.trailing_contexts(str(name))
        asked = constructor_and_parts(self._query.claim)[1]
        if not contexts or parts[-contexts:] == asked[-contexts:]:
            return True
        printer = Printer(self._grammar, self._query.context.names)
        text = printer.text(claim)
        if "?" in text or len(text) > strategy("longest_answer_read_back") or _has_unknowns(claim):
            return True
        with suppress(InputError):
            parser = self._grammar.own_parser(Text(text), Context(names=printer.names))
            return parser.whole(JUDGEMENT) == claim
        return False


def _has_unknowns(claim: Value) -> bool:
    return any(term.functor == "unknown" for term in bottom_up([claim]))


def _renamed(value: Value, made_up: set[Value], numbers: dict[Value, int]) -> Value:
    """With a number for each name that is made up, in the order of their first occurrences."""
    if value in made_up:
        return make("meta", numbers.setdefault(value, len(numbers)))
    constructor, parts = constructor_and_parts(value)
    if not parts or not isinstance(value, Term) or value.functor != "n":
        return value
    return node(str(constructor), [_renamed(part, made_up, numbers) for part in parts])
