"""The reading of the rules for the kernel: whether a finished step is an instance of one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from dotlog.core.defining.compiling.ground import (
    SUPPLY,
    GroundWriter,
    changes_contexts,
    freshness_checks,
)
from dotlog.core.defining.compiling.scheduling import Scheduler
from dotlog.core.defining.compiling.sentences import ground, sentence, term, tree
from dotlog.core.defining.reading.clauses import Clause, Goal, written_name
from dotlog_engine.trees import Struct, Tree, Var

_CLAIM, _STATED, _FIRST = Var("the claim"), Var("the premises"), Var("stated #0")


def _checked_name(name: str) -> str:
    return f"checked {name}"


def _threaded(clause: Clause, scheduler: Scheduler) -> tuple[list[Goal], Tree]:
    """The goals, of which each premise takes the next of those that are stated; and the rest."""
    goals, rest = list[Goal](), _FIRST
    for position, goal in enumerate(clause.goals, 1):
        later = Var(f"stated #{position}")
        if goal.kind == "premise":
            stated = term("stated", goal.context, Struct(goal.name, goal.parts))
            goals.append(Goal("same", "", (rest, term("[|]", stated, later)), goal.written))
        elif scheduler.has_premises(goal):
            parts = (*goal.parts, rest, later)
            goals.append(goal._replace(name=_checked_name(goal.name), parts=parts))
        else:
            goals.append(goal)
            continue
        rest = later
    return goals, rest


def checking_helpers(clauses: Sequence[Clause], scheduler: Scheduler) -> Iterator[Clause]:
    """For each helper with premises, one that takes those from a list of what is stated."""
    for clause in [clause for clause in clauses if scheduler.has_premises(clause.head)]:
        (goals, rest), head = _threaded(clause, scheduler), clause.head
        head = head._replace(name=_checked_name(head.name), parts=(*head.parts, _FIRST, rest))
        yield clause._replace(head=head, goals=tuple(goals))


def _claim(goal: Goal) -> Struct:
    return term("|-", goal.context, ground(Struct(goal.name, goal.parts)))


def checking_rule(clause: Clause, writer: GroundWriter) -> Struct:
    head, scheduler = clause.head, writer.scheduler
    if any(map(scheduler.has_premises, clause.goals)):
        sides, rest = _threaded(clause, scheduler)
        sides.append(Goal("same", "", (rest, tree([]))))
        matching, known = term("stated_node", _STATED, _FIRST), [*head.variables(), _FIRST]
    else:
        sides = [goal for goal in clause.goals if goal.kind != "premise"]
        matching = term("=", _STATED, [_claim(premise) for premise in clause.premises()])
        known = [variable for goal in (head, *clause.premises()) for variable in goal.variables()]
    order = scheduler.settled(sides, given := set(known))
    for stuck in [goal for goal in sides if goal not in [planned.goal for planned in order]]:
        unknown = [written_name(v) for v in stuck.variables() if v not in given]
        named = [name for name in unknown if " " not in name]
        lack = f"gives `{named[0]}` a value" if named else "gives it the values that it needs"
        raise clause.error(f"this side condition cannot be checked: nothing {lack}", stuck.written)
    goals = writer.goals(
        clause._replace(goals=tuple(sides)), order, [*dict.fromkeys(known)], SUPPLY
    )
    if any(SUPPLY in goal.args for goal in goals):
        goals.insert(0, term("names_of_premises", head.context, _CLAIM, _STATED, SUPPLY))
    goals += freshness_checks(clause, _CLAIM)
    if changes_contexts(clause, scheduler):
        goals.append(term("no_variable_escapes", head.context, _CLAIM, _STATED))
    conclusion = term("=", _CLAIM, _claim(head).args[1])
    allows = term("rule_allows", clause.rule or "", term("|-", head.context, _CLAIM), _STATED)
    return sentence(allows, [conclusion, matching, *goals])
