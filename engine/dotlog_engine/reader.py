"""Reads the text of a rule file into Prolog syntax trees."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import count
from typing import Any, TypeAlias

from lark import Lark, Token, Transformer, UnexpectedInput, v_args

from dotlog_engine.errors import RuleError
from dotlog_engine.terms import CONS, NIL


@dataclass(frozen=True, slots=True)
class Var:
    name: str


@dataclass(frozen=True, slots=True)
class Struct:
    """A compound term or, with no arguments, an atom."""

    name: str
    args: tuple[Tree, ...] = ()
    line: int = field(default=0, compare=False)

    @property
    def indicator(self) -> str:
        return f"{self.name}/{len(self.args)}"


Tree: TypeAlias = Var | Struct | int

_GRAMMAR = r"""
start: (sentence _END)*
?sentence: named NECK body -> infix | NECK body -> prefix | named
?named: argument AT argument -> infix | argument
?body: branch SEMICOLON body -> infix | branch
?branch: goals ARROW branch -> infix | goals
?goals: argument COMMA goals -> infix | argument
?argument: NOT argument -> prefix | relation TURNSTILE relation -> infix | relation
?relation: sum (RELATION | IS) sum -> infix | sum
?sum: sum SIGN product -> infix | product
?product: product FACTOR primary -> infix | primary
?primary: VARIABLE -> variable
        | INTEGER -> integer
        | (ATOM | QUOTED | SIGN | CUT) -> atom
        | FUNCTOR argument (COMMA argument)* ")" -> compound
        | "[" "]" -> nil
        | "[" argument (COMMA argument)* ["|" argument] "]" -> list
        | "(" sentence_in_brackets ")"
?sentence_in_brackets: body
NECK: ":-"
AT: "@"
SEMICOLON: ";"
ARROW.3: "->"
COMMA: ","
NOT: "\\+"
CUT: "!"
IS.3: /is\b/
TURNSTILE: "|-"
RELATION: /\\==|=:=|=\\=|=\.\.|==|\\=|=<|>=|<:|~>\*|~>|[=<>]|:(?!-)/
SIGN: /[+-]/
FACTOR: "//" | "*" | "/"
FUNCTOR.2: /([a-z]\w*|'[^'\\\n]*')\(/
ATOM: /[a-z]\w*/
QUOTED: /'[^'\\\n]*'/
VARIABLE: /[A-Z_]\w*/
INTEGER: /[0-9]+/
_END: /\.(?=\s|%|$)/
COMMENT.4: /%[^\n]*/ | /\/\*.*?\*\//s
%ignore COMMENT
%ignore /\s+/
"""

_anonymous = count()


def _trees(children: tuple[Any, ...]) -> list[Any]:
    return [child for child in children if not isinstance(child, Token)]


@v_args(inline=True)
class _Builder(Transformer[Token, Any]):
    def start(self, *sentences: Tree) -> tuple[Tree, ...]:
        return sentences

    def infix(self, left: Tree, operator: Token, right: Tree) -> Tree:
        line = left.line if isinstance(left, Struct) else operator.line
        return Struct(str(operator), (left, right), line or 0)

    def prefix(self, operator: Token, operand: Tree) -> Tree:
        return Struct(str(operator), (operand,), operator.line or 0)

    def variable(self, name: Token) -> Tree:
        return Var(f"_{next(_anonymous)}" if name == "_" else str(name))

    def integer(self, digits: Token) -> Tree:
        return int(digits)

    def atom(self, name: Token) -> Tree:
        return Struct(name.strip("'"), (), name.line or 0)

    def compound(self, functor: Token, *arguments: Any) -> Tree:
        return Struct(functor[:-1].strip("'"), tuple(_trees(arguments)), functor.line or 0)

    def nil(self) -> Tree:
        return Struct(NIL)

    def list(self, *children: Any) -> Tree:
        *heads, tail = _trees(children)
        return list_tree(heads, tail)


def list_tree(heads: list[Tree], tail: Tree | None = None) -> Tree:
    result = Struct(NIL) if tail is None else tail
    for head in reversed(heads):
        result = Struct(CONS, (head, result))
    return result


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", transformer=_Builder())


def read_sentences(text: str, file: str) -> tuple[Tree, ...]:
    try:
        sentences: Any = _parser().parse(text)
    except UnexpectedInput as error:
        at_end = getattr(getattr(error, "token", None), "type", "") == "$END"
        found = None if at_end else re.match(r"\S{1,30}", text[error.pos_in_stream :])
        message = f"`{found[0]}` is not portable syntax here" if found else "a clause has no end"
        raise RuleError(message, file, max(error.line, 1)) from None
    return tuple(sentences)


def conjuncts(body: Tree) -> list[Tree]:
    if isinstance(body, Struct) and body.indicator == ",/2":
        return conjuncts(body.args[0]) + conjuncts(body.args[1])
    return [] if body == Struct("true") else [body]


def conjunction(goals: list[Tree]) -> Tree:
    if len(goals) < 2:
        return goals[0] if goals else Struct("true")
    return Struct(",", (goals[0], conjunction(goals[1:])))


def variables(tree: Tree) -> Iterator[Var]:
    if isinstance(tree, Var):
        yield tree
    elif isinstance(tree, Struct):
        for argument in tree.args:
            yield from variables(argument)
