"""Reads off the rules what each judgement is about, and what each of its rules does to that."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import permutations, product
from typing import NamedTuple

from dotlog.core.defining.compiling.roles import subject_position
from dotlog.core.defining.compiling.scheduling import Key, Scheduler
from dotlog.core.defining.definition import Definition
from dotlog.core.defining.reading.clauses import Clause, Goal, variables_in
from dotlog.core.defining.testing.strategy import strategy
from dotlog.core.grammars.forms import JUDGEMENT
from dotlog_engine.terms import CONS, Value, elements, make_list
from dotlog_engine.trees import Struct, Tree, Var


class Link(NamedTuple):
    """The rules from a goal down to the one that goes on with a chain, each with the position of
    the premise that is followed."""

    weight: int
    route: tuple[tuple[int, int], ...]


class Coercion(NamedTuple):
    """A value is introduced, given another type by a rule of subtyping, and eliminated. Rules are
    known by their numbers. The `route` leads through the elimination and subsumption to the value.
    Subsumption has its subtyping, and the elimination its other `operands`, at these positions."""

    route: tuple[tuple[int, int], tuple[int, int]]
    introduction: int
    subtyping: int
    subtyping_position: int
    operands: tuple[int, ...]

    @property
    def numbers(self) -> list[int]:
        return [*dict(self.route), self.introduction, self.subtyping]


class Structure:
    """`paths` leads to the subject of each judgement and helper: its term, rather than its type.
    `kinds` has those of rules/core/defining/testing/kinds.pl."""

    def __init__(self, definition: Definition) -> None:
        self.clauses, self._grammar = definition.clauses, definition.grammar
        self._tests = definition.tests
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
        self.kinds = {
            key: "abbreviation" if len(numbers) == 1 else "helper"
            for key, numbers in self._numbered.items()
        }
        for key in definition.judgements:
            recursive = [rule for rule in self._rules(key) if self._leading_back(rule)]
            is_closure = recursive and all(map(self._iterates, recursive))
            self.kinds[key] = "closure" if is_closure else "judgement"
        self.kinds |= {key: "function" for key in definition.functions if key in self.kinds}
        self._formed = list(self._formations(definition))
        self.kinds |= dict.fromkeys(self._formed, "formation")
        self.kinds |= dict.fromkeys(self._relations(definition), "relation")
        self.kinds |= dict.fromkeys(_set_relations(definition), "set_relation")
        self.kinds |= {key: "computation" for key in definition.functions if self._computes(key)}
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

    def _rules(self, key: Key) -> list[Clause]:
        return [self.clauses[number] for number in self._numbered.get(key, ())]

    def own_parts(self, key: Key) -> int:
        """How many of its parts come before those that are contexts, as in an Ott file."""
        return key[1] - max([rule.contexts for rule in self._rules(key)], default=0)

    def subject(self, goal: Goal) -> Tree:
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
                    goal.key != key and self.subject(goal) == rule.head.parts[position]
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

    def takes_only_names_apart(self, key: Key) -> bool:
        """Whether its terms are in A-normal form, where only a chain has a redex."""
        principals = [
            (self.subject(rule.premises()[0]), self._names(rule))
            for rule in self._rules(key)
            if self._kind(rule) == "node" and self._eliminates(rule)
        ]
        return bool(principals) and all(subject in names for subject, names in principals)

    def _names(self, clause: Clause) -> set[Var]:
        """Its variables of a sort that has nothing but names."""
        grammar = self._grammar
        return {
            variable
            for variable, sort in clause.sorts
            if grammar.variable_sorts(sort) and not grammar.signatures(sort)
        }

    def has_a_store(self, run: Goal) -> bool:
        """Whether this premise, for many steps, starts from more than a term."""
        return self.own_parts(run.key) > 2 or isinstance(self.subject(run), Struct)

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
        again, subject = self._leading_back(rule), self.subject(rule.head)
        if [goal.key for goal in again] != [rule.head.key] or not isinstance(subject, Var):
            return False
        stepping = [goal for goal in rule.premises() if goal is not again[0]]
        stepped = [variable for goal in stepping for variable in goal.variables()]
        return subject in stepped and self.subject(again[0]) in set(stepped) - {subject}

    def _kind(self, rule: Clause) -> str:
        subject, again = self.subject(rule.head), self._leading_back(rule)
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
        if self._lacks_a_lookup(rule):
            return "variable"
        is_recursive = any(self.scheduler.leads_to(goal.key, goal.key) for goal in rule.goals)
        return "node" if is_recursive else "leaf"

    def _is_about_a_name(self, rule: Clause) -> bool:
        names = [goal.parts[1] for goal in rule.goals if goal.kind == "binds"]
        names += [g.parts[0] for g in rule.goals if getattr(g.written, "name", "") == "variable"]
        return bool(rule.rule) and self.subject(rule.head) in names

    def _lacks_a_lookup(self, rule: Clause) -> bool:
        """Whether it asks nothing of its subject, but puts it in a set, as one of names."""
        subject, tests = self.subject(rule.head), [g for g in rule.goals if g.kind == "test"]
        sets = [goal for goal in tests if self._tests[goal.name].predicate == "set_of"]
        return (
            self.own_parts(rule.head.key) > 1
            and len(tests) == len(rule.goals)
            and any(subject in goal.variables() for goal in sets)
        )

    def _eliminates(self, rule: Clause) -> bool:
        """Whether it asks something of the type of a part of its subject."""
        parts, result = variables_in([self.subject(rule.head)]), self._classifier(rule.head)
        for premise in [goal for goal in rule.premises() if self.subject(goal) in parts][:1]:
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
        weights = strategy("links")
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
                weight = weights["let" if self._binds(rule, goal) else "sequence"]
                yield Link(weight, ((number, position),))
                continue
            for inner_number, inner_position, body in premises:
                inner = self.clauses[inner_number]
                if self._binds(inner, body) and self._cancel(rule, goal, inner, body):
                    yield Link(
                        weights["redex"], ((number, position), (inner_number, inner_position))
                    )

    def _goes_into(self, number: int, premise: Goal) -> bool:
        outer, inner = self.subject(self.clauses[number].head), self.subject(premise)
        return isinstance(outer, Struct) and outer.name != CONS and isinstance(inner, Var)

    def _binds(self, rule: Clause, premise: Goal) -> bool:
        opened = [goal.parts[2] for goal in rule.goals if goal.kind == "open"]
        return self.subject(premise) in variables_in(opened)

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

    def coercions(self, key: Key) -> Iterator[Coercion]:
        """Each that subsumption allows in this judgement, by the outer forms of the types."""
        for subsumption, value_at, subtyping_at, part in self._subsumptions(key):
            relation = self.clauses[subsumption].pooled()[subtyping_at]
            for (elimination, principal_at, needed), (introduction, built), subtyping in product(
                self._eliminations(key, part),
                self._introductions(key, part),
                self._numbered[relation.key],
            ):
                lower, upper = self.clauses[subtyping].head.parts[:2]
                fits = _may_be(lower, built) and _may_be(upper, needed)
                if fits and lower != upper and _forms([lower, upper]):
                    route = (elimination, principal_at), (subsumption, value_at)
                    operands = self._operands(elimination, principal_at)
                    yield Coercion(route, introduction, subtyping, subtyping_at, operands)

    def _operands(self, number: int, principal_at: int) -> tuple[int, ...]:
        rule = self.clauses[number]
        return tuple(
            position
            for position, goal in enumerate(rule.pooled())
            if position != principal_at
            and (goal.key, goal.context) == (rule.head.key, rule.head.context)
        )

    def _subsumptions(self, key: Key) -> Iterator[tuple[int, int, int, int]]:
        """The rule, the positions of its typing and its subtyping, and the part that changes."""
        for number in self._numbered[key]:
            rule = self.clauses[number]
            for (value_at, typing), (subtyping_at, relation) in permutations(
                enumerate(rule.pooled()), 2
            ):
                if typing.key == key and self.kinds.get(relation.key) == "relation":
                    changes = list(zip(typing.parts, rule.head.parts, strict=True))
                    sides = relation.parts[0], relation.parts[1]
                    if self.subject(typing) == self.subject(rule.head) and sides in changes:
                        yield number, value_at, subtyping_at, changes.index(sides)

    def _eliminations(self, key: Key, part: int) -> Iterator[tuple[int, int, Struct]]:
        """The rule, the position of a premise that may type a value, and the type it needs."""
        for number in self._numbered[key]:
            rule = self.clauses[number]
            for position, goal in enumerate(rule.pooled()):
                if goal.key != key or self.subject(goal) in self._names(rule):
                    continue
                if self._goes_into(number, goal) and isinstance(needed := goal.parts[part], Struct):
                    yield number, position, needed

    def _introductions(self, key: Key, part: int) -> Iterator[tuple[int, Struct]]:
        for number in self._numbered[key]:
            rule = self.clauses[number]
            if isinstance(built := rule.head.parts[part], Struct) and self._introduces(rule):
                yield number, built

    def _changed_parts(self, key: Key) -> Iterator[Value]:
        for rule in self._rules(key):
            for goal in rule.premises():
                if goal.key == key and goal.context == rule.head.context:
                    pairs = enumerate(zip(rule.head.parts, goal.parts, strict=True))
                    yield make_list(
                        [position for position, (outer, inner) in pairs if outer != inner]
                    )


def _set_relations(definition: Definition) -> Iterator[Key]:
    grammar = definition.grammar
    for name, parts in grammar.signatures(JUDGEMENT):
        if parts and all(grammar.sets.keys() & grammar.within(part.sort) for part in parts):
            yield name, len(parts)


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


def structures_in(trees: Iterable[Tree]) -> Iterator[Struct]:
    for tree in trees:
        if isinstance(tree, Struct):
            yield tree
            yield from structures_in(tree.args)


def _forms(trees: Iterable[Tree]) -> set[str]:
    return {structure.indicator for structure in structures_in(trees)}


def _may_be(pattern: Tree, form: Struct) -> bool:
    return not isinstance(pattern, Struct) or pattern.indicator == form.indicator


def _holders(trees: Iterable[Tree], variables: Sequence[Var]) -> set[tuple[str, int]]:
    """Each form and position at which one of the variables stands."""
    return {
        (structure.indicator, position)
        for structure in structures_in(trees)
        for position, part in enumerate(structure.args)
        if part in variables
    }
