"""Threads with room for deep recursion."""

import threading
from collections.abc import Callable

from dotlog_engine.errors import OutOfBudget

_STACK_BYTES = 256 * 2**20
_lock = threading.Lock()


def start_deep_thread(target: Callable[[], None]) -> None:
    with _lock:
        usual = threading.stack_size(_STACK_BYTES)
        try:
            threading.Thread(target=target, daemon=True, name="dotlog").start()
        except RuntimeError as error:
            raise OutOfBudget("memory") from error
        finally:
            threading.stack_size(usual)
