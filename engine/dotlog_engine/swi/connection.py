"""The one thread that talks to pyswip.

pyswip allows one open query in a process, and must not be interrupted. Callers wait for this
thread instead, so Ctrl-C reaches them at once and their slices take turns.
"""

from __future__ import annotations

import atexit
import ctypes
import os
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any

from dotlog_engine.errors import EngineError
from dotlog_engine.swi.starting import start
from dotlog_engine.threads import start_deep_thread

# A goal or some work, and where its reply goes.
_Request = tuple[str | Callable[[], int], SimpleQueue[Any] | None]

_POLL_SECONDS, _SECONDS_BETWEEN_LOOKS = 0.001, 0.1
_STARTING_SECONDS = 2.0
_SERVE = """assertz((dotlog_serve(Text, Reply) :-
    catch((term_string(Reply-Goal, Text, [module(system)]), call(Goal)),
          Error, format(string(Reply), '!~q', [Error])),
    (var(Reply) -> atom_string('', Reply) ; true)))"""
_FLUSH = "forall(stream_property(Stream, output), catch(flush_output(Stream), _, true))"
# Not a goal: the thread gives its Prolog engine back.
_LEAVE = ""


class Connection:
    def __init__(self, library: str, home: str) -> None:
        self._settings = {"LIBSWIPL_PATH": library, "SWI_HOME_DIR": home}
        # A program that imported pyswip first has started Prolog, and will halt it.
        self._is_guest = "pyswip" in sys.modules
        self._core: Any = None
        self._requests: SimpleQueue[_Request] = SimpleQueue()
        self._server: int | None = None
        self._process = os.getpid()
        self._freeing = False
        # Ctrl-C can come between any two lines, and exiting while Prolog starts can crash.
        atexit.register(self._drain)
        start_deep_thread(self._serve)

    def tell(self, goal: str) -> None:
        """Queue a goal and go on; this is safe in a finaliser."""
        self._requests.put((goal, None))

    def ask(self, goal: str) -> str:
        """Run a goal, and return the string that it binds to Reply."""
        reply = self._request(goal).get()
        if isinstance(reply, Exception):
            raise EngineError(f"SWI-Prolog failed: {str(reply)[-300:]}") from reply
        return str(reply)

    def lend(self, work: Callable[[], int]) -> int:
        """Do the work on Prolog's thread, where no goal has to wait for a thread to wake."""
        replies, reply = self._request(work), None
        while reply is None:
            # A Ctrl-C that came just before a wait does not end it.
            with suppress(Empty):
                reply = replies.get(timeout=_SECONDS_BETWEEN_LOOKS)
        if isinstance(reply, Exception):
            raise reply
        return int(reply)

    def _request(self, goal: str | Callable[[], int]) -> SimpleQueue[Any]:
        if os.getpid() != self._process:
            # A forked child has Prolog's memory but not this thread.
            self._process, self._requests, self._server = os.getpid(), SimpleQueue(), None
            start_deep_thread(self._serve)
        replies: SimpleQueue[Any] = SimpleQueue()
        self._requests.put((goal, replies))
        while threading.get_ident() == self._server and replies.empty():
            self._serve_one()
        return replies

    def _drain(self) -> None:
        if os.getpid() != self._process:
            return
        replies: SimpleQueue[Any] = SimpleQueue()
        self._requests.put((_LEAVE if self._is_guest else _FLUSH, replies))
        deadline = time.monotonic() + _STARTING_SECONDS
        # Freeing the tables of a long search takes seconds, which exiting makes needless.
        while replies.empty() and (self._is_guest or not self._freeing):
            # An interrupted import can keep a lock for which the starting thread waits.
            if self._core is None and time.monotonic() > deadline:
                return
            time.sleep(_POLL_SECONDS)
        if replies.empty():
            _call(self._core, _FLUSH)

    def _load(self) -> Any:
        if not self._is_guest:
            start(*self._settings.values())
        earlier = {name: os.environ.get(name) for name in self._settings}
        os.environ.update(self._settings)
        try:
            from pyswip import core
        finally:
            for name, value in earlier.items():
                del os.environ[name]
                os.environ.update({} if value is None else {name: value})
        if not self._is_guest:
            # Halting Prolog from another thread than its first can hang, so _drain flushes.
            atexit.unregister(core.cleanupProlog)
        # Not through pyswip's Prolog class, which refuses while its caller has a query open.
        _attach(core)
        core.PL_chars_to_term(_SERVE, clause := core.PL_new_term_ref())
        core.PL_call(clause, None)
        return core

    def _serve(self) -> None:
        self._server = threading.get_ident()
        while True:
            self._serve_one()

    def _serve_one(self) -> None:
        goal, replies = self._requests.get()
        self._freeing = self._core is not None and replies is None
        reply: Any
        try:
            if callable(goal):
                reply = goal()
            else:
                core = self._core = self._core or self._load()
                reply = _call(core, goal) if goal else core._lib.PL_thread_destroy_engine()
        except Exception as error:
            reply = error
        if replies is not None:
            replies.put(reply)


def _attach(core: Any) -> None:
    if core.PL_thread_self() == -1:
        core.PL_thread_attach_engine(None)


def _call(core: Any, goal: str) -> str:
    """One text goes in and one comes out, since pyswip converts nested terms lossily."""
    _attach(core)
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
