"""The facts about a class that the typing of expressions asks for."""

from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.naming.scopes import is_a
from dotlog.languages.scala.naming.terms import Resolver, replaced
from dotlog.languages.scala.trees import is_repeated
from dotlog_engine.terms import Value, bottom_up, make, make_list

_CONS = "scala.collection.immutable.::"


def access(one: Declaration) -> str:
    if "private" in one.flags:
        return "private"
    return "guarded" if {"protected", "qualified"} & one.flags else "public"


def companion(one: Declaration) -> Declaration | None:
    """The object of a class, or the class of an object."""
    found = one.owner.declared.get((one.kind == "object", one.name), []) if one.owner else []
    return next((other for other in found if other.is_template), None)


def constructor(resolver: Resolver, one: Declaration) -> Value:
    """What it takes. Those of Java's classes are not read."""
    if one.kind != "class" or {"abstract", "trait", "java"} & one.flags or not one.name:
        return "none"
    bound: dict[Value, Value] = {
        resolver.scopes.reference(p): make("bv", p.name) for p in one.parameters
    }
    bound |= {resolver.scopes.reference(value): make("bp", value.name) for value in one.values}
    written = one.lists * (one.lists != [("plain", [])])
    lists = [make("args", passing, resolver.arguments(values, ())) for passing, values in written]
    return replaced(make("takes", resolver.parameters(one, ()), make_list(lists)), bound)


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
            if members[0].owner and members[0].owner.full_name in ("scala.Any", "java.lang.Object"):
                continue
            if len(members) > 1 or members[0].kind != "def" or "extension" in members[0].flags:
                return None
            found.append(key[1])
    is_known = not any(is_a(part, "gap") for part in bottom_up(resolver.parents(one)))
    return found if is_known else None


def shape_fact(resolver: Resolver, question: str, one: Declaration) -> Value:
    if question == "constructor":
        return constructor(resolver, one)
    if question == "object":
        return resolver.scopes.reference(one)
    if question == "companion_class":
        other = companion(one) if one.kind == "object" else None
        return resolver.scopes.class_term(other) if other and "case" in other.flags else "none"
    names = fields(one) if question == "fields" else None
    names = abstract_methods(resolver, one) if question == "abstract_methods" else names
    return "none" if names is None else make_list(names)
