"""Which kind of document serves a file, and by which rules."""

from __future__ import annotations

import os
import re
from contextlib import suppress
from functools import lru_cache

from dotlog import languages
from dotlog.core.editing.documents import Client, Document
from dotlog.core.input.errors import DotlogError
from dotlog.core.input.text import read_text
from dotlog.core.running.catalogue import (
    declared_calculus,
    plain_name,
    rule_source,
    shipped_calculi,
)
from dotlog.core.running.options import Options
from dotlog.core.workspace import Setting
from dotlog.frontends.lsp.calculi import CalculusDocument
from dotlog.frontends.lsp.queries import QueryDocument
from dotlog_engine.sources import Source

_HEADING = re.compile(r"(?:^\ufeff?|[\r\n])[ \t]*calculus[ \t]+([^\s/]+)")


def _current(source: Source, buffers: dict[str, str]) -> Source:
    """An open buffer takes the place of its file."""
    if not os.path.isfile(source.name):
        return source
    for path, content in buffers.items():
        if os.path.realpath(path) == os.path.realpath(source.name):
            return _source(path, content)
    with suppress(DotlogError):
        return rule_source(source.name, read_text(source.name).content)
    return source


def _source(path: str, content: str) -> Source:
    return rule_source(path, content.replace("\ufeff", " ", 1))


def _is_calculus(source: Source) -> bool:
    """Even if it declares one wrongly."""
    try:
        return declared_calculus((source,)) is not None
    except DotlogError:
        return True


def _declared_name(source: Source) -> str | None:
    with suppress(DotlogError):
        if declared := declared_calculus((source,)):
            return plain_name(declared.name)
    return None


@lru_cache(maxsize=16)
def _loads(setting: Setting, options: Options) -> bool:
    """It is asked at each keystroke, and loading is slow."""
    try:
        languages.open_workspace(setting, options)
    except DotlogError:
        return False
    return True


def _for_queries(content: str, given: Setting, buffers: dict[str, str]) -> Setting:
    """A query file may name a calculus that ships with dotlog, or one that is open."""
    heading = _HEADING.search(content)
    if not heading or (name := plain_name(heading[1])) in map(_declared_name, given.rules):
        return given
    sources = [_source(*opened) for opened in buffers.items() if is_rule_file(opened[0])]
    if opened := [source for source in sources if _declared_name(source) == name]:
        return Setting(rules=(opened[0],))
    if name in map(plain_name, shipped_calculi()):
        return Setting(name)
    is_built_in = name in languages.LANGUAGES[0].calculi
    return Setting() if is_built_in and any(map(_declared_name, given.rules)) else given


def is_rule_file(path: str) -> bool:
    return path.lower().endswith((".pl", ".ott"))


def choice(
    path: str, language_id: str | None, client: Client, buffers: dict[str, str]
) -> tuple[type[Document], Setting]:
    """`buffers` has the text of each open file. A Prolog file that is no calculus is left alone."""
    rules = tuple([_current(source, buffers) for source in client.setting.rules])
    given, content = client.setting._replace(rules=rules), buffers[path]
    if is_rule_file(path):
        if (source := _source(path, content)) in rules:
            return CalculusDocument, given
        if _is_calculus(source):
            return CalculusDocument, Setting(rules=(source,))
        return Document, given
    named = [language for language in languages.LANGUAGES[1:] if language.name == language_id]
    if (language := [*named, languages.of_file(path)][0]).endings:
        return languages.loaded(language.editor), given
    setting = _for_queries(content, given, buffers)
    with suppress(DotlogError):
        setting = languages.completed(setting)
        is_dot = setting.language in (None, languages.LANGUAGES[0].name)
        rules_alone = Setting(setting.calculus, setting.rules)
        if is_dot and (not setting.rules or _loads(rules_alone, client.options)):
            return languages.loaded(languages.LANGUAGES[0].editor), setting
    # It also shows what is wrong with rules that do not load.
    return QueryDocument, setting
