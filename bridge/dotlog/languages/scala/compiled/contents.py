"""What each class of a library declares, by names alone. It is made once for a jar, and cached."""

from __future__ import annotations

import os
import pickle
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from dotlog.core.input.text import reading_progress
from dotlog.languages.scala import trees
from dotlog.languages.scala.compiled.archives import Archive, Jar
from dotlog.languages.scala.compiled.binary import Damaged, decoded
from dotlog.languages.scala.compiled.libraries import compiled_records
from dotlog.languages.scala.trees import Record, Tree
from dotlog_engine.sources import cached, fingerprint, folder_stamp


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
    public = [one for one in record.members if not {"private", "protected"} & {*one.flags}]
    is_package, is_object = record.kind == "package", record.kind != "class"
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


def top_records(archive: Archive, folders: Sequence[str]) -> Iterator[tuple[str, list[Record]]]:
    """Each package, with the records of one of its files."""
    tell = reading_progress.get()
    for number, folder in enumerate(folders):
        tell(number, len(folders))
        stems = {name.rpartition(".")[0] for name in archive.files(folder)}
        for stem in sorted(stems):
            if "$" not in decoded(stem).removesuffix("$package"):
                with suppress(Damaged):
                    records = compiled_records(archive, f"{folder}/{stem}".lstrip("/"))
                    yield folder.replace("/", "."), records or []
    tell(len(folders), len(folders))


def _read(jar: Jar) -> list[Contents]:
    return [
        one
        for package, records in top_records(jar, list(jar.folders))
        for record in records
        if "java" not in record.flags or record.kind == "class"
        for one in contents_of(record, tuple(filter(None, package.split("."))))
    ]


@lru_cache(maxsize=256)
def _kept(path: str, stamp: str) -> list[Contents]:
    name = fingerprint(path, stamp, folder_stamp(os.path.dirname(__file__)))
    found: list[Contents] = pickle.loads(
        cached(f"{name}.contents", lambda: pickle.dumps(_read(Jar(path))))
    )
    return found


def jar_contents(archives: Sequence[Archive]) -> list[Contents]:
    paths = [os.path.abspath(one.name) for one in archives if isinstance(one, Jar)]
    return [one for path in paths for one in _kept(path, str(os.stat(path)[6:9:2]))]
