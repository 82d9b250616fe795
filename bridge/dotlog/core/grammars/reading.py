"""Reads queries and contexts, and says what is ambiguous."""

from collections.abc import Callable
from typing import TypeVar

from dotlog.core.grammars.grammar import Grammar
from dotlog.core.grammars.nodes import Context, opened_up
from dotlog.core.grammars.parsing import Ambiguous, Parser
from dotlog.core.grammars.printing import Printer
from dotlog.core.input.text import Text
from dotlog_engine.terms import Value

_Read = TypeVar("_Read")


def read(grammar: Grammar, text: Text, context: Context, what: Callable[[Parser], _Read]) -> _Read:
    parser = Parser(grammar, text, context)
    try:
        return what(parser)
    except Ambiguous as found:
        inner, *readings = found.args
        printer = Printer(grammar, inner.names, parser.binders)
        printer.brackets_all = True
        texts = [printer.unchecked(one, "") for one in readings]
        error = text.error("this has two readings", len(text.content) - len(text.content.lstrip()))
        if texts[0] == texts[1]:
            error.details = tuple([_as_in_a_rule(one) for one in readings])
        else:
            error.details = (*texts, "put parentheses around the one that you mean")
        raise error from None


def _as_in_a_rule(value: Value) -> str:
    constructor, parts = opened_up(value)
    return f"{constructor}({', '.join(map(_as_in_a_rule, parts))})" if parts else str(constructor)
