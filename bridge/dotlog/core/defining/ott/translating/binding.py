"""The binders of one rule, as in "Locally-nameless representation" in Ott's manual.

A nonterminal stands for a body if it occurs under a binder anywhere in the rule. Where it occurs
without that binder, it is opened with a fresh variable.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache

from dotlog.core.defining.ott.meaning.templates import (
    ANONYMOUS,
    BINDS,
    COMPUTED,
    computed,
    subtrees,
)
from dotlog.core.defining.ott.translating.expanding import Expander, Unsupported
from dotlog.core.defining.reading.clauses import variables_in
from dotlog_engine.trees import Struct, Tree, Var


class Binders:
    """`formulas` are the conclusion and then the premises. `under` has the binders of each
    variable."""

    def __init__(self, expander: Expander, formulas: Sequence[Tree]) -> None:
        self.symbols, self._reached = expander.symbols, cache(expander.meanings.syntax.reached)
        self.names = [
            tree.args[0]
            for formula in formulas
            for tree in subtrees(formula)
            if isinstance(tree, Struct) and tree.name == BINDS and isinstance(tree.args[0], Var)
        ]
        if any(name in expander.bounds for name in self.names):
            raise Unsupported("it has a locally nameless binder in a list form")
        self.under: dict[Var, list[Var]] = {}
        for variable, around in self._all_occurrences(formulas):
            self.under[variable] = max(self.under.get(variable, []), around, key=len)
        self.formulas = [*map(self._with_openings, formulas)]
        for variable, around in self._all_occurrences(self.formulas):
            if variable not in self.names and not set(around) <= set(self.under[variable]):
                raise Unsupported(f"`{variable.name}` stands under binders of different names")
        for name, around in self._occurrences(self.formulas[0], []):
            if name in self.names and name not in around:
                raise Unsupported(f"`{name.name}` is both bound in it, and free in its conclusion")

    def may_hold(self, variable: Var, name: Var) -> bool:
        if name not in self.symbols:
            return True
        return self.symbols[name].sort in self._reached(self.symbols[variable].sort)

    def is_open(self, variable: Var, name: Var) -> bool:
        """Whether the variable's value may mention that bound name."""
        is_a_name = self.symbols[variable].sort == getattr(self.symbols.get(name), "sort", "")
        return variable == name or (not is_a_name and name in self.under[variable])

    def is_a_body(self, tree: Tree) -> bool:
        """Whether it is a variable under just its binder, and so needs no opening."""
        match tree:
            case Struct(kind, (Var() as name, Var() as body)) if kind == BINDS:
                return (
                    body not in self.names and self.is_open(body, name) and not self.under[body][1:]
                )
        return False

    def mentions(self, tree: Tree, name: Var) -> bool:
        """Whether the name may be free in it."""
        found = self._occurrences(tree, [])
        return any(
            self.is_open(variable, name) and name not in around for variable, around in found
        )

    def _all_occurrences(self, formulas: Sequence[Tree]) -> list[tuple[Var, list[Var]]]:
        return [found for formula in formulas for found in self._occurrences(formula, [])]

    def _occurrences(self, tree: Tree, around: list[Var]) -> Iterator[tuple[Var, list[Var]]]:
        match tree:
            case Var():
                yield tree, [name for name in around if self.may_hold(tree, name)]
            case Struct(kind, (name, body)) if kind == BINDS:
                if name in around or not (isinstance(name, Var) or name == ANONYMOUS):
                    raise Unsupported("it binds one name twice")
                yield from self._occurrences(body, [*around, *variables_in([name])])
            case Struct(_, arguments):
                for argument in arguments:
                    yield from self._occurrences(argument, around)

    def _with_openings(self, tree: Tree) -> Tree:
        """To substitute for a name that the rule binds is to open its binder."""
        if not isinstance(tree, Struct):
            return tree
        match tree.name, [*map(self._with_openings, tree.args)]:
            case kind, [Struct("substituted"), new, Var() as name, Var() as body] if (
                kind == COMPUTED and name in self.under[body]
            ):
                return computed("open", Struct(BINDS, (name, body)), new)
            case kind, arguments:
                return Struct(kind, tuple(arguments))
        raise AssertionError
