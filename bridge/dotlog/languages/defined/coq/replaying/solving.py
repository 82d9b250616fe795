"""Finds the values of a rule's variables in a finished step, and the clauses of its helpers.

A derivation holds neither, and Coq wants both. Nothing here is trusted: Coq checks what it finds.
"""

from __future__ import annotations

import math
import operator
import time
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from itertools import combinations, permutations, product
from typing import NamedTuple, TypeVar

from dotlog.core.defining.strategy import strategy
from dotlog.core.input.errors import InputError
from dotlog.languages.defined.coq.formulas import (
    FRESHNESS,
    FUNCTIONS,
    LISTINGS,
    OPENINGS,
    PAIR,
    SET,
    VAR,
    Atom,
    Body,
    Call,
    Cofinite,
    Condition,
    Goal,
    Nil,
    Node,
    Not,
    Rule,
    Variable,
    body_with,
    free_in,
    goals_in,
    list_node,
    substituted,
    variables_in,
)
from dotlog.languages.defined.coq.replaying.values import Values, members_of, set_node
from dotlog.languages.defined.coq.translating.theory import Theory
from dotlog_engine.terms import Term, make

_COMPARISONS = {"<": operator.lt, ">": operator.gt, "=<": operator.le, ">=": operator.ge}
LOOKUPS = ("member", "element", "binds")
# The order in which goals are taken: those with one way first, and a guess last.
CERTAIN, PREMISE, MATCH, CHOICE, CALL_WITH_PREMISES, NAME, NAMING_CALL, GUESS, WAITING = range(9)
Solution = dict[Variable, Node]
_Option = TypeVar("_Option")


class Clash(NamedTuple):
    """The parts at which two terms differ."""

    left: Node
    right: Node


def all_variables(body: Body) -> list[Variable]:
    inner = [goal for goal in goals_in(body.goals) if isinstance(goal, Not | Cofinite)]
    names = [name for goal in inner if isinstance(goal, Cofinite) for name in goal.names]
    return [*body.bound(), *names, *[variable for goal in inner for variable in goal.body.bound()]]


def chosen_variables(body: Body) -> list[Variable]:
    """Those that a proof of the body gives values."""
    inner = [goal for goal in body.goals if isinstance(goal, Cofinite)]
    local = [variable for goal in inner for variable in (*goal.names, *goal.body.bound())]
    return [variable for variable in (*body.bound(), *local) if variable is not body.avoided]


def renamed(rule: Rule) -> tuple[Rule, dict[Variable, Variable]]:
    copies = {old: Variable(old.hint, old.type) for old in all_variables(rule.body)}
    head = tuple([substituted(part, copies) for part in rule.head])
    return rule._replace(head=head, body=body_with(rule.body, copies)), copies


def sought(lookup: Condition) -> Node:
    """What a `member`, an `element` or a `binds` looks for in its last argument."""
    return make(PAIR, *lookup.arguments[:2]) if lookup.name == "binds" else lookup.arguments[0]


