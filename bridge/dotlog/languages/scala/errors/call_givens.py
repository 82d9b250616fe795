"""Says which givens a call in a file takes, and why."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from dotlog.core.results.derivations import premises
from dotlog.languages.scala.asking.givens import search
from dotlog.languages.scala.asking.traces import TraceExplainer
from dotlog.languages.scala.asking.typed import Typing
from dotlog.languages.scala.errors.scenes import Scene
from dotlog.languages.scala.expressions.writing import CoreWriter
from dotlog.languages.scala.naming.scopes import is_a
from dotlog.languages.scala.naming.terms import unplaced
from dotlog_engine.terms import Term, Value, elements

if TYPE_CHECKING:
    from tree_sitter import Node

_NAMES = ("identifier", "operator_identifier", "type_identifier")
# The position of the method's name among the children of these.
_NAMING = {"field_expression": 1, "infix_expression": 1, "postfix_expression": 1}
_NAMING |= {"instance_expression": 0, "generic_type": 0}
_NOT_CALLING = ("import_declaration", "package_identifier", "parameter", "class_parameter")


def call_named_by(name: Node) -> Node | None:
    """A name alone is a call too, if all its arguments are givens."""
    parent = name.parent
    if name.type not in _NAMES or parent is None or parent.type in _NOT_CALLING:
        return None
    if name in (parent.child_by_field_name("name"), parent.child_by_field_name("pattern")):
        return None
    node, position = name, _NAMING.get(parent.type)
    if position is not None and parent.named_children[position : position + 1] == [name]:
        node = parent
    if node.type == "generic_type" and node.parent and node.parent.type == "instance_expression":
        node = node.parent
    return None if node.type in ("type_identifier", "generic_type") else node


def _inner_calls(core: Value) -> Iterator[Term]:
    """The call, and then those that stand for its receiver or its first argument."""
    while isinstance(core, Term) and core.functor in ("call", "block", "ascribed", "passed"):
        if core.functor != "call":
            core = core.args[1] if core.functor == "block" else core.args[0]
            continue
        yield core
        lists = [listed.args for listed in elements(core.args[2])]
        plain = [given for passing, rows in lists if passing == "plain" for given in elements(rows)]
        core = core.args[0].args[0] if is_a(core.args[0], "on") else next(iter(plain), "")


def _calls_of_the_name(core: Value, name: str, written: str, writer: CoreWriter) -> Iterator[Term]:
    """That of the name, and the conversions around it and on its receiver."""
    words, has_met_the_name = set(re.findall(r"\w+|[^\w\s()\[\]{}.,]+", written)), False
    for call in _inner_calls(core):
        callee = call.args[0]
        text = callee.args[2] if callee.functor == "on" else writer.path(callee.args[0])
        called = name if callee.functor == "new" or text == "apply" else text.rpartition(".")[2]
        if called.strip("`") in words and has_met_the_name:
            return
        has_met_the_name |= called.strip("`") in words
        yield call


def _parameter_types(proof: Term) -> dict[Value, Value]:
    """The type at which the derivation first checks each expression."""
    found, waiting = dict[Value, Value](), [proof]
    for step in waiting:
        if (claim := step.args[2]).functor == ":":
            found.setdefault(*claim.args)
        waiting += premises(step) if claim.functor == ":" else []
    return found


def _why(typing: Typing, given: Value, goal: Value, writer: CoreWriter) -> list[str]:
    """The search for the goal alone explains the given only if it finds the same one."""
    found, _, _ = search(typing, goal)
    # An argument that a type depends on comes with its own type.
    given = given.args[0] if isinstance(given, Term) and given.functor == "ascribed" else given
    if found and found.functor == "found" and unplaced(found.args[0]) == unplaced(given):
        teller = TraceExplainer(typing.asker.show, found.args[2])
        return [*teller.success(found.args[1]), *teller.later_choices(found.args[1])]
    return [f"{typing.asker.show(goal)} is {writer(given)}"]


def givens_of_call(scene: Scene, name: Node, call: Node) -> list[str]:
    """Nothing if it takes none, or if that is not known."""
    spot = scene.spot(call)
    typing, written = spot.typing, scene.written(spot.node)
    outcome, writer = scene.typed(spot, written), CoreWriter(typing.asker.show)
    if not isinstance(outcome.found, Term):
        if (fault := typing.sure_fault(outcome)) is None or fault.functor != "no_given":
            return []
        subject, *needs, cause = typing.explanation(written.strip(), fault)
        return [subject, *[f"needs {goal}" for goal in needs], f"but {cause}"]
    core = outcome.found.args[0]
    givens = [
        passed.args[0]
        for typed_call in _calls_of_the_name(core, scene.code.text(name), written, writer)
        for listed in elements(typed_call.args[2])
        for passed in (elements(listed.args[1]) if listed.args[0] != "plain" else ())
    ]
    decision = typing.proved(outcome, spot.wanted) if givens else None
    if decision is None or not isinstance(decision.found, Term):
        return []
    goals = _parameter_types(decision.found)
    rows = [
        row
        for given in givens
        if given in goals
        for row in _why(typing, given, goals[given], writer)
    ]
    return [writer(core), *rows]
