"""Writes the answer to a query with holes."""

from __future__ import annotations

from collections.abc import Iterator

from dotlog.core.grammars.forms import JUDGEMENT
from dotlog.core.grammars.grammar import Grammar
from dotlog.core.grammars.hints import Hints
from dotlog.core.grammars.nodes import NAMELESS, constructor_and_parts
from dotlog.core.grammars.parsing import Query
from dotlog.core.grammars.printing import Printer
from dotlog_engine.terms import Term, Value, bottom_up


def answer_texts(grammar: Grammar, query: Query, claim: Value) -> tuple[str, dict[str, str]]:
    """The one part of the judgement that had holes, or else all of it; and each hole's filling."""
    holes: dict[int, tuple[Value, str, list[str]]] = {}
    hints, holed = dict(query.binders), set(_with_holes(query.claim))
    holed_parts: list[tuple[Value, str]] = []

    def walk(pattern: Value, value: Value, sort: str, scope: list[str]) -> None:
        if isinstance(pattern, Term) and pattern.functor == "hole":
            holes.setdefault(pattern.args[0], (value, sort, scope))
            return
        constructor, patterns = constructor_and_parts(pattern)
        hints[value] = names = query.binders.get(pattern, [])
        shape = constructor, len(patterns)
        parts = next(p for name, p in grammar.signatures(sort) if (name, len(p)) == shape)
        for inner, given, part in zip(
            patterns, constructor_and_parts(value)[1], parts, strict=True
        ):
            if inner in holed:
                holed_parts.extend([(given, part.sort)] if pattern is query.claim else [])
                bound = (names[-1:] or ["_"]) if part.binder else []
                walk(inner, given, part.sort, scope + bound)

    walk(query.claim, claim, JUDGEMENT, [])
    wished = {value: names for value, names in hints.items() if names}
    # The variables of a context that is given back must not take the names of the query's binders.
    printer = Printer(
        grammar, query.context.names, Hints(wished) if grammar.has_context_parts else wished
    )
    printer.declare(claim)
    text = printer.text(*holed_parts[0]) if len(holed_parts) == 1 else printer.text(claim)
    labels = [name[1:] or str(number) for number, name in enumerate(query.holes, 1)]
    return text, {
        labels[number - 1]: printer.under(scope, value, sort)
        for number, (value, sort, scope) in sorted(holes.items())
    }


def hidden_variables(query: Query) -> set[int]:
    """Those that no text can name, since a later one has their name."""
    names = {number: name for number, name in query.context.names.items() if name != NAMELESS}
    return set(names) - set({name: number for number, name in names.items()}.values())


def _with_holes(claim: Value) -> Iterator[Value]:
    found: set[Value] = set()
    for term in bottom_up([claim]):
        if term.functor == "hole" or any(part in found for part in term.args):
            found.add(term)
            yield term
