"""Metavariables and nonterminals as they are written: a root, and a suffix such as `1'` or
`n-1`."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

# In a suffix: the index that a list form varies.
INDEX = "#"
Bounds = tuple[str, str]
_PLAIN_SUFFIX = re.compile(r"\d+|[_']")


@dataclass(frozen=True, slots=True)
class Symbol:
    """`sort` is the first root of its declaration."""

    root: str
    suffix: tuple[str, ...]
    sort: str

    def __str__(self) -> str:
        return self.root + "".join(self.suffix)

    def indexed(self, index: str) -> Symbol:
        return replace(self, suffix=tuple([INDEX if s == index else s for s in self.suffix]))

    def at(self, index: str) -> Symbol:
        return replace(self, suffix=tuple([index if s == INDEX else s for s in self.suffix]))

    def is_of_family(self, family: Symbol) -> bool:
        """As `t1` and `tj` are of the `ti` of a list form."""
        if (self.root, len(self.suffix)) != (family.root, len(family.suffix)):
            return False
        return all(b in (a, INDEX) for a, b in zip(self.suffix, family.suffix, strict=True))


class Roots:
    """`declared` has each root with its sort, and `numbering` the sorts of index variables.

    A root may have several sorts. Where only one can be meant, it is the first in `sorts`.
    """

    def __init__(self, declared: Sequence[tuple[str, str]], numbering: Collection[str]) -> None:
        ordered = sorted(declared, key=lambda row: (-len(row[0]), row[1] in numbering))
        self.sorts, self._numbering = dict(ordered[::-1]), set(numbering)
        self.indices = [root for root, sort in declared if sort in numbering]
        self._by_initial: dict[str, list[tuple[str, str]]] = {}
        for root, sort in ordered:
            self._by_initial.setdefault(root[0], []).append((root, sort))

    def symbols_at(self, text: str, at: int) -> Iterator[tuple[Symbol, int]]:
        """Each that starts there, with its end. Longer roots come first."""
        for root, sort in self._by_initial.get(text[at : at + 1], ()):
            if text.startswith(root, at):
                waiting: list[tuple[tuple[str, ...], int]] = [((), at + len(root))]
                for suffix, end in waiting:
                    if ends_a_word(text, end):
                        yield Symbol(root, suffix, sort), end
                    if sort not in self._numbering:
                        waiting += [((*suffix, s), end + len(s)) for s in self._suffixes(text, end)]

    def _suffixes(self, text: str, at: int) -> Iterator[str]:
        if plain := _PLAIN_SUFFIX.match(text, at):
            yield plain[0]
        for index in self.indices:
            yield from [item for item in (index, f"{index}-1") if text.startswith(item, at)]

    def symbol(self, word: str) -> Symbol | None:
        return next((found for found, end in self.symbols_at(word, 0) if end == len(word)), None)


def ends_a_word(text: str, end: int) -> bool:
    return not (text[end - 1].isalnum() and text[end : end + 1].isalnum())


def generalised(
    first: Sequence[Symbol], last: Sequence[Symbol]
) -> tuple[list[Symbol], Bounds | None] | None:
    """The two ends of a dot form as one, if they differ in nothing but one index."""
    differences, merged = set[Bounds](), []
    for low, high in zip(first, last, strict=True):
        if (low.root, len(low.suffix)) != (high.root, len(high.suffix)):
            return None
        pairs = list(zip(low.suffix, high.suffix, strict=True))
        differences |= {(a, b) for a, b in pairs if a != b}
        merged.append(replace(low, suffix=tuple([a if a == b else INDEX for a, b in pairs])))
    return None if len(differences) > 1 else (merged, min(differences, default=None))
