"""States an error as rules/scala/filling/fixing/errors.pl takes it."""

from __future__ import annotations

from functools import cache, partial
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.asking.traces import TraceExplainer, missing_goals
from dotlog.languages.scala.asking.typed import Typing
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.errors.fixes import declaring
from dotlog.languages.scala.errors.fixes.facts import Declarations
from dotlog.languages.scala.errors.fixes.parts import Parts
from dotlog.languages.scala.errors.syntax import (
    calls_around,
    is_type,
    receiver_lacking,
    with_arguments,
)
from dotlog.languages.scala.expressions.imports import Import
from dotlog.languages.scala.naming.scopes import head_of, is_a
from dotlog_engine.terms import Term, Value, make, make_list

if TYPE_CHECKING:
    from tree_sitter import Node


class Error(NamedTuple):
    term: Value
    declarations: Declarations
    may_change_the_value: bool = True


def with_shared_causes(error: Error, parts: Parts, causes: list[Node]) -> Error:
    """A guess at what one of several such errors meant would only hide their cause."""
    term = make("shared_causes", make_list(map(parts.term, causes)), error.term)
    return Error(term, error.declarations, False) if causes else error


def mismatch(
    parts: Parts, node: Node, asker: Asker, found: Value | None, required: Value | None
) -> Error:
    """A type is None if that of the message could not be read."""
    scene, bounds = parts.scene, {}
    if found and required:
        bounds = {"upper_bound": partial(declaring.bounding, scene, node, asker, found, required)}
    if is_type(node):
        return Error("failed_bound", bounds)
    if required:
        scene.expecting(node, required)
    around = islice(calls_around(node), strategy("proposals_of_a_fix")["calls_around"])
    code, calls = parts.term(node), make_list(map(parts.term, around))
    return Error(make("mismatch", code, found or "none", required or "none", calls), bounds)


def _lineage(typing: Typing, found: Value) -> set[str]:
    """The simple names of the classes of a type; none for an abstract type, which may have more."""
    classes = typing.asker.resolver.scopes.holders(found)
    ancestors = [typing.typer.notes.ancestors(c) for c in classes if isinstance(c, Declaration)]
    names = {ancestor.name for listed in ancestors for ancestor in listed}
    is_exact = is_a(head_of(found), "cls", "val", "dot") and names
    return names | {"Any", "AnyRef"} if is_exact else set()


def missing_member(parts: Parts, node: Node, name: str, fault: Term | None) -> Error | None:
    """`fault` is no_member(Type, Name), if the rules have met the error."""
    scene = parts.scene
    if is_type(node):
        selection = node if node.type == "stable_type_identifier" else node.parent
        return Error(make("missing_type_member", parts.term(selection or node)), {})
    if (receiver := receiver_lacking(node, name)) is None:
        return None
    if fault:
        scene.assuming(receiver, fault.args[0])

    @cache
    def imports() -> list[Import]:
        typing = scene.typing_at(node)
        in_scope = typing.typer.sites.implicit_names(typing.asker.site)
        lineage = _lineage(typing, fault.args[0]) if fault else set()
        return typing.imports().for_member(name, scene.scala_3, in_scope, lineage)

    bounds = cache(lambda: list(declaring.with_the_member(scene, node, receiver, name)))
    declarations: Declarations = {
        "import": lambda: declaring.importing(node, imports()),
        "context_bound": bounds,
        "context_bound_and_import": lambda: declaring.also_importing(bounds(), imports()),
    }
    if receiver not in node.named_children:
        return Error(make("missing_member_of_a_generator", parts.term(node)), declarations)
    terms = map(parts.term, (node, with_arguments(node), receiver))
    return Error(make("missing_member", *terms, name), declarations)


def missing_name(parts: Parts, node: Node, name: str) -> Error:
    typing = parts.scene.typing_at(node)
    declarations = {"import": lambda: declaring.importing(node, typing.imports().for_name(name))}
    return Error(make("missing_name", parts.term(node), name), declarations)


def missing_given(parts: Parts, node: Node, fault: Term) -> Error:
    scene, (why, story) = parts.scene, fault.args
    typing, goals = scene.typing_at(node), list(missing_goals(story))
    declarations: Declarations = {
        "import": partial(declaring.with_the_given, node, typing, story),
        "context_bound": partial(declaring.bounding_for, scene, node, typing.asker, goals),
        "context_parameter": partial(declaring.asking_for, scene, node, typing.asker, goals),
    }
    kind = "ambiguous_given" if why == "ambiguous" else "missing_given"
    tied = make_list(TraceExplainer(typing.asker.show).tied(story))
    return Error(make(kind, parts.term(node), tied, goals[-1]), declarations)
