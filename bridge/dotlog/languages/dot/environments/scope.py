"""What names mean: a context as the engine holds it, with the user's words for its parts."""

from __future__ import annotations

import copy
from collections.abc import Container, Iterator
from typing import Any, NamedTuple

from dotlog.core.input.text import Text
from dotlog.languages.dot.environments.calculi import Calculus, find_calculus
from dotlog.languages.dot.notation import syntax
from dotlog_engine.terms import Term, Value, bottom_up, make

EMPTY = "empty"
_FEW_NAMES = 16


class Extent(NamedTuple):
    """Measures of the input, from which the limits of a search start."""

    nodes: int = 0
    path: int = 1
    fields: int = 0
    binders: int = 0
    depth: int = 1
    variables: int = 0

    def joined(self, other: Extent) -> Extent:
        return Extent(self.nodes + other.nodes, *map(max, self[1:], other[1:]))


class Macro(NamedTuple):
    """An abbreviation. With parameters, or a variable that comes later, it has no `core`."""

    tree: syntax.Type
    text: Text
    core: Value | None
    extent: Extent
    variables: dict[str, Term]
    macros: dict[str, Macro]
    parameters: tuple[str, ...] = ()
    # What it expands to, with parameter(N) and later(Name) in it, so that it can be folded back.
    pattern: Value | None = None


def context_length(context: Value) -> int:
    return int(context.args[1]) if isinstance(context, Term) else 0


def bindings_of(context: Value) -> list[Term]:
    """The context's prefixes, shortest first. Each stands for its last variable."""
    found: list[Term] = []
    while isinstance(context, Term):
        found.append(context)
        context = context.args[0]
    return found[::-1]


def extended(context: Value, declared: Value) -> Term:
    return make("bind", context, context_length(context) + 1, declared)


def unused_name(wanted: str, taken: Container[str], start: int = 1) -> str:
    if wanted not in taken:
        return wanted
    stem = wanted.rstrip("0123456789")
    # `start` is about how many names are taken. While they are few, the smallest number reads best.
    start = start if start > _FEW_NAMES else 1
    while f"{stem}{start}" in taken:
        start += 1
    return f"{stem}{start}"


class Scope:
    """Changed only by whoever made it or copied it.

    Lowering marks the parameters that were written in brackets, since only their arguments may be
    left out (rules/dot/unknowns/calls.pl). `marked` is the context with those marks; all else
    that is here, and all that the kernel sees, is without them.
    """

    def __init__(self, calculus: Calculus) -> None:
        self.calculus = calculus
        self.context: Value = EMPTY
        self.variables: dict[str, Term] = {}
        # A shadowed variable is renamed, so that the names of a context are distinct.
        self.names: dict[Value, str] = {}
        self.macros: dict[str, Macro] = {}
        self.hints: list[tuple[Value, str]] = []
        # The terms that `def` items gave, by the binding that each is for.
        self.definitions: dict[Value, Value] = {}
        # Their derivations, where those were asked for.
        self.proofs: dict[Value, Any] = {}
        # The variables that a relevant term must use.
        self.arguments: tuple[Term, ...] = ()
        # The variables that stand on a `def` that failed, with the names of those.
        self.unproved: dict[Value, frozenset[str]] = {}
        self.has_brackets = False
        self.marked: Value = EMPTY
        self.marked_variables: dict[Term, Term] = {}
        self._erased: dict[Value, Value] = {}
        # Results that were saved before added lets kept their scope are read that way.
        self.nests_lets = False
        self.extent = Extent()
        self._renamed: set[str] = set()

    def copy(self) -> Scope:
        other = copy.copy(self)
        for name in (
            *("variables", "names", "macros", "hints", "definitions", "proofs"),
            *("unproved", "marked_variables", "_erased", "_renamed"),
        ):
            setattr(other, name, getattr(self, name).copy())
        return other

    def __contains__(self, name: object) -> bool:
        return name in self.variables or name in self._renamed

    def __iter__(self) -> Iterator[str]:
        return iter(self.variables)

    def bind(self, name: str, declared: Value) -> Term:
        if name in self._renamed:
            self._rename(next(b for b, other in self.names.items() if other == name))
        if name in self.variables:
            self._rename(self.variables[name].args[0])
        self.context = binding = extended(self.context, self.erased(declared))
        self.marked = extended(self.marked, declared)
        if self.marked is not binding:
            self.marked_variables[make("var", binding)] = make("var", self.marked)
        self.variables[name] = make("var", binding)
        self.names[binding] = name
        return binding

    def erased(self, core: Value) -> Value:
        """Without the marks of brackets."""
        if not self.has_brackets:
            return core
        done = self._erased
        for part in bottom_up([core], done):
            arguments = [done.get(argument, argument) for argument in part.args]
            marks = part.functor == "bracketed"
            done[part] = arguments[0] if marks else make(part.functor, *arguments)
        return done.get(core, core)

    def unchanged(self) -> Scope:
        """In the calculus as it is built in."""
        other = copy.copy(self)
        other.calculus = find_calculus(self.calculus.name)
        return other

    def with_brackets(self) -> Scope:
        """For a question that has brackets, where the scope may have none."""
        if self.has_brackets:
            return self
        other = self.copy()
        other.has_brackets = True
        return other

    def _rename(self, binding: Value) -> None:
        old = self.names[binding]
        self.names[binding] = unused_name(old, self, len(self._renamed) + 1)
        self._renamed.add(self.names[binding])
        self._renamed.discard(old)
