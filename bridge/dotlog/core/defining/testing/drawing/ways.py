"""The ways of drawing that suit a conjecture, and how its steps are shared among them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator
from math import sqrt
from random import Random
from typing import Literal, NamedTuple

from dotlog.core.defining.reading.clauses import Clause, Goal
from dotlog.core.defining.testing.drawing.choices import Choices
from dotlog.core.defining.testing.strategy import strategy

KINDS = (
    *("listing", "growing", "climbing", "together", "in_turn"),
    *("chains", "mutants", "reruns", "inventing", "coercing", "shared", "retries"),
)


class Drawing(NamedTuple):
    """Goals come in the `order` of kinds.pl. The answers of a judgement's tables may be too many to
    choose from. The entries of a context are invented first, or left open to fit their uses."""

    order: Literal["written", "strict", "known", "bottom_up"] = "written"
    uses_tables: bool = True
    invents_entries: bool = False

    @property
    def has_a_pool(self) -> bool:
        return self.order == "bottom_up"


_BOTTOM_UP = Drawing("bottom_up")
_FROM_THE_TOP = (
    Drawing("written"),
    Drawing("known"),
    Drawing("known", invents_entries=True),
    Drawing("written", uses_tables=False, invents_entries=True),
)
_FROM_THE_BOTTOM = (
    _BOTTOM_UP,
    Drawing("bottom_up", invents_entries=True),
    Drawing("bottom_up", uses_tables=False),
)


class Way(NamedTuple):
    """A way of drawing instances: one of KINDS, and the position of the goal to start from."""

    kind: str
    lead: int = 0
    manner: Drawing = Drawing()


class Statement:
    """What the drawing must know of a conjecture. Its goals are known by their positions."""

    def __init__(self, choices: Choices, clause: Clause, aim: str | None) -> None:
        self.choices, self.aim = choices, aim
        goals = dict(enumerate(clause.pooled()))
        self._premises = {at: goal for at, goal in goals.items() if goal.kind == "premise"}
        self._calls = {at: goal for at, goal in goals.items() if goal.kind == "call"}
        self.rules = choices.rules_behind(clause.goals)
        # The premises that a derivation can be made for on its own.
        self.leads = {
            at: goal.key
            for at, goal in self._premises.items()
            if choices.kinds[goal.key] != "closure"
        }
        # The rules that a route from each of those may lead to.
        self.targets = {
            at: sorted([rule for rule in choices.rules_behind([goals[at]]) if aim in (None, rule)])
            for at in self.leads
        }
        runs = [goal for at, goal in self._premises.items() if at not in self.leads]
        self.runs_to_the_end, self.has_a_store = bool(runs), any(map(choices.has_a_store, runs))
        # Whether it is about the redexes of a term that has one only if it is a chain.
        self.is_in_normal_form = any(
            choices.takes_only_names_apart(key) and self._is_run(goals[at], clause)
            for at, key in self.leads.items()
        )
        # One redex says little of a whole run, and nothing where no other claim is about its term.
        self.coercions = {
            at: [
                coercion
                for coercion in choices.coercions(key)
                if aim in [None, *[choices.clauses[number].rule for number in coercion.numbers]]
            ]
            for at, key in self.leads.items()
            if not runs and self._is_in_another_claim(goals[at], clause)
        }
        contexts = [(goal.context,) for goal in self._premises.values()]
        # The goals that are about a context alone.
        self.conditions = {goal.key for goal in self._premises.values() if not goal.parts}
        self.conditions |= {goal.key for goal in self._calls.values() if goal.parts in contexts}
        self.has_conditions = bool(self.conditions)
        # A route cannot steer the derivation of a condition, since the context is known by then.
        self.targets |= {at: [] for at, key in self.leads.items() if aim and key in self.conditions}

    def _is_run(self, typing: Goal, clause: Clause) -> bool:
        """Whether another judgement is about its subject, and no helper asks for a form of it."""
        subject = self.choices.subject(typing)
        claims = [goal for goal in (clause.head, *clause.premises()) if goal.key != typing.key]
        is_tested = any(subject in call.parts for call in self._calls.values())
        return any(subject in claim.parts for claim in claims) and not is_tested

    def _is_in_another_claim(self, typing: Goal, clause: Clause) -> bool:
        """Whether another judgement has its subject, if only beside a store."""
        claims = [goal for goal in (clause.head, *clause.premises()) if goal.key != typing.key]
        return any(self.choices.subject(typing) in claim.variables() for claim in claims)

    def is_plain(self, way: Way) -> bool:
        """Each use of a variable needs a subtyping of its own, so chains can afford no detour."""
        return way.kind == "chains" and self.is_in_normal_form

    def ways(self) -> Iterator[Way]:
        for at in self.leads or [0]:
            yield from [Way("together", at, manner) for manner in _FROM_THE_TOP]
        for at, key in self.leads.items():
            yield from [Way("growing", at, manner) for manner in _FROM_THE_BOTTOM]
            # The random parts of a later premise would not fit an earlier one that constrains them.
            earlier = [other for before, other in self.leads.items() if before < at]
            if self.targets[at] and all(self.choices.own_parts(other) < 2 for other in earlier):
                yield Way("climbing", at, _BOTTOM_UP)
                if self.choices.is_an_algorithm(key):
                    yield Way("inventing", at, Drawing("known", invents_entries=True))
            if len(self._premises) > 1:
                yield from [Way("in_turn", at, manner) for manner in _FROM_THE_TOP]
            if self.choices.links[key]:
                yield Way("chains", at, Drawing("strict"))
            if self.coercions.get(at):
                yield Way("coercing", at, Drawing("strict"))
        for at, call in self._calls.items():
            if len(call.parts) > 1 and at > min(self.leads, default=at):
                yield Way("growing", at, _BOTTOM_UP)
        yield from [Way("mutants", 0, manner) for manner in (*_FROM_THE_TOP, _BOTTOM_UP)]
        # A weaker rule of reduction lets one term go on in many ways.
        if self.aim in self.choices.rules_behind(list(self._premises.values())[1:]):
            yield Way("reruns")
        yield from [Way("shared"), Way("listing"), Way("retries")]


class Shares:
    """`steps` has what each way has taken, and `gains` the new instances that it has given."""

    def __init__(self, statement: Statement) -> None:
        self.statement, self._ways = statement, list(statement.ways())
        self.steps, self.gains = Counter[Way](), Counter[Way]()
        # For each kind of way, its steps over its share.
        self._weighted_steps = dict.fromkeys(KINDS, 0.0)

    def next_way(self, chance: Random, idle: Collection[str]) -> Way:
        """The kind that is furthest behind its share, and of that the likelier the more it gave."""
        ways = [way for way in self._ways if way.kind not in idle]
        kinds = [kind for kind in KINDS if any(way.kind == kind for way in ways)]
        kind = min(kinds, key=self._weighted_steps.__getitem__)
        # A kind that has had nothing to do does not make up for it.
        others = [other for other in KINDS if other not in kinds]
        self._weighted_steps |= dict.fromkeys(others, self._weighted_steps[kind])
        ways, first = [way for way in ways if way.kind == kind], strategy("batches")["first_steps"]
        yields = [(1 + self.gains[way]) / (first + self.steps[way]) for way in ways]
        return chance.choices(ways, yields)[0]

    def charge(self, way: Way, steps: int) -> None:
        self._weighted_steps[way.kind] += steps / self._share(way)
        self.steps[way] += steps

    def _share(self, way: Way) -> float:
        shares: dict[str, float] = strategy("shares")
        if way.kind == "retries":
            return shares["retries"]
        if way.kind == "chains" and self.statement.has_a_store:
            return shares["chains_that_are_run"]
        if self.statement.is_plain(way):
            return shares["chains_in_normal_form"]
        if not (self.statement.aim or self.gains.total() or way.kind == "listing"):
            return shares["without_an_instance"]
        share = shares[way.kind]
        is_cheap = self.steps[way] < self.gains[way] * shares["cheap_steps"]
        is_cheap = is_cheap and self.steps[way] < shares["most_cheap_steps"]
        if way.kind == "listing" and is_cheap and not self.statement.runs_to_the_end:
            return shares["cheap_listing"]
        if way.kind == "listing" and self.steps.total() < shares["early_steps"]:
            share = shares["early_listing"]
        elif way.kind == "climbing" and self.statement.aim:
            share = shares["climbing_with_an_aim"]
        yields = {kind: self._yield_of(kind) for kind in KINDS}
        return share * max(sqrt(yields[way.kind] / max(yields.values())), shares["barren"])

    def _yield_of(self, kind: str) -> float:
        """New instances for each step, as if it had begun with one in `costly_steps`."""
        ways = [way for way in self.steps if way.kind == kind]
        steps: int = strategy("shares")["costly_steps"] + sum([self.steps[way] for way in ways])
        return (1 + sum([self.gains[way] for way in ways])) / steps
