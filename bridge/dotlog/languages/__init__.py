"""The table of languages. One is imported only when a name or a file calls for it."""

from __future__ import annotations

import os
from collections.abc import Collection, Mapping
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

from dotlog.core.input.errors import InputError
from dotlog.core.running.catalogue import (
    declared_calculus,
    is_ott,
    plain_name,
    read_rules,
    shipped_calculi,
    stated,
)
from dotlog.core.workspace import Setting, Workspace

if TYPE_CHECKING:
    from dotlog.core.running.options import Options


# It shows nothing.
PLAIN_EDITOR = "dotlog.core.editing.documents:Document"


class Language(NamedTuple):
    """`workspace` and `editor` name classes, as `module:Class`."""

    name: str
    workspace: str
    calculi: Collection[str]
    # The files that are its own; `/` stands for a folder.
    endings: tuple[str, ...] = ()
    # The options and commands that choose it, and the keys that it takes from a batch line.
    options: tuple[str, ...] = ()
    line_keys: tuple[str, ...] = ("program",)
    editor: str = PLAIN_EDITOR


# The first takes whatever no other claims.
LANGUAGES = [
    Language(
        "dot",
        "dotlog.languages.dot.workspace:DotWorkspace",
        stated("dot", "calculi")["calculi"],
        editor="dotlog.languages.dot.editor.serving:DotDocument",
    ),
    Language(
        "scala",
        "dotlog.languages.scala.workspace:ScalaWorkspace",
        ["scala"],
        (".scala", ".sc", ".jar", ".zip", "/"),
        ("scala", "classpath", "explicit_nulls", "at", "fill", "explain", "given"),
        ("scala", "program", "classpath", "explicit_nulls"),
        "dotlog.languages.scala.editor:ScalaDocument",
    ),
    Language("defined", "dotlog.languages.defined.workspace:DefinedWorkspace", ()),
    Language("ott", "dotlog.languages.defined.ott:OttWorkspace", ()),
]


def loaded(name: str) -> Any:
    module, _, member = name.partition(":")
    return getattr(import_module(module), member)


def calculus_names() -> list[str]:
    return [*[name for language in LANGUAGES for name in language.calculi], *shipped_calculi()]


def with_its_file(setting: Setting) -> Setting:
    """Only on the user's own word may a calculus be a file, since that is then loaded."""
    path = (
        os.fspath(setting.calculus)
        if isinstance(setting.calculus, os.PathLike)
        else setting.calculus
    )
    if not isinstance(path, str) or not (path.lower().endswith((".pl", ".ott")) or os.sep in path):
        return setting
    if not os.path.exists(path):
        raise InputError("cannot read this file: no such file or directory", source=path)
    if declared_calculus(sources := read_rules([path])) is None:
        message = "a calculus begins with `:- calculus(NAME).`; give an extension with --rules"
        raise InputError(message, 1, source=path)
    return setting._replace(calculus=None, rules=sources + setting.rules)


def completed(setting: Setting) -> Setting:
    """With the file of a shipped calculus, and with the calculus that a rule file starts from."""
    name, rules = setting.calculus and plain_name(setting.calculus), setting.rules
    declared = declared_calculus(rules)
    shipped = {plain_name(name): name for name in shipped_calculi()}
    if name in shipped and not (declared and plain_name(declared.name) == name):
        declared = declared_calculus(rules := read_rules([shipped[name]]) + rules)
    if declared is None:
        return setting
    if name not in (None, plain_name(declared.name), declared.base and plain_name(declared.base)):
        message = f"this file is the calculus {declared.name}, and not one for {setting.calculus}"
        raise InputError(message, declared.line, source=declared.file)
    if declared.base and _of_calculus(declared.base) is not LANGUAGES[0]:
        known = ", ".join(LANGUAGES[0].calculi)
        message = f"a calculus starts from nothing, or from one of {known}"
        raise InputError(message, declared.line, source=declared.file)
    language = LANGUAGES[0].name if declared.base else "ott" if is_ott(declared.file) else "defined"
    return setting._replace(calculus=declared.base, rules=rules, language=language)


def of_file(path: str) -> Language:
    name = f"{path.lower()}/" if os.path.isdir(path) else path.lower()
    return next(
        (language for language in LANGUAGES if name.endswith(language.endings)), LANGUAGES[0]
    )


def _of_calculus(name: object) -> Language | None:
    return next((language for language in LANGUAGES if plain_name(name) in language.calculi), None)


def chosen(setting: Setting) -> Language:
    setting = completed(setting)
    named = LANGUAGES[0] if setting.calculus is None else _of_calculus(setting.calculus)
    if named is None:
        known = ", ".join(calculus_names())
        raise InputError(f"there is no calculus `{setting.calculus}`; there are {known}")
    claims = [language for language in LANGUAGES if language.name == setting.language]
    claims += [
        language for language in LANGUAGES for key, _ in setting.keys if key in language.options
    ]
    claims += [language for language in map(of_file, setting.files) if language is not LANGUAGES[0]]
    return [*claims, named][0]


def open_workspace(setting: Setting, options: Options) -> Workspace:
    language = chosen(setting)
    workspace: Workspace = loaded(language.workspace)(
        completed(setting)._replace(language=language.name), options
    )
    return workspace


def line_setting(default: Setting, fields: Mapping[str, Any]) -> Setting:
    """A batch line names a language by a key, by its `calculus`, or in its program's first line."""
    default_language, heading = chosen(default), fields.get("program", "")[:200].split()[:2]
    calculus = fields.get("calculus", default.calculus)
    claims = [named for named in LANGUAGES[1:] if named.name in fields]
    claims += [named for named in LANGUAGES[1:] if heading == ["calculus", named.name]]
    claims += [default_language] if default_language is not LANGUAGES[0] and default.keys else []
    declared = declared_calculus(default.rules)
    if (
        declared
        and calculus
        and plain_name(calculus) not in (plain_name(declared.name), declared.base)
    ):
        default, default_language = Setting(), LANGUAGES[0]
    language = [*claims, chosen(Setting(calculus, default.rules))][0]
    keys = tuple([(key, fields[key]) for key in language.line_keys if key in fields])
    for key, value in keys:
        if not isinstance(value, str) and (key, type(value)) not in _NOT_TEXT:
            raise InputError(f"a line needs `{key}` as a string")
    if language is not default_language:
        default, calculus = Setting(rules=default.rules), fields.get("calculus")
    return default._replace(calculus=calculus, keys=default.keys + keys, language=language.name)


_NOT_TEXT = {("explicit_nulls", bool)}
