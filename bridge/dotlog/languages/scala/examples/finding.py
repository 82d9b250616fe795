"""Finds the examples of a method: in assertions, and in its doc comment."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.examples.meanings import Evaluator
from dotlog.languages.scala.examples.reading import text_value
from dotlog.languages.scala.expressions.code import Code
from dotlog.languages.scala.expressions.names import unread
from dotlog.languages.scala.expressions.operators import operands, word
from dotlog.languages.scala.naming.scopes import is_a
from dotlog.languages.scala.source.tokens import masked
from dotlog_engine.terms import Term, Value, bottom_up, make

if TYPE_CHECKING:
    from tree_sitter import Node

_EQUALITIES = ("==", "===")
_MATCHERS = ("shouldBe", "shouldEqual", "mustBe", "mustEqual")
_DOCTEST = re.compile(
    r"(?m)^[ \t/*]*(?:>>>|scala>) *(?P<call>.+?)[ \t\r]*\n"
    r"[ \t*]*(?!>>>|scala>|\}\}\}|/)(?:(?:val )?res\d*: .*? = )?"
    r"(?P<result>[^\s*].*?)[ \t\r]*(?:\*/)?$"
)
_MARKS = re.compile(r"assert|should|must")
Sides = tuple[Value, Value]


class Example(NamedTuple):
    """`term` is an example of rules/scala/evaluation/examples.pl."""

    place: str
    term: Value


def _arguments(call: Node) -> list[Node]:
    given = call.named_children[-1]
    return given.named_children if given.type == "arguments" else [given]


def _claims(test: Value) -> list[Sides]:
    match test:
        case Term("apply", (Term("select", (left, name)), _, Term(_, (right, "[]")))):
            if name == "&&":
                return _claims(left) + _claims(right)
            if name in (*_EQUALITIES, *_MATCHERS):
                return [(left, right)]
        case Term("select", (denied, "unary_!")):
            return [(denied, make("value", "false"))]
        case Term("block", ("[]", last, _)):
            return _claims(last)
    return [(test, make("value", "true"))]


def _compared(node: Node, read: Callable[[Node], Value]) -> list[Sides]:
    """With more operators than one, only the reader knows how they group."""
    if node.type == "infix_expression":
        parts, operators = operands(node)
        if len(operators) == 1 and word(operators[0]) in (*_EQUALITIES, *_MATCHERS):
            return [(read(parts[0]), read(parts[1]))]
    return _claims(read(node))


def _sides(node: Node, read: Callable[[Node], Value]) -> list[Sides]:
    parts = node.named_children
    if node.type == "infix_expression" and len(parts) == 3:
        if node.parent and node.parent.type == node.type:
            return []
        if any(word(one) in _MATCHERS for one in operands(node)[1]):
            return _compared(node, read)
        is_a_call = word(parts[1]) in ("should", "must") and parts[2].type == "call_expression"
        if is_a_call and word(parts[2].named_children[0]) in ("be", "equal"):
            return [(read(parts[0]), read(one)) for one in _arguments(parts[2])[:1]]
    if node.type != "call_expression" or not (given := _arguments(node)):
        return []
    callee = parts[0].named_children[0] if parts[0].type == "generic_function" else parts[0]
    name = word(callee.named_children[-1] if callee.type == "field_expression" else callee)
    if name in _MATCHERS and callee.type == "field_expression":
        return [(read(callee.named_children[0]), read(given[0]))]
    if name == "assertEquals" and given[1:]:
        return [(read(given[0]), read(given[1]))]
    return _compared(given[0], read) if name == "assert" else []


def _calls(evaluator: Evaluator, term: Value, method: Declaration) -> bool:
    """A member of a class is known only by its name, until the example is evaluated."""
    own, scopes = bottom_up([term]), evaluator.scopes
    if scopes.reference(method) in own:
        return True
    selected = [
        one.args[0] for one in own if is_a(one, "select", "dot") and one.args[1] == method.name
    ]
    if method.owner is None or method.owner.kind != "object" or "extension" in method.flags:
        return bool(selected) and method.is_member
    holder = scopes.reference(method.owner)
    return any(
        one in (holder, make("name", holder))
        or isinstance(one, Term)
        and one.args[-1] == method.owner.name
        for one in selected
    )


def _asserted(
    evaluator: Evaluator, text: Text, code: Code, method: Declaration
) -> Iterator[Example]:
    reader, seen = evaluator.reader(code), set[int]()
    for found in re.finditer(rf"(?<![\w$]){re.escape(method.name)}(?![\w$])", masked(text.content)):
        node: Node | None = code.node_at(found.start())
        while node and node.id not in seen and not (claims := _sides(node, reader.expression)):
            node = node.parent
        if node and node.id not in seen:
            seen.add(node.id)
            place = f"{text.name}:{text.place(code.start(node))[0]}"
            terms = [make("example", *sides) for sides in claims]
            yield from [Example(place, one) for one in terms if _calls(evaluator, one, method)]


def _documented(evaluator: Evaluator, text: Text, method: Declaration) -> Iterator[Example]:
    before = re.sub(r"\r(?!\n)", "\n", text.content[: method.at])
    start = len(masked(before).rstrip())
    is_a_text = getattr(method.record.type, "name", "") == "String"
    for found in _DOCTEST.finditer(before, start):
        sides: list[Value] = [unread("a syntax error"), make("value", text_value(found["result"]))]
        with suppress(InputError):
            scope = method.owner or method
            sides[0] = evaluator.read(found["call"], scope, method.at)
            if not is_a_text or found["result"].startswith('"'):
                sides[1] = unread("a syntax error")
                sides[1] = evaluator.read(found["result"], scope, method.at)
        if method.name in found["call"]:
            place = f"{text.name}:{text.place(found.start('call'))[0]}"
            yield Example(place, make("example", *sides))


def examples_of(evaluator: Evaluator, method: Declaration, own: Text) -> list[Example]:
    found = list(_documented(evaluator, own, method))
    for text, file in evaluator.resolver.sources.files.items():
        may_have = method.name in text.content and _MARKS.search(text.content)
        if may_have and (code := evaluator.typer.code_of(file)):
            found += _asserted(evaluator, text, code, method)
    return found
