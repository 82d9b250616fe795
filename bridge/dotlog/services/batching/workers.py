"""Spreads lines over an executor, and loses none when a worker dies."""

import pkgutil
import sys
import threading
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager, suppress
from queue import Queue
from typing import Any
from weakref import WeakSet

from dotlog.core.input.errors import InputError
from dotlog.core.running.processes import end_pool, process_pool
from dotlog.services.batching.lines import Defaults, answer_line, failed, read_fields, result_line

_WINDOW = 256
_ATTEMPTS = 2
_CONNECT_SECONDS, _POLL_SECONDS = 10, 0.5


@contextmanager
def dask_executor(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'dotlog[dask]'") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError):
        raise InputError(f"no Dask scheduler answers at {address}") from None
    try:
        for place, run in (("scheduler", client.run_on_scheduler), ("workers", client.run)):
            try:
                run(pkgutil.resolve_name, "dotlog:__name__")
            except ImportError:
                raise InputError(f"dotlog is not installed on the Dask {place}") from None
        yield client.get_executor(pure=False)
    finally:
        with suppress(OSError):
            client.close(_CONNECT_SECONDS)


def _has_lost_its_scheduler(executor: Executor | None) -> bool:
    """Dask's executor then leaves its futures waiting for ever."""
    return getattr(getattr(executor, "_client", None), "status", "running") != "running"


def _read_ahead(items: Iterable[Any]) -> Queue[Any]:
    """A thread does the waiting for input, so a result is not held up by a line yet to come."""
    queue: Queue[Any] = Queue(_WINDOW)

    def read() -> None:
        try:
            for item in items:
                queue.put(item)
            queue.put(None)
        except Exception as error:
            queue.put(error)

    threading.Thread(target=read, daemon=True).start()
    return queue


class Workers:
    """With no executor, or once the given one is broken, a pool of `jobs` processes."""

    def __init__(self, executor: Executor | None, jobs: int | None = None) -> None:
        self._given = executor
        self._pool: ProcessPoolExecutor | None = None
        self._remote: WeakSet[Future[str]] = WeakSet()
        self._jobs: int = jobs or getattr(executor, "_max_workers", 1)

    def results(self, numbered: Iterable[tuple[int, str]], defaults: Defaults) -> Iterator[str]:
        queue = _read_ahead(numbered)
        pending: deque[tuple[tuple[int, str], Future[str]]] = deque()
        ended = False
        try:
            while pending or not ended:
                while not ended and len(pending) < _WINDOW and not (pending and queue.empty()):
                    if isinstance(item := queue.get(), Exception):
                        raise item
                    if not (ended := item is None):
                        pending.append((item, self._submit(item[0], item[1], defaults)))
                if pending:
                    item, future = pending.popleft()
                    try:
                        result = self._awaited(future)
                    except Exception:
                        for _, other in pending:
                            with suppress(Exception):
                                self._awaited(other)
                        result = self._alone(item[0], item[1], defaults)
                    yield result
        finally:
            for _, future in pending:
                with suppress(Exception):
                    future.cancel()
            if self._pool:
                end_pool(self._pool)

    def _awaited(self, future: Future[str]) -> str:
        while not wait([future], _POLL_SECONDS).done:
            if future in self._remote and _has_lost_its_scheduler(self._given):
                raise BrokenExecutor
        return future.result()

    def _submit(self, number: int, line: str, defaults: Defaults) -> Future[str]:
        if not self._pool and _has_lost_its_scheduler(self._given):
            print("dotlog: the Dask scheduler is gone, so the rest runs here", file=sys.stderr)
        elif executor := self._pool or self._given:
            with suppress(BrokenExecutor):
                future = executor.submit(answer_line, number, line, defaults)
                if executor is self._given:
                    self._remote.add(future)
                return future
        self._pool = process_pool(self._jobs)
        return self._pool.submit(answer_line, number, line, defaults)

    def _alone(self, number: int, line: str, defaults: Defaults) -> str:
        """With nothing else running, a death is this line's own doing."""
        message = "this line ended its worker twice"
        for _ in range(_ATTEMPTS):
            try:
                return self._awaited(self._submit(number, line, defaults))
            except ImportError as error:
                message = f"a worker cannot import dotlog: {error}"
            except Exception as error:
                if "deserializ" in str(error):
                    message = "dotlog is not installed on the Dask scheduler"
        fields = {}
        with suppress(InputError):
            fields = read_fields(line)
        return result_line(failed(fields, InputError(message, number)))
