"""The nodes of a derivation as terms of Coq's types, and the functions on those."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache

from dotlog.core.grammars import nodes
from dotlog.languages.defined.coq.formulas import (
    OPENINGS,
    PAIR,
    SET,
    VAR,
    Atom,
    Condition,
    Index,
    Nil,
    Node,
    Type,
    Variable,
    list_node,
    listed,
)
from dotlog.languages.defined.coq.syntax import Constructor, Syntax, wrapped
from dotlog_engine.terms import NIL, Term, Value, elements, make

_ARITHMETIC: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "//": lambda a, b: b and abs(a) // abs(b) * (-1 if (a < 0) != (b < 0) else 1),
    "min": min,
    "max": max,
}
_ON_SETS = {"union": operator.or_, "intersection": operator.and_, "difference": operator.sub}


def set_node(members: Iterable[Node], element: Type) -> Node:
    """In one order, so that equal sets are one term."""
    return make(SET, list_node(sorted(set(members), key=repr), Nil(element)))


def members_of(collection: Node) -> list[Node]:
    is_set = isinstance(collection, Term) and collection.functor == SET
    return listed(collection.args[0] if isinstance(collection, Term) and is_set else collection)[0]


def _key(pair: Node) -> Node:
    assert isinstance(pair, Term)
    key: Node = pair.args[0]
    return key


class Values:
    def __init__(self, syntax: Syntax) -> None:
        self.syntax = syntax
        self.leaves = cache(self._leaves)
        self._mapped = cache(self._map)

    def _leaves(self, node: Node) -> frozenset[Atom | Variable]:
        if isinstance(node, Term):
            return frozenset[Atom | Variable]().union(*map(self.leaves, node.args))
        return frozenset([node] if isinstance(node, Atom | Variable) else [])

    def is_ground(self, node: Node) -> bool:
        return not any(isinstance(leaf, Variable) for leaf in self.leaves(node))

    def atoms(self, *values: Node) -> list[Atom]:
        found = {leaf for value in values for leaf in self.leaves(value) if isinstance(leaf, Atom)}
        return sorted(found, key=lambda atom: atom.number)

    def result(self, function: Condition, inputs: Sequence[Node]) -> Node:
        name, type = function.name, function.types[-1]
        match inputs:
            case [body, node] if name in OPENINGS:
                return self._mapped(
                    body, function.types[0].parts[0], 0, function.types[0].name, node
                )
            case [int(left), int(right)] if name in _ARITHMETIC:
                return _ARITHMETIC[name](left, right)
            case [front, back] if name == "append":
                return list_node(members_of(front), back)
            case [members] if name == "length":
                return len(members_of(members))
        return set_node(self._members(function, inputs), type.parts[0])

    def _members(self, function: Condition, inputs: Sequence[Node]) -> Iterable[Node]:
        name, members = function.name, members_of(inputs[0])
        if name in _ON_SETS:
            found: set[Node] = _ON_SETS[name](set(members), set(members_of(inputs[1])))
            return found
        if name == "updated":
            return [make(PAIR, *inputs[1:]), *[pair for pair in members if _key(pair) != inputs[1]]]
        if name == "set_of":
            return members
        if name == "domain" and function.types[0].kind == "set":
            return map(_key, members)
        names = list(map(_key, members)) if name == "domain" else self.atoms(inputs[0])
        return [wrapped(x, self.syntax.inclusions(function.types[1].parts[0])[VAR]) for x in names]

    def closed(self, opened: Node, name: Node, type: Type) -> Node:
        """The body of this type that gives `opened` when the variable is put for its name."""
        return self._mapped(opened, type.parts[0], 0, type.name, None, self.atoms(name)[0])

    def _map(
        self,
        node: Node,
        type: Type,
        depth: int,
        binder: str,
        put: Node | None,
        taken: Atom | None = None,
    ) -> Node:
        """With `put` for the index of a binder so far out; or with that index for `taken`."""
        if binder not in self.syntax.variable_sorts(type):
            return node
        if type.kind == "body":
            return self._mapped(node, type.parts[0], depth + 1, binder, put, taken)
        if type.kind in ("list", "set"):
            element = type.parts[0]
            members = [
                self._mapped(m, element, depth, binder, put, taken) for m in members_of(node)
            ]
            return (
                set_node(members, element)
                if type.kind == "set"
                else list_node(members, Nil(element))
            )
        assert isinstance(node, Term)
        constructor = self.syntax.constructors.get(node.functor)
        if constructor and constructor.kind in ("bound", "free") and constructor.name == binder:
            bound, free = self.syntax.sorts[type.name][:2]
            if put is not None and node.args == (Index(depth),):
                return make(free.identifier, put) if isinstance(put, Atom) else put
            return make(bound.identifier, Index(depth)) if node.args == (taken,) else node
        types = self.part_types(node, type)
        if not types:
            return node
        parts = zip(node.args, types, strict=True)
        return make(
            node.functor, *[self._mapped(p, t, depth, binder, put, taken) for p, t in parts]
        )

    def part_types(self, node: Term, type: Type) -> tuple[Type, ...]:
        return type.parts if type.kind == "pair" else self.syntax.constructors[node.functor].parts

    def put_for_name(self, body: Node, opened: Node, type: Type) -> list[Node]:
        """What stands in `opened` where the body has its name."""
        is_bare = self.syntax.replacement(type.name) == VAR

        def opposite(left: Node, right: Node, inner: Type, depth: int) -> Iterator[Node]:
            if inner.kind == "body":
                yield from opposite(left, right, inner.parts[0], depth + 1)
            elif not (isinstance(left, Term) and isinstance(right, Term)) or left is right:
                return
            elif inner.kind in ("list", "set"):
                for n, member in enumerate(members_of(left)):
                    for other in (
                        members_of(right)[n : n + 1] if inner.kind == "list" else members_of(right)
                    ):
                        yield from opposite(member, other, inner.parts[0], depth)
            elif left.args == (Index(depth),):
                yield from self.atoms(right)[:1] if is_bare else [right]
            elif left.functor == right.functor:
                for parts in zip(left.args, right.args, self.part_types(left, inner), strict=False):
                    yield from opposite(*parts, depth)

        return list(dict.fromkeys(opposite(body, opened, type.parts[0], 0)))

    def any_node(self, type: Type, name: Atom, around: tuple[Type, ...] = ()) -> Node | None:
        """For a part that nothing fixes: the name if it may be one, or else a small node."""
        type = type.opened
        if VAR in (inclusions := self.syntax.inclusions(type)):
            return wrapped(name, inclusions[VAR])
        if type.kind in ("list", "set"):
            return Nil(type.parts[0]) if type.kind == "list" else set_node([], type.parts[0])
        if type.kind in ("label", "number"):
            return "a" if type.kind == "label" else 0
        pair = Constructor(PAIR, "form", PAIR, type.parts)
        forms = [pair] if type.kind == "pair" else self.syntax.sorts[type.name]
        for form in sorted(forms, key=lambda form: len(form.parts)) if type not in around else ():
            parts = [self.any_node(part, name, (*around, type)) for part in form.parts]
            if None not in parts:
                return make(form.identifier, *parts)
        return None


class Reader:
    """For one derivation. `atoms` numbers its variables, and its unknowns, as they are met."""

    def __init__(self, values: Values) -> None:
        self.values, self.syntax = values, values.syntax
        self.atoms: dict[Value, Atom] = {}
        self.node = cache(self._node)

    def _atom(self, variable: Value) -> Atom:
        return self.atoms.setdefault(variable, Atom(len(self.atoms)))

    def _node(self, value: Value, type: Type) -> Node | None:
        """None if the type does not have it."""
        type = type.opened
        inclusions = self.syntax.inclusions(type)
        match value:
            case Term("named" | "bound") if VAR not in inclusions:
                return None
            case Term("named"):
                return wrapped(self._atom(value), inclusions[VAR])
            case Term("bound", (index,)):
                free, *wrappers = inclusions[VAR]
                sort = next(
                    constructors
                    for constructors in self.syntax.sorts.values()
                    if free in constructors
                )
                return wrapped(make(sort[0].identifier, Index(index)), wrappers)
            case Term("unknown", (_, sort)):
                inner = self.syntax.type_of(sort)
                node = self.values.any_node(inner, self._atom(value))
                return (
                    wrapped(node, inclusions[inner])
                    if node is not None and inner in inclusions
                    else None
                )
            case Term("set", (members,)):
                for inner in [inner for inner in inclusions if inner.kind == "set"]:
                    if parts := self._all([(m, inner.parts[0]) for m in elements(members)]):
                        return wrapped(set_node(parts[0], inner.parts[0]), inclusions[inner])
                return None
            case Term("bind", (parent, number, entry)):
                pairs = [(parent, type), (make("named", number), VAR), (entry, self.syntax.entry)]
                found = self._all(pairs)
                return list_node([make(PAIR, *found[0][1:])], found[0][0]) if found else None
            case nodes.EMPTY_CONTEXT if type == self.syntax.context:
                return Nil(type.parts[0])
        return self._form(value, type)

    def _form(self, value: Value, type: Type) -> Node | None:
        name, given = nodes.constructor_and_parts(value)
        if name == nodes.FURTHER_BINDER and len(given) == 1:
            return self.node(given[0], type)
        for wrappers, inner, functor, types in (
            self.syntax.readings(type, str(name), len(given)) if isinstance(name, str) else ()
        ):
            if parts := self._all(list(zip(given, types, strict=True))):
                return wrapped(
                    Nil(inner.parts[0]) if functor == NIL else make(functor, *parts[0]), wrappers
                )
        way = self.syntax.word(type, "number" if isinstance(name, int) else "label")
        if way is None or given:
            return None
        return wrapped(name if isinstance(name, int) else nodes.word_text(name), way)

    def _all(self, typed: Sequence[tuple[Value, Type]]) -> tuple[list[Node]] | None:
        parts = [self.node(value, type) for value, type in typed]
        found = [part for part in parts if part is not None]
        return (found,) if len(found) == len(parts) else None
