"""An open file, as the language server sees it. A language overrides what it can tell."""

from __future__ import annotations

import asyncio
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from lsprotocol import types

from dotlog.core.editing.positions import Lines
from dotlog.core.running.options import Options

if TYPE_CHECKING:
    from dotlog.core.results.verdicts import Result
    from dotlog.core.workspace import Setting

TOKEN_TYPES = ["keyword", "type", "variable", "property", "operator", "comment", "macro"]
# Every `ask` gets this long first, so that a hard one holds up no other.
QUICK_SECONDS = 1.0
_LONGEST_HINT = 80


def verdict_hint(result: Result, with_answers: bool) -> str:
    answers = [answer.text for answer in result.answers or ()] if with_answers else []
    shown = f"{result.verdict}: {', '.join(answers)}" if answers else result.verdict
    return shown if len(shown) <= _LONGEST_HINT else f"{shown[:_LONGEST_HINT]}..."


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
    """`changed` is called whenever there is more to show; with True, for new diagnostics.

    `setting` has the rules that it goes by, and is set before each edit.
    """

    def __init__(self, path: str, client: Client, changed: Callable[[bool], None]) -> None:
        self.path, self.client, self.changed = path, client, changed
        self.lines, self.setting = Lines("", ""), client.setting
        # It keeps the results up to date.
        self.task: asyncio.Task[None] | None = None
        self._progress = asyncio.Event()

    def advance(self) -> None:
        """Wakes the requests that wait."""
        self._progress.set()
        self._progress = asyncio.Event()

    async def until(self, is_ready: Callable[[], bool], seconds: float) -> None:
        deadline = time.monotonic() + seconds
        while not is_ready() and (left := deadline - time.monotonic()) > 0:
            with suppress(TimeoutError):
                await asyncio.wait_for(self._progress.wait(), min(left, 0.1))

    def encoded(self, coloured: Iterable[tuple[int, int, str]]) -> list[int]:
        """Semantic tokens, from the start, the end and the type of each."""
        data: list[int] = []
        line = column = 0
        for start, end, kind in coloured:
            at, size = self.lines.position(start), self.lines.units(self.lines.content[start:end])
            moved = at.character - (column if at.line == line else 0)
            data += [at.line - line, moved, size, TOKEN_TYPES.index(kind), 0]
            line, column = at.line, at.character
        return data

    def edit(self, lines: Lines) -> None:
        self.lines = lines

    def close(self) -> None:
        if self.task:
            self.task.cancel()
        self.advance()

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

    async def tokens(self) -> list[int] | None:
        return None

    async def offers(
        self, start: int, end: int, diagnostics: Sequence[types.Diagnostic]
    ) -> list[Offer]:
        return []
