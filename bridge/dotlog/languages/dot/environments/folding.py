"""Finds the abbreviation that a type is an instance of."""

from collections.abc import Callable, Mapping

from dotlog.languages.dot.environments.core import dangling, mentions_bound, shifted, with_depths
from dotlog.languages.dot.environments.scope import Macro
from dotlog_engine.terms import Term, Value

# The name that a variable is shown by, that many binders below the place at hand.
Naming = Callable[[Term, int], str | None]


class Abbreviations:
    def __init__(self, macros: Mapping[str, Macro]) -> None:
        self._exact: dict[Value, str] = {}
        self._patterns: dict[str, list[tuple[str, Term, int]]] = {}
        for name, macro in macros.items():
            pattern = macro.pattern
            if not isinstance(pattern, Term) or pattern.functor == "parameter":
                continue
            if macro.core is not None:
                self._exact.setdefault(pattern, name)
            else:
                # A later abbreviation may be an instance of an earlier one, and so says more.
                entry = name, pattern, len(macro.parameters)
                self._patterns.setdefault(pattern.functor, []).insert(0, entry)

    def folded(self, core: Term, naming: Naming) -> tuple[str, list[Value]] | None:
        """The name and the arguments."""
        if core in self._exact:
            return self._exact[core], []
        for name, pattern, count in self._patterns.get(core.functor, ()):
            found: dict[int, Value] = {}
            if _matches(pattern, core, 0, found, naming) and len(found) == count:
                return name, [found[number] for number in range(count)]
        return None


def _matches(
    pattern: Value, core: Value, depth: int, found: dict[int, Value], naming: Naming
) -> bool:
    if pattern == core or not isinstance(pattern, Term):
        return pattern == core
    if pattern.functor == "parameter":
        if any(mentions_bound(core, index) for index in range(min(depth, dangling(core)))):
            return False
        argument = shifted(core, -depth)
        return found.setdefault(pattern.args[0], argument) == argument
    if not isinstance(core, Term):
        return False
    if pattern.functor == "later":
        return bool(naming(core, depth) == pattern.args[0])
    if pattern.functor != core.functor or core.functor in ("var", "bound"):
        return False
    for position, (part, inner) in enumerate(with_depths(pattern, depth)):  # noqa: SIM110
        if not _matches(part, core.args[position], inner, found, naming):
            return False
    return True
