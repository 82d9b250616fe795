"""The imports that might bring a given, an extension method or a name into scope. They go by names
alone, so each is tried before it is proposed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection
from functools import cached_property
from typing import NamedTuple

from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.compiled.archives import Jar
from dotlog.languages.scala.compiled.contents import Contents, Implicit, contents_of
from dotlog.languages.scala.compiled.index import index_of
from dotlog.languages.scala.naming.sources import Sources
from dotlog.languages.scala.source.tokens import written_name
from dotlog.languages.scala.trees import ALL_GIVENS, ALL_NAMES, Name, Package, Record, Tree

_INTERNAL = frozenset(["runtime", "internal", "impl", "Predef"])
_WILDCARDS = ("*", "_")


class Import(NamedTuple):
    """Without a `name`, it takes the givens of the holder. The name may be a wildcard."""

    holder: tuple[str, ...]
    name: str = ""

    def __str__(self) -> str:
        words = [word for word in self.holder if not word.endswith("package")]
        is_named = self.name and self.name not in _WILDCARDS
        last = written_name(self.name) if is_named else self.name or "given"
        return f"import {'.'.join([*map(written_name, words), last])}"

    def record(self) -> Record:
        path: Tree = Package("")
        for word in self.holder:
            path = Name(word, False, path)
        named = ALL_NAMES if self.name in _WILDCARDS else (self.name, self.name)
        selectors = [named if self.name else ALL_GIVENS]
        return Record("import", at=-1, path=path, selectors=selectors)


class Imports:
    def __init__(self, sources: Sources) -> None:
        declared = [
            contents
            for file in sources.of_the_user.files
            for contents in contents_of(file.record, ())
        ]
        jars = [
            index_of(archive) for archive in sources.libraries.archives if isinstance(archive, Jar)
        ]
        self._all = declared + [
            Contents._make(row) for index in jars for row in index.rows("contents")
        ]
        self._classes: dict[str, list[Contents]] = defaultdict(list)
        for template in [contents for contents in self._all if not contents.is_object]:
            self._classes[template.name].append(template)

    def _with_parents(self, *first: Contents) -> list[Contents]:
        found, seen = list(first), set[str]()
        for template in found:
            found += [
                parent
                for name in set(template.parents) - seen
                for parent in self._classes.get(name, ())
            ]
            seen |= set(template.parents)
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
            Import(path, "" if offer.is_given else offer.name)
            for path, contents in self._holders
            for offer in map(Implicit._make, contents.implicits)
            if fits(offer)
        ]

    def for_given(self, classes: Collection[str]) -> list[Import]:
        """`classes` are the simple names of those of which an instance is missing."""

        def fits(offer: Implicit) -> bool:
            yielded = self._with_parents(*self._classes.get(offer.yields, ()))
            return not offer.converts and not {offer.yields, *[c.name for c in yielded]}.isdisjoint(
                classes
            )

        return _best(self._implicits(fits))

    def for_member(
        self, name: str, scala_3: bool, in_scope: Collection[str], lineage: Collection[str]
    ) -> list[Import]:
        """The conversions of a library are imported all together, as its manual would say.
        `in_scope` names the implicits that need no import. `lineage` has the simple names of the
        receiver's classes, or is empty if they are not known."""
        owners = {
            contents.name
            for contents in self._all
            if name in contents.members and not contents.is_object
        }
        if not owners and not any(name in contents.extensions for contents in self._all):
            return []

        def fits(offer: Implicit) -> bool:
            is_for_another = lineage and offer.takes in self._classes and offer.takes not in lineage
            if is_for_another or offer.name in in_scope:
                return False
            yielded = self._with_parents(*self._classes.get(offer.yields, ()))
            return any(
                c.name in owners and (offer.converts or name in c.extensions) for c in yielded
            )

        direct = [
            Import(path, name) for path, contents in self._holders if name in contents.extensions
        ]
        every = _WILDCARDS[not scala_3]
        offered = self._implicits(fits) if owners else []
        return _best(
            [*direct, *[clause._replace(name=clause.name and every) for clause in offered]]
        )

    def type_classes(self, name: str) -> list[tuple[str, ...]]:
        """Those with an extension method of this name. The most general come first."""
        classes = [contents for contents in self._all if not contents.is_object and contents.path]
        found = [contents for contents in classes if name in contents.extensions]
        paths = [
            contents.path
            for contents in sorted(found, key=lambda contents: len(self._with_parents(contents)))
        ]
        return paths[: strategy("type_classes_tried")]

    def for_name(self, name: str) -> list[Import]:
        classes = [
            Import(contents.path[:-1], name)
            for contents in self._all
            if contents.path[1:] and contents.name == name
        ]
        members = [
            Import(contents.path, name)
            for contents in self._all
            if contents.is_object and name in contents.members
        ]
        return _best([clause for clause in [*classes, *members] if clause.holder])


def _best(found: list[Import]) -> list[Import]:
    """The standard library's come last, the shortest first."""

    def distance(clause: Import) -> int:
        return len(clause.holder) if clause.holder[0] in ("scala", "java") else 0

    return sorted(dict.fromkeys(found), key=distance)[: strategy("imports_tried")]
