"""Infers the sorts of the helpers' arguments, which no file declares."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from dotlog.core.defining.reading.clauses import Clause
from dotlog.core.defining.reading.sorting import Sorts
from dotlog.core.grammars.forms import CONTEXT
from dotlog.core.grammars.grammar import Grammar, Part
from dotlog_engine.errors import RuleError
from dotlog_engine.trees import Struct, Tree

_Argument = tuple[tuple[str, int], int]


class HelperSorts:
    """An argument has the sort that the calls and the clauses agree on. One without any may hold
    nodes that no form writes. `slips` are the constructors that a sort lacks."""

    def __init__(
        self, grammar: Grammar, rules: Sequence[Clause], helpers: Sequence[Clause]
    ) -> None:
        self._grammar, self._defined = grammar, {helper.head.key for helper in helpers}
        self._parts: dict[_Argument, set[Part]] = {}
        self.slips: dict[tuple[str, int, str], RuleError] = {}
        before = None
        while before != (found := sum(map(len, self._parts.values()))):
            before = found
            for clause in [*rules, *helpers]:
                if sorts := self._sorts(clause):
                    for at, tree in self._arguments(clause):
                        if part := sorts.part_of(tree):
                            self._parts.setdefault(at, set()).add(part)

    def elaborated(self, helper: Clause) -> Clause:
        """The claims of a helper must keep to the grammar. The rest of it only should."""
        if sorts := self._sorts(helper):
            return sorts.elaborated()
        return Sorts(self._grammar, helper).elaborated() if helper.premises() else helper

    def _arguments(self, clause: Clause) -> list[tuple[_Argument, Tree]]:
        calls = [goal for goal in (clause.head, *clause.goals) if goal.key in self._defined]
        return [((call.key, n), tree) for call in calls for n, tree in enumerate(call.parts)]

    def _sorts(self, clause: Clause) -> Sorts | None:
        agreed = {at: part for at, (part, *others) in self._parts.items() if not others}
        known = [(tree, agreed[at]) for at, tree in self._arguments(clause) if at in agreed]
        given = [(tree, part) for tree, part in known if part.sort != CONTEXT]
        try:
            return Sorts(self._grammar, clause, given)
        except RuleError as error:
            written = {node for tree, _ in given for node in _constructors(tree)}
            strangers = written - self._grammar.constructors()
            if any(f"`{name}`" in error.message for name, _ in strangers):
                self.slips[error.file, error.line, error.message] = error
            return None


def _constructors(tree: Tree) -> Iterator[tuple[str, int]]:
    if isinstance(tree, Struct):
        yield tree.name, len(tree.args)
        for argument in tree.args:
            yield from _constructors(argument)
