"""Finds which stretches of a text each sort derives: Earley's algorithm, without a scanner."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TypeAlias

from dotlog.core.defining.ott.terms.language import Item, Language
from dotlog.core.defining.ott.terms.trees import Entry, Hole, Parsed, Word

# The number of an alternative, how many of its items are read, where it began, and where it is.
State: TypeAlias = tuple[int, int, int, int]
_SPACE = re.compile(r"\s*")
_HOLE = re.compile(r"\?\w*")
_NUMERAL = re.compile(r"[0-9]+(?![^\W_])")
_DOTS = re.compile(r"\.{2,4}")
_BOUNDS = re.compile(
    r"//(?:\s*\S+?\s*//)??\s*(\w+)(?:\s+IN\s+(?:(\d+)\s*\.{2,4}\s*)?(\w+(?:-1)?))?\s*/>"
)


class Chart:
    """A position is always that of a token, or the end of the text."""

    def __init__(self, language: Language, text: str, sort: str) -> None:
        self.language, self.text = language, text
        self.start = self.furthest = self._skipped(0)
        # For a sort and a start: the alternatives that reach each end.
        self.ends: dict[tuple[str, int], dict[int, list[int]]] = {}
        # Where the last item that a state has read may have begun.
        self.splits: dict[State, set[int]] = {}
        self._waiting: dict[tuple[str, int], list[State]] = {}
        self._terminals: dict[int, list[str]] = {}
        self._leaves: dict[tuple[Item, int], list[tuple[Parsed | None, int]]] = {}
        self._agenda: list[State] = []
        self._predict(sort, self.start)
        while self._agenda:
            self._advance(self._agenda.pop())

    def _skipped(self, at: int) -> int:
        return _SPACE.match(self.text, at).end()  # type: ignore[union-attr]

    def _terminals_at(self, at: int) -> list[str]:
        if at not in self._terminals:
            self._terminals[at] = self.language.terminals_at(self.text, at)
        return self._terminals[at]

    def _predict(self, sort: str, at: int) -> None:
        self.ends[sort, at], self._waiting[sort, at] = {}, []
        starting = self.language.starting.get(sort, {})
        for first in ("", *self._terminals_at(at)):
            self._agenda += [(number, 0, at, at) for number in starting.get(first, ())]

    def _step(self, state: State, end: int) -> None:
        number, read, start, at = state
        if (following := (number, read + 1, start, end)) not in self.splits:
            self.splits[following] = set()
            self._agenda.append(following)
            self.furthest = max(self.furthest, end)
        self.splits[following].add(at)

    def _advance(self, state: State) -> None:
        number, read, start, at = state
        sort, items = self.language.alternatives[number][:2]
        if read == len(items):
            self.ends[sort, start].setdefault(at, []).append(number)
            for waiting in self._waiting[sort, start]:
                if self._allows(waiting, number):
                    self._step(waiting, at)
        elif (item := items[read]).kind == "sort":
            if (item.text, at) not in self.ends:
                self._predict(item.text, at)
            self._waiting[item.text, at].append(state)
            for end, numbers in self.ends[item.text, at].items():
                if any(self._allows(state, child) for child in numbers):
                    self._step(state, end)
        else:
            for _, end in self.leaves(item, at):
                self._step(state, end)

    def _allows(self, state: State, child: int) -> bool:
        barred = self.language.barred.get(state[:2])
        return not barred or self.language.alternatives[child].name not in barred

    def leaves(self, item: Item, at: int) -> list[tuple[Parsed | None, int]]:
        """What the item reads there, with its end. A terminal gives no term."""
        if (item, at) not in self._leaves:
            found = self._read(item, at)
            self._leaves[item, at] = [(leaf, self._skipped(end)) for leaf, end in found]
        return self._leaves[item, at]

    def _read(self, item: Item, at: int) -> Iterator[tuple[Parsed | None, int]]:
        language, text = self.language, self.text
        match item.kind:
            case "terminal" if item.text in self._terminals_at(at):
                yield None, at + len(item.text)
            case "symbol":
                symbols = language.syntax.roots.symbols_at(text, at)
                yield from [(s, end) for s, end in symbols if language.admits(item.text, s)]
            case "word" if word := language.word_at(item.text, text, at):
                yield Word(word, item.text), at + len(word)
            case "numeral" if numeral := _NUMERAL.match(text, at):
                yield Word(numeral[0], item.text), numeral.end()
            case "hole" if hole := _HOLE.match(text, at):
                yield Hole(hole[0], at), hole.end()
            case "dots" if dots := _DOTS.match(text, at):
                yield None, dots.end()
            case "bounds" if found := _BOUNDS.match(text, at):
                index, low, high = found.groups("")
                if index in language.syntax.roots.indices:
                    yield Entry((), (low or "0", high) if high else ("", index), index), found.end()

    def expected(self) -> list[Item]:
        """What could have come where the text goes wrong."""
        states = [state for state in self.splits if state[3] == self.furthest]
        items = [self.language.alternatives[n].items[read:][:1] for n, read, _, _ in states]
        return list(dict.fromkeys([item for following in items for item in following]))
