"""Terms as text, to and from SWI-Prolog.

Both sides number the compound terms of a run alike, so each is sent once. Atoms travel, and are
compiled, as numbers. So Prolog never reads what a user wrote, and its tries hold no atoms, whose
references SWI-Prolog 9.0 miscounts in long runs until it aborts.
"""

from __future__ import annotations

import re
import threading
from collections.abc import Container, Iterable, Sequence
from functools import lru_cache
from typing import Any

from dotlog_engine.terms import CONS, NIL, Term, Value, bottom_up, make

# Far below any number that a rule computes.
_FIRST_SYMBOL = -(2**40)
# Runs that share their tables share their symbols, from any thread.
_lock = threading.Lock()
# A text repeats the parts that its term shares, so only a short one stands in for rows.
_LONGEST_CONSTANT, _MOST_CONSTANTS = 400, 5_000


@lru_cache(maxsize=4096)
def atom(name: str) -> str:
    return "'" + re.sub(r"[^A-Za-z0-9_]", lambda found: f"%{ord(found[0]):x};", name) + "'"


@lru_cache(maxsize=4096)
def _name(encoded: str) -> str:
    return re.sub(r"%(\w+);", lambda found: chr(int(found[1], 16)), encoded)


class Symbols:
    """The number of each atom, after those of `earlier`. `constants` has the texts of some terms
    that are the same in each run of a program, since they hold only its atoms and no handle."""

    def __init__(self, earlier: Iterable[str] | Symbols = ()) -> None:
        if isinstance(earlier, Symbols):
            self.names: list[str] = earlier.names.copy()
            self._numbers: dict[str, int] = earlier._numbers.copy()
            self.of_the_program: frozenset[str] = earlier.of_the_program
            if len(earlier.constants) > _MOST_CONSTANTS:
                earlier.constants = {}
            self.constants: dict[Value, str] = earlier.constants
            return
        self.names = list(earlier)
        self.of_the_program, self.constants = frozenset([*self.names, NIL]), {}
        self._numbers = {name: _FIRST_SYMBOL - place for place, name in enumerate(self.names)}

    def text(self, name: str) -> str:
        if name == NIL:
            return NIL
        if name not in self._numbers:
            with _lock:
                self.names.append(name)
                self._numbers.setdefault(name, _FIRST_SYMBOL - len(self.names) + 1)
        return f"({self._numbers[name]})"

    def value(self, number: int) -> str | int:
        return number if number > _FIRST_SYMBOL else self.names[_FIRST_SYMBOL - number]


def compound(functor: str, arguments: list[str]) -> str:
    if functor == CONS:
        return f"[{arguments[0]}|{arguments[1]}]"
    return f"{atom(functor)}({','.join(arguments)})"


def handle(functor: str, arity: int, node: str) -> str:
    """An interned term: its functor, for indexing, around its node in the trie."""
    return f"{atom(functor)[:-1]}/{arity}'({node})"


class Numbering:
    """The terms that have crossed the wire in one run, after those of its base."""

    def __init__(self, interned: Container[str], symbols: Symbols, base: Numbering | None) -> None:
        self._interned, self.symbols = interned, symbols
        self._inherited: Sequence[Term] = base._terms if base else ()
        self._inherited_numbers: dict[Term, int] = base._numbers if base else {}
        self._terms: list[Term] = []
        self._numbers: dict[Term, int] = {}

    def encode(self, values: Sequence[Value]) -> str:
        """The arguments `Rows, Values` of start/9."""
        rows: list[str] = []
        texts: dict[Value, str] = {}
        symbols, constants = self.symbols, self.symbols.constants
        # The values whose texts hold only in this run.
        local: set[Value] = set()

        def first_text(value: Value) -> str:
            if isinstance(value, int):
                text = str(value)
            elif isinstance(value, str):
                text = symbols.text(value)
                if value not in symbols.of_the_program:
                    local.add(value)
            elif not (text := constants.get(value, "")):
                numbers = self._numbers if value in self._numbers else self._inherited_numbers
                text = f"V{numbers[value]}"
                rows.append(f"old({numbers[value]},{text})")
                local.add(value)
            texts[value] = text
            return text

        for term in bottom_up(values, self._numbers, self._inherited_numbers, constants):
            functor, arguments = term.functor, term.args
            shape = compound(
                functor, [texts.get(argument) or first_text(argument) for argument in arguments]
            )
            if f"{functor}/{len(arguments)}" in self._interned:
                number = self._numbers[term] = len(self._inherited) + len(self._terms)
                self._terms.append(term)
                texts[term], node = f"V{number}", handle(functor, len(arguments), f"N{number}")
                rows.append(f"new({shape},N{number},{node},V{number})")
            elif (
                len(shape) < _LONGEST_CONSTANT
                and local.isdisjoint(arguments)
                and len(constants) <= _MOST_CONSTANTS
            ):
                texts[term] = constants[term] = shape
                continue
            else:
                texts[term] = name = f"P{len(rows)}"
                rows.append(f"{shape}={name}")
            local.add(term)
        roots = ",".join([texts.get(value) or first_text(value) for value in values])
        return f"[{','.join(rows)}],[{roots}]"

    def decode(self, rows: list[list[Any]]) -> tuple[Value, ...]:
        """Each row is a functor and its arguments; the last one holds the values."""
        offset = len(self._inherited)
        terms = self._terms

        def value(cell: Any) -> Any:
            if cell.__class__ is int:
                return terms[cell - offset] if cell >= offset else self._inherited[cell]
            return NIL if cell.__class__ is str else self.symbols.value(cell[0])

        for functor, *cells in rows:
            terms.append(make(_name(functor), *[value(cell) for cell in cells]))
        return terms[-1].args if rows else ()
