"""An open .dot file, and the task that keeps its results up to date."""

from __future__ import annotations

import asyncio
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from lsprotocol import types

from dotlog.core.editing.documents import QUICK_SECONDS, Client, Document
from dotlog.core.editing.jobs import off_thread
from dotlog.core.editing.positions import Lines
from dotlog.core.input.errors import DefinitionError, DotlogError, InputError
from dotlog.core.input.text import Text
from dotlog.core.workspace import Setting
from dotlog.languages.dot.answering.environment import Environment
from dotlog.languages.dot.editor.checking import (
    Entry,
    answer,
    checked,
    end_of,
    token_groups,
    unchanged,
)
from dotlog.languages.dot.notation.parser import is_graphviz

if TYPE_CHECKING:
    from lark import Token

# Diagnostics are shown as far as they are known, when checking takes longer than this.
_SECONDS_OF_SILENCE = 2.0


class CheckedDocument(Document):
    def __init__(self, path: str, client: Client, changed: Callable[[bool], None]) -> None:
        super().__init__(path, client, changed)
        self.text, self.options = Text(), client.options
        self._checked_by: Setting | None = None
        self.groups: list[list[Token]] = []
        self.entries: list[Entry] = []
        self.refusal: InputError | None = None

    def edit(self, lines: Lines) -> None:
        self.close()
        if self._checked_by != self.setting:
            self.empty = Environment(self.setting.calculus, self.setting.rules)
            self.empty.chosen, self.added = False, self.empty.scope.calculus.added
            self._checked_by, self.entries = self.setting, []
        self.text, self.lines, self.refusal = Text(lines.content), lines, None
        try:
            self.groups = [] if is_graphviz(self.text) else token_groups(self.text, self.added)
        except InputError as error:
            self.groups, self.refusal = [], error
        self.entries = unchanged(self.entries, self.text, self.groups)
        self.task = asyncio.create_task(self._update())

    @property
    def is_settled(self) -> bool:
        return self.is_checked and not any(entry.waits for entry in self.entries)

    @property
    def is_checked(self) -> bool:
        return len(self.entries) == len(self.groups)

    async def _update(self) -> None:
        interim = asyncio.get_running_loop().call_later(_SECONDS_OF_SILENCE, self.changed, True)
        try:
            for tokens in self.groups[len(self.entries) :]:
                before = self.entries[-1].after if self.entries else self.empty
                self.entries.append(
                    await off_thread(partial(checked, before, self.text, tokens, self.options))
                )
                self.advance()
        finally:
            interim.cancel()
        self.changed(True)
        for is_slow in (False, True):
            seconds = self.options.timeout if is_slow else min(QUICK_SECONDS, self.options.timeout)
            waiting = [entry for entry in self.entries if entry.waits and entry.is_slow == is_slow]
            for entry in waiting:
                await self._answer(entry, seconds)
            if waiting:
                self.changed(False)

    async def _answer(self, entry: Entry, seconds: float) -> None:
        options = self.options._replace(
            timeout=seconds, why=True, derivation=True, written="reader"
        )
        found = await off_thread(partial(answer, entry, self.text, options))
        if isinstance(found, DotlogError):
            entry.error = found
            self.changed(True)
        else:
            is_cut = (
                "--timeout" in (found.reason or "") and not found and seconds < self.options.timeout
            )
            entry.result, entry.is_final = None if is_cut else found, not is_cut
            entry.is_slow = is_cut
        self.advance()

    def number_at(self, offset: int) -> int | None:
        """That of the last item that begins at the offset or before it."""
        numbers = [
            n for n, tokens in enumerate(self.groups) if (tokens[0].start_pos or 0) <= offset
        ]
        return numbers[-1] if numbers else None

    def environment_before(self, number: int) -> Environment:
        """Or the latest that there is."""
        known = self.entries[:number]
        return known[-1].after if known else self.empty

    def diagnostics(self, with_verdicts: bool) -> list[types.Diagnostic]:
        found = [self._diagnostic(self.refusal, [])] if self.refusal else []
        for entry, tokens in zip(self.entries, self.groups, strict=False):
            if entry.error:
                found.append(self._diagnostic(entry.error, tokens))
            elif with_verdicts and (hint := entry.hint()):
                where = self.lines.range(entry.end, entry.end)
                found.append(
                    types.Diagnostic(where, hint, types.DiagnosticSeverity.Hint, source="dotlog")
                )
        return found

    def _diagnostic(self, error: DotlogError, tokens: list[Token]) -> types.Diagnostic:
        start = (tokens[0].start_pos or 0) if tokens else 0
        if error.line and error.line <= len(self.lines.starts):
            start = self.lines.starts[error.line - 1] + (error.column or 1) - 1
        end = next((end_of(token) for token in tokens if end_of(token) > start), start)
        start = start if start < end or not tokens else tokens[-1].start_pos or 0
        is_open = (
            isinstance(error, DefinitionError)
            and error.result is not None
            and error.result.verdict == "unknown"
        )
        severity = types.DiagnosticSeverity.Warning if is_open else types.DiagnosticSeverity.Error
        return types.Diagnostic(
            self.lines.range(start, end), error.to_json()["message"], severity, source="dotlog"
        )
