"""What the parts of the lowering share: the terms that they build, and what they ask of it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Protocol

from dotlog.languages.scala.expressions.code import Code
from dotlog.languages.scala.expressions.names import Names, unread
from dotlog.languages.scala.naming.scopes import is_a
from dotlog.languages.scala.naming.terms import standard_class
from dotlog.languages.scala.source.numbered import MAX_TUPLE
from dotlog_engine.terms import Value, make, make_list

if TYPE_CHECKING:
    from tree_sitter import Node


class Lowerer(Protocol):
    names: Names
    code: Code
    is_strict: bool

    def holds_probe(self, node: Node | None) -> bool: ...
    def whole(self, node: Node | None) -> Value: ...
    def within(self, node: Node) -> Value: ...
    def pattern(self, node: Node) -> Value: ...
    def variables(self, pattern: Node) -> list[Value]: ...


def illegal(why: str) -> Value:
    return make("illegal", why)


def applied(function: Value, *arguments: Value, passing: str = "plain") -> Value:
    return make("apply", function, passing, make_list(arguments))


def method_call(receiver: Value, name: str, *arguments: Value) -> Value:
    return applied(make("select", receiver, name), *arguments)


def assumed(declared: Value) -> Value:
    return make("known", make("assumed", declared), declared)


def case(pattern: Value, body: Value, variables: Sequence[Value], guard: Value = "none") -> Value:
    return make("case", pattern, guard, body, make_list(variables))


def irrefutable(lowering: Lowerer, pattern: Value, source: Node) -> Value:
    """A pattern that has to match every value of the source, unless that is marked."""
    return pattern if "@unchecked" in lowering.code.text(source) else make("irrefutable", pattern)


def tuple_of(parts: Sequence[Value]) -> Value:
    if any(is_a(part, "named", "spread") for part in parts):
        return unread("a tuple with a named or a repeated component")
    if len(parts) > MAX_TUPLE:
        return unread(f"a tuple of more than {MAX_TUPLE} components")
    return applied(make("new", standard_class(f"scala.Tuple{len(parts)}")), *parts)


def must_be_typed(*terms: Value) -> bool:
    return any(is_a(term, "to_be_typed") for term in terms)


def to_be_typed_if(holds_probe: bool, term: Value) -> Value:
    return (
        make("to_be_typed", term)
        if holds_probe and not is_a(term, "to_be_typed", "package")
        else term
    )


def without_end_marker(nodes: Sequence[Node]) -> list[Node]:
    return [node for node in nodes if node.type != "end_marker"]


def has_token(node: Node, *tokens: str) -> bool:
    return any(child.type in tokens for child in node.children)


def is_placeholder(node: Node) -> bool:
    """An underscore section (6.22.2), which the expression around it binds."""
    while node.type == "parenthesized_expression":
        node = node.named_children[0]
    is_ascribed = node.type == "ascription_expression"
    return (node.named_children[0] if is_ascribed else node).type == "wildcard"
