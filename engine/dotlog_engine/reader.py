"""Reads the text of a rule file into Prolog syntax trees."""

from __future__ import annotations

import re
from functools import cache
from itertools import count
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedInput, v_args

from dotlog_engine.errors import RuleError
from dotlog_engine.terms import NIL
from dotlog_engine.trees import BRACES, RECORD, STRING, Struct, Tree, Var, list_tree

_GRAMMAR = r"""
start: (sentence _END)*
?sentence: named (NECK | PRODUCES) body -> infix | NECK body -> prefix | named
?named: argument AT argument -> infix | argument
?body: branch SEMICOLON body -> infix | branch
?branch: goals ARROW branch -> infix | goals
?goals: argument COMMA goals -> infix | argument
?argument: NOT argument -> prefix | relation TURNSTILE relation -> infix | relation
?relation: sum (RELATION | IS) sum -> infix | sum
?sum: sum SIGN product -> infix | product
?product: product FACTOR power -> infix | power
?power: primary CARET power -> infix | primary
?primary: VARIABLE -> variable
        | INTEGER -> integer
        | STRING -> string
        | (ATOM | QUOTED | SIGN | CUT) -> atom
        | FUNCTOR argument (COMMA argument)* ")" -> compound
        | "[" "]" -> nil
        | "[" argument (COMMA argument)* ["|" argument] "]" -> list
        | RECORD_NAME argument (COMMA argument)* ["|" argument] "}" -> record
        | "{" body "}" -> braces
        | "(" sentence_in_brackets ")"
?sentence_in_brackets: body
NECK: ":-"
PRODUCES.4: "-->"
CARET: "^"
STRING: /"([^"\\\n]|\\["\\])*"/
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
RECORD_NAME.2: /[a-z]\w*\{/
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
        line = operator.line if isinstance(left, int) else left.line or operator.line
        return Struct(str(operator), (left, right), line or 0)

    def prefix(self, operator: Token, operand: Tree) -> Tree:
        return Struct(str(operator), (operand,), operator.line or 0)

    def variable(self, name: Token) -> Tree:
        return Var(f"_{next(_anonymous)}" if name == "_" else str(name), name.line or 0)

    def integer(self, digits: Token) -> Tree:
        return int(digits)

    def string(self, text: Token) -> Tree:
        return Struct(STRING, (Struct(re.sub(r"\\(.)", r"\1", text[1:-1])),), text.line or 0)

    def atom(self, name: Token) -> Tree:
        return Struct(name.strip("'"), (), name.line or 0)

    def compound(self, functor: Token, *arguments: Any) -> Tree:
        return Struct(functor[:-1].strip("'"), tuple(_trees(arguments)), functor.line or 0)

    def record(self, name: Token, *children: Any) -> Tree:
        *fields, old = _trees(children)
        parts = Struct(name[:-1], (), name.line or 0), list_tree(fields)
        return Struct(RECORD, parts if old is None else (*parts, old), name.line or 0)

    def braces(self, body: Tree) -> Tree:
        return Struct(BRACES, (body,))

    def nil(self) -> Tree:
        return Struct(NIL)

    def list(self, *children: Any) -> Tree:
        *heads, tail = _trees(children)
        return list_tree(heads, tail)


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", transformer=_Builder())


def _line_without_a_stop(text: str, error: UnexpectedInput) -> int | None:
    """Where a clause could have ended, and the file ends or a line begins with a new one."""
    token = getattr(error, "token", None)
    if token is None or "_END" not in getattr(error, "accepts", ()):
        return None
    is_at_end = token.type == "$END"
    if not is_at_end and token.column > 1:
        return None
    before = text if is_at_end else text[: token.start_pos]
    rows = enumerate(before.split("\n"), 1)
    return max([number for number, row in rows if row.strip()[:1] not in ("", "%")], default=1)


def read_sentences(text: str, file: str) -> tuple[Tree, ...]:
    try:
        sentences: Any = _parser().parse(text)
    except UnexpectedInput as error:
        if (line := _line_without_a_stop(text, error)) is not None:
            raise RuleError("this clause does not end with a full stop", file, line) from None
        at_end = getattr(getattr(error, "token", None), "type", "") == "$END"
        found = None if at_end else re.match(r"\S{1,30}", text[error.pos_in_stream :])
        message = f"`{found[0]}` is not portable syntax here" if found else "a clause has no end"
        if found and re.match(r'"[^"\n]*\\', text[error.pos_in_stream :]):
            message += "; between quotes a backslash is written twice"
        raise RuleError(message, file, max(error.line, 1)) from None
    return tuple(sentences)
