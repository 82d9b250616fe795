"""A whole calculus as Coq will have it: its types, its relations and its conjectures."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from dotlog.core.defining.compiling.checking import checking_helpers
from dotlog.core.defining.compiling.scheduling import Scheduler
from dotlog.core.defining.definition import Definition
from dotlog.core.defining.reading import clauses
from dotlog.core.defining.reading.clauses import COMPARISONS
from dotlog.languages.defined.coq.formulas import (
    ARITHMETIC,
    Body,
    Call,
    Condition,
    Goal,
    Nil,
    Node,
    Not,
    Relation,
    Rule,
    Type,
    Variable,
    calls_in,
    conditions,
    free_in,
    goals_in,
    variables_in,
)
from dotlog.languages.defined.coq.graphs import mutual_groups, reached
from dotlog.languages.defined.coq.identifiers import Identifiers
from dotlog.languages.defined.coq.syntax import Syntax
from dotlog.languages.defined.coq.translating.closure import LocalClosure
from dotlog.languages.defined.coq.translating.elaborating import Elaboration
from dotlog.languages.defined.coq.translating.inference import Inference
from dotlog.languages.defined.coq.translating.lowering import Clause, Key, Lowering, helper_title
from dotlog.languages.defined.coq.translating.quantifying import Quantifying
from dotlog.languages.defined.coq.translating.simplifying import Simplifier


class Conjecture(NamedTuple):
    identifier: str
    body: Body
    conclusion: Call


class Theory:
    """Raises InputError for what has no faithful reading."""

    def __init__(self, definition: Definition) -> None:
        self.identifiers = Identifiers()
        self.syntax = syntax = Syntax(definition.grammar, self.identifiers)
        plain = Scheduler(definition.clauses, definition.tests)
        checking = list(checking_helpers(definition.clauses, plain))
        self._scheduler = Scheduler([*definition.clauses, *checking], definition.tests)

        lowering = Lowering(definition)
        simplified = Simplifier(lowering.is_function).clause
        rules = [simplified(lowering.clause(c)) for c in definition.clauses if c.rule]
        stated = [simplified(lowering.clause(c.clause)) for c in definition.stated()]
        helpers: dict[Key, list[Clause]] = {}

        def callees(key: Key) -> list[Key]:
            helpers[key] = [simplified(clause) for clause in lowering.helper(key)]
            return _called(helpers[key])

        reached(_called([*rules, *stated]), callees)
        every = [*rules, *stated, *[clause for group in helpers.values() for clause in group]]
        for clause in every:
            _check_orders(clause, helpers)
            if clause.title:
                self.identifiers.of(("rule", clause.title), clause.title)
        goals = [goal for clause in every for goal in goals_in(clause.goals)]
        self.has_integers = bool(conditions(goals, *ARITHMETIC, *COMPARISONS))
        self.closure = LocalClosure(syntax, self.has_integers)

        elaboration = Elaboration(syntax, Inference(syntax, helpers, [*rules, *stated]))
        self.judgements = elaboration.judgements
        self._simplified = Simplifier(lambda _: False).clause
        self._quantifying = Quantifying(syntax, self._keeps_names)
        # By their names in the file.
        self.rules: dict[str, Rule] = {}
        for relation, clause in map(elaboration.rule, rules):
            self.rules[clause.title or ""] = self._add(relation, clause)
        self.conjectures = {c.title: self._conjecture(*elaboration.rule(c)) for c in stated}
        elaboration.check_openings()
        for relation, group in elaboration.clauses.items():
            for clause in group:
                self._add(relation, clause)
        self.groups = mutual_groups(
            [*self.judgements.values(), *elaboration.clauses], Relation.uses
        )
        for mutual in self.groups:
            _check_negations(mutual)
        self.types = self._types()

    def _types(self) -> list[Type]:
        """All that the definitions mention."""
        relations = [relation for group in self.groups for relation in group]
        bodies = [rule.body for relation in relations for rule in relation.rules]
        bodies += [conjecture.body for conjecture in self.conjectures.values()]
        goals = goals_in([goal for body in bodies for goal in (*body.goals, *body.definitions)])
        found = [Type("sort", sort) for sort in self.syntax.sorts]
        found += [*self.syntax.aliases.values(), *[t for r in relations for t in r.types]]
        found += [type for goal in goals if isinstance(goal, Condition) for type in goal.types]
        contents = [self.syntax.contents(type) for type in dict.fromkeys(found)]
        return list(dict.fromkeys([inner for types in contents for inner in types]))

    def runs(self, relation: Relation, known: tuple[bool, ...]) -> tuple[bool, bool]:
        """Whether a helper can find its other arguments from these, and whether it then may make a
        name. Its premises are taken from a finished step."""
        name, arity = relation.key
        if self.has_premises(relation):
            name, arity, known = f"checked {name}", arity + 2, (*known, True, False)
        works = self._scheduler.works((name, arity), known)
        return works, works and self._scheduler.makes_names((name, arity), known)

    def _keeps_names(self, relation: Relation, known: tuple[bool, ...]) -> bool:
        return not self.has_premises(relation) and self.runs(relation, known) == (True, False)

    def has_premises(self, relation: Relation) -> bool:
        call = clauses.Goal("call", relation.key[0], (0,) * relation.key[1])
        return relation.is_judgement or self._scheduler.has_premises(call)

    def _add(self, relation: Relation, clause: Clause) -> Rule:
        clause = self._simplified(clause)
        if clause.title:
            identifier = self.identifiers.of(("rule", clause.title), clause.title)
            closed = self.closure.premises(clause.head, clause.goals)
            clause = clause._replace(goals=(*closed, *clause.goals))
        else:
            number = len(relation.rules) + 1
            identifier = self.identifiers.of((relation, number), f"{relation.identifier} {number}")
        body = self._quantifying.rule(clause, relation)
        relation.rules.append(rule := Rule(identifier, clause.head, body, clause.place))
        return rule

    def _conjecture(self, relation: Relation, clause: Clause) -> Conjecture:
        clause = self._simplified(clause)
        conclusion = Call(relation, clause.head)
        asked = list(self._well_formedness(conclusion, clause.goals))
        assumed = zip(clause.head, relation.types, strict=True)
        closed = self.closure.premises((), clause.goals, assumed)
        body = self._quantifying.conjecture(clause._replace(goals=(*asked, *closed, *clause.goals)))
        identifier = self.identifiers.of(("rule", clause.title), clause.title or "")
        return Conjecture(identifier, body, conclusion)

    def _well_formedness(self, conclusion: Call, goals: Sequence[Goal]) -> Iterator[Condition]:
        """A counterexample's conclusion is a question, so it is closed and well scoped."""
        context = self.syntax.context
        parts = list(zip(conclusion.arguments, conclusion.relation.types, strict=True))
        contexts = [node for node, type in parts if type == context]
        if self.syntax.has_contexts:
            calls = [g for g in goals if isinstance(g, Call) and g.relation.is_judgement]
            typed = [zip(c.arguments, c.relation.types, strict=True) for c in (*calls, conclusion)]
            for node in dict.fromkeys([n for row in typed for n, t in row if t == context]):
                if not isinstance(node, Nil):
                    yield Condition("wf_context", (node,), (context,))
        for node, type in dict.fromkeys(parts):
            if type == context or not self.closure.needs_lc(type) or isinstance(node, Nil):
                continue
            if self.syntax.grammar.has_free_variables or not self.syntax.binders():
                yield Condition("lc", (node,), (type,))
            else:
                yield Condition("scoped", (node, *contexts), (type, *[context] * len(contexts)))


