"""An edit that may fix an error, and the order in which the kinds of them are offered."""

from __future__ import annotations

from enum import IntEnum
from typing import TYPE_CHECKING, NamedTuple

from dotlog.core.results.reports import Edit
from dotlog.languages.scala.expressions.imports import Import

if TYPE_CHECKING:
    from tree_sitter import Node


class Change(IntEnum):
    """How much of what was written an edit gives up, the least first."""

    # All stays, and was only out of scope or out of order.
    IMPORT_OR_ORDER = 0
    # A name gives way to one like it, or a wrapper goes.
    SPELLING = 1
    # The value stays whole, in another form.
    FORM = 2
    # The method asks more of its callers.
    SIGNATURE = 3
    # Another method of the standard library takes the same arguments, as `find` for `filter`.
    METHOD = 4
    # Something else is computed from the value.
    MEANING = 5


class Proposal(NamedTuple):
    """`edits` are inside `node`, and `header` before it."""

    change: Change
    node: Node
    edits: tuple[Edit, ...] = ()
    imports: tuple[Import, ...] = ()
    header: tuple[Edit, ...] = ()
    title: str = ""

    @property
    def preamble(self) -> str:
        return "; ".join(map(str, self.imports))
