"""Puts the search for a given into words. rules/scala/givens/search.pl says what a trace is."""

from __future__ import annotations

from collections.abc import Iterator

from dotlog.languages.scala.asking.explaining import Explainer
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.expressions.writing import CoreWriter
from dotlog.languages.scala.naming.printing import Printer
from dotlog.languages.scala.naming.scopes import head_of, is_a
from dotlog.languages.scala.naming.terms import replaced
from dotlog_engine.terms import Term, Value, bottom_up, elements, make

_WHY_IT_LOST = {
    "nesting": "is nested more deeply",
    "inheritance": "is declared in a class that extends its class",
    "specificity": "is more specific",
    "no_conditions": "needs no other given",
    "conditions": "needs more specific givens",
}
_MOST_LINES: int = strategy("shown")["lines_of_a_search"]


def _rows(trace: Term) -> list[tuple[Value, Value]]:
    return [(row.args[0], row.args[1]) for row in elements(trace.args[1])]


def _needed(trace: Term) -> list[tuple[Value, Term]]:
    rows = _rows(trace)
    return [
        (c, f.args[0])
        for c, f in rows
        if isinstance(f, Term) and f.functor == "needs" and c != "not_given"
    ]


def _depth(trace: Term) -> int:
    return 1 + max([_depth(inner) for _, inner in _needed(trace)], default=0)


def _descent(trace: Term) -> Iterator[tuple[Term, Value, Term]]:
    """Each trace on the way to the deepest goal, the candidate taken in it, and what that needs."""
    for _ in range(_MOST_LINES - 1):
        if not (needed := _needed(trace)):
            return
        callee, inner = max(needed, key=lambda row: _depth(row[1]))
        yield trace, callee, inner
        trace = inner


def missing_goals(trace: Term) -> Iterator[Value]:
    """The deepest first."""
    for _, inner in _needed(trace):
        yield from missing_goals(inner)
    yield trace.args[0]


class TraceExplainer:
    def __init__(self, show: Printer, solved: Value = "[]") -> None:
        self.show, self.writer = show, CoreWriter(show)
        self._solved = {pair.args[0]: pair.args[1] for pair in elements(solved)}

    def goal(self, goal: Value) -> str:
        goal = replaced(goal, self._solved)
        blank = make("wild", "nothing", "any")
        return self.show(
            replaced(goal, {part: blank for part in bottom_up([goal]) if is_a(part, "tv")})
        )

    def _name(self, callee: Value) -> str:
        if not isinstance(callee, Term):
            return {"again": "the instance that is being made"}.get(str(callee), "the compiler")
        path = callee.args[0]
        declared = Explainer(self.show).declaration(path)
        name = self.show(head_of(path)) if callee.functor == "new" else self.writer.path(path)
        return (
            f"{name} ({declared.place})"
            if declared and declared.origin.kind != "question"
            else name
        )

    def success(self, trace: Term, depth: int = 0) -> Iterator[str]:
        """What was taken for each goal, and why each rival lost."""
        margin = "  " * depth
        for callee, status in sorted(_rows(trace), key=lambda row: not is_a(row[1], "won")):
            match status:
                case Term("won", (inner,)):
                    yield f"{margin}{self.goal(trace.args[0])} comes from {self._name(callee)}"
                    for condition in [part for part in elements(inner) if isinstance(part, Term)]:
                        yield from self.success(condition, depth + 1)
                case Term("lost", (why, winner)):
                    rival, best = self._name(callee), self._name(winner).partition(" (")[0]
                    yield f"{margin}  not from {rival}, since {best} {_WHY_IT_LOST[why]}"
                case _ if status != "preferred_later":
                    yield f"{margin}  not from {self._name(callee)}, {self._fault(status)}"

    def _fault(self, status: Value) -> str:
        match status:
            case Term("needs", (inner,)):
                return f"which needs {self.goal(inner.args[0])}"
            case Term("gives", (other,)):
                return f"which gives {self.goal(other)}"
        return "whose search would never end"

    def later_choices(self, trace: Value) -> Iterator[str]:
        for attempt in [part for part in bottom_up([trace]) if part.functor == "tried"]:
            for callee in [
                callee for callee, status in _rows(attempt) if status == "preferred_later"
            ]:
                goal = self.goal(attempt.args[0])
                yield f"for {goal}, Scala 3.7 prefers the more general {self._name(callee)}"

    def failure(self, trace: Term) -> list[str]:
        """The goals down to the deepest that fails, and last the cause."""
        steps = list(_descent(trace))
        needs = [
            f"{self.goal(outer.args[0])}, for {self._name(callee)}" for _, callee, outer in steps
        ]
        return [self.goal(trace.args[0]), *needs, self._cause(steps[-1][2] if steps else trace)]

    def other_attempts(self, trace: Term) -> Iterator[str]:
        for outer, callee, _ in _descent(trace):
            for other, status in _rows(outer):
                if other != callee and status != "tied":
                    goal, name = self.goal(outer.args[0]), self._name(other)
                    yield f"{goal} might also come from {name}, {self._fault(status)}"

    def tied(self, trace: Term) -> list[str]:
        """The values between which the search for the goal itself cannot choose."""
        callees = [callee for callee, status in _rows(trace) if status == "tied"]
        return [self.writer.path(callee.args[0]) for callee in callees if isinstance(callee, Term)]

    def _cause(self, trace: Term) -> str:
        goal, rows = self.goal(trace.args[0]), _rows(trace)
        if tied := [self._name(callee) for callee, status in rows if status == "tied"]:
            return f"{' and '.join(tied)} are ambiguous: each is a {goal}, and none is better"
        if rows and rows[0][1] == "unspecific":
            return f"the compiler seeks no given {goal}, since that type is not specific enough"
        if rows and rows[0][0] == "not_given":
            assert isinstance(rows[0][1], Term)
            return f"there is a given {self.goal(rows[0][1].args[0].args[0])}"
        if rows:
            return (
                f"{goal} could come only from {self._name(rows[0][0])}, {self._fault(rows[0][1])}"
            )
        return f"no given {goal} is in scope, or in the companions of its classes"
