"""The context-free grammar of the terms of an Ott file: "The language of symbolic terms" in Ott's
manual. That of queries has holes, and no list forms."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from dotlog.core.defining.ott.source.productions import Element, Production, Repeated
from dotlog.core.defining.ott.source.sections import FORMULA, JUDGEMENT
from dotlog.core.defining.ott.source.symbols import Symbol, ends_a_word
from dotlog.core.defining.ott.source.syntax import TERMINALS, Syntax

EQUATION = "an equation"
_LEXICAL_FORMS = {
    "Alphanum": r"[A-Z][A-Za-z0-9'_]*",
    "alphanum": r"[A-Za-z][A-Za-z0-9'_]*",
    "alphanum0": r"[a-z][A-Za-z0-9'_]*",
    "numeral": r"[0-9]+",
}


class Item(NamedTuple):
    """`kind` is terminal, sort, symbol, word, numeral, hole, dots or bounds."""

    kind: str
    text: str = ""


class Alternative(NamedTuple):
    """`builds` says what is made of its items. A `leniency` marks what Ott itself would not
    read."""

    sort: str
    items: tuple[Item, ...]
    builds: str
    production: Production | None = None
    leniency: int = 0
    least: int = 0

    @property
    def is_annotated(self) -> bool:
        """Whether it begins with the name of its production. No priority applies to such a term."""
        is_a_node = self.production is not None and self.builds == "node"
        return is_a_node and len(self.items) > len(getattr(self.production, "elements", ()))

    @property
    def name(self) -> str:
        """That by which the priorities know it."""
        is_plain = self.builds == "node" and not self.is_annotated
        return self.production.name if self.production and is_plain else ""

    def sides(self, position: int) -> list[str]:
        if self.builds != "node":
            return ["any"]
        edges = {"first": int(self.is_annotated), "last": len(self.items) - 1}
        return ["any", *[side for side, edge in edges.items() if edge == position]]


class QuerySorts(NamedTuple):
    """What a query needs to know of the meanings of sorts."""

    numbers: Collection[str]
    # Those whose values nothing describes, so that a symbol may stand for one.
    abstract: Collection[str]
    # The sorts of the members of each sort of sets.
    sets: dict[str, list[str]]
    # The productions that join two lists, for which brackets make no difference.
    associative: Collection[str]


class Language:
    def __init__(self, syntax: Syntax, queries: QuerySorts | None = None) -> None:
        self.syntax, self.queries = syntax, queries
        self.alternatives: list[Alternative] = []
        self.terminals: set[str] = set()
        self.lexical_forms: dict[str, str] = {}
        for sort in syntax.sorts.values():
            for production in sort.productions:
                self._add_production(production)
            if sort.name != TERMINALS:
                self._add_leaves(sort.name)
        # The numbers of the alternatives of each sort, by the terminal that they begin with, or "".
        self.starting: dict[str, dict[str, list[int]]] = {}
        for number, (name, items, *_) in enumerate(self.alternatives):
            first = items[0].text if items and items[0].kind == "terminal" else ""
            self.starting.setdefault(name, {}).setdefault(first, []).append(number)
        # By alternative and position: the productions that the priorities do not allow there.
        self.barred = dict(self._barred())
        self._by_initial: dict[str, list[str]] = {}
        used = {i.text for rule in self.alternatives for i in rule.items if i.kind == "terminal"}
        for terminal in used:
            self._by_initial.setdefault(terminal[0], []).append(terminal)

    def _barred(self) -> Iterator[tuple[tuple[int, int], frozenset[str]]]:
        children: dict[tuple[str, str], set[str]] = {}
        for parent, side, child in self.syntax.forbidden:
            children.setdefault((parent, side), set()).add(child)
        for number, alternative in enumerate(self.alternatives):
            for position in range(len(alternative.items)) if alternative.production else ():
                name = getattr(alternative.production, "name", "")
                barred = [children.get((name, side), ()) for side in alternative.sides(position)]
                if names := frozenset[str]().union(*barred):
                    yield (number, position), names

    def terminals_at(self, text: str, at: int) -> list[str]:
        return [
            terminal
            for terminal in self._by_initial.get(text[at : at + 1], ())
            if text.startswith(terminal, at) and ends_a_word(text, at + len(terminal))
        ]

    def admits(self, sort: str, symbol: Symbol) -> bool:
        return sort in self.syntax.above(symbol.sort)

    def word_at(self, sort: str, text: str, at: int) -> str | None:
        found = re.compile(self.lexical_forms[sort]).match(text, at)
        if found is None or not ends_a_word(text, found.end()) or found[0] in self.terminals:
            return None
        return None if self.syntax.roots.symbol(found[0]) else found[0]

    def _add(self, sort: str, items: Sequence[Item | str], builds: str, **more: object) -> None:
        plain = [Item("terminal", i) if isinstance(i, str) else i for i in items if i]
        self.alternatives.append(Alternative(sort, tuple(plain), builds, **more))  # type: ignore[arg-type]

    def _add_leaves(self, name: str) -> None:
        sort, queries, itself = self.syntax.sorts[name], self.queries, Item("sort", name)
        if not sort.is_nonterminal or not queries or name in queries.abstract:
            self._add(name, [Item("symbol", name)], "leaf")
        if queries and name in queries.numbers:
            self._add(name, [Item("numeral", name)], "leaf", leniency=1)
        if sort.homs.get("lex") in _LEXICAL_FORMS:
            self.lexical_forms[name] = _LEXICAL_FORMS[sort.homs["lex"]]
            self._add(name, [Item("word", name)], "leaf")
        self._add(name, ["(", itself, ")"], "inner", leniency=1)
        if not queries and sort.is_nonterminal:
            self._add(EQUATION, [itself, "===", itself], "entry")
        if not queries or name in (FORMULA, JUDGEMENT):
            return
        self._add(name, [Item("hole")], "leaf", leniency=1)
        if self.syntax.top(name) != name:
            self._add(name, [Item("sort", self.syntax.top(name))], "inner", leniency=1)
        if name in queries.sets:
            members = Item("sort", f"members of {name}")
            self._add(name, ["{", "}"], "members", leniency=1)
            self._add(name, ["{", members, "}"], "members", leniency=1)
            for member in [Item("sort", inner) for inner in queries.sets[name]]:
                self._add(members.text, [member], "more members")
                self._add(members.text, [members, ",", member], "more members")

    def _add_production(self, production: Production) -> None:
        items = list(self._items(production.elements, production))
        if production.sort != TERMINALS:
            self._add(production.sort, items, "node", production=production)
            annotated = [f":{production.name}:", *items]
            self._add(production.sort, annotated, "node", production=production)

    def _items(self, elements: Sequence[Element], production: Production) -> Iterator[Item | str]:
        for number, element in enumerate(elements):
            if isinstance(element, str):
                self.terminals.add(element)
                yield element
            elif isinstance(element, Symbol):
                yield Item("sort", element.sort)
            else:
                yield self._list(
                    element, production, f"{production.sort} {production.name} {number}"
                )

    def _list(self, element: Repeated, production: Production, name: str) -> Item:
        whole, items, item, entry = [
            Item("sort", f"{kind} of {name}") for kind in ("list", "items", "item", "entry")
        ]
        separator = element.separator
        self._add(whole.text, [], "list", least=element.least)
        self._add(whole.text, [items], "list", least=element.least)
        self._add(items.text, [item], "items")
        self._add(items.text, [items, separator, item], "items")
        self._add(item.text, [entry], "inner")
        entry_items = list(self._items(element.elements, production))
        self._add(entry.text, entry_items, "entry", production=production)
        if self.queries:
            self._add(whole.text, [Item("hole")], "leaf", leniency=1)
            return whole
        self._add(item.text, [entry, separator, Item("dots"), separator, entry], "dots")
        self._add(item.text, ["</", entry, Item("bounds")], "comprehension")
        return whole
