"""Turns code into a term of rules/scala/evaluation/expressions.pl."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.expressions.lowering import Lowering, method_call
from dotlog.languages.scala.expressions.names import Names, unread
from dotlog.languages.scala.naming.terms import Site
from dotlog.languages.scala.source.literals import literal
from dotlog.languages.scala.source.outline import DEFINITIONS, VALUES
from dotlog.languages.scala.trees import Constant, is_repeated
from dotlog_engine.terms import Value, bottom_up, make, make_list

if TYPE_CHECKING:
    from tree_sitter import Node

_SPLICE = re.compile(r"\$(?:([^\W\d]\w*)|\{\s*([^\W\d]\w*(?:\.[^\W\d]\w*)*)\s*\})")
# With these in a definition, a whole number may be one of theirs.
_OTHER_NUMBERS = re.compile(r"\b(?:Double|Float|BigDecimal|BigInt|Byte|Short)\b")


def text_value(text: str) -> Value:
    data = text.encode("utf-16-be", "surrogatepass")
    return make(
        "text",
        make_list([high << 8 | low for high, low in zip(data[::2], data[1::2], strict=True)]),
    )


def _constant(kind: str, text: str) -> Value | None:
    if kind in ("scala.Int", "scala.Long"):
        return number if abs(number := int(text.removesuffix("L"))) < 2**31 else None
    if kind == "scala.Char":
        return make("char", ord(json.loads('"' + text[1:-1].replace("\\'", "'") + '"')))
    if kind == "java.lang.String":
        return text_value(json.loads(text))
    return text if kind == "scala.Boolean" else None


def _value(value: Value | None) -> Value:
    return unread("a number that is no Int") if value is None else make("value", value)


class Reader(Lowering):
    """`stand_ins` has a term for the hole, and for those that are filled."""

    def __init__(self, names: Names, stand_ins: Mapping[int, Value]) -> None:
        super().__init__(names, lambda _: "none", True, stand_ins=stand_ins)

    def expression(self, node: Node) -> Value:
        return self._with_extensions(self.whole(node), self.names.site(node))

    def _with_extensions(self, term: Value, site: Site) -> Value:
        """A selection may be a call of an extension method of the user's."""
        scopes, done = self.names.scopes, dict[Value, Value]()
        for part in bottom_up([term]):
            done[part] = own = make(part.functor, *[done.get(one, one) for one in part.args])
            path = part.functor == "select" and scopes.lookup((False, part.args[1]), *site[:2])
            one = self.names.declaration(path) if path else None
            if path and one and "extension" in one.flags and one.origin.kind == "source":
                done[part] = make("extension", *own.args, path)
        return done.get(term, term)

    def within(self, node: Node) -> Value:
        return self.whole(node)

    def _literal(self, node: Node) -> Value:
        tree = None if node.type == "null_literal" else literal(self.code.text(node))
        return _value(_constant(*tree)) if isinstance(tree, Constant) else unread("`null`")

    def _of_wildcard(self, node: Node, declared: Value = "open") -> Value:
        return super()._of_wildcard(node)

    def _of_interpolated_string_expression(self, node: Node) -> Value:
        found = re.fullmatch(r's"([^"].*|)"', self.code.text(node), re.DOTALL)
        if not found or "$" in _SPLICE.sub("", found[1]):
            return unread("code inside a string")
        pieces = _SPLICE.split(found[1])
        plain = [literal(f'"{one}"') for one in pieces[::3]]
        whole, *texts = [_value(_constant(*one)) for one in plain if isinstance(one, Constant)]
        for name, path, text in zip(pieces[1::3], pieces[2::3], texts, strict=True):
            first, *rest = (name or path).split(".")
            own = self.names.named(node, first)
            for word in rest:
                own = make("select", own, word)
            whole = method_call(method_call(whole, "+", own), "+", text)
        return whole

    def parameters(self, one: Declaration) -> Value:
        """A list of givens is left out, so an example that needs one of them halts."""

        def row(value: Declaration) -> Value:
            node = self.code.node_at(value.at)
            while node.parent and not node.type.endswith("parameter"):
                node = node.parent
            written = node.child_by_field_name("default_value")
            default = self.expression(written) if written and "default" in value.flags else "none"
            default = "repeated" if is_repeated(value.record.type) else default
            return make("parameter", self.names.scopes.reference(value), value.name, default)

        lists = [values for passing, values in one.lists if passing == "plain"]
        return make_list([make_list(list(map(row, values))) for values in lists])

    def body(self, one: Declaration) -> Value:
        node = self.code.definition(one)
        written = node and node.child_by_field_name("value" if node.type in VALUES else "body")
        pattern = node and node.child_by_field_name("pattern")
        if not node or not written or one.kind == "var" or "bound" in one.flags:
            return unread(f"the value of `{one.name}`")
        if pattern and pattern.type != "identifier" or _OTHER_NUMBERS.search(self.code.text(node)):
            return unread(f"the definition of `{one.name}`")
        return self.expression(written)

    def statement(self, node: Node) -> list[Value]:
        if node.type not in DEFINITIONS:
            return [self.whole(node)]
        if node.type == "import_declaration":
            return []
        one, pattern = (
            self.code.scope_at(self.code.start(node)),
            node.child_by_field_name("pattern"),
        )
        path = self.names.scopes.reference(one) if one.kind in ("def", "val") else "none"
        if node.type == "function_definition" or (one.kind == "val" and "lazy" in one.flags):
            return [make("defines", path, self.parameters(one), self.body(one))]
        if node.type != "val_definition" or pattern is None:
            return [unread("a local class or `var`")]
        bound = (
            make("bind", path, "wild")
            if pattern.type == "identifier"
            else self.patterns.of(pattern)
        )
        return [make("binds", bound, self.whole(node.child_by_field_name("value")))]

    def _generated(
        self, steps: Sequence[tuple[str, Sequence[Node]]], body: Node, yields: bool
    ) -> Value:
        is_plain = yields and all(kind != "case" for kind, _ in steps)
        return super()._generated(steps, body, yields) if is_plain else unread("this `for`")
