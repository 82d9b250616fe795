"""The one thread that talks to pyswip.

pyswip allows one open query in a process, and must not be interrupted. Callers wait for this
thread instead, so Ctrl-C reaches them at once and their slices take turns.
"""

from __future__ import annotations

import atexit
import ctypes
import os
import time
from queue import SimpleQueue
from typing import Any

from dotlog_engine.errors import EngineError
from dotlog_engine.threads import start_deep_thread

_POLL_SECONDS = 0.001
_SERVE = """dotlog_serve(Text, Reply) :-
    catch((term_string(Reply-Goal, Text), call(Goal)),
          Error, format(string(Reply), "!~q", [Error])),
    (var(Reply) -> Reply = "" ; true)"""


class Connection:
    def __init__(self, settings: dict[str, str]) -> None:
        self._settings = settings
        self._requests: SimpleQueue[tuple[str, SimpleQueue[Any] | None]] = SimpleQueue()
        self._process = os.getpid()
        self._freeing = False
        start_deep_thread(self._serve)
        atexit.register(self._drain)

    def tell(self, goal: str) -> None:
        """Queue a goal and go on; this is safe in a finaliser."""
        self._requests.put((goal, None))

    def ask(self, goal: str) -> str:
        """Run a goal, and return the string that it binds to Reply."""
        if os.getpid() != self._process:
            # A forked child has Prolog's memory but not this thread.
            self._process, self._requests = os.getpid(), SimpleQueue()
            start_deep_thread(self._serve)
        replies: SimpleQueue[Any] = SimpleQueue()
        self._requests.put((goal, replies))
        reply = replies.get()
        if isinstance(reply, Exception):
            raise EngineError(f"SWI-Prolog failed: {str(reply)[-300:]}") from reply
        return str(reply)

    def _drain(self) -> None:
        if os.getpid() == self._process:
            replies: SimpleQueue[Any] = SimpleQueue()
            self._requests.put(("true", replies))
            # Freeing the tables of a long search takes seconds, which exiting makes needless.
            while replies.empty() and not self._freeing:
                time.sleep(_POLL_SECONDS)

    def _load(self) -> Any:
        added = [name for name in self._settings if name not in os.environ]
        os.environ.update({name: self._settings[name] for name in added})
        try:
            from pyswip import Prolog, core
        finally:
            for name in added:
                del os.environ[name]
        # Halting Prolog from another thread than its first can hang.
        atexit.unregister(core.cleanupProlog)
        Prolog.assertz(_SERVE)
        return core

    def _serve(self) -> None:
        core = None
        while True:
            goal, replies = self._requests.get()
            self._freeing = core is not None and replies is None
            reply: Any
            try:
                core = core or self._load()
                reply = _call(core, goal)
            except Exception as error:
                reply = error
            if replies is not None:
                replies.put(reply)


def _call(core: Any, goal: str) -> str:
    """One text goes in and one comes out, since pyswip converts nested terms lossily."""
    if core.PL_thread_self() == -1:
        core.PL_thread_attach_engine(None)
    frame = core.PL_open_foreign_frame()
    # Prolog frees the buffers of converted text when a predicate returns, and this is none.
    core.PL_mark_string_buffers(ctypes.byref(mark := core.buf_mark_t()))
    try:
        request = core.PL_new_term_refs(2)
        text = f"Reply-({goal})".encode()
        core.PL_put_chars(request, core.PL_STRING | core.REP_UTF8, -1, text)
        predicate = core.PL_predicate("dotlog_serve", 2, None)
        query = core.PL_open_query(None, core.PL_Q_NODEBUG, predicate, request)
        served = core.PL_next_solution(query)
        buffer = ctypes.c_char_p()
        flags = core.CVT_STRING | core.BUF_DISCARDABLE | core.REP_UTF8
        read = served and core.PL_get_chars(request + 1, ctypes.byref(buffer), flags)
        reply = (buffer.value or b"").decode() if read else "!the goal failed"
        core.PL_close_query(query)
    finally:
        core.PL_release_string_buffers_from_mark(mark)
        core.PL_discard_foreign_frame(frame)
    if reply.startswith("!"):
        raise EngineError(reply[1:])
    return reply
