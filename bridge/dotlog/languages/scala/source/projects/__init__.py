"""Finds the project that a file is in: its sources, its classpath and its compiler's options."""

from __future__ import annotations

import os
import re
from pathlib import Path

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import read_text
from dotlog.languages.scala.source.files import SOURCE_ENDINGS, Inputs, real_paths
from dotlog.languages.scala.source.projects.bloop import SCALA_CLI, read_bloop
from dotlog.languages.scala.source.projects.parts import read_leniently, shortest
from dotlog.languages.scala.source.projects.settings import read_settings
from dotlog.languages.scala.source.tokens import masked

__all__ = ["merged", "project_of", "read_leniently", "surroundings"]

_BUILD_FILES = ("build.sbt", "build.sc", "build.mill", "pom.xml", "build.gradle", "project.scala")


def merged(first: Inputs, second: Inputs) -> Inputs:
    """A file that both have is the first's."""
    if not first.texts or not second.texts:
        return first.then(second)
    real_path = real_paths()
    taken = {real_path(text.name or "") for text in first.texts}
    others = [text for text in second.texts if real_path(text.name or "") not in taken]
    return first.then(second._replace(texts=tuple(others)))


def project_of(start: str) -> Inputs | None:
    """By the nearest dotlog.toml at or above a file or a folder, or else the nearest .bloop."""
    absolute = Path(os.path.abspath(start))
    folders = [absolute, *absolute.parents]
    for folder in folders:
        if os.path.isfile(settings := os.path.join(folder, "dotlog.toml")):
            return read_settings(shortest(settings))
    for folder in folders:
        for bloop in (folder / ".bloop", folder / SCALA_CLI / ".bloop"):
            if os.path.isdir(bloop) and (project := read_bloop(str(bloop), start)):
                return project
    return None


def surroundings(file: str) -> list[str]:
    """The root of the sources that the file is among, or else the files beside it."""
    folder = os.path.dirname(file) or "."
    words = os.path.abspath(folder).split(os.sep)

    def above(count: int) -> str:
        return os.path.normpath(os.path.join(folder, *[".."] * count))

    # A folder of many projects is often called `src` too, so the name alone is not enough.
    for count, word in enumerate(reversed(words)):
        below = words[len(words) - count :]
        if word == "src" and (
            (below[1:2] and below[1].startswith("scala"))
            or (below and _package(file)[-count:] == below)
            or _has_build(above(count + 1))
            or _has_build(above(count + 2))
        ):
            return [above(count)]
        if _has_build(above(count)) or os.path.exists(os.path.join(above(count), ".git")):
            break
    names = sorted(name for name in os.listdir(folder) if name.endswith(SOURCE_ENDINGS))
    return [path for name in names if os.path.isfile(path := os.path.join(folder, name))]


def _has_build(folder: str) -> bool:
    return any(os.path.exists(os.path.join(folder, name)) for name in _BUILD_FILES)


def _package(file: str) -> list[str]:
    try:
        code = masked(read_text(file).content)
    except InputError:
        return []
    return ".".join(re.findall(r"(?m)^package +(?!object )([\w.]+)", code)).split(".")
