"""Reads a dotlog.toml."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from glob import escape, glob

from dotlog.core.input.errors import InputError, nearest
from dotlog.core.input.text import Text, read_text
from dotlog.languages.scala.source.files import Compiler, Inputs, read_classpath
from dotlog.languages.scala.source.projects.parts import read_project

_DEFAULTS: dict[str, list[str]] = {"sources": ["."], "classpath": [], "options": [], "compiler": []}


def _settings(text: Text) -> dict[str, list[str]]:
    import tomllib

    try:
        written = tomllib.loads(text.content)
    except tomllib.TOMLDecodeError as error:
        place = re.search(r" \(at line (\d+), column (\d+)\)", message := str(error))
        line, column = map(int, place.groups()) if place else (text.content.count("\n") + 1, 1)
        problem = f"this is no TOML: {message.partition(' (at')[0]}"
        raise InputError(problem, line, column, text.name) from None
    settings = dict(_DEFAULTS)
    for key, value in written.items():
        settings[key] = entries = [value] if isinstance(value, str) else value
        found = re.search(rf"(?m)^\W*{re.escape(key)}", text.content)
        at = found.end() - len(key) if found else -1
        if key not in _DEFAULTS:
            hint = nearest(key, list(_DEFAULTS)) or f"; there are {', '.join(_DEFAULTS)}"
            raise text.error(f"there is no setting `{key}`{hint}", at)
        if not isinstance(entries, list) or not all(isinstance(entry, str) for entry in entries):
            raise text.error(f"`{key}` is a list of strings", at)
    return settings


def read_settings(file: str) -> Inputs:
    settings, folder = _settings(read_text(file)), os.path.dirname(file)

    def paths(key: str) -> Iterator[str]:
        for entry in [part for written in settings[key] for part in written.split(os.pathsep)]:
            path = os.path.expanduser(entry)
            # In a classpath, a last `*` stands for the jars of a folder.
            if "*" in entry and (key == "sources" or not entry.endswith("*")):
                pattern = os.path.normpath(os.path.join(escape(folder), path))
                yield from sorted(glob(pattern, recursive=True))
            else:
                yield os.path.normpath(os.path.join(folder, path))

    jars = read_classpath("\n".join(paths("compiler")))
    compiler = Compiler(
        tuple(map(os.path.abspath, jars.libraries)),
        tuple(settings["options"]),
        os.path.abspath(folder),
    )
    project = read_project(file, paths("sources"), paths("classpath"), compiler)
    return project.then(Inputs(skipped=jars.skipped))
