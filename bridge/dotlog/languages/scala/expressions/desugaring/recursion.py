"""The condition of `@tailrec`, as far as the syntax shows that it holds."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from dotlog.languages.scala.expressions.desugaring.terms import without_end_marker
from dotlog.languages.scala.expressions.operators import word
from dotlog.languages.scala.source.bodies import BLOCKS

if TYPE_CHECKING:
    from tree_sitter import Node


def is_tail_recursive(method: Node) -> bool:
    """Its name occurs in its body, and only as the function of a call in tail position."""
    name, body = method.child_by_field_name("name"), method.child_by_field_name("body")
    if name is None or body is None:
        return False
    uses = set(_occurrences(body, word(name)))
    return bool(uses) and uses <= set(_called_last(body))


def _occurrences(node: Node, name: str) -> Iterator[Node]:
    if not node.children and word(node) == name:
        yield node
    for child in node.named_children:
        yield from _occurrences(child, name)


def _called_last(node: Node | None) -> Iterator[Node]:
    if node is None:
        return
    field, parts = node.child_by_field_name, without_end_marker(node.named_children)
    if node.type == "call_expression":
        while node.type in ("call_expression", "generic_function"):
            node = node.named_children[0]
        yield node
    elif node.type in (*BLOCKS, "parenthesized_expression", "case_clause") and parts:
        yield from _called_last(parts[-1])
    elif node.type == "if_expression":
        yield from _called_last(field("consequence"))
        yield from _called_last(field("alternative"))
    elif node.type == "match_expression" and (cases := field("body")):
        for clause in cases.named_children:
            yield from _called_last(clause)