def _called(group: Sequence[Clause]) -> list[Key]:
    return [call.relation for clause in group for call in calls_in(clause.goals)]


def _check_orders(clause: Clause, helpers: Mapping[Key, Sequence[Clause]]) -> None:
    """In Coq `elements` lists a set in any order, so nothing may depend on that."""

    def ignores_order(goal: Condition | Call, members: Node) -> bool:
        if isinstance(goal, Condition):
            position = {"member": 1, "length": 0, "set_of": 0}.get(goal.name)
            return position is not None and goal.arguments[position] is members
        if not helper_title(goal.relation).startswith("each "):
            return False
        # The first clause of an `each` has [] for each list that it goes through.
        lists = [part for part in helpers[goal.relation][0].head if not isinstance(part, Variable)]
        return len(lists) == 1 and members not in variables_in(goal.arguments[1:])

    goals = [goal for goal in goals_in(clause.goals) if isinstance(goal, Condition | Call)]
    for listing in conditions(goals, "elements"):
        members = listing.arguments[1]
        users = [goal for goal in goals if goal is not listing and members in free_in([goal])]
        is_local = isinstance(members, Variable) and members not in variables_in(clause.head)
        if not is_local or not all(ignores_order(goal, members) for goal in users):
            raise listing.place.refusal("the order of a set's members is dotlog's own")


def _check_negations(group: Sequence[Relation]) -> None:
    goals = goals_in(
        [goal for member in group for rule in member.rules for goal in rule.body.goals]
    )
    for negation in [goal for goal in goals if isinstance(goal, Not)]:
        for call in [call for call in calls_in([negation]) if call.relation in group]:
            why = f"`{helper_title(call.relation.key)}` is defined by its own negation"
            raise negation.place.refusal(why)
