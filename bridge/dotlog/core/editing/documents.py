"""An open file, as the language server sees it. A language overrides what it can tell."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from lsprotocol import types

from dotlog.core.editing.positions import Lines
from dotlog.core.running.options import Options

if TYPE_CHECKING:
    from dotlog.core.workspace import Setting

TOKEN_TYPES = ["keyword", "type", "variable", "property", "operator", "comment", "macro"]


class Offer(NamedTuple):
    """Edits to make; or without any, a text to show."""

    title: str
    edits: list[types.TextEdit]
    shown: str = ""
    is_sure: bool = False


@dataclass
class Client:
    """`setting` is that of the command line, and `configured` is what the editor has set."""

    setting: Setting
    options: Options
    root: str = ""
    folders: Sequence[str] = ()
    configured: dict[str, Any] = field(default_factory=dict)
    documents: dict[str, Document] = field(default_factory=dict)


class Document:
    """`changed` is called whenever there is more to show; with True, for new diagnostics."""

    def __init__(self, path: str, client: Client, changed: Callable[[bool], None]) -> None:
        self.path, self.client, self.changed = path, client, changed
        self.lines = Lines("", "")

    def edit(self, lines: Lines) -> None:
        self.lines = lines

    def close(self) -> None:
        pass

    @property
    def is_settled(self) -> bool:
        """Whether no hint is still to come."""
        return True

    def diagnostics(self, with_verdicts: bool) -> list[types.Diagnostic] | None:
        return None

    async def hints(
        self, wanted: types.Range, is_asked_again: bool
    ) -> list[types.InlayHint] | None:
        return None

    async def hover(self, offset: int) -> types.Hover | None:
        return None

    async def completions(self, offset: int) -> list[types.CompletionItem] | None:
        return None

    def definition(self, offset: int) -> types.Range | None:
        return None

    def tokens(self) -> list[int] | None:
        return None

    async def offers(
        self, start: int, end: int, diagnostics: Sequence[types.Diagnostic]
    ) -> list[Offer]:
        return []
