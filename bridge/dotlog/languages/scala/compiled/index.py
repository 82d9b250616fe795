"""The index of a library: its classes in outline, and its static members by the classes that they
take and give. It is made once for each jar, and cached."""

from __future__ import annotations

import marshal
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from dotlog.core.input.text import reading_progress
from dotlog.languages.scala.compiled import sketches
from dotlog.languages.scala.compiled.archives import Image, Jar
from dotlog.languages.scala.compiled.binary import Damaged, decoded
from dotlog.languages.scala.compiled.contents import contents_of
from dotlog.languages.scala.compiled.libraries import cache_name, compiled_records
from dotlog.languages.scala.compiled.sketches import Member, Outline, class_name, simple_name
from dotlog.languages.scala.declarations import Declaration, Origin
from dotlog.languages.scala.trees import Record
from dotlog_engine.sources import cached

_MOST_KEPT = 512
_INTERNAL = frozenset(["runtime", "internal", "impl", "spi"])
_TOO_COMMON = frozenset(["Any", "Object", "AnyRef", "AnyVal", "Serializable", "Product", "Equals"])


class Index:
    """A key is a word and a name: `outline` or `members` of a class; `gives`, `takes` or `views`
    and the simple name of one; or `contents`. Only what is looked up is unpacked."""

    def __init__(self, packed: dict[str, bytes]) -> None:
        self._packed = packed

    def rows(self, word: str, name: str = "") -> Any:
        packed = self._packed.get(f"{word} {name}")
        return marshal.loads(packed) if packed else ()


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
            records = compiled_records(archive, f"{folder}/{stem}".lstrip("/")) or []
            whole = Record("package", folder.replace("/", "."), members=records)
            yield Declaration(whole, None, origin)
    tell(len(stems), len(stems))


def _plain(row: Any) -> Any:
    return tuple(map(_plain, row)) if isinstance(row, tuple | list) else row


def is_view(member: Member) -> bool:
    """Whether it adds methods to its first argument."""
    is_conversion = "implicit" in member.flags and list(map(len, member.lists)) == [1]
    return is_conversion or ("extension" in member.flags and bool(member.lists))


def shelf(name: str) -> str:
    """An alias in another jar mostly has its class's simple name."""
    return "?" if name[:1] in "?!" else simple_name(name)


class _Builder:
    def __init__(self) -> None:
        self.rows: dict[str, Any] = defaultdict(list)
        self.outlines: dict[str, Outline] = {}
        self.members: dict[str, list[Member]] = {}
        self.objects: list[str] = []
        self.statics: list[Member] = []

    def add(self, one: Declaration) -> None:
        name = class_name(one)
        parents = tuple([sketches.of_tree(tree, one) for tree in one.record.parents])
        self.outlines[name] = sketches.outline_of(one, sketches.compiled, parents)
        if one.is_template:
            self.members[name] = sketches.members_of(one, sketches.compiled)
        is_listed = not any(sketches.UNLISTED & own.flags for own in one.enclosing())
        if is_listed and one.is_static and not _INTERNAL & set(one.full_name.split(".")):
            self.objects += [name] * (one.kind == "object")
            if "case" not in one.flags and "implicit" not in one.flags:
                self.statics += sketches.constructors_of(one, sketches.compiled)

    def ancestors(self, name: str) -> list[str]:
        found = [name]
        for one in found:
            own = self.outlines.get(one, Outline())
            parents = [own.meaning] if own.meaning else own.parents
            found += [parent[0] for parent in parents if parent[0] not in found]
        return found

    def _file_views(self) -> None:
        """Of the objects that offer one, the narrowest is the best to import."""
        offers: dict[Member, list[str]] = defaultdict(list)
        for name in self.objects:
            for member in [m for one in self.ancestors(name) for m in self.members.get(one, ())]:
                if is_view(member):
                    offers[member].append(name)
        counts = Counter([name for names in offers.values() for name in names])
        for member, names in offers.items():
            names.sort(key=lambda name: (not name.islower(), counts[name], name))
            row = member._replace(holders=tuple(names))
            self.rows[f"views {shelf(member.lists[0][0][0])}"].append(row)

    def packed(self) -> bytes:
        self._file_views()
        for name in self.objects:
            own = [one for one in self.members[name] if "implicit" not in one.flags]
            self.statics += [one._replace(holders=(name,)) for one in own if not is_view(one)]
        for one in [one for one in self.statics if one.result != sketches.BLANK]:
            for given in {*map(shelf, self.ancestors(one.result[0]))} - _TOO_COMMON:
                self.rows[f"gives {given}"].append(one)
            for taken in {shelf(own[0]) for values in one.lists for own in values}:
                self.rows[f"takes {taken}"].append(one)
        self.rows |= {f"outline {name}": [one] for name, one in self.outlines.items()}
        self.rows |= {f"members {name}": own for name, own in self.members.items()}
        return marshal.dumps({key: marshal.dumps(_plain(own)) for key, own in self.rows.items()})


def _built(archive: Jar | Image) -> bytes:
    builder = _Builder()
    for file in _files(archive):
        for one in file.descendants():
            if one.is_template or one.kind == "type":
                builder.add(one)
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
