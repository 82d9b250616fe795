"""Turns the values in an answer that examples have led to into expressions that can be written."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.filling.writing.variables import class_name
from dotlog.languages.scala.naming.scopes import Scopes, arguments_of, head_of, is_a
from dotlog.languages.scala.source.constants.literals import constant
from dotlog.languages.scala.trees import Constant
from dotlog_engine.terms import Term, Value, bottom_up, elements, make, make_list

_LIST = "scala.collection.immutable.List"
_MIRRORED = {"<": ">", "<=": ">="}


class Unquotable(Exception):
    """No expression is known for the value."""


def call(callee: Value, *lists: Sequence[Value]) -> Term:
    passed = [make_list([make("passed", argument) for argument in given]) for given in lists]
    return make(
        "call", callee, "[]", make_list([make("args", "plain", p) for p in passed]), "never"
    )


def _literal(kind: str, value: object) -> Term:
    """Half of a surrogate pair has no encoding, so it is written as an escape."""
    tree = constant(kind, value)
    assert isinstance(tree, Constant)
    name, text = tree
    text = re.sub("[\ud800-\udfff]", lambda half: f"\\u{ord(half[0]):04x}", text)
    return make("use", make("lit", name, text))


def _is_quoted(expression: Value) -> bool:
    match expression:
        case Term("ascribed", (Term("value", _), _)):
            return True
    return False


class Quoter:
    """`sums` has the cases of each type, as by_examples/vocabulary/ gives them."""

    def __init__(self, scopes: Scopes, sums: Mapping[Value, Sequence[Term]]) -> None:
        self.scopes, self.sums = scopes, sums

    def expression(self, value: Value, of_type: Value) -> Value:
        """Raises Unquotable."""
        match value:
            case int():
                return _literal("Long" if class_name(of_type) == "scala.Long" else "Int", value)
            case "true" | "false":
                return _literal("Boolean", value)
            case Term("char", (code,)):
                return _literal("Char", chr(code))
            case Term("text", (codes,)):
                data = b"".join([int(str(code)).to_bytes(2, "big") for code in elements(codes)])
                return _literal("String", data.decode("utf-16-be", "surrogatepass"))
            case Term("set" | "map", (items,)):
                return self._collection(list(elements(items)), of_type)
            case Term("data", (name, fields)):
                return self._case(name, list(elements(fields)), of_type)
            case "[]" | Term("[|]", _):
                return self._collection(list(elements(value)), of_type)
        raise Unquotable

    def _collection(self, items: Sequence[Value], of_type: Value) -> Value:
        name, parts = class_name(of_type), arguments_of(of_type)
        if not parts:
            raise Unquotable
        if not items and name == _LIST:
            return make("use", make("val", "scala.collection.immutable.Nil"))
        if not items:
            return call(make("named", make("dot", make("val", name), "empty")))
        item = (
            parts[0]
            if len(parts) == 1
            else make("app", make("cls", "none", "scala.Tuple2"), make_list(parts))
        )
        several = make("several", make_list([self.expression(value, item) for value in items]))
        return call(make("named", make("dot", make("val", name), "apply")), [several])

    def _case(self, name: Value, fields: Sequence[Value], of_type: Value) -> Value:
        pattern, types = of_type, arguments_of(of_type)
        if name != "tuple":
            case = next((c for c in self.sums.get(of_type, ()) if c.args[0] == name), None)
            if case is None:
                raise Unquotable
            pattern, types = case.args[1], [field.args[1] for field in elements(case.args[2])]
        made: Declaration | None = self.scopes.declaration(head_of(pattern))
        if made is None or made.kind != "class":
            return make("use", self.scopes.reference(made) if made else pattern)
        parts = [self.expression(*field) for field in zip(fields, types, strict=True)]
        return call(make("new", head_of(pattern)), parts)

    def program(self, program: Value) -> Value:
        """With an expression for each constant, and its comparisons as one would write them."""
        done: dict[Value, Value] = {}
        for part in bottom_up([program]):
            if _is_quoted(part):
                done[part] = self.expression(part.args[0].args[0], part.args[1])
            elif part.functor == "call":
                done[part] = self._call(part, done)
            else:
                done[part] = make(part.functor, *[done.get(inner, inner) for inner in part.args])
        return done.get(program, program)

    def _call(self, original: Term, done: Mapping[Value, Value]) -> Value:
        callee, _, listed, _ = original.args
        lists = [[passed.args[0] for passed in elements(args.args[1])] for args in elements(listed)]
        match callee, lists:
            case Term("on", (left, declared, "<" | "<=" as name)), [[right]]:
                if _reads_mirrored(left, right):
                    return call(make("on", done[right], declared, _MIRRORED[name]), [done[left]])
        written = [[done[argument] for argument in given] for given in lists]
        if any(is_a(argument, "fun") for given in lists[1:] for argument in given):
            written[0] = [_as_a_seed(seed, done[seed]) for seed in lists[0]]
        return call(done[callee], *written)


def _as_a_seed(original: Value, written: Value) -> Value:
    """Scala infers the result of a fold from its seed alone, and Nil is no List[Int]."""
    match original, written:
        case _, Term("use", (Term("lit", _),)):
            return written
        case Term("ascribed", (_, declared)), _:
            return make("ascribed", written, declared)
    return written


def _reads_mirrored(left: Value, right: Value) -> bool:
    """A constant is compared with, and so is what a function's parameter is held against."""

    def is_bound_here(side: Value) -> bool:
        return any(is_a(part, "witness") for part in bottom_up([side]))

    return _is_quoted(left) or (is_bound_here(right) and not is_bound_here(left))
