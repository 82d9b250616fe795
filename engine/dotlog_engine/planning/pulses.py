"""Makes every loop that can outgrow its input count towards the budget.

Memoised goals are steps already. Other recursion is polynomial if each call makes at most one
more. Where it may make several, as in a walk over a term with shared parts, they are pulses.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from dotlog_engine.planning import plan
from dotlog_engine.planning.plan import Procedure, Step, Steps, is_single

_PULSE = plan.Primitive("pulse", ())


Callees = dict[Procedure, set[Procedure]]


def reached_from(procedures: list[Procedure], elsewhere: Callees) -> Callees:
    """What each leads to without a memoised goal. `elsewhere` says that of other procedures."""
    callees = elsewhere | {
        procedure: {
            callee for case in procedure.cases for callee in _called(case.steps) if not callee.memo
        }
        for procedure in procedures
    }
    return {procedure: _closure(procedure, callees) for procedure in callees}


def add_pulses(procedures: list[Procedure], library: Callees) -> None:
    """A cycle through the `library` may branch there, unseen, so each call into it is a pulse."""
    reached = reached_from(procedures, library)
    for procedure in procedures:
        if procedure in reached[procedure]:
            cycle = {other for other in reached[procedure] if procedure in reached.get(other, ())}
            may_branch = not cycle.isdisjoint(library)
            procedure.cases = [
                replace(case, steps=_pulsed(case.steps, cycle, may_branch))
                for case in procedure.cases
            ]


def _closure(start: Procedure, callees: Callees) -> set[Procedure]:
    found, pending = set(callees[start]), list(callees[start])
    while pending:
        new = callees.get(pending.pop(), set()) - found
        found |= new
        pending += new
    return found


def _arms(step: Step) -> list[Steps]:
    match step:
        case plan.Branch():
            return [step.condition, step.then, step.otherwise]
        case plan.Choice():
            return [step.left, step.right]
    return [step.steps] if isinstance(step, plan.Collect) else []


def _called(steps: Steps) -> Iterator[Procedure]:
    for step in steps:
        if isinstance(step, plan.Call):
            yield step.procedure
        for arm in _arms(step):
            yield from _called(arm)


def _pulsed(steps: Steps, cycle: set[Procedure], again: bool) -> Steps:
    """`again` says that a call into the cycle from here may not be this clause's only one."""

    def recurs(some: Steps) -> bool:
        return not cycle.isdisjoint(_called(some))

    result: list[Step] = []
    for step in steps:
        match step:
            case plan.Call() if again and step.procedure in cycle:
                result.append(_PULSE)
            case plan.Branch(condition, then, otherwise, quiet):
                later = again or recurs(condition)
                arms = _pulsed(then, cycle, later), _pulsed(otherwise, cycle, later)
                step = plan.Branch(_pulsed(condition, cycle, again), *arms, quiet)
            case plan.Choice(left, right):
                later = again or recurs(left)
                step = plan.Choice(_pulsed(left, cycle, again), _pulsed(right, cycle, later))
            case plan.Collect():
                step = replace(step, steps=_pulsed(step.steps, cycle, again))
        result.append(step)
        again = again or recurs((step,)) or not is_single((step,))
    return tuple(result)
