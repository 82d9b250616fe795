"""The code of an error as a term for rules/scala/filling/fixing/, and their edits as text."""

from __future__ import annotations

from typing import TYPE_CHECKING

from dotlog.core.results.reports import Edit
from dotlog.languages.scala.errors.fixes.proposals import Proposal
from dotlog.languages.scala.errors.scenes import Scene
from dotlog.languages.scala.errors.syntax import chain_around
from dotlog.languages.scala.expressions.operators import word
from dotlog.languages.scala.filling.fixes import Conversion
from dotlog.languages.scala.filling.style import operand
from dotlog.languages.scala.source.tokens import written_name
from dotlog_engine.terms import Term, Value, bottom_up, elements, make, make_list

if TYPE_CHECKING:
    from tree_sitter import Node

_LEAVES = {"wildcard": "placeholder", "assignment_expression": "named_argument"}


def _children(node: Node) -> list[Node]:
    return [child for child in node.named_children if "comment" not in child.type]


class Parts:
    """The rules know a node, a conversion and a declaration by its place in one of these lists."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.nodes: list[Node] = []
        self.conversions: list[Conversion] = []
        self.declarations: list[Proposal] = []

    def term(self, node: Node) -> Term:
        """Only calls and selections are taken apart."""
        return self._marked(node, self._form(node))

    def _marked(self, node: Node, form: Value) -> Term:
        if node not in self.nodes:
            self.nodes.append(node)
        return make("code", self.nodes.index(node), form)

    def _form(self, node: Node) -> Value:
        match node.type, _children(node):
            case "identifier" | "type_identifier", _:
                return make("name", word(node))
            case "field_expression" | "stable_type_identifier", [receiver, name]:
                return make("select", self.term(receiver), word(name))
            case "generic_function", [function, _]:
                return make("typed", self.term(function))
            case "infix_expression", [left, operator, right]:
                passing, receiver, argument = "infix", left, right
                if word(operator).endswith(":"):
                    passing, receiver, argument = "right_infix", right, left
                selection = self._marked(node, make("select", self.term(receiver), word(operator)))
                return self._applied(selection, passing, [argument])
            case "call_expression", [function, given] if given.type == "arguments":
                return self._applied(self.term(function), "plain", _children(given))
            case "call_expression", [function, given]:
                return self._applied(self.term(function), "braces", [given])
            case "instance_expression", [*_, given] if given.type == "arguments":
                return self._applied(self._marked(node, "new"), "plain", _children(given))
            case "tuple_expression", fields:
                return self._applied(self._marked(node, "new"), "plain", fields)
        return _LEAVES.get(node.type, "unread")

    def _applied(self, function: Term, passing: str, arguments: list[Node]) -> Term:
        return make("apply", function, passing, make_list(map(self.term, arguments)))

    def _node(self, code: Term) -> Node:
        node: Node = self.nodes[code.args[0]]
        return node

    def text(self, node: Node) -> str:
        return self.scene.code.text(node).rstrip()

    def proposal(self, edit: Term) -> Proposal:
        if edit.functor == "declaration":
            declared: Proposal = self.declarations[edit.args[0]]
            return declared
        code, changes = edit.args
        keys = [part.args[0] for part in bottom_up([changes]) if part.functor == "conversion"]
        imports = [clause for key in sorted(keys) for clause in self.conversions[key].imports]
        edits = tuple(map(self._edit, elements(changes)))
        return Proposal(self._node(code), edits, tuple(dict.fromkeys(imports)))

    def _edit(self, change: Term) -> Edit:
        """What the change does not name stays as it was written."""
        old, replacing = self._node(change.args[0]), self.scene.replacing
        match change:
            case Term("rename", (_, name)):
                return replacing(_children(old)[1], written_name(name))
            case Term("exchange", (_, other)):
                return replacing(old, self.text(self._node(other)))
            case Term("map_over", (_, receiver, method)):
                before = self.scene.code.text(self._node(receiver))
                return replacing(old, f"{before}.{method}(_{self.text(old)[len(before) :]})")
        return replacing(old, self._in_place_of(old, change.args[1]))

    def _in_place_of(self, old: Node, term: Term) -> str:
        match term:
            case Term("name", (name,)):
                return written_name(name)
            case Term("value", (text,)):
                return str(text)
            case Term("apply", (_, "using", Term(_, (Term("value", (given,)), _)))):
                return f"{operand(self.text(old))}({'using ' if self.scene.scala_3 else ''}{given})"
            case Term("conversion", (key,)):
                text = self.conversions[key].text
            case _ if self._node(term).start_byte == old.start_byte:
                return self.text(self._node(term))
            case _:
                text = self.text(self._node(term))
        return text if chain_around(old) == old else operand(text)
