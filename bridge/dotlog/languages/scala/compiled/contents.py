"""What each class declares, by names alone."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from dotlog.languages.scala import trees
from dotlog.languages.scala.compiled.entries import UNLISTED
from dotlog.languages.scala.trees import Record, Tree


class Implicit(NamedTuple):
    """`yields` is the simple name of its result's class."""

    name: str
    yields: str
    is_given: bool
    converts: bool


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


def _implicit(one: Record) -> Implicit:
    converts = any(passing == "plain" for passing, _ in one.lists) and one.kind != "object"
    own = one.parents[0] if one.kind == "object" and one.parents else one.type
    yields = one.name if one.kind == "class" else head_name(own)
    return Implicit(one.name, yields, "given" in one.flags, converts)


def contents_of(
    record: Record, path: tuple[str, ...], is_static: bool = True
) -> Iterator[Contents]:
    """Of a package, a class or an object, and of those inside it."""
    public = [one for one in record.members if UNLISTED.isdisjoint(one.flags)]
    is_package, is_object = record.kind == "package", record.kind != "class"
    is_static = is_static and UNLISTED.isdisjoint(record.flags)
    path = (*path, *filter(None, record.name.split(".") if is_package else [record.name]))
    yield Contents(
        record.name,
        path * is_static,
        is_object,
        tuple(map(head_name, record.parents)),
        frozenset([one.name for one in public]),
        frozenset([one.name for one in public if "extension" in one.flags]),
        tuple([_implicit(one) for one in public if "implicit" in one.flags]),
    )
    for one in [one for one in public if one.kind in ("package", "class", "object")]:
        yield from contents_of(one, path, is_static and is_object)
