"""Reads off the rules what each does for its judgement, for rules/core/defining/focusing.pl.

A judgement has a subject, such as the term, and its other parts classify that. A rule eliminates a
form if a premise's classifier has it and the conclusion's does not; that premise is the principal
one. A rule that leaves the subject as it is either coerces it, or generalises it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dotlog.core.defining.reading.clauses import Clause, Goal, variables_in
from dotlog.core.defining.reading.freshness import opened_bodies
from dotlog_engine.trees import Struct, Tree, Var


class Role(NamedTuple):
    """`premise` is the goal that the role is about, if there is one."""

    kind: str
    premise: Goal | None = None


def subject_position(rules: Sequence[Clause]) -> int:
    """The first part that the rules tell apart by at least half as many forms as any."""
    columns = zip(*[rule.head.parts for rule in rules], strict=True)
    counts = [len({p.indicator for p in parts if isinstance(p, Struct)}) for parts in columns]
    return next(n for n, count in enumerate(counts) if 2 * count >= max(counts))


def contexts_only_grow(rules: Sequence[Clause]) -> bool:
    """Whether contexts only grow, so that a second variable of one entry proves nothing new."""
    for rule in rules:
        grown = {
            rule.head.context,
            *[g.parts[3] for g in rule.goals if g.introduces and g.parts[3:]],
        }
        if any(premise.context not in grown for premise in rule.premises()):
            return False
        if any(goal.kind == "call" and rule.head.context in goal.parts for goal in rule.goals):
            return False
    return True


def role_of(rule: Clause, position: int) -> Role:
    """Contexts that are parts of the judgement classify nothing."""
    if not rule.contexts or position >= len(rule.head.parts) - rule.contexts:
        return _role(rule, position)

    def bare(goal: Goal) -> Goal:
        is_recursive = goal.key == rule.head.key
        return goal._replace(parts=goal.parts[: -rule.contexts]) if is_recursive else goal

    goals = [*map(bare, rule.goals)]
    if goals == list(rule.goals) and _is_a_leaf(rule, position):
        return Role("head")
    kind, premise = _role(rule._replace(head=bare(rule.head), goals=tuple(goals)), position)
    if kind == "head" and any(goal.is_each for goal in rule.goals):
        # Its premises are in a list form, as those of a record are.
        return Role("introduction")
    return Role(kind, premise and rule.goals[goals.index(premise)])


def _is_a_leaf(rule: Clause, position: int) -> bool:
    """Whether its subject is a constant or a name. Its premises then are about the context."""
    subject = rule.head.parts[position]
    if isinstance(subject, Var):
        return any(getattr(goal.written, "name", "") == "variable" for goal in rule.goals)
    return len(variables_in([subject])) < 2 and not any(
        goal.kind == "open" or goal.is_each for goal in rule.goals
    )


def _role(rule: Clause, position: int) -> Role:
    head = rule.head
    recursive = [goal for goal in rule.premises() if goal.key == head.key]
    forms = _forms(_classifier(head, position))
    if isinstance(subject := head.parts[position], Var):
        about_it = [goal for goal in rule.premises() if subject in goal.parts]
        if about_it and generalised_name(rule, position):
            return Role("generalisation", about_it[0])
        for premise in [goal for goal in recursive if goal.parts[position] == subject]:
            if _forms(_classifier(premise, position)) - forms:
                return Role("instantiation", premise)
            if not forms - _forms(_classifier(premise, position)):
                return Role("subsumption", premise)
    if not recursive:
        is_lookup = any(goal.kind == "binds" for goal in rule.goals)
        return Role("head" if is_lookup or not rule.premises() else "introduction")
    for principal in [goal for goal in recursive if _forms(_classifier(goal, position)) - forms]:
        passed = _shared(head, [goal for goal in recursive if goal is not principal], position)
        is_positive = passed - set(variables_in(_classifier(principal, position)))
        return Role("case_analysis" if is_positive else "elimination", principal)
    passes_on = _classifier(recursive[-1], position) == _classifier(head, position)
    is_cut = passes_on and recursive[1:] and not _shared(head, recursive[:1], position)
    return Role("cut" if is_cut else "introduction")


def generalised_name(rule: Clause, position: int) -> Tree | None:
    """The fresh variable that a binder of the conclusion's classifier stands for."""
    classifier = variables_in(_classifier(rule.head, position))
    names = [goal.new_name for goal in rule.goals if goal.introduces]
    return next((x for x in names if any(b in classifier for b in opened_bodies(x, rule))), None)


def _classifier(goal: Goal, position: int) -> tuple[Tree, ...]:
    return goal.parts[:position] + goal.parts[position + 1 :]


def _shared(head: Goal, premises: Sequence[Goal], position: int) -> set[Var]:
    of_premises = variables_in([part for goal in premises for part in _classifier(goal, position)])
    return set(variables_in(_classifier(head, position))) & set(of_premises)


def _forms(trees: Sequence[Tree]) -> set[str]:
    def indicators(tree: Tree) -> Iterator[str]:
        if isinstance(tree, Struct):
            yield tree.indicator
            for part in tree.args:
                yield from indicators(part)

    return {indicator for tree in trees for indicator in indicators(tree)}
