"""What is known of types before any is inferred."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from dotlog.core.defining.reading.clauses import COMPARISONS
from dotlog.languages.defined.coq.formulas import (
    ARITHMETIC,
    LISTINGS,
    NUMBER,
    OPENINGS,
    VAR,
    Call,
    Condition,
    Node,
    Variable,
    calls_in,
    conditions,
    list_of,
    pair_of,
    set_of,
)
from dotlog.languages.defined.coq.syntax import JUDGEMENT, Syntax
from dotlog.languages.defined.coq.translating.lattice import (
    TypeOrUnknown,
    Unknown,
)
from dotlog.languages.defined.coq.translating.lowering import Clause, Key

_NAMING = ("made", "variable", "absent", "undeclared", "binds")


def signature(goal: Condition, syntax: Syntax) -> list[TypeOrUnknown]:
    """The types of the arguments of a side condition, with new unknowns."""
    if goal.name in (*ARITHMETIC, *COMPARISONS, "number"):
        return [NUMBER] * len(goal.arguments)
    context, first, second = syntax.context, Unknown(), Unknown()
    members, table = set_of(first), set_of(pair_of(first, second))
    signatures: dict[str, list[TypeOrUnknown]] = {
        "false": [],
        "=": [first, first],
        "premise": [context, JUDGEMENT],
        "binds": [VAR, syntax.entry, context],
        "made": [VAR, syntax.entry] if goal.arguments[1:] else [VAR],
        "variable": [VAR],
        "absent": [VAR, first],
        "undeclared": [VAR, context],
        **dict.fromkeys(OPENINGS, [first, second, Unknown()]),
        "member": [first, list_of(first)],
        "is_no_key": [first, list_of(pair_of(first, second))],
        "append": [list_of(first)] * 3,
        "length": [list_of(first), NUMBER],
        "set_of": [list_of(first), members],
        "element": [first, members],
        **dict.fromkeys(LISTINGS, [members, list_of(first)]),
        "subset": [members] * 2,
        **dict.fromkeys(("union", "intersection", "difference"), [members] * 3),
        "updated": [table, first, second, table],
        "domain": [second, members],
        "free_variables": [second, set_of(Unknown(VAR))],
    }
    if goal.name not in signatures:
        raise goal.place.refusal("Coq has no such side condition")
    return signatures[goal.name]


def name_arguments(helpers: Mapping[Key, Sequence[Clause]]) -> set[tuple[Key, int]]:
    """Those that are a name in every clause."""
    found = {(key, n) for key in helpers for n in range(key[1])}

    def names(clause: Clause, known: set[tuple[Key, int]]) -> list[Node]:
        calls = [goal for goal in clause.goals if isinstance(goal, Call)]
        passed = [a for c in calls for n, a in enumerate(c.arguments) if (c.relation, n) in known]
        named = [goal.arguments[0] for goal in conditions(clause.goals, *_NAMING)]
        return [node for node in (*named, *passed) if isinstance(node, Variable)]

    # An argument that is only handed on to the same helper says nothing.
    for key, n in sorted(found):
        is_read = [c for c in helpers[key] if key not in [g.relation for g in calls_in(c.goals)]]
        found -= set() if is_read else {(key, n)}
    while wrong := {
        (key, n) for key, n in found if any(c.head[n] not in names(c, found) for c in helpers[key])
    }:
        found -= wrong
    return found
