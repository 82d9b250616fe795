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
        # Set by the table: the name under which the rules know it.
        self.identity = ""

    def __repr__(self) -> str:
        return f"<{self.kind} {self.full_name}>"

    def child(self, record: Record) -> Declaration:
        return Declaration(record, self, self.origin)

    @property
    def key(self) -> Key:
        return self.kind in TYPE_KINDS, self.name

    @property
    def is_template(self) -> bool:
        return self.kind in ("class", "object")

    @cached_property
    def parameters(self) -> list[Declaration]:
        return [self.child(one) for one in self.record.parameters]

    @cached_property
    def lists(self) -> list[tuple[str, list[Declaration]]]:
        return [(way, [self.child(one) for one in ones]) for way, ones in self.record.lists]

    @cached_property
    def values(self) -> list[Declaration]:
        return [one for _, ones in self.lists for one in ones]

    @cached_property
    def members(self) -> list[Declaration]:
        return [self.child(one) for one in self.record.members]

    @cached_property
    def declared(self) -> dict[Key, list[Declaration]]:
        """Its members by name. The parameters of a class are among them."""
        found: dict[Key, list[Declaration]] = {}
        for one in [*(self.values if self.is_template else ()), *self.members]:
            if one.kind in _NAMED_KINDS and one.name:
                found.setdefault(one.key, []).append(one)
        return found

    @cached_property
    def imports(self) -> list[Declaration]:
        return [one for one in self.members if one.kind == "import"]

    @cached_property
    def exports(self) -> list[Declaration]:
        return [one for one in self.members if one.kind == "export"]

    def enclosing(self) -> Iterator[Declaration]:
        """Itself, and then what is around it."""
        one: Declaration | None = self
        while one is not None:
            yield one
            one = one.owner

    def descendants(self) -> Iterator[Declaration]:
        for one in self.members:
            yield one
            yield from one.descendants()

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
        line = next((one.record.line for one in self.enclosing() if one.record.line), None)
        has_lines = line and self.origin.kind == "source"
        return f"{self.origin.name}:{line}" if has_lines else self.origin.name
