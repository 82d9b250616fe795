"""Adds the premises of local closure.

dotlog has only closed nodes, and Coq's types also have those with a dangling index. So a rule asks
that a variable be closed, unless one of its premises shows that.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from dotlog.languages.defined.coq.formulas import (
    FUNCTIONS,
    OPENINGS,
    VAR,
    Call,
    Condition,
    Goal,
    Node,
    Type,
    Variable,
    conditions,
    variables_in,
)
from dotlog.languages.defined.coq.syntax import Syntax


def is_context(type: Type) -> bool:
    """Judgements take it for granted that a context is closed."""
    return type.kind == "list" and type.parts[0].kind == "pair" and type.parts[0].parts[0] == VAR


class Closure:
    """With `has_integers`, numbers are Z, and being closed is also having no negative one."""

    def __init__(self, syntax: Syntax, has_integers: bool) -> None:
        self.syntax, self.has_integers = syntax, has_integers

    def matters(self, type: Type) -> bool:
        """Whether Coq's type has more than the sort does."""
        kinds = ("set", "number") if self.has_integers else ("set",)
        return bool(self.syntax.variable_sorts(type)) or self.syntax.holds(type, *kinds)

    def premises(
        self, head: Sequence[Node], goals: Sequence[Goal], assumed: Iterable[Node] = ()
    ) -> list[Goal]:
        calls = [goal for goal in goals if isinstance(goal, Call) and goal.relation.is_judgement]
        shown, wanted = list(assumed), list(head)
        for call in calls:
            for node, type in zip(call.arguments, call.relation.types, strict=True):
                (wanted if is_context(type) else shown).append(node)
        shown += [goal.arguments[1] for goal in conditions(goals, "binds")]
        shown += [g.arguments[0] for g in conditions(goals, "member") if is_context(g.types[1])]
        wanted += [goal.arguments[1] for goal in conditions(goals, *OPENINGS)]
        closed, asked = set(variables_in(shown)), list[Goal]()
        for variable in self._sources(variables_in(wanted), goals, closed):
            type = variable.type
            if not self.matters(type) or is_context(type):
                continue
            if variable not in (closed := self._following(closed, goals)):
                asked.append(Condition("lc", (variable,), (type,)))
                closed.add(variable)
        return asked

    def _sources(
        self, wanted: list[Variable], goals: Sequence[Goal], closed: set[Variable]
    ) -> list[Variable]:
        """Those that the wanted are computed from, and then the computed ones."""
        computed: list[Variable] = []
        for variable in wanted:
            for goal in self._preserving(goals):
                if goal.arguments[-1] is variable and variable not in (*computed, *closed):
                    computed.append(variable)
                    wanted += [v for v in variables_in(goal.arguments[:-1]) if v not in wanted]
        return [*[variable for variable in wanted if variable not in computed], *computed]

    def _preserving(self, goals: Sequence[Goal]) -> list[Condition]:
        """The functions that give closed nodes for closed ones."""
        joins = [g for g in conditions(goals, "union", "set_of") if g.types[-1] in self.syntax.maps]
        return [g for g in conditions(goals, *FUNCTIONS) if g.name != "-" and g not in joins]

    def _following(self, closed: set[Variable], goals: Sequence[Goal]) -> set[Variable]:
        flows = [(goal.arguments[:-1], goal.arguments[-1:]) for goal in self._preserving(goals)]
        flows += [(goal[1][-1:], goal[1][:1]) for goal in conditions(goals, *OPENINGS)]
        flows += [(goal[1][-1:], goal[1][:-1]) for goal in conditions(goals, "member", "element")]
        flows += [(goal[1][-1:], goal[1][:-1]) for goal in conditions(goals, "append", "set_of")]
        before = -1
        while before != (before := len(closed)):
            for sources, targets in flows:
                if all(v in closed or v.type == VAR for v in variables_in(sources)):
                    closed |= set(variables_in(targets))
        return closed
