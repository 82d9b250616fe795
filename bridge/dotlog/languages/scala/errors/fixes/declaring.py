"""Proposes what may be declared before an expression: an import, a bound or a parameter."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from dotlog.core.results.reports import Edit
from dotlog.languages.scala.asking.givens import class_names
from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.asking.traces import missing_goals
from dotlog.languages.scala.asking.typed import Typing
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.errors.fixes.proposals import Proposal
from dotlog.languages.scala.errors.scenes import Evidence, Scene
from dotlog.languages.scala.expressions.imports import Import
from dotlog.languages.scala.filling.fixes import Fixes
from dotlog.languages.scala.naming.scopes import arguments_of, head_of, is_a
from dotlog.languages.scala.naming.terms import standard_class
from dotlog.languages.scala.source.tokens import masked, written_name
from dotlog_engine.terms import Term, Value, bottom_up

if TYPE_CHECKING:
    from tree_sitter import Node


def import_edits(scene: Scene, imports: Sequence[Import]) -> tuple[Edit, ...]:
    if not imports:
        return ()
    at, ending = scene.import_offset, "\r\n" if "\r\n" in scene.file.content else "\n"
    return tuple([Edit(at, at, f"{clause}{ending}") for clause in imports])


def importing(node: Node, imports: Iterable[Import]) -> Iterator[Proposal]:
    return (Proposal(node, imports=(clause,)) for clause in imports)


def with_the_given(node: Node, typing: Typing, story: Term) -> Iterator[Proposal]:
    """No library has an instance for a type parameter."""
    deepest = arguments_of(next(missing_goals(story)))
    if not any(_is_a_parameter(typing.asker, head_of(argument)) for argument in deepest):
        yield from importing(node, typing.imports().for_given(class_names(story)))


def _parameter(asker: Asker, term: Value) -> Declaration | None:
    """The type parameter, of a definition around the place, that the term is."""
    declared = asker.resolver.scopes.declaration(term) if _is_a_parameter(asker, term) else None
    return declared if declared and _may_ask_more(declared.owner, asker) else None


def _is_a_parameter(asker: Asker, term: Value) -> bool:
    declared = asker.resolver.scopes.declaration(term)
    return declared is not None and declared.kind == "parameter"


def _may_ask_more(definition: Declaration | None, asker: Asker) -> bool:
    """With another signature, a method would no longer override, or implement an abstract one."""
    if definition is None or definition not in asker.scope.enclosing():
        return False
    owner, resolver = definition.owner, asker.resolver
    parents = resolver.parents(owner) if owner and owner.is_template else []
    is_inherited = any(resolver.scopes.declarations(parent, definition.key) for parent in parents)
    return "override" not in definition.flags and not is_inherited


def _ends(scene: Scene, parameter: Declaration) -> tuple[int, int] | None:
    """Where its bounds end, and where its context bounds do."""
    code = masked(scene.file.content)
    owner = parameter.owner.at if parameter.owner else 0
    found = re.compile(rf"[\[,]\s*[+-]?{re.escape(parameter.name)}(?![\w$])").search(code, owner)
    depth, colons = 0, list[int]()
    for at in range(found.end(), len(code)) if found else ():
        if code[at] in ",]" and not depth:
            return [*colons, at][0], at
        if code[at] in "[({":
            depth += 1
        elif code[at] in "])}":
            depth -= 1
        elif code[at] == ":" and not depth and code[at - 1] not in "<>":
            colons.append(at)
    return None


def _headed(node: Node, parameter: Declaration, at: int, text: str) -> Proposal:
    assert parameter.owner is not None
    title = f"add `{parameter.name}{text}` to {parameter.owner.name or 'the extension'}"
    return Proposal(node, header=(Edit(at, at, text),), title=title)


def _with_a_context_bound(node: Node, parameter: Declaration, at: int, bound: str) -> Proposal:
    assert parameter.owner is not None
    evidence = Evidence(parameter.owner, f"{bound}[{written_name(parameter.name)}]")
    return _headed(node, parameter, at, f": {bound}")._replace(evidence=evidence)


def bounding(
    scene: Scene, node: Node, asker: Asker, sub: Value, above: Value
) -> Iterator[Proposal]:
    """A type parameter gets the bound that is asked of it. Below a final class it would have
    nothing left to stand for."""
    bound = asker.resolver.scopes.declaration(above)
    if bound and bound.kind == "class" and "final" in bound.flags:
        return
    value = asker.resolver.scopes.declaration(sub)
    sub = asker.resolver.declared(value, "type") if value and value.kind in ("val", "var") else sub
    parameter = _parameter(asker, sub)
    if parameter and not parameter.record.upper and (ends := _ends(scene, parameter)):
        yield _headed(node, parameter, ends[0], f" <: {asker.show(above)}")


def with_the_member(scene: Scene, node: Node, receiver: Node, name: str) -> Iterator[Proposal]:
    """A context bound whose class adds the method to the receiver."""
    typing, found = scene.typing_at(node), scene.type_of(receiver)
    asker, scopes = typing.asker, typing.asker.resolver.scopes
    parameter = _parameter(asker, head_of(found)) if found else None
    if found and parameter and (ends := _ends(scene, parameter)):
        classes = [scopes.at_the_root(path, True) for path in typing.imports().type_classes(name)]
        classes += Fixes(typing, scene.code.text(receiver), found, scene.scala_3).type_classes(name)
        for bound in filter(None, classes):
            yield _with_a_context_bound(node, parameter, ends[1], asker.show(bound))


def also_importing(bounds: Sequence[Proposal], imports: Sequence[Import]) -> Iterator[Proposal]:
    for clause in imports[: strategy("proposals_of_a_fix")["imports_with_a_bound"]]:
        yield from (bound._replace(imports=(clause,)) for bound in bounds)


def bounding_for(scene: Scene, node: Node, asker: Asker, goals: list[Value]) -> Iterator[Proposal]:
    """A bound for one of the missing givens."""
    for goal in goals[::-1]:
        arguments = arguments_of(goal)
        if _is_a_subtyping(goal):
            yield from bounding(scene, node, asker, *arguments)
        parameter = _parameter(asker, head_of(arguments[0])) if len(arguments) == 1 else None
        if parameter and (ends := _ends(scene, parameter)):
            yield _with_a_context_bound(node, parameter, ends[1], asker.show(head_of(goal)))
            return


def asking_for(scene: Scene, node: Node, asker: Asker, goals: list[Value]) -> Iterator[Proposal]:
    """A context parameter for the first or the last of the missing givens."""
    method = next((outer for outer in asker.scope.enclosing() if outer.kind == "def"), None)
    written = method and scene.code.definition(method)
    is_plain = method and all(passing == "plain" for passing, _ in method.lists)
    if not (method and written and is_plain and _may_ask_more(method, asker)):
        return
    lists = [child for child in written.named_children if child.type.endswith("parameters")]
    at = scene.code.end([written.child_by_field_name("name") or written, *lists][-1])
    for goal in dict.fromkeys([goals[0], goals[-1]]):
        is_open = any(is_a(part, "tv") for part in bottom_up([goal]))
        # No caller could prove a subtyping that does not hold.
        if not is_open and not _is_a_subtyping(goal):
            text = f"({'using' if scene.scala_3 else 'implicit evidence:'} {asker.show(goal)})"
            title, evidence = f"add `{text}` to {method.name}", Evidence(method, asker.show(goal))
            yield Proposal(node, header=(Edit(at, at, text),), evidence=evidence, title=title)


def _is_a_subtyping(goal: Value) -> bool:
    return head_of(goal) in [standard_class("scala.<:<"), standard_class("scala.=:=")]
