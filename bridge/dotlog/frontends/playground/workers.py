"""A process for each running request, so that one hard query blocks no other and can be stopped."""

import asyncio
import gc
import json
import multiprocessing
import time
from collections.abc import AsyncIterator, Mapping
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import NamedTuple

from dotlog.core.running.options import Options
from dotlog.core.running.processes import follow_parent
from dotlog.core.workspace import Setting

MOST_AT_ONCE = 8
_KEPT_IDLE = 2
_POLL_SECONDS = 0.01
# A request may hold many items. It gets as much time as this many queries.
_QUERIES_A_REQUEST = 6
_SECONDS_TO_COMPILE = 30


def _work(pipe: Connection, thresholds: tuple[int, int, int]) -> None:
    gc.set_threshold(*thresholds)
    follow_parent()
    from dotlog.frontends.playground.events import serve_job

    with suppress(EOFError, BrokenPipeError):
        while True:
            job = pipe.recv()
            try:
                serve_job(**job._asdict(), tell=lambda event: pipe.send(json.dumps(event)))
            except (MemoryError, BrokenPipeError):
                raise
            except Exception as fault:
                pipe.send(_notice(f"dotlog itself is at fault here: {fault!r}"))
            pipe.send(None)


class Job(NamedTuple):
    """`action` is run, export or conjectures."""

    action: str
    fields: Mapping[str, str]
    setting: Setting
    options: Options


class _Worker:
    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe, theirs = context.Pipe()
        self.process = context.Process(target=_work, args=(theirs, gc.get_threshold()), daemon=True)
        self.process.start()
        theirs.close()
        # It remembers the forms of the user's files as they were when it first ran.
        self.stamp: str | None = None

    def end(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


def _notice(message: str) -> str:
    return json.dumps({"kind": "error", "message": message})


class Workers:
    def __init__(self) -> None:
        self.idle: list[_Worker] = []
        self.busy: set[_Worker] = set()

    def warm(self) -> None:
        if not self.idle:
            self.idle.append(_Worker())

    def close(self) -> None:
        for worker in [*self.idle, *self.busy]:
            worker.end()

    def _taken(self, stamp: str) -> _Worker:
        for stale in [worker for worker in self.idle if worker.stamp not in (None, stamp)]:
            self.idle.remove(stale)
            stale.end()
        self.warm()
        self.busy.add(worker := self.idle.pop())
        worker.stamp = stamp
        self.warm()
        return worker

    async def lines(self, job: Job, stamp: str) -> AsyncIterator[str]:
        """One event a line. When the reader goes away, the worker is ended."""
        if len(self.busy) >= MOST_AT_ONCE:
            yield _notice("too many queries are running; stop one and try again") + "\n"
            return
        worker, seconds = self._taken(stamp), _QUERIES_A_REQUEST * job.options.timeout
        deadline, done = time.monotonic() + seconds + _SECONDS_TO_COMPILE, False
        try:
            await asyncio.to_thread(worker.pipe.send, job)
            while not done and time.monotonic() < deadline:
                if not worker.pipe.poll():
                    await asyncio.sleep(_POLL_SECONDS)
                elif not (done := (line := worker.pipe.recv()) is None):
                    yield f"{line}\n"
            if not done:
                yield _notice("the time for one run is used up; raise the time limit") + "\n"
        except (EOFError, OSError):
            yield _notice("the worker ended; the query may need more memory than there is") + "\n"
        finally:
            self.busy.discard(worker)
            if done:
                # One that has run has its rules loaded, so it is taken first and ended last.
                self.idle.append(worker)
            else:
                worker.end()
            while len(self.idle) > _KEPT_IDLE:
                self.idle.pop(0).end()
