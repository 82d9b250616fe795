"""Finds the project that a file is in: its sources, its classpath and its compiler's options."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from glob import escape, glob
from typing import Any

from dotlog.core.input.errors import InputError, nearest
from dotlog.core.input.text import read_text
from dotlog.languages.scala.source.files import (
    SOURCE_ENDINGS,
    Compiler,
    Inputs,
    read_classpath,
    read_scala,
    real_paths,
)
from dotlog.languages.scala.source.tokens import masked

_SETTINGS, _BLOOP = "dotlog.toml", ".bloop"
_KEYS = ("sources", "classpath", "options", "compiler")
_BUILD_FILES = ("build.sbt", "build.sc", "build.mill", "pom.xml", "build.gradle", "project.scala")
# These change what a name or a type means, in a way that the rules do not follow.
_UNHEEDED = ("-Yimports", "-Yno-imports", "-Yno-predef", "-language:strictEquality")


def merged(first: Inputs, second: Inputs) -> Inputs:
    """A file that both have is the first's."""
    if not first.texts or not second.texts:
        return first.then(second)
    real_path = real_paths()
    taken = {real_path(text.name or "") for text in first.texts}
    others = [text for text in second.texts if real_path(text.name or "") not in taken]
    return first.then(second._replace(texts=tuple(others)))


def read_leniently(paths: Iterable[str]) -> Inputs:
    """What cannot be read is skipped, and a folder without sources is no fault."""
    return read_scala(list(dict.fromkeys(paths)), is_lenient=True)


def _near(path: str) -> str:
    """As a message should name it."""
    relative = os.path.relpath(path)
    return path if relative.startswith(os.pardir + os.sep + os.pardir) else relative


def _inputs(
    file: str,
    sources: Iterable[str],
    classpath: Iterable[str],
    options: list[str],
    jars: Iterable[str],
) -> Inputs:
    folder = os.path.dirname(os.path.abspath(file))
    compiler = Compiler(tuple(map(os.path.abspath, jars)), tuple(options), folder)
    unheeded = [f"{file}: the option {one}" for one in options if one.startswith(_UNHEEDED)]
    own = Inputs(
        skipped=tuple(unheeded), explicit_nulls="-Yexplicit-nulls" in options, compiler=compiler
    )
    libraries = read_classpath("\n".join(classpath))
    return read_leniently(map(_near, sources)).then(libraries).then(own)


def _of_settings(file: str) -> Inputs:
    import tomllib

    text, folder = read_text(file), os.path.dirname(file)
    try:
        settings = tomllib.loads(text.content)
    except tomllib.TOMLDecodeError as error:
        place = re.search(r" \(at line (\d+), column (\d+)\)", message := str(error))
        line, column = map(int, place.groups()) if place else (text.content.count("\n") + 1, 1)
        raise InputError(
            f"this is no TOML: {message.partition(' (at')[0]}", line, column, file
        ) from None
    rows: dict[str, list[str]] = {"sources": ["."], "classpath": [], "options": [], "compiler": []}
    for key, value in settings.items():
        rows[key] = [value] if isinstance(value, str) else value
        found = re.search(rf"(?m)^\W*{re.escape(key)}", text.content)
        at = found.end() - len(key) if found else -1
        if key not in _KEYS:
            hint = nearest(key, _KEYS) or f"; there are {', '.join(_KEYS)}"
            raise text.error(f"there is no setting `{key}`{hint}", at)
        if not isinstance(rows[key], list) or not all(isinstance(one, str) for one in rows[key]):
            raise text.error(f"`{key}` is a list of strings", at)

    def paths(key: str) -> Iterator[str]:
        for written in rows[key]:
            for one in written.split(os.pathsep):
                path = os.path.normpath(os.path.join(folder, os.path.expanduser(one)))
                is_a_pattern = "*" in one and (key == "sources" or not one.endswith("*"))
                yield from sorted(glob(path, recursive=True)) if is_a_pattern else [path]

    jars = read_classpath("\n".join(paths("compiler")))
    found = _inputs(file, paths("sources"), paths("classpath"), rows["options"], jars.libraries)
    return found.then(Inputs(skipped=jars.skipped))


def _listed(holder: Any, key: str) -> list[str]:
    found = holder.get(key) if isinstance(holder, Mapping) else None
    return [one for one in found if isinstance(one, str)] if isinstance(found, list) else []


def _modules(folder: str) -> tuple[dict[str, Any], list[str]]:
    """Those of Scala, by their names; and the files that could not be read."""
    found, skipped = {}, []
    for file in sorted(glob(os.path.join(escape(folder), "*.json"))):
        try:
            whole = json.loads(read_text(file).content)
        except (InputError, ValueError, RecursionError):
            skipped.append(f"{_near(file)}: this is no JSON")
            continue
        module = whole.get("project") if isinstance(whole, dict) else None
        if isinstance(module, dict) and not module.get("sbt"):
            found[str(module.get("name", file))] = module
    return found, skipped


def _of_bloop(folder: str, start: str) -> Inputs | None:
    """The module that has the file, with those that it depends on. Their sources are read in
    place of their classes, which may be stale."""
    (modules, skipped), root = _modules(folder), os.path.dirname(folder)

    def paths(name: str, key: str) -> list[str]:
        return [os.path.join(root, one) for one in _listed(modules[name], key)]

    real = os.path.join(os.path.realpath(start), "")
    names = [
        name
        for name in modules
        if any(
            real.startswith(os.path.join(os.path.realpath(one), ""))
            for one in paths(name, "sources")
        )
    ][:1] or list(modules)
    for name in names:
        names += [
            one for one in _listed(modules[name], "dependencies") if one in {*modules} - {*names}
        ]
    built = {os.path.join(root, str(modules[name].get("classesDir"))) for name in names}
    built |= {one for name in names for one in paths(name, "resources")}
    sources = [one for name in names for one in paths(name, "sources") if os.path.exists(one)]
    classpath = [one for name in names for one in paths(name, "classpath") if one not in built]
    classpath = [one for one in classpath if one.endswith(".jar") or os.path.exists(one)]
    options = [one for name in names[:1] for one in _listed(modules[name].get("scala"), "options")]
    jars = [jar for name in names[:1] for jar in _listed(modules[name].get("scala"), "jars")]
    jars = [os.path.join(root, jar) for jar in jars]
    found = _inputs(_near(folder), sources, dict.fromkeys(classpath), options, jars)
    return found.then(Inputs(skipped=tuple(skipped))) if modules or skipped else None


def project_of(start: str) -> Inputs | None:
    """By the nearest dotlog.toml at or above a file or a folder, or else the nearest .bloop."""
    folders = [os.path.abspath(start)]
    while (outer := os.path.dirname(folders[-1])) != folders[-1]:
        folders.append(outer)
    for file in filter(os.path.isfile, [os.path.join(one, _SETTINGS) for one in folders]):
        return _of_settings(_near(file))
    for folder in filter(os.path.isdir, [os.path.join(one, _BLOOP) for one in folders]):
        return _of_bloop(folder, start)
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
