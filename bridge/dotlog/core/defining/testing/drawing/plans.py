"""Writes the plans of rules/core/defining/testing/plans.pl, which grow or change a derivation."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from random import Random
from typing import NamedTuple

from dotlog.core.defining.compiling.scheduling import Key
from dotlog.core.defining.reading.clauses import Clause
from dotlog.core.defining.testing.drawing.choices import Choices, weighted
from dotlog.core.defining.testing.drawing.structure import Coercion, Link
from dotlog.core.defining.testing.strategy import strategy
from dotlog.core.grammars.nodes import constructor_and_parts
from dotlog.core.results.derivations import premises
from dotlog_engine.terms import Term, Value, make, make_list


class Place(NamedTuple):
    """A step of a derivation, and the steps below it, each with the premise that leads here."""

    step: Term
    below: tuple[tuple[Term, int], ...] = ()


class Route(NamedTuple):
    """The rules that lead to the `target`, each with the position of the goal that is followed."""

    link: tuple[tuple[int, int], ...]
    target: int

    def climb(self, position: int) -> Term:
        """An attempt at the conjecture's premise of that position."""
        return make("climb", position, pairs(self.link), self.target)

    def attempt(self, position: int, wanted: int) -> Term:
        return make(
            "attempt", make_list([]), pairs([]), pairs([(position, self.outline())]), wanted
        )

    def outline(self) -> Term:
        outline = make("outline", self.target, pairs([]))
        for number, followed in reversed(self.link):
            outline = make("outline", number, pairs([(followed, outline)]))
        return outline


def pairs(values: Iterable[tuple[int, Value]]) -> Value:
    return make_list([make("-", position, value) for position, value in values])


def plan(how: Term, fixed: Mapping[int, Value] | None = None) -> Term:
    return make("plan", pairs((fixed or {}).items()), how)


def attempt(
    wanted: int, plans: Mapping[int, Term] | None = None, fixed: Iterable[Term] = ()
) -> Term:
    return make("attempt", make_list(fixed), pairs((plans or {}).items()), pairs([]), wanted)


def coerced(coercions: Sequence[Coercion], chance: Random) -> Term:
    """A redex by one of these; each rule of subtyping is as likely. Its parts are derived one by
    one, since together they grow large, and the step then mostly lies inside one of them."""

    def by(number: int, *above: tuple[int, Term]) -> Term:
        return plan(make("by", number, pairs(above)))

    alike = Counter([coercion.subtyping for coercion in coercions])
    (coercion,) = chance.choices(coercions, [1 / alike[other.subtyping] for other in coercions])
    (elimination, principal_at), (subsumption, value_at) = coercion.route
    value = value_at, by(coercion.introduction)
    subtyping = coercion.subtyping_position, by(coercion.subtyping)
    principal = by(subsumption, *chance.sample([value, subtyping], 2))
    operand = plan(make("built", chance.choice(strategy("sizes")["operand_of_a_redex"])))
    return by(elimination, (principal_at, principal), *[(at, operand) for at in coercion.operands])


def kept(step: Term) -> Term:
    _, context, claim, _ = step.args
    return plan(make("kept", step), dict(enumerate([context, *constructor_and_parts(claim)[1]])))


def stage(name: str, route: Route | None = None) -> Term:
    """One link of a chain. What it binds is derived by the route."""
    return make("stage", name, pairs([(0, route.outline())] if route else []))


def chain(links: Sequence[Link], stages: Sequence[Term], chance: Random) -> Term:
    (main,) = chance.choices(links, [link.weight for link in links])
    routes = [
        (strategy("links")["main"] if link is main else 1, pairs(link.route)) for link in links
    ]
    return make("chain", make_list(stages), weighted(routes))


def key_of(step: Term) -> Key:
    name, parts = constructor_and_parts(step.args[2])
    return str(name), len(parts)


def premise_positions(clause: Clause) -> list[int]:
    return [position for position, goal in enumerate(clause.pooled()) if goal.kind == "premise"]


