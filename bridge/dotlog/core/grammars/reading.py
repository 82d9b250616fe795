"""Reads queries, contexts and abbreviations, and says what is ambiguous."""

import re
from collections.abc import Callable
from typing import TypeVar

from dotlog.core.grammars.nodes import constructor_and_parts
from dotlog.core.grammars.parsing import Ambiguous, Parser
from dotlog.core.grammars.printing import Printer
from dotlog.core.grammars.tokens import Abbreviation
from dotlog.core.input.text import Text
from dotlog_engine.terms import Value

_Read = TypeVar("_Read")
_NAME = r"[^\W\d][\w']*"
_LEFT_SIDE = rf"\s*({_NAME})\s*(?:\[\s*({_NAME}(?:\s*,\s*{_NAME})*)\s*\])?\s*="


def read(parser: Parser, what: Callable[[Parser], _Read]) -> _Read:
    grammar, text = parser.grammar, parser.text
    try:
        return what(parser)
    except Ambiguous as found:
        inner, *readings = found.args
        printer = Printer(grammar, inner.names, parser.binders)
        printer.brackets_all = True
        texts = [printer.unchecked(reading, "") for reading in readings]
        error = text.error("this has two readings", len(text.content) - len(text.content.lstrip()))
        if texts[0] == texts[1]:
            error.details = tuple(map(_as_in_a_rule, readings))
        else:
            error.details = (*texts, "put parentheses around the one that you mean")
        raise error from None


def read_abbreviation(
    text: Text, sort: str | None, parser_for: Callable[[Text], Parser]
) -> tuple[str, Abbreviation]:
    """Reads `Name[Parameters] = Body`. A body without parameters is checked to have the sort."""
    if (left := re.match(_LEFT_SIDE, text.content)) is None:
        start = len(text.content) - len(text.content.lstrip())
        raise text.error("an abbreviation reads `Name = ...` or `Name[A, B] = ...`", start)
    parser = parser_for(Text(re.sub(r".", " ", left[0]) + text.content[left.end() :], text.name))
    if left[1] in parser.grammar.tokens or any(left[1] == x.text for x in parser.variables.numbers):
        raise text.error(f"`{left[1]}` has a meaning already", left.start(1))
    parameters, body = re.findall(_NAME, left[2] or ""), parser.tokens[:-1]
    if not body:
        raise text.error("the abbreviation stands for nothing", left.end())
    if sort and not parameters:
        read(parser, lambda parser: parser.whole(sort))
    return left[1], Abbreviation(tuple(parameters), tuple(body), parser.variables.numbers)


def _as_in_a_rule(value: Value) -> str:
    constructor, parts = constructor_and_parts(value)
    return f"{constructor}({', '.join(map(_as_in_a_rule, parts))})" if parts else str(constructor)
