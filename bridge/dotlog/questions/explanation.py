"""Puts the trail of a failed goal (rules/search/blame.pl) into words."""

from __future__ import annotations

from dotlog.language.readback import Names
from dotlog.language.scope import context_length
from dotlog.questions.solver import Solver
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import Budget
from dotlog_engine.terms import NIL, Term, Value, elements

_SECONDS = 3.0
_REASONS = {
    "exact_member": "a type definition `A = T` has the type `{A: T..T}` and no other",
    "exact_path": "a field that holds a path has that path's singleton type and no other",
    "exact_field": "a field's definition must have exactly its declared type, with tight bounds",
    "unlike_definitions": "the definitions must match the self type, one for one and in order",
    "circular": "every way to this goal leads back to it",
    "no_rule": "no rule applies",
}
_LACKS = {
    "bottom": "nothing leads from {} to Bot",
    "function": "{} leads to no function type that fits",
    "recursive": "no rule relates recursive types that differ, and {} leads to no equal one",
    "singleton": "nothing gives {} this singleton type",
    "top": "{} has no type",
}


def explain(
    solver: Solver, claim: Value, names: Names, contexts: list[Value] | None = None
) -> list[str]:
    """The failing goals, outermost first, and then the cause. `contexts` gains those entered."""
    helper = Solver(solver.scope, solver.options, Budget(_SECONDS))
    helper.extent = solver.extent
    try:
        found = helper.first("explain", [solver.scope.context, claim])
    except OutOfBudget:
        return []
    trail = list(elements(found[0])) if found else []
    binders: dict[Value, list[Value]] = {}
    for entry in trail:
        if entry.functor == "binder":
            binders.setdefault(entry.args[0].args[0], []).append(entry.args[1])
    for binding, nodes in binders.items():
        names.name(binding, names.binder_name(*nodes))
    if contexts is not None:
        contexts += binders
    goals = [entry.args[0] for entry in trail if entry.functor == "goal"]
    reasons = [entry.args[0] for entry in trail if entry.functor == "because"]
    return [claim_text(goal, names) for goal in goals] + [
        _reason(reason, goals[-1], names) for reason in reasons
    ]


def partition(solver: Solver, contexts: list[Value], names: Names) -> tuple[tuple[str, ...], ...]:
    """The classes of equal paths in the innermost of the contexts."""
    helper = Solver(solver.scope, solver.options, Budget(_SECONDS))
    try:
        found = helper.first("partition", [max(contexts, key=context_length)]) or (NIL,)
    except OutOfBudget:
        return ()
    return tuple(
        [tuple([names.text(path) for path in elements(paths)]) for paths in elements(found[0])]
    )


def claim_text(claim: Term, names: Names) -> str:
    if claim.functor == "defines":
        return f"{names.text(claim.args[1])} : {names.text(claim.args[2])}"
    return names.text(claim)


def _reason(reason: Value, goal: Term, names: Names) -> str:
    subject = names.text(goal.args[0])
    match reason:
        case Term("no_lower_bound", (projection,)):
            shown = names.text(projection)
            return f"nothing leads from {subject} to {shown}, which has no lower bound but Bot"
        case Term("other_class", (projection,)):
            shown = names.text(projection)
            return f"no path in the class of {shown} has a lower bound that {subject} is below"
        case Term("lacks", (Term("field", (label,)),)):
            return f"{subject} has no field `{label}`"
        case Term("lacks", (Term("member", (label,)),)):
            return f"{subject} has no type member `{label}`"
        case Term("lacks", (key,)):
            return _LACKS[key].format(subject)
    return _REASONS[str(reason)]
