"""The file that a message is about, and the types that its expressions have where they stand."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, NamedTuple

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text
from dotlog.core.results.reports import Edit, edited
from dotlog.languages.scala.asking.queries import Asker, Piece
from dotlog.languages.scala.asking.questions import Question
from dotlog.languages.scala.asking.typed import Typing
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.errors.syntax import applied
from dotlog.languages.scala.expressions import typer_of
from dotlog.languages.scala.expressions.code import Code
from dotlog.languages.scala.expressions.givens.visible import ADDED_TO_A_HEADER
from dotlog.languages.scala.expressions.inferring import Outcome
from dotlog.languages.scala.filling.style import Layout
from dotlog.languages.scala.naming.places import Place
from dotlog.languages.scala.naming.scopes import is_a
from dotlog.languages.scala.naming.terms import Site
from dotlog.languages.scala.program import ScalaProgram
from dotlog.languages.scala.source.cursor import Unreadable
from dotlog.languages.scala.source.tokens import masked
from dotlog.languages.scala.trees import Record, Resolved
from dotlog_engine.terms import Term, Value, bottom_up

if TYPE_CHECKING:
    from tree_sitter import Node

_OPENING = ("package_clause", "import_declaration")


class Spot(NamedTuple):
    """An expression that can be typed alone, and the type that its place expects."""

    node: Node
    typing: Typing
    wanted: Value = "open"
    is_known: bool = False


class Evidence(NamedTuple):
    """A context parameter that a method or a class gains, with its type as it is written."""

    owner: Declaration
    type: str


def member_around(scope: Declaration) -> Declaration:
    """The outermost method or value that it is in, or else itself."""
    definitions = [outer for outer in scope.enclosing() if outer.kind in ("def", "val", "var")]
    return definitions[-1] if definitions else scope


def with_edits(program: ScalaProgram, edits: Collection[Edit]) -> ScalaProgram:
    """As these edits leave the file that it is at."""
    assert program.place is not None
    before = program.place.text
    after = before._replace(content=edited(before.content, edits))
    layers = [
        layer._replace(texts=tuple([after if text == before else text for text in layer.texts]))
        for layer in program.sources.layers
    ]
    other = ScalaProgram(layers, program.contexts, Place(after, 1), program.calculus.extensions)
    other.sources.typing_part = program.sources.typing_part
    return other


@lru_cache(maxsize=1)
def _is_scala_3(content: str) -> bool:
    return Layout.of(masked(content)).scala_3


class Scene:
    def __init__(self, question: Question, there: ScalaProgram) -> None:
        assert there.place is not None
        self.question, self.there, self.resolver = question, there, there.read_for(question)
        self.file: Text = there.place.text
        if self.file not in there.sources.files:
            raise InputError("it is not among the sources", source=self.file.name)
        with self.resolver.asking(None):
            code = typer_of(self.resolver).code_of(there.sources.files[self.file])
        assert code is not None
        self.code: Code = code
        self._spots: dict[int, Spot] = {}
        self._placeholders: dict[int, Value] = {}
        self._typings: dict[tuple[int, tuple[Evidence, ...]], Typing | None] = {}
        self._outcomes: dict[tuple[Typing, str, Value], Outcome] = {}

    @property
    def scala_3(self) -> bool:
        return _is_scala_3(self.file.content)

    @cached_property
    def import_offset(self) -> int:
        """After the imports, the package or the directives at the top of the file."""
        content = self.file.content
        directives = re.finditer(r"(?m)^(?://>|#!).*\n", content)
        at = max([found.end() for found in directives], default=0)
        for node in self.code.root.named_children:
            if node.type not in _OPENING or node.child_by_field_name("body"):
                break
            at = content.find("\n", self.span(node)[1]) + 1
        return at

    def typing_at(self, node: Node) -> Typing:
        typing = self.typing_with(node, ())
        assert typing is not None
        return typing

    def typing_with(self, node: Node, evidence: Sequence[Evidence]) -> Typing | None:
        """As if the definitions around had these parameters too. None if the type of one means
        nothing in its header."""
        at = self.code.start(node)
        if (key := (at, tuple(evidence))) not in self._typings:
            givens = [self._given(added, number) for number, added in enumerate(evidence)]
            known = [*self.there.asker(self.resolver).scope.record.members, *filter(None, givens)]
            asker = Asker(self.resolver, Site(self.code.scope_at(at), at), [], known)
            self._typings[key] = Typing(self.question, asker) if all(givens) else None
        return self._typings[key]

    def _given(self, evidence: Evidence, number: int) -> Record | None:
        try:
            tree = Piece(Text(evidence.type)).parser().type()
        except Unreadable:
            return None
        with self.resolver.asking(None):
            declared = self.resolver.type(tree, Site.of(evidence.owner))
        if any(is_a(part, "gap") for part in bottom_up([declared])):
            return None
        name, flags = f"added$evidence${number}", ("implicit", ADDED_TO_A_HEADER)
        return Record("val", name, flags, Resolved(declared), at=evidence.owner.at)

    def expecting(self, node: Node, wanted: Value) -> None:
        """What the compiler has said is required of it, for when the rules cannot tell."""
        if (spot := self.spot(node)).node == node and not spot.is_known:
            self._spots[node.id] = spot._replace(wanted=wanted, is_known=True)

    def spot(self, node: Node) -> Spot:
        if (node := applied(node)).id not in self._spots:
            typing = self.typing_at(node)
            with typing.working():
                found = typing.typer.reached(self.code, node)
            self._spots[node.id] = (
                Spot(node, typing, found.args[0], True) if found else Spot(node, typing)
            )
        return self._spots[node.id]

    def written(self, node: Node, edits: Collection[Edit] = ()) -> str:
        """Its text after the edits inside it. The later lines are indented from the margin of the
        first, so that margin is kept."""
        start, end = self.span(node)
        inner = [edit for edit in edits if start <= edit.start and edit.end <= end]
        return self.margin(node) + edited(self.file.content[start:end], inner, start)

    def margin(self, node: Node) -> str:
        start, content = self.code.start(node), self.file.content
        before = content[content.rfind("\n", 0, start) + 1 : start]
        return before[: len(before) - len(before.lstrip())]

    def typed(self, spot: Spot, text: str) -> Outcome:
        """Of this text in place of the spot's."""
        if (key := (spot.typing, text, spot.wanted)) not in self._outcomes:
            self._outcomes[key] = spot.typing.elaborated(text, spot.wanted)
        return self._outcomes[key]

    def checks(self, node: Node, edits: Sequence[Edit], imports: str = "") -> bool:
        """Whether the expression alone gets a type. That is quick, but no ground for a fix."""
        spot = self.spot(node)
        preamble = f"{self.margin(spot.node)}{imports}\n" if imports else ""
        return self.typed(spot, preamble + self.written(spot.node, edits)).found is not None

    def conforms(self, node: Node, *sides: str) -> bool:
        asker = self.typing_at(node).asker
        sub, above = [asker.type(Piece(Text(side))) for side in sides]
        return self.question.decided(asker, sub, above, examines=False).verdict == "yes"

    def assuming(self, node: Node, found: Value) -> None:
        """The type that a `_` has in its function, where it cannot be typed alone."""
        if node.type == "wildcard" and not any(is_a(part, "tv") for part in bottom_up([found])):
            self._placeholders[node.id] = found

    def type_of(self, node: Node) -> Value | None:
        if node.type == "wildcard":
            return self._placeholders.get(node.id)
        found = self.typed(Spot(node, self.typing_at(node)), self.written(node)).found
        return found.args[2] if isinstance(found, Term) else None

    def span(self, node: Node) -> tuple[int, int]:
        """Without the blank lines that the grammar may count to it."""
        start = self.code.start(node)
        return start, start + len(self.code.text(node).rstrip())

    def replacing(self, node: Node, text: str) -> Edit:
        return Edit(*self.span(node), text)
