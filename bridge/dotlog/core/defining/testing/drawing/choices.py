"""Reads off the rules what the random search chooses among, and how likely each choice is."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from math import ceil
from random import Random
from typing import NamedTuple

from dotlog.core.defining.compiling.roles import subject_position
from dotlog.core.defining.compiling.scheduling import Key, Scheduler
from dotlog.core.defining.definition import Definition
from dotlog.core.defining.reading.clauses import Clause, Goal, variables_in
from dotlog.core.defining.rounds import note
from dotlog.core.defining.testing.strategy import strategy
from dotlog.core.grammars.forms import JUDGEMENT
from dotlog.core.grammars.grammar import Grammar
from dotlog_engine.terms import CONS, Term, Value, elements, make, make_list
from dotlog_engine.trees import Struct, Tree, Var

# How likely a chain is to be made with one rule that binds, with two, and with one that does not.
_LET, _REDEX, _SEQUENCE = 8, 1, 1
# With fewer rules than this, a judgement cannot spare one.
_FEW_RULES = 4
_PURPOSES = ("building", "using", "variable", "fresh")
_WISHES = ("larger", "smaller", "least", *_PURPOSES)


class Link(NamedTuple):
    """The rules from a goal down to the one that goes on with a chain, each with the position of
    the premise that is followed."""

    weight: int
    route: tuple[tuple[int, int], ...]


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


class Choices:
    """`paths` leads to the subject of each judgement and helper: its term, rather than its type.
    `notes` tell rules/core/defining/testing/kinds.pl and weights.pl about each."""

    def __init__(self, definition: Definition) -> None:
        self.clauses = definition.clauses
        self.scheduler = Scheduler(self.clauses, {})
        self._numbered: dict[Key, list[int]] = {key: [] for key in definition.judgements}
        for number, clause in enumerate(self.clauses):
            self._numbered.setdefault(clause.head.key, []).append(number)
        # The number of each clause that has a goal of that key, with the position of the goal.
        self.callers: dict[Key, list[tuple[int, int]]] = {key: [] for key in self._numbered}
        for number, clause in enumerate(self.clauses):
            for position, goal in enumerate(clause.pooled()):
                self.callers.get(goal.key, []).append((number, position))
        self.paths = {key: _path(self._rules(key)) for key in self._numbered}
        self.paths |= {key: path for key in self._numbered if (path := self._passed_on(key))}
        self._choices = {key: self._weighed(key) for key in self._numbered}
        self.kinds = {
            key: "abbreviation" if len(numbers) == 1 else "helper"
            for key, numbers in self._numbered.items()
        }
        for key in definition.judgements:
            recursive = [rule for rule in self._rules(key) if self._leading_back(rule)]
            is_closure = recursive and all(map(self._iterates, recursive))
            self.kinds[key] = "closure" if is_closure else "judgement"
        self.kinds |= {key: "function" for key in definition.functions if key in self.kinds}
        formations = list(self._formations(definition))
        self.kinds |= dict.fromkeys(formations, "formation")
        self.kinds |= dict.fromkeys(self._relations(definition), "relation")
        self.kinds |= dict.fromkeys(_set_relations(definition), "set_relation")
        self.kinds |= {key: "computation" for key in definition.functions if self._computes(key)}
        self.notes = list(self._variable_parts(definition))
        for name, _ in [key for key in formations if key[1] == 1 and not self.own_parts(key)]:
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
            if len(choices) >= _FEW_RULES and choice.kind != "variable"
        }
        self.labels = _labels(definition)
        self.links = {key: list(self._links(key)) for key in definition.judgements}

    def _formations(self, definition: Definition) -> Iterator[Key]:
        """The judgements about one part, or only a context, with a rule for each of its forms."""
        grammar = definition.grammar
        for name, parts in grammar.signatures(JUDGEMENT):
            key = name, len(parts)
            if self._rules(key) and self.own_parts(key) <= 1 and self.scheduler.leads_to(key, key):
                heads = [rule.head.parts[0] for rule in self._rules(key) if parts]
                built = {head.name for head in heads if isinstance(head, Struct)}
                forms = grammar.signatures(parts[0].sort) if self.own_parts(key) else []
                if all(form in built for form, inner in forms if inner):
                    yield key

    def _relations(self, definition: Definition) -> Iterator[Key]:
        """The judgements between two nodes of one sort, on which one about another sort rests."""
        signatures = (grammar := definition.grammar).signatures(JUDGEMENT)
        sorts = {(name, len(parts)): [part.sort for part in parts] for name, parts in signatures}
        subjects = {key: sorts[key][self.paths[key][0]] for key in sorts if self.paths[key]}
        for key, subject in subjects.items():
            is_binary = sorts[key][: self.own_parts(key)] == [subject, subject]
            users = [other for other in subjects if self.scheduler.leads_to(other, key)]
            users = [user for user in users if CONS not in dict(grammar.signatures(subjects[user]))]
            if (
                is_binary
                and self.kinds[key] == "judgement"
                and {*map(subjects.get, users)} - {subject}
            ):
                yield key

    def _computes(self, key: Key) -> bool:
        """Whether a side condition makes a result of this function, which so runs only forwards."""
        return any(
            goal.kind == "test" and goal.parts[-1:] == rule.head.parts[-1:]
            for rule in self._rules(key)
            if rule.head.parts[-1] not in variables_in(rule.head.parts[:-1])
            for goal in rule.goals
        )

    def _variable_parts(self, definition: Definition) -> Iterator[Term]:
        grammar = definition.grammar
        yield note("variables", "free" if grammar.has_free_variables else "declared")
        for number, clause in enumerate(self.clauses):
            names = {
                variable
                for variable, sort in clause.sorts
                if grammar.variable_sorts(sort) and not grammar.signatures(sort)
            }
            places = [
                make("-", position, index)
                for position, goal in enumerate(clause.pooled())
                for index, part in enumerate(goal.parts if goal.kind == "premise" else ())
                if part in names
            ]
            yield from [note(make("variables_in", number), make_list(places))] if places else []

    def _rules(self, key: Key) -> list[Clause]:
        return [self.clauses[number] for number in self._numbered.get(key, ())]

    def own_parts(self, key: Key) -> int:
        """How many of its parts come before those that are contexts, as in an Ott file."""
        return key[1] - max([rule.contexts for rule in self._rules(key)], default=0)

    def _subject(self, goal: Goal) -> Tree:
        found: Tree = Struct(goal.name, goal.parts)
        for position in self.paths[goal.key]:
            found = found.args[position] if isinstance(found, Struct) and found.args else found
        return found

    def _passed_on(self, key: Key) -> tuple[int, ...] | None:
        """The part that each rule makes the subject of another judgement, if there is one."""
        rules = self._rules(key)
        for position in range(key[1]) if rules else ():
            if all(
                any(
                    goal.key != key and self._subject(goal) == rule.head.parts[position]
                    for goal in rule.premises()
                )
                for rule in rules
            ):
                return (position,)
        return None

    def _classifier(self, goal: Goal) -> tuple[Tree, ...]:
        return (
            goal.parts[self.paths[goal.key][0] + 1 : self.own_parts(goal.key)] if goal.parts else ()
        )

    def is_an_algorithm(self, key: Key) -> bool:
        """Whether no rule of it changes only the last part, as subsumption does."""
        last = self.own_parts(key) - 1
        changes = [elements(changed) for changed in self._changed_parts(key)]
        return self.kinds[key] == "judgement" and all(set(some) - {last} for some in changes)

    def has_a_store(self, run: Goal) -> bool:
        """Whether this premise, for many steps, starts from more than a term."""
        return self.own_parts(run.key) > 2 or isinstance(self._subject(run), Struct)

    def rules_behind(self, goals: Iterable[Goal]) -> set[str]:
        """The names of those that a derivation of the goals may use."""
        keys = {goal.key for goal in goals if goal.kind in ("premise", "call")}
        return {
            clause.rule
            for clause in self.clauses
            if clause.rule
            if any(
                key == clause.head.key or self.scheduler.leads_to(key, clause.head.key)
                for key in keys
            )
        }

    def _leading_back(self, rule: Clause) -> list[Goal]:
        return [goal for goal in rule.goals if self.scheduler.leads_to(goal.key, rule.head.key)]

    def _iterates(self, rule: Clause) -> bool:
        """Whether another judgement takes its subject one step, and it goes on from there."""
        again, subject = self._leading_back(rule), self._subject(rule.head)
        if [goal.key for goal in again] != [rule.head.key] or not isinstance(subject, Var):
            return False
        stepping = [goal for goal in rule.premises() if goal is not again[0]]
        stepped = [variable for goal in stepping for variable in goal.variables()]
        return subject in stepped and self._subject(again[0]) in set(stepped) - {subject}

    def _kind(self, rule: Clause) -> str:
        subject, again = self._subject(rule.head), self._leading_back(rule)
        if self._iterates(rule):
            return "iteration"
        if isinstance(subject, Struct) and subject.name == CONS and again:
            return "cell"
        if rule.rule and any(subject in goal.variables() for goal in again):
            return "stall"
        # The grammar may put a variable in a form of its own.
        name = (
            subject.args[0] if isinstance(subject, Struct) and len(subject.args) == 1 else subject
        )
        lookups = [goal for goal in rule.goals if goal.kind in ("binds", "call")]
        contexts = {rule.head.context, *rule.head.parts[self.own_parts(rule.head.key) :]}
        if rule.rule and any(name in goal.parts and contexts & set(goal.parts) for goal in lookups):
            return "variable"
        is_recursive = any(self.scheduler.leads_to(goal.key, goal.key) for goal in rule.goals)
        return "node" if is_recursive else "leaf"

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

    def _is_about_a_name(self, rule: Clause) -> bool:
        names = [goal.parts[1] for goal in rule.goals if goal.kind == "binds"]
        names += [g.parts[0] for g in rule.goals if getattr(g.written, "name", "") == "variable"]
        return bool(rule.rule) and self._subject(rule.head) in names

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

    def _eliminates(self, rule: Clause) -> bool:
        """Whether it asks something of the type of a part of its subject."""
        parts, result = variables_in([self._subject(rule.head)]), self._classifier(rule.head)
        for premise in [goal for goal in rule.premises() if self._subject(goal) in parts][:1]:
            needed = self._classifier(premise)
            others = [g for g in rule.goals if g is not premise and g.kind != "extend"]
            examined = {variable for goal in others for variable in goal.variables()}
            inner = set(variables_in(needed)) - set(variables_in(result))
            is_fixed = bool(needed) and not variables_in(needed)
            return is_fixed or bool(_forms(needed) - _forms(result) or inner & examined)
        return False

    def _introduces(self, rule: Clause) -> bool:
        inner = [goal for goal in rule.premises() if goal.key == rule.head.key]
        of_premises = {mark for goal in inner for mark in _forms(self._classifier(goal))}
        built = _forms(self._classifier(rule.head)) - of_premises
        return any(not (form.endswith("/0") and self._eliminates(rule)) for form in built)

    def _links(self, key: Key) -> Iterator[Link]:
        premises = [
            (number, position, goal)
            for number in self._numbered[key]
            for position, goal in enumerate(self.clauses[number].pooled())
            if goal.key == key and goal.kind == "premise" and self._goes_into(number, goal)
        ]
        for number, position, goal in premises:
            rule = self.clauses[number]
            if len(rule.premises()) < 2:
                continue
            if self._passes_on(rule, goal):
                yield Link(_LET if self._binds(rule, goal) else _SEQUENCE, ((number, position),))
                continue
            for inner_number, inner_position, body in premises:
                inner = self.clauses[inner_number]
                if self._binds(inner, body) and self._cancel(rule, goal, inner, body):
                    yield Link(_REDEX, ((number, position), (inner_number, inner_position)))

    def _goes_into(self, number: int, premise: Goal) -> bool:
        outer, inner = self._subject(self.clauses[number].head), self._subject(premise)
        return isinstance(outer, Struct) and outer.name != CONS and isinstance(inner, Var)

    def _binds(self, rule: Clause, premise: Goal) -> bool:
        opened = [goal.parts[2] for goal in rule.goals if goal.kind == "open"]
        return self._subject(premise) in variables_in(opened)

    def _passes_on(self, rule: Clause, premise: Goal) -> bool:
        pairs = list(zip(self._classifier(rule.head), self._classifier(premise), strict=True))
        return not pairs or any(outer == inner and variables_in([outer]) for outer, inner in pairs)

    def _cancel(self, outer: Clause, principal: Goal, inner: Clause, body: Goal) -> bool:
        """Whether the outer rule takes the type of the body back out of the form that the inner
        rule has put it in, as an application does with that of a function."""
        built = _holders(self._classifier(inner.head), variables_in(self._classifier(body)))
        result = variables_in(self._classifier(outer.head))
        built -= _holders(self._classifier(outer.head), result)
        for goal in [goal for goal in outer.goals if built & _holders(goal.parts, result)]:
            if goal is principal or set(self._classifier(principal)) & set(goal.parts):
                return True
        return False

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
        return [note(make("favour", number), percent) for number, percent in percentages.items()]

    def _notes_about(self, key: Key) -> Iterator[Term]:
        paths = make_list(map(make_list, self._subject_paths[key]))
        yield note(make("about", *key), make("about", self.kinds[key], paths))
        yield note(make("rules", *key), make_list(map(_as_term, self._choices[key])))
        if self.kinds[key] in ("judgement", "relation"):
            yield note(make("changed_parts", *key), make_list(self._changed_parts(key)))
            rows = [row for row in self.callers[key] if self.clauses[row[0]].rule]
            yield note(make("parents", *key), weighted([self._parent(*row) for row in rows]))

    def _changed_parts(self, key: Key) -> Iterator[Value]:
        for rule in self._rules(key):
            for goal in rule.premises():
                if goal.key == key and goal.context == rule.head.context:
                    pairs = enumerate(zip(rule.head.parts, goal.parts, strict=True))
                    yield make_list(
                        [position for position, (outer, inner) in pairs if outer != inner]
                    )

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
    atoms = [tree for goal in goals for tree in _structures(goal.parts) if not tree.args]
    is_free = definition.grammar.has_free_variables
    return (
        []
        if is_free
        else [name for name in dict.fromkeys([a.name for a in atoms]) if name.istitle()]
    )


def _as_term(choice: _Choice) -> Term:
    weights = [ceil(choice.weights[wish]) for wish in (*_WISHES, "shaped", "ground")]
    return make("choice", choice.number, choice.kind, choice.role, make("weights", *weights))


def _set_relations(definition: Definition) -> Iterator[Key]:
    grammar = definition.grammar
    for name, parts in grammar.signatures(JUDGEMENT):
        if parts and all(grammar.sets.keys() & grammar.within(part.sort) for part in parts):
            yield name, len(parts)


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


def _path(rules: Sequence[Clause]) -> tuple[int, ...]:
    """It goes inside a form that each rule has there, such as a term with its store."""
    if not rules or not rules[0].head.parts:
        return ()
    path = [subject_position(rules)]
    column = [rule.head.parts[path[0]] for rule in rules]
    while len(rules) > 1 and len({getattr(part, "indicator", None) for part in column}) == 1:
        wrappers = [part for part in column if isinstance(part, Struct) and part.args]
        if not wrappers or wrappers[0].name == CONS:
            break
        rows = zip(rules, wrappers, strict=True)
        inside = [rule._replace(head=rule.head._replace(parts=part.args)) for rule, part in rows]
        path.append(subject_position(inside))
        column = [part.args[path[-1]] for part in wrappers]
    return tuple(path)


def _structures(trees: Iterable[Tree]) -> Iterator[Struct]:
    for tree in trees:
        if isinstance(tree, Struct):
            yield tree
            yield from _structures(tree.args)


def _forms(trees: Iterable[Tree]) -> set[str]:
    return {structure.indicator for structure in _structures(trees)}


def _holders(trees: Iterable[Tree], variables: Sequence[Var]) -> set[tuple[str, int]]:
    """Each form and position at which one of the variables stands."""
    return {
        (structure.indicator, position)
        for structure in _structures(trees)
        for position, part in enumerate(structure.args)
        if part in variables
    }
