"""The calculi that the page offers. The user's files are read again for each request."""

import os
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from dotlog import languages
from dotlog.core.input.errors import DotlogError, InputError
from dotlog.core.input.items import examples_in
from dotlog.core.input.text import Text
from dotlog.core.running.catalogue import declared_calculus, plain_name, read_rules
from dotlog.core.running.options import Options
from dotlog.core.workspace import Setting
from dotlog_engine.sources import Source

DEFAULT = "pdot"


class Menu:
    """It opens on `first`, and raises at once if that does not load. The rule files are added to
    that calculus; and if none was named, to the others that are built in like it."""

    def __init__(self, calculus: str | None, rules: Sequence[str], options: Options) -> None:
        shipped = languages.calculus_names()
        self._given, self._rule_files = calculus, list(rules)
        self._piped = read_rules([name for name in rules if name == "-"])
        setting = self._own_setting(calculus)
        declared = declared_calculus(setting.rules)
        self.paths = [source.name for source in setting.rules if os.path.isfile(source.name)]
        self.first, self.names = self._first_that_loads(setting, options), shipped
        if declared and declared.file in self.paths:
            self.first = os.path.basename(declared.file)
            self.names = [self.first, *[name for name in shipped if name != self.first]]
        else:
            self.first = self.named(declared.name if declared else self.first)
        self._extended = {self.first}
        if not (calculus or declared):
            like_it = languages.chosen(Setting(self.first)).calculi
            self._extended |= set(like_it) if self.first in like_it else set()
        self._is_declared = bool(declared)

    def _own_setting(self, calculus: str | None) -> Setting:
        rules = [self._piped if name == "-" else read_rules([name]) for name in self._rule_files]
        return languages.with_its_file(Setting(calculus, tuple([s for row in rules for s in row])))

    def _first_that_loads(self, setting: Setting, options: Options) -> str:
        """The calculus that was named, or else the first that takes the rule files."""
        is_named = setting.calculus or declared_calculus(setting.rules)
        errors = []
        for name in [setting.calculus] if is_named else [DEFAULT, *languages.calculus_names()]:
            try:
                if setting.rules or is_named:
                    languages.open_workspace(setting._replace(calculus=name), options).rules()
                return name or DEFAULT
            except InputError as error:
                errors.append(error)
        raise errors[0]

    def named(self, written: str) -> str:
        """A page names only what is in the menu, and never a path."""
        alike = [name for name in self.names if plain_name(name) == plain_name(written)]
        if not alike:
            raise InputError(f"there is no calculus `{written}`")
        return written if written in alike else alike[0]

    def setting(self, written: str) -> Setting:
        if (name := self.named(written)) not in self._extended:
            return Setting(name)
        return self._own_setting(self._given if self._given or self._is_declared else name)

    def stamp(self) -> str:
        """It changes whenever one of the user's files is saved."""
        marks = []
        for path in self.paths:
            with suppress(OSError):
                marks.append(f"{(status := os.stat(path)).st_mtime_ns}:{status.st_size}")
        return " ".join(marks)

    def described(self, name: str) -> dict[str, Any]:
        """`base` is the built-in calculus that it starts from, or else its own name."""
        sources: Sequence[Source] = ()
        base = name
        # A run will show what is wrong with a file.
        with suppress(DotlogError):
            sources = (setting := self.setting(name)).rules
            sources = (setting := languages.completed(setting)).rules
            base = setting.calculus or name
        examples = [
            {"title": example.title, "program": example.program, "term": example.term}
            for source in sources
            for example in examples_in(Text(source.text))
        ]
        return {"base": base, "examples": examples}
