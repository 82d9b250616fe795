"""Pools of worker processes."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from concurrent.futures import ProcessPoolExecutor

# ProcessPoolExecutor refuses more on Windows.
_MOST_WINDOWS_JOBS = 61


def follow_parent() -> None:
    """A worker ends when its parent does, even one that was killed and could not end it."""
    # Ctrl-C reaches the whole process group, and the parent ends its workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_after_parent, daemon=True).start()


def _exit_after_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)


def _start_worker(thresholds: tuple[int, int, int]) -> None:
    gc.set_threshold(*thresholds)
    follow_parent()


def process_pool(jobs: int) -> ProcessPoolExecutor:
    jobs = min(jobs, _MOST_WINDOWS_JOBS) if sys.platform == "win32" else jobs
    # A forked child would inherit SWI-Prolog's locks without its threads.
    return ProcessPoolExecutor(
        jobs, multiprocessing.get_context("spawn"), _start_worker, (gc.get_threshold(),)
    )


def end_pool(pool: ProcessPoolExecutor) -> None:
    """Stop at once, even in the middle of a search."""
    processes = list((pool._processes or {}).values())
    for process in processes:
        process.kill()
    pool.shutdown(cancel_futures=True)
