"""Finds the Scala files and the libraries that some paths name. This needs no parser."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text, read_text

SOURCE_ENDINGS = (".scala", ".sc")
_ARCHIVE_ENDINGS = (".jar", ".zip")
_COMPILED_ENDINGS = (".class", ".tasty")
_BUILD_OUTPUT = ("target", "out", "build", "node_modules")
_UNHEEDED = re.compile(
    r"-Yimports|-Yno-imports|-Yno-predef"
    r"|-language:(strictEquality|noAutoTupling|experimental\.(?!macros))"
)


class Compiler(NamedTuple):
    """How a project is compiled. `jars` is empty if the project does not name the compiler's.
    A relative path in `options` starts at `folder`."""

    jars: tuple[str, ...]
    options: tuple[str, ...]
    folder: str

    @property
    def single_options(self) -> list[str]:
        """With `-language:a,b` and `-language a,b` as `-language:a` and `-language:b`."""
        words = re.sub(r"(?<!\S)--?language[:\s]+", "-language:", " ".join(self.options)).split()
        options = []
        for word in words:
            name, _, features = word.partition(":")
            is_a_list = name == "-language"
            options += [f"{name}:{part}" for part in features.split(",")] if is_a_list else [word]
        return options

    @property
    def unheeded(self) -> list[str]:
        """The options that change what code means, in a way that the rules do not follow."""
        return list(filter(_UNHEEDED.match, self.single_options))


class Inputs(NamedTuple):
    """`libraries` are jars and folders of classes; `skipped` says what could not be read. Of the
    libraries in `java_only`, Scala's classes are passed over. `tests` are read for examples alone,
    and no other source sees what they declare."""

    texts: tuple[Text, ...] = ()
    libraries: tuple[str, ...] = ()
    skipped: tuple[str, ...] = ()
    explicit_nulls: bool = False
    compiler: Compiler | None = None
    java_only: tuple[str, ...] = ()
    tests: tuple[Text, ...] = ()

    def then(self, others: Inputs) -> Inputs:
        return Inputs(
            (*self.texts, *others.texts),
            (*self.libraries, *others.libraries),
            (*self.skipped, *others.skipped),
            self.explicit_nulls or others.explicit_nulls,
            self.compiler or others.compiler,
            (*self.java_only, *others.java_only),
            (*self.tests, *others.tests),
        )


def is_scala(path: str) -> bool:
    return path.lower().endswith(SOURCE_ENDINGS + _ARCHIVE_ENDINGS) or os.path.isdir(path)


def real_paths() -> Callable[[str], str]:
    """`os.path.realpath` for many files, with each folder resolved once."""
    real_folder = cache(os.path.realpath)

    def real_path(path: str) -> str:
        folder, name = os.path.split(path)
        if name in ("", os.curdir, os.pardir) or os.path.islink(path):
            return os.path.realpath(path)
        return os.path.join(real_folder(folder), name)

    return real_path


def read_scala(paths: Sequence[str], is_lenient: bool = False) -> Inputs:
    """Each file once. One in a folder is skipped if it cannot be read. So is one that is named,
    if `is_lenient`, and a folder without sources is then no fault."""
    texts: dict[str, Text] = {}
    libraries: list[str] = []
    skipped: list[str] = []
    real_path = real_paths()

    def add_source(file: str, may_be_skipped: bool) -> None:
        try:
            if (real := real_path(file)) not in texts:
                texts[real] = read_text(file)
        except InputError as error:
            if not may_be_skipped:
                raise
            skipped.append(f"{file}: {error.message}")

    for path in paths:
        if os.path.isdir(path):
            skipped_before = len(skipped)
            files = list(_walk(path, set(), skipped, must_be_readable=not is_lenient))
            sources = [file for file in files if file.lower().endswith(SOURCE_ENDINGS)]
            if not files and len(skipped) == skipped_before and not is_lenient:
                raise InputError("this folder holds no Scala file, and no class", source=path)
            if len(sources) < len(files):
                libraries.append(path)
            for file in sources:
                add_source(file, may_be_skipped=True)
        elif path.lower().endswith(_ARCHIVE_ENDINGS) and os.path.exists(path):
            libraries.append(path)
        else:
            add_source(path, may_be_skipped=is_lenient)
    return Inputs(tuple(texts.values()), tuple(libraries), tuple(skipped))


def read_classpath(written: str) -> Inputs:
    """As `java` reads one: `folder/*` stands for its jars, and what is missing is passed over."""
    libraries, skipped = [], []
    for entry in [part.strip() for line in written.splitlines() for part in line.split(os.pathsep)]:
        folder = os.path.dirname(entry) or "."
        if os.path.basename(entry) == "*" and os.access(folder, os.R_OK) and os.path.isdir(folder):
            names = [name for name in sorted(os.listdir(folder)) if name.lower().endswith(".jar")]
            libraries += [os.path.join(folder, name) for name in names]
        elif os.path.exists(entry):
            libraries.append(entry)
        elif entry:
            skipped.append(f"{entry}: this entry of the classpath does not exist")
    return Inputs((), tuple(libraries), tuple(skipped))


def _walk(
    folder: str, seen: set[str], skipped: list[str], must_be_readable: bool = False
) -> Iterator[str]:
    if (real := os.path.realpath(folder)) in seen:
        return
    seen.add(real)
    try:
        entries = sorted(os.scandir(folder), key=lambda entry: (entry.is_symlink(), entry.name))
    except OSError as error:
        reason = f"cannot read this folder: {(error.strerror or 'an error').lower()}"
        if must_be_readable:
            raise InputError(reason, source=folder) from None
        skipped.append(f"{folder}: {reason}")
        return
    # Below a root of sources, `target` and `build` are the names of packages.
    among_sources = "src" in real.split(os.sep)[-12:] and not any(
        entry.name.startswith(("build.", "pom.xml")) or entry.name == "src" for entry in entries
    )
    for entry in [entry for entry in entries if not entry.name.startswith(".")]:
        if os.path.isdir(entry.path):
            if entry.name not in _BUILD_OUTPUT or among_sources:
                yield from _walk(entry.path, seen, skipped)
        elif not os.path.exists(entry.path):
            skipped.append(f"{entry.path}: this link leads nowhere")
        elif entry.name.lower().endswith(SOURCE_ENDINGS + _COMPILED_ENDINGS):
            if os.path.isfile(entry.path):
                yield entry.path
            else:
                skipped.append(f"{entry.path}: this is no regular file")