class Solver:
    """`premises` are those of the step at hand. `names` is more than the number of any name."""

    def __init__(self, theory: Theory, values: Values) -> None:
        self.theory, self.values = theory, values
        self.premises: Sequence[Call] = ()
        self.names = 0
        self._bindings: dict[Variable, Node] = {}
        self._known: list[Atom] = []
        self._holding: dict[tuple[object, ...], bool] = {}
        self._steps_left = 0
        self._timeout = self._deadline = math.inf

    def allow(self, seconds: float) -> None:
        self._timeout, self._deadline = seconds, time.monotonic() + seconds

    def begin(self, conclusion: Call, premises: Sequence[Call]) -> None:
        self.premises, self._steps_left = premises, strategy("exporting")["steps"]
        parts = [part for claim in (conclusion, *premises) for part in claim.arguments]
        self._known = self.values.atoms(*parts)

    def resolved(self, node: Node) -> Node:
        if isinstance(node, Variable):
            return self.resolved(self._bindings[node]) if node in self._bindings else node
        if not isinstance(node, Term) or self.values.is_ground(node):
            return node
        return make(node.functor, *map(self.resolved, node.args))

    def is_known(self, node: Node) -> bool:
        return self.values.is_ground(self.resolved(node))

    @contextmanager
    def trying(self) -> Iterator[None]:
        """Takes back the bindings that are made inside."""
        size = len(self._bindings)
        try:
            yield
        finally:
            while len(self._bindings) > size:
                self._bindings.popitem()

    def unify(self, left: Node, right: Node) -> Clash | None:
        left, right = self.resolved(left), self.resolved(right)
        if left == right:
            return None
        for variable, value in ((left, right), (right, left)):
            if isinstance(variable, Variable) and variable not in self.values.leaves(value):
                self._bindings[variable] = value
                return None
        if (
            isinstance(left, Term)
            and isinstance(right, Term)
            and left.functor == right.functor != SET
        ):
            return next(filter(None, map(self.unify, left.args, right.args)), None)
        return Clash(left, right)

    def instance(self, call: Call, rules: Sequence[Rule]) -> tuple[Rule, Solution] | None:
        """The first of the rules that concludes this ground call."""
        self._know(call.arguments)
        for rule in rules:
            use, copies = renamed(rule)
            with self.trying():
                if any(map(self.unify, use.head, call.arguments)):
                    continue
                if (found := self.solution(use.body)) is not None:
                    return rule, {old: found[copies[old]] for old in chosen_variables(rule.body)}
        return None

    def solution(self, body: Body) -> Solution | None:
        """Where only its own variables are unknown."""
        self._know([self.resolved(variable) for variable in free_in(body.goals)])
        variables = chosen_variables(body)
        filled = [Condition("any", (variable,)) for variable in variables]
        with closing(self._solve([*body.definitions, *body.goals, *filled])) as solutions:
            for _ in solutions:
                return {variable: self.resolved(variable) for variable in variables}
        return None

    def holds(self, goal: Goal) -> bool:
        """For a goal that is known."""
        if isinstance(goal, Not):
            return self.solution(goal.body) is None
        assert not isinstance(goal, Cofinite)
        arguments = tuple(map(self.resolved, goal.arguments))
        if isinstance(goal, Condition):
            return self._test(goal, arguments)
        if self.theory.has_premises(goal.relation):
            return (
                self.instance(goal._replace(arguments=arguments), goal.relation.rules) is not None
            )
        if (key := (goal.relation, arguments)) not in self._holding:
            found = self.instance(goal._replace(arguments=arguments), goal.relation.rules)
            self._holding[key] = found is not None
        return self._holding[key]

    def _know(self, parts: Sequence[Node]) -> None:
        self._known += [atom for atom in self.values.atoms(*parts) if atom not in self._known]

    def new_name(self, *beside: Node) -> Atom:
        """It is in none of the values at hand."""
        used = self.values.atoms(*self._known, *self._bindings.values(), *beside)
        atom = Atom(used[-1].number + 1 if used else 0)
        self.names = max(self.names, atom.number + 1)
        return atom

    def count_a_step(self) -> None:
        self._steps_left -= 1
        if self._steps_left < 0:
            raise InputError("the side conditions of one step are too long to prove in Coq")
        if time.monotonic() >= self._deadline:
            raise InputError(f"the proof for Coq reached the timeout of {self._timeout:g} s")

    def _counted(self, options: Iterable[_Option]) -> Iterator[_Option]:
        for option in options:
            self.count_a_step()
            yield option

    def rank(self, goal: Goal) -> int:
        if isinstance(goal, Cofinite):
            return CERTAIN
        if isinstance(goal, Not):
            return CERTAIN if all(map(self.is_known, free_in([goal]))) else WAITING
        known = tuple(map(self.is_known, goal.arguments))
        if isinstance(goal, Call):
            if goal.relation.is_judgement or all(known):
                return PREMISE
            works, makes_names = self.theory.runs(goal.relation, known)
            if makes_names or not works:
                return NAMING_CALL if makes_names else WAITING
            # A premise can be used again and again, so such a call may have endless answers.
            return CALL_WITH_PREMISES if self.theory.has_premises(goal.relation) else CHOICE
        if all(known) or goal.name in ("=", "lc") or (goal.name in FUNCTIONS and all(known[:-1])):
            return CERTAIN
        match goal.name, known:
            case ("open by name", (_, True, True)) | ("elements", (True, _) | (_, True)):
                return CERTAIN
            case "permutation_of_set", (_, True):
                return CERTAIN
            case "permutation_of_set", (True, _):
                return GUESS
            case "open" | "open by name", (True, _, True):
                return MATCH
            case name, (*_, True) if name in (*LOOKUPS, "append", "set_of"):
                return CHOICE
            case name, (False, _) if name in FRESHNESS:
                return NAME
            case "union" | "subset", (*_, True):
                return GUESS
        return WAITING

    def _solve(self, goals: list[Goal]) -> Generator[None, None, None]:
        """Each answer is in the bindings while this waits."""
        if not goals:
            yield
            return
        self.count_a_step()
        best, position = WAITING, 0
        for number, goal in enumerate(goals):
            if (rank := self.rank(goal)) < best:
                best, position = rank, number
            if best == CERTAIN:
                break
        goal, rest = goals[position], goals[:position] + goals[position + 1 :]
        ways = self._ways(goal, best) if best != WAITING else self._guesses(goals)
        with closing(ways):
            for further in ways:
                yield from self._solve(further + (rest if best != WAITING else goals))

    def _unified(
        self, *pairs: tuple[Node, Node], then: Sequence[Goal] = ()
    ) -> Iterator[list[Goal]]:
        with self.trying():
            if not any(self.unify(*pair) for pair in pairs):
                yield list(then)

    def _guesses(self, goals: Sequence[Goal]) -> Generator[list[Goal], None, None]:
        """Where all goals wait, a name is chosen, or else a part that nothing fixes."""
        unknown = [leaf for v in free_in(goals) for leaf in variables_in([self.resolved(v)])]
        variable = min(unknown, key=lambda variable: variable.type != VAR)
        if variable.type == VAR:
            yield from self._names(variable, ())
        elif (node := self.values.any_node(variable.type, self.new_name())) is not None:
            yield from self._unified((variable, node))

    def _names(self, variable: Node, then: Sequence[Goal]) -> Iterator[list[Goal]]:
        for atom in [self.new_name(), *reversed(self._known)]:
            yield from self._unified((variable, atom), then=then)

    def _ways(self, goal: Goal, rank: int) -> Generator[list[Goal], None, None]:
        """For each way to go on, it makes the bindings and yields the goals that are left."""
        if isinstance(goal, Cofinite):
            outer: list[Node] = [Nil(VAR), *free_in([goal])]
            fresh = [
                Condition("absent", (name, other))
                for number, name in enumerate(goal.names)
                for other in [*outer, *goal.names[:number]]
            ]
            yield [*goal.body.definitions, *goal.body.goals, *fresh]
        elif isinstance(goal, Call) and goal.relation.is_judgement:
            for premise in [call for call in self.premises if call.relation is goal.relation]:
                yield from self._unified(*zip(goal.arguments, premise.arguments, strict=True))
        elif isinstance(goal, Not) or all(map(self.is_known, goal.arguments)):
            yield from [[]] if self.holds(goal) else []
        elif isinstance(goal, Call):
            for use, _ in map(renamed, goal.relation.rules):
                with closing(self._clause(goal, use)) as answers:
                    yield from answers
        elif rank == NAME:
            yield from self._names(goal.arguments[0], [goal])
        else:
            yield from self._condition(goal, tuple(map(self.resolved, goal.arguments)))

    def _clause(self, call: Call, rule: Rule) -> Generator[list[Goal], None, None]:
        body: list[Goal] = [*rule.body.definitions, *rule.body.goals]
        with self.trying():
            if not any(map(self.unify, rule.head, call.arguments)):
                with closing(self._solve(body)) as answers:
                    for _ in answers:
                        yield []

    def _condition(self, goal: Condition, parts: tuple[Node, ...]) -> Iterator[list[Goal]]:
        name, types, known = goal.name, goal.types, tuple(map(self.values.is_ground, parts))
        if name == "lc":
            yield []
        elif name == "=":
            yield from self._unified((parts[0], parts[1]))
        elif name in FUNCTIONS and all(known[:-1]):
            yield from self._unified((parts[-1], self.values.result(goal, parts[:-1])))
        elif name in OPENINGS and known[1]:
            body = self.values.closed(parts[2], parts[1], types[0])
            yield from self._unified((parts[0], body), then=[goal])
        elif name in OPENINGS:
            for node in self.values.put_for_name(parts[0], parts[2], types[0]):
                yield from self._unified((parts[1], node), then=[goal])
            # A body that does not use its name is opened to itself by anything.
            yield from [[]] if parts[0] == parts[2] else []
        elif name in LISTINGS:
            members, element = members_of(parts[known.index(True)]), types[0].parts[0]
            orders = [members] if name == "elements" or known[1] else permutations(members)
            for order in self._counted(orders):
                both = set_node(order, element), list_node(order, Nil(element))
                yield from self._unified(*zip(parts, both, strict=True), then=[goal])
        else:
            for pairs in self.choices(goal, parts):
                yield from self._unified(*pairs, then=[] if name in LOOKUPS else [goal])

    def choices(self, goal: Condition, parts: Sequence[Node]) -> list[list[tuple[Node, Node]]]:
        """Where the last argument is known: the equations of each value of the others."""
        members, element = members_of(parts[-1]), goal.types[-1].parts[0]
        if goal.name in LOOKUPS:
            return [[(member, sought(goal))] for member in members]
        if goal.name == "append":
            splits = [(members[:n], members[n:]) for n in range(len(members) + 1)]
            lists = [[list_node(side, Nil(element)) for side in split] for split in splits]
            return [list(zip(sides, goal.arguments, strict=False)) for sides in lists]
        if goal.name == "set_of":
            written = members_of(parts[0])
            return [
                list(zip(written, put, strict=True))
                for put in self._counted(product(members, repeat=len(written)))
            ]
        subsets = [
            set_node(c, element)
            for n in range(len(members) + 1)
            for c in self._counted(combinations(members, n))
        ]
        open_parts = [part for part in parts[:-1] if not self.values.is_ground(part)]
        return [
            list(zip(open_parts, put, strict=True))
            for put in self._counted(product(subsets, repeat=len(open_parts)))
        ]

    def _test(self, goal: Condition, parts: Sequence[Node]) -> bool:
        name = goal.name
        if name in FUNCTIONS:
            return parts[-1] == self.values.result(goal, parts[:-1])
        if name in LOOKUPS:
            return self.resolved(sought(goal)) in members_of(parts[-1])
        match name, parts:
            case _, [int(left), int(right)] if name in _COMPARISONS:
                return bool(_COMPARISONS[name](left, right))
            case "=", [left, right]:
                return left == right
            case "absent", [atom, node]:
                return atom not in self.values.leaves(node)
            case "undeclared" | "is_no_key", [atom, context]:
                return all(isinstance(b, Term) and b.args[0] != atom for b in members_of(context))
            case "subset", [part, whole]:
                return set(members_of(part)) <= set(members_of(whole))
            case "elements" | "permutation_of_set", [whole, members]:
                return sorted(members_of(members), key=repr) == members_of(whole)
        return name != "false"
