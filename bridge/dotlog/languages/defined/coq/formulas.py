"""Rules as formulas of first-order logic, between the rule file and Coq's text.

A term is a `Variable`, a leaf, or an engine term whose functor is a constructor. Before sorts are
inferred that is the file's constructor, and afterwards Coq's.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeAlias

from dotlog.core.input.errors import InputError
from dotlog_engine.terms import CONS, Term, make

PAIR, SET = "-", "set of"
# The side conditions whose last argument is a function of the others.
ARITHMETIC = ("+", "-", "*", "//", "min", "max")
OPENINGS = ("open", "open by name")
SET_FUNCTIONS = ("union", "intersection", "difference", "updated", "domain", "free_variables")
FUNCTIONS = (*ARITHMETIC, *OPENINGS, *SET_FUNCTIONS, "set_of", "append", "length")
# A set, and its members: in an order that does not matter, or in any that the clause needs.
LISTINGS = ("elements", "permutation_of_set")
# Those that say where a name, their first argument, does not occur.
FRESHNESS = ("absent", "undeclared")


class Type(NamedTuple):
    """`kind` is sort, var, label, number, list, set, pair, or body: a part under a binder. `name`
    is that of the sort, or for a body that of the binder's sort."""

    kind: str
    name: str = ""
    parts: tuple[Any, ...] = ()

    @property
    def opened(self) -> Type:
        return self.parts[0].opened if self.kind == "body" else self

    @property
    def binders(self) -> list[str]:
        """Outermost first."""
        return [self.name, *self.parts[0].binders] if self.kind == "body" else []

    def within(self) -> Iterator[Type]:
        yield self
        for part in self.parts:
            yield from part.within()


VAR, LABEL, NUMBER = Type("var"), Type("label"), Type("number")


def list_of(element: Any) -> Type:
    return Type("list", "", (element,))


def set_of(element: Any) -> Type:
    return Type("set", "", (element,))


def pair_of(first: Any, second: Any) -> Type:
    return Type("pair", "", (first, second))


@dataclass(eq=False, slots=True)
class Variable:
    """`hint` is its name in the file, if it has one."""

    hint: str = ""
    type: Type = VAR


@dataclass(frozen=True, slots=True)
class Atom:
    """A free variable of the calculus, in a derivation."""

    number: int


@dataclass(frozen=True, slots=True)
class Index:
    number: int


@dataclass(frozen=True, slots=True)
class Nil:
    element: Type


# A label is a `str`, and a number an `int`.
Node: TypeAlias = Variable | Term | Atom | Index | Nil | str | int


class Place(NamedTuple):
    """Where a goal is written, and how a message calls it."""

    text: str = ""
    file: str = ""
    line: int = 0

    def refusal(self, why: str) -> InputError:
        message = f"{self.text} has no faithful reading in Coq: {why}"
        return InputError(message, self.line or None, source=self.file or None)


class Condition(NamedTuple):
    """A side condition. `types` are those of its arguments."""

    name: str
    arguments: tuple[Node, ...]
    types: tuple[Type, ...] = ()
    place: Place = Place()


class Call(NamedTuple):
    """Of a helper, by its key; or once sorts are inferred, of any `Relation`."""

    relation: Any
    arguments: tuple[Node, ...]
    place: Place = Place()


@dataclass(frozen=True, eq=False)
class Body:
    """For some `variables`, the goals hold. The result of each of the `definitions` is a further
    variable, which is written as that function's call. `avoided` is the L of cofinite goals."""

    variables: tuple[Variable, ...]
    goals: tuple[Goal, ...]
    definitions: tuple[Condition, ...] = ()
    avoided: Variable | None = None

    def bound(self) -> list[Variable]:
        defined = variables_in([definition.arguments[-1] for definition in self.definitions])
        return [*self.quantified(), *defined]

    def quantified(self) -> list[Variable]:
        return [self.avoided, *self.variables] if self.avoided else list(self.variables)


