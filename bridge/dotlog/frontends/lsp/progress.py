"""Tells the client how far the reading of a workspace has come."""

import asyncio
import time
from itertools import count

from lsprotocol import types
from pygls.lsp.server import LanguageServer

_SECONDS_BETWEEN_REPORTS = 0.5
_tokens = count(1)


class Progress:
    """Made on the server's thread, and called on the one that reads."""

    def __init__(self, server: LanguageServer) -> None:
        self.server, self.loop = server, asyncio.get_running_loop()
        window = server.client_capabilities.window
        self._is_shown = bool(window and window.work_done_progress)
        self._token: str | None = None
        self._due = time.monotonic() + _SECONDS_BETWEEN_REPORTS

    def __call__(self, done: int, total: int) -> None:
        if time.monotonic() > self._due and self._is_shown:
            self._due = time.monotonic() + _SECONDS_BETWEEN_REPORTS
            self.loop.call_soon_threadsafe(self._report, done, total)

    def _report(self, done: int, total: int) -> None:
        progress, said = self.server.work_done_progress, f"{done:,} of {total:,} files"
        if self._token is not None:
            progress.report(self._token, types.WorkDoneProgressReport(message=said))
        elif self._is_shown:
            progress.create(token := f"dotlog-{next(_tokens)}")
            progress.begin(token, types.WorkDoneProgressBegin("Reading Scala", message=said))
            self._token = token

    def end(self) -> None:
        if self._token is not None:
            self.server.work_done_progress.end(self._token, types.WorkDoneProgressEnd())
        self._token, self._is_shown = None, False
