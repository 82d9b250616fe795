"""The Python host.

Relations are miniKanren goals (goals.py). Ground procedures have nothing to unify, so they are
Python functions, which `emit` writes once and the cache keeps.
"""

from __future__ import annotations

import marshal
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from queue import SimpleQueue
from types import CodeType
from typing import TYPE_CHECKING, Any

from dotlog_engine.errors import EngineError, OutOfBudget, RuleError
from dotlog_engine.kanren.arithmetic import is_small_number, quotient
from dotlog_engine.kanren.tables import Tables
from dotlog_engine.runs import Oracle, Run, SharedTables, Sharing, Solution, doubt_names
from dotlog_engine.sources import Source, cached, sources_fingerprint
from dotlog_engine.terms import Term, Value, allow_deep_recursion, make, make_list
from dotlog_engine.threads import start_deep_thread

if TYPE_CHECKING:
    from dotlog_engine.planning.plan import Plan


class _Closed(BaseException):
    """Unwinds a run that nobody waits for."""


@dataclass(frozen=True, slots=True)
class _Asked:
    question: Term


def load_code(*parts: Any) -> dict[str, Any]:
    """They share their names, so a library and its program call each other."""

    @cache
    def relations() -> Any:
        from dotlog_engine.kanren.goals import Relations

        return Relations(namespace["RELATIONS"], namespace["PROCEDURES"], namespace["INTERNED"])

    given: list[Any] = [Term, make, make_list, quotient, is_small_number, relations]
    namespace = {helper.__name__: helper for helper in given}
    namespace |= {"ENTRIES": {}, "PROCEDURES": {}, "RELATIONS": {}}
    for code in parts:
        exec(code, namespace)
    return namespace


def solutions(entry: tuple[Any, bool, int], tables: Tables, inputs: Sequence[Value]) -> Any:
    procedure, single, _ = entry
    found = procedure(tables, *inputs)
    if single:
        return [] if found is None else [found]
    return found


class _Worker:
    """The search, on a thread whose stack has room for it. It works only when asked to."""

    def __init__(self) -> None:
        self.requests: SimpleQueue[bool] = SimpleQueue()
        self.replies: SimpleQueue[Any] = SimpleQueue()
        self.answer: Value = "[]"

    def reply(self, reply: Any = None) -> None:
        self.replies.put(reply)
        if not self.requests.get():
            raise _Closed

    def ask(self, question: Term) -> Value:
        """The caller's thread answers, since the oracle may need its locks and its context."""
        self.reply(_Asked(question))
        return self.answer

    def work(self, entry: tuple[Any, bool, int], tables: Tables, inputs: Sequence[Value]) -> None:
        try:
            for solution in solutions(entry, tables, inputs):
                self.reply(solution)
            self.replies.put("end")
        except _Closed:
            pass
        except OutOfBudget as stop:
            self.replies.put(stop)
        except (MemoryError, RecursionError):
            self.replies.put(OutOfBudget("memory"))
        except Exception as error:
            self.replies.put(EngineError(f"a rule raised {error!r}"))


class KanrenRun:
    def __init__(
        self,
        worker: _Worker,
        tables: Tables,
        work: Callable[[], None],
        names: list[str],
        oracle: Oracle | None,
        sharing: Sharing | None,
    ) -> None:
        self.tables = tables
        self.steps = 0
        self.finished = self.interim = False
        self.doubts: frozenset[str] = frozenset()
        self._worker = worker
        self._unstarted: Callable[[], None] | None = work
        self._names, self._oracle, self._sharing = names, oracle, sharing

    def advance(self) -> Solution | None:
        if self._unstarted:
            work, self._unstarted = self._unstarted, None
            start_deep_thread(work)
        else:
            self._worker.requests.put(True)
        while isinstance(reply := self._worker.replies.get(), _Asked) and self._oracle:
            self._worker.answer = self._oracle(reply.question)
            if self._sharing and not self._sharing.is_lasting(reply.question):
                self.tables.local_reads += 1
            self._worker.requests.put(True)
        self.steps = self.tables.steps
        self.interim = reply == "interim"
        if self.interim:
            return None
        if reply is None or isinstance(reply, tuple):
            return reply
        self.finished = True
        if isinstance(reply, Exception):
            raise reply
        self.doubts = doubt_names(self.tables.doubts, self._names)
        return None

    def close(self) -> None:
        self._worker.requests.put(False)

    __del__ = close


class KanrenProgram:
    def __init__(self, namespace: dict[str, Any]) -> None:
        self._namespace = namespace

    def shared_tables(self) -> SharedTables:
        return {}

    def start(
        self,
        entry: str,
        inputs: Sequence[Value],
        limits: Mapping[str, int],
        max_steps: int | None = None,
        base: Run | None = None,
        oracle: Oracle | None = None,
        foreseen: Sequence[Term] = (),
        sharing: Sharing | None = None,
    ) -> Run:
        assert base is None or isinstance(base, KanrenRun)
        worker, shared = _Worker(), sharing.tables if sharing else None
        assert shared is None or isinstance(shared, dict)
        tables = Tables(limits, max_steps, base.tables if base else None, worker.reply, shared)
        if oracle:
            tables.given = worker.ask
        procedure = self._namespace["ENTRIES"][entry]
        return KanrenRun(
            worker,
            tables,
            lambda: worker.work(procedure, tables, inputs),
            self._namespace["DOUBTS"],
            oracle,
            sharing,
        )


class KanrenHost:
    name = "kanren"

    def compile(self, sources: Sequence[Source], library: Sequence[Source] = ()) -> KanrenProgram:
        allow_deep_recursion()
        name = sources_fingerprint([*library, *sources], self.name)
        parts = marshal.loads(cached(f"{name}.kanren", lambda: _built(sources, library)))
        return KanrenProgram(load_code(*parts))


def _built(sources: Sequence[Source], library: Sequence[Source]) -> bytes:
    from dotlog_engine.loading.subset import portable_program
    from dotlog_engine.planning.libraries import plan_library, plan_with_library
    from dotlog_engine.planning.modes import plan_program

    def built_library() -> bytes:
        plan, interface = plan_library(library)
        return marshal.dumps((interface, _code(plan, library)))

    if not library:
        return marshal.dumps([_code(plan_program(portable_program(sources)), sources)])
    name = sources_fingerprint(library, KanrenHost.name)
    interface, code = marshal.loads(cached(f"{name}.library", built_library))
    return marshal.dumps([code, _code(plan_with_library(sources, interface), sources)])


def _code(plan: Plan, sources: Sequence[Source]) -> CodeType:
    from dotlog_engine.kanren.emit import emit_python

    try:
        return compile(emit_python(plan), "<rules>", "exec")
    except (SyntaxError, MemoryError):
        message = "a clause nests too deeply for this host; move a part into a helper"
        raise RuleError(message, sources[-1].name, 1) from None
