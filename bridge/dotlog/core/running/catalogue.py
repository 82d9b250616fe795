"""The rule files of each language, as `rules/LANGUAGE/calculi.json` lists them."""

import json
import os
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, NamedTuple

from dotlog.core.input.errors import InputError
from dotlog.core.input.resources import data_path, read_data
from dotlog.core.input.text import read_text, with_line_feeds
from dotlog_engine.sources import Source

_NO_CODE = r'%.*|/\*[\s\S]*?\*/|"(?:[^"\\\n]|\\.)*"'
_DIRECTIVE = r":-\s*calculus\(\s*('[^']*'|[a-z]\w*)\s*(?:,\s*('[^']*'|[a-z]\w*)\s*)?\)"
_SEARCHING = ("search", "synthesis", "layers", "proposing", "unknowns", "filling", "typing")


@cache
def stated(language: str, what: str) -> dict[str, Any]:
    """The language's `calculi` or its `strategy`."""
    return dict(json.loads(read_data("rules", language, f"{what}.json")))


def _limits(language: str) -> Source:
    """The module with `limit(Name, Number)` for each whole number of the language's strategy."""
    clauses = [":- module(strategy, [limit/2])."]
    for name, entry in stated(language, "strategy").items():
        value = entry.get("value")
        numbers = value if isinstance(value, dict) else {name: value}
        clauses += [f"limit('{key}', {n})." for key, n in numbers.items() if type(n) is int]
    return Source(f"rules/{language}/strategy.json", "\n".join(clauses))


@cache
def shipped(language: str, names: tuple[str, ...]) -> tuple[Source, ...]:
    """Each name is that of a file, or of a group in the catalogue, and groups may overlap."""
    found: list[Source] = []
    for name in names:
        if group := stated(language, "calculi")["groups"].get(name):
            found += shipped(language, tuple(group))
        elif name == f"{language}/strategy":
            found.append(_limits(language))
        else:
            found.append(Source(f"rules/{name}.pl", read_data("rules", f"{name}.pl")))
    return tuple(dict.fromkeys(found))


@dataclass(frozen=True)
class RuleSet:
    """A calculus of the catalogue, with the user's extensions."""

    language: str
    name: str
    extensions: tuple[Source, ...] = ()

    @property
    def entry(self) -> dict[str, Any]:
        return dict(stated(self.language, "calculi")["calculi"][self.name])

    def offers(self, part: str) -> bool:
        return part in self.entry

    def sources(self, part: str) -> tuple[Source, ...]:
        """The kernel and the paper rules, with the files that the catalogue lists for `part`."""
        entry = self.entry
        names = [*entry.get("base", ["kernel"]), *entry["paper"]]
        names += entry.get(part, []) if part != "paper" else []
        names += entry["extended"] if self.extensions and part in _SEARCHING else []
        return shipped(self.language, tuple(names)) + self.extensions

    def described(self) -> dict[str, Any]:
        """The keys of a result that say by which rules it was found."""
        listed = [{"name": source.name, "text": source.text} for source in self.extensions]
        return {"calculus": self.name} | ({"extensions": listed} if listed else {})


def plain_name(written: object) -> str:
    """The papers write pDOT, D<: and πDOT."""
    return _plain(str(written))


@lru_cache(maxsize=256)
def _plain(written: str) -> str:
    name = re.sub(r"[\s_{}-]", "", unicodedata.normalize("NFKC", written).casefold())
    return re.sub("<[:∶]", "sub", name).replace("π", "pi")


class Declared(NamedTuple):
    """What the directive `calculus` says, and where."""

    name: str
    base: str | None
    file: str
    line: int


def is_ott(name: str) -> bool:
    return name.lower().endswith(".ott")


@lru_cache(maxsize=64)
def declared_calculus(sources: tuple[Source, ...]) -> Declared | None:
    """An Ott file is a calculus of its own name."""
    if sources and is_ott(first := sources[0].name):
        return Declared(os.path.basename(first)[: -len(".ott")], None, first, 1)
    for late in [source for source in sources if is_ott(source.name)]:
        message = "an Ott file adds only to another Ott file; give the first with -c"
        raise InputError(message, source=late.name)
    found = []
    for source in [source for source in sources if "calculus" in source.text]:
        code = re.sub(_NO_CODE, lambda comment: re.sub(".", " ", comment[0]), source.text)
        for directive in re.finditer(_DIRECTIVE, code):
            line = code.count("\n", 0, directive.start()) + 1
            found.append(
                Declared(
                    directive[1].strip("'"),
                    directive[2] and directive[2].strip("'"),
                    source.name,
                    line,
                )
            )
    for later in found[1:]:
        if later.base is None or later.base != found[0].base or later.file == found[0].file:
            message = f"the calculus is declared already, as {found[0].name} in {found[0].file}"
            raise InputError(message, later.line, source=later.file)
    return found[0] if found else None


@cache
def shipped_calculi() -> dict[str, str]:
    """The path of each that is written as a user would, by its name."""
    folders = [
        data_path("rules", language, "calculi") for language in os.listdir(data_path("rules"))
    ]
    return {
        name.removesuffix(".pl"): os.path.join(folder, name)
        for folder in filter(os.path.isdir, sorted(folders))
        for name in sorted(os.listdir(folder))
    }


def _shipped_extensions() -> dict[str, str]:
    folders = [
        data_path("rules", language, "extensions") for language in os.listdir(data_path("rules"))
    ]
    return {
        name.removesuffix(".pl"): os.path.join(folder, name)
        for folder in filter(os.path.isdir, folders)
        for name in sorted(os.listdir(folder))
    }


def rule_source(name: str, content: str) -> Source:
    """A user's file. Its readers count lines, and end comments, by line feeds."""
    return Source(name, with_line_feeds(content), extension=True)


def read_rules(names: Iterable[str | os.PathLike[str]]) -> tuple[Source, ...]:
    """Each is a file, or the name of an extension that ships with dotlog."""
    found = []
    for name in [os.fspath(path) for path in names]:
        shipped = _shipped_extensions()
        if name in shipped_calculi() and not os.path.exists(name):
            shipped = shipped_calculi()
        if name not in shipped and not os.path.exists(name) and name != "-":
            message = f"no such rule file, and no such extension; there are {', '.join(shipped)}"
            raise InputError(message, source=name)
        found.append(rule_source(name, read_text(shipped.get(name, name)).content))
    return tuple(found)
