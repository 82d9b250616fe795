"""The imports that might bring a given, an extension method or a name into scope. They go by names
alone, so each is tried before it is proposed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection
from functools import cached_property
from typing import NamedTuple

from dotlog.languages.scala.compiled.archives import Jar
from dotlog.languages.scala.compiled.contents import Contents, Implicit, contents_of
from dotlog.languages.scala.compiled.index import index_of
from dotlog.languages.scala.naming.sources import Sources
from dotlog.languages.scala.source.tokens import written_name
from dotlog.languages.scala.trees import ALL_GIVENS, ALL_NAMES, Name, Package, Record, Tree

_MOST_TRIED, _MOST_BOUNDS = 12, 4
_INTERNAL = frozenset(["runtime", "internal", "impl", "Predef"])
_WILDCARDS = ("*", "_")


class Import(NamedTuple):
    """Without a `name`, it takes the givens of the holder. The name may be a wildcard."""

    holder: tuple[str, ...]
    name: str = ""

    def __str__(self) -> str:
        own = [word for word in self.holder if not word.endswith("package")]
        is_named = self.name and self.name not in _WILDCARDS
        last = written_name(self.name) if is_named else self.name or "given"
        return f"import {'.'.join([*map(written_name, own), last])}"

    def record(self) -> Record:
        path: Tree = Package("")
        for word in self.holder:
            path = Name(word, False, path)
        named = ALL_NAMES if self.name in _WILDCARDS else (self.name, self.name)
        selectors = [named if self.name else ALL_GIVENS]
        return Record("import", at=-1, path=path, selectors=selectors)


class Imports:
    def __init__(self, sources: Sources) -> None:
        own = [one for file in sources.own.files for one in contents_of(file.record, ())]
        jars = [index_of(one) for one in sources.libraries.archives if isinstance(one, Jar)]
        self._all = own + [Contents._make(row) for one in jars for row in one.rows("contents")]
        self._classes: dict[str, list[Contents]] = defaultdict(list)
        for one in [one for one in self._all if not one.is_object]:
            self._classes[one.name].append(one)

    def _with_parents(self, *first: Contents) -> list[Contents]:
        found, seen = list(first), set[str]()
        for one in found:
            found += [
                own for name in set(one.parents) - seen for own in self._classes.get(name, ())
            ]
            seen |= set(one.parents)
        return found

    @cached_property
    def _holders(self) -> list[tuple[tuple[str, ...], Contents]]:
        """Each object that may be imported from, with each class that it has implicits from."""
        return [
            (holder.path, parent)
            for holder in self._all
            if holder.is_object and holder.path and _INTERNAL.isdisjoint(holder.path)
            for parent in self._with_parents(holder)
            if parent.implicits or parent.extensions
        ]

    def _implicits(self, fits: Callable[[Implicit], bool]) -> list[Import]:
        return [
            Import(path, "" if one.is_given else one.name)
            for path, own in self._holders
            for one in map(Implicit._make, own.implicits)
            if fits(one)
        ]

    def for_given(self, classes: Collection[str]) -> list[Import]:
        """`classes` are the simple names of those of which an instance is missing."""

        def fits(one: Implicit) -> bool:
            own = self._with_parents(*self._classes.get(one.yields, ()))
            return not one.converts and not {one.yields, *[c.name for c in own]}.isdisjoint(classes)

        return _best(self._implicits(fits))

    def for_member(self, name: str, scala_3: bool) -> list[Import]:
        """The conversions of a library are imported all together, as its manual would say."""
        owners = {one.name for one in self._all if name in one.members and not one.is_object}
        if not owners and not any(name in contents.extensions for contents in self._all):
            return []

        def fits(one: Implicit) -> bool:
            own = self._with_parents(*self._classes.get(one.yields, ()))
            return any(c.name in owners and (one.converts or name in c.extensions) for c in own)

        direct = [Import(path, name) for path, own in self._holders if name in own.extensions]
        every = _WILDCARDS[not scala_3]
        own = self._implicits(fits) if owners else []
        return _best([*direct, *[one._replace(name=one.name and every) for one in own]])

    def type_classes(self, name: str) -> list[tuple[str, ...]]:
        """Those with an extension method of this name, or with it in the `Ops` of a companion.
        The most general come first."""
        own = [one for one in self._all if not one.is_object and one.path]
        found = [one for one in own if name in one.extensions]
        paths = [one.path for one in sorted(found, key=lambda one: len(self._with_parents(one)))]
        paths += [one.path[:-1] for one in own if one.name == "Ops" and name in one.members]
        return paths[:_MOST_BOUNDS]

    def for_name(self, name: str) -> list[Import]:
        classes = [
            Import(one.path[:-1], name) for one in self._all if one.path[1:] and one.name == name
        ]
        members = [
            Import(one.path, name) for one in self._all if one.is_object and name in one.members
        ]
        return _best([one for one in [*classes, *members] if one.holder])


def _best(found: list[Import]) -> list[Import]:
    """The standard library's come last, the shortest first."""

    def distance(one: Import) -> int:
        return len(one.holder) if one.holder[0] in ("scala", "java") else 0

    return sorted(dict.fromkeys(found), key=distance)[:_MOST_TRIED]
