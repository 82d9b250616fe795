"""The public projects that some measures need.

DOTLOG_PROJECTS lists them, with a comma between them. Each is a row of words: its sources, its
libraries' jars, and the compiler's options.
"""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from bench.measuring import report, timed
from bench.scala import compiler


class Project(NamedTuple):
    sources: list[str]
    jars: list[str]
    flags: list[str]


def projects(measure: str) -> list[Project]:
    found = []
    for written in filter(None, os.environ.get("DOTLOG_PROJECTS", "").split(",")):
        flags = [word for word in written.split() if word.startswith("-")]
        paths = [os.path.abspath(word) for word in written.split() if word not in flags]
        jars = [path for path in paths if path.endswith(".jar")]
        sources = [path for path in paths if path not in jars]
        found.append(Project(sources, [*compiler.standard_jars(), *jars], flags))
    if not found:
        report(measure, "not measured: it needs DOTLOG_PROJECTS, as bench/scala/projects.py says")
    return found


def typed(folder: str, jars: Sequence[str], flags: Sequence[str]) -> tuple[int, str]:
    """The compiler's status and output, once it has typed the sources in the folder."""
    options = ["-nowarn", "-Ystop-after:typer", "-pagewidth:400", *flags]
    files = sorted(Path(folder).rglob("*.scala"))
    command = compiler.scalac(*options, "-d", folder, *files, classpath=jars)
    run = timed(["sh", "-c", 'exec "$@" 2>&1', "sh", *command])
    return run.status, run.output
