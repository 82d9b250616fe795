"""Solves the equations of a clause, and takes out of a negation what the clause says anyway.

Example: the guard that keeps `f(X) = 0` from overlapping `f(fun(Y^E)) = 1` becomes
`~ exists B, X = fun B`.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence

from dotlog.languages.defined.coq.formulas import (
    FRESHNESS,
    FUNCTIONS,
    Body,
    Call,
    Condition,
    Goal,
    Node,
    Not,
    Variable,
    conditions,
    free_in,
    goal_with,
    substituted,
    variables_in,
)
from dotlog.languages.defined.coq.translating.lowering import Clause, Key
from dotlog_engine.terms import Term

FALSE = Condition("false", ())
_ABOUT_A_NAME = ("made", "variable", *FRESHNESS)


def own_variables(clause: Clause) -> list[Variable]:
    return variables_in([*clause.head, *free_in(clause.goals)])


class Simplifier:
    """`is_function` tells the helpers that have at most one value."""

    def __init__(self, is_function: Callable[[Key], bool]) -> None:
        self.is_function = is_function
        self._head: set[Variable] = set()

    def clause(self, clause: Clause) -> Clause:
        head, goals = clause.head, list(clause.goals)
        while values := _solution(goals := _decomposed(goals), set(free_in(goals))):
            head = tuple([substituted(part, values) for part in head])
            goals = [goal_with(goal, values) for goal in goals]
        self._head = set(variables_in(head))
        return clause._replace(head=head, goals=tuple(self._with_negations(goals, [])))

    def _with_negations(self, goals: Sequence[Goal], outer: Sequence[Goal]) -> list[Goal]:
        around = [*outer, *[goal for goal in goals if not isinstance(goal, Not)]]
        found: list[Goal] = []
        for goal in goals:
            for simpler in self._negation(goal, around) if isinstance(goal, Not) else [goal]:
                found += [] if _is_among(simpler, found) else [simpler]
        return found

    def _negation(self, negation: Not, outer: Sequence[Goal]) -> list[Goal]:
        local, goals = set(negation.body.variables), list(negation.body.goals)
        while True:
            goals = [goal for goal in _decomposed(goals) if not _is_among(goal, outer)]
            values = _solution(goals, local) or self._shared(goals, local, outer)
            if not values:
                break
            goals = [goal_with(goal, values) for goal in goals]
        goals = _without_unused(self._with_negations(goals, outer), local)
        if _is_among(FALSE, goals):
            return []
        kept = tuple([variable for variable in free_in(goals) if variable in local])
        return [Not(Body(kept, tuple(goals)), negation.place) if goals else FALSE]

    def _shared(
        self, goals: Sequence[Goal], local: Collection[Variable], outer: Sequence[Goal]
    ) -> dict[Variable, Node]:
        """A local variable that the clause computes too, or a name for a binder that it opens."""
        for goal in goals:
            for other in outer:
                for position in self._results(goal, other):
                    assert isinstance(goal, Condition | Call) and isinstance(
                        other, Condition | Call
                    )
                    ours, theirs = list(goal.arguments), list(other.arguments)
                    result, value = ours.pop(position), theirs.pop(position)
                    if ours == theirs and isinstance(result, Variable) and result in local:
                        return {result: value}
        # The clause's own name is as good as any other, unless the negation can see it.
        if all(variable in local or variable in self._head for variable in free_in(goals)):
            made = [goal.arguments[0] for goal in conditions([*goals, *outer], "made")]
            for body, name, _ in [goal.arguments for goal in conditions(goals, "open by name")]:
                for other in conditions(outer, "open by name"):
                    is_free = other.arguments[1] in made and other.arguments[1] not in self._head
                    if name in made and name in local and other.arguments[0] == body and is_free:
                        assert isinstance(name, Variable)
                        return {name: other.arguments[1]}
        return {}

    def _results(self, goal: Goal, other: Goal) -> list[int]:
        """The arguments that the rest determine, if both goals call one function."""
        match goal, other:
            case Condition(name), Condition(same) if name == same and name in FUNCTIONS:
                return [-1, 0] if name == "open by name" else [-1]
            case Call(key), Call(same) if key == same and self.is_function(key):
                return [-1]
        return []


def _is_among(goal: Goal, others: Sequence[Goal]) -> bool:
    if not isinstance(goal, Condition | Call):
        return False
    return any(isinstance(other, Condition | Call) and other[:2] == goal[:2] for other in others)


def _decomposed(goals: Sequence[Goal]) -> list[Goal]:
    """Each equation that is left has a variable on one side."""
    found: list[Goal] = []
    for goal in goals:
        match goal:
            case Condition("=", (left, right)) if left == right:
                pass
            case Condition("=", (left, right)) if not any(
                isinstance(s, Variable) for s in (left, right)
            ):
                is_compound = isinstance(left, Term) and isinstance(right, Term)
                found += _between_parts(goal) if is_compound else [FALSE]
            case _:
                found.append(goal)
    return found


def _between_parts(equation: Condition) -> list[Goal]:
    left, right = equation.arguments
    assert isinstance(left, Term) and isinstance(right, Term)
    if (left.functor, len(left.args)) != (right.functor, len(right.args)):
        return [FALSE]
    pairs = zip(left.args, right.args, strict=True)
    return _decomposed([equation._replace(arguments=pair) for pair in pairs])


def _solution(goals: Sequence[Goal], local: Collection[Variable]) -> dict[Variable, Node]:
    """Of two variables, one that the file names is kept."""
    for equation in conditions(goals, "="):
        left, right = equation.arguments
        pairs = [
            (variable, value)
            for variable, value in ((left, right), (right, left))
            if isinstance(variable, Variable) and variable in local
            if variable not in variables_in([value])
        ]
        if pairs:
            return dict([min(pairs, key=lambda pair: bool(pair[0].hint))])
    return {}


def _without_unused(goals: list[Goal], local: Collection[Variable]) -> list[Goal]:
    """A function has some value, and there is always a fresh name."""
    for goal in conditions(goals, *FUNCTIONS):
        others, result = [other for other in goals if other is not goal], goal.arguments[-1]
        if result in local and result not in [*free_in(others), *variables_in(goal.arguments[:-1])]:
            return _without_unused(others, local)
    for name in local:
        about = [goal for goal in conditions(goals, *_ABOUT_A_NAME) if goal.arguments[0] is name]
        others = [goal for goal in goals if not _is_among(goal, about)]
        if about and name not in free_in(others):
            return _without_unused(others, local)
    return goals
