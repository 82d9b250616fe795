"""The modifiers of access, as the flags of rules/scala/typing/applications/access.pl."""

from collections.abc import Collection

from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.naming.scopes import package
from dotlog.languages.scala.naming.shapes import companion
from dotlog.languages.scala.naming.table import Table
from dotlog_engine.terms import Value, make


def package_of(member: Declaration) -> str:
    return next((outer.full_name for outer in member.enclosing() if outer.kind == "package"), "")


def member_access(table: Table, member: Declaration) -> list[Value]:
    is_top = member.owner is not None and member.owner.kind == "package"
    if is_top and {"private", "protected"} & member.flags:
        return ["qualified_or_protected", make("within", package(package_of(member)))]
    return _access(table, member, member.flags)


def constructor_access(table: Table, template: Declaration) -> list[Value]:
    flags = [flag.removeprefix("new ") for flag in template.flags if flag.startswith("new ")]
    return _access(table, template, flags)


def _access(table: Table, member: Declaration, flags: Collection[str]) -> list[Value]:
    if "private" in flags:
        return ["private", "object_private"] if "plain" in flags else ["private"]
    if not {"protected", "qualified"} & {*flags}:
        return ["public"]
    found: list[Value] = (
        ["qualified_or_protected", "protected"]
        if "protected" in flags
        else ["qualified_or_protected"]
    )
    if "java" in flags:
        found.append(make("within", package(package_of(member))))
    for flag in flags:
        if flag.startswith("within "):
            boundaries = _boundaries(table, member, flag.removeprefix("within "))
            found += [make("within", boundary) for boundary in boundaries]
    return found


def _boundaries(table: Table, member: Declaration, name: str) -> list[Value]:
    """The nearest class or package of this name around the member."""
    for outer in member.enclosing():
        if outer.is_template and outer.name == name:
            return [make("class", table.class_identity(t)) for t in (outer, companion(outer)) if t]
    steps = package_of(member).split(".")
    ends = [count for count, step in enumerate(steps, 1) if step == name]
    return [package(".".join(steps[: ends[-1]]))] if ends else []
