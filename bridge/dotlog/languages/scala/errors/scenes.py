"""The code that a message is about, and whether it checks after some edits."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text
from dotlog.core.results.reports import Edit, edited
from dotlog.languages.scala.asking.queries import Asker, Piece
from dotlog.languages.scala.asking.questions import Question
from dotlog.languages.scala.asking.typed import Typing
from dotlog.languages.scala.errors.logs.messages import Message
from dotlog.languages.scala.expressions import typer_of
from dotlog.languages.scala.expressions.code import Code
from dotlog.languages.scala.expressions.inferring import Outcome
from dotlog.languages.scala.filling.style import Layout
from dotlog.languages.scala.naming.places import Place
from dotlog.languages.scala.naming.terms import Resolver, Site
from dotlog.languages.scala.program import ScalaProgram
from dotlog.languages.scala.source.outline import DEFINITIONS
from dotlog.languages.scala.source.tokens import masked
from dotlog_engine.terms import Term, Value

if TYPE_CHECKING:
    from tree_sitter import Node

_APPLIED = ("call_expression", "generic_function")
_CHAINED = (*_APPLIED, "field_expression", "postfix_expression")
_OPERATIONS = ("infix_expression", "prefix_expression", "parenthesized_expression")
_CALLS = ("call_expression", "instance_expression", "infix_expression", "tuple_expression")


class Spot(NamedTuple):
    """An expression that can be typed alone, and what its place expects and gives."""

    node: Node
    typing: Typing
    wanted: Value = "open"
    is_known: bool = False


def column_in(row: str, units: int) -> int:
    """The compiler counts UTF-16 units."""
    before = row.encode("utf-16-le", "surrogatepass")[: 2 * (units - 1)]
    return len(before.decode("utf-16-le", "replace")) + 1


def chain_around(node: Node) -> Node:
    """The whole chain of selections and operators that it begins, or is an operand of."""
    while (parent := node.parent) and (
        parent.type in _OPERATIONS
        or (parent.type in _CHAINED and parent.named_children[0] == node)
        or parent.type == "field_expression"
    ):
        node = parent
    return node


def _has_blank(node: Node) -> bool:
    inner = node.named_children[: 1 if node.type in _CHAINED else None]
    is_open = node.type in (*_CHAINED, *_OPERATIONS)
    is_passed = node.type == "call_expression" and "wildcard" in [
        one.type for one in node.named_children[-1].named_children
    ]
    return node.type == "wildcard" or is_passed or (is_open and any(map(_has_blank, inner)))


class Scene:
    def __init__(self, question: Question, there: ScalaProgram, resolver: Resolver) -> None:
        assert there.place is not None
        self.question, self.there, self.resolver, self.place = (
            question,
            there,
            resolver,
            there.place,
        )
        self.file: Text = there.place.text
        if self.file not in there.sources.files:
            raise InputError("it is not among the sources", source=self.file.name)
        with resolver.asking(None):
            code = typer_of(resolver).code_of(there.sources.files[self.file])
        assert code is not None
        self.code: Code = code
        self._spots: dict[int, Spot] = {}
        self._checked: dict[object, bool] = {}

    @cached_property
    def scala_3(self) -> bool:
        return Layout.of(masked(self.file.content)).scala_3

    def focus(self, message: Message) -> Node:
        """A compiler points at the bracket of a call, the name of a selection or an operator; for a
        given, Scala 3 points behind the call."""
        code, at, row = self.code, self.place.offset(), self.place.row
        if message.marked and message.marked[1] - message.marked[0] > 1:
            start = self.place._replace(column=1).offset() - 1
            first, last = [code.reader.byte(start + column_in(row, n)) for n in message.marked]
            node = code.root.named_descendant_for_byte_range(first, last)
            if node and (node.start_byte, node.end_byte) == (first, last):
                return node
        is_behind = message.kind == "given" and not self.file.content[at : at + 1].isalpha()
        is_behind = is_behind and self.file.content[at : at + 1] not in ("(", "[", "{")
        node = code.node_at(at - is_behind)
        while (parent := node.parent) and (
            node.type in ("arguments", "type_arguments", "operator_identifier")
            or (parent.type in _CHAINED and parent.named_children[-1] == node)
            or (parent.type == "infix_expression" and parent.named_children[1] == node)
        ):
            if (node := parent).type != "arguments":
                break
        return node

    def calls_around(self, node: Node) -> Iterator[Node]:
        """Those of which it is in an argument, within its statement; the nearest first."""
        while (parent := node.parent) and parent.type not in DEFINITIONS:
            is_argument = parent.type != "call_expression" or node != parent.named_children[0]
            if parent.type in _CALLS and is_argument:
                yield parent
            node = parent

    def typing_at(self, node: Node) -> Typing:
        at = self.code.start(node)
        contexts = self.there.asker(self.resolver).scope.record.members
        asker = Asker(self.resolver, Site(self.code.scope_at(at), at), [], contexts)
        return Typing(self.question, asker)

    def expecting(self, node: Node, wanted: Value) -> None:
        """What the compiler has said is required of it, for when the rules cannot tell."""
        if (spot := self.spot(node)).node == node and not spot.is_known:
            self._spots[node.id] = spot._replace(wanted=wanted)

    def spot(self, node: Node) -> Spot:
        """With its arguments; and if it has a `_`, with the whole function."""
        while (
            (parent := node.parent) and parent.type in _APPLIED and parent.named_children[0] == node
        ):
            node = parent
        node = chain_around(node) if _has_blank(node) else node
        if node.id not in self._spots:
            typing = self.typing_at(node)
            with typing.working():
                found = typing.typer.reached(self.code, node)
            self._spots[node.id] = (
                Spot(node, typing, found.args[0], True) if found else Spot(node, typing)
            )
        return self._spots[node.id]

    def outcome(self, spot: Spot, edits: Sequence[Edit] = (), imports: str = "") -> Outcome:
        start = self.code.start(spot.node)
        text = edited(self.code.text(spot.node), edits, start)
        # Its later lines are indented from the margin of its first.
        margin = self.file.content[self.file.content.rfind("\n", 0, start) + 1 : start]
        margin = margin[: len(margin) - len(margin.lstrip())]
        text = f"{margin}{imports}\n{margin}{text}" if imports else margin + text
        return spot.typing.elaborated(text, spot.wanted)

    def checks(self, node: Node, edits: Sequence[Edit], imports: str = "") -> bool:
        spot, key = self.spot(node), (node.id, *edits, imports)
        if key not in self._checked:
            outcome = self.outcome(spot, edits, imports)
            self._checked[key] = bool(spot.typing.proved(outcome, spot.wanted))
        return self._checked[key]

    def leaves_an_error(self, node: Node, edits: Sequence[Edit], imports: str = "") -> bool:
        """Whether its chain, or the call around that, is still wrong."""
        chain = chain_around(node)
        outer = [chain] * (chain != self.spot(node).node) + [*islice(self.calls_around(chain), 1)]
        outcomes = (self.outcome(self.spot(one), edits, imports) for one in outer)
        return any(
            one.found is None and {own.functor for own in one.complaints} == {"wrong"}
            for one in outcomes
        )

    def conforms(self, *sides: str) -> bool:
        asker = self.there.asker(self.resolver)
        sub, above = [asker.type(Piece(Text(one))) for one in sides]
        return self.question.decided(asker, sub, above, examines=False).verdict == "yes"

    def is_a_type(self, name: str) -> bool:
        scope, at, _ = self.there.asker(self.resolver).site
        return self.resolver.scopes.lookup((True, name), scope, at) is not None

    def type_of(self, node: Node) -> Value | None:
        found = self.typing_at(node).elaborated(self.code.text(node), "open").found
        return found.args[2] if isinstance(found, Term) else None

    def after(self, edits: Sequence[Edit], node: Node) -> tuple[Scene, Node]:
        """The file as these edits before the node leave it, and the node there."""
        file = self.file._replace(content=edited(self.file.content, edits))
        layers = [
            layer._replace(texts=tuple([file if one == self.file else one for one in layer.texts]))
            for layer in self.there.sources.layers
        ]
        shift = len(file.content) - len(self.file.content)
        place = Place(file, *file.place(self.code.start(node) + shift)[:2])
        there = ScalaProgram(layers, self.there.contexts, place, self.there.calculus.extensions)
        scene = Scene(self.question, there, there.read_for(self.question))
        ends = [scene.code.reader.byte(at + shift) for at in self.span(node)]
        return scene, scene.code.root.named_descendant_for_byte_range(*ends) or scene.code.root

    def span(self, node: Node) -> tuple[int, int]:
        """Without the blank lines that the grammar may count to it."""
        start = self.code.start(node)
        return start, start + len(self.code.text(node).rstrip())

    def replacing(self, node: Node, text: str) -> Edit:
        return Edit(*self.span(node), text)
