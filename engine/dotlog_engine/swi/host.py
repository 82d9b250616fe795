"""Compiles programs for SWI-Prolog and runs them."""

from __future__ import annotations

import json
import os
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
from dotlog_engine.sources import (
    DIGEST_BYTES,
    Source,
    cache_path,
    cached,
    fingerprint,
    sources_fingerprint,
)
from dotlog_engine.swi.connection import Connection
from dotlog_engine.swi.installation import locate
from dotlog_engine.swi.wire import Numbering, Symbols
from dotlog_engine.terms import Term, Value

_UNLIMITED = 2**55
_identifiers = count(1)
_lock = threading.RLock()


def _file_name(path: str) -> str:
    return (
        "'" + "".join(c if c.isalnum() and c.isascii() else f"\\x{ord(c):x}\\" for c in path) + "'"
    )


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
    def __init__(self, connection: Connection, module: str, description: bytes) -> None:
        self.connection = connection
        self.module = module
        interned, atoms, self.doubts = json.loads(description)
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
        self._has_runtime = False
        self._programs: dict[str, SwiProgram] = {}

    def compile(self, sources: Sequence[Source]) -> SwiProgram:
        module = "m" + sources_fingerprint(sources, self._stamp)
        with _lock:
            if not self._has_runtime:
                self._load("r" + fingerprint(self._stamp), None)
                self._has_runtime = True
            if module not in self._programs:
                description = self._load(module, sources)
                self._programs[module] = SwiProgram(self.connection, module, description)
            return self._programs[module]

    def _load(self, name: str, sources: Sequence[Source] | None) -> bytes:
        """Load a program, or with no sources the runtime, as a quick-load file."""
        built = False

        def build() -> bytes:
            nonlocal built
            built = True
            return self._build(name, sources)

        description = cached(f"{name}.swi", build).partition(b"\n")[0]
        if not built:
            # It is read where it lies, so that a warm cache needs no writable disk.
            start = DIGEST_BYTES + len(description) + 1
            self.connection.ask(
                f"open({_file_name(cache_path(f'{name}.swi'))},read,In,[type(binary)]),"
                f"seek(In,{start},bof,_),"
                f"call_cleanup(load_files({name},[stream(In),format(qlf),silent(true)]),close(In))"
            )
        return description

    def _build(self, name: str, sources: Sequence[Source] | None) -> bytes:
        import shutil
        import tempfile

        from dotlog_engine.loading.subset import portable_program
        from dotlog_engine.planning.modes import plan_program
        from dotlog_engine.swi.emit import emit_module

        with tempfile.TemporaryDirectory() as folder:
            description, stem = "", os.path.join(folder, name)
            if sources is None:
                for part in ("runtime", "tables", "runs"):
                    shutil.copy(os.path.join(os.path.dirname(__file__), f"{part}.pl"), folder)
                stem = os.path.join(folder, "runtime")
            else:
                plan = plan_program(portable_program(sources))
                symbols = Symbols()
                is_extended = any(source.extension for source in sources)
                module = emit_module(name, plan, symbols, is_extended)
                description = json.dumps([sorted(plan.interned), symbols.names, plan.doubts])
                with open(f"{stem}.pl", "w", encoding="ascii") as source:
                    source.write(module)
            self.connection.ask(f"qcompile({_file_name(stem + '.pl')})")
            with open(f"{stem}.qlf", "rb") as compiled:
                return description.encode() + b"\n" + compiled.read()


@cache
def _host() -> SwiHost:
    return SwiHost()


def swi_host() -> SwiHost:
    with _lock:
        return _host()
