"""Gives the parses of a text that the `parsing` priorities of its Ott file allow."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dotlog.core.defining.ott.source.productions import Production
from dotlog.core.defining.ott.source.sections import JUDGEMENT
from dotlog.core.defining.ott.source.symbols import Symbol
from dotlog.core.defining.ott.terms import trees
from dotlog.core.defining.ott.terms.chart import Chart, State
from dotlog.core.defining.ott.terms.language import Alternative, Item, Language
from dotlog.core.defining.ott.terms.trees import Entry, Hole, Listed, Members, Node, Parsed
from dotlog_engine.terms import allow_deep_recursion

# A text may have exponentially many parses. Of those that differ only inside, this many are kept.
_KEPT = 4
_NONE: frozenset[str] = frozenset()


class NoParse(Exception):
    """Its arguments are a message and a position in the text."""


class Cost(NamedTuple):
    """How often a parse leaves Ott's own language; how often a form that could reach further to the
    right stops short; and how often an infix form groups otherwise than is usual."""

    leniencies: int = 0
    short_reaches: int = 0
    groupings: int = 0

    def plus(self, other: Cost) -> Cost:
        return Cost(self[0] + other[0], self[1] + other[1], self[2] + other[2])


class Parse(NamedTuple):
    term: Parsed
    cost: Cost = Cost()
    # The productions that span all of it, and the sorts that a prefix form at its end would take
    # in.
    outermost: frozenset[str] = _NONE
    reaching: frozenset[str] = _NONE


_Partial = tuple[tuple[Parse, ...], Cost]


def parses(language: Language, text: str, sort: str) -> list[Parse]:
    """The likeliest first. Raises NoParse."""
    allow_deep_recursion()
    chart = Chart(language, text, sort)
    if len(text) not in chart.ends[sort, chart.start]:
        raise NoParse(_mismatch(chart), chart.furthest)
    found = sorted(_Forest(chart).parses(sort, chart.start, len(text)), key=lambda p: p.cost)
    if not found:
        reasons = "the `parsing` priorities, the ends of its dots or the length of a list"
        raise NoParse(f"{reasons} rule out each parse; try parentheses", chart.start)
    return [parse for parse in found if parse.cost.leniencies == found[0].cost.leniencies]


def _mismatch(chart: Chart) -> str:
    rest, sorts = chart.text[chart.furthest :].split(), chart.language.syntax.sorts
    symbols = chart.language.syntax.roots.symbols_at(chart.text, chart.furthest)
    for symbol, _ in symbols if chart.language.queries else ():
        if sorts[symbol.sort].is_nonterminal and Item("sort", symbol.sort) in chart.expected():
            return f"`{symbol}` stands for any {symbol.sort}; write one out, or ask for it with `?`"
    items = [item for item in chart.expected() if item.kind == "terminal" or item.text in sorts]
    wanted = sorted({_expectation(item, chart.language) for item in items})
    word = re.match(r"[\w']+|[^\w']+", rest[0]) if rest else None
    found = f"`{word[0]}` cannot come here" if word else "the text ends too soon"
    return f"{found}; expected {' or '.join(wanted)}" if 0 < len(wanted) <= 8 else found


def _expectation(item: Item, language: Language) -> str:
    if item.kind == "terminal":
        return f"`{item.text}`"
    sort = language.syntax.sorts[item.text]
    if sort.is_nonterminal or not language.queries:
        return item.text
    return f"{item.text} (a name that begins with {', '.join(sort.roots)})"


class _Forest:
    def __init__(self, chart: Chart) -> None:
        self.chart, self.language = chart, chart.language
        self._parses: dict[tuple[str, int, int], list[Parse]] = {}
        self._partials: dict[State, list[_Partial]] = {}
        # No sort derives itself without reading something. What is found while such a circle is
        # cut short holds only there, and is not kept.
        self._open: set[tuple[str, int, int]] = set()
        self._cut: list[tuple[str, int, int]] = []

    def parses(self, sort: str, start: int, end: int) -> list[Parse]:
        if (key := (sort, start, end)) in self._parses:
            return self._parses[key]
        if key in self._open:
            self._cut.append(key)
            return []
        self._open.add(key)
        cuts, found = len(self._cut), list[Parse]()
        for number in sorted(self.chart.ends[sort, start][end]):
            alternative = self.language.alternatives[number]
            for children, cost in self._read((number, len(alternative.items), start, end)):
                found += self._built(alternative, children, cost)
        self._open.remove(key)
        self._cut[cuts:] = {cut for cut in self._cut[cuts:] if cut != key}
        found = _pruned(found)
        if len(self._cut) == cuts:
            self._parses[key] = found
        return found

    def _read(self, state: State) -> list[_Partial]:
        number, read, start, end = state
        if read == 0 or state in self._partials:
            return self._partials.get(state, [((), Cost())])
        alternative, cuts = self.language.alternatives[number], len(self._cut)
        item, found = alternative.items[read - 1], list[_Partial]()
        for split in sorted(self.chart.splits[state]):
            if not (earlier := self._read((number, read - 1, start, split))):
                continue
            if item.kind == "sort":
                lasts = self.parses(item.text, split, end)
                lasts = [last for last in lasts if self._allows(number, read - 1, last)]
            else:
                leaves = [leaf for leaf, at in self.chart.leaves(item, split) if at == end]
                found += earlier if None in leaves else []
                lasts = [Parse(leaf) for leaf in leaves if leaf]
            for last in lasts:
                cost = last.cost.plus(self._cost(alternative, read - 1, last))
                found += [((*children, last), cost.plus(before)) for children, before in earlier]
        found = sorted(found, key=lambda partial: partial[1])[: _KEPT * _KEPT]
        if len(self._cut) == cuts:
            self._partials[state] = found
        return found

    def _allows(self, number: int, position: int, child: Parse) -> bool:
        """The priorities hold under a chain of productions that read nothing, too."""
        alternative = self.language.alternatives[number]
        if alternative.builds == "entry" and (production := alternative.production):
            # A list is not broken up into lists of its own kind.
            is_alone = len(alternative.items) == len(production.elements) == 1
            if is_alone and production.name in child.outermost:
                return False
        return child.outermost.isdisjoint(self.language.barred.get((number, position), ()))

    def _cost(self, alternative: Alternative, position: int, child: Parse) -> Cost:
        production, queries = alternative.production, self.language.queries
        if production is None or len(alternative.items) == 1:
            return Cost()
        stops_short = position == 0 and production.sort in child.reaching
        if production.name not in child.outermost:
            return Cost(0, int(stops_short))
        if queries and production.name in queries.associative:
            return Cost(0, int(position > 0))
        if queries and production.words[1:2] in (("->",), ("→",)):
            # No reader takes `A -> B -> C` otherwise.
            return Cost(0, int(position == 0))
        # Application groups to the left, and an arrow to the right.
        is_arrow = any(isinstance(e, str) and e.endswith(">") for e in production.elements)
        return Cost(0, int(stops_short), int((position == 0) == is_arrow))

    def _built(
        self, alternative: Alternative, children: Sequence[Parse], cost: Cost
    ) -> Iterator[Parse]:
        terms = tuple([child.term for child in children])
        cost = cost.plus(Cost(alternative.leniency))
        is_chain = len(alternative.items) == len(children) == 1
        outermost = children[0].outermost if is_chain else _NONE
        reaching = (
            children[-1].reaching if children and alternative.items[-1].kind == "sort" else _NONE
        )
        if alternative.builds == "node" and (production := alternative.production):
            # A hole stands for the largest part that it can.
            holes = [term.text for term in terms if isinstance(term, Hole)]
            is_bare = len(holes) == 1 and trees.words_of(Node(production, terms)) == holes
            cost = cost.plus(Cost(int(is_bare and production.sort != JUDGEMENT)))
            reaching |= _reach(production)
            outermost = _NONE if alternative.is_annotated else outermost | {production.name}
            yield Parse(Node(production, terms), cost, outermost, reaching)
        elif (term := _assembled(alternative, terms)) is not None:
            is_bare = isinstance(term, Listed) and is_chain and _is_a_hole(term)
            yield Parse(term, cost.plus(Cost(int(is_bare))), outermost, reaching)


def _is_a_hole(listed: Listed) -> bool:
    return [type(child) for entry in listed.children for child in entry.children] == [Hole]


def _reach(production: Production) -> set[str]:
    match production.elements:
        case (first, *_, Symbol(sort=last)) if getattr(first, "sort", "") != production.sort:
            return {last}
    return set()


def _assembled(alternative: Alternative, terms: tuple[Parsed, ...]) -> Parsed | None:
    match alternative.builds, terms:
        case "entry", _:
            return Entry(terms)
        case "items", (Entry() as entry,):
            return Listed((entry,))
        case "items", (Listed(earlier), Entry() as entry):
            return Listed((*earlier, entry))
        case "list", ():
            return None if alternative.least else Listed(())
        case "list", (Listed(entries),):
            is_short = len(entries) < alternative.least and not any(e.bounds for e in entries)
            return None if is_short else terms[0]
        case "dots", (Entry() as first, Entry() as last):
            return trees.dot_form(first, last)
        case "comprehension", (Entry(children), Entry(_, bounds, index)):
            indexed = [trees.with_symbols(child, lambda s: s.indexed(index)) for child in children]
            return Entry(tuple(indexed), bounds, index)
        case "more members", (Members(members), member):
            return Members((*members, member))
        case ("more members", _) | ("members", ()):
            return Members(terms)
    return terms[0]


def _pruned(found: list[Parse]) -> list[Parse]:
    if len(found) < 2:
        return found
    kinds: dict[object, list[Parse]] = {}
    for parse in sorted(found, key=lambda parse: parse.cost):
        alike = kinds.setdefault((parse.outermost, parse.reaching), [])
        is_likely = not alike or alike[0].cost.leniencies == parse.cost.leniencies
        if is_likely and len(alike) < _KEPT and all(parse.term != other.term for other in alike):
            alike.append(parse)
    return [parse for alike in kinds.values() for parse in alike]
