"""Reads what any description of a project names: sources, a classpath and a compiler."""

from __future__ import annotations

import os
from collections.abc import Iterable

from dotlog.languages.scala.source.files import Compiler, Inputs, read_classpath, read_scala


def read_leniently(paths: Iterable[str]) -> Inputs:
    """What cannot be read is skipped, and a folder without sources is no fault."""
    return read_scala(list(dict.fromkeys(paths)), is_lenient=True)


def shortest(path: str) -> str:
    """As a message should name it."""
    relative = os.path.relpath(path)
    return path if relative.startswith(os.pardir + os.sep + os.pardir) else relative


def read_project(
    description: str, sources: Iterable[str], classpath: Iterable[str], compiler: Compiler
) -> Inputs:
    """`description` is the file or the folder that names these."""
    options = compiler.single_options
    of_options = Inputs(
        skipped=tuple([f"{description}: the option {option}" for option in compiler.unheeded]),
        explicit_nulls="-Yexplicit-nulls" in options and "-language:unsafeNulls" not in options,
        compiler=compiler,
    )
    libraries = read_classpath("\n".join(classpath))
    return read_leniently(map(shortest, sources)).then(libraries).then(of_options)
