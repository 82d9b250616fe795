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
    ask: str
    column: int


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
        return Question(f"given {row[found.start(2) : found.end(2)]}", found.start(1) + 1)
    colon, equals = next(_outermost(code, ":"), None), next(_outermost(code, "="), None)
    if not _DEFINITION.match(code) or colon is None or equals is None or equals < colon:
        return None
    body = code[equals + 1 :].lstrip()
    if not body or any(_outermost(body, ";")):
        return None
    start = len(code) - len(body)
    expression = row[start : len(code)]
    if any(_outermost(body, ":")):
        expression = f"({expression})"
    return Question(f"{expression} : {row[colon + 1 : equals].strip()}", start + 1)
