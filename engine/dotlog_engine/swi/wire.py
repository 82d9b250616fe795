"""Terms as text, to and from SWI-Prolog.

Both sides number the compound terms of a run alike, so each is sent once. An atom that the
program does not mention travels as a number. So Prolog never reads what a user wrote, and holds
no short-lived atoms, whose references SWI-Prolog 9.0 can miscount when it frees a trie.
"""

from __future__ import annotations

import re
from collections.abc import Container, Sequence
from functools import lru_cache
from typing import Any

from dotlog_engine.terms import CONS, NIL, Term, Value, bottom_up, make

# Far below any number that a rule computes.
_FIRST_SYMBOL = -(2**40)


@lru_cache(maxsize=4096)
def atom(name: str) -> str:
    if name == NIL:
        return NIL
    return "'" + re.sub(r"[^A-Za-z0-9_]", lambda found: f"%{ord(found[0]):x};", name) + "'"


@lru_cache(maxsize=4096)
def _name(encoded: str) -> str:
    return re.sub(r"%(\w+);", lambda found: chr(int(found[1], 16)), encoded)


def atoms_in(module: str) -> list[str]:
    return sorted({_name(encoded) for encoded in re.findall(r"'([^']*)'", module)} | {NIL})


def compound(functor: str, arguments: list[str]) -> str:
    if functor == CONS:
        return f"[{arguments[0]}|{arguments[1]}]"
    return f"{atom(functor)}({','.join(arguments)})"


def handle(functor: str, arity: int, node: str) -> str:
    """An interned term: its functor, for indexing, around its node in the trie."""
    return f"{atom(functor)[:-1]}/{arity}'({node})"


class Numbering:
    """The terms that have crossed the wire in one run, after those of its base."""

    def __init__(self, interned: Container[str], atoms: Container[str], base: Numbering | None) -> None:
        self._interned = interned
        self._atoms = atoms
        self._symbols: dict[str, int] = dict(base._symbols) if base else {}
        self._spellings: list[str] = list(base._spellings) if base else []
        self._inherited: Sequence[Term] = base._terms if base else ()
        self._inherited_numbers: dict[Term, int] = base._numbers if base else {}
        self._terms: list[Term] = []
        self._numbers: dict[Term, int] = {}

    def _symbol(self, name: str) -> str:
        if name in self._atoms:
            return atom(name)
        if name not in self._symbols:
            self._symbols[name] = _FIRST_SYMBOL - len(self._spellings)
            self._spellings.append(name)
        return str(self._symbols[name])

    def encode(self, values: Sequence[Value]) -> str:
        """The arguments `Rows, Values` of start/8."""
        rows: list[str] = []
        borrowed: set[Term] = set()
        unshared: dict[Term, int] = {}

        def reference(value: Value) -> str:
            if not isinstance(value, Term):
                return self._symbol(value) if isinstance(value, str) else str(value)
            number = self._numbers.get(value, unshared.get(value))
            if number is None:
                number = self._inherited_numbers[value]
                if value not in borrowed:
                    borrowed.add(value)
                    rows.append(f"old({number},V{number})")
            return f"V{number}"

        for term in bottom_up(values, self._inherited_numbers):
            shape = compound(term.functor, [reference(argument) for argument in term.args])
            number = len(self._inherited) + len(self._terms)
            self._terms.append(term)
            if f"{term.functor}/{len(term.args)}" in self._interned:
                self._numbers[term] = number
                node = handle(term.functor, len(term.args), f"N{number}")
                rows.append(f"new({shape},N{number},{node},V{number})")
            else:
                unshared[term] = number
                rows.append(f"plain({shape},V{number})")
        roots = ",".join([reference(value) for value in values])
        return f"[{','.join(rows)}],[{roots}]"

    def decode(self, rows: list[list[Any]]) -> tuple[Value, ...]:
        """Each row is a functor and its arguments; the last one holds the values."""
        offset = len(self._inherited)
        terms = self._terms

        def value(cell: Any) -> Any:
            if cell.__class__ is int:
                return terms[cell - offset] if cell >= offset else self._inherited[cell]
            if cell.__class__ is str:
                return _name(cell)
            return cell[0] if cell[0] > _FIRST_SYMBOL else self._spellings[_FIRST_SYMBOL - cell[0]]

        for functor, *cells in rows:
            terms.append(make(_name(functor), *[value(cell) for cell in cells]))
        return terms[-1].args if rows else ()
