"""Proposes what may be declared before an expression: an import, a bound or a parameter."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from dotlog.core.results.reports import Edit
from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.asking.typed import Typing
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.errors.fixes.proposals import Change, Proposal
from dotlog.languages.scala.errors.scenes import Scene
from dotlog.languages.scala.expressions.imports import Import
from dotlog.languages.scala.naming.scopes import arguments_of, head_of, is_a
from dotlog.languages.scala.source.tokens import masked
from dotlog_engine.terms import Value, bottom_up

if TYPE_CHECKING:
    from tree_sitter import Node

_OPENING = ("package_clause", "import_declaration")


def import_edits(scene: Scene, imports: Iterable[Import]) -> tuple[Edit, ...]:
    """After the imports, the package or the directives at the top of the file."""
    content = scene.file.content
    at = max([one.end() for one in re.finditer(r"(?m)^(?://>|#!).*\n", content)], default=0)
    for node in scene.code.root.named_children:
        if node.type not in _OPENING or node.child_by_field_name("body"):
            break
        at = content.find("\n", scene.span(node)[1]) + 1
    ending = "\r\n" if "\r\n" in content else "\n"
    return tuple([Edit(at, at, f"{one}{ending}") for one in imports])


def importing(node: Node, imports: Iterable[Import]) -> Iterator[Proposal]:
    return (Proposal(Change.NOTHING, node, imports=(one,)) for one in imports)


def _parameter(asker: Asker, term: Value) -> Declaration | None:
    """The type parameter, of a definition around the place, that the term is."""
    one = asker.resolver.scopes.declaration(term)
    is_own = one and one.kind == "parameter" and one.owner in [*asker.scope.enclosing()]
    return one if is_own else None


def _ends(scene: Scene, parameter: Declaration) -> tuple[int, int] | None:
    """Where its bounds end, and where its context bounds do."""
    code = masked(scene.file.content)
    owner = parameter.owner.at if parameter.owner else 0
    found = re.compile(rf"[\[,]\s*[+-]?{re.escape(parameter.name)}(?![\w$])").search(code, owner)
    depth, colons = 0, list[int]()
    for at in range(found.end(), len(code)) if found else ():
        if not depth and code[at] in ",]":
            return [*colons, at][0], at
        depth += (code[at] in "[({") - (code[at] in "])}")
        colons += [at] * (not depth and code[at] == ":" and code[at - 1] not in "<>")
    return None


def _headed(scene: Scene, node: Node, parameter: Declaration, edit: Edit) -> Proposal:
    assert parameter.owner is not None
    title = f"add `{parameter.name}{edit.text}` to {parameter.owner.name or 'the extension'}"
    return Proposal(Change.SIGNATURE, node, header=(edit,), title=title)


def bounding(
    scene: Scene, node: Node, asker: Asker, sub: Value, above: Value
) -> Iterator[Proposal]:
    """A type parameter gets the bound that is asked of it."""
    own = asker.resolver.scopes.declaration(sub)
    sub = asker.resolver.declared(own, "type") if own and own.kind in ("val", "var") else sub
    parameter = _parameter(asker, sub)
    if parameter and not parameter.record.upper and (ends := _ends(scene, parameter)):
        yield _headed(scene, node, parameter, Edit(ends[0], ends[0], f" <: {asker.show(above)}"))


def with_the_member(scene: Scene, node: Node, typing: Typing, name: str) -> Iterator[Proposal]:
    """A context bound whose class adds the method to the receiver."""
    asker, scopes = typing.asker, typing.asker.resolver.scopes
    receiver = scene.type_of(node.named_children[0]) if node.named_children else None
    parameter = _parameter(asker, head_of(receiver)) if receiver else None
    if parameter and (ends := _ends(scene, parameter)):
        for path in typing.imports().type_classes(name):
            if own := scopes.at_the_root(path, True):
                yield _headed(
                    scene, node, parameter, Edit(ends[1], ends[1], f": {asker.show(own)}")
                )


def asking_for(scene: Scene, node: Node, asker: Asker, goals: list[Value]) -> Iterator[Proposal]:
    """A context bound for one of the missing givens, or else a parameter for the outermost."""
    for goal in goals[::-1]:
        given = arguments_of(goal)
        parameter = _parameter(asker, given[0]) if len(given) == 1 else None
        if parameter and (ends := _ends(scene, parameter)):
            edit = Edit(ends[1], ends[1], f": {asker.show(head_of(goal))}")
            yield _headed(scene, node, parameter, edit)
            break
    method = next((one for one in asker.scope.enclosing() if one.kind == "def"), None)
    written = method and scene.code.definition(method)
    is_plain = method and all(passing == "plain" for passing, _ in method.lists)
    is_open = any(is_a(one, "tv") for one in bottom_up(goals[-1:]))
    if method and written and is_plain and "override" not in method.flags and not is_open:
        heads = [one for one in written.named_children if one.type.endswith("parameters")]
        at = scene.code.end([written.child_by_field_name("name") or written, *heads][-1])
        text = f"({'using' if scene.scala_3 else 'implicit evidence:'} {asker.show(goals[-1])})"
        title = f"add `{text}` to {method.name}"
        yield Proposal(Change.MEANING, node, header=(Edit(at, at, text),), title=title)
