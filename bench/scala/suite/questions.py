"""Turns a line of one of the compiler's tests into a question."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from dotlog.languages.scala.source.tokens import masked

_DEFINITION = re.compile(r"\s*(val \w+ *:|def \w+)")
_SUMMONING = re.compile(r"\s*(summon|implicitly)\[(.*)\]\s*$")
_OPERATOR_CHARACTERS = set("!#%&*+-/:<=>?@\\^|~")


class Question(NamedTuple):
    """`written` is the type, and `expression` is empty for a `summon`. Both are parts of a row."""

    ask: str
    column: int
    written: slice
    expression: slice = slice(0, 0)


def _outermost(code: str, sign: str) -> Iterator[int]:
    """Where the sign stands as a token that no bracket is around."""
    depth = 0
    for at, character in enumerate(code):
        if character in "([{":
            depth += 1
        elif character in ")]}":
            depth -= 1
        elif character == sign and not depth:
            neighbours = {code[at - 1 : at], code[at + 1 : at + 2]}
            ends_a_name = code[at - 1 : at + 2] in ("_:(", "_:[")
            if not neighbours & _OPERATOR_CHARACTERS and not ends_a_name:
                yield at


def question_in(row: str) -> Question | None:
    """`e : T` for `val x: T = e` and `def f(…): T = e`, and `given T` for `summon[T]`."""
    code = masked(row).rstrip().removesuffix(";")
    if any(code.count(opening) != code.count(closing) for opening, closing in ("()", "[]", "{}")):
        return None
    if found := _SUMMONING.match(code):
        written = slice(*found.span(2))
        return Question(f"given {row[written]}", found.start(1) + 1, written)
    colon, equals = next(_outermost(code, ":"), None), next(_outermost(code, "="), None)
    if not _DEFINITION.match(code) or colon is None or equals is None or equals < colon:
        return None
    body = code[equals + 1 :].lstrip()
    if not body or any(_outermost(body, ";")):
        return None
    written, expression = slice(colon + 1, equals), slice(len(code) - len(body), len(code))
    subject = f"({row[expression]})" if any(_outermost(body, ":")) else row[expression]
    ask = f"{subject} : {row[written].strip()}"
    return Question(ask, expression.start + 1, written, expression)


def asking_lines(text: str) -> list[int]:
    """The numbers of the rows of code that hold a whole question, and are not continued."""
    rows = masked(text).split("\n")

    def margin(row: str) -> int:
        return len(row) - len(row.lstrip())

    return [
        number
        for number, (row, after) in enumerate(zip(rows, [*rows[1:], ""], strict=True), 1)
        if question_in(row) and "???" not in row
        if not after.strip() or margin(after) <= margin(row)
    ]
