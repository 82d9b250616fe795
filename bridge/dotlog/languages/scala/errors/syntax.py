"""Finds the node that a message is about, and those around it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from dotlog.languages.scala.errors.logs.messages import Message
from dotlog.languages.scala.expressions.code import Code
from dotlog.languages.scala.expressions.operators import word
from dotlog.languages.scala.naming.places import Place
from dotlog.languages.scala.source.outline import DEFINITIONS

if TYPE_CHECKING:
    from tree_sitter import Node

_TYPES = ("type_identifier", "generic_type", "stable_type_identifier", "type_arguments")
_APPLIED = ("call_expression", "generic_function")
_CHAINED = (*_APPLIED, "field_expression", "postfix_expression")
_OPERATIONS = ("infix_expression", "prefix_expression", "parenthesized_expression")
_CALLS = ("call_expression", "instance_expression", "infix_expression", "tuple_expression")
_METHODS_OF_FOR = ("map", "flatMap", "withFilter", "foreach")


def column_in(row: str, units: int) -> int:
    """The compiler counts UTF-16 units."""
    before = row.encode("utf-16-le", "surrogatepass")[: 2 * (units - 1)]
    return len(before.decode("utf-16-le", "replace")) + 1


def focus(code: Code, place: Place, message: Message) -> Node:
    """A compiler points at the bracket of a call, the name of a selection or an operator; for a
    given, Scala 3 points behind the call."""
    at = place.offset()
    if message.marked and message.marked[1] - message.marked[0] > 1:
        start = place._replace(column=1).offset() - 1
        first, last = [code.reader.byte(start + column_in(place.row, n)) for n in message.marked]
        node = code.root.named_descendant_for_byte_range(first, last)
        if node and (node.start_byte, node.end_byte) == (first, last):
            return node
    character = place.text.content[at : at + 1]
    is_behind = message.kind == "given" and not (character.isalpha() or character in [*"([{"])
    node = code.node_at(at - 1 if is_behind else at)
    while (parent := node.parent) and (
        node.type in ("arguments", "type_arguments", "operator_identifier")
        or (parent.type in _CHAINED and parent.named_children[-1] == node)
        or (parent.type == "infix_expression" and parent.named_children[1] == node)
    ):
        if (node := parent).type != "arguments":
            break
    return node


def ancestors(node: Node) -> Iterator[Node]:
    while parent := node.parent:
        yield (node := parent)


def is_type(node: Node) -> bool:
    in_a_pattern = node.parent is not None and node.parent.type == "case_class_pattern"
    return node.type in _TYPES and not in_a_pattern


def is_a_generators_pattern(node: Node) -> bool:
    """Scala 3 points at the pattern of a generator for the call that it stands for."""
    first = node.parent is not None and node.parent.named_children[0] == node
    return first and node.parent is not None and source_of(node.parent) is not None


def whole_type(node: Node) -> Node:
    """With the prefix and the arguments of a name."""
    while (parent := node.parent) and parent.type in ("stable_type_identifier", "generic_type"):
        node = parent
    return node


def chain_around(node: Node) -> Node:
    """The whole chain of selections and operators that it begins, or is an operand of."""
    while (parent := node.parent) and (
        parent.type in _OPERATIONS
        or (parent.type in _CHAINED and parent.named_children[0] == node)
        or parent.type == "field_expression"
    ):
        node = parent
    return node


def _has_placeholder(node: Node) -> bool:
    inner = node.named_children[: 1 if node.type in _CHAINED else None]
    is_open = node.type in (*_CHAINED, *_OPERATIONS)
    is_passed = node.type == "call_expression" and "wildcard" in [
        argument.type for argument in node.named_children[-1].named_children
    ]
    return node.type == "wildcard" or is_passed or (is_open and any(map(_has_placeholder, inner)))


def with_arguments(node: Node) -> Node:
    while (parent := node.parent) and parent.type in _APPLIED and parent.named_children[0] == node:
        node = parent
    return node


def applied(node: Node) -> Node:
    """With its arguments; and if it has a `_`, with the whole function."""
    node = with_arguments(node)
    return chain_around(node) if _has_placeholder(node) else node


def calls_around(node: Node) -> Iterator[Node]:
    """Those of which it is in an argument, within its statement; the nearest first."""
    while (parent := node.parent) and parent.type not in DEFINITIONS:
        is_argument = parent.type != "call_expression" or node != parent.named_children[0]
        if parent.type in _CALLS and is_argument:
            yield parent
        node = parent


def source_of(enumerator: Node) -> Node | None:
    """The right side of a generator."""
    is_generator = enumerator.type == "enumerator" and "<-" in [c.type for c in enumerator.children]
    return enumerator.named_children[1] if is_generator else None


def receiver_lacking(node: Node, name: str) -> Node | None:
    """A `for` calls methods on its generators that are not written."""
    chain = chain_around(node)
    is_written = any(word(child) == name for child in node.named_children[1:])
    if name in _METHODS_OF_FOR and not is_written and chain.parent:
        return source_of(chain.parent)
    return node.named_children[0] if node.named_children else None
