"""A calculus is the syntax that it admits and a list of rule files (rules/calculi.json)."""

from __future__ import annotations

import json
import os
import re
import unicodedata
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

from dotlog.model.environments.core import is_path
from dotlog.model.resources import data_path, read_data
from dotlog.notation.errors import InputError
from dotlog.notation.text import read_text
from dotlog_engine.sources import Source
from dotlog_engine.terms import Term

DEFAULT_CALCULUS = "pdot"
SCALA = "scala"
_SEARCHING = ("search", "synthesis", "layers", "proposing", "unknowns", "filling")


@cache
def _catalogue() -> dict[str, Any]:
    return dict(json.loads(read_data("rules", "calculi.json")))


def _entry(name: str) -> dict[str, Any]:
    return dict((_catalogue()["calculi"] | _catalogue()["languages"])[name])


def calculus_names() -> list[str]:
    """Those that are written in dotlog's own notation."""
    return list(_catalogue()["calculi"])


def extension_names() -> list[str]:
    return sorted(name[:-3] for name in os.listdir(data_path("rules", "extensions")))


@cache
def _sources(names: tuple[str, ...]) -> tuple[Source, ...]:
    found: list[Source] = []
    for name in names:
        if name in _catalogue()["groups"]:
            found += _sources(tuple(_catalogue()["groups"][name]))
        else:
            found.append(Source(f"rules/{name}.pl", read_data("rules", f"{name}.pl")))
    return tuple(found)


class Calculus(NamedTuple):
    name: str
    syntax: frozenset[str]
    extensions: tuple[Source, ...] = ()

    @property
    def has_countermodels(self) -> bool:
        return not self.extensions and self.offers("models")

    @property
    def type_label(self) -> str:
        """The member that carries a type argument."""
        return "T" if "objects" in self.syntax else "A"

    def admits_countermodel(self, claim: Term) -> bool:
        """Models speak of subtyping and of the types of paths, not of other terms."""
        subject = claim.args[0]
        about_path = is_path(subject) and ("paths" in self.syntax or subject.functor == "var")
        return self.has_countermodels and (claim.functor == "<:" or about_path)

    def sources(self, part: str) -> tuple[Source, ...]:
        """The kernel and the paper rules, with the files that the catalogue lists for `part`."""
        entry = _entry(self.name)
        names = [*entry.get("kernel", ["kernel"]), *entry["paper"]]
        names += entry.get(part, []) if part != "paper" else []
        if self.extensions and part in _SEARCHING:
            names += entry["extended"]
        return _sources(tuple(names)) + self.extensions

    def offers(self, part: str) -> bool:
        return part in _entry(self.name)

    def relation(self, name: str | None) -> str | None:
        """The proof layer of this name, or None for general typing."""
        known = _entry(self.name).get("relations", {})
        if name is not None and name != "general" and not (isinstance(name, str) and name in known):
            others = (
                ", ".join(["general", *known]) if known else "proof layers only in dot and pdot"
            )
            raise InputError(f"{self.name} has no relation `{name}`; there are {others}")
        return None if name in (None, "general") else str(known[name])

    def lacks(self, feature: str, form: str) -> str:
        having = [name for name, c in _catalogue()["calculi"].items() if feature in c["syntax"]]
        return f"{self.name} has no {form}; use the calculus {' or '.join(having[:2])}"


def _extension(name: str | os.PathLike[str]) -> Source:
    path = os.fspath(name)
    if path in extension_names():
        return Source(path, read_data("rules", "extensions", f"{path}.pl"), extension=True)
    if not os.path.exists(path) and path != "-":
        shipped = ", ".join(extension_names())
        raise InputError(
            f"no such rule file, and no such extension; there are {shipped}", source=path
        )
    return Source(path, read_text(path).content, extension=True)


def _catalogue_name(written: str) -> str:
    """The papers write pDOT, D<: and πDOT."""
    name = re.sub(r"[\s_{}-]", "", unicodedata.normalize("NFKC", written).casefold())
    return re.sub("<[:∶]", "sub", name).replace("π", "pi")


def find_calculus(name: str, rules: Sequence[str | os.PathLike[str] | Source] = ()) -> Calculus:
    written, name = name, _catalogue_name(name) if isinstance(name, str) else ""
    if name not in [*calculus_names(), SCALA]:
        known = ", ".join([*calculus_names(), SCALA])
        raise InputError(f"there is no calculus `{written}`; there are {known}")
    extensions = tuple(rule if isinstance(rule, Source) else _extension(rule) for rule in rules)
    admitted = [
        feature
        for extension in extensions
        for feature in re.findall(r"(?m)^\s*:-\s*admit\(\s*'([\w-]+)'\s*\)", extension.text)
    ]
    return Calculus(name, frozenset([*_entry(name)["syntax"], *admitted]), extensions)
