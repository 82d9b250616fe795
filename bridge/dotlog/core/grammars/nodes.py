"""The values that a grammar's texts stand for, as rules/core/defining/trusted/ has them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from types import MappingProxyType
from typing import Any, NamedTuple

from dotlog_engine.terms import CONS, NIL, Term, Value, bottom_up, elements, make, make_list

# Stands around a part for each of its binders after the first.
FURTHER_BINDER = "^"
# A part under a list of names has the first of these around it for each name, and then the second.
NEXT_NAME, NO_MORE_NAMES = "^+", "^0"
UNKNOWN = "?"
EMPTY_CONTEXT = "empty"
_LABEL_MARK = "label "
_MOST_KNOWN_SIZES = 20_000


def node(constructor: str, parts: Sequence[Value] = ()) -> Value:
    return make("n", constructor, make_list(parts)) if parts else constructor


def constructor_and_parts(value: Value) -> tuple[Value, list[Value]]:
    """Its constructor and its parts. Anything else is its own constructor."""
    if isinstance(value, Term) and value.functor == "n":
        return value.args[0], list(elements(value.args[1]))
    return value, []


def is_a(functor: str, value: Value) -> bool:
    return isinstance(value, Term) and value.functor == functor


def has_holes(value: Value) -> bool:
    return any(term.functor == "hole" for term in bottom_up([value]))


def escaped_label(name: str) -> str:
    return _LABEL_MARK + name


def word_text(word: Value) -> str:
    return str(word).removeprefix(_LABEL_MARK)


def list_node(parts: Iterable[Value]) -> Value:
    found: Value = NIL
    for part in reversed(list(parts)):
        found = node(CONS, [part, found])
    return found


def listed(value: Value) -> tuple[list[Value], Value]:
    """The elements of a list, and what it ends in."""
    found = []
    while (cell := constructor_and_parts(value))[0] == CONS:
        found.append(cell[1][0])
        value = cell[1][1]
    return found, value


def set_node(members: Iterable[Value]) -> Value:
    """Its members are in one order, and each is there once, so that equal sets are equal."""
    return make("set", make_list(sorted(set(members), key=_order)))


def _order(value: Value) -> tuple[Any, ...]:
    if isinstance(value, Term):
        return 2, value.functor, *map(_order, value.args)
    return (0, value) if isinstance(value, int) else (1, value)


def size_of(*values: Value) -> int:
    """The number of nodes, as if none were shared."""
    if len(sizes := _known_sizes()) > _MOST_KNOWN_SIZES:
        _known_sizes.cache_clear()
    for term in bottom_up(values, sizes):
        parts = [part for part in term.args if part != NIL or term.functor != CONS]
        inner = sum([sizes.get(part, 1) for part in parts])
        sizes[term] = inner if term.functor in ("n", CONS) else 1
    return sum([sizes.get(value, 1) for value in values])


@cache
def _known_sizes() -> dict[Value, int]:
    """The nodes of one search have most of their parts in common."""
    return {}


def rewritten(value: Value, change: Callable[[Term], Value | None]) -> Value:
    """With `change` applied from the leaves up, wherever it gives something."""
    done: dict[Value, Value] = {}
    for term in bottom_up([value]):
        new = make(term.functor, *[done.get(part, part) for part in term.args])
        done[term] = new if (changed := change(new)) is None else changed
    return done.get(value, value)


def is_instance(value: Value, pattern: Value, blank: str, fillings: dict[Value, Value]) -> bool:
    """Whether filling the pattern's leaves of the kind `blank` can give the value."""
    if is_a(blank, pattern):
        return fillings.setdefault(pattern, value) == value
    if not (isinstance(pattern, Term) and isinstance(value, Term)):
        return pattern == value
    if (pattern.functor, len(pattern.args)) != (value.functor, len(value.args)):
        return False
    pairs = zip(value.args, pattern.args, strict=True)
    return all(is_instance(part, blanked, blank, fillings) for part, blanked in pairs)


def renamed(value: Value, numbers: Mapping[int, int]) -> Value:
    """With other numbers for these variables, also where a context declares them."""

    def change(term: Term) -> Value | None:
        match term:
            case Term("named", (number,)):
                return make("named", numbers.get(number, number))
            case Term("bind", (parent, number, entry)):
                return make("bind", parent, numbers.get(number, number), entry)
            case Term("set", (members,)):
                return set_node(elements(members))
        return None

    return rewritten(value, change)


def variables_of(*values: Value) -> set[int]:
    """The numbers of the variables that they mention or declare."""
    terms = [term for term in bottom_up(values) if term.functor in ("named", "bind")]
    return {term.args[1] if term.functor == "bind" else term.args[0] for term in terms}


class Name(NamedTuple):
    text: str
    sort: str


NAMELESS = Name("", "")


class Context(NamedTuple):
    """`names` has that of each variable, by its number, and NAMELESS for an entry without one."""

    value: Value = EMPTY_CONTEXT
    names: Mapping[int, Name] = MappingProxyType({})


def bindings_of(context: Value) -> list[tuple[int, Value]]:
    """The number of each variable with its entry, oldest first."""
    found = []
    while isinstance(context, Term) and context.functor == "bind":
        context, number, entry = context.args
        found.append((number, entry))
    return found[::-1]


def entries_of(context: Value) -> list[Value]:
    """Oldest first."""
    return [entry for _, entry in bindings_of(context)]
