"""The facts about a class that the typing of expressions asks for."""

from __future__ import annotations

from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.naming.scopes import is_a
from dotlog.languages.scala.naming.terms import Resolver, replaced
from dotlog_engine.terms import Value, bottom_up, make, make_list

_MOST_ABSTRACT_METHODS = 3
_CONS = "scala.collection.immutable.::"


def companion(one: Declaration) -> Declaration | None:
    """The object of a class, or the class of an object."""
    found = one.owner.declared.get((one.kind == "object", one.name), []) if one.owner else []
    return next((other for other in found if other.is_template), None)


def constructor(resolver: Resolver, one: Declaration) -> Value:
    """Its info, as that of a method."""
    if one.kind != "class" or {"abstract", "trait", "java"} & one.flags or not one.name:
        return "none"
    head, own = resolver.class_term(one), [resolver.reference(p) for p in one.parameters]
    info: Value = make("app", head, make_list(own)) if own else head
    for passing, values in reversed(one.lists or [("plain", [])]):
        given = [make("arg", make("bp", v.name), resolver.declared(v, "type")) for v in values]
        info = make("method", passing, make_list(given), info)
    info = make("poly", resolver.parameters(one, ()), info) if own else info
    bound: dict[Value, Value] = {resolver.reference(p): make("bv", p.name) for p in one.parameters}
    return replaced(info, bound | {resolver.reference(v): make("bp", v.name) for v in one.values})


def fields(one: Declaration) -> list[str] | None:
    """Those of a class that is nothing but the public values that it is made from."""
    values = one.lists[0][1] if one.lists else []
    if one.kind != "class" or (
        "case" not in one.flags and (one.origin.kind != "source" or not values)
    ):
        return None
    for value in values if one.full_name != _CONS else ():
        public = [
            d
            for d in one.declared[value.key]
            if not {"private", "protected", "qualified"} & d.flags
        ]
        if not public or public[0].kind != "val" or value["type"][0] == "repeated":
            return None
    return [value.name for value in values]


def abstract_methods(resolver: Resolver, one: Declaration) -> list[str] | None:
    """Those of a small trait, which a new instance must define."""
    if "trait" not in one.flags or "sealed" in one.flags or one.values or one["self"]:
        return None
    own, found = resolver.class_term(one), []
    if one.origin.kind != "source" and one.full_name.startswith(("scala.", "java.")):
        return None
    for key in resolver.member_keys(own):
        members = [d for d in resolver.behind(own, key) if isinstance(d, Declaration)]
        if key[0] and any(d.kind == "type" and not d["type"] for d in members):
            return None
        if not key[0] and members and all("abstract" in d.flags for d in members):
            if members[0].owner and members[0].owner.full_name in ("scala.Any", "java.lang.Object"):
                continue
            if len(members) > 1 or members[0].kind != "def" or "extension" in members[0].flags:
                return None
            found.append(key[1])
    is_known = not any(is_a(part, "gap") for part in bottom_up(resolver.parents(one)))
    return found if is_known and len(found) <= _MOST_ABSTRACT_METHODS else None


def shape_fact(resolver: Resolver, question: str, one: Declaration) -> Value:
    if question == "constructor":
        return constructor(resolver, one)
    if question == "object":
        return resolver.reference(one)
    if question == "companion_class":
        other = companion(one) if one.kind == "object" else None
        return resolver.class_term(other) if other and "case" in other.flags else "none"
    names = (
        fields(one)
        if question == "fields"
        else abstract_methods(resolver, one)
        if question == "abstract_methods"
        else None
    )
    return "none" if names is None else make_list(names)
