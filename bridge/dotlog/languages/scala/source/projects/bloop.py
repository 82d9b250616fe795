"""Reads the files that describe a build to Bloop, one for each module."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterator, Mapping
from functools import cached_property
from glob import escape, glob
from itertools import chain
from typing import Any

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import read_text
from dotlog.languages.scala.source.files import SOURCE_ENDINGS, Compiler, Inputs
from dotlog.languages.scala.source.projects.parts import read_leniently, read_project, shortest

SCALA_CLI = ".scala-build"
_GLOB_PARTS = re.compile(r"\*\*|\\.|\[[^]]+]|\{[^}]*}|.", re.DOTALL)


def _strings(holder: Any, key: str) -> list[str]:
    found = holder.get(key) if isinstance(holder, Mapping) else None
    return [entry for entry in found if isinstance(entry, str)] if isinstance(found, list) else []


def _glob_as_regex(pattern: str) -> str:
    """A glob as Java's PathMatcher reads it."""

    def translated(part: str) -> str:
        if part.startswith("{") and len(part) > 1:
            return f"(?:{'|'.join(map(_glob_as_regex, part[1:-1].split(',')))})"
        if part.startswith("[") and len(part) > 1:
            return part.replace("[!", "[^", 1)
        return {"**": ".*", "*": "[^/]*", "?": "[^/]"}.get(part, re.escape(part[-1]))

    return "".join(map(translated, _GLOB_PARTS.findall(pattern)))


def _matches(patterns: list[str], path: str) -> bool:
    """Raises re.error."""
    return any(
        re.fullmatch(pattern if syntax == "regex" else _glob_as_regex(pattern), path)
        for syntax, _, pattern in [written.partition(":") for written in patterns]
    )


def _globbed(folder: str, entry: Mapping[str, Any]) -> Iterator[str]:
    """The files of one entry of `sourcesGlobs`."""
    includes, excludes = _strings(entry, "includes"), _strings(entry, "excludes")
    for inner, subfolders, names in os.walk(folder):
        subfolders.sort()
        for path in [os.path.join(inner, name) for name in sorted(names)]:
            relative = os.path.relpath(path, folder).replace(os.sep, "/")
            if _matches(includes, relative) and not _matches(excludes, relative):
                yield path
        depth = 1 if inner == folder else os.path.relpath(inner, folder).count(os.sep) + 2
        if isinstance(limit := entry.get("walkDepth"), int) and depth >= limit:
            subfolders.clear()


class _Module:
    def __init__(self, file: str, fields: Mapping[str, Any], root: str) -> None:
        self.file, self.fields, self._root = file, fields, root
        self.name = str(fields.get("name", file))
        self.dependencies = _strings(fields, "dependencies")
        self.classes = os.path.join(root, str(fields.get("classesDir")))
        self.skipped: list[str] = []

    def paths(self, key: str) -> list[str]:
        return [os.path.join(self._root, path) for path in _strings(self.fields, key)]

    @cached_property
    def sources(self) -> list[str]:
        """Folders, and files of Scala or Java."""
        found, entries = self.paths("sources"), self.fields.get("sourcesGlobs")
        for entry in entries if isinstance(entries, list) else ():
            try:
                found += _globbed(os.path.join(self._root, entry["directory"]), entry)
            except (re.error, KeyError, TypeError):
                self.skipped.append(f"{shortest(self.file)}: an entry of `sourcesGlobs`")
        return found

    @property
    def scala_sources(self) -> list[str]:
        existing = filter(os.path.exists, self.sources)
        return [path for path in existing if os.path.isdir(path) or path.endswith(SOURCE_ENDINGS)]

    @property
    def has_java(self) -> bool:
        inside = (name for path in self.sources for *_, names in os.walk(path) for name in names)
        return any(name.endswith(".java") for name in chain(self.sources, inside))

    @property
    def is_for_tests(self) -> bool:
        tags = _strings(self.fields, "tags")
        if tags:
            return "test" in tags or "integration-test" in tags
        return self.name.endswith(("-test", ".test"))

    def latest_classes(self) -> str | None:
        """Bloop compiles into a folder of its own for each client, such as Metals."""
        out = os.path.join(self._root, str(self.fields.get("out")))
        of_clients = glob(os.path.join(escape(out), "bloop-bsp-clients-classes", "*"))
        filled = [path for path in (self.classes, *of_clients) if glob(f"{escape(path)}/*")]
        return max(filled, key=os.path.getmtime, default=None)

    def nearness(self, real_path: str) -> int:
        """The length of the longest of its sources that is this file or holds it, or else 0."""
        roots = [os.path.join(os.path.realpath(path), "") for path in self.sources]
        inside = os.path.join(real_path, "")
        return max([len(root) for root in roots if inside.startswith(root)], default=0)

    def compiler(self) -> Compiler:
        scala = self.fields.get("scala")
        jars = [os.path.join(self._root, jar) for jar in _strings(scala, "jars")]
        return Compiler(tuple(jars), tuple(_strings(scala, "options")), self._root)