@dataclass(frozen=True, eq=False)
class Not:
    body: Body
    place: Place = Place()


@dataclass(frozen=True, eq=False)
class Cofinite:
    """The body holds for all distinct names that are not in the list `avoided`."""

    names: tuple[Variable, ...]
    avoided: Node
    body: Body


Goal: TypeAlias = Condition | Call | Not | Cofinite


class Rule(NamedTuple):
    identifier: str
    head: tuple[Node, ...]
    body: Body
    place: Place


@dataclass(eq=False)
class Relation:
    """A judgement or a helper. `key` is its name and arity for the search."""

    identifier: str
    types: tuple[Type, ...]
    key: tuple[str, int]
    is_judgement: bool
    rules: list[Rule] = field(default_factory=list)

    def uses(self) -> list[Relation]:
        return [call.relation for rule in self.rules for call in calls_in(rule.body.goals)]


def variables_in(nodes: Iterable[Node]) -> list[Variable]:
    found: dict[Variable, None] = {}
    stack, seen = list(nodes)[::-1], set[Hashable]()
    while stack:
        if isinstance(node := stack.pop(), Variable):
            found[node] = None
        elif isinstance(node, Term) and node not in seen:
            seen.add(node)
            stack += reversed(node.args)
    return list(found)


def free_in(goals: Iterable[Goal]) -> list[Variable]:
    found: list[Node] = []
    for goal in goals:
        if isinstance(goal, Condition | Call):
            found += goal.arguments
        else:
            bound = [*goal.body.bound(), *(goal.names if isinstance(goal, Cofinite) else ())]
            inside = free_in([*goal.body.goals, *goal.body.definitions])
            found += [variable for variable in inside if variable not in bound]
    return variables_in(found)


def goals_in(goals: Iterable[Goal]) -> Iterator[Goal]:
    """These, and those inside them."""
    for goal in goals:
        yield goal
        if isinstance(goal, Not | Cofinite):
            yield from goals_in([*goal.body.goals, *goal.body.definitions])


def calls_in(goals: Iterable[Goal]) -> list[Call]:
    return [goal for goal in goals_in(goals) if isinstance(goal, Call)]


def conditions(goals: Iterable[Goal], *names: str) -> list[Condition]:
    return [goal for goal in goals if isinstance(goal, Condition) and goal.name in names]


def substituted(node: Node, values: Mapping[Variable, Node]) -> Node:
    if isinstance(node, Term):
        return make(node.functor, *[substituted(part, values) for part in node.args])
    return values.get(node, node) if isinstance(node, Variable) else node


def goal_with(goal: Goal, values: Mapping[Variable, Node]) -> Goal:
    if isinstance(goal, Condition | Call):
        return goal._replace(arguments=tuple([substituted(a, values) for a in goal.arguments]))
    if isinstance(goal, Not):
        return replace(goal, body=body_with(goal.body, values))
    names = variables_in([substituted(name, values) for name in goal.names])
    return Cofinite(tuple(names), substituted(goal.avoided, values), body_with(goal.body, values))


def body_with(body: Body, values: Mapping[Variable, Node]) -> Body:
    """Its own variables may only be renamed."""
    definitions = conditions([goal_with(goal, values) for goal in body.definitions], *FUNCTIONS)
    return Body(
        tuple(variables_in([substituted(variable, values) for variable in body.variables])),
        tuple([goal_with(goal, values) for goal in body.goals]),
        tuple(definitions),
        body.avoided and variables_in([substituted(body.avoided, values)])[0],
    )


def list_node(members: Sequence[Node], rest: Node) -> Node:
    for member in reversed(members):
        rest = make(CONS, member, rest)
    return rest


def listed(node: Node) -> tuple[list[Node], Node]:
    """The members of a list, and what it ends in."""
    members = []
    while isinstance(node, Term) and node.functor == CONS:
        members.append(node.args[0])
        node = node.args[1]
    return members, node
