"""A hole among the arguments of a call that its method makes of itself."""

from __future__ import annotations

from typing import TYPE_CHECKING

from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.filling.search import Hole
from dotlog.languages.scala.filling.surroundings import definition_of, words
from dotlog_engine.terms import Term, Value, bottom_up, elements, make_list

if TYPE_CHECKING:
    from tree_sitter import Node


def _callee(call: Node) -> str:
    """As it is written, without its arguments."""
    while inner := call.child_by_field_name("function"):
        call = inner
    return (call.text or b"").decode()


def _call_around(node: Node, name: str) -> Node | None:
    """With all its lists of arguments. A call on another receiver may be of another method."""
    found = None
    while parent := node.parent:
        if parent.type == "call_expression" and _callee(parent) in (name, f"this.{name}"):
            found = parent
        elif found:
            break
        node = parent
    return found


def typed_call_around(hole: Declaration, sought: Hole, masked: str) -> Value | None:
    """None if it is in no such call, or if an overload may be meant. `masked` is the text of its
    file without comments."""
    method = definition_of(hole)
    if method is None or sought.around.recursion == "none":
        return None
    if method.name not in words(masked[method.record.body or hole.at : hole.at]):
        return None
    from dotlog.languages.scala.examples.trees import TypedHole, TypedTrees

    resolver = sought.asker.resolver
    trees = TypedTrees(sought.question, resolver, [TypedHole(hole, sought.goal)])
    with resolver.asking(sought.asker.scope):
        code = trees.typer.code_of(hole)
        node = code and _call_around(code.node_at(hole.at), method.name)
        return trees.only_typed(code, node) or "untyped" if code and node else None


def decreasing_arguments(call: Value, sought: Hole) -> list[Value] | None:
    """The values of which the hole must be one for the recursion to end. None if any will do."""
    around_the_hole: list[Value] = ["hole"]
    for part in bottom_up([call]):
        if any(inner in around_the_hole for inner in part.args):
            around_the_hole.append(part)
    inputs = [call, make_list(around_the_hole), sought.around.recursion]
    found = sought.question.reasoner(sought.asker).first("decreasing_arguments", inputs, "filling")
    return list(elements(found.args[0])) if isinstance(found, Term) else None
