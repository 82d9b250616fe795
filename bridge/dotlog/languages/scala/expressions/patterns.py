"""Turns a pattern into a term of rules/scala/typing/patterns.pl."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from dotlog.languages.scala.expressions.operators import grouped, operands
from dotlog_engine.terms import Value, make, make_list

if TYPE_CHECKING:
    from tree_sitter import Node


class Patterns(NamedTuple):
    """Each gives the term of a node: as an expression, as a type, and as the variable that it
    binds, or None."""

    expression: Callable[[Node], Value]
    type: Callable[[Node | None], Value]
    variable: Callable[[Node], Value | None]

    def of(self, node: Node) -> Value:
        parts, field = node.named_children, node.child_by_field_name
        match node.type:
            case "wildcard" | "given_pattern" | "interpolated_string_expression":
                return "wild"
            case "identifier" if variable := self.variable(node):
                return make("bind", variable, "wild")
            case "capture_pattern":
                return make("bind", self.variable(node) or "none", self.of(parts[-1]))
            case "typed_pattern":
                variable = self.variable(parts[0]) or "none"
                return make("bind", variable, make("test", self.type(field("type"))))
            case "tuple_pattern":
                return self.of(parts[0]) if len(parts) == 1 else make("tuple", self._all(parts))
            case "case_class_pattern":
                return make("extractor", self.expression(parts[0]), self._all(parts[1:]))
            case "infix_pattern":
                return grouped(*operands(node), self.of, self._infix)
            case "alternative_pattern":
                return make("either", self._all(parts))
            case "repeat_pattern":
                return make("rest", self.of(parts[0]) if parts else "wild")
        return make("equal", self.expression(node))

    def _all(self, nodes: Sequence[Node]) -> Value:
        return make_list([self.of(one) for one in nodes])

    def _infix(self, left: Value, operator: Node, right: Value) -> Value:
        return make("extractor", self.expression(operator), make_list([left, right]))
