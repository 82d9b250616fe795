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


def access(member: Declaration) -> str:
    if "private" in member.flags:
        return "private"
    return "qualified_or_protected" if {"protected", "qualified"} & member.flags else "public"


def companion(template: Declaration) -> Declaration | None:
    """The object of a class, or the class of an object."""
    found = (
        template.owner.declared.get((template.kind == "object", template.name), [])
        if template.owner
        else []
    )
    return next((other for other in found if other.is_template), None)


def constructor(resolver: Resolver, template: Declaration) -> Value:
    """What the primary one takes. A class of Java has only others."""
    if (
        template.kind != "class"
        or {"abstract", "trait", "java"} & template.flags
        or not template.name
    ):
        return "none"
    return _takes(resolver, template, template)


def other_constructors(template: Declaration) -> list[Declaration]:
    compiled = [template.child(record) for record in template.record.constructors]
    return compiled + template.declared.get((False, "this"), [])


def _takes(resolver: Resolver, template: Declaration, maker: Declaration) -> Value:
    reference = resolver.scopes.reference
    bound: dict[Value, Value] = {reference(p): make("bv", p.name) for p in template.parameters}
    bound |= {reference(p): make("bv", p.name) for p in maker.parameters}
    bound |= {reference(value): make("bp", value.name) for value in maker.values}
    written = [] if maker.lists == [("plain", [])] else maker.lists
    lists = [make("args", passing, resolver.arguments(values, ())) for passing, values in written]
    return replaced(make("takes", resolver.parameters(template, ()), make_list(lists)), bound)


def _case_fields(template: Declaration) -> Value:
    """What a pattern takes apart: the first parameters of a case class, or `_1`, `_2`, ..."""
    if "case" in template.flags and template.kind == "class":
        values = next(
            (parameters for passing, parameters in template.lists if passing == "plain"), []
        )
        kinds = ["repeated" if is_repeated(value.record.type) else "plain" for value in values]
        return make_list([make("-", value.name, k) for value, k in zip(values, kinds, strict=True)])
    names = takewhile(lambda name: (False, name) in template.declared, (f"_{n}" for n in count(1)))
    return make_list(pairs) if (pairs := [make("-", name, "plain") for name in names]) else "none"


def _single_method(resolver: Resolver, template: Declaration) -> Value:
    if (
        not {"trait", "abstract"} & template.flags
        or {"sealed", "final"} & template.flags
        or template.values
    ):
        return "none"
    class_type, found = resolver.scopes.class_term(template), []
    for key in resolver.scopes.member_keys(class_type):
        members = (
            [] if key[0] or key[1] in _OF_OBJECT else resolver.scopes.declarations(class_type, key)
        )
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


def fields(template: Declaration) -> list[str] | None:
    """Those of a class that is nothing but the public values that it is made from."""
    values = template.lists[0][1] if template.lists else []
    if template.kind != "class" or (
        "case" not in template.flags and (template.origin.kind != "source" or not values)
    ):
        return None
    for value in values if template.full_name != _CONS else ():
        public = [d for d in template.declared[value.key] if access(d) == "public"]
        if not public or public[0].kind != "val" or is_repeated(value.record.type):
            return None
    return [value.name for value in values]


def abstract_methods(resolver: Resolver, template: Declaration) -> list[str] | None:
    """Those of a trait, which a new instance must define."""
    if (
        "trait" not in template.flags
        or "sealed" in template.flags
        or template.values
        or template.record.self_type
    ):
        return None
    class_type, found = resolver.scopes.class_term(template), []
    if template.origin.kind != "source" and template.full_name.startswith(("scala.", "java.")):
        return None
    for key in resolver.scopes.member_keys(class_type):
        members = resolver.scopes.declarations(class_type, key)
        if key[0] and any(d.kind == "type" and not d.record.type for d in members):
            return None
        if not key[0] and members and all("abstract" in d.flags for d in members):
            if members[0].owner and members[0].owner.full_name in _ROOTS:
                continue
            if len(members) > 1 or members[0].kind != "def" or "extension" in members[0].flags:
                return None
            found.append(key[1])
    is_known = not any(is_a(part, "gap") for part in bottom_up(resolver.parents(template)))
    return found if is_known else None


def shape_fact(resolver: Resolver, question: str, declaration: Declaration) -> Value:
    if question == "constructor":
        return constructor(resolver, declaration)
    if question == "other_constructors":
        constructors = [
            other for other in other_constructors(declaration) if "private" not in other.flags
        ]
        return make_list([_takes(resolver, declaration, other) for other in constructors])
    if question == "case_fields":
        return _case_fields(declaration)
    if question == "single_method":
        return _single_method(resolver, declaration)
    if question == "simple_name":
        return declaration.name
    if question == "object":
        return resolver.scopes.reference(declaration)
    if question == "companion_class":
        other = companion(declaration) if declaration.kind == "object" else None
        return resolver.scopes.class_term(other) if other and "case" in other.flags else "none"
    names = fields(declaration) if question == "fields" else None
    names = abstract_methods(resolver, declaration) if question == "abstract_methods" else names
    return "none" if names is None else make_list(names)
