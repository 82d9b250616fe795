"""A DOT calculus is the syntax that it admits and a list of rule files (rules/dot/calculi.json)."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any

from dotlog.core.input.errors import InputError
from dotlog.core.running.catalogue import RuleSet, declared_calculus, plain_name, stated
from dotlog.languages.dot.environments.core import UNDER_BINDER, functor_of, is_path
from dotlog_engine.sources import Source
from dotlog_engine.terms import Term

if TYPE_CHECKING:
    from dotlog.languages.dot.environments.additions import Changes, Notation
    from dotlog.languages.dot.notation.shapes import Added

DEFAULT_CALCULUS = "pdot"
_CALCULI = stated("dot", "calculi")["calculi"]


@dataclass(frozen=True)
class Calculus(RuleSet):
    syntax: frozenset[str] = frozenset()

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.__dataclass_fields__}

    @cached_property
    def changes(self) -> Changes:
        from dotlog.languages.dot.environments.additions import Changes, changes_by

        return changes_by(self.extensions) if self.extensions else Changes()

    @property
    def title(self) -> str:
        declared = declared_calculus(self.extensions)
        return declared.name if declared else self.name

    @property
    def gains_rules(self) -> bool:
        return bool(self.extensions) and self.changes.adds_typing

    @property
    def only_loses_rules(self) -> bool:
        """Then whatever the whole calculus refutes, this does too."""
        return bool(self.extensions and self.changes.removed) and not self.changes.adds_typing

    @property
    def is_changed(self) -> bool:
        """Whether its typing differs in a way that the search was not written for."""
        if self.only_loses_rules:
            return not set(self.changes.removed) <= set(self.entry.get("optional", ()))
        return self.gains_rules

    @property
    def is_defined(self) -> bool:
        return bool(self.extensions) and self.changes.is_defined

    @cached_property
    def _notation(self) -> Notation | None:
        if not self.is_defined:
            return None
        from dotlog.languages.dot.environments.additions import notation_for

        found = notation_for(RuleSet(self.language, self.name, self.extensions))
        UNDER_BINDER.update(found.binders if found else {})
        return found

    @property
    def added(self) -> Added | None:
        return self._notation.added if self._notation else None

    def sources(self, part: str) -> tuple[Source, ...]:
        if self.extensions and not self.is_changed and part not in ("paper", "reduction"):
            files = self.extensions if self.only_loses_rules or not self.is_defined else ()
            return RuleSet(self.language, self.name).sources(part) + files
        found = super().sources(part)
        files = found[: len(found) - len(self.extensions)]
        searches = any(source.name.endswith("questions/extensions.pl") for source in files)
        return (
            files
            + (self._notation.sources[: 1 + searches] if self._notation else ())
            + self.extensions
        )

    def described(self) -> dict[str, Any]:
        return super().described() | {"calculus": self.title}

    @property
    def has_countermodels(self) -> bool:
        return not self.gains_rules and self.offers("models")

    @property
    def type_label(self) -> str:
        """The member that carries a type argument."""
        return "T" if "objects" in self.syntax else "A"

    def admits_countermodel(self, claim: Term) -> bool:
        """Models speak of subtyping and of the types of paths, not of other terms."""
        subject = claim.args[0]
        about_path = is_path(subject) and ("paths" in self.syntax or functor_of(subject) == "var")
        return self.has_countermodels and (claim.functor == "<:" or about_path)

    def relation(self, name: str | None) -> str | None:
        """The proof layer of this name, or None for general typing."""
        known = self.entry.get("relations", {})
        if name is not None and name != "general" and not (isinstance(name, str) and name in known):
            others = (
                ", ".join(["general", *known]) if known else "proof layers in dot, pdot and cdot"
            )
            raise InputError(f"{self.name} has no relation `{name}`; there are {others}")
        return None if name in (None, "general") else str(known[name])

    def lacks(self, feature: str, form: str) -> str:
        having = [name for name, entry in _CALCULI.items() if feature in entry["syntax"]]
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
    return _calculus(name, tuple(extensions), syntax)


@lru_cache(maxsize=64)
def _calculus(name: str, extensions: tuple[Source, ...], syntax: frozenset[str]) -> Calculus:
    return Calculus("dot", name, extensions, syntax)
