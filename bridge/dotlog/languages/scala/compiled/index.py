"""The index of a library: the members of its classes, and its static members by the classes that
they take and give. It is made once for each jar, and cached."""

from __future__ import annotations

import marshal
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from dotlog.core.input.text import reading_progress
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.compiled import entries
from dotlog.languages.scala.compiled.archives import Image, Jar
from dotlog.languages.scala.compiled.binary import Damaged, decoded
from dotlog.languages.scala.compiled.contents import contents_of
from dotlog.languages.scala.compiled.entries import Entry, class_name, compiled_head, simple_name
from dotlog.languages.scala.compiled.libraries import cache_name, records_to_index
from dotlog.languages.scala.declarations import Declaration, Origin
from dotlog.languages.scala.trees import Record
from dotlog_engine.sources import cached

_MOST_KEPT: int = strategy("kept_in_memory")["indexes"]
_INTERNAL = frozenset(["runtime", "internal", "impl", "spi"])
_TOO_COMMON = frozenset(["Any", "Object", "AnyRef", "AnyVal", "Serializable", "Product", "Equals"])


class Index:
    """A key is a word and a name: `parents`, `alias` or `members` of a class; `gives`, `takes`
    or `converts` and the simple name of one; or `contents`. Only what is looked up is unpacked."""

    def __init__(self, packed: dict[str, bytes]) -> None:
        self._packed = packed

    def rows(self, word: str, name: str = "") -> Any:
        packed = self._packed.get(f"{word} {name}")
        return marshal.loads(zlib.decompress(packed)) if packed else ()


def _files(archive: Jar | Image) -> Iterator[Declaration]:
    """Of the JDK, the packages `java.*`."""
    folders = [f for f in archive.folders if isinstance(archive, Jar) or f.startswith("java/")]
    stems = [
        (folder, stem)
        for folder in folders
        for stem in sorted({name.rpartition(".")[0] for name in archive.files(folder)})
        if "$" not in decoded(stem).removesuffix("$package")
    ]
    tell, origin = reading_progress.get(), Origin(archive.name, "library")
    for number, (folder, stem) in enumerate(stems):
        tell(number, len(stems))
        with suppress(Damaged):
            records = records_to_index(archive, f"{folder}/{stem}".lstrip("/")) or []
            whole = Record("package", folder.replace("/", "."), members=records)
            yield Declaration(whole, None, origin)
    tell(len(stems), len(stems))


def _plain(row: Any) -> Any:
    """`marshal` takes no named tuple."""
    if isinstance(row, Entry):
        return tuple(row)
    return tuple(map(_plain, row)) if isinstance(row, tuple | list) else row


def _parents(declaration: Declaration) -> list[str]:
    """An abstract type has its bound for a parent."""
    record = declaration.record
    above = record.parents if declaration.is_template else filter(None, [record.side("upper")])
    heads = [entries.head_of_tree(tree, declaration) for tree in above]
    return [head for head in heads if not entries.is_variable(head)]


class _Builder:
    def __init__(self) -> None:
        self.rows: dict[str, Any] = defaultdict(list)
        self.parents: dict[str, list[str]] = {}
        self.members: dict[str, list[Entry]] = {}
        self.objects: list[str] = []
        self.statics: list[Entry] = []

    def add(self, declaration: Declaration) -> None:
        name, flags = class_name(declaration), declaration.flags
        if not declaration.is_template and declaration.record.type and "opaque" not in flags:
            self.parents[name] = self.rows[f"alias {name}"] = [compiled_head(declaration)]
            return
        self.parents[name] = _parents(declaration)
        self.rows[f"parents {name}"] = [self.parents[name]]
        if declaration.is_template:
            self.members[name] = entries.members_of(declaration, compiled_head)
        is_listed = not any(entries.UNLISTED & outer.flags for outer in declaration.enclosing())
        if is_listed and declaration.is_static and not _INTERNAL & set(name.split(".")):
            if declaration.kind == "object":
                self.objects.append(name)
            elif not {"case", "implicit"} & flags:
                self.statics += entries.constructors_of(declaration, compiled_head)

    def lineage(self, name: str) -> list[str]:
        found = [name]
        for head in found:
            found += [parent for parent in self.parents.get(head, ()) if parent not in found]
        return found

    def _syntax(self) -> Iterator[Entry]:
        """The conversions and extension methods. Of the objects that offer one, the narrowest is
        the best to import."""
        offers: dict[Entry, list[str]] = defaultdict(list)
        for name in self.objects:
            for head in self.lineage(name):
                for entry in self.members.get(head, ()):
                    if entry.is_conversion or "extension" in entry.flags:
                        offers[entry].append(name)
        counts = Counter([name for names in offers.values() for name in names])
        for entry, names in offers.items():
            names.sort(key=lambda name: (not name.islower(), counts[name], name))
            yield entry._replace(holders=tuple(names))

    def _file(self, entry: Entry) -> None:
        if entry.is_conversion:
            self.rows[f"converts {simple_name(entry.arguments[0])}"].append(entry)
            return
        for given in {*map(simple_name, self.lineage(entry.gives))} - _TOO_COMMON:
            self.rows[f"gives {given}"].append(entry)
        for taken in {*map(simple_name, entry.arguments)}:
            self.rows[f"takes {taken}"].append(entry)

    def packed(self) -> bytes:
        self.statics += self._syntax()
        for name in self.objects:
            for entry in self.members[name]:
                if not {"implicit", "extension"} & {*entry.flags}:
                    self.statics.append(entry._replace(holders=(name,)))
        for entry in self.statics:
            if "@deprecated" not in entry.flags:
                self._file(entry)
        self.rows |= {f"members {name}": found for name, found in self.members.items()}
        rows = {key: marshal.dumps(_plain(found)) for key, found in self.rows.items()}
        # Rows repeat the same few names, and all of an index stays in memory.
        return marshal.dumps({key: zlib.compress(data, 1) for key, data in rows.items()})


def _built(archive: Jar | Image) -> bytes:
    builder = _Builder()
    for file in _files(archive):
        for declaration in file.descendants():
            if declaration.is_template or declaration.kind == "type":
                builder.add(declaration)
        path = tuple(filter(None, file.name.split(".")))
        for record in file.record.members:
            if "java" not in record.flags or record.kind == "class":
                builder.rows["contents "] += contents_of(record, path)
    return builder.packed()


_READ: dict[str, Index] = {}


def index_of(archive: Jar | Image) -> Index:
    try:
        name = cache_name(archive)
    except Damaged:
        return Index({})
    if name not in _READ:
        if len(_READ) >= _MOST_KEPT:
            _READ.clear()
        _READ[name] = Index(marshal.loads(cached(f"{name}.index", lambda: _built(archive))))
    return _READ[name]
