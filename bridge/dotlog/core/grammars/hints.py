"""The names that a text gave its binders, found again after a rule has opened a binder above."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from dotlog.core.grammars.nodes import is_a
from dotlog_engine.terms import Term, Value, bottom_up, make

_VARIABLE = make("bound", 0)


class Hints(Mapping[Value, list[str]]):
    """By node. Opening puts names for some indices of a node, so it is looked up by its shape."""

    def __init__(self, written: Mapping[Value, list[str]]) -> None:
        self._written = written
        # No name that is made up should be one of these.
        self.names = {name for names in written.values() for name in names}
        self._shapes: dict[Value, Value] = {}
        self._by_shape: dict[Value, list[Value]] = {}
        for value in written:
            self._by_shape.setdefault(self.shape(value), []).append(value)

    def shape(self, value: Value) -> Value:
        """The node, with all its variables made one."""
        for term in () if value in self._shapes else bottom_up([value], self._shapes):
            parts = [self._shapes.get(part, part) for part in term.args]
            is_variable = term.functor in ("named", "bound")
            self._shapes[term] = _VARIABLE if is_variable else make(term.functor, *parts)
        return self._shapes.get(value, value)

    def __getitem__(self, value: Value) -> list[str]:
        if value not in self._written:
            alike = self._by_shape[self.shape(value)]
            value = next((node for node in alike[:-1] if _opens_to(node, value)), alike[-1])
        return self._written[value]

    def __iter__(self) -> Iterator[Value]:
        return iter(self._written)

    def __len__(self) -> int:
        return len(self._written)


def _opens_to(written: Value, value: Value) -> bool:
    """For two nodes of one shape."""
    if written == value or (is_a("bound", written) and is_a("named", value)):
        return True
    if not (isinstance(written, Term) and isinstance(value, Term)):
        return False
    return written.functor == value.functor and all(map(_opens_to, written.args, value.args))
