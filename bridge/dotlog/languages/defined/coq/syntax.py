"""The sorts of a grammar as Coq's types.

A sort with forms is an inductive type, and one that another includes gets there by a constructor.
A sort that only stands for a list, a set, a pair or a word is that type.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import NamedTuple, TypeVar

from dotlog.core.grammars import forms
from dotlog.core.grammars.grammar import Grammar, Part, Signature
from dotlog.core.grammars.nodes import FURTHER_BINDER
from dotlog.languages.defined.coq.formulas import (
    LABEL,
    NUMBER,
    PAIR,
    VAR,
    Node,
    Place,
    Type,
    list_of,
    pair_of,
    set_of,
)
from dotlog.languages.defined.coq.graphs import mutual_groups, reached
from dotlog.languages.defined.coq.identifiers import Identifiers
from dotlog_engine.terms import CONS, NIL, make

JUDGEMENT = Type("sort", forms.JUDGEMENT)
_Part = TypeVar("_Part")
_WORDS = {"label": LABEL, "number": NUMBER}


class Constructor(NamedTuple):
    """`kind` is form, inclusion, bound or free. `name` is the file's, or the binder's sort."""

    identifier: str
    kind: str
    name: str
    parts: tuple[Type, ...]


class Reading(NamedTuple):
    """One way for a type to have a node. `wrappers` lead to the type from that of the node."""

    wrappers: tuple[Constructor, ...]
    type: Type
    functor: str
    parts: tuple[Type, ...]


def wrapped(node: Node, wrappers: Sequence[Constructor]) -> Node:
    for wrapper in wrappers:
        node = make(wrapper.identifier, node)
    return node


class Syntax:
    def __init__(self, grammar: Grammar, identifiers: Identifiers) -> None:
        self.grammar, self.identifiers = grammar, identifiers
        self.sorts: dict[str, list[Constructor]] = {}
        self.constructors: dict[str, Constructor] = {}
        self._inclusions: dict[Type, dict[Type, tuple[Constructor, ...]]] = {}
        self._contents: dict[Type, list[Type]] = {}
        self.type_of = cache(self._type_of)
        inductive = [sort for sort in grammar.sorts if self.type_of(sort) == Type("sort", sort)]
        named = [sort for sort in grammar.forms if sort.isidentifier()]
        # What stands for another type, under its own name.
        self.aliases = {sort: self.type_of(sort) for sort in named if sort not in inductive}
        for sort in sorted([*inductive, *self.aliases], key=forms.JUDGEMENT.__eq__):
            self.identifier(sort)
        for sort in inductive:
            self._declare(sort)
        self.maps = [
            self.type_of(sort) for sort, item in grammar.sets.items() if item.kind == "map"
        ]
        self.has_contexts = forms.ENTRY in grammar.forms
        self.entry = self.type_of(forms.ENTRY) if self.has_contexts else VAR
        self.context = list_of(pair_of(VAR, self.entry))

    def identifier(self, sort: str) -> str:
        wish = "claim" if sort == forms.JUDGEMENT else sort.replace(" of a ", " of ")
        return self.identifiers.of(("sort", sort), wish)

    def _type_of(self, sort: str) -> Type:
        if sort in forms.WORDS:
            return NUMBER if sort == forms.NUMBER else LABEL
        if sort == forms.CONTEXT:
            return list_of(pair_of(VAR, self.type_of(forms.ENTRY)))
        if item := self.grammar.sets.get(sort):
            return set_of(self.type_of(item.sort))
        if self._is_plain_name(sort):
            return VAR
        signatures, included, binder = self.grammar.declared(sort)
        if not binder and sort != forms.JUDGEMENT and not self._is_its_own_alias(sort):
            match sorted(signatures, key=lambda row: len(row.parts)), included:
                case [], [inner]:
                    return self.type_of(inner)
                case [Signature(name, (part,))], [] if name == FURTHER_BINDER:
                    return self._part(part)
                case [Signature(name, (key, value))], [] if name == PAIR:
                    return pair_of(self._part(key), self._part(value))
                case [Signature(nil, ()), Signature(cons, (element, rest))], []:
                    if (nil, cons, rest) == (NIL, CONS, Part(sort)):
                        return list_of(self._part(element))
        return Type("sort", sort)

    def _inside(self, sort: str) -> list[str]:
        """The sorts of the parts of its nodes, but for the rest of a list."""
        signatures, included, _ = self.grammar.declared(sort)
        parts = [
            part for name, types in signatures for part in (types[:1] if name == CONS else types)
        ]
        members = [item.sort] if (item := self.grammar.sets.get(sort)) else []
        return [*included, *members, *[part.sort for part in parts]]

    def _is_plain_name(self, sort: str) -> bool:
        """Whether it has only variables, and is under no binder, as a key of Ott's contexts."""
        grammar = self.grammar
        if not grammar.has_free_variables or not grammar.variable_sorts(sort):
            return False
        others = [inner for inner in grammar.within(sort) if inner in (*forms.WORDS, *grammar.sets)]
        rows = [row for outer in grammar.sorts for row in grammar.declared(outer)[0]]
        bodies = [part.sort for _, parts in rows for part in parts if part.binder]
        return not (others or grammar.signatures(sort) or sort in reached(bodies, self._inside))

    def _is_its_own_alias(self, sort: str) -> bool:
        """Whether only lists, sets, pairs and inclusions lead from it back to itself."""

        def inside(outer: str) -> list[str]:
            signatures, _, binder = self.grammar.declared(outer)
            is_plain = not binder and all(name in (NIL, CONS, PAIR) for name, _ in signatures)
            return self._inside(outer) if is_plain else []

        return sort in reached(inside(sort), inside)

    def _part(self, part: Part) -> Type:
        inner = self.type_of(part.sort)
        return Type("body", part.binder, (inner,)) if part.binder else inner

    def _declare(self, sort: str) -> None:
        signatures, included, binder = self.grammar.declared(sort)
        self.sorts[sort] = []
        if binder:
            self.add(sort, "bound", binder, (), "bvar")
            self.add(sort, "free", binder, (VAR,), "fvar")
        for inner in included:
            word = self.type_of(inner).kind if inner not in self.grammar.forms else inner
            self.add(sort, "inclusion", inner, (self.type_of(inner),), word)
        for name, parts in signatures:
            self.add(sort, "form", name, tuple(map(self._part, parts)), name)

    def add(self, sort: str, kind: str, name: str, parts: tuple[Type, ...], word: str) -> None:
        prefix, thing = self.identifier(sort), (sort, len(self.sorts[sort]))
        has_prefix = kind == "form" and "_" in word.strip("_")
        prefixed = f"{prefix} {'minus' if word == PAIR else word}"
        candidates = (
            [word, f"{word} 2"] if sort == forms.JUDGEMENT else [word] if has_prefix else []
        )
        constructor = Constructor(
            self.identifiers.of(thing, *candidates, prefixed, f"{prefixed} 2"), kind, name, parts
        )
        self.sorts[sort].append(constructor)
        self.constructors[constructor.identifier] = constructor

    def arranged(self, judgement: str, context: _Part, parts: Sequence[_Part]) -> tuple[_Part, ...]:
        """The arguments of a judgement in Coq. Its contexts come first."""
        split = len(parts) - self.grammar.trailing_contexts(self.constructors[judgement].name)
        return (*([context] if self.has_contexts else []), *parts[split:], *parts[:split])

    def given_back(self, judgement: str) -> list[int]:
        """The positions, among its arguments in Coq, of the contexts that it gives back."""
        _, _, name, parts = self.constructors[judgement]
        for head, _, results in self.grammar.context_parts():
            if (head.name, len(head.args)) == (name, len(parts)):
                marks = self.arranged(judgement, False, [part in results for part in head.args])
                return [position for position, is_result in enumerate(marks) if is_result]
        return []

    def inclusions(self, outer: Type) -> dict[Type, tuple[Constructor, ...]]:
        """The types whose nodes are its nodes too, with the constructors that make them so."""
        if outer.kind != "sort":
            return {outer: ()}
        if outer not in self._inclusions:
            found: dict[Type, tuple[Constructor, ...]] = {outer: ()}
            for sort in (waiting := [outer]):
                for wrapper in self.sorts[sort.name]:
                    if wrapper.kind in ("inclusion", "free"):
                        if (inner := wrapper.parts[0]) in found:
                            why = "it has some nodes in two ways, which Coq would tell apart"
                            raise Place(f"the sort `{outer.name}`").refusal(why)
                        found[inner] = (wrapper, *found[sort])
                        waiting += [inner] if inner.kind == "sort" else []
            self._inclusions[outer] = found
        return self._inclusions[outer]

    def readings(self, outer: Type, functor: str, arity: int) -> list[Reading]:
        """`functor` is a constructor of the file."""
        found = []
        for inner, wrappers in self.inclusions(outer).items():
            options: list[tuple[str, tuple[Type, ...]]] = []
            if inner.kind == "sort":
                options = [
                    (constructor.identifier, constructor.parts)
                    for constructor in self.sorts[inner.name]
                    if constructor.kind == "form" and constructor.name == functor
                ]
            elif inner.kind == "list" and functor in (NIL, CONS):
                options = [(functor, (inner.parts[0], inner) if functor == CONS else ())]
            elif inner.kind == "pair" and functor == PAIR:
                options = [(functor, inner.parts)]
            found += [Reading(wrappers, inner, f, ps) for f, ps in options if len(ps) == arity]
        return found

    def word(self, outer: Type, kind: str) -> tuple[Constructor, ...] | None:
        """What makes a label or a number a node of the type, if anything does."""
        return self.inclusions(outer).get(_WORDS[kind])

    def contents(self, outer: Type) -> list[Type]:
        """The types of all that its nodes may hold, and itself."""

        def parts(inner: Type) -> Iterable[Type]:
            constructors = self.sorts[inner.name] if inner.kind == "sort" else []
            return [
                *inner.parts,
                *[part for constructor in constructors for part in constructor.parts],
            ]

        if outer not in self._contents:
            self._contents[outer] = reached([outer], parts)
        return self._contents[outer]

    def holds(self, outer: Type, *kinds: str) -> bool:
        return any(inner.kind in kinds for inner in self.contents(outer))

    def variable_sorts(self, outer: Type) -> list[str]:
        """Those of the binders whose names its nodes may hold."""
        sorts = [inner.name for inner in self.contents(outer) if inner.kind == "sort"]
        return list(
            dict.fromkeys([c.name for s in sorts for c in self.sorts[s] if c.kind == "free"])
        )

    def binders(self) -> list[str]:
        """The sorts of names."""
        return list(dict.fromkeys([c.name for c in self.constructors.values() if c.kind == "free"]))

    def replacement(self, binder: str) -> Type:
        """What may be put for a name of this sort: only a name, if some form holds it bare."""
        holders = [
            sort
            for sort, constructors in self.sorts.items()
            if any((form.kind, form.name) == ("bound", binder) for form in constructors)
        ]
        return Type("sort", binder) if holders == [binder] else VAR

    def groups(self, wanted: Callable[[Type], object]) -> list[tuple[list[str], bool]]:
        """The wanted sorts, in mutual groups; and whether each group is recursive."""

        def uses(sort: str) -> list[str]:
            parts = [part for constructor in self.sorts[sort] for part in constructor.parts]
            return [inner.name for part in parts for inner in part.within() if inner.kind == "sort"]

        groups = mutual_groups([sort for sort in self.sorts if sort != forms.JUDGEMENT], uses)
        return [
            (group, bool({*uses(group[0])} & {*group}))
            for group in groups
            if wanted(Type("sort", group[0]))
        ]
