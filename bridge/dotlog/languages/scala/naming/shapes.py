"""The facts about a class that the typing of expressions asks for."""

import json
import re
from collections.abc import Callable
from itertools import count, takewhile
from typing import Any

from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.naming.scopes import is_a
from dotlog.languages.scala.naming.terms import Resolver, replaced
from dotlog.languages.scala.trees import is_repeated
from dotlog_engine.terms import Term, Value, bottom_up, make, make_list

_CONS = "scala.collection.immutable.::"
_OF_OBJECT = ("equals", "hashCode", "toString", "clone")
_ROOTS = ("scala.Any", "java.lang.Object")
_RANGES = {"Byte": (-128, 128), "Short": (-(2**15), 2**15), "Char": (0, 2**16)}


def access(one: Declaration) -> str:
    if "private" in one.flags:
        return "private"
    return "guarded" if {"protected", "qualified"} & one.flags else "public"


def companion(one: Declaration) -> Declaration | None:
    """The object of a class, or the class of an object."""
    found = one.owner.declared.get((one.kind == "object", one.name), []) if one.owner else []
    return next((other for other in found if other.is_template), None)


def constructor(resolver: Resolver, one: Declaration) -> Value:
    """What the primary one takes. A class of Java has only others."""
    if one.kind != "class" or {"abstract", "trait", "java"} & one.flags or not one.name:
        return "none"
    return _takes(resolver, one, one)


def other_constructors(one: Declaration) -> list[Declaration]:
    own = [one.child(record) for record in one.record.constructors]
    return own + one.declared.get((False, "this"), [])


def _takes(resolver: Resolver, one: Declaration, maker: Declaration) -> Value:
    reference = resolver.scopes.reference
    bound: dict[Value, Value] = {reference(p): make("bv", p.name) for p in one.parameters}
    bound |= {reference(p): make("bv", p.name) for p in maker.parameters}
    bound |= {reference(value): make("bp", value.name) for value in maker.values}
    written = maker.lists * (maker.lists != [("plain", [])])
    lists = [make("args", passing, resolver.arguments(values, ())) for passing, values in written]
    return replaced(make("takes", resolver.parameters(one, ()), make_list(lists)), bound)


def _case_fields(one: Declaration) -> Value:
    """What a pattern takes apart: the first parameters of a case class, or `_1`, `_2`, ..."""
    if "case" in one.flags and one.kind == "class":
        values = next((own for passing, own in one.lists if passing == "plain"), [])
        kinds = ["repeated" if is_repeated(own.record.type) else "plain" for own in values]
        return make_list([make("-", own.name, k) for own, k in zip(values, kinds, strict=True)])
    names = takewhile(lambda name: (False, name) in one.declared, (f"_{n}" for n in count(1)))
    return make_list(own) if (own := [make("-", name, "plain") for name in names]) else "none"


def _single_method(resolver: Resolver, one: Declaration) -> Value:
    if not {"trait", "abstract"} & one.flags or {"sealed", "final"} & one.flags or one.values:
        return "none"
    own, found = resolver.scopes.class_term(one), []
    for key in resolver.scopes.member_keys(own):
        members = [] if key[0] or key[1] in _OF_OBJECT else resolver.scopes.declarations(own, key)
        members = [d for d in members if not d.owner or d.owner.full_name not in _ROOTS]
        defined = {len(d.values) for d in members if "abstract" not in d.flags}
        left = {len(d.values): d for d in members if len(d.values) not in defined}
        found += [d for d in left.values() if not d.is_template]
    is_single = len(found) == 1 and len(found[0].lists) == 1
    return make("method", found[0].name, len(found[0].values)) if is_single else "none"


def _narrows(literal: Term) -> Value:
    number = int(literal.args[1])
    fitting = [name for name, (low, high) in _RANGES.items() if low <= number < high]
    return make_list([f"scala.{name}" for name in [*fitting, "Long", "Float", "Double"]])


def _context_arity(name: str) -> Value:
    found = re.fullmatch(r"scala\.ContextFunction(\d+)", name)
    return int(found[1]) if found else "none"


# The facts that no declaration decides.
PLAIN_FACTS: dict[str, Callable[[Any], Value]] = {
    "narrows": _narrows,
    "is_context_function": _context_arity,
    "context_function": lambda number: f"scala.ContextFunction{number}",
    "label": lambda name: make("lit", "java.lang.String", json.dumps(name, ensure_ascii=False)),
}


def fields(one: Declaration) -> list[str] | None:
    """Those of a class that is nothing but the public values that it is made from."""
    values = one.lists[0][1] if one.lists else []
    if one.kind != "class" or (
        "case" not in one.flags and (one.origin.kind != "source" or not values)
    ):
        return None
    for value in values if one.full_name != _CONS else ():
        public = [d for d in one.declared[value.key] if access(d) == "public"]
        if not public or public[0].kind != "val" or is_repeated(value.record.type):
            return None
    return [value.name for value in values]


def abstract_methods(resolver: Resolver, one: Declaration) -> list[str] | None:
    """Those of a trait, which a new instance must define."""
    if "trait" not in one.flags or "sealed" in one.flags or one.values or one.record.self_type:
        return None
    own, found = resolver.scopes.class_term(one), []
    if one.origin.kind != "source" and one.full_name.startswith(("scala.", "java.")):
        return None
    for key in resolver.scopes.member_keys(own):
        members = resolver.scopes.declarations(own, key)
        if key[0] and any(d.kind == "type" and not d.record.type for d in members):
            return None
        if not key[0] and members and all("abstract" in d.flags for d in members):
            if members[0].owner and members[0].owner.full_name in _ROOTS:
                continue
            if len(members) > 1 or members[0].kind != "def" or "extension" in members[0].flags:
                return None
            found.append(key[1])
    is_known = not any(is_a(part, "gap") for part in bottom_up(resolver.parents(one)))
    return found if is_known else None


def shape_fact(resolver: Resolver, question: str, one: Declaration) -> Value:
    if question == "constructor":
        return constructor(resolver, one)
    if question == "other_constructors":
        own = [other for other in other_constructors(one) if "private" not in other.flags]
        return make_list([_takes(resolver, one, other) for other in own])
    if question == "case_fields":
        return _case_fields(one)
    if question == "single_method":
        return _single_method(resolver, one)
    if question == "simple_name":
        return one.name
    if question == "object":
        return resolver.scopes.reference(one)
    if question == "companion_class":
        other = companion(one) if one.kind == "object" else None
        return resolver.scopes.class_term(other) if other and "case" in other.flags else "none"
    names = fields(one) if question == "fields" else None
    names = abstract_methods(resolver, one) if question == "abstract_methods" else names
    return "none" if names is None else make_list(names)
