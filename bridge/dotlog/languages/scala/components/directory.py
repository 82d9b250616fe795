"""The entries of one program: from the index of each jar, and from the declarations for all else.
It goes by the names of classes alone. Whether a call is well typed is for the rules to say."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from dotlog.languages.scala.compiled import entries
from dotlog.languages.scala.compiled.archives import Image, Jar
from dotlog.languages.scala.compiled.contents import head_name
from dotlog.languages.scala.compiled.entries import ANY_HEAD, ROOTS, Entry, class_name, simple_name
from dotlog.languages.scala.compiled.index import index_of
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.naming.scopes import is_a
from dotlog.languages.scala.naming.terms import Resolver
from dotlog_engine.terms import Term, Value

_EXTREMES = {"any": ROOTS[0], "java_object": ROOTS[0], "nothing": "scala.Nothing"}


class Directory:
    """Its methods are called while the resolver is asked a question."""

    def __init__(self, resolver: Resolver) -> None:
        self.resolver, self.scopes = resolver, resolver.scopes
        self._archives = resolver.sources.libraries.archives
        self._indexes = [index_of(jar) for jar in self._archives if isinstance(jar, Jar)]
        self._has_jdk = False
        self._declarations: dict[str, Declaration | None] = {}
        self._canonical: dict[str, str] = {}
        self._lineages: dict[str, list[str]] = {}
        self._members: dict[str, list[Entry]] = {}
        self._filed: dict[tuple[str, str], list[Entry]] = {}
        # The declaration of each entry that no index has.
        self.declared: dict[Entry, Declaration] = {}

    def open_jdk(self) -> None:
        """Its index takes longest to make, and most searches have no use for it."""
        if not self._has_jdk:
            self._indexes += [index_of(jdk) for jdk in self._archives if isinstance(jdk, Image)]
            self._has_jdk = True
            self._filed.clear()

    def head(self, term: Value) -> str:
        """Of a type of the rules, or of a class that they name."""
        match term:
            case Term("app" | "byname" | "repeated" | "refined" | "and", (inner, *_)):
                return self.head(inner)
            case Term("rec" | "lam", (_, inner)):
                return self.head(inner)
            case Term("lit", (name, _)):
                return str(name)
            case Term("sel", (prefix, name)):
                found = next(iter(self.scopes.declarations(prefix, (True, name))), None)
            case Term("cls" | "ref", _):
                found = self.scopes.declaration(term)
            case _:
                return _EXTREMES.get(str(term), ANY_HEAD)
        return self._name(found) if found else ANY_HEAD

    def _name(self, declaration: Declaration) -> str:
        is_static = declaration.is_static and declaration.origin.kind != "question"
        name = class_name(declaration)
        if not is_static and not declaration.is_template:
            name = f"{declaration.name}@{id(declaration)}"
        self._declarations[name] = declaration
        return name

    def _declared_head(self, member: Declaration) -> str:
        if member.origin.kind == "library":
            return entries.compiled_head(member)
        declared = self.resolver.declared(member, "type")
        found = self.declaration(head := self.head(declared))
        if found is None or found.is_template or "opaque" in found.flags:
            return head
        is_of_the_class = found.kind == "parameter" and found.owner is member.owner
        if is_of_the_class:
            return entries.parameter_head(found)
        return entries.APPLIED if is_a(declared, "app") else ANY_HEAD

    def declaration(self, head: str) -> Declaration | None:
        if head not in self._declarations and not entries.is_variable(head):
            outer, _, name = head.removesuffix("$").rpartition(".")
            key = not head.endswith("$"), name
            found = self.resolver.table.top_level(outer, key)
            for holder in (f"{outer}$", outer) if outer else ():
                if found is None and (owner := self.declaration(holder)):
                    found = next(iter(owner.declared.get(key, ())), None)
            self._declarations[head] = found
        return self._declarations.get(head)

    def _rows(self, word: str, head: str) -> Any:
        known = self._declarations.get(head)
        indexes = () if known and known.origin.kind != "library" else self._indexes
        return next((rows for index in indexes if (rows := index.rows(word, head))), ())

    def canonical(self, head: str) -> str:
        """The head of what an alias in a library stands for."""
        if head not in self._canonical:
            self._canonical[head] = ANY_HEAD
            meaning = self._rows("alias", head)
            self._canonical[head] = self.canonical(meaning[0]) if meaning else head
        return self._canonical[head]

    def _parents(self, head: str) -> list[str]:
        if rows := self._rows("parents", head):
            return [self.canonical(parent) for parent in rows[0]]
        found = self.declaration(head)
        is_class = found is not None and found.is_template
        return list(map(self.head, self.resolver.parents(found))) if found and is_class else []

    def lineage(self, head: str) -> list[str]:
        """The class and all that it extends, each before its parents."""
        if head not in self._lineages:
            self._lineages[head] = [head]
            above = [name for parent in self._parents(head)[::-1] for name in self.lineage(parent)]
            last_places = dict.fromkeys(reversed([head, *above, ROOTS[0]]))
            self._lineages[head] = [name for name in reversed(last_places) if name != ANY_HEAD]
        return self._lineages[head]

    def _declared_members(self, head: str) -> list[Entry]:
        if self._rows("parents", head):
            return list(map(Entry._make, self._rows("members", head)))
        if (template := self.declaration(head)) is None or not template.is_template:
            return []
        found = entries.members_of(template, self._declared_head)
        for entry in found:
            self.declared[entry] = template.declared[False, entry.name][entry.overload]
        return found

    def members(self, head: str) -> list[Entry]:
        """With those that it inherits, and without the deprecated."""
        if head not in self._members:
            found: dict[object, Entry] = {}
            for owner in self.lineage(head):
                for entry in self._declared_members(owner):
                    found.setdefault((entry.name, *map(simple_name, entry.arguments)), entry)
            self._members[head] = [e for e in found.values() if "@deprecated" not in e.flags]
        return self._members[head]

    def filed(self, word: str, head: str) -> list[Entry]:
        """The static members that a class is filed with: under `gives`, `takes` or `converts`."""
        if (key := (word, simple_name(head))) not in self._filed:
            rows = [row for index in self._indexes for row in index.rows(*key)]
            self._filed[key] = [*self._filed_in_sources(*key), *map(Entry._make, rows)]
        return self._filed[key]

    def _filed_in_sources(self, word: str, simple_name: str) -> Iterator[Entry]:
        for static in self._shelves.get((word == "gives", simple_name), ()):
            found = self._static_entries(static)
            yield from (entry for entry in found if entry.is_conversion == (word == "converts"))

    @cached_property
    def _shelves(self) -> dict[tuple[bool, str], list[Declaration]]:
        """The static members of the sources, by whether they give a class or take it, and by the
        name that is written for it."""
        shelves: dict[tuple[bool, str], list[Declaration]] = {}
        for static in self.resolver.sources.statics:
            if static.kind not in ("class", "def", "val"):
                continue
            taken = {head_name(parameter.record.type) for parameter in static.values}
            given = {*map(head_name, [static.record.type, *static.record.parents])}
            if static.kind == "class":
                given.add(static.name)
            for is_given, names in ((False, taken), (True, given)):
                if names & {parameter.name for parameter in static.parameters}:
                    names.add(ANY_HEAD)
                for name in names:
                    shelves.setdefault((is_given, name), []).append(static)
        return shelves

    def _static_entries(self, static: Declaration) -> list[Entry]:
        if static.owner is None or any(entries.UNLISTED & o.flags for o in static.enclosing()):
            return []
        if static.kind == "class":
            self._name(static)
            found = list(entries.constructors_of(static, self._declared_head))
        else:
            found = [entries.entry_of(static, self._declared_head)]
        holder = self._name(static.owner) if static.owner.is_template else static.owner.full_name
        found = [entry._replace(holders=(holder,)) for entry in found]
        self.declared |= dict.fromkeys(found, static)
        return found

    def member(self, entry: Entry) -> Declaration | None:
        """For a constructor, its class."""
        if entry in self.declared:
            return self.declared[entry]
        owner = self.declaration(entry.owner)
        if owner is None or entry.name == entries.CONSTRUCTOR:
            return owner
        overloads = owner.declared.get((False, entry.name), [])
        return overloads[entry.overload] if entry.overload < len(overloads) else None
