"""Makes Ctrl-C arrive, whenever it is pressed, and lets a command clean up before it is ended.

Python drops an exception that is raised in a finaliser. One that is raised inside its import
machinery may also leave a lock held, for which the thread that starts SWI-Prolog waits for ever.
"""

from __future__ import annotations

import _thread
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

_PAUSE_SECONDS = 0.005


def _again_soon() -> None:
    def interrupt() -> None:
        time.sleep(_PAUSE_SECONDS)
        _thread.interrupt_main()

    _thread.start_new_thread(interrupt, ())


def _on_signal(_: int, frame: FrameType | None) -> None:
    if frame is None or not frame.f_code.co_filename.startswith("<frozen importlib"):
        raise KeyboardInterrupt
    _again_soon()


def _on_dropped(dropped: sys.UnraisableHookArgs) -> None:
    if dropped.exc_type is KeyboardInterrupt:
        _again_soon()
    else:
        sys.__unraisablehook__(dropped)


def never_lose_ctrl_c() -> None:
    """A process that was started to ignore it, as a shell's background job is, goes on doing so."""
    is_main = threading.current_thread() is threading.main_thread()
    if is_main and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _on_signal)
        sys.unraisablehook = _on_dropped


@contextmanager
def unwinding_when_terminated() -> Iterator[None]:
    """SIGTERM and SIGHUP unwind the stack as Ctrl-C does, and only then end the process. One that
    the process was started to ignore, as under `nohup`, stays ignored."""
    known = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    handled = [number for number in known if signal.getsignal(number) is signal.SIG_DFL]
    received: list[int] = []

    def unwind(number: int, frame: FrameType | None) -> None:
        received.append(number)
        _on_signal(number, frame)

    for number in handled:
        signal.signal(number, unwind)
    try:
        yield
    finally:
        for number in handled:
            signal.signal(number, signal.SIG_DFL)
        if received:
            signal.raise_signal(received[0])
