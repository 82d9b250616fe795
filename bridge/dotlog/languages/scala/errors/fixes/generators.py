"""Proposes to convert the generators of a `for` to the type that it works in."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from dotlog.languages.scala.errors.fixes.proposals import Change, Proposal
from dotlog.languages.scala.errors.fixes.rewriting import Rewriter
from dotlog.languages.scala.errors.scenes import Scene
from dotlog.languages.scala.errors.syntax import ancestors, source_of
from dotlog.languages.scala.naming.scopes import arguments_of, head_of
from dotlog_engine.terms import Value, make, make_list

if TYPE_CHECKING:
    from tree_sitter import Node

# Of `F[Either[E, A]]` a generator may be meant to bind the Either, the A, or the whole.
_DEPTHS = (1, 2, 0)


def _element(container: Value, depth: int) -> Value | None:
    if not depth:
        return container
    arguments = arguments_of(container)
    return _element(arguments[-1], depth - 1) if arguments else None


def _holding(container: Value, element: Value) -> Value:
    return make("app", head_of(container), make_list([*arguments_of(container)[:-1], element]))


def _strays(scene: Scene, sources: list[Node], container: Value) -> Iterator[tuple[Node, Value]]:
    """The generators of another type, with it."""
    for source in sources:
        if found := scene.type_of(source):
            element, asker = _element(found, 1), scene.typing_at(source).asker
            goal = _holding(container, element or found)
            if scene.question.decided(asker, found, goal, examines=False).verdict != "yes":
                yield source, found


def _kept(scene: Scene, source: Node, found: Value, goal: Value) -> Iterator[Proposal]:
    for proposal in Rewriter(scene, source).conversions(found, goal):
        if proposal.change > Change.FORM:
            return
        yield proposal


def converted(scene: Scene, node: Node) -> Iterator[Proposal]:
    """For an error at a generator. The compiler reports one of those that differ, or its
    neighbour, so all are converted at once."""
    around = (outer for outer in (node, *ancestors(node)) if outer.type == "for_expression")
    if (whole := next(around, None)) is None:
        return
    enumerators = whole.named_children[0]
    sources = list(filter(None, map(source_of, enumerators.named_children)))
    wanted = scene.spot(whole).wanted
    container = wanted if arguments_of(wanted) else sources and scene.type_of(sources[0])
    if not container or not arguments_of(container) or node.start_byte >= enumerators.end_byte:
        return
    strays = list(_strays(scene, sources, container))
    for depth in _DEPTHS:
        elements = [_element(found, depth) or found for _, found in strays]
        choices = [
            _kept(scene, source, found, _holding(container, element))
            for (source, found), element in zip(strays, elements, strict=True)
        ]
        for parts in zip(*choices, strict=False):
            edits = tuple([edit for part in parts for edit in part.edits])
            imports = tuple(dict.fromkeys([clause for part in parts for clause in part.imports]))
            yield Proposal(Change.FORM, parts[0].node, edits, imports)
