"""Work on a thread of its own, which ends soon after it is told to."""

import asyncio
import contextvars
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from dotlog_engine.runs import Interrupted, stop_signal
from dotlog_engine.threads import start_deep_thread

_Result = TypeVar("_Result")
_SECONDS_TO_GIVE_WAY = 0.05
_urgent: set[threading.Event] = set()


class _PoliteStop(threading.Event):
    """A search looks at this between its slices, which is where it can let an urgent one pass."""

    def is_set(self) -> bool:
        return self.wait(_SECONDS_TO_GIVE_WAY if _urgent else 0)


async def off_thread(work: Callable[[], _Result], is_urgent: bool = False) -> _Result:
    """Cancelling the task that awaits this ends the search."""
    loop, stop = asyncio.get_running_loop(), threading.Event() if is_urgent else _PoliteStop()
    done: asyncio.Future[_Result] = loop.create_future()

    def settle(finish: Callable[[], None]) -> None:
        with suppress(RuntimeError):  # The server has ended.
            loop.call_soon_threadsafe(lambda: None if done.done() else finish())

    def run() -> None:
        stop_signal.set(stop)
        try:
            result = work()
            settle(lambda: done.set_result(result))
        except Interrupted:
            pass
        except Exception as error:
            settle(lambda fault=error: done.set_exception(fault))  # type: ignore[misc]

    context = contextvars.copy_context()
    start_deep_thread(lambda: context.run(run))
    if is_urgent:
        _urgent.add(stop)
    try:
        return await done
    finally:
        _urgent.discard(stop)
        stop.set()
