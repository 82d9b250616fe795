"""The one model of classes and members, whatever they were read from."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple, TypeAlias

from dotlog.languages.scala.trees import Record

# Whether it names a type, and the name.
Key: TypeAlias = tuple[bool, str]

TYPE_KINDS = ("class", "type", "parameter")
_NAMED_KINDS = (*TYPE_KINDS, "object", "val", "var", "def")


class Origin(NamedTuple):
    """`kind` is source, library, prelude or question. A lower `layer` hides a higher one."""

    name: str
    kind: str = "source"
    layer: int = 0


class Declaration:
    def __init__(self, record: Record, owner: Declaration | None, origin: Origin) -> None:
        self.record, self.owner, self.origin = record, owner, origin
        self.kind, self.name, self.flags = record.kind, record.name, frozenset(record.flags)
        self.at, self.end = record.at, record.end
        self.key: Key = self.kind in TYPE_KINDS, self.name
        self.is_template = self.kind in ("class", "object")
        # Set by the table: the name under which the rules know it.
        self.identity = ""

    def __repr__(self) -> str:
        return f"<{self.kind} {self.full_name}>"

    def child(self, record: Record) -> Declaration:
        return Declaration(record, self, self.origin)

    @cached_property
    def parameters(self) -> list[Declaration]:
        return [self.child(record) for record in self.record.parameters]

    @cached_property
    def lists(self) -> list[tuple[str, list[Declaration]]]:
        return [(way, [self.child(record) for record in group]) for way, group in self.record.lists]

    @cached_property
    def values(self) -> list[Declaration]:
        return [value for _, group in self.lists for value in group]

    @cached_property
    def members(self) -> list[Declaration]:
        return [self.child(record) for record in self.record.members]

    @cached_property
    def declared(self) -> dict[Key, list[Declaration]]:
        """Its members by name. The parameters of a class are among them."""
        found: dict[Key, list[Declaration]] = {}
        for member in [*(self.values if self.is_template else ()), *self.members]:
            if member.kind in _NAMED_KINDS and member.name:
                found.setdefault(member.key, []).append(member)
        return found

    @cached_property
    def imports(self) -> list[Declaration]:
        return [member for member in self.members if member.kind == "import"]

    @cached_property
    def exports(self) -> list[Declaration]:
        return [member for member in self.members if member.kind == "export"]

    def enclosing(self) -> Iterator[Declaration]:
        """Itself, and then what is around it."""
        scope: Declaration | None = self
        while scope is not None:
            yield scope
            scope = scope.owner

    def descendants(self) -> Iterator[Declaration]:
        for member in self.members:
            yield member
            yield from member.descendants()

    @cached_property
    def is_static(self) -> bool:
        """Whether only packages and objects are around it."""
        owner = self.owner
        return owner is None or (owner.kind in ("package", "object") and owner.is_static)

    @property
    def is_member(self) -> bool:
        return self.owner is not None and self.owner.is_template and self.kind != "parameter"

    @cached_property
    def full_name(self) -> str:
        outer = self.owner.full_name if self.owner else ""
        return f"{outer}.{self.name}" if outer and self.name else outer or self.name

    @property
    def place(self) -> str:
        line = next((scope.record.line for scope in self.enclosing() if scope.record.line), None)
        has_lines = line and self.origin.kind == "source"
        return f"{self.origin.name}:{line}" if has_lines else self.origin.name
