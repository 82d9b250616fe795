"""Caps the memory of a question. SWI-Prolog aborts the process when there is no more."""

from __future__ import annotations

import gc
import sys

MOST_GROWTH = 2**30
# A table that doubles needs room for both of its sizes at once.
_SPARE_ADDRESS_SPACE = 160 * 2**20
_SPARE_SHARE = 0.05
# Some 30 MB.
_FEWEST_NEW_BLOCKS = 300_000


class MemoryGuard:
    """Growth counts from the first look, so a quick question never loads psutil."""

    def __init__(self) -> None:
        self._first: int | None = None

    def is_short(self) -> bool:
        reserved, resident = _usage()
        self._first = self._first or resident
        return (
            resident - self._first > MOST_GROWTH
            or 0 <= _address_space() < reserved + _SPARE_ADDRESS_SPACE
            or (resident - self._first > _SPARE_ADDRESS_SPACE and _machine_is_full())
        )


class GarbageCollector:
    """For work that leaves much cyclic garbage in old objects, which Python collects seldom. It
    collects when the heap has grown by half, so its cost is in proportion to what is allocated."""

    def __init__(self) -> None:
        self._blocks_in_use: int | None = None

    def collect_if_due(self) -> None:
        blocks = sys.getallocatedblocks()
        if self._blocks_in_use is None:
            self._blocks_in_use = blocks
        elif blocks > self._blocks_in_use + max(self._blocks_in_use // 2, _FEWEST_NEW_BLOCKS):
            gc.collect()
            self._blocks_in_use = sys.getallocatedblocks()


def _usage() -> tuple[int, int]:
    """The reserved and the resident bytes of this process."""
    try:
        with open("/proc/self/statm", "rb") as file:
            import resource

            reserved, resident = file.read().split()[:2]
            return int(reserved) * resource.getpagesize(), int(resident) * resource.getpagesize()
    except OSError:
        return _usage_without_proc()


def _usage_without_proc() -> tuple[int, int]:
    if sys.platform == "linux":
        import resource

        # psutil would read /proc as well. The peak stands in for both sizes.
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024
        return peak, peak
    import psutil

    return 0, psutil.Process().memory_info().rss


def _address_space() -> int:
    if sys.platform == "win32":
        return -1
    import resource

    return resource.getrlimit(resource.RLIMIT_AS)[0]


def _machine_is_full() -> bool:
    try:
        import psutil

        memory = psutil.virtual_memory()
    except OSError:
        return False
    return memory.available < _SPARE_SHARE * memory.total
