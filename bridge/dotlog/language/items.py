"""The items of a file."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from dotlog import syntax


class CalculusItem(NamedTuple):
    name: str
    at: int


class TypeItem(NamedTuple):
    name: str
    type: syntax.Type
    at: int


class AssumeItem(NamedTuple):
    bindings: tuple[syntax.Binding, ...]
    at: int


class DefItem(NamedTuple):
    name: str
    term: syntax.Term
    annotation: syntax.Type | None
    at: int


class AskItem(NamedTuple):
    query: syntax.Query
    at: int


Item: TypeAlias = CalculusItem | TypeItem | AssumeItem | DefItem | AskItem
