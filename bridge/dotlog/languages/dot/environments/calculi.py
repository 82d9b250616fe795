"""A DOT calculus is the syntax that it admits and a list of rule files (rules/dot/calculi.json)."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from dotlog.core.input.errors import InputError
from dotlog.core.running.catalogue import RuleSet, plain_name, stated
from dotlog.languages.dot.environments.core import is_path
from dotlog_engine.sources import Source
from dotlog_engine.terms import Term

DEFAULT_CALCULUS = "pdot"
_CALCULI = stated("dot", "calculi")["calculi"]


@dataclass(frozen=True)
class Calculus(RuleSet):
    syntax: frozenset[str] = frozenset()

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

    def relation(self, name: str | None) -> str | None:
        """The proof layer of this name, or None for general typing."""
        known = self.entry.get("relations", {})
        if name is not None and name != "general" and not (isinstance(name, str) and name in known):
            others = (
                ", ".join(["general", *known]) if known else "proof layers only in dot and pdot"
            )
            raise InputError(f"{self.name} has no relation `{name}`; there are {others}")
        return None if name in (None, "general") else str(known[name])

    def lacks(self, feature: str, form: str) -> str:
        having = [name for name, one in _CALCULI.items() if feature in one["syntax"]]
        return f"{self.name} has no {form}; use the calculus {' or '.join(having[:2])}"


def find_calculus(written: str, extensions: Sequence[Source] = ()) -> Calculus:
    if (name := plain_name(written)) not in _CALCULI:
        known = ", ".join(_CALCULI)
        raise InputError(f"there is no calculus `{written}` in this notation; there are {known}")
    admitted = [
        feature
        for extension in extensions
        for feature in re.findall(r"(?m)^\s*:-\s*admit\(\s*'([\w-]+)'\s*\)", extension.text)
    ]
    syntax = frozenset([*_CALCULI[name]["syntax"], *admitted])
    return Calculus("dot", name, tuple(extensions), syntax)
