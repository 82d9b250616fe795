"""Runs a project's compiler once, on copies of its sources."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.errors.logs.messages import LoggedError, decoded_log, every_error
from dotlog.languages.scala.source.files import Compiler, Inputs

# These name a place to write to, or say what dotlog has to say itself. Each takes an argument.
_REPLACED = re.compile(
    r"--?(d|classpath|cp|class-path|encoding|color|sourceroot|semanticdb-target|coverage-out"
    r"|Ypickle-write|[XY]early-tasty-output|Ydump-classes|Ygen-asmp|Xgenerate-phase-graph"
    r"|[VY]profile-(destination|trace))"
)
# These write files too, or change the sources.
_DROPPED = re.compile(r"--?rewrite|-[XY]semanticdb|-(P:|Xplugin\S*)(semanticdb|scoverage).*")
# What either compiler prints under -verbose, once it has typed every file.
_TYPED = re.compile(r"(?m)^\[typer +in \d+")
# Scala 2 lists no more errors than these.
_MOST_ERRORS = 100


class Compilation(NamedTuple):
    """`errors` has those of each source, in their order. `trouble` says why they may not be all."""

    errors: list[list[LoggedError]]
    trouble: str | None
    has_succeeded: bool = False


def _heeded(options: Sequence[str]) -> Iterator[str]:
    words = iter(options)
    for word in words:
        if _REPLACED.fullmatch(word):
            next(words, None)
        elif not _REPLACED.fullmatch(word.partition(":")[0]) and not _DROPPED.fullmatch(word):
            yield word


def _named(jars: Sequence[str], *prefixes: str) -> list[str]:
    return [jar for jar in jars if os.path.basename(jar).startswith(prefixes)]


def _launcher(jars: Sequence[str]) -> list[str]:
    if not jars:
        if scalac := shutil.which("scalac"):
            return [scalac]
        raise InputError(
            "--confirm needs a compiler, and there is none: name its jars as `compiler` in "
            "dotlog.toml, export the build to Bloop, or put scalac on the PATH"
        )
    if missing := [jar for jar in jars if not os.path.exists(jar)]:
        raise InputError("--confirm needs this jar of the compiler", source=missing[0])
    home = os.environ.get("JAVA_HOME")
    java = (home and shutil.which("java", path=os.path.join(home, "bin"))) or shutil.which("java")
    if not java:
        raise InputError("--confirm needs java to run the compiler: set JAVA_HOME, or the PATH")
    main = "dotty.tools.dotc.Main" if _named(jars, "scala3-compiler") else "scala.tools.nsc.Main"
    return [java, "-Xss8m", "-cp", os.pathsep.join(jars), main]


class Scalac:
    def __init__(self, project: Inputs) -> None:
        """Raises InputError if there is no compiler."""
        jars, options, self._folder = project.compiler or Compiler((), (), os.curdir)
        libraries = [*project.libraries, *_named(jars, "scala3-library", "scala-library")]
        self._libraries = list(map(os.path.abspath, libraries))
        self._command = [*_launcher(jars), *_heeded(options), "-verbose", "-encoding", "UTF-8"]
        if project.explicit_nulls and "-Yexplicit-nulls" not in options:
            self._command.append("-Yexplicit-nulls")

    def compile(self, sources: Sequence[Text]) -> Compilation:
        with tempfile.TemporaryDirectory(prefix="dotlog-") as folder:
            copies = [_copied(text, Path(folder, str(n))) for n, text in enumerate(sources)]
            (classes := Path(folder, "classes")).mkdir()
            # An empty classpath would stand for the current folder.
            classpath = os.pathsep.join([*self._libraries, str(classes)])
            try:
                done = subprocess.run(
                    [*self._command, "-classpath", classpath, "-d", classes, *copies],
                    cwd=self._folder,
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.STDOUT,
                    timeout=strategy("seconds_of_the_compiler"),
                )
            except subprocess.TimeoutExpired as expired:
                return Compilation([], f"the compiler did not end in {expired.timeout:.0f} seconds")
            except OSError as error:
                problem = f"cannot run the compiler: {(error.strerror or 'an error').lower()}"
                raise InputError(problem, source=self._command[0]) from None
        output = decoded_log(done.stdout)
        errors = list(every_error(output))
        # A compiler may shorten the path, but not by the folder that has the copy's number.
        by_source = [
            [error for error in errors if Path(error.file).parts[-2:] == copy.parts[-2:]]
            for copy in copies
        ]
        if done.returncode:
            return Compilation(by_source, _trouble(output, errors))
        return Compilation(by_source, None, has_succeeded=True)


def _copied(text: Text, folder: Path) -> Path:
    folder.mkdir()
    copy = folder / f"{Path(text.name or 'Source').stem}.scala"
    copy.write_bytes(text.content.encode(errors="replace"))
    return copy


def _trouble(output: str, errors: Sequence[LoggedError]) -> str | None:
    if not errors:
        rows = [row.strip() for row in output.splitlines() if not row.startswith(("[", "WARNING"))]
        return f"the compiler failed: {next(filter(None, rows), 'it printed nothing')}"
    if not _TYPED.search(output):
        place = f"{os.path.basename(errors[0].file)}:{errors[0].line}"
        return f"the compiler stopped before it checked the types, at {place}: {errors[0].said}"
    return "the compiler found too many errors to list" if len(errors) >= _MOST_ERRORS else None
