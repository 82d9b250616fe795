"""Decides how each variable of a clause is bound: once for the whole rule, as the call of a
function, or under a cofinite quantifier.

A fresh name is quantified cofinitely, unless it may be left in the clause's result. What depends
on such a name is chosen under its quantifier, so that `for all but finitely many` says what
dotlog's `for some fresh` does.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence

from dotlog.languages.defined.coq.formulas import (
    FRESHNESS,
    FUNCTIONS,
    VAR,
    Body,
    Call,
    Cofinite,
    Condition,
    Goal,
    Node,
    Not,
    Relation,
    Type,
    Variable,
    conditions,
    free_in,
    list_of,
    variables_in,
)
from dotlog.languages.defined.coq.graphs import mutual_groups, reached
from dotlog.languages.defined.coq.syntax import Syntax
from dotlog.languages.defined.coq.translating.lowering import Clause
from dotlog.languages.defined.coq.translating.simplifying import FALSE, own_variables

# They have said what they had to, once sorts and quantifiers are known.
_ERASED = ("made", "variable", "number")
# Whether a helper, given these arguments, finds the others without making a name.
KeepsNames = Callable[[Relation, tuple[bool, ...]], bool]


class Quantifying:
    def __init__(self, syntax: Syntax, keeps_names: KeepsNames) -> None:
        self.syntax, self.keeps_names = syntax, keeps_names

    def rule(self, clause: Clause, relation: Relation) -> Body:
        head, goals = set(variables_in(clause.head)), clause.goals
        parts = zip(clause.head[1:], relation.types[1:], strict=True)
        given_back = set(variables_in([part for part, t in parts if t == self.syntax.context]))
        names, freshness = [], list[Goal]()
        for name in _made(goals):
            opened = [g for g in conditions(goals, "open by name") if name in free_in([g])]
            results = set(variables_in([goal.arguments[-1] for goal in opened]))
            if not relation.is_judgement:
                # A helper may hand the opened body to its caller.
                is_cofinite = bool(opened) and not results & head
            elif given_back and self.syntax.has_contexts:
                # The name may stay in a context that a premise gives back.
                calls = [g for g in goals if isinstance(g, Call) and g.relation.is_judgement]
                within = [call for call in calls if name in variables_in(call.arguments[:1])]
                is_kept = any(given_back & set(variables_in(c.arguments[1:])) for c in within)
                is_cofinite = bool(opened) and not is_kept
            else:
                # No result can hold a name that is only declared, either.
                declared = [goal.arguments[0] for goal in conditions(goals, "undeclared")]
                is_cofinite = bool(opened) or name in declared
            if is_cofinite and name not in head:
                names.append(name)
            elif relation.is_judgement and name in variables_in([g.arguments[1] for g in opened]):
                freshness += self._is_new(name, clause, relation)
        return self._body(own_variables(clause), (*freshness, *goals), head, names, True)

    def _is_new(self, name: Variable, clause: Clause, relation: Relation) -> list[Goal]:
        """What the kernel demands of a binder's name that a rule makes. It is in neither its own
        entry nor a context that is taken; and in the rest only if one that is given back has it."""

        def absent(parts: Iterable[tuple[Node, Type]]) -> list[Goal]:
            return [
                Condition("absent", (name, node), (VAR, type))
                for node, type in parts
                if variables_in([node]) and self.syntax.holds(type, "var")
            ]

        made = [goal for goal in conditions(clause.goals, "made") if goal.arguments[0] is name]
        entries = [entry for goal in made for entry in goal.arguments[1:]]
        parts = list(zip(clause.head, relation.types, strict=True))
        results = [clause.head[n] for n in self.syntax.given_back(relation.identifier)]
        taken = [(node, t) for node, t in parts if t == self.syntax.context and node not in results]
        always = taken + [(e, self.syntax.entry) for e in entries if name not in variables_in([e])]
        rest = absent([part for part in parts if part not in taken])
        if results and rest:
            types = VAR, self.syntax.context
            undeclared = [Condition("undeclared", (name, result), types) for result in results]
            occurs = Not(Body((), tuple(rest)), clause.place)
            rest = [Not(Body((), (*undeclared, occurs)), clause.place)]
        return [*absent(always), *rest]

    def conjecture(self, clause: Clause) -> Body:
        """All its variables are universal."""
        return self._body(
            own_variables(clause), clause.goals, set(variables_in(clause.head)), [], True
        )

    def _negation(self, negation: Not) -> Goal:
        variables, goals = negation.body.variables, negation.body.goals
        openings = conditions(goals, "open by name")
        names = [n for n in _made(goals) if n in variables and n in free_in(openings)]
        outer = set(free_in([negation]))
        body = self._body(variables, goals, outer, names, False)
        # No goal is left where the types say it all, as they do `variable(X)` of a name.
        return Not(body, negation.place) if body.goals else FALSE

    def _body(
        self,
        variables: Sequence[Variable],
        written: Sequence[Goal],
        fixed: set[Variable],
        names: Sequence[Variable],
        inlines_results: bool,
    ) -> Body:
        """`fixed` are the variables that no name of these can be in."""
        goals = [self._negation(g) if isinstance(g, Not) else g for g in written]
        # For each variable under a quantifier, the names that it depends on.
        inner: dict[Variable, list[Variable]] = {}
        for name in names:
            for variable in self._dependent(name, goals, fixed, names):
                inner.setdefault(variable, []).append(name)
        goals = [goal for goal in goals if not conditions([goal], *_ERASED)]
        definable = [variable for variable in variables if inlines_results or variable in inner]
        definitions = _definitions(goals, definable, {*inner, *names})
        for variable, definition in definitions.items():
            # In fun(X^E), the body has no name but that of the opened one.
            body = definition.arguments[0]
            if definition.name == "open by name" and isinstance(body, Variable):
                body.hint = body.hint or variable.hint
        goals = [goal for goal in goals if not _is_implied(goal, names, inner, definitions)]
        avoided = Variable("L", list_of(VAR))
        found: list[Goal] = []
        # The definitions come last, so that the premises keep the order of the file.
        goals.sort(key=lambda goal: any(goal is d for d in definitions.values()))
        for group in _connected(goals, inner):
            stated = [goal for goal in group if not any(goal is d for d in definitions.values())]
            mentioned = free_in(group)
            needed = {*mentioned, *[name for v in mentioned for name in inner.get(v, ())]}
            if (bound := tuple([name for name in names if name in needed])) and stated:
                local = [variable for variable in mentioned if variable in inner]
                chosen = tuple([variable for variable in local if variable not in definitions])
                defined = tuple([d for variable, d in definitions.items() if variable in local])
                found.append(Cofinite(bound, avoided, Body(chosen, tuple(stated), defined)))
            else:
                found += stated
        outer = {v: definition for v, definition in definitions.items() if v not in inner}
        used = {*fixed, *free_in([*found, *outer.values()])}
        return Body(
            tuple([variable for variable in variables if variable in used - outer.keys()]),
            tuple(found),
            tuple(outer.values()),
            avoided if any(isinstance(goal, Cofinite) for goal in found) else None,
        )

    def _dependent(
        self,
        name: Variable,
        goals: Sequence[Goal],
        fixed: set[Variable],
        names: Sequence[Variable],
    ) -> list[Variable]:
        """The variables that may hold the name, and that a chain of goals connects with it."""
        about = [g for g in conditions(goals, "made", *FRESHNESS) if g.arguments[0] is name]
        apart = [goal.arguments[1:] for goal in about]
        lacking = {v for named in map(variables_in, apart) if name not in named for v in named}
        if self.syntax.grammar.has_free_variables:
            # Ott binds all that a rule names outside its quantifiers.
            lacking |= {variable for variable in free_in(goals) if variable.hint}
        functions = [
            (goal.arguments[:-1], goal.arguments[-1:]) for goal in conditions(goals, *FUNCTIONS)
        ]

        def results(variable: Variable) -> list[Variable]:
            return [
                v
                for given, r in functions
                if variable in variables_in(given)
                for v in variables_in(r)
                if r == (v,)
            ]

        lacking -= set(reached([name], results))
        lacking |= {v for v in free_in(goals) if not self.syntax.holds(v.type, "var")}
        lacking = self._computed_from({*lacking, *fixed, *names} - {name}, goals) - {name}
        linking = [goal for goal in goals if not conditions([goal], *_ERASED, *FRESHNESS)]
        groups = [[v for v in free_in([goal]) if v not in lacking] for goal in linking]
        return reached([name], lambda v: [w for group in groups if v in group for w in group])[1:]

    def _computed_from(self, lacking: set[Variable], goals: Sequence[Goal]) -> set[Variable]:
        before = -1
        while before != (before := len(lacking)):
            for goal in [goal for goal in goals if isinstance(goal, Condition | Call)]:
                known = tuple([lacking >= set(variables_in([node])) for node in goal.arguments])
                if isinstance(goal, Call):
                    follows = self.keeps_names(goal.relation, known)
                elif goal.name in FUNCTIONS:
                    follows = all(known[:-1])
                else:
                    follows = goal.name in ("binds", "member", "element") and known[-1]
                lacking |= set(free_in([goal]) if follows else ())
        return lacking


def _made(goals: Sequence[Goal]) -> list[Variable]:
    return variables_in([goal.arguments[0] for goal in conditions(goals, "made")])


def _definitions(
    goals: Sequence[Goal], definable: Collection[Variable], inner: Collection[Variable]
) -> dict[Variable, Condition]:
    """The variables that are the result of a function, each after those that it needs."""
    found: dict[Variable, Condition] = {}
    for goal in conditions(goals, *FUNCTIONS):
        result, inputs = goal.arguments[-1], variables_in(goal.arguments[:-1])
        if isinstance(result, Variable) and result in definable and result not in found:
            is_in_scope = result in inner or not any(variable in inner for variable in inputs)
            if is_in_scope and result not in _expanded(inputs, found):
                found[result] = goal
    order = mutual_groups(found, lambda v: [w for w in free_in([found[v]]) if w in found])
    return {variable: found[variable] for (variable,) in order}


def _expanded(
    variables: Sequence[Variable], definitions: dict[Variable, Condition]
) -> list[Variable]:
    """With those that their definitions mention."""
    return reached(variables, lambda v: free_in([definitions[v]]) if v in definitions else [])


def _is_implied(
    goal: Goal,
    names: Sequence[Variable],
    inner: Collection[Variable],
    definitions: dict[Variable, Condition],
) -> bool:
    """That a name is new to something that is chosen before it, the list L can say."""
    if not isinstance(goal, Condition) or goal.name not in FRESHNESS:
        return False
    name, inside = goal.arguments[0], _expanded(variables_in(goal.arguments[1:]), definitions)
    is_chosen_before = all(v in definitions or v not in inner for v in inside)
    return name in names and name not in inside and is_chosen_before


def _connected(goals: Sequence[Goal], inner: Collection[Variable]) -> list[list[Goal]]:
    shared = [{variable for variable in free_in([goal]) if variable in inner} for goal in goals]
    numbers = range(len(goals))
    groups = mutual_groups(numbers, lambda n: [m for m in numbers if shared[n] & shared[m]])
    return [[goals[number] for number in group] for group in groups]
