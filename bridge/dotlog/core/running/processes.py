"""Pools of worker processes."""

import gc
import multiprocessing
import signal
import sys
from concurrent.futures import ProcessPoolExecutor

# ProcessPoolExecutor refuses more on Windows.
_MOST_WINDOWS_JOBS = 61


def _start_worker(thresholds: tuple[int, int, int]) -> None:
    gc.set_threshold(*thresholds)
    # Ctrl-C reaches the whole process group, and the parent ends its workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)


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
