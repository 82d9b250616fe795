"""The syntax tree of a file or of a question, with the scopes that its names are looked up in."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from dotlog.core.input.text import Text
from dotlog.languages.scala.declarations import Declaration, Origin
from dotlog.languages.scala.naming.places import scope_at
from dotlog.languages.scala.naming.table import CODE
from dotlog.languages.scala.source.bodies import BLOCKS, Bodies
from dotlog.languages.scala.source.outline import DEFINITIONS
from dotlog.languages.scala.source.tokens import splices_in
from dotlog.languages.scala.trees import Record, Tree

if TYPE_CHECKING:
    from tree_sitter import Node

# An expression is read as the right side of a definition.
_OPENING = "val q = {\n"
_STATEMENT_LISTS = ("template_body", "with_template_body", "enum_body", "compilation_unit")
_CALLS = ("call_expression", "infix_expression", "instance_expression")
_HOLDERS = (*BLOCKS, "arguments", "case_clause", "lambda_expression")


class Code:
    """An offset here is `shift` more than in the user's text."""

    def __init__(self, text: str, scope: Declaration, shift: int = 0) -> None:
        self.shift = shift
        self.reader, self.scope = Bodies(text, lambda: None), scope
        self.root = self.reader.root()

    @staticmethod
    def of_expression(
        text: Text, start: int, end: int | None, outer: Declaration, parent: Tree | None = None
    ) -> tuple[Code, Node]:
        """Raises for a syntax error. `outer` is the scope of the question, and `parent` what the
        expression extends if it is `new { … }`."""
        content, origin = text.content[start:end], Origin("the question", CODE)
        code = Code(f"{_OPENING}{content}\n}}", outer, len(_OPENING) - start)
        nodes = code.root.named_children
        body = nodes[0].child_by_field_name("value") if len(nodes) == 1 else None
        if code.root.has_error or body is None or not body.named_children:
            at = code.reader.offset(_first_error(code.root).start_byte) - len(_OPENING)
            raise text.error(
                "this is no expression of Scala", start + min(max(at, 0), len(content))
            )
        is_instance = [part.type for part in body.named_children] == ["instance_expression"]
        members = code.reader.inside(body, parent if is_instance else None)
        record = Record("block", members=members, at=outer.at, end=len(code.reader.text))
        code.scope = Declaration(record, outer, origin)
        return code, body

    def start(self, node: Node) -> int:
        return self.reader.offset(node.start_byte)

    def end(self, node: Node) -> int:
        return self.reader.offset(node.end_byte)

    def text(self, node: Node) -> str:
        return self.reader.text[self.start(node) : self.end(node)]

    def splices(self, string: Node) -> Iterator[tuple[Code, Node | None]]:
        """Each is parsed alone but at its own offset, so it sees the scopes of this code. One that
        would need scopes of its own has no node."""
        text = self.reader.text
        for start, end in splices_in(text, self.start(string), self.end(string)):
            code = Code(" " * start + text[start:end], self.scope, self.shift)
            nodes = [] if code.root.has_error else code.root.named_children
            records = code.reader.inside(nodes[0]) if len(nodes) == 1 else None
            is_plain = records is not None and not any(record.members for record in records)
            yield code, nodes[0] if is_plain else None

    def scope_at(self, offset: int) -> Declaration:
        return scope_at(self.scope, offset)

    def node_at(self, offset: int) -> Node:
        """The smallest."""
        byte = self.reader.byte(offset)
        return self.root.named_descendant_for_byte_range(byte, byte + 1) or self.root

    def definition(self, declaration: Declaration) -> Node | None:
        node: Node | None = self.node_at(declaration.at)
        while node and node.type not in DEFINITIONS:
            node = node.parent
        return node

    def statement_around(self, node: Node) -> Node:
        """The outermost expression or definition that may give a part of it an expected type."""
        while node.type not in DEFINITIONS and (parent := node.parent):
            is_step = parent.type in BLOCKS and node.next_named_sibling
            if is_step or parent.type in _STATEMENT_LISTS:
                break
            node = parent
        return node

    def step_around(self, node: Node) -> Node:
        """The nearest node that is a whole statement, argument or right side."""
        while (parent := node.parent) and parent.type not in (*_HOLDERS, *DEFINITIONS):
            if node.type in BLOCKS or node.type in DEFINITIONS or parent.type in _STATEMENT_LISTS:
                break
            node = parent
        return node

    def has_written_type(self, definition: Node) -> bool:
        return any(map(definition.child_by_field_name, ("type", "return_type")))

    def is_in_a_call(self, node: Node) -> bool:
        """Whether it is inside an argument, within its statement."""
        last = self.statement_around(node)
        while node != last and (parent := node.parent):
            if parent.type in _CALLS and node != parent.named_children[0]:
                return True
            node = parent
        return False

    @cached_property
    def binders(self) -> dict[int, Declaration]:
        """The parameters of functions and the variables of patterns, by their offsets."""
        return {
            variable.at: variable
            for variable in self.scope.descendants()
            if "bound" in variable.flags and not variable.name.startswith("$")
        }

    def binders_in(self, pattern: Node) -> list[Declaration]:
        start, end = self.start(pattern), self.end(pattern)
        return [variable for at, variable in self.binders.items() if start <= at < end]


def _first_error(node: Node) -> Node:
    inner = next((child for child in node.children if child.has_error), None)
    return node if inner is None or node.type == "ERROR" else _first_error(inner)
