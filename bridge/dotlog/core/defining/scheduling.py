"""Finds the modes in which a judgement or a helper runs on ground values, and orders its goals."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from dotlog.core.defining.clauses import Clause, Goal, Test, variables_in
from dotlog_engine.trees import Tree, Var

Key = tuple[str, int]
# Whether each part is known.
Mode = tuple[bool, ...]
_MOST_OUTPUTS = 3


class Planned(NamedTuple):
    goal: Goal
    mode: Mode


def modes_of(arity: int) -> list[Mode]:
    found = product((True, False), repeat=arity) if arity < 12 else [(True,) * arity]
    return [mode for mode in found if mode.count(False) <= _MOST_OUTPUTS]


class Scheduler:
    def __init__(self, clauses: Sequence[Clause], tests: Mapping[str, Test]) -> None:
        self.tests = tests
        self.clauses: dict[Key, list[Clause]] = {}
        for clause in clauses:
            self.clauses.setdefault(clause.head.key, []).append(clause)
        self._reached = {key: self._reach(key) for key in self.clauses}
        # Every mode is taken to work until one of its clauses shows otherwise.
        self._failing: set[tuple[Key, Mode]] = set()
        self._assumed: dict[tuple[Key, Mode], None] = {}
        self._settled: set[tuple[Key, Mode]] = set()

    def _reach(self, key: Key) -> set[Key]:
        found, waiting = set[Key](), [key]
        while waiting:
            own = [goal for one in self.clauses.get(waiting.pop(), ()) for goal in one.goals]
            own += [
                call
                for goal in own
                if goal.name in self.tests and (call := self.tests[goal.name].call)
            ]
            waiting += (new := {goal.key for goal in own} - found)
            found |= new
        return found

    def leads_to(self, key: Key, other: Key) -> bool:
        return other in self._reached.get(key, ())

    def works(self, key: Key, mode: Mode) -> bool:
        self._assume(key, mode)
        while not self._settled >= self._assumed.keys():
            for one in [one for one in self._assumed if one not in self._settled]:
                self._settled.add(one)
                if any(
                    self.plan(clause, one[1]) is None for clause in self.clauses.get(one[0], ())
                ):
                    self._failing.add(one)
                    self._settled = set(self._failing)
                    break
        return (key, mode) not in self._failing

    def _assume(self, key: Key, mode: Mode) -> bool:
        # With nothing known, recursion has no end of answers.
        if mode and not any(mode) and self.leads_to(key, key):
            self._failing.add((key, mode))
        if (key, mode) not in self._failing:
            self._assumed[key, mode] = None
        return (key, mode) not in self._failing

    def plan(self, clause: Clause, mode: Mode) -> list[Planned] | None:
        given = [part for part, is_known in zip(clause.head.parts, mode, strict=True) if is_known]
        known = set(variables_in([clause.head.context, *given]))
        if len(order := self.ordered(clause.goals, known)) < len(clause.goals):
            return None
        return self._finished(clause, order, [v for v in clause.head.variables() if v not in known])

    def _finished(
        self, clause: Clause, order: list[Planned], free: list[Var]
    ) -> list[Planned] | None:
        return None if free else order

    def settled(self, goals: Sequence[Goal], known: set[Var]) -> list[Planned]:
        """As `ordered`, but with no mode that has only been assumed."""
        while True:
            order = self.ordered(goals, own := set(known))
            calls = [self._callee(one) for one in order]
            if False not in [self.works(*call) for call in calls if call]:
                known |= own
                return order

    def _callee(self, planned: Planned) -> tuple[Key, Mode] | None:
        goal = planned.goal
        if goal.kind == "test" and (call := (test := self.tests[goal.name]).call):
            return call.key, tuple([n < test.inputs for n in range(len(call.parts))])
        return (goal.key, planned.mode) if goal.kind in ("premise", "call") else None

    def ordered(self, goals: Iterable[Goal], known: set[Var]) -> list[Planned]:
        """As many as can run, mostly in the order of the text. `known` grows."""
        waiting, order = list(goals), []
        while ready := [one for goal in waiting if (one := self._planned(goal, known))]:
            order.append(chosen := min(ready, key=_haste))
            waiting.remove(chosen.goal)
            known |= set(chosen.goal.variables())
        return order

    def _planned(self, goal: Goal, known: set[Var]) -> Planned | None:
        def is_known(tree: Tree) -> bool:
            return known >= set(variables_in([tree]))

        planned = Planned(goal, mode := tuple(map(is_known, goal.parts)))
        match goal.kind, mode:
            case ("same", (True, _) | (_, True)) | ("binds", (True, _, _)):
                return planned
            case ("extend", (True, True, _, _) | (_, _, _, True)) | ("open", (True, True, _)):
                return planned
            case "open", (_, True, True) if goal.is_fresh:
                return planned
            case "test", _ if not all(mode[: self.tests[goal.name].inputs]):
                return None
            case "premise" | "call" | "test", _ if is_known(goal.context):
                call = self._callee(planned)
                return planned if call is None or self._assume(*call) else None
        return None


class InventingScheduler(Scheduler):
    """It also lets a rule leave a part of its conclusion free, as `S <: top` does with S. Every
    node of that sort is then tried, up to a size."""

    def _assume(self, key: Key, mode: Mode) -> bool:
        return (any(mode) or not mode) and super()._assume(key, mode)

    def _finished(
        self, clause: Clause, order: list[Planned], free: list[Var]
    ) -> list[Planned] | None:
        sorts = dict(clause.sorts)
        if not set(free) <= sorts.keys():
            return None
        goals = [Goal("any", sorts[one], (one,), context=clause.head.context) for one in free]
        return order + [Planned(goal, (False,)) for goal in goals]


def _haste(planned: Planned) -> int:
    """What cannot branch comes first, and what is told nothing last."""
    goal, mode = planned
    if goal.kind in ("same", "test") or (goal.kind == "call" and all(mode)):
        return 0
    return 1 if any(mode) or not mode else 2
