"""A query may name the variables that its rules make and give back. A search numbers them in its
own way, so it is asked for those parts, and its derivation is renamed to fit the query."""

from __future__ import annotations

from typing import NamedTuple

from dotlog.core.defining.rounds import Found
from dotlog.core.grammars.grammar import Grammar
from dotlog.core.grammars.nodes import (
    bindings_of,
    constructor_and_parts,
    is_instance,
    node,
    renamed,
    rewritten,
    variables_of,
)
from dotlog.core.grammars.parsing import Query
from dotlog_engine.terms import Term, Value, bottom_up, make


class GivenBack(NamedTuple):
    """`claim` has a hole for each part that mentions one of the `new` variables."""

    query: Query
    claim: Value
    holes: int
    new: set[int]
    positions: list[int]

    def fitted(self, found: Found) -> Found | None:
        derived, wanted = [
            constructor_and_parts(claim)[1] for claim in (found.step.args[2], self.query.claim)
        ]
        numbers: dict[int, int] = {}
        for position in self.positions:
            pairs = zip(bindings_of(derived[position]), bindings_of(wanted[position]), strict=False)
            numbers |= {made: named for (made, _), (named, _) in pairs if named in self.new}
        # The other variables that the search made must keep out of the way of the query's.
        others = variables_of(found.step) - variables_of(self.query.context.value, self.claim)
        beyond = max([*others, *self.query.context.names], default=0)
        if not numbers.keys() <= others:
            return None
        step = renamed(found.step, {made: made + beyond for made in others} | numbers)
        assert isinstance(step, Term)
        fillings: dict[Value, Value] = {}
        if not is_instance(step.args[2], self.query.claim, "hole", fillings):
            return None
        holes = range(1, len(self.query.holes) + 1)
        return Found(tuple([fillings[make("hole", number)] for number in holes]), step)


def given_back(grammar: Grammar, query: Query) -> GivenBack | None:
    """None unless only a context that is given back declares some variable of the query."""
    name, parts = constructor_and_parts(query.claim)
    for head, taken, back in grammar.context_parts():
        if (head.name, len(head.args)) != (name, len(parts)):
            continue
        inputs = [parts[head.args.index(variable)] for variable in taken]
        positions = [head.args.index(variable) for variable in back]
        declared = {number for at in positions for number, _ in bindings_of(parts[at])}
        if new := declared - variables_of(query.context.value, *inputs):
            asked = [
                make("hole", f"part {at}") if new & variables_of(part) else part
                for at, part in enumerate(parts)
            ]
            return GivenBack(query, *_with_holes_in_order(node(str(name), asked)), new, positions)
    return None


def _with_holes_in_order(claim: Value) -> tuple[Value, int]:
    """Numbered from 1 by the first part that has each; and how many there are."""
    terms = [term for part in constructor_and_parts(claim)[1] for term in bottom_up([part])]
    holes = dict.fromkeys([term for term in terms if term.functor == "hole"])
    numbered = {hole: make("hole", number) for number, hole in enumerate(holes, 1)}
    return rewritten(claim, numbered.get), len(holes)
