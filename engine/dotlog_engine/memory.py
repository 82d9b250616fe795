"""Notices that memory is about to run out. SWI-Prolog aborts the process when it does."""

from __future__ import annotations

import os

# A table that doubles needs room for both of its sizes at once.
_SPARE_ADDRESS_SPACE = 160 * 2**20
_SHARE_OF_MEMORY = 0.6


def is_short() -> bool:
    """Always false on a system without /proc."""
    try:
        with open("/proc/self/statm", "rb") as file:
            reserved, resident = map(int, file.read().split()[:2])
    except OSError:
        return False
    import resource

    limit = resource.getrlimit(resource.RLIMIT_AS)[0]
    near_limit = 0 <= limit < reserved * resource.getpagesize() + _SPARE_ADDRESS_SPACE
    return near_limit or resident > _SHARE_OF_MEMORY * os.sysconf("SC_PHYS_PAGES")
