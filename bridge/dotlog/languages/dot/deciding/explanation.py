"""Puts the trail of a failed goal (rules/dot/search/questions/blame.pl) into words."""

from typing import NamedTuple

from dotlog.languages.dot.environments.readback import Names
from dotlog.languages.dot.environments.scope import Scope, context_length
from dotlog.languages.dot.searching.solver import Solver
from dotlog.languages.dot.searching.strategy import strategy
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import Budget
from dotlog_engine.terms import NIL, Term, Value, elements

_REASONS = {
    "exact_member": "a type definition `A = T` has the type `{A: T..T}` and no other",
    "exact_path": "a field that holds a path has that path's singleton type and no other",
    "exact_field": "a field's definition must have exactly its declared type, with tight bounds",
    "unlike_definitions": "the definitions must match the self type, one for one and in order",
    "circular": "every way to this goal leads back to it",
    "alike": "no rule replaces a type argument inside `mu`; try `let r = ... in r`",
    "no_rule": "no rule applies",
    "unnamed": "an object has its `mu` type until a `let` names it; write `let o = new ... in o`",
}
_LACKS = {
    "bottom": "nothing leads from {} to Bot",
    "function": "{} leads to no function type that fits",
    "recursive": "no rule relates recursive types that differ, and {} leads to no equal one",
    "singleton": "nothing gives {} this singleton type",
    "top": "{} has no type",
}


class Trail(NamedTuple):
    """The failing goals, outermost first, the cause, and the contexts that were entered."""

    goals: list[Term]
    cause: str
    contexts: list[Value]


def helper_for(solver: Solver, scope: Scope | None = None) -> Solver:
    """For work on a verdict that is known already. It ends soon after the time limit at most."""
    seconds = min(
        strategy("explanation_seconds"),
        max(solver.budget.seconds_left, 0) + strategy("grace_seconds"),
    )
    solver.budget.deadline -= max(seconds - max(solver.budget.seconds_left, 0), 0)
    helper = Solver(scope or solver.scope, solver.options, Budget(seconds))
    helper.extent = solver.extent
    return helper


def explain(
    solver: Solver, claim: Value, names: Names, contexts: list[Value] | None = None
) -> list[str]:
    """The failing goals, outermost first, and then the cause. `contexts` gains those entered."""
    if (trail := trail_of(solver, claim, names)) is None:
        return []
    if contexts is not None:
        contexts += trail.contexts
    goals = dict.fromkeys([claim_text(goal, names) for goal in trail.goals])
    return [*goals, trail.cause]


def trail_of(solver: Solver, claim: Value, names: Names, mode: str = "full") -> Trail | None:
    try:
        found = helper_for(solver).first("explain", [mode, solver.scope.context, claim])
    except OutOfBudget:
        return None
    if found is None:
        return None
    trail = list(elements(found[0]))
    binders: dict[Value, list[Value]] = {}
    for entry in trail:
        if entry.functor == "binder":
            binders.setdefault(entry.args[0].args[0], []).append(entry.args[1])
    for binding, nodes in binders.items():
        names.name_bound(binding, *nodes)
    goals = [entry.args[0] for entry in trail if entry.functor == "goal"]
    return Trail(goals, _reason(trail[-1].args[0], goals[-1], names), list(binders))


def partition(solver: Solver, contexts: list[Value], names: Names) -> tuple[tuple[str, ...], ...]:
    """The classes of equal paths in the innermost of the contexts."""
    helper = helper_for(solver)
    try:
        found = helper.first("partition", [max(contexts, key=context_length)]) or (NIL,)
    except OutOfBudget:
        return ()
    return tuple(
        [tuple([names.text(path) for path in elements(paths)]) for paths in elements(found[0])]
    )


def claim_text(claim: Term, names: Names) -> str:
    if claim.functor == "defines":
        return f"{names.worded(claim.args[1])} : {names.worded(claim.args[2])}"
    return names.worded(claim)


def _reason(reason: Value, goal: Term, names: Names) -> str:
    subject = names.worded(goal.args[0])
    match reason:
        case Term("no_lower_bound", (projection,)):
            shown = names.worded(projection)
            return f"nothing leads from {subject} to {shown}, which has no lower bound but Bot"
        case Term("other_class", (projection,)):
            shown = names.text(projection)
            return f"no path in the class of {shown} has a lower bound that {subject} is below"
        case Term("lacks", (Term("field", (label,)),)):
            return f"{subject} has no field `{label}`"
        case Term("lacks", (Term("member", (label,)),)):
            return f"{subject} has no type member `{label}`"
        case Term("lacks", ("recursive",)) if subject == names.worded(goal.args[1]):
            return _REASONS["alike"]
        case Term("lacks", (key,)):
            return _LACKS[key].format(subject)
    return _REASONS[str(reason)]
