"""Finds the file that a compiler's message names, and the sources that go with it."""

import os
import re
from collections.abc import Iterator, Sequence

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text, read_text
from dotlog.languages.scala.source.files import SOURCE_ENDINGS
from dotlog.languages.scala.source.tokens import masked

_BUILD_FILES = ("build.sbt", "build.sc", "build.mill", "pom.xml", "build.gradle", "project.scala")


def endings(written: str) -> Iterator[str]:
    """The path, and then ever less of it: a log may be from another machine."""
    path = written if os.path.exists(written) else written.replace("\\", "/")
    yield path
    yield from [path[found.end() :] for found in re.finditer(r"[/ ](?=.)", path)]


def on_disk(written: str) -> str | None:
    return next(filter(os.path.isfile, endings(written)), None)


def among(written: str, texts: Sequence[Text]) -> list[Text]:
    """The sources that it may mean."""
    if os.path.isfile(written):
        real, name = os.path.realpath(written), os.path.basename(written)
        namesakes = [one for one in texts if os.path.basename(one.name or "") == name]
        return [one for one in namesakes if os.path.realpath(one.name or "") == real]
    for ending in endings(written):
        tail = os.sep + os.path.normpath(ending)
        if found := [one for one in texts if os.path.abspath(one.name or "").endswith(tail)]:
            return found
    return []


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