class Planner:
    def __init__(self, choices: Choices) -> None:
        self.choices = choices
        # A rule whose helpers have premises cannot be told which derivation goes where.
        self._numbers = {
            (clause.rule, tuple([goal.key for goal in clause.premises()])): number
            for number, clause in enumerate(choices.clauses)
            if clause.rule and not any(map(choices.scheduler.has_premises, clause.goals))
        }

    def _number(self, step: Term) -> int | None:
        return self._numbers.get((step.args[0], tuple(map(key_of, premises(step)))))

    def places(self, root: Term) -> Iterator[Place]:
        """The root first, and then level by level."""
        found = [Place(root)]
        for place in found:
            yield place
            for index, premise in enumerate(premises(place.step)):
                if self._number(place.step) is not None:
                    found.append(Place(premise, (*place.below, (place.step, index))))

    def _contexts(self, step: Term) -> dict[int, Value]:
        parts = list(enumerate(constructor_and_parts(step.args[2])[1], 1))
        return {0: step.args[1], **dict(parts[self.choices.own_parts(key_of(step)) :])}

    def around(self, place: Place, inner: Term) -> Term:
        """The whole derivation again, with that plan at the place."""
        for step, index in reversed(place.below):
            number = self._number(step)
            assert number is not None
            plans = dict(
                zip(premise_positions(self.choices.clauses[number]), premises(step), strict=True)
            )
            position = list(plans)[index]
            beside = [(other, kept(step)) for other, step in plans.items() if other != position]
            inner = plan(
                make("by", number, pairs([*beside, (position, inner)])), self._contexts(step)
            )
        return inner

    def route(self, key: Key, rule: str, chance: Random, is_direct: bool = False) -> Route | None:
        """From that judgement to a use of the rule."""
        limits, clauses = strategy("climbing"), self.choices.clauses
        target = chance.choice([n for n, clause in enumerate(clauses) if clause.rule == rule])
        link, reached, way = list[tuple[int, int]](), clauses[target].head.key, self.on_the_way(key)
        while len(link) < limits["longest_route"]:
            if reached == key and (is_direct or chance.random() > limits["further_rule"]):
                break
            callers = [
                row for row in self.choices.callers[reached] if clauses[row[0]].head.key in way
            ]
            if not callers or reached not in way:
                break
            if is_direct:
                callers = [row for row in callers if way[clauses[row[0]].head.key] < way[reached]]
            weights = [
                (limits["way_out"] if way[clause.head.key] < way[reached] else 1)
                / max(len(clause.premises()), 1) ** 2
                for clause in [clauses[number] for number, _ in callers]
            ]
            link.insert(0, chance.choices(callers, weights)[0])
            reached = clauses[link[0][0]].head.key
        return Route(tuple(link), target) if reached == key else None

    def on_the_way(self, key: Key) -> dict[Key, int]:
        """The judgements and helpers that this one rests on, with how many rules lie between."""
        distances, reached = {key: 0}, [key]
        for outer in reached:
            for clause in self.choices.scheduler.clauses.get(outer, ()):
                for inner in [goal.key for goal in clause.goals if goal.key not in distances]:
                    distances[inner] = distances[outer] + 1
                    reached.append(inner)
        return distances

    def replay(self, roots: Iterable[tuple[int, Term]]) -> Term:
        """An attempt by the same rules, which chooses the context and each free part anew."""
        return make("attempt", make_list([]), pairs([]), self._outlines(roots), 0)

    def _outlines(self, steps: Iterable[tuple[int, Term]]) -> Value:
        outlines = []
        for position, step in steps:
            if (number := self._number(step)) is not None:
                positions = premise_positions(self.choices.clauses[number])
                above = self._outlines(zip(positions, premises(step), strict=True))
                outlines.append((position, make("outline", number, above)))
        return pairs(outlines)

    def redrawn(self, step: Term, how: Term, keeps_type: bool) -> Term:
        """Another subject in the same context."""
        subject = (self.choices.paths[key_of(step)] or (0,))[0]
        parts = dict(enumerate(constructor_and_parts(step.args[2])[1]))
        fixed = {
            n + 1: part for n, part in parts.items() if n < subject or (keeps_type and n > subject)
        }
        return plan(how, self._contexts(step) | fixed)

    def _wrappings(self, key: Key) -> list[tuple[int, int]]:
        """The rules that conclude this judgement from itself, with the position of that premise."""
        return [
            (number, position)
            for number, clause in enumerate(self.choices.clauses)
            if clause.head.key == key
            for position, goal in enumerate(clause.pooled())
            if goal.key == key and goal.context == clause.head.context
        ]

    def mutant(self, root: Term, chance: Random) -> tuple[Term, Term]:
        """A plan, and the step that it replaces or makes a premise of a further rule."""
        sizes, shares, places = strategy("sizes"), strategy("mutants"), list(self.places(root))
        place = chance.choice([place for place in places if key_of(place.step) == key_of(root)])
        place = chance.choice([place, place, chance.choice(places)])
        if chance.random() < shares["wrapped"] and (
            wrappings := self._wrappings(key_of(place.step))
        ):
            place = (
                chance.choice([place, places[0]]) if key_of(place.step) == key_of(root) else place
            )
            number, position = chance.choice(wrappings)
            how = make("by", number, pairs([(position, kept(place.step))]))
            return self.around(place, self.redrawn(place.step, how, False)), place.step
        how = make("drawn", chance.choice(sizes["part"]))
        if (links := self.choices.links[key_of(place.step)]) and chance.random() < shares[
            "chained"
        ]:
            how = chain(links, [stage("use")] * chance.choice(sizes["inner_chain"]), chance)
        inner = self.redrawn(place.step, how, chance.random() < shares["same_type"])
        return self.around(place, inner), place.step
