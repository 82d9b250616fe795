"""Finds and reads Scala files. This needs no parser."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence

from dotlog.notation.errors import InputError
from dotlog.notation.text import Text, read_text

_ENDINGS = (".scala", ".sc")


def is_scala(path: str) -> bool:
    return path.lower().endswith(_ENDINGS) or os.path.isdir(path)


def read_scala(paths: Sequence[str]) -> list[Text]:
    """The files, and those in the folders; each once."""
    found = {os.path.realpath(file): file for path in paths for file in _files(path)}
    return [read_text(file) for file in found.values()]


def _files(path: str) -> Iterator[str]:
    if not os.path.isdir(path):
        yield path
        return
    found = []
    for folder, inner, names in os.walk(path):
        inner[:] = sorted(name for name in inner if not name.startswith("."))
        wanted = [name for name in sorted(names) if name.lower().endswith(_ENDINGS)]
        found += [os.path.join(folder, name) for name in wanted if not name.startswith(".")]
    if not found:
        raise InputError("this folder holds no Scala file", source=path)
    yield from found
