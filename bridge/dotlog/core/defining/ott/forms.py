"""The forms and the nodes of an Ott file, as a rule file would declare them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import takewhile

from dotlog.core.defining.ott.meaning import templates
from dotlog.core.defining.ott.meaning.homs import Meanings
from dotlog.core.defining.ott.meaning.templates import PAIR, atom, part, tupled
from dotlog.core.defining.ott.meaning.types import ATOM, NAT, PROP, Type
from dotlog.core.defining.ott.source.productions import Element, Production, Repeated
from dotlog.core.defining.ott.source.symbols import Symbol
from dotlog.core.defining.ott.source.syntax import TERMINALS
from dotlog.core.defining.ott.tex import Tex
from dotlog.core.defining.reading.clauses import substituted
from dotlog.core.grammars.forms import EMPTY_SET, ENTRY, JUDGEMENT, LABEL, NUMBER, Form, Item
from dotlog.core.grammars.grammar import Part, Signature
from dotlog_engine.terms import CONS, NIL
from dotlog_engine.trees import Struct, Tree, Var, variables

_WHOLE = Var("Whole")
_NOTHING = Item("token", "")


def sort_name(sort: str) -> str:
    """The engine keeps `entry` for its own contexts."""
    return "entry_" if sort == ENTRY else atom(sort)


class FormWriter:
    """`nodes` has those of each sort that is no inductive type. Its forms only write them."""

    def __init__(self, meanings: Meanings, judgements: Iterable[Production]) -> None:
        self.meanings, self.syntax, self.types = meanings, meanings.syntax, meanings.types
        self.forms: list[Form] = []
        self.tex = Tex(self.syntax)
        self.nodes: dict[str, list[Signature | str]] = {}
        # The production that each form writes.
        self.productions: list[Production | None] = []
        for sort in self.syntax.sorts:
            if self.syntax.top(sort) == sort and sort != TERMINALS and self.types.of(sort) != PROP:
                self._add_sort(sort)
        self.nodes["formula"] = []
        for production in [*filter(meanings.is_a_judgement, self.syntax.productions())]:
            self._add_node(production, JUDGEMENT)
        for production in judgements:
            binders = [p for some in self.types.binders(production).values() for p in some]
            parts = [part(p) for p in range(len(production.parts)) if p not in binders]
            head = Struct(atom(production.name), tuple(parts))
            self._add(JUDGEMENT, head, production)

    def sort(self, name: str) -> str:
        return "formula" if self.types.of(name) == PROP else sort_name(self.syntax.top(name))

    def _append(
        self, sort: str, head: Tree, items: Sequence[Item], of: Production | None = None
    ) -> None:
        self.forms.append(
            Form(sort, head, tuple(items or [_NOTHING]), line=of.place.line if of else 0)
        )
        if of and of.homs.get("tex") and items[:1] != [Item("variable", "", sort, _WHOLE)]:
            tex = self.tex.hom(of, lambda position: f"[[{part(position).name}]]", str)
            self.forms[-1] = self.forms[-1]._replace(typeset=tex)
        self.productions.append(of)

    def _add(self, sort: str, head: Tree, production: Production) -> None:
        self._append(sort, head, self._items(production), production)

    def _add_node(self, production: Production, sort: str) -> None:
        head = Struct(atom(production.name), tuple(map(part, self.meanings.arguments(production))))
        self._add(sort, head, production)

    def _items(self, production: Production) -> list[Item]:
        binders, found, position = self.types.binders(production), list[Item](), 0
        for element in production.elements:
            if isinstance(element, str):
                found.append(Item("token", element))
                continue
            item = self._item(element, part(position), f"{production.name} {position}")
            scopes = [production.parts[scope] for scope in binders if position in binders[scope]]
            if scopes and isinstance(element, Symbol):
                home = self.types.home(element.sort, getattr(scopes[0], "sort", ""))
                item = item._replace(kind="binder", sort=sort_name(home))
            found.append(item._replace(binders=tuple(map(part, binders.get(position, ())))))
            position += 1
        return found

    def _item(self, element: Element, variable: Var, place: str) -> Item:
        if isinstance(element, str):
            return Item("token", element)
        if isinstance(element, Symbol):
            return Item("part", "", self.sort(element.sort), variable)
        if len(element.elements) == 1:
            return Item("list", element.separator, self.sort(element.parts[0].sort), variable)
        sort, columns = atom(f"entry of {place}"), iter(range(len(element.parts)))
        if sort not in self.nodes:
            items = [
                self._item(e, part(0 if isinstance(e, str) else next(columns)), "")
                for e in element.elements
            ]
            self.nodes[sort] = [self._tuple([self.sort(symbol.sort) for symbol in element.parts])]
            self._append(sort, tupled(*map(part, range(len(element.parts)))), items)
        return Item("list", element.separator, sort, variable)

    def _tuple(self, sorts: Sequence[str]) -> str:
        if len(sorts) == 1:
            return sorts[0]
        first, second = self._tuple(sorts[:-1]), sorts[-1]
        self.nodes[name := f"pair of {first} and {second}"] = [
            Signature(PAIR, (Part(first), Part(second)))
        ]
        return name

    def _add_sort(self, name: str) -> None:
        type, sort, declared = self.types.of(name), sort_name(name), self.syntax.sorts[name]
        constants = [p for p in declared.productions if p in self.meanings.constants]
        constructors = [*filter(self.types.is_constructor, declared.productions), *constants]
        if constructors:
            for production in constructors:
                if production in self.types.variables:
                    self._append(sort, _WHOLE, [Item("variable", "", sort, _WHOLE)], production)
                else:
                    self._add_node(production, sort)
            return
        self.nodes[sort] = self._nodes(type, name, sort)
        if type == NAT or type.kind == "label":
            self._append(sort, _WHOLE, [Item("part", "", NUMBER if type == NAT else LABEL, _WHOLE)])
        elif declared.is_nonterminal:
            self._add_notation(sort, declared.productions)
        if type.kind == "atoms":
            members = Item("set", ",", self._of_type(ATOM, ""), _WHOLE)
            self._append(sort, _WHOLE, [Item("token", "{"), members, Item("token", "}")])

    def _nodes(self, type: Type, within: str, sort: str) -> list[Signature | str]:
        parts = tuple([Part(self._of_type(inner, within)) for inner in type.parts])
        match type.kind:
            case "list":
                return [Signature(NIL, ()), Signature(CONS, (*parts, Part(sort)))]
            case "pair":
                return [Signature(PAIR, parts)]
            case "option":
                return [Signature("None", ()), Signature("Some", parts)]
            case "bool":
                return [Signature("true", ()), Signature("false", ())]
            case "nat":
                return [NUMBER]
            case "atoms":
                return [f"set of {self._of_type(ATOM, '')}"]
            case "atom":
                return [*map(sort_name, self.atoms(within))]
            case _ if type.sort != within:
                return [sort_name(type.sort)]
            case "name":
                return [f"variable of a {sort_name(self.types.home(within))}"]
        return [] if type.kind == "inductive" else [LABEL]

    def atoms(self, within: str) -> list[str]:
        """The metavariables that the productions of a sort put for an atom."""
        every = [name for name in self.syntax.sorts if self.types.is_an_atom(name)]
        productions = self.syntax.sorts[within].productions if within else []
        used = {symbol.sort for production in productions for symbol in production.symbols}
        return [name for name in every if name in used] or every

    def _of_type(self, type: Type, within: str) -> str:
        if type.sort:
            return sort_name(type.sort)
        parts = " and ".join([self._of_type(inner, within) for inner in type.parts])
        sort = atom(f"Coq {type.kind} of {parts or within or 'any sort'}")
        self.nodes[sort] = self._nodes(type, within, sort)
        return sort

    def _add_notation(self, sort: str, productions: Sequence[Production]) -> None:
        """A production writes the values that its meaning is a pattern for."""
        patterns = {
            p: head for p in productions if (head := self._pattern(p, self.meanings[p])) is not None
        }
        for production, head in patterns.items():
            self._add(sort, head, production)
        empty = [p for p in productions if self.meanings[p] in (Struct(NIL), _NO_ATOMS)]
        for production in productions:
            self._add_prepending(sort, production, patterns)
            for start in empty[:1]:
                self._add_accumulating(sort, production, start)

    def _pattern(self, production: Production, template: Tree, without: int = -1) -> Tree | None:
        match template:
            case Struct(templates.COLUMNS, (Var() as listed, *columns)):
                element = production.parts[templates.position_of(listed)]
                is_whole = isinstance(element, Repeated) and columns == [*range(len(element.parts))]
                return listed if is_whole and len(production.parts) == 1 else None
        nodes = [tree for tree in templates.subtrees(template) if isinstance(tree, Struct)]
        parts = [part(p) for p in range(len(production.parts)) if p != without]
        is_plain = not any(" " in node.name for node in nodes) and not (
            isinstance(template, Var)
            and without < 0
            and production.symbols[0].sort == production.sort
        )
        return (
            template
            if is_plain and sorted(variables(template), key=templates.position_of) == parts
            else None
        )

    def _add_prepending(
        self, sort: str, joining: Production, patterns: Mapping[Production, Tree]
    ) -> None:
        """Where a list is only written as `G ++ x : T`, two productions write its first entry."""
        match self.meanings[joining]:
            case Struct(templates.COMPUTED, (Struct("append"), Var() as first, Var() as rest)):
                for single, entry in _singletons(patterns):
                    apart = {v: Var(f"Q{v.name}") for v in variables(entry)}
                    inner = [
                        i._replace(variable=apart.get(i.variable, i.variable))
                        for i in self._items(single)
                    ]
                    items = [
                        x
                        for i in self._items(joining)
                        for x in (inner if i.variable == first else [i])
                    ]
                    self._append(sort, Struct(CONS, (substituted(entry, apart), rest)), items)

    def _add_accumulating(self, sort: str, production: Production, empty: Production) -> None:
        """For `D , x`, where that adds to a set or at the end of a list."""
        match self.meanings[production]:
            case Struct(
                templates.COMPUTED, (Struct("append"), whole, Struct(_, (entry, Struct("[]"))))
            ):
                kind = "list"
            case Struct(templates.COMPUTED, (Struct("union"), *sides)) if part(0) in sides:
                whole, kind = part(0), "set"
                single = sides[1] if sides[0] == part(0) else sides[0]
                entry = next(iter(list(variables(single))), part(0))
                if single != templates.computed("set of", Struct(CONS, (entry, Struct(NIL)))):
                    return
            case _:
                return
        first, *items = self._items(production)
        if first.variable != whole or whole != part(0) or not self._pattern(production, entry, 0):
            return
        between = list(takewhile(lambda item: item.kind == "token", items))
        entries, items = f"addition by {atom(production.name)}", items[len(between) :]
        if isinstance(entry, Var) and len(items) == 1:
            entries = items[0].sort
        else:
            self.nodes[entries] = []
            self._append(entries, entry, items)
        separator = " ".join([token.text for token in between])
        self._add(sort, Struct(NIL) if kind == "list" else EMPTY_SET, empty)
        sequence = Item(kind, separator, entries, _WHOLE)
        self._append(sort, _WHOLE, [*self._items(empty), *between, sequence])


_NO_ATOMS = templates.computed("set of", Struct(NIL))


def _singletons(patterns: Mapping[Production, Tree]) -> Iterator[tuple[Production, Tree]]:
    for production, pattern in patterns.items():
        match pattern:
            case Struct(name, (entry, Struct(end))) if (name, end) == (CONS, NIL):
                yield production, entry
