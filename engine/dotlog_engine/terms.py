"""Ground terms. Equal terms are one object, so comparing and hashing cost nothing."""

from __future__ import annotations

import sys
import threading
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeAlias
from weakref import ref

NIL = "[]"
CONS = "[|]"

# Traversals recurse once for each level of a term, and terms nest by the thousand.
RECURSION_LIMIT = 200_000


class Term:
    """A compound term; atoms are `str` and numbers `int`. Build one with `make`."""

    __slots__ = ("__weakref__", "args", "functor")
    __match_args__ = ("functor", "args")
    functor: str
    args: tuple[Any, ...]

    def __reduce__(self) -> tuple[Any, ...]:
        return make, (self.functor, *self.args)

    def __repr__(self) -> str:
        return f"{self.functor}({', '.join([repr(arg) for arg in self.args])})"


Value: TypeAlias = Term | str | int


class _Reference(ref[Term]):
    """Like weakref.KeyedRef, whose constructor in Python would cost more than all of `make`."""

    __slots__ = ("key",)
    key: tuple[str, tuple[Any, ...]]


_live: dict[tuple[str, tuple[Any, ...]], Any] = {}
_lock = threading.RLock()
# A search builds the same passing terms again and again, and finding one is cheaper than making it.
_recent: deque[Term] = deque(maxlen=20_000)


def _forget(reference: Any, live: dict[Any, Any] = _live, lock: Any = _lock) -> None:
    with lock:
        if live.get(key := reference.key) is reference:
            del live[key]


def make(functor: str, *args: Any) -> Term:
    """The one term with this functor and these arguments."""
    key = (functor, args)
    reference = _live.get(key)
    term: Term | None = reference and reference()
    if term is None:
        with _lock:
            reference = _live.get(key)
            term = reference and reference()
            if term is None:
                term = Term()
                term.functor, term.args = key
                reference = _Reference(term, _forget)
                reference.key = key
                _live[key] = reference
                _recent.append(term)
    return term


def make_list(values: Iterable[Value]) -> Value:
    result: Value = NIL
    for value in reversed(list(values)):
        result = make(CONS, value, result)
    return result


def elements(value: Value) -> Iterator[Any]:
    while isinstance(value, Term):
        head, value = value.args
        yield head


def bottom_up(roots: Sequence[Value], *skipped: Any) -> list[Term]:
    """The distinct terms under `roots`, children first, but for those in a `skipped` container."""
    order: list[Term] = []
    seen: set[Term] = set()
    # Below the arguments of a term lie `order`, as a mark that they are done, and the term.
    stack: list[Any] = list(reversed(roots))
    while stack:
        term = stack.pop()
        if term is order:
            order.append(stack.pop())
        elif term.__class__ is Term and term not in seen:
            seen.add(term)
            for container in skipped:
                if term in container:
                    break
            else:
                stack += (term, order, *term.args)
    return order


def allow_deep_recursion() -> None:
    sys.setrecursionlimit(max(sys.getrecursionlimit(), RECURSION_LIMIT))
