"""Turns a pattern into a term of rules/scala/typing/constructs/patterns.pl."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from dotlog.languages.scala.expressions.names import Names, unread
from dotlog.languages.scala.expressions.operators import grouped, operands
from dotlog_engine.terms import Value, make, make_list

if TYPE_CHECKING:
    from tree_sitter import Node

_SIMPLE_INTERPOLATION = re.compile(r's"(?:[^$\\]|\$(?:\$|[a-z_]\w*|\{\s*[a-z_]\w*\s*\}))*"')
_VALUES = ("identifier", "operator_identifier", "stable_identifier", "string", "unit")


class Patterns(NamedTuple):
    """`expression` gives the term of a node that stands for a value."""

    names: Names
    expression: Callable[[Node], Value]

    def of(self, node: Node) -> Value:
        parts, variable = node.named_children, self.names.variable
        match node.type:
            case "wildcard":
                return "wild"
            case "identifier" if bound := variable(node):
                return make("bind", bound, "wild")
            case "capture_pattern":
                return make("bind", variable(node) or "none", self.of(parts[-1]))
            case "typed_pattern" | "given_pattern":
                tested = make("test", self.names.type(node.child_by_field_name("type")))
                return make("bind", variable(node) or "none", tested)
            case "tuple_pattern":
                return self.of(parts[0]) if len(parts) == 1 else make("tuple", self._all(parts))
            case "case_class_pattern":
                return make("extractor", self.expression(parts[0]), self._all(parts[1:]))
            case "infix_pattern":
                return grouped(*operands(node), self.of, self._infix)
            case "alternative_pattern":
                return make("either", self._all(parts))
            case "repeat_pattern" if parts and parts[0].type == "typed_pattern":
                # Scala 2's `xs: _*`.
                return make("rest", make("bind", variable(parts[0]) or "none", "wild"))
            case "repeat_pattern":
                return make("rest", self.of(parts[0]) if parts else "wild")
            case "interpolated_string_expression":
                is_simple = _SIMPLE_INTERPOLATION.fullmatch(self.names.code.text(node))
                return "interpolated" if is_simple else unread("this interpolated pattern")
        if node.type in _VALUES or node.type.endswith("_literal"):
            return make("equal", self.expression(node))
        return unread(f"a pattern of the form `{node.type.replace('_', ' ')}`")

    def _all(self, nodes: Sequence[Node]) -> Value:
        return make_list([self.of(node) for node in nodes])

    def _infix(self, left: Value, operator: Node, right: Value) -> Value:
        return make("extractor", self.expression(operator), make_list([left, right]))
