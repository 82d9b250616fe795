"""How likely each rule is to be chosen by the random search, and the notes that tell it so."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from math import ceil
from random import Random
from typing import NamedTuple

from dotlog.core.defining.compiling.scheduling import Key
from dotlog.core.defining.definition import Definition
from dotlog.core.defining.reading.clauses import Clause
from dotlog.core.defining.rounds import note
from dotlog.core.defining.testing.drawing.structure import Structure, structures_in
from dotlog.core.defining.testing.strategy import strategy
from dotlog.core.grammars.forms import JUDGEMENT
from dotlog.core.grammars.grammar import Grammar
from dotlog_engine.terms import Term, Value, make, make_list
from dotlog_engine.trees import Struct

_PURPOSES = ("building", "using", "variable", "fresh")
_WISHES = ("larger", "smaller", "least", *_PURPOSES)


class _Choice(NamedTuple):
    """`weights` has one for each thing that may be known or wished of the subject."""

    number: int
    kind: str
    weights: dict[str, float]
    role: str


def weighted(choices: Iterable[tuple[int, Value]]) -> Value:
    return make_list([make("-", weight, choice) for weight, choice in choices])


def evenly(choices: Iterable[Value]) -> Value:
    return weighted([(1, choice) for choice in choices])


@lru_cache(maxsize=8)
def choices_of(definition: Definition) -> Choices:
    return Choices(definition)


class Choices(Structure):
    """`notes` tell rules/core/defining/testing/kinds.pl and weights.pl about each."""

    def __init__(self, definition: Definition) -> None:
        super().__init__(definition)
        self._choices = {key: self._weighed(key) for key in self._numbered}
        self.notes = list(self._variable_parts(definition))
        for name, _ in [key for key in self._formed if key[1] == 1 and not self.own_parts(key)]:
            self.notes.append(note("context_formation", make("judgement", name)))
        self._subject_paths = {
            key: _driving_parts(self._rules(key)) or [path]
            if self.kinds[key] == "helper"
            else [path]
            for key, path in self.paths.items()
        }
        self.notes += [found for key in self._choices for found in self._notes_about(key)]
        self.notes += [
            note(make("smallest", name), "yes") for name in _smallest(definition.grammar)
        ]
        self._dispensable = {
            choice.number
            for choices in self._choices.values()
            for choice in choices
            if len(choices) >= strategy("swarms")["few_rules"] and choice.kind != "variable"
        }
        self.labels = _labels(definition)

    def _variable_parts(self, definition: Definition) -> Iterator[Term]:
        grammar = definition.grammar
        yield note("variables", "free" if grammar.has_free_variables else "declared")
        for number, clause in enumerate(self.clauses):
            if clause.rule and self._lacks_a_lookup(clause):
                sort = next(
                    sort for name, sort in clause.sorts if name == self.subject(clause.head)
                )
                yield note(make("lacks_a_lookup", number), make("sort", sort))
            names = self._names(clause)
            places = [
                make("-", position, index)
                for position, goal in enumerate(clause.pooled())
                for index, part in enumerate(goal.parts if goal.kind == "premise" else ())
                if part in names
            ]
            yield from [note(make("variables_in", number), make_list(places))] if places else []

    def _weighed(self, key: Key) -> list[_Choice]:
        rules, classes = self._rules(key), strategy("classes")
        kinds = [*map(self._kind, rules)]
        kinds = ["wrapper"] * len(rules) if set(kinds) == {"stall"} else kinds
        shares = [self._shares(rule, kind) for rule, kind in zip(rules, kinds, strict=True)]
        # Without a constant or an introduction, no rule could end a closed term.
        can_end = "leaf" in kinds or any(map(self._introduces, rules))
        found = []
        for number, kind, share in zip(self._numbered[key], kinds, shares, strict=True):
            alike = [other for other, its in zip(shares, kinds, strict=True) if its == kind]
            weights = {
                wish: weight * share[wish] / (sum([other[wish] for other in alike]) or 1)
                for wish, weight in zip(_WISHES, classes[kind], strict=False)
            }
            if "variable" not in kinds:
                weights |= dict.fromkeys(_PURPOSES, weights["smaller"])
            weights["shaped"], weights["ground"] = classes[kind][len(_WISHES) :]
            if _is_reflexive(self.clauses[number]):
                weights["shaped"] *= strategy("swarms")["reflexive"]
            if kind in ("stall", "wrapper") and any(
                g.introduces for g in self.clauses[number].goals
            ):
                weights["building"] *= strategy("swarms")["generalising"]
                weights["using"] /= strategy("swarms")["generalising"]
            is_introduction = self._introduces(self.clauses[number])
            is_elimination = share["using"] or not is_introduction
            if kind == "node" and "variable" in kinds and can_end and is_elimination:
                kind = "elimination"
            role = "introduction" if is_introduction else "other"
            role = "name" if self._is_about_a_name(self.clauses[number]) else role
            found.append(_Choice(number, kind, weights, role))
        return found

    def _shares(self, rule: Clause, kind: str) -> dict[str, float]:
        """Of the weight of its class. An introduction leaves smaller types to its premises."""
        if kind != "node":
            return dict.fromkeys(_WISHES, 1)
        branches = max(len([goal for goal in rule.premises() if goal.key == rule.head.key]), 1)
        favour = strategy("swarms")["introducing"] if self._introduces(rule) else 1
        shares = {
            "smaller": favour / branches,
            "least": favour**2 / branches,
            "building": favour**2,
        }
        return shares | {
            "larger": 1,
            "using": 1 if self._eliminates(rule) else 0,
            "variable": 0,
            "fresh": favour**2,
        }

    def swarm(
        self, chance: Random, uses: Mapping[str, int], aim: str | None, is_small: bool
    ) -> list[Term]:
        """Notes that change the weights of some rules. Those with the fewest instances gain."""
        limits = strategy("swarms")
        named = [(n, clause) for n, clause in enumerate(self.clauses) if clause.rule in uses]
        share = chance.choice(limits["left_out" if is_small else "left_out_of_a_chain"])
        left_out = [n for n, _ in named if n in self._dispensable and chance.random() < share]
        if is_small and aim is None and chance.random() < limits["without_binders"]:
            left_out = [n for n, clause in named if any(goal.introduces for goal in clause.goals)]
        rarity = [1 / (1 + uses[clause.rule or ""]) ** 0.5 for _, clause in named]
        favoured = (
            chance.choices(named, rarity, k=chance.choice(limits["favoured"])) if named else []
        )
        favoured += [(number, clause) for number, clause in named if clause.rule == aim]
        percentages = dict.fromkeys(left_out, 0) | {n: 100 * limits["favour"] for n, _ in favoured}
        notes = [note(make("favour", number), percent) for number, percent in percentages.items()]
        return notes + [note(make("is_under_test", n), "yes") for n, c in named if c.rule == aim]

    def _notes_about(self, key: Key) -> Iterator[Term]:
        paths = make_list(map(make_list, self._subject_paths[key]))
        yield note(make("about", *key), make("about", self.kinds[key], paths))
        yield note(make("rules", *key), make_list(map(_as_term, self._choices[key])))
        if self.kinds[key] in ("judgement", "relation"):
            yield note(make("changed_parts", *key), make_list(self._changed_parts(key)))
            rows = [row for row in self.callers[key] if self.clauses[row[0]].rule]
            yield note(make("parents", *key), weighted([self._parent(*row) for row in rows]))

    def _parent(self, number: int, position: int) -> tuple[int, Term]:
        """A premise as the place of a derivation that is at hand, with its weight."""
        rule = self.clauses[number]
        premise = rule.pooled()[position]
        is_principal = self._eliminates(rule) and premise is rule.premises()[0]
        place = "under_a_binder" if self._binds(rule, premise) else "elsewhere"
        weight = strategy("climbing")["principal_premise"] if is_principal else 1
        return weight, make("parent", *rule.head.key, number, position, place)


def _smallest(grammar: Grammar) -> list[str]:
    """The forms of least height in the sorts that have no constant. A body may be its name."""
    forms = {sort: grammar.signatures(sort) for sort in grammar.sorts if sort != JUDGEMENT}
    waiting = [sort for sort, some in forms.items() if some and all(parts for _, parts in some)]
    found = []
    while ready := [
        (sort, name)
        for sort in waiting
        for name, parts in forms[sort]
        if not any(part.sort in waiting and not part.binder for part in parts)
    ]:
        found += [name for _, name in ready]
        waiting = [sort for sort in waiting if sort not in dict(ready)]
    return list(dict.fromkeys(found))


def _labels(definition: Definition) -> list[str]:
    """Those that the rules mention, such as the name of the class at the top."""
    goals = [goal for clause in definition.clauses for goal in (clause.head, *clause.goals)]
    atoms = [tree for goal in goals for tree in structures_in(goal.parts) if not tree.args]
    is_free = definition.grammar.has_free_variables
    return (
        []
        if is_free
        else [name for name in dict.fromkeys([a.name for a in atoms]) if name.istitle()]
    )


def _as_term(choice: _Choice) -> Term:
    weights = [ceil(choice.weights[wish]) for wish in (*_WISHES, "shaped", "ground")]
    return make("choice", choice.number, choice.kind, choice.role, make("weights", *weights))


def _is_reflexive(rule: Clause) -> bool:
    parts = rule.head.parts
    return not rule.premises() and len(parts) > 1 and parts[-1] == parts[-2]


def _driving_parts(rules: Sequence[Clause]) -> list[tuple[int, ...]]:
    """The positions that a helper's recursion changes; or else those at which it has a form."""
    changed = [
        position
        for rule in rules
        for goal in rule.goals
        if goal.key == rule.head.key
        for position, (outer, inner) in enumerate(zip(rule.head.parts, goal.parts, strict=True))
        if outer != inner
    ]
    shaped = [
        position
        for rule in rules
        for position, part in enumerate(rule.head.parts)
        if isinstance(part, Struct)
    ]
    return [(position,) for position in sorted(set(changed or shaped))]
