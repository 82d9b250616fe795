"""A process for each running request, so that one hard query blocks no other and can be stopped."""

import asyncio
import json
import multiprocessing
import time
from collections.abc import AsyncIterator, Mapping
from contextlib import suppress
from multiprocessing.connection import Connection

from dotlog.core.running.options import Options
from dotlog.core.running.processes import follow_parent
from dotlog_engine.sources import Source

MOST_AT_ONCE = 8
_KEPT_IDLE = 2
_POLL_SECONDS = 0.01
# A request may hold many items. It gets as much time as this many queries.
_QUERIES_A_REQUEST = 6


def _work(pipe: Connection, rules: tuple[Source, ...], options: Options) -> None:
    follow_parent()
    from dotlog.frontends.playground.events import events

    with suppress(EOFError, BrokenPipeError):
        while True:
            for event in events(pipe.recv(), rules, options):
                pipe.send(json.dumps(event))
            pipe.send(None)


class _Worker:
    def __init__(self, rules: tuple[Source, ...], options: Options) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe, theirs = context.Pipe()
        self.process = context.Process(target=_work, args=(theirs, rules, options), daemon=True)
        self.process.start()
        theirs.close()

    def end(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


def _notice(message: str) -> str:
    return json.dumps({"kind": "error", "message": message}) + "\n"


class Workers:
    def __init__(self, rules: tuple[Source, ...], options: Options) -> None:
        self.rules, self.options = rules, options
        self.idle: list[_Worker] = []
        self.busy: set[_Worker] = set()

    def warm(self) -> None:
        if not self.idle:
            self.idle.append(_Worker(self.rules, self.options))

    def close(self) -> None:
        for worker in [*self.idle, *self.busy]:
            worker.end()

    async def lines(self, request: Mapping[str, str]) -> AsyncIterator[str]:
        """One event a line. When the reader goes away, the worker is ended."""
        if len(self.busy) >= MOST_AT_ONCE:
            yield _notice("too many queries are running; stop one and try again")
            return
        self.warm()
        self.busy.add(worker := self.idle.pop())
        self.warm()
        deadline, done = time.monotonic() + _QUERIES_A_REQUEST * self.options.timeout + 5, False
        try:
            await asyncio.to_thread(worker.pipe.send, request)
            while not done and time.monotonic() < deadline:
                if not worker.pipe.poll():
                    await asyncio.sleep(_POLL_SECONDS)
                elif not (done := (line := worker.pipe.recv()) is None):
                    yield f"{line}\n"
            if not done:
                yield _notice(
                    "the time for one run is used up; start the server with a larger --timeout"
                )
        except (EOFError, OSError):
            yield _notice("the worker ended; the query may need more memory than there is")
        finally:
            self.busy.discard(worker)
            if done and len(self.idle) < _KEPT_IDLE:
                self.idle.append(worker)
            else:
                worker.end()
