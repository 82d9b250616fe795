"""The `dotlog` command."""

import atexit
import gc
import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from importlib import import_module

from dotlog.frontends.cli.arguments import EXIT_STATUS, parse_arguments
from dotlog.frontends.cli.interrupts import never_lose_ctrl_c, unwinding_when_terminated

_SEARCHING = (
    "subtype",
    "check",
    "types",
    "synth",
    "ask",
    "eval",
    "lookup",
    "run",
    "fill",
    "explain",
    "given",
    "lsp",
)
_OBJECTS_BETWEEN_COLLECTIONS = 50_000
_INTERRUPTED, _CLOSED_PIPE, _INTERNAL = 130, 141, 70


def main(argv: Sequence[str] | None = None) -> int:
    try:
        if argv is None:
            never_lose_ctrl_c()
        status = _run(argv)
        sys.stdout.flush()
    except KeyboardInterrupt:
        if argv is None:
            _leave_at_once(_INTERRUPTED)
        return _INTERRUPTED
    except BrokenPipeError:
        # Python flushes once more at exit, and would complain then.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _CLOSED_PIPE
    except OSError as error:
        print(f"dotlog: {error.strerror or error}", file=sys.stderr)
        return EXIT_STATUS["error"]
    return status


def _leave_at_once(status: int) -> None:
    """An orderly exit would wait for SWI-Prolog, or unload it while another thread starts it."""
    try:
        sys.stdout.flush()
    finally:
        os._exit(status)


def _only_explains(arguments: Namespace) -> bool:
    """With `--confirm`, Ctrl-C has to reach the code that removes the copy of the sources."""
    return arguments.command == "explain" and arguments.engine != "kanren" and not arguments.confirm


def _asks_prolog_often(arguments: Namespace) -> bool:
    """And has no workers that Ctrl-C would have to end."""
    if arguments.command not in ("batch", "fuzz") or arguments.engine == "kanren":
        return False
    return arguments.jobs <= 1 and not getattr(arguments, "scheduler", None)


def _run(argv: Sequence[str] | None) -> int:
    # Syntax trees hold no cycles, so looking for cycles often, or at exit, is time lost.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    arguments = parse_arguments(argv)
    is_lent = argv is None and (_asks_prolog_often(arguments) or _only_explains(arguments))
    if is_lent or (arguments.engine != "kanren" and arguments.command in _SEARCHING):
        from dotlog_engine.hosts import start_early

        start_early("swi")
    from dotlog.core.input.errors import DefinitionError, DotlogError, InternalError
    from dotlog.frontends.cli.terminal import Terminal

    terminal = Terminal(arguments)
    module, function = arguments.handler.split(":")
    try:
        handler = getattr(import_module(f"dotlog.frontends.cli.{module}"), function)
        if is_lent:
            from dotlog_engine.hosts import on_prologs_thread

            return on_prologs_thread(lambda: handler(arguments, terminal))
        if argv is None and getattr(arguments, "jobs", 1) > 1:
            with unwinding_when_terminated():
                return int(handler(arguments, terminal))
        return int(handler(arguments, terminal))
    except DotlogError as error:
        if isinstance(error, DefinitionError) and error.result is not None:
            terminal.failure(error)
            return EXIT_STATUS[error.result.verdict]
        terminal.failure(error)
        return _INTERNAL if isinstance(error, InternalError) else EXIT_STATUS["error"]
    except (MemoryError, RecursionError):
        print("dotlog: memory ran out", file=sys.stderr)
        return EXIT_STATUS["unknown"]
    except OSError:
        raise
    except Exception as error:
        # Python's own status for this is 1, which would read as `no`.
        terminal.failure(InternalError(f"an internal error, {error!r}; please report this"))
        return _INTERNAL
