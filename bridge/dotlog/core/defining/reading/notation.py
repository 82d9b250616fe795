"""Spells the notation of papers out as helpers and side conditions.

That is functions by equations, `X^E`, `set([...])`, `each`, sub-grammars and evaluation contexts.
Example: `G |- erase(E) : T` becomes `erase(E, V), G |- V : T`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count

from dotlog.core.defining.reading.clauses import EACH, OPENS, PRIMITIVES, substituted, variables_in
from dotlog.core.defining.reading.files import RuleFiles, Written
from dotlog.core.defining.reading.subgrammars import subgrammar_clauses
from dotlog.core.grammars.grammar import Grammar
from dotlog.core.grammars.nodes import FURTHER_BINDER
from dotlog_engine.terms import NIL
from dotlog_engine.trees import (
    Struct,
    Tree,
    Var,
    conjunction,
    conjuncts,
    list_items,
    list_tree,
    variables,
)

# The side conditions on sets that may also be written as functions, without their last argument.
_SET_FUNCTIONS = {"union/2", "intersection/2", "difference/2", "free_variables/1", "domain/1"}
_SET_FUNCTIONS |= {"elements/1", "updated/3"}
_CONTROL = {",/2", ";/2", "->/2", "\\+/1", "once/1"}
_TAKE_APART = (OPENS, "fresh", "opened by names", "in set")
_GIVES_A_NAME = {"extend/4": 2, "binds/3": 1, "fresh/2": 0}


class Notation:
    """`helpers` has the clauses of each helper, as written or made, with the notation spelt out."""

    def __init__(self, files: RuleFiles, grammar: Grammar) -> None:
        self.grammar, self._numbers = grammar, count(1)
        constructors = {f"{name}/{arity}" for name, arity in grammar.constructors()}
        for indicator in files.equations.keys() & constructors:
            raise files.equations[indicator][0].error(f"`{indicator}` is the node of a form")
        self.functions = set(files.equations)
        self._set_notation = {*_SET_FUNCTIONS, "set/1"} - constructors - self.functions
        self.under_names = {
            (name, len(parts), position)
            for sort in grammar.sorts
            for name, parts in grammar.signatures(sort)
            for position, part in enumerate(parts)
            if " under names " in part.sort
        }
        self._written = dict(files.helpers)
        made = [clause for rows in files.equations.values() for clause in self._function(rows)]
        for clause in [*made, *subgrammar_clauses(files.subgrammars)]:
            if clause.head.indicator in files.helpers:
                raise clause.error(f"`{clause.head.indicator}` is defined as a helper too")
            self._written.setdefault(clause.head.indicator, []).append(clause)
        self._written = files.library() | self._written
        self.helpers: dict[str, list[Written]] = {}
        for indicator, clauses in self._written.items():
            self.helpers[indicator] = [self.spelt_out(clause) for clause in clauses]

    def variable(self) -> Var:
        return Var(f"made {next(self._numbers)}")

    def _function(self, equations: Sequence[Written]) -> Iterator[Written]:
        """The first equation that fits is meant, so a later one waits for those that overlap it."""
        for number, equation in enumerate(equations):
            call, value = equation.head.args
            assert isinstance(call, Struct)
            guards: list[Tree] = []
            for earlier in equations[:number]:
                if self._may_overlap(earlier.head.args[0], call):
                    old = variables_in([earlier.head, earlier.body])
                    apart = {variable: self.variable() for variable in old}
                    pattern = substituted(earlier.head.args[0], apart)
                    assert isinstance(pattern, Struct)
                    pairs = zip(call.args, pattern.args, strict=True)
                    fits: list[Tree] = [Struct("=", pair, equation.line) for pair in pairs]
                    fits += conjuncts(substituted(earlier.body, apart))
                    guards.append(Struct("\\+", (conjunction(fits),), equation.line))
            head = Struct(call.name, (*call.args, value), equation.line)
            yield equation._replace(head=head, body=conjunction(guards + conjuncts(equation.body)))

    def _may_overlap(self, pattern: Tree, other: Tree) -> bool:
        if isinstance(pattern, Var) or isinstance(other, Var):
            return True
        if not (isinstance(pattern, Struct) and isinstance(other, Struct)):
            return pattern == other
        if pattern.indicator == other.indicator:
            is_set = pattern.indicator in self._set_notation
            return is_set or all(map(self._may_overlap, pattern.args, other.args))
        computed = {*self.functions, *self._set_notation, "^/2"}
        return pattern.indicator in computed or other.indicator in computed

    def spelt_out(self, clause: Written) -> Written:
        speller = _Speller(self, clause)
        head, needs = speller.goal(clause.head)
        # A body or a set is taken apart before the premises, and a value is computed after them.
        first = [goal for goal in needs if goal.name in _TAKE_APART]
        last = [goal for goal in needs if goal not in first]
        body = [*first, *conjuncts(speller.body(clause.body)), *last]
        return clause._replace(head=head, body=conjunction(body))

    def each(self, written: Struct, shared: Sequence[Var], place: Written) -> Struct:
        """A call of a new helper, which goes through the lists in step."""
        *pairs, goal = written.args
        name, rests = f"{EACH}{next(self._numbers)}", [self.variable() for _ in pairs[1::2]]
        cells = [list_tree([first], rest) for first, rest in zip(pairs[::2], rests, strict=True)]
        ended = Struct(name, (*[Struct(NIL) for _ in rests], *shared))
        further = conjunction([goal, Struct(name, (*rests, *shared))])
        clauses = [(ended, Struct("true")), (Struct(name, (*cells, *shared)), further)]
        self.helpers[ended.indicator] = [
            self.spelt_out(Written(head, body, place.source, written.line or place.line))
            for head, body in clauses
        ]
        return Struct(name, (*pairs[1::2], *shared), written.line)

    def set_notation(self, goal: Struct) -> set[str]:
        """In a grammar without sets, a term that looks like one is a set only in their own side
        conditions."""
        is_on_sets = goal.indicator in PRIMITIVES and goal.indicator not in self._written
        return self._set_notation if self.grammar.sets or is_on_sets else set()

    def is_each(self, goal: Struct) -> bool:
        is_shaped = goal.name == "each" and len(goal.args) > 2 and len(goal.args) % 2 == 1
        return is_shaped and goal.indicator not in self._written


class _Speller:
    """For one clause."""

    def __init__(self, notation: Notation, clause: Written) -> None:
        self.notation, self.clause = notation, clause
        self._occurrences = [*variables(clause.head), *self._free_variables(clause.body)]
        self._set_notation: set[str] = set()
        self._named = set(_names_given(clause.body))
        # What has its value from outside a binder cannot mention that binder's name.
        *inputs, _ = clause.head.args or (None,)
        is_equation = f"{clause.head.name}/{len(inputs)}" in notation.functions
        self._outside_scopes = self._named | set(_unscoped(inputs) if is_equation else ())

    def _free_variables(self, goal: Tree, with_lists: bool = True) -> Iterator[Var]:
        """Each occurrence, but for the variables that an `each` has for its elements."""
        if isinstance(goal, Struct) and self.notation.is_each(goal):
            elements = variables_in(goal.args[:-1:2])
            yield from [v for v in variables(goal.args[-1]) if v not in elements]
            for listed in goal.args[1::2] if with_lists else ():
                yield from variables(listed)
        elif isinstance(goal, Struct) and goal.indicator in _CONTROL:
            for inner in goal.args:
                yield from self._free_variables(inner)
        else:
            yield from variables(goal)

    def body(self, tree: Tree) -> Tree:
        if not isinstance(tree, Struct):
            return tree
        if tree.indicator in _CONTROL:
            return replace(tree, args=tuple(map(self.body, tree.args)))
        if tree.indicator == "findall/3":
            return replace(tree, args=(tree.args[0], self.body(tree.args[1]), tree.args[2]))
        if self.notation.is_each(tree):
            local = [*tree.args[:-1:2], tree.args[-1]]
            inside = [*self._free_variables(tree, with_lists=False)]
            shared = [
                v for v in variables_in(local) if self._occurrences.count(v) > inside.count(v)
            ]
            tree = self.notation.each(tree, shared, self.clause)
        goal, needs = self.goal(tree)
        return conjunction([*needs, goal])

    def goal(self, goal: Struct) -> tuple[Struct, list[Struct]]:
        """With plain terms for its arguments, and the goals that give those their values."""
        needs: list[Struct] = []
        self._set_notation = self.notation.set_notation(goal)
        if goal.indicator == "|-/2" and isinstance(claim := goal.args[1], Struct):
            context = self._term(goal.args[0], needs)
            return replace(goal, args=(context, self._node(claim, needs))), needs
        return self._node(goal, needs), needs

    def _node(self, tree: Struct, needs: list[Struct]) -> Struct:
        parts: list[Tree] = []
        for position, part in enumerate(tree.args):
            if isinstance(part, Struct) and part.indicator == "^/2":
                has_list = (tree.name, len(tree.args), position) in self.notation.under_names
                parts.append(self._scope(part, has_list, needs))
            else:
                parts.append(self._term(part, needs))
        return replace(tree, args=tuple(parts))

    def _term(self, tree: Tree, needs: list[Struct]) -> Tree:
        if not isinstance(tree, Struct):
            return tree
        plain, value = self._node(tree, needs), self.notation.variable()
        if tree.indicator in self.notation.functions | self._set_notation - {"set/1"}:
            is_listing = tree.indicator == "elements/1" and tree.indicator in self._set_notation
            name = "elements in order" if is_listing else plain.name
            needs.append(replace(plain, name=name, args=(*plain.args, value)))
        elif tree.indicator in self._set_notation:
            # With these, a set that is known gives the members their values.
            members = [member for member in list_items(plain.args[0]) if variables_in([member])]
            needs.append(Struct("set of", (plain.args[0], value), tree.line))
            needs += [Struct("in set", (member, value), tree.line) for member in members]
        else:
            return plain
        return value

    def _scope(self, tree: Struct, ends_in_a_list: bool, needs: list[Struct]) -> Var:
        name, inner = tree.args
        body, line = self.notation.variable(), tree.line
        if not isinstance(name, Var):
            raise self.clause.error("before `^` stands a variable, as in fun(T, X^E)")
        if isinstance(inner, Struct) and inner.indicator == "^/2":
            opened: Tree = self._scope(inner, ends_in_a_list, later := list[Struct]())
            is_last_single = ends_in_a_list and getattr(inner.args[1], "indicator", "") != "^/2"
            opened = opened if is_last_single else Struct(FURTHER_BINDER, (opened,))
        elif ends_in_a_list:
            needs.append(Struct("opened by names", (body, name, self._term(inner, needs)), line))
            return body
        else:
            opened = self._term(inner, later := list[Struct]())
        if name not in self._named:
            self._named.add(name)
            needs.append(Struct("fresh", (name, Struct(NIL)), line))
        needs += [Struct(OPENS, (body, name, opened), line), *later]
        captured = [v for v in variables_in([inner]) if v != name and v in self._outside_scopes]
        needs += [Struct("fresh", (name, variable), line) for variable in captured]
        return body


def _unscoped(trees: Iterable[Tree | None]) -> Iterator[Var]:
    for tree in trees:
        if isinstance(tree, Var):
            yield tree
        elif isinstance(tree, Struct) and tree.indicator != "^/2":
            yield from _unscoped(tree.args)


def _names_given(body: Tree) -> Iterator[Tree]:
    for goal in conjuncts(body):
        if isinstance(goal, Struct) and goal.indicator in _GIVES_A_NAME:
            yield goal.args[_GIVES_A_NAME[goal.indicator]]
