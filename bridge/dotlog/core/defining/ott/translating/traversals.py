"""Substitution and free variables as Ott generates them where names are concrete. Substitution
stops at a binder of the same name, and renames nothing."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import count

from dotlog.core.defining.ott.meaning.generated import Generated
from dotlog.core.defining.ott.meaning.homs import Meanings
from dotlog.core.defining.ott.meaning.templates import atom, part, tupled
from dotlog.core.defining.ott.source.productions import Names, Production, Reference, Repeated
from dotlog.core.defining.ott.source.symbols import Symbol
from dotlog.core.defining.ott.translating.clauses import Clause
from dotlog_engine.trees import Struct, Tree, Var, conjunction, list_tree

_SUBSTITUTION = Var("Substitution")


def _call(name: str, *arguments: Tree) -> Struct:
    return Struct(atom(name), arguments)


class Traversals:
    def __init__(self, meanings: Meanings) -> None:
        self.meanings, self.syntax, self.types = meanings, meanings.syntax, meanings.types
        self._numbers = count()

    def clauses(self, function: Generated) -> Iterator[Clause]:
        """Of the function, and of those for the other sorts that it goes through."""
        for sort in self._inductive(function.traversed_sort):
            for production in self._constructors(sort):
                inner = function._replace(traversed_sort=sort)
                if function.kind == "freevars":
                    yield self._free_names(inner, production)
                else:
                    yield from self._substitution(inner, production)

    def collecting(self) -> Iterator[Clause]:
        """The auxiliary functions of the binding specifications."""
        for production in filter(self.types.is_constructor, self.syntax.productions()):
            for function, names in production.collected.items():
                goals: list[Tree] = []
                listed = self._names(production, names, goals)
                name = f"{function} of {production.sort}"
                yield Clause(_call(name, self._node(production), listed), goals)

    def _new(self) -> Var:
        return Var(f"V{next(self._numbers)}")

    def _inductive(self, sort: str) -> list[str]:
        reached = self.syntax.reached(sort)
        return [
            s for s in reached if self.types.of(s).kind == "inductive" and self.syntax.top(s) == s
        ]

    def _constructors(self, sort: str) -> list[Production]:
        return list(filter(self.types.is_constructor, self.syntax.sorts[sort].productions))

    def _node(self, production: Production, parts: dict[int, Tree] | None = None) -> Tree:
        """A locally nameless body is gone through as it is."""
        values = [(parts or {}).get(p, part(p)) for p in self.meanings.arguments(production)]
        return _call(production.name, *values)

    def _enters(self, function: Generated, symbol: Symbol) -> bool:
        return (
            function.replacement_sort in self._inductive(symbol.sort)
            and self.types.of(symbol.sort).kind == "inductive"
        )

    def _is_the_variable(self, function: Generated, production: Production) -> bool:
        sorts = [
            self.syntax.top(e.sort) if isinstance(e, Symbol) else "" for e in production.elements
        ]
        return production.sort == function.replacement_sort and sorts == [function.variable_sort]

    def _substitution(self, function: Generated, production: Production) -> Iterator[Clause]:
        def head(result: Tree) -> Struct:
            return _call(function.helper, self._node(production), _SUBSTITUTION, result)

        if production in self.types.variables:
            unchanged = _call(function.helper, part(0), _SUBSTITUTION, part(0))
            yield Clause(unchanged, [_call("variable", part(0))])
            return
        if self._is_the_variable(function, production):
            yield Clause(
                head(new := self._new()), [_call("has_first_binding", _SUBSTITUTION, part(0), new)]
            )
            yield Clause(head(self._node(production)), [_call("lacks_key", _SUBSTITUTION, part(0))])
            return
        goals, results = list[Tree](), dict[int, Tree]()
        for position in self.meanings.arguments(production):
            substitution = _SUBSTITUTION
            if bound := self._bound(function, production, position, goals):
                goals.append(
                    _call("without_keys", _SUBSTITUTION, bound, substitution := self._new())
                )

            def replaced(
                symbol: Symbol, old: Tree, inner: list[Tree], by: Var = substitution
            ) -> Tree:
                if not self._enters(function, symbol):
                    return old
                helper = function._replace(traversed_sort=self.syntax.top(symbol.sort)).helper
                inner.append(_call(helper, old, by, new := self._new()))
                return new

            results[position] = self._mapped(production, position, replaced, tupled, goals)
        yield Clause(head(self._node(production, results)), goals)

    def _free_names(self, function: Generated, production: Production) -> Clause:
        def free(symbol: Symbol, term: Tree, inner: list[Tree]) -> Tree:
            if not self._enters(function, symbol):
                return list_tree([])
            helper = function._replace(traversed_sort=self.syntax.top(symbol.sort)).helper
            inner.append(_call(helper, term, names := self._new()))
            return names

        node, goals, lists = self._node(production), list[Tree](), list[Tree]()
        if production in self.types.variables:
            return Clause(
                _call(function.helper, part(0), list_tree([])), [_call("variable", part(0))]
            )
        if self._is_the_variable(function, production):
            return Clause(_call(function.helper, node, list_tree([part(0)])), [])
        for position in self.meanings.arguments(production):
            names = self._mapped(
                production, position, free, lambda *some: list_tree([*some]), goals
            )
            if isinstance(production.parts[position], Repeated):
                names = self._joined(self._joined(names, goals), goals)
            if bound := self._bound(function, production, position, goals):
                goals.append(_call("without_members", names, bound, names := self._new()))
            lists.append(names)
        return Clause(_call(function.helper, node, self._joined(list_tree(lists), goals)), goals)

    def _joined(self, lists: Tree, goals: list[Tree]) -> Var:
        goals.append(_call("concatenated", lists, joined := self._new()))
        return joined

    def _mapped(
        self,
        production: Production,
        position: int,
        change: Callable[[Symbol, Tree, list[Tree]], Tree],
        combine: Callable[..., Tree],
        goals: list[Tree],
    ) -> Tree:
        """The part changed; or for a list form, the list of what each entry's parts give."""
        element = production.parts[position]
        if isinstance(element, Symbol):
            return change(element, part(position), goals)
        inner, old = list[Tree](), [self._new() for _ in element.parts]
        new = [change(symbol, term, inner) for symbol, term in zip(element.parts, old, strict=True)]
        lists = tupled(*old), part(position), combine(*new), (result := self._new())
        goals.append(Struct("each", (*lists, conjunction(inner))))
        return result

    def _bound(
        self, function: Generated, production: Production, position: int, goals: list[Tree]
    ) -> Tree | None:
        binders = production.binders.get(position, [])
        fitting = [
            names for names in binders if self._sort_of(production, names) == function.variable_sort
        ]
        return self._names(production, fitting, goals) if fitting else None

    def _sort_of(self, production: Production, names: Names, seen: tuple[str, ...] = ()) -> str:
        if not names.function:
            return self.syntax.top(production.symbol_at(names.reference).sort)
        sorts = [
            self._sort_of(other, inner, (*seen, names.function))
            for other in self.syntax.productions()
            for inner in other.collected.get(names.function, ())
            if inner.function not in (*seen, names.function)
        ]
        return next(filter(None, sorts), "")

    def _names(self, production: Production, union: list[Names], goals: list[Tree]) -> Tree:
        lists = [self._listed(production, *names, goals) for names in union]
        return lists[0] if len(lists) == 1 else self._joined(list_tree(lists), goals)

    def _listed(
        self, production: Production, reference: Reference, function: str, goals: list[Tree]
    ) -> Tree:
        wanted = production.symbol_at(reference)

        def names(symbol: Symbol, term: Tree, inner: list[Tree]) -> Tree:
            if symbol != wanted or not function:
                return list_tree([term] if symbol == wanted else [])
            helper = f"{function} of {self.syntax.top(symbol.sort)}"
            inner.append(_call(helper, term, collected := self._new()))
            return collected

        found = self._mapped(
            production, reference.position, names, lambda *s: list_tree([*s]), goals
        )
        return self._joined(self._joined(found, goals), goals) if reference.columns else found
