"""An edit that may fix an error."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from dotlog.core.results.reports import Edit
from dotlog.languages.scala.errors.scenes import Evidence
from dotlog.languages.scala.expressions.imports import Import

if TYPE_CHECKING:
    from tree_sitter import Node


class Proposal(NamedTuple):
    """`edits` are inside `node`, and `header` before it. With `evidence`, that is all that the
    header adds. It `respells` if it only writes a name like the one that stands there."""

    node: Node
    edits: tuple[Edit, ...] = ()
    imports: tuple[Import, ...] = ()
    header: tuple[Edit, ...] = ()
    evidence: Evidence | None = None
    title: str = ""
    respells: bool = False

    @property
    def preamble(self) -> str:
        return "; ".join(map(str, self.imports))
