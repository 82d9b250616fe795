"""Compiles programs for SWI-Prolog and runs them."""

from __future__ import annotations

import json
import threading
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import count

from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import (
    SLICE_STEPS,
    Oracle,
    Run,
    SharedTables,
    Sharing,
    Solution,
    doubt_names,
)
from dotlog_engine.sources import Source, sources_fingerprint
from dotlog_engine.swi.connection import Connection
from dotlog_engine.swi.installation import locate
from dotlog_engine.swi.loading import Description, Loader
from dotlog_engine.swi.wire import Numbering, Symbols
from dotlog_engine.terms import Term, Value

_UNLIMITED = 2**55
_identifiers = count(1)
_lock = threading.RLock()


class SwiTables:
    def __init__(self, program: SwiProgram) -> None:
        self.identifier, self.symbols = next(_identifiers), Symbols(program.symbols)
        self._connection = program.connection

    def __del__(self) -> None:
        self._connection.tell(f"dotlog_runtime:release_shared({self.identifier})")


class SwiRun:
    def __init__(
        self,
        program: SwiProgram,
        base: SwiRun | None,
        oracle: Oracle | None,
        sharing: Sharing | None,
    ) -> None:
        self.oracle, self.sharing = oracle, sharing
        self.questions: list[Value] = []
        self.program = program
        self.base = base  # Held so that its tries outlive this run.
        self.identifier = next(_identifiers)
        # Where its tables come from, as start/9 takes it.
        if sharing:
            assert isinstance(sharing.tables, SwiTables)
            self.source, symbols = f"shared({sharing.tables.identifier})", sharing.tables.symbols
        elif base:
            self.source, symbols = f"base({base.identifier})", Symbols(base.numbering.symbols)
        else:
            self.source, symbols = "none", Symbols(program.symbols)
        self.numbering: Numbering = Numbering(
            program.interned, symbols, base.numbering if base else None
        )
        self.opening = ""
        self.steps = 0
        self.finished = self.interim = False
        self.doubts: frozenset[str] = frozenset()
        self._closed = False

    def advance(self) -> Solution | None:
        goal = f"dotlog_runtime:({self.opening}advance({self.identifier},Reply))"
        self.opening = ""
        reply = json.loads(self.program.connection.ask(goal))
        if reply[0] == "reused":
            assert self.base is not None and self.oracle is not None
            for number in reversed(reply[1]):
                self.oracle(self.base.questions[number])
            reply = reply[2]
        kind, steps, *rest = reply
        self.steps, self.interim = max(self.steps, steps), False
        if kind == "solution":
            return self.numbering.decode(rest[0][1:])
        if kind == "interim":
            self.interim = True
            return None
        if kind == "given":
            self.interim = True
            assert self.oracle is not None
            self.questions += self.numbering.decode(rest[0][1:])
            answer = self.oracle(question := self.questions[-1])
            lasts = self.sharing and self.sharing.is_lasting(question)
            told = f"{'lasting' if lasts else 'local'},{self.numbering.encode([answer])}"
            self.opening = f"post({self.identifier},{told}),"
            return None
        self.finished = kind != "slice"
        if kind == "end":
            self.doubts = doubt_names(rest[0], self.program.doubts)
        elif kind == "memory":
            raise OutOfBudget("memory")
        return None

    def close(self) -> None:
        if not self._closed:
            self._closed = True
            self.program.connection.tell(f"dotlog_runtime:release({self.identifier})")

    __del__ = close


class SwiProgram:
    def __init__(self, connection: Connection, module: str, description: Description) -> None:
        self.connection = connection
        self.module = module
        interned, atoms, self.doubts = description
        self.symbols = Symbols(atoms)
        self.interned = frozenset(interned)

    def shared_tables(self) -> SharedTables:
        return SwiTables(self)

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
        assert base is None or isinstance(base, SwiRun)
        run = SwiRun(self, base, oracle, sharing)
        pairs = ",".join([f"{kind}-{limit}" for kind, limit in limits.items()])
        steps = _UNLIMITED if max_steps is None else min(max_steps, _UNLIMITED)
        run.questions += foreseen
        told = [part for question in foreseen if oracle for part in (question, oracle(question))]
        run.opening = (
            f"start({run.identifier},{run.source},{self.module}:{entry},"
            f"[{pairs}],{SLICE_STEPS},{steps},{len(told)},"
            f"{run.numbering.encode([*told, *inputs])}),"
        )
        return run


class SwiHost:
    name = "swi"

    def __init__(self) -> None:
        self._stamp, library, home = locate()
        self.connection = Connection(library, home)
        self.connection.tell("true")  # Prolog starts while the caller parses.
        self._loader, self._has_runtime = Loader(self.connection, self._stamp), False
        self._programs: dict[str, SwiProgram] = {}

    def compile(self, sources: Sequence[Source], library: Sequence[Source] = ()) -> SwiProgram:
        module = "m" + sources_fingerprint([*library, *sources], self._stamp)
        with _lock:
            if not self._has_runtime:
                self._loader.runtime()
                self._has_runtime = True
            if module not in self._programs:
                description = self._loader.program(module, sources, library)
                self._programs[module] = SwiProgram(self.connection, module, description)
            return self._programs[module]


@cache
def _host() -> SwiHost:
    return SwiHost()


def swi_host() -> SwiHost:
    with _lock:
        return _host()
