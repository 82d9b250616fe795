"""Named inference rules, `'Name' @ G |- Claim :- Body`, and the clauses made from each.

One text has two readings. `rule_allows/3` checks a finished step. `rule/4` runs the rule
backward, and asks `premise/3` for each premise and `premises/3` for a list of them; `added_rule/4`
does so for extensions alone.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from dotlog_engine.sources import Source
from dotlog_engine.trees import Struct, Tree, Var, conjunction, conjuncts, list_tree, variables

_TAKES_JUDGEMENT = {"rule/4": 2, "added_rule/4": 2, "premise/3": 1}
_TESTS = ("\\+", "\\=", "==", "\\==", "<", ">", "=<", ">=")

# Variables that no rule file can spell.
SOLVER = Var("the solver")


@dataclass(frozen=True, slots=True)
class NamedRule:
    name: str
    context: Tree
    claim: Struct
    body: Tree
    source: Source
    line: int


def is_premise(goal: Tree) -> bool:
    return isinstance(goal, Struct) and goal.indicator == "|-/2"


def flattened(goal: Struct) -> Struct:
    """Gives each form of judgement its own predicate, so that each side has its own mode."""
    position = _TAKES_JUDGEMENT.get(goal.indicator)
    match None if position is None else goal.args[position]:
        case Struct("|-", (context, Struct(form, sides))) if position is not None:
            arguments = (*goal.args[:position], context, *sides, goal.args[-1])
            return Struct(f"{goal.name} {form}", arguments, goal.line)
    return goal


def readings(rule: NamedRule) -> Iterator[tuple[Struct, Tree, bool]]:
    """The head and body of each clause, and whether a mode may do without it."""
    yield *_checking(rule), False
    yield *_running(rule, "rule"), True
    if rule.source.extension:
        yield *_running(rule, "added_rule"), True


def _conclusion(rule: NamedRule) -> Struct:
    return Struct("|-", (rule.context, rule.claim))


def _checking(rule: NamedRule) -> tuple[Struct, Tree]:
    stated: list[Tree] = []
    rest: Tree | None = None
    goals: list[Tree] = []
    for goal in conjuncts(rule.body):
        match goal:
            case Struct("|-", (context, claim)):
                given = Var(f"context {len(stated)}")
                stated.append(Struct("|-", (given, claim)))
                goals.append(Struct("weakens", (given, context), goal.line))
            case Struct("premises", (judgements,)):
                rest = Var("other premises")
                goals.append(Struct("all_weaken", (rest, judgements), goal.line))
            case _:
                goals.append(goal)
    arguments = (Struct(rule.name), _conclusion(rule), list_tree(stated, rest))
    return Struct("rule_allows", arguments), conjunction(goals)


def _with_late_tests(rule: NamedRule) -> Iterator[Tree]:
    """The check of a step knows all that its premises state. So here a test waits for those that
    give its variables their values."""
    goals, waiting = conjuncts(rule.body), list[Tree]()
    unknown = {variable for goal in filter(is_premise, goals) for variable in variables(goal)}
    unknown -= set(variables(_conclusion(rule)))
    for goal in goals:
        if isinstance(goal, Struct) and goal.name in _TESTS:
            waiting.append(goal)
        else:
            unknown -= set(variables(goal))
            yield goal
        ready = [test for test in waiting if unknown.isdisjoint(variables(test))]
        waiting = [test for test in waiting if test not in ready]
        yield from ready


def _running(rule: NamedRule, name: str) -> tuple[Struct, Tree]:
    proofs: list[Tree] = []
    goals: list[Tree] = []
    rest: Tree | None = None
    for goal in _with_late_tests(rule):
        if isinstance(goal, Struct) and goal.indicator == "premises/1":
            rest = Var("other proofs")
            goal = Struct("premises", (SOLVER, *goal.args, rest), goal.line)
        elif is_premise(goal):
            proofs.append(Var(f"proof {len(proofs)}"))
            goal = flattened(Struct("premise", (SOLVER, goal, proofs[-1]), rule.line))
        goals.append(goal)
    call = Struct(name, (SOLVER, Struct(rule.name), _conclusion(rule), list_tree(proofs, rest)))
    return flattened(call), conjunction(goals)
