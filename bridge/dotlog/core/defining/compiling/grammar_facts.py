"""A grammar, as the facts that rules/core/defining/trusted/ declares as hooks."""

from __future__ import annotations

from collections.abc import Iterator

from dotlog.core.defining.compiling.sentences import ANY, term
from dotlog.core.grammars.forms import ENTRY, JUDGEMENT, NUMBER, WORDS
from dotlog.core.grammars.grammar import Grammar
from dotlog_engine.trees import Struct


def grammar_facts(grammar: Grammar) -> Iterator[Struct]:
    for sort in grammar.sorts:
        for name, parts in grammar.signatures(sort):
            rows = [term("part", part.sort, [part.binder] if part.binder else []) for part in parts]
            yield term("form", sort, name, rows) if parts else term("constant", sort, name)
        for name_sort in grammar.variable_sorts(sort):
            yield term("variables", sort, name_sort)
        for inner in grammar.within(sort):
            if inner in WORDS:
                yield term("primitive", sort, "number" if inner == NUMBER else inner)
            elif item := grammar.sets.get(inner):
                yield term("sets", sort, item.kind, item.sort)
            elif inner in grammar.forms and inner not in (ENTRY, JUDGEMENT):
                yield term("includes", sort, inner)
    for (name, arity), counts in grammar.binder_counts().items():
        yield term("binders", name, [ANY] * arity, counts)
    for head, taken, given_back in grammar.context_parts():
        yield term("context_parts", head.name, head.args, taken, given_back)
