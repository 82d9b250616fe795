"""Loads programs into SWI-Prolog as quick-load files, which the cache keeps."""

from __future__ import annotations

import json
import marshal
import os
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, TypeAlias

from dotlog_engine.sources import (
    DIGEST_BYTES,
    Source,
    cache_path,
    cached,
    fingerprint,
    sources_fingerprint,
)
from dotlog_engine.swi.connection import Connection
from dotlog_engine.swi.wire import Symbols

if TYPE_CHECKING:
    from dotlog_engine.planning.plan import Plan

# The interned functors, the atoms and the doubts of a program.
Description: TypeAlias = tuple[list[str], list[str], list[str]]
# With its quick-load files, which have been loaded.
_Built: TypeAlias = tuple[Description, list[bytes]]


def _file_name(path: str) -> str:
    return (
        "'" + "".join(c if c.isalnum() and c.isascii() else f"\\x{ord(c):x}\\" for c in path) + "'"
    )


class Loader:
    def __init__(self, connection: Connection, stamp: str) -> None:
        self._connection, self._stamp = connection, stamp

    def runtime(self) -> None:
        self._loaded("r" + fingerprint(self._stamp), self._built_runtime)

    def program(
        self, module: str, sources: Sequence[Source], library: Sequence[Source]
    ) -> Description:
        if library:
            return self._loaded(module, lambda at: self._linked(at, module, sources, library))
        return self._loaded(module, lambda at: self._built_program(at, module, sources))

    def _loaded(self, module: str, build: Callable[[str], _Built]) -> Description:
        """`build` is given a folder to work in."""
        is_loaded = False

        def entry() -> bytes:
            import tempfile

            nonlocal is_loaded
            with tempfile.TemporaryDirectory() as folder:
                (description, files), is_loaded = build(folder), True
            heading = json.dumps([description, [len(file) for file in files]])
            return b"".join([heading.encode(), b"\n", *files])

        heading = cached(f"{module}.swi", entry).partition(b"\n")[0]
        (interned, atoms, doubts), sizes = json.loads(heading)
        # They are read where they lie, so that a warm cache needs no writable disk.
        start = DIGEST_BYTES + len(heading) + 1
        for size in [] if is_loaded else sizes:
            self._load(module, cache_path(f"{module}.swi"), start)
            start += size
        return interned, atoms, doubts

    def _load(self, module: str, path: str, start: int) -> None:
        options = "[stream(In),format(qlf),silent(true)]"
        self._connection.ask(
            f"open({_file_name(path)},read,In,[type(binary)]),seek(In,{start},bof,_),"
            f"call_cleanup(load_files({module}:{module}_{start},{options}),close(In))"
        )

    def _compiled(self, module: str, stem: str) -> bytes:
        """The file is loaded too."""
        self._connection.ask(f"qcompile({module}:{_file_name(stem + '.pl')})")
        with open(f"{stem}.qlf", "rb") as file:
            return file.read()

    def _built_runtime(self, folder: str) -> _Built:
        import shutil

        for part in ("runtime", "tables", "runs"):
            shutil.copy(os.path.join(os.path.dirname(__file__), f"{part}.pl"), folder)
        return ([], [], []), [self._compiled("user", os.path.join(folder, "runtime"))]

    def _written(
        self, stem: str, module: str, plan: Plan, atoms: Sequence[str] = (), weighs: bool = False
    ) -> _Built:
        from dotlog_engine.swi.emit import emit_module

        with open(f"{stem}.pl", "w", encoding="ascii") as file:
            file.write(emit_module(module, plan, symbols := Symbols(atoms), weighs))
        return (sorted(plan.interned), symbols.names, plan.doubts), [self._compiled(module, stem)]

    def _built_program(self, folder: str, module: str, sources: Sequence[Source]) -> _Built:
        from dotlog_engine.loading.subset import portable_program
        from dotlog_engine.planning.modes import plan_program

        plan, is_extended = (
            plan_program(portable_program(sources)),
            any(s.extension for s in sources),
        )
        return self._written(os.path.join(folder, module), module, plan, weighs=is_extended)

    def _linked(
        self, folder: str, module: str, sources: Sequence[Source], library: Sequence[Source]
    ) -> _Built:
        """Each program has a copy of the library in its module, so a hook is called directly."""
        from dotlog_engine.planning.libraries import plan_library, plan_with_library

        original = "m" + sources_fingerprint(library, self._stamp)

        def built_library() -> bytes:
            plan, interface = plan_library(library)
            (_, atoms, _), [file] = self._written(os.path.join(folder, original), original, plan)
            return marshal.dumps((interface, atoms, file))

        interface, atoms, file = marshal.loads(cached(f"{original}.library", built_library))
        # The two names are equally long, so nothing in the file moves.
        copy = file.replace(original.encode(), module.encode())
        with open(path := os.path.join(folder, "library.qlf"), "wb") as out:
            out.write(copy)
        plan = plan_with_library(sources, interface)
        self._load(module, path, 0)
        description, files = self._written(
            os.path.join(folder, f"{module}_hooks"), module, plan, atoms
        )
        return description, [copy, *files]
