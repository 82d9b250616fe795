"""Adds the premises of local closure.

dotlog has only closed nodes, and Coq's types also have those with a dangling index. So a rule asks
that a variable be closed, unless one of its premises shows that.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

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
from dotlog_engine.terms import Term

_Typed = tuple[Node, Type]


def _typed(goal: Condition) -> list[_Typed]:
    return list(zip(goal.arguments, goal.types, strict=True))


def is_context(type: Type) -> bool:
    """Judgements take it for granted that a context is closed."""
    return type.kind == "list" and type.parts[0].kind == "pair" and type.parts[0].parts[0] == VAR


class LocalClosure:
    """With `has_integers`, numbers are Z, and being closed is also having no negative one."""

    def __init__(self, syntax: Syntax, has_integers: bool) -> None:
        self.syntax, self.has_integers = syntax, has_integers

    def needs_lc(self, type: Type) -> bool:
        """Whether Coq's type has more than the sort does."""
        kinds = ("set", "number") if self.has_integers else ("set",)
        return bool(self.syntax.variable_sorts(type)) or self.syntax.holds(type, *kinds)

    def premises(
        self, head: Sequence[Node], goals: Sequence[Goal], assumed: Iterable[_Typed] = ()
    ) -> list[Goal]:
        calls = [goal for goal in goals if isinstance(goal, Call) and goal.relation.is_judgement]
        parts = [p for call in calls for p in zip(call.arguments, call.relation.types, strict=True)]
        shown = [*assumed, *[(node, type) for node, type in parts if not is_context(type)]]
        shown += [_typed(goal)[1] for goal in conditions(goals, "binds")]
        shown += [_typed(g)[0] for g in conditions(goals, "member") if is_context(g.types[1])]
        wanted = [*head, *[node for node, type in parts if is_context(type)]]
        wanted += [goal.arguments[1] for goal in conditions(goals, *OPENINGS)]
        closed, asked = set(self._closed_in(shown)), list[Goal]()
        for variable in self._sources(variables_in(wanted), goals, closed):
            type = variable.type
            if not self.needs_lc(type) or is_context(type):
                continue
            if variable not in (closed := self._following(closed, goals)):
                asked.append(Condition("lc", (variable,), (type,)))
                closed.add(variable)
        return asked

    def _closed_in(self, nodes: Iterable[_Typed], around: int = 0) -> Iterator[Variable]:
        """The variables that are closed if the nodes are. One that stands under more binders than
        its own type has might hold their indices."""
        for node, type in nodes:
            depth, type = around + len(type.binders), type.opened
            if isinstance(node, Variable) and depth <= len(node.type.binders):
                yield node
            elif isinstance(node, Term):
                if type.kind == "sort":
                    types = self.syntax.constructors[node.functor].parts
                else:
                    types = (*type.parts, type) if type.kind == "list" else type.parts
                yield from self._closed_in(zip(node.args, types, strict=True), depth)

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
        flows = [(goal.arguments[:-1], _typed(goal)[-1:]) for goal in self._preserving(goals)]
        flows += [(goal.arguments[-1:], _typed(goal)[:1]) for goal in conditions(goals, *OPENINGS)]
        collecting = conditions(goals, "member", "element", "append", "set_of")
        flows += [(goal.arguments[-1:], _typed(goal)[:-1]) for goal in collecting]
        before = -1
        while before != (before := len(closed)):
            for sources, targets in flows:
                if all(v in closed or v.type == VAR for v in variables_in(sources)):
                    closed |= set(self._closed_in(targets))
        return closed
