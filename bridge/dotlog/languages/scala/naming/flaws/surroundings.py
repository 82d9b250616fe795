"""What may be amiss with a question because of where it stands, though its types are right."""

from __future__ import annotations

import re

from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.naming.flaws.reach import Reach


def doubt_of_the_place(reach: Reach) -> str | None:
    if unbuilt := _instance_not_yet_built(reach):
        return f"what the arguments of a constructor see of {unbuilt.name or 'their class'}"
    if later := _defined_too_late(reach):
        return f"whether `{later.name}` ({later.place}) may be named before it is defined"
    if recursive := _being_inferred(reach):
        return f"the type of `{recursive.name}` ({recursive.place}), which is being inferred here"
    for named in reach.declarations:
        is_unstable = named.kind in ("var", "def") and named.owner in reach.around
        if is_unstable and re.search(rf"(?<![\w$.]){re.escape(named.name)}\.type", reach.asked):
            return f"whether `{named.name}` ({named.place}) is a path"
    return None


def _instance_not_yet_built(reach: Reach) -> Declaration | None:
    """A class whose constructor the place may be an argument of, if the question uses its instance.
    Section 5.1.1 and 5.3.1 keep `this` and the members from such an argument."""
    for scope in reach.around:
        is_before = "unread" in scope.flags or (scope.kind == "def" and scope.name == "this")
        if is_before and (template := scope.owner) and template.is_template:
            uses_this = {"this", "super"} & reach.words
            if uses_this or any(member in reach.declarations for member in template.members):
                return template
    return None


def _defined_too_late(reach: Reach) -> Declaration | None:
    """Chapter 4: a reference in a block does not extend forward over the definition of a value.
    At the first word of a definition, the place is taken to lie before it."""
    at = reach.site.at
    for block in [scope for scope in reach.around if scope.kind == "block" and scope.at < at]:
        values = [
            member
            for member in block.members
            if member.kind in ("val", "var") and member.end > at
            if not {"lazy", "given", "bound"} & member.flags
        ]
        for member in block.members if values else ():
            is_behind = member.at >= values[0].at and member.at != at
            if is_behind and member.kind in ("val", "var", "def") and reach.names(member):
                return member
    return None


def _being_inferred(reach: Reach) -> Declaration | None:
    """Section 4.6.4: a recursive definition states its type. Overloading resolution needs those of
    all namesakes, and a search those of all implicit definitions."""
    for scope in reach.around:
        is_inferred = scope.kind in ("val", "var", "def") and not scope.record.type
        is_inside = is_inferred and (scope.record.body or scope.end) <= reach.site.at
        is_needed = "implicit" in scope.flags or scope.name in reach.words
        if is_inside and is_needed and scope.name != "this" and "override" not in scope.flags:
            return scope
    return None
