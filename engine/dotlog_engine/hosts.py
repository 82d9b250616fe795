"""Loads a host by its name, and brings work to it."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

from dotlog_engine.errors import HostUnavailable, OutOfBudget
from dotlog_engine.runs import Host


def load_host(name: str) -> Host:
    """The host "swi" or "kanren"; raises HostUnavailable."""
    if name == "swi":
        from dotlog_engine.swi.host import swi_host

        return swi_host()
    from dotlog_engine.kanren.host import KanrenHost

    return KanrenHost()


def start_early(name: str) -> None:
    """Let a host start up while the caller does other work. A failure is met again at first use."""
    with suppress(HostUnavailable, OutOfBudget):
        load_host(name)


def on_prologs_thread(work: Callable[[], int]) -> int:
    """Quicker for work that asks SWI-Prolog often. It must be all that the process does: Ctrl-C
    reaches only the caller, and a goal of another thread may wait until the work ends."""
    from dotlog_engine.swi.host import swi_host

    try:
        connection = swi_host().connection
    except (HostUnavailable, OutOfBudget):
        return work()
    return connection.lend(work)
