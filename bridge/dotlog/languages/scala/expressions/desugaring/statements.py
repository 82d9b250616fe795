"""The statements of a block or of an anonymous class (6.24)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.expressions.desugaring.terms import Lowerer, case, illegal, irrefutable
from dotlog.languages.scala.expressions.names import unread
from dotlog.languages.scala.naming.scopes import is_a
from dotlog.languages.scala.source.outline import DEFINITIONS, VALUES
from dotlog_engine.terms import Value, make, make_list

if TYPE_CHECKING:
    from tree_sitter import Node

_PLAIN_NAMES = ("identifier", "identifiers", "operator_identifier")
_WITH_A_RIGHT_SIDE = (*VALUES, "function_definition", "given_definition")


def is_eager(definition: Declaration) -> bool:
    return definition.kind in ("val", "var") and not {"lazy", "given"} & definition.flags


def right_side(node: Node) -> Node | None:
    return node.child_by_field_name("value" if node.type in VALUES else "body")


class Statements:
    """`scope` is the block or the class that has them."""

    def __init__(self, lowering: Lowerer, scope: Declaration, nodes: Sequence[Node]) -> None:
        self.lowering, self.scope, self.nodes = lowering, scope, nodes
        self.names, self.scopes = lowering.names, lowering.names.scopes
        self.defined = [self._defined_by(node) for node in nodes]

    def _defined_by(self, node: Node) -> list[Declaration]:
        if node.type not in DEFINITIONS:
            return []
        start, end = self.lowering.code.start(node), self.lowering.code.end(node)
        values = [member for member in self.scope.members if member.kind in ("val", "var", "def")]
        return [value for value in values if start <= value.at < end and value.name != "_"]

    def terms(self) -> list[Value]:
        definitions = [definition for row in self.defined for definition in row]
        for number, later in enumerate(definitions):
            if any(earlier.name == later.name for earlier in definitions[:number]):
                if self.scope.is_template or "given" in later.flags:
                    return [unread(f"whether `{later.name}` is defined twice")]
                return [illegal(f"`{later.name}` is defined twice in one block")]
        return [
            make(
                "defining",
                make_list(map(self._described, defined)),
                make_list(self._of(node, defined)),
            )
            for node, defined in zip(self.nodes, self.defined, strict=True)
        ]

    def _described(self, definition: Declaration) -> Value:
        """As rules/scala/typing/constructs/references.pl has it."""
        properties = {
            "eager": is_eager(definition),
            "implicit": "implicit" in definition.flags,
            "inferred": not definition.record.type and "bound" not in definition.flags,
        }
        flags = make_list([flag for flag, holds in properties.items() if holds])
        return make("definition", self.scopes.reference(definition), definition.name, flags)

    def _of(self, node: Node, defined: Sequence[Declaration]) -> Iterator[Value]:
        if node.type == "import_declaration":
            yield from self._imports(node)
        elif node.type not in DEFINITIONS or is_a_pattern(node):
            yield from as_expressions(self.lowering, node)
        elif (
            (body := right_side(node)) is None or node.type not in _WITH_A_RIGHT_SIDE or not defined
        ):
            yield unread("a class or a type that an expression declares")
        else:
            yield from self._signature(defined[0])
            for definition in defined:
                # A member that overrides another has its type, whatever its right side is.
                is_open = not definition.record.type and not self.scope.is_template
                declared = "open" if is_open else self.names.resolver.declared(definition, "type")
                form = "value" if is_eager(definition) and not self.scope.is_template else "method"
                reference = self.scopes.reference(definition)
                yield make(form, reference, declared, self.lowering.within(body))

    def _signature(self, method: Declaration) -> Iterator[Value]:
        declared, code = self.names.resolver.declared, self.lowering.code
        for parameter in method.parameters:
            for side in ("lower", "upper"):
                yield make("bound", declared(parameter, side))
        for parameter in method.values:
            yield make("parameter", written := declared(parameter, "type"))
            if "default" in parameter.flags:
                node = code.node_at(parameter.at).parent
                default = node and node.child_by_field_name("default_value")
                if not default or method.parameters or is_a(written, "byname", "repeated"):
                    yield unread("this default argument")
                else:
                    reference = self.scopes.reference(parameter)
                    yield make("method", reference, written, self.lowering.within(default))

    def _imports(self, node: Node) -> Iterator[Value]:
        start, end = self.lowering.code.start(node), self.lowering.code.end(node)
        for clause in [clause for clause in self.scope.imports if start <= clause.at < end]:
            holder = self.scopes.imported_path(clause)
            if holder is None or is_a(holder, "gap"):
                yield unread("an import from what was not found")
                continue
            if not is_a(holder, "package"):
                yield make("imports_from", holder)
            for name, _ in clause.record.selectors:
                found = [self.scopes.member(holder, (is_type, name)) for is_type in (False, True)]
                if name and not any(found):
                    yield unread(f"the import of `{name}`, which was not found")


def is_a_pattern(definition: Node) -> bool:
    pattern = definition.child_by_field_name("pattern")
    return pattern is not None and pattern.type not in _PLAIN_NAMES


def as_expressions(lowering: Lowerer, node: Node) -> list[Value]:
    """What gives the parts of a statement their expected types: its right side, as declared."""
    if node.type not in DEFINITIONS:
        return [lowering.within(node)]
    if (body := right_side(node)) is None or node.type not in _WITH_A_RIGHT_SIDE:
        return []
    value, names = lowering.within(body), lowering.names
    if is_a_pattern(node) and (pattern := node.child_by_field_name("pattern")):
        if declared := node.child_by_field_name("type"):
            value = make("ascribed", value, names.type(declared))
        term = lowering.pattern(pattern)
        term = irrefutable(lowering, term, body) if "future" in names.dialect.features else term
        clause = case(term, "unit", lowering.variables(pattern))
        return [make("match", value, make_list([clause]))]
    definition = lowering.code.scope_at(lowering.code.start(node))
    if not definition.record.type:
        return [value]
    return [make("ascribed", value, names.resolver.declared(definition, "type"))]
