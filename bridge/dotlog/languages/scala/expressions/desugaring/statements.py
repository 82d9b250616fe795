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


def _violation(text: str) -> Value:
    return make("wrong", make("violates", text, "[]"))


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
        terms: list[Value] = []
        for number, node in enumerate(self.nodes):
            forbidden = make_list(self._forbidden(number))
            for term in self._of(node, self.defined[number]):
                terms.append(
                    term if forbidden == "[]" else make("forbidden_references", forbidden, term)
                )
        return terms

    def _forbidden(self, number: int) -> Iterator[Value]:
        """The definitions that this statement may not refer to, each with the complaint."""
        is_inferred = any(not definition.record.type for definition in self.defined[number])
        passes_a_value = False
        for position, row in enumerate(self.defined[number:], number):
            passes_a_value |= not self.scope.is_template and any(map(is_eager, row))
            for definition in row:
                name, reference = definition.name, self.scopes.reference(definition)
                is_forward = passes_a_value and (position > number or is_eager(definition))
                is_forward = is_forward and not self._is_folded_away()
                if is_forward and ("implicit" in definition.flags or self._ends_in_a_literal()):
                    yield make("-", reference, make("unsure", f"a forward reference to `{name}`"))
                elif is_forward:
                    text = (
                        f"the reference to `{name}` extends forward over the definition of a value"
                    )
                    yield make("-", reference, _violation(text))
                elif is_inferred and not definition.record.type and "bound" not in definition.flags:
                    what = f"the type of `{name}`, which may be recursive and is not written"
                    yield make("-", reference, make("unsure", what))

    def _ends_in_a_literal(self) -> bool:
        block = self.nodes[0].parent
        return block is not None and block.named_children[-1].type.endswith(("literal", "string"))

    def _is_folded_away(self) -> bool:
        """The compiler puts its literal for a pure block before it looks for forward references."""
        values = [value.name for row in self.defined for value in row if is_eager(value)]
        sides = [node.type == "val_definition" and right_side(node) for node in self.nodes]
        return self._ends_in_a_literal() and all(
            side
            and (
                side.type.endswith(("literal", "lambda_expression"))
                or self.lowering.code.text(side) in values
            )
            for side in sides
        )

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
