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
    parameters: tuple[str, ...] = ()


class AssumeItem(NamedTuple):
    bindings: tuple[syntax.Binding, ...]
    at: int
    # The query's own context, which a relevant term must use, as against a file's library.
    arguments: bool = False


class DefItem(NamedTuple):
    name: str
    term: syntax.Term
    annotation: syntax.Type | None
    at: int


class AskItem(NamedTuple):
    query: syntax.Query
    at: int


Item: TypeAlias = CalculusItem | TypeItem | AssumeItem | DefItem | AskItem
