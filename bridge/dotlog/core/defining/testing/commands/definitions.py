"""Tells the goals of a rule that test something from those that only define a variable."""

from __future__ import annotations

from dotlog.core.defining.reading.clauses import variables_in, written_name
from dotlog_engine.trees import Struct, Tree, Var, conjuncts, variables

# The last part of each is what it makes of the others.
_BINDING = ("open", "open_all", "close", "extend", "extend_all")


def defined_variable(goal: Tree, head: Struct, body: Tree) -> str | None:
    """Its name, if the goal does nothing but give it a value."""
    if not isinstance(goal, Struct) or goal.name == "|-":
        return None
    others = [other for other in conjuncts(body) if other is not goal]
    found = [*_results(goal, head, others), *_contexts_computed(goal, head, others)]
    return written_name(found[0]) if found else None


def _results(goal: Struct, head: Struct, others: list[Tree]) -> list[Var]:
    """A result that is fixed elsewhere too is compared with that, and so is tested."""
    match goal:
        case Struct("=", _) if set(variables(goal)) <= set(variables(head)):
            return []
        case Struct("=", (Var() as whole, Struct() as pattern)) if whole in variables_in([head]):
            named = set(variables_in(others)) - set(variables(head))
            is_alone = whole not in variables_in([head.args[0], *others])
            return [whole] if is_alone else [v for v in variables(pattern) if v in named]
        case Struct("=" | "is", (left, right)):
            mentions = [v for tree in [head, left, right] for v in variables(tree)]
            return [
                side
                for side in ([left] if goal.name == "is" else [left, right])
                if isinstance(side, Var) and mentions.count(side) <= 2
                if side not in variables_in([head.args[0], *others])
            ]
        case Struct(name, (*_, Var() as result)) if name in _BINDING:
            premises = [other for other in others if getattr(other, "name", "") == "|-"]
            is_shared = result in variables_in([head]) and result in variables_in(premises)
            return [] if is_shared or result == head.args[0] else [result]
    return []


def _contexts_computed(goal: Struct, head: Struct, others: list[Tree]) -> list[Var]:
    """Those of other premises, which nothing else fixes."""
    contexts, fixing = list[Tree](), list[Tree]([head])
    for other in others:
        match other:
            case Struct("|-", (context, claim)):
                contexts.append(context)
                fixing.append(claim)
            case _:
                fixing.append(other)
    loose = set(variables_in(contexts)) - set(variables_in(fixing))
    return [variable for variable in variables_in([goal]) if variable in loose]
