"""Translates a `for` to calls of `map`, `flatMap`, `withFilter` and `foreach` (6.18)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple

from dotlog.languages.scala.expressions.desugaring.terms import (
    Lowerer,
    case,
    has_token,
    illegal,
    irrefutable,
    method_call,
    must_be_typed,
    to_be_typed_if,
    tuple_of,
    without_end_marker,
)
from dotlog_engine.terms import Value, make, make_list

if TYPE_CHECKING:
    from tree_sitter import Node


class _Enumerator(NamedTuple):
    """A guard has its condition for a `pattern` too."""

    kind: Literal["generator", "conditional", "definition", "guard"]
    pattern: Node
    expression: Node


class _Source(NamedTuple):
    """What is iterated over, and how each of its elements is bound."""

    term: Value
    pattern: Value
    variables: list[Value]
    holds_probe: bool

    def calling(self, method: str, body: Value, *other_cases: Value) -> Value:
        function: Value = make(
            "partial", make_list([case(self.pattern, body, self.variables), *other_cases])
        )
        function = to_be_typed_if(must_be_typed(body) or self.holds_probe, function)
        return to_be_typed_if(
            must_be_typed(self.term, function), method_call(self.term, method, function)
        )


def _enumerators(listed: Node) -> Iterator[_Enumerator]:
    for node in listed.named_children:
        guards = [part.named_children[0] for part in node.named_children if part.type == "guard"]
        if sides := [part for part in node.named_children if part.type != "guard"]:
            if has_token(node, "="):
                yield _Enumerator("definition", sides[0], sides[-1])
            else:
                is_conditional = has_token(node, "case")
                yield _Enumerator("conditional" if is_conditional else "generator", *sides[:2])
        yield from [_Enumerator("guard", guard, guard) for guard in guards]


def _boolean(text: str) -> Value:
    return make("literal", make("lit", "scala.Boolean", text))


def _packed(variables: Sequence[Value]) -> tuple[Value, Value]:
    """An expression that holds the variables, and the pattern that binds them again."""
    values = [make("name", variable) for variable in variables]
    patterns = [make("bind", variable, "wild") for variable in variables]
    if len(variables) > 1:
        return tuple_of(values), make("tuple", make_list(patterns))
    return (values[0], patterns[0]) if variables else ("unit", "wild")


class Comprehension:
    def __init__(self, lowering: Lowerer, node: Node) -> None:
        self.lowering = lowering
        listed, *_, self.body = without_end_marker(node.named_children)
        self.enumerators, self.yields = list(_enumerators(listed)), has_token(node, "yield")

    def term(self) -> Value:
        if self.enumerators[0].kind not in ("generator", "conditional"):
            return illegal("a `for` begins with a generator")
        return self._translated(self.enumerators)

    def _translated(self, enumerators: Sequence[_Enumerator]) -> Value:
        source, later = self._source(enumerators[0]), enumerators[1:]
        while later and later[0].kind in ("guard", "definition"):
            if later[0].kind == "guard":
                test = self._placed(later[0].expression)
                source, later = source._replace(term=source.calling("withFilter", test)), later[1:]
            else:
                count = next((n for n, e in enumerate(later) if e.kind != "definition"), len(later))
                source, later = self._defining(source, later[:count]), later[count:]
        if later:
            return source.calling("flatMap" if self.yields else "foreach", self._translated(later))
        return source.calling("map" if self.yields else "foreach", self._placed(self.body))

    def _placed(self, node: Node) -> Value:
        """It sees the givens that earlier patterns bind."""
        return to_be_typed_if(self.lowering.holds_probe(node), self.lowering.within(node))

    def _source(self, generator: _Enumerator) -> _Source:
        lowering, node = self.lowering, generator.pattern
        pattern, variables = lowering.pattern(node), lowering.variables(node)
        term = self._placed(generator.expression)
        source = _Source(term, pattern, variables, lowering.holds_probe(node))
        if generator.kind == "conditional":
            otherwise = case("wild", _boolean("false"), [])
            return source._replace(term=source.calling("withFilter", _boolean("true"), otherwise))
        if lowering.names.dialect.filters_generators:
            return source
        return source._replace(pattern=irrefutable(lowering, pattern, generator.expression))

    def _defining(self, source: _Source, definitions: Sequence[_Enumerator]) -> _Source:
        """Each element is paired with the values that are defined for it."""
        lowering = self.lowering
        groups = [source.variables, *[lowering.variables(row.pattern) for row in definitions]]
        values, patterns = zip(*map(_packed, groups), strict=True)
        body = tuple_of(values)
        for _, node, expression in reversed(definitions):
            value = self._placed(expression)
            if node.type == "typed_pattern" or node.type == "given_pattern":
                value = make(
                    "ascribed", value, lowering.names.type(node.child_by_field_name("type"))
                )
            clause = case(lowering.pattern(node), body, lowering.variables(node))
            holds_probe = must_be_typed(body) or lowering.holds_probe(node.parent)
            body = to_be_typed_if(holds_probe, make("match", value, make_list([clause])))
        variables = [variable for group in groups for variable in group]
        pattern = make("tuple", make_list(patterns))
        return _Source(source.calling("map", body), pattern, variables, False)
