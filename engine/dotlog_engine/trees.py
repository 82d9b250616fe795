"""The syntax trees of a rule file."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TypeAlias

from dotlog_engine.terms import CONS, NIL

# The functor of a text in double quotes, whose one argument is an atom.
STRING = '"'


@dataclass(frozen=True, slots=True)
class Var:
    name: str
    line: int = field(default=0, compare=False)


@dataclass(frozen=True, slots=True)
class Struct:
    """A compound term or, with no arguments, an atom."""

    name: str
    args: tuple[Tree, ...] = ()
    line: int = field(default=0, compare=False)

    @property
    def indicator(self) -> str:
        return f"{self.name}/{len(self.args)}"


Tree: TypeAlias = Var | Struct | int


def list_tree(heads: list[Tree], tail: Tree | None = None) -> Tree:
    result = Struct(NIL) if tail is None else tail
    for head in reversed(heads):
        result = Struct(CONS, (head, result))
    return result


def conjuncts(body: Tree) -> list[Tree]:
    if isinstance(body, Struct) and body.indicator == ",/2":
        return conjuncts(body.args[0]) + conjuncts(body.args[1])
    return [] if body == Struct("true") else [body]


def conjunction(goals: list[Tree]) -> Tree:
    if len(goals) < 2:
        return goals[0] if goals else Struct("true")
    return Struct(",", (goals[0], conjunction(goals[1:])))


def variables(tree: Tree) -> Iterator[Var]:
    if isinstance(tree, Var):
        yield tree
    elif isinstance(tree, Struct):
        for argument in tree.args:
            yield from variables(argument)


def has_string(tree: Tree) -> bool:
    return isinstance(tree, Struct) and (tree.name == STRING or any(map(has_string, tree.args)))
