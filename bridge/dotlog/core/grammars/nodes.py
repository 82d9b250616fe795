"""The values that a grammar's texts stand for, as rules/core/defining/nodes.pl has them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from dotlog_engine.terms import CONS, NIL, Term, Value, bottom_up, elements, make, make_list

# Stands around a part for each of its binders after the first.
FURTHER_BINDER = "^"
UNKNOWN = "?"


def node(constructor: str, parts: Sequence[Value] = ()) -> Value:
    return make("n", constructor, make_list(parts)) if parts else constructor


def opened_up(value: Value) -> tuple[Value, list[Value]]:
    """Its constructor and its parts. Anything else is its own constructor."""
    if isinstance(value, Term) and value.functor == "n":
        return value.args[0], list(elements(value.args[1]))
    return value, []


def list_node(parts: Iterable[Value]) -> Value:
    found: Value = NIL
    for part in reversed(list(parts)):
        found = node(CONS, [part, found])
    return found


def listed(value: Value) -> tuple[list[Value], Value]:
    """The elements of a list, and what it ends in."""
    found = []
    while (own := opened_up(value))[0] == CONS:
        found.append(own[1][0])
        value = own[1][1]
    return found, value


def size_of(*values: Value) -> int:
    """The number of nodes, as if none were shared."""
    sizes: dict[Value, int] = {}
    for one in bottom_up(values):
        inner = sum([sizes.get(part, 1) for part in one.args if part != NIL or one.functor != CONS])
        sizes[one] = inner if one.functor in ("n", CONS) else 1
    return sum([sizes.get(one, 1) for one in values])


def rewritten(value: Value, change: Callable[[Term], Value | None]) -> Value:
    """With `change` applied from the leaves up, wherever it gives something."""
    done: dict[Value, Value] = {}
    for one in bottom_up([value]):
        new = make(one.functor, *[done.get(part, part) for part in one.args])
        done[one] = new if (changed := change(new)) is None else changed
    return done.get(value, value)


class Name(NamedTuple):
    text: str
    sort: str


class Context(NamedTuple):
    """An entry that binds no name has an empty one."""

    value: Value = "empty"
    names: tuple[Name, ...] = ()


def entries_of(context: Value) -> list[Value]:
    """Oldest first."""
    found = []
    while isinstance(context, Term):
        context, _, entry = context.args
        found.append(entry)
    return found[::-1]
