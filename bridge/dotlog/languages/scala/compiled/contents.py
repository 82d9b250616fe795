"""What each class declares, by names alone."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from dotlog.languages.scala import trees
from dotlog.languages.scala.compiled.entries import UNLISTED
from dotlog.languages.scala.trees import Record, Tree


class Implicit(NamedTuple):
    """`yields` is the simple name of its result's class. `takes` is that of what it converts, and
    is empty for a type parameter."""

    name: str
    yields: str
    is_given: bool
    converts: bool
    takes: str


class Contents(NamedTuple):
    """`path` begins with the package, and is empty unless only objects are around it."""

    name: str
    path: tuple[str, ...]
    is_object: bool
    parents: tuple[str, ...]
    members: frozenset[str]
    extensions: frozenset[str]
    implicits: tuple[Implicit, ...]


def head_name(tree: Tree | None) -> str:
    while isinstance(tree, trees.Apply | trees.Refined | trees.Raw | trees.Single):
        tree = tree[0]
    if isinstance(tree, trees.Function):
        return f"Function{len(tree.inputs)}"
    return tree.name.rpartition(".")[2] if isinstance(tree, trees.Name | trees.Standard) else ""


def _implicit(record: Record) -> Implicit:
    converts = any(passing == "plain" for passing, _ in record.lists) and record.kind != "object"
    declared = record.parents[0] if record.kind == "object" and record.parents else record.type
    yields = record.name if record.kind == "class" else head_name(declared)
    plain = [values[0] for passing, values in record.lists if passing == "plain" and values]
    takes = head_name(plain[0].type) if plain else ""
    takes = "" if takes in [parameter.name for parameter in record.parameters] else takes
    return Implicit(record.name, yields, "given" in record.flags, converts, takes)


def contents_of(
    record: Record, path: tuple[str, ...], is_static: bool = True
) -> Iterator[Contents]:
    """Of a package, a class or an object, and of those inside it."""
    public = [member for member in record.members if UNLISTED.isdisjoint(member.flags)]
    is_package, is_object = record.kind == "package", record.kind != "class"
    is_static = is_static and UNLISTED.isdisjoint(record.flags)
    path = (*path, *filter(None, record.name.split(".") if is_package else [record.name]))
    yield Contents(
        record.name,
        path if is_static else (),
        is_object,
        tuple(map(head_name, record.parents)),
        frozenset([member.name for member in public]),
        frozenset([member.name for member in public if "extension" in member.flags]),
        tuple([_implicit(member) for member in public if "implicit" in member.flags]),
    )
    for member in [member for member in public if member.kind in ("package", "class", "object")]:
        yield from contents_of(member, path, is_static and is_object)
