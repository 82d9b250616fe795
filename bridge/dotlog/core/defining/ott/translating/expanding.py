"""Puts the templates of its productions in the place of a term of a rule."""

from __future__ import annotations

from collections.abc import Sequence

from dotlog.core.defining.ott.meaning import templates
from dotlog.core.defining.ott.meaning.homs import Meanings
from dotlog.core.defining.ott.meaning.templates import ALL, COLUMNS, position_of, tupled
from dotlog.core.defining.ott.meaning.types import LONGEST_NUMERAL, NAT
from dotlog.core.defining.ott.meaning.vocabulary import appended
from dotlog.core.defining.ott.source.symbols import INDEX, Bounds, Symbol
from dotlog.core.defining.ott.terms.trees import Entry, Listed, Node, Parsed, Word, symbols_in
from dotlog_engine.terms import NIL
from dotlog_engine.trees import Struct, Tree, Var, conjunction, list_tree

# The bounds of a list form, and its entry: a term, or a formula that holds of each.
MAPPED, FOR_EACH = "list of each", "for each"


class Unsupported(Exception):
    """Its argument says what a rule does that has no meaning here."""


class Expander:
    """For one rule. A variable with bounds is the entry of a family, such as the `ti` of `t1 ..
    tn`."""

    def __init__(self, meanings: Meanings, is_lenient: bool = False) -> None:
        """If it `is_lenient`, what is not supported becomes a gap."""
        self.meanings, self._is_lenient = meanings, is_lenient
        self.symbols: dict[Var, Symbol] = {}
        self.bounds: dict[Var, Bounds] = {}
        self._within: Bounds | None = None

    def variable(self, symbol: Symbol) -> Var:
        found = Var(str(symbol))
        if INDEX in symbol.suffix:
            if self._within is None or symbol.suffix.count(INDEX) > 1:
                raise Unsupported("its list forms are nested")
            found = Var(f"{symbol} in {'..'.join(self._within)}")
            self.bounds[found] = self._within
        self.symbols[found] = symbol
        return found

    def term(self, term: Parsed) -> Tree:
        try:
            return self._term(term)
        except Unsupported as fault:
            if not self._is_lenient:
                raise
            return templates.gap(fault.args[0])

    def _term(self, term: Parsed) -> Tree:
        match term:
            case Symbol():
                return self.variable(term)
            case Node(production, children):
                return self.filled(self.meanings[production], children)
            case Listed(entries):
                return self._list(entries)
            case Entry(sides):
                return Struct("===", tuple(map(self.term, sides)))
            case Word(text, sort) if self.meanings.types.of(sort) == NAT and text.isdecimal():
                if len(text) > LONGEST_NUMERAL:
                    raise Unsupported(f"a number has at most {LONGEST_NUMERAL} digits")
                return int(text)
            case Word(text, sort) if (
                self.meanings.types.of(sort).kind == "label" and "'" not in text
            ):
                return Struct(text.lstrip("0") or "0" if text.isdecimal() else text)
        raise Unsupported(f"it mentions the name `{getattr(term, 'text', '')}`")

    def filled(self, template: Tree, children: Sequence[Parsed]) -> Tree:
        match template:
            case Var():
                return self.term(children[position_of(template)])
            case Struct(kind, (Var() as part, *columns)) if kind in (COLUMNS, ALL):
                listed = children[position_of(part)]
                assert isinstance(listed, Listed)
                if kind == ALL:
                    return conjunction([self._entry(e, FOR_EACH) for e in listed.children])
                return self._list(listed.children, [c for c in columns if isinstance(c, int)])
            case Struct(templates.COMPUTED, (Struct("append"), first, second)):
                return appended(self.filled(first, children), self.filled(second, children))
            case Struct(name, arguments):
                return Struct(name, tuple([self.filled(tree, children) for tree in arguments]))
        return template

    def _list(self, entries: Sequence[Entry], columns: Sequence[int] = ()) -> Tree:
        found: Tree = Struct(NIL)
        for entry in reversed(entries):
            tree = self._entry(entry, MAPPED, columns)
            found = appended(tree if entry.bounds else list_tree([tree]), found)
        return found

    def _entry(self, entry: Entry, kind: str, columns: Sequence[int] = ()) -> Tree:
        children = [entry.children[column] for column in columns] or entry.children
        if entry.bounds is None:
            return tupled(*map(self.term, children))
        if any(symbol.root == entry.index for symbol in symbols_in(entry)):
            raise Unsupported("it uses the index of a comprehension as a term")
        outer, self._within = self._within, entry.bounds
        tree, self._within = tupled(*map(self.term, children)), outer
        return Struct(kind, (Struct("..".join(entry.bounds)), tree))
