"""Reads an embedded `Definition` or `Fixpoint` as equations, if it only matches, tests for equality
and calls what has a meaning. Anything else in it raises Unknown.

Coq's function goes under a binder as it is, with its indices. The equations open the binder with a
fresh name instead. That is the same if the function *commutes with opening*: it leaves variables as
they are, and only rearranges constructors.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from dotlog.core.defining.ott.meaning import coq, templates
from dotlog.core.defining.ott.meaning.coverage import Shape, are_exhaustive, overlap
from dotlog.core.defining.ott.meaning.templates import BINDS, COMPUTED, atom, holds, negation
from dotlog.core.defining.ott.meaning.types import ANY, PROP, Type
from dotlog.core.defining.ott.meaning.vocabulary import Typed
from dotlog.core.defining.ott.source.symbols import Symbol
from dotlog.core.defining.reading.clauses import substituted
from dotlog_engine.trees import Struct, Tree, Var, variables

if TYPE_CHECKING:
    from dotlog.core.defining.ott.meaning.homs import Meanings

# The constructors of Coq's numbers and strings, which look like variables in a pattern.
_CONSTANTS = ("O", "N0", "Z0", "xH", "EmptyString")


@dataclass
class Function:
    """Each of its `clauses` is a conclusion and its premises."""

    helper: str
    parameters: list[Type]
    result: Type
    clauses: list[list[Tree]] = field(default_factory=list)
    only_rearranges: bool = True


class _Branch(NamedTuple):
    """What is known at some place of a body: what its names stand for, the pattern that each
    matched variable has, and the conditions for getting there."""

    names: Mapping[str, Typed]
    matched: Mapping[Var, Tree]
    conditions: tuple[Tree, ...] = ()

    def filled(self, tree: Tree) -> Tree:
        while not self.matched.keys().isdisjoint(variables(tree)):
            tree = substituted(tree, dict(self.matched))
        return tree

    def given(self, *conditions: Tree) -> _Branch:
        return self._replace(conditions=(*self.conditions, *conditions))


class Definitions:
    """`functions` are those that some hom calls. `symbols` are the variables of their clauses."""

    def __init__(self, meanings: Meanings, written: Mapping[str, coq.Definition]) -> None:
        self._meanings, self._types, self.written = meanings, meanings.types, written
        self.functions: dict[str, Function] = {}
        self.symbols: dict[Var, Symbol] = {}
        # The functions that are being read, and those that they call under a binder.
        self._open: list[str] = []
        self._under_binders: list[Function] = []

    def call(self, name: str, arguments: Sequence[Typed]) -> Typed:
        match arguments:
            case [Typed(Struct(kind, (binder, body)), Type("body", sort, (inner,)))] if (
                kind == BINDS and " " not in sort
            ):
                tree, type = self.call(name, [Typed(body, inner)])
                self._under_binders.append(self.functions[name])
                self._check_binders()
                return Typed(Struct(BINDS, (binder, tree)), Type("body", sort, (type,)))
        if name in self._open and not self.written[name].is_recursive:
            raise coq.Unknown
        given = [argument.type for argument in arguments]
        function = self.functions.get(name) or self._read(name, given)
        wanted, trees = function.parameters, [argument.tree for argument in arguments]
        if len(given) != len(wanted) or not all(map(self._types.agree, given, wanted)):
            raise coq.Unknown
        if function.result == ANY:
            raise coq.Unknown
        applied = holds if function.result == PROP else templates.computed
        return Typed(applied(function.helper, *trees), function.result)

    def _read(self, name: str, given: list[Type]) -> Function:
        written, before = self.written[name], dict(self.functions)
        if len(given) != len(written.parameters):
            raise coq.Unknown
        types = [
            self._types.written(declared) if declared else type
            for (_, declared), type in zip(written.parameters, given, strict=True)
        ]
        result = self._types.written(written.result) if written.result else ANY
        parameters = [*map(self._variable, types)]
        names = {text: p for (text, _), p in zip(written.parameters, parameters, strict=True)}
        function = self.functions[name] = Function(atom(f"embedded {name}"), types, result)
        self._open.append(name)
        try:
            for branch, value in self._leaves(function, written.body, _Branch(names, {})):
                self._add_clause(function, [p.tree for p in parameters], branch, value)
            self._open.pop()
            self._check_binders()
        except coq.Unknown:
            self.functions, self._under_binders = before, []
            self._open = [other for other in self._open if other != name]
            raise
        return function

    def _check_binders(self) -> None:
        """It waits until no function is half read."""
        if self._open:
            return
        reached, self._under_binders = self._under_binders, []
        by_helper = {function.helper: function for function in self.functions.values()}
        for function in reached:
            formulas = [formula for clause in function.clauses for formula in clause]
            called = {h for f in formulas for h in templates.names_under((COMPUTED,), f)}
            if not function.only_rearranges or not called <= by_helper.keys():
                raise coq.Unknown
            reached += [by_helper[h] for h in sorted(called) if by_helper[h] not in reached]

    def _add_clause(
        self, function: Function, parameters: list[Tree], branch: _Branch, value: Typed
    ) -> None:
        function.result = value.type if function.result == ANY else function.result
        if value.type.kind == "body" or not self._types.agree(function.result, value.type):
            raise coq.Unknown
        if value.type == PROP:
            formulas = [holds(function.helper, *parameters), *branch.conditions, value.tree]
        else:
            formulas = [holds(function.helper, *parameters, value.tree), *branch.conditions]
        # A new binder would capture the indices of what is put under it.
        inner = [tree for tree in templates.subtrees(value.tree) if isinstance(tree, Struct)]
        captures = any(t.args[:1] == (templates.ANONYMOUS,) and [*variables(t)] for t in inner)
        function.only_rearranges &= not captures and value.type != PROP
        function.clauses.append([*map(branch.filled, formulas)])

    def _variable(self, type: Type) -> Typed:
        symbol = Symbol(f"part {len(self.symbols)}", (), self._sort_for(type))
        self.symbols[Var(str(symbol))] = symbol
        return Typed(Var(str(symbol)), type)

    def _sort_for(self, type: Type) -> str:
        """A clause needs it to tell which names a variable may hold, and which subrules apply."""
        types, syntax = self._types, self._types.syntax
        sorts = [sort for sort in syntax.sorts if types.of(sort) == type]
        sorts += [sort for sort in syntax.sorts if types.agree(types.of(sort), type)]
        if sorts and type not in (ANY, PROP):
            return syntax.top(sorts[0])
        match type:
            case Type("list" | "option", _, (Type("inductive", sort),)):
                if all(syntax.top(inner) == inner for inner in syntax.reached(sort)):
                    return sort
        raise coq.Unknown

    def _value(self, term: coq.Term, branch: _Branch) -> Typed:
        def marked(term: coq.Term) -> coq.Term:
            if term.head == coq.PART or (term.head in branch.names and term.arguments):
                raise coq.Unknown
            if term.head in branch.names:
                return coq.Term(coq.PART, (), term.head)
            return term._replace(arguments=tuple(map(marked, term.arguments)))

        return self._meanings.of_term(marked(term), branch.names.__getitem__)

    def _leaves(
        self, function: Function, body: coq.Term, branch: _Branch
    ) -> Iterator[tuple[_Branch, Typed]]:
        match body:
            case coq.Term("match", (subject, *cases)):
                for inner, result in self._cases(function, subject, cases, branch):
                    yield from self._leaves(function, result, inner)
            case coq.Term("if", (coq.Term(test, (_, _) as sides), then, otherwise)):
                if not self._meanings.decides_equality(test) or test in branch.names:
                    raise coq.Unknown
                equal = self._value(coq.Term("=", sides), branch).tree
                function.only_rearranges = False
                yield from self._leaves(function, then, branch.given(equal))
                yield from self._leaves(function, otherwise, branch.given(negation(equal)))
            case _:
                yield branch, self._value(body, branch)

    def _cases(
        self, function: Function, subject: coq.Term, cases: Sequence[coq.Term], branch: _Branch
    ) -> Iterator[tuple[_Branch, coq.Term]]:
        """The first pattern that fits is meant."""
        tree, type = self._value(subject, branch)
        earlier: list[tuple[Shape | None, Tree]] = []
        for pattern, result in self._without_indices(subject, cases, function):
            names: dict[str, Typed] = {}
            typed, shape = self._pattern(pattern, type, names)
            guards = [
                negation(holds(self._fitting(function, other), tree))
                for its_shape, other in earlier
                if overlap(shape, its_shape)
            ]
            earlier.append((shape, typed.tree))
            inner = branch._replace(names={**branch.names, **names}).given(*guards)
            yield _matched(inner, tree, typed.tree), result
        if not are_exhaustive([(shape,) for shape, _ in earlier]):
            raise coq.Unknown

    def _fitting(self, function: Function, pattern: Tree) -> str:
        """A helper that holds of what the pattern matches."""
        helper = f"{function.helper} fits {len(function.clauses)}"
        function.clauses.append([holds(helper, pattern)])
        return helper

    def _without_indices(
        self, subject: coq.Term, cases: Sequence[coq.Term], function: Function
    ) -> list[tuple[coq.Term, coq.Term]]:
        """No value has a dangling index, so its case is left out. A function that gives a term must
        keep variables as they are, since a rule may call it under a binder."""
        rows = list(zip(cases[::2], cases[1::2], strict=True))
        names = [variable.name for variable in self._types.variables]
        bound, free = [{f"{name}_{kind}" for name in names} for kind in "bf"]
        special = [row for row in rows if not (bound | free).isdisjoint(coq.heads(row[0]))]
        if special and function.result != PROP:
            kept = {
                (pattern.head[-1], "" if result == subject else result.head[:-2])
                for pattern, result in special
                if pattern.head in bound | free
                if result == subject
                or (result.head in bound | free and result.head[-1] == pattern.head[-1])
                and result.arguments == pattern.arguments
            }
            if len(special) != 2 or len(kept) != 2 or len({target for _, target in kept}) != 1:
                raise coq.Unknown
        return [row for row in rows if bound.isdisjoint(coq.heads(row[0]))]

    def _pattern(
        self, pattern: coq.Term, type: Type, names: dict[str, Typed]
    ) -> tuple[Typed, Shape | None]:
        """It adds its variables to `names`."""
        pattern = self._meanings.plain(pattern)
        head = {"::": "cons", "pair": ","}.get(pattern.head, pattern.head)
        constructors = self._meanings.constructors_of(type)
        if head in constructors and len(constructors[head]) == len(pattern.arguments):
            pairs = zip(pattern.arguments, constructors[head], strict=True)
            parts = [self._pattern(inner, its_type, names) for inner, its_type in pairs]
            shape = Shape(head, len(constructors), tuple([shape for _, shape in parts]))
            return self._meanings.applied(head, [typed for typed, _ in parts]), shape
        if pattern.arguments or head in (*constructors, *_CONSTANTS) or not coq.is_a_name(head):
            raise coq.Unknown
        # In a type that only Coq knows, any other word may be a constructor.
        if type.kind == "abstract" and head != "_" and not self._types.syntax.roots.symbol(head):
            raise coq.Unknown
        if type.kind == "body":
            binder = self._variable(Type("name", type.sort)).tree
            found = Typed(Struct(BINDS, (binder, self._variable(type.parts[0]).tree)), type)
        else:
            found = self._variable(type)
        names |= {} if head == "_" else {head: found}
        return found, None


def _matched(branch: _Branch, subject: Tree, pattern: Tree) -> _Branch:
    """A variable takes the shape of its pattern, so that the head of the clause has it."""
    match branch.filled(subject), pattern:
        case known, Var() as variable:
            return branch._replace(matched={**branch.matched, variable: known})
        case Var() as variable, _:
            return branch._replace(matched={**branch.matched, variable: pattern})
        case Struct(templates.PAIR, (first, second)), Struct(templates.PAIR, (left, right)):
            return _matched(_matched(branch, first, left), second, right)
    return branch.given(Struct("=", (subject, pattern)))
