"""Finds the variables of a clause that are fresh: those that nothing else in it fixes."""

from __future__ import annotations

from dotlog.core.defining.reading.clauses import Clause, Goal, variables_in
from dotlog_engine.trees import Tree, Var


def with_freshness(clause: Clause, is_conjecture: bool = False) -> Clause:
    """A conjecture's head is built from its premises, and so fixes nothing."""
    fixed = set() if is_conjecture else set(clause.head.variables())
    makers = {goal.new_name: goal for goal in reversed(clause.goals) if goal.new_name is not None}
    fresh = [name for name in makers if _is_fresh(name, clause, fixed)]
    goals = [
        goal._replace(
            introduces=goal.new_name in fresh and makers[goal.new_name] is goal,
            is_fresh=goal.is_fresh or _cannot_hold_its_node(goal, clause, fresh),
        )
        for goal in clause.goals
    ]
    return clause._replace(goals=tuple(goals))


def opened_bodies(name: Tree | None, clause: Clause) -> list[Tree]:
    """Those of the binders whose name this variable stands for."""
    openings = [goal for goal in clause.goals if goal.kind == "open" and goal.is_fresh]
    return [goal.parts[0] for goal in openings if goal.parts[1] == name]


def parts_outside(name: Tree | None, helper: Clause) -> list[Tree]:
    """The arguments of a helper that come before the one with this binder. Like the inputs of a
    function, they have their values from outside its scope."""
    holders = opened_bodies(name, helper)
    links = [goal.variables() for goal in helper.goals if goal.kind in ("same", "call")]
    for holder in holders:
        linked = [variable for link in links if holder in link for variable in link]
        holders += [variable for variable in dict.fromkeys(linked) if variable not in holders]
    parts = helper.head.parts
    holding = [n for n, part in enumerate(parts) if {*holders} & {*variables_in([part])}]
    return list(parts[: min(holding, default=0)])


def _is_fresh(name: Tree, clause: Clause, fixed: set[Var]) -> bool:
    if not isinstance(name, Var) or name in fixed:
        return False
    mentions = [goal for goal in clause.goals if name in goal.variables()]
    declaring = [goal for goal in mentions if goal.kind == "extend" and goal.new_name == name]
    if any(goal.kind in ("binds", "same") and name in goal.parts for goal in mentions):
        return False
    if any(_is_given(goal.parts[3], clause, fixed) for goal in declaring):
        return False
    if any(goal.kind == "open" and goal.parts[1] == name for goal in mentions):
        return True
    inner = _extensions([goal.parts[3] for goal in declaring], clause)
    others = [goal for goal in mentions if goal.kind in ("premise", "call")]
    if not declaring:
        return all(goal.kind in ("fresh", "extend") for goal in mentions)
    if not all(goal.parts[0] in _extensions([*fixed], clause) for goal in declaring):
        # What it extends may lack the older names, so another goal may ask for one of those.
        asking = [goal for goal in clause.goals if goal.kind in ("call", "test", "same")]
        if any({name, *inner} & set(goal.variables()) for goal in asking):
            return False
    return all(inner & set(goal.variables()) for goal in others)


def _is_given(context: Tree, clause: Clause, fixed: set[Var]) -> bool:
    """Whether the clause takes this context apart, rather than builds it."""
    return bool(_extensions([context], clause) & fixed)


def _extensions(contexts: list[Tree], clause: Clause) -> set[Tree]:
    found = list(contexts)
    for context in found:
        longer = [g.parts[3] for g in clause.goals if g.kind == "extend" and g.parts[0] == context]
        found += [inner for inner in longer if inner not in found]
    return set(found)


def _cannot_hold_its_node(goal: Goal, clause: Clause, fresh: list[Tree]) -> bool:
    """A body cannot hold a fresh variable, unless each claim that has the body stands in a context
    with that variable, as in `extend(G, E, X, G1), G1 |- F : all(Body), open(Body, X, T)`."""
    if goal.kind != "open" or goal.parts[1] not in fresh:
        return False
    inner = [other.parts[3] for other in clause.goals if other.kind == "extend"]
    claims = [clause.head, *clause.premises()]
    holders = [claim for claim in claims if goal.parts[0] in claim.variables()]
    return not holders or any(claim.context not in inner for claim in holders)
