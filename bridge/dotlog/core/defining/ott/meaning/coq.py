"""Parses the small part of Coq that the common homs use, with Metalib's notations."""

from __future__ import annotations

import re
from typing import NamedTuple

# The `head` of a term that is `[[text]]`, and of `[a; b]`.
PART, LIST = "[[]]", "[;]"
_TOKEN = re.compile(
    r"\s*(?:%(?:nat|list|type)\b\s*)?(\[\[.*?\]\]|\[<?=\]|`\w+`|\\[a-z]+|[^\W\d][\w']*(?:\.[^\W\d][\w']*)*"
    r"|\d+|<->|->|<>|<=|>=|=>|/\\|\\/|\+\+|::|\{\s*\}|\S|$)",
    re.DOTALL,
)
# The level of each infix notation, and whether it groups to the right.
_INFIX = {"->": (99, True), "<->": (95, False), "\\/": (85, True), "/\\": (80, True)}
_INFIX |= dict.fromkeys(["=", "<>", "<", "<=", ">", ">=", "[<=]", "[=]"], (70, False))
_INFIX |= dict.fromkeys(["`in`", "`notin`", "\\in", "\\notin"], (70, False))
_INFIX |= {"`union`": (65, True), "\\u": (65, True), "::": (60, True), "++": (60, True)}
_INFIX |= {"~": (50, False), "+": (50, False), "-": (50, False), "*": (40, False)}
_NEGATION, _LOOSEST = 75, 200
_LIBRARIES = r"^(?:List|ListNotations|AtomSetImpl|Metatheory|Datatypes|Nat|Ott\.ott_list)\."
_FLATTENING = r"@?(?:List\.)?flat_map(?:\s+_\s+_)?\s*\(\s*fun\s+(\w+)\s*=>\s*\1\s*\)"
_KEYWORDS = ("fun", "forall", "exists", "match", "if", "let", "fix")


class Unknown(Exception):
    """A hom is outside what is known."""


class Term(NamedTuple):
    """A name, a numeral or a notation, with its arguments. `text` is that of a PART."""

    head: str
    arguments: tuple[Term, ...] = ()
    text: str = ""


def parsed(text: str) -> Term:
    """Raises Unknown."""
    text = re.sub(_FLATTENING, "concat", text)
    parser = _Parser([token for token in _TOKEN.findall(text) if token])
    term = parser.term(_LOOSEST)
    parser.expect("")
    return term


class _Parser:
    def __init__(self, tokens: list[str]) -> None:
        self.tokens = ["", *tokens[::-1]]

    def takes(self, token: str) -> bool:
        if found := self.tokens[-1] == token:
            self.tokens.pop()
        return found

    def expect(self, token: str) -> None:
        if not self.takes(token):
            raise Unknown

    def term(self, level: int) -> Term:
        left = Term("not", (self.term(_NEGATION),)) if self.takes("~") else self._application()
        while (sign := self.tokens[-1]) in _INFIX and _INFIX[sign][0] <= level:
            its_level, is_right = _INFIX[self.tokens.pop()]
            left = Term(sign, (left, self.term(its_level if is_right else its_level - 1)))
        return left

    def _application(self) -> Term:
        has_types = self.takes("@")
        function, arguments = self._atom(), []
        while re.match(r"[\w(]|\[(?!<?=\])|\{\s*\}", self.tokens[-1]):
            arguments.append(self._atom())
        if has_types:
            # The types that `@` makes explicit say nothing new.
            explicit = {"nil": 1, "cons": 1, "app": 1, "fst": 2, "snd": 2}.get(function.head)
            if explicit is None:
                raise Unknown
            arguments = arguments[explicit:]
        if arguments and function.head == PART:
            raise Unknown
        return function._replace(arguments=(*function.arguments, *arguments))

    def _atom(self) -> Term:
        if not self.tokens[-1] or (token := self.tokens.pop()) in _KEYWORDS:
            raise Unknown
        if token.startswith("[["):
            return Term(PART, (), token[2:-2].strip())
        if token == "(":
            inner = self.term(_LOOSEST)
            while self.takes(","):
                inner = Term(",", (inner, self.term(_LOOSEST)))
            self.expect(")")
            return inner
        if token == "[":
            members: list[Term] = []
            while not self.takes("]"):
                self.expect(";") if members else None
                members.append(self.term(_LOOSEST))
            return Term(LIST, tuple(members))
        if token[0] == "{" and token[1:]:
            return Term("empty")
        if not re.match(r"\w", token):
            raise Unknown
        return Term(re.sub(_LIBRARIES, "", token))
