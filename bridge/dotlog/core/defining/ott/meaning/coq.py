"""Parses the small part of Coq that the common homs and plain embedded definitions use, with
Metalib's notations."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

# The `head` of a term that is `[[text]]`, and of `[a; b]`.
PART, LIST = "[[]]", "[;]"
_TOKEN = re.compile(
    r"\s*(?:%(?:nat|list|type)\b\s*)?(\[\[.*?\]\]|\[<?=\]|`\w+`|\\[a-z]+|[^\W\d][\w']*(?:\.[^\W\d][\w']*)*"
    r"|\d+|<->|->|<>|<=|>=|=>|==|:=|/\\|\\/|\+\+|::|\{\s*\}|\S|$)",
    re.DOTALL,
)
# The level of each infix notation, and whether it groups to the right.
_INFIX = {"->": (99, True), "<->": (95, False), "\\/": (85, True), "/\\": (80, True)}
_INFIX |= dict.fromkeys(["=", "==", "<>", "<", "<=", ">", ">=", "[<=]", "[=]"], (70, False))
_INFIX |= dict.fromkeys(["`in`", "`notin`", "\\in", "\\notin"], (70, False))
_INFIX |= {"`union`": (65, True), "\\u": (65, True), "::": (60, True), "++": (60, True)}
_INFIX |= {"~": (50, False), "+": (50, False), "-": (50, False), "*": (40, False)}
_NEGATION, _LOOSEST = 75, 200
_LIBRARIES = r"^(?:List|ListNotations|AtomSetImpl|Metatheory|Datatypes|Nat|Ott\.ott_list)\."
_FLATTENING = r"@?(?:List\.)?flat_map(?:\s+_\s+_)?\s*\(\s*fun\s+(\w+)\s*=>\s*\1\s*\)"
_KEYWORDS = ("fun", "forall", "exists", "let", "fix")
_ENDINGS = ("with", "end", "then", "else", "as", "in", "return")


class Unknown(Exception):
    """A hom is outside what is known."""


class Term(NamedTuple):
    """A name, a numeral or a notation, with its arguments. `text` is that of a PART."""

    head: str
    arguments: tuple[Term, ...] = ()
    text: str = ""


class Definition(NamedTuple):
    """Its parameters and its result have a type where one is written."""

    name: str
    parameters: list[tuple[str, Term | None]]
    result: Term | None
    body: Term
    is_recursive: bool


def parsed(text: str) -> Term:
    """Raises Unknown."""
    parser = _Parser(text)
    term = parser.term(_LOOSEST)
    parser.expect("")
    return term


def definitions(sentence: str) -> list[Definition]:
    """Those of a `Definition` or a `Fixpoint`, without its full stop. Raises Unknown."""
    parser = _Parser(sentence)
    is_recursive = parser.tokens.pop() == "Fixpoint"
    found = [parser.definition(is_recursive)]
    while parser.takes("with"):
        found.append(parser.definition(is_recursive))
    parser.expect("")
    return found


def heads(term: Term) -> Iterator[str]:
    yield term.head
    for argument in term.arguments:
        yield from heads(argument)


def is_a_name(token: str) -> bool:
    return token.replace("'", "_").isidentifier()


class _Parser:
    """A `match` has its subject, and then each pattern and its result, for arguments."""

    def __init__(self, text: str) -> None:
        tokens = _TOKEN.findall(re.sub(_FLATTENING, "concat", text))
        self.tokens = ["", *filter(None, reversed(tokens))]

    def definition(self, is_recursive: bool) -> Definition:
        name, parameters = self._name(), list[tuple[str, Term | None]]()
        while self.tokens[-1] not in (":", ":=", "{"):
            if not self.takes("("):
                parameters.append((self._name(), None))
                continue
            names = [self._name()]
            while not self.takes(":"):
                names.append(self._name())
            type = self.term(_LOOSEST)
            parameters += [(parameter, type) for parameter in names]
            self.expect(")")
        if self.takes("{"):
            self.expect("struct")
            self._name()
            self.expect("}")
        result = self.term(_LOOSEST) if self.takes(":") else None
        self.expect(":=")
        return Definition(name, parameters, result, self.term(_LOOSEST), is_recursive)

    def _name(self) -> str:
        if not is_a_name(self.tokens[-1]):
            raise Unknown
        return self.tokens.pop()

    def _tuple(self) -> Term:
        found = self.term(_LOOSEST)
        while self.takes(","):
            found = Term(",", (found, self.term(_LOOSEST)))
        return found

    def _match(self) -> Term:
        arguments = [self._tuple()]
        self.expect("with")
        self.takes("|")
        while True:
            patterns = [self._tuple()]
            while self.takes("|"):
                patterns.append(self._tuple())
            self.expect("=>")
            result = self.term(_LOOSEST)
            arguments += [term for pattern in patterns for term in (pattern, result)]
            if self.takes("end"):
                return Term("match", tuple(arguments))
            self.expect("|")

    def _conditional(self) -> Term:
        condition = self.term(_LOOSEST)
        self.expect("then")
        then = self.term(_LOOSEST)
        self.expect("else")
        return Term("if", (condition, then, self.term(_LOOSEST)))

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
            if self.tokens[-1] in _ENDINGS:
                break
            arguments.append(self._atom())
        if has_types:
            # The types that `@` makes explicit say nothing new.
            explicit = {"nil": 1, "cons": 1, "app": 1, "fst": 2, "snd": 2}.get(function.head)
            if explicit is None:
                raise Unknown
            arguments = arguments[explicit:]
        if arguments and function.head in (PART, "match", "if"):
            raise Unknown
        return function._replace(arguments=(*function.arguments, *arguments))

    def _atom(self) -> Term:
        if not self.tokens[-1] or (token := self.tokens.pop()) in _KEYWORDS:
            raise Unknown
        if token.startswith("[["):
            return Term(PART, (), token[2:-2].strip())
        if token in ("match", "if"):
            return self._match() if token == "match" else self._conditional()
        if token == "(":
            inner = self._tuple()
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