def _modules(folder: str) -> tuple[dict[str, _Module], list[str]]:
    """By their names; and the files that could not be read."""
    root, files = os.path.dirname(folder), sorted(glob(os.path.join(escape(folder), "*.json")))
    if os.path.basename(root) == SCALA_CLI:
        # It leaves the files of earlier builds behind.
        root = os.path.dirname(root)
        files = sorted(filter(os.path.exists, files), key=os.path.getmtime, reverse=True)
    modules, skipped = {}, []
    for file in files:
        try:
            whole = json.loads(read_text(file).content)
        except (InputError, ValueError, RecursionError):
            skipped.append(f"{shortest(file)}: this is no JSON")
            continue
        fields = whole.get("project") if isinstance(whole, dict) else None
        if isinstance(fields, dict) and not fields.get("sbt"):
            module = _Module(file, fields, root)
            modules[module.name] = module
    return modules, skipped


def _java_classes(modules: list[_Module]) -> Inputs:
    """Java's sources are not read, so its classes stand for them."""
    folders, skipped = [], []
    for module in [module for module in modules if module.has_java]:
        if folder := module.latest_classes():
            folders.append(folder)
        else:
            skipped.append(f"{shortest(module.file)}: its Java sources are not compiled yet")
    return Inputs((), tuple(folders), tuple(skipped), java_only=tuple(folders))


def read_bloop(folder: str, start: str) -> Inputs | None:
    """The module that has the file `start`, with those that it depends on; or else all. Their
    Scala sources are read in place of their classes, which may be stale."""
    modules, skipped = _modules(folder)
    if not modules:
        return Inputs(skipped=tuple(skipped)) if skipped else None
    real_path = os.path.realpath(start)
    home = max(modules.values(), key=lambda module: module.nearness(real_path))
    needed = [home] if home.nearness(real_path) else list(modules.values())
    for module in needed:
        known = [modules[name] for name in dict.fromkeys(module.dependencies) if name in modules]
        needed += [dependency for dependency in known if dependency not in needed]
    built = {path for module in needed for path in (module.classes, *module.paths("resources"))}
    classpath = [
        path
        for path in dict.fromkeys([path for module in needed for path in module.paths("classpath")])
        if path not in built and (path.endswith(".jar") or os.path.exists(path))
    ]
    sources = [path for module in needed for path in module.scala_sources]
    tests = read_leniently(
        shortest(path)
        for module in modules.values()
        if module.is_for_tests and home.name in module.dependencies and module not in needed
        for path in module.scala_sources
    )
    skipped += [line for module in needed for line in module.skipped]
    project = read_project(shortest(folder), sources, classpath, home.compiler())
    rest = Inputs(skipped=(*skipped, *tests.skipped), tests=tests.texts)
    return _java_classes(needed).then(project).then(rest)
