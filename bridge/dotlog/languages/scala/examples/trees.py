"""Has the typing rules write out the code that an example runs, for rules/scala/evaluation/."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.asking.questions import Question
from dotlog.languages.scala.asking.typed import Typing
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.expressions import typer_of
from dotlog.languages.scala.expressions.code import Code
from dotlog.languages.scala.expressions.complaints import reason_of
from dotlog.languages.scala.expressions.desugaring.expressions import Lowering
from dotlog.languages.scala.expressions.desugaring.statements import as_expressions, right_side
from dotlog.languages.scala.expressions.inferring import Outcome
from dotlog.languages.scala.naming.scopes import is_a
from dotlog.languages.scala.naming.terms import Resolver, Site, standard_class
from dotlog.languages.scala.trees import Compound
from dotlog_engine.terms import Term, Value, bottom_up, make, make_list

if TYPE_CHECKING:
    from tree_sitter import Node

_FLOATING = ("scala.Double", "scala.Float")


class TypedHole(NamedTuple):
    """`text` is its fill, if it has one yet."""

    declaration: Declaration
    goal: Value
    text: str | None = None

    @property
    def site(self) -> Site:
        assert self.declaration.owner is not None
        return Site(self.declaration.owner, self.declaration.at)


def beyond(what: str) -> Term:
    """An expression that halts, since it needs what has no rule."""
    return make("beyond", what)


def text_value(text: str) -> Value:
    data = text.encode("utf-16-be", "surrogatepass")
    units = [high << 8 | low for high, low in zip(data[::2], data[1::2], strict=True)]
    return make("text", make_list(units))


def literal_value(kind: str, text: str) -> Term:
    """The value of the literal lit(kind, text), as an expression."""
    value: Value = text
    if kind in ("scala.Int", "scala.Long") and -(2**31) <= int(text.removesuffix("L")) < 2**31:
        value = int(text.removesuffix("L"))
    elif kind == "scala.Char":
        value = make("char", ord(json.loads('"' + text[1:-1].replace("\\'", "'") + '"')))
    elif kind == "java.lang.String":
        value = text_value(json.loads(text))
    elif kind != "scala.Boolean":
        return beyond("a number that is no Int")
    return make("value", value)


def _is_floating(term: Term) -> bool:
    return term.functor in ("lit", "cls") and any(name in _FLOATING for name in term.args)


class TypedTrees:
    """Code that cannot be typed becomes an expression that halts, with the reason. A hole with a
    text stands for that, and the one without is the expression `hole`."""

    def __init__(self, question: Question, resolver: Resolver, holes: Sequence[TypedHole]) -> None:
        self.question, self.resolver, self.typer = question, resolver, typer_of(resolver)
        self.holes = holes

    def declarations(self, path: Value) -> list[Declaration]:
        scopes = self.resolver.scopes
        if isinstance(path, Term) and path.functor == "dot":
            return scopes.declarations(path.args[0], (False, path.args[1]))
        return [found] if (found := scopes.declaration(path)) else []

    def lowering(self, code: Code, stand_ins: Mapping[int, Value] | None = None) -> Lowering:
        return self.typer.lowering(code, is_strict=True, stand_ins=stand_ins)

    def _with_holes(self, code: Code, node: Node) -> Lowering:
        stand_ins: dict[int, Value] = {}
        for hole in self.holes:
            at = hole.declaration.at
            is_inside = code.start(node) <= at < code.end(node)
            if is_inside and code is self.typer.code_of(hole.declaration):
                core = self.of_text(hole.text, hole.site, hole.goal) if hole.text else "hole"
                stand_ins[code.node_at(at).id] = make("known", core, hole.goal)
        return self.lowering(code, stand_ins)

    def _typing(self, site: Site) -> Typing:
        return Typing(self.question, Asker(self.resolver, site, []))

    def of_term(self, term: Value, site: Site, wanted: Value = "open") -> Value:
        typing = self._typing(site)
        return self._closed(typing, typing.elaborate(term, wanted))

    def of_text(self, text: str, site: Site, wanted: Value = "open") -> Value:
        """Of an expression that is in no file."""
        typing = self._typing(site)
        return self._closed(typing, typing.elaborated(text, wanted))

    def is_a_string(self, text: str, site: Site) -> bool:
        found = self._typing(site).elaborated(text, "open").found
        if not isinstance(found, Term):
            return False
        classes = self.resolver.scopes.holders(found.args[2])
        return any(
            isinstance(c, Declaration) and c.full_name == "java.lang.String" for c in classes
        )

    def of_node(self, code: Code, node: Node, wanted: Value = "open") -> Value:
        site = Site(code.scope_at(at := code.start(node)), at)
        return self.of_term(self._with_holes(code, node).whole(node), site, wanted)

    def only_typed(self, code: Code, node: Node) -> Value | None:
        """Of code that is not to be evaluated. None if it cannot be typed."""
        site = Site(code.scope_at(at := code.start(node)), at)
        found = self._typing(site).elaborate(self._with_holes(code, node).whole(node), "open").found
        return found.args[0] if isinstance(found, Term) else None

    def _closed(self, typing: Typing, outcome: Outcome) -> Value:
        """Each local method gets its parameters, since the names of a text end with that text."""
        if not isinstance(outcome.found, Term):
            return beyond(reason_of(outcome.complaints, outcome.gaps, typing.asker.show))
        core: Value = outcome.found.args[0]
        closed: dict[Value, Value] = {}
        parts = bottom_up([core])
        # Beside such a number, the compiler may convert an Int literal in another branch.
        if any(map(_is_floating, parts)):
            return beyond("a number that is no Int")
        if standard_class("scala.Char") in outcome.harmonised:
            return beyond("an Int literal that stands for a Char")
        if not any(is_a(part, "declares") for part in parts):
            return core
        for part in parts:
            closed[part] = make(part.functor, *[closed.get(inner, inner) for inner in part.args])
            if part.functor == "declares":
                path, body = part.args[0], closed.get(part.args[1], part.args[1])
                parameters = self.parameters(self.declarations(path)[0])
                closed[part] = make("declares", path, make("method", parameters, body))
        return closed.get(core, core)

    def parameters(self, method: Declaration) -> Value:
        return make_list(map(self._parameter, method.values))

    def _parameter(self, parameter: Declaration) -> Value:
        default: Value = beyond(f"the default of `{parameter.name}`")
        if "default" in parameter.flags and (code := self.typer.code_of(parameter)):
            node = code.node_at(parameter.at)
            while node.parent and not node.type.endswith("parameter"):
                node = node.parent
            if written := node.child_by_field_name("default_value"):
                declared = self.resolver.declared(parameter, "type")
                is_wrapped = isinstance(declared, Term) and declared.functor == "byname"
                wanted = declared.args[0] if isinstance(declared, Term) and is_wrapped else declared
                default = self.of_node(code, written, wanted)
        tree = parameter.record.type
        passing = "by_name" if isinstance(tree, Compound) and tree.form == "byname" else "by_value"
        return make("parameter", self.resolver.scopes.reference(parameter), passing, default)

    def body(self, definition: Declaration) -> Value:
        """The right side of a `def`, a `val` or a given."""
        unknown = beyond(f"the value of `{definition.name}`")
        is_parameter = definition.owner is not None and definition in definition.owner.values
        if definition.kind == "var" or is_parameter or not (code := self.typer.code_of(definition)):
            return unknown
        node = code.definition(definition)
        written = node and right_side(node)
        if not node or not written or not code.start(node) <= definition.at < code.start(written):
            return unknown
        pattern = node.child_by_field_name("pattern")
        if pattern is None or pattern.type == "identifier":
            is_named_here = "bound" not in definition.flags and "derived" not in definition.flags
            wanted = self.resolver.declared(definition, "type")
            return self.of_node(code, written, wanted) if is_named_here else unknown
        if definition.is_member:
            return unknown
        steps = make_list(as_expressions(self._with_holes(code, node), node))
        variable = make("name", self.resolver.scopes.reference(definition))
        site = Site(code.scope_at(at := code.start(node)), at)
        return self.of_term(make("block", steps, variable, "[]"), site)
