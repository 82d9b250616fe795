"""Finds the modes in which a judgement or a helper runs on ground values, and orders its goals."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from enum import IntEnum, auto
from functools import cache, partial
from itertools import compress, product
from typing import NamedTuple

from dotlog.core.defining.reading.clauses import Clause, Goal, Test, variables_in
from dotlog.core.defining.strategy import strategy
from dotlog_engine.trees import Tree, Var, variables

Key = tuple[str, int]
# Whether each part is known.
Mode = tuple[bool, ...]
_Call = tuple[Key, Mode]


class Planned(NamedTuple):
    goal: Goal
    mode: Mode

    @property
    def makes_a_name(self) -> bool:
        if self.goal.kind == "extend":
            return not (self.mode[2] or self.mode[3])
        return self.goal.kind == "fresh" and not self.mode[0]


def modes_of(arity: int) -> list[Mode]:
    limits = strategy("modes")
    if arity > limits["parts"]:
        return [(True,) * arity]
    found = product((True, False), repeat=arity)
    return [mode for mode in found if mode.count(False) <= limits["unknown"]]


class Scheduler:
    def __init__(self, clauses: Sequence[Clause], tests: Mapping[str, Test]) -> None:
        self.tests = tests
        self.clauses: dict[Key, list[Clause]] = {}
        for clause in clauses:
            self.clauses.setdefault(clause.head.key, []).append(clause)
        self._reached = {key: self._reach(key) for key in self.clauses}
        # Every mode is taken to work until one of its clauses shows otherwise. Those that relied
        # on it are then checked again. The dictionaries are ordered sets.
        self._failing: set[_Call] = set()
        self._unsettled: dict[_Call, None] = {}
        self._callers: dict[_Call, dict[_Call, None]] = {}
        self._checking: _Call | None = None
        # By the identity of a goal, which is kept alive here: the variables of its context and
        # parts.
        self._mentioned: dict[int, tuple[Goal, list[frozenset[Var]]]] = {}
        self._lone: dict[int, tuple[Clause, set[Var]]] = {}
        self.makes_names = cache(self._makes_names)

    def _reach(self, key: Key) -> set[Key]:
        found, waiting = set[Key](), [key]
        while waiting:
            goals = [
                goal for clause in self.clauses.get(waiting.pop(), ()) for goal in clause.goals
            ]
            tests = [self.tests[goal.name] for goal in goals if goal.name in self.tests]
            goals += [test.call for test in tests if test.call]
            waiting += (new := {goal.key for goal in goals} - found)
            found |= new
        return found

    def leads_to(self, key: Key, other: Key) -> bool:
        return other in self._reached.get(key, ())

    def has_premises(self, goal: Goal) -> bool:
        """Whether it calls a helper that has some, which then are premises of the calling rule."""
        keys = {goal.key, *self._reached.get(goal.key, ())} if goal.kind == "call" else set()
        return any(clause.premises() for key in keys for clause in self.clauses.get(key, ()))

    def _makes_names(self, key: Key, mode: Mode) -> bool:
        """Whether the helper may make a fresh variable, which must be new to its caller too."""
        calls = [(key, mode)]
        for called, known in calls:
            for clause in self.clauses.get(called, ()):
                order = self.plan(clause, known) or []
                if any(planned.makes_a_name for planned in order):
                    return True
                further = [(goal.key, given) for goal, given in order if goal.kind == "call"]
                calls += [call for call in dict.fromkeys(further) if call not in calls]
        return False

    def works(self, key: Key, mode: Mode) -> bool:
        self._assume(key, mode)
        while self._unsettled:
            call = self._checking = next(iter(self._unsettled))
            del self._unsettled[call]
            if any(self.plan(clause, call[1]) is None for clause in self.clauses.get(call[0], ())):
                self._failing.add(call)
                self._unsettled |= {c: None for c in self._callers[call] if c not in self._failing}
        self._checking = None
        return (key, mode) not in self._failing

    def _assume(self, key: Key, mode: Mode) -> bool:
        if (call := (key, mode)) not in self._callers:
            self._callers[call] = {}
            if self._is_blind(key, mode):
                self._failing.add(call)
            else:
                self._unsettled[call] = None
        if self._checking:
            self._callers[call][self._checking] = None
        return call not in self._failing

    def modes(self, key: Key) -> list[Mode]:
        """Those that are compiled for questions. One that knows none of its contexts is rare, and
        is left to unification, since there would be twice as many."""
        contexts = self.clauses[key][0].contexts if key in self.clauses else 0
        return [mode for mode in modes_of(key[1]) if not contexts or any(mode[-contexts:])]

    def _is_blind(self, key: Key, mode: Mode) -> bool:
        """With nothing known but its contexts, recursion has no end of answers."""
        contexts = self.clauses[key][0].contexts if key in self.clauses else 0
        return bool(mode) and not any(mode[: len(mode) - contexts]) and self.leads_to(key, key)

    def plan(self, clause: Clause, mode: Mode) -> list[Planned] | None:
        known = set[Var]().union(*compress(self._variables(clause.head), (True, *mode)))
        if id(clause) not in self._lone:
            self._lone[id(clause)] = clause, _lone_variables(clause)
        order = self.ordered(clause.goals, known, self._lone[id(clause)][1])
        order = self._completed(clause, order, known)
        ordered = [planned for planned in order if planned.goal.kind != "any"]
        if len(ordered) < len(clause.goals) or _is_endless(clause, mode, order):
            return None
        return self._finished(clause, order, [v for v in clause.head.variables() if v not in known])

    def _variables(self, goal: Goal) -> list[frozenset[Var]]:
        if id(goal) not in self._mentioned:
            trees = goal.context, *goal.parts
            self._mentioned[id(goal)] = goal, [frozenset(variables(tree)) for tree in trees]
        return self._mentioned[id(goal)][1]

    def _completed(self, clause: Clause, order: list[Planned], known: set[Var]) -> list[Planned]:
        return order

    def _finished(
        self, clause: Clause, order: list[Planned], free: list[Var]
    ) -> list[Planned] | None:
        return None if free else order

    def settled(self, goals: Sequence[Goal], known: set[Var]) -> list[Planned]:
        """As `ordered`, for a finished step, and with no mode that has only been assumed."""
        every = {variable for goal in goals for variable in goal.variables()}
        while True:
            order = self.ordered(goals, tried := set(known), every)
            calls = [self._callee(planned) for planned in order]
            if False not in [self.works(*call) for call in calls if call]:
                known |= tried
                return order

    def _callee(self, planned: Planned) -> _Call | None:
        goal = planned.goal
        if goal.kind == "test" and (call := (test := self.tests[goal.name]).call):
            return call.key, tuple([n < test.inputs for n in range(len(call.parts))])
        return (goal.key, planned.mode) if goal.kind in ("premise", "call") else None

    def ordered(self, goals: Iterable[Goal], known: set[Var], matched: set[Var]) -> list[Planned]:
        """As many as can run, mostly in the order of the text. `known` grows. An `open` may find
        the variables of `matched` by comparing its two ends."""
        waiting, order = list(goals), []
        while ready := [p for goal in waiting if (p := self._planned(goal, known, matched))]:
            built = {part for p in ready if p.makes_a_name for part in p.goal.parts[3:]}
            order.append(chosen := min(ready, key=partial(_turn, built)))
            del waiting[[goal is chosen.goal for goal in waiting].index(True)]
            known.update(*self._variables(chosen.goal))
        return order

    def _planned(self, goal: Goal, known: set[Var], matched: set[Var]) -> Planned | None:
        has_context, *are_known = map(known.issuperset, self._variables(goal))
        planned = Planned(goal, mode := tuple(are_known))
        match goal.kind, mode:
            case ("same", (True, _) | (_, True)) | ("binds", (True, _, _)) | ("fresh", (_, True)):
                return planned
            case ("extend", (True, True, _, _) | (_, _, _, True)) | ("open", (True, True, _)):
                return planned
            case "open", (_, True, True) if goal.is_fresh:
                return planned
            case "open", (True, _, True) if goal.name and not goal.is_fresh:
                return planned if matched >= set(variables_in(goal.parts[1:2])) else None
            case "test", _ if not self.tests[goal.name].admits(mode):
                return None
            case "premise" | "call" | "test", _ if has_context:
                call = self._callee(planned)
                return planned if call is None or self._assume(*call) else None
        return None


class InventingScheduler(Scheduler):
    """It also lets a rule leave a part of its conclusion free, as `S <: top` does with S. Every
    node of that sort is then tried, up to a size."""

    def _assume(self, key: Key, mode: Mode) -> bool:
        return (any(mode) or not mode) and super()._assume(key, mode)

    def _completed(self, clause: Clause, order: list[Planned], known: set[Var]) -> list[Planned]:
        """A part is as good as free if only a premise such as `G |- S` asks anything of it."""
        sorts, done = dict(clause.sorts), [planned.goal for planned in order]
        waiting = [goal for goal in clause.goals if goal not in done]
        free = [variable for variable in clause.head.variables() if variable not in known]
        told = [(goal, tuple([known >= set(variables(p)) for p in goal.parts])) for goal in waiting]
        are_blind = [any(mode) and self._is_blind(goal.key, mode) for goal, mode in told]
        if not waiting or not all(are_blind) or not set(free) <= sorts.keys():
            return order
        known |= set(free)
        return order + self._invented(clause, free) + self.ordered(waiting, known, set())

    def _invented(self, clause: Clause, free: list[Var]) -> list[Planned]:
        sorts, context = dict(clause.sorts), clause.head.context
        return [Planned(Goal("any", sorts[v], (v,), context=context), (False,)) for v in free]

    def _finished(
        self, clause: Clause, order: list[Planned], free: list[Var]
    ) -> list[Planned] | None:
        has_sorts = set(free) <= dict(clause.sorts).keys()
        return order + self._invented(clause, free) if has_sorts else None


def _is_endless(clause: Clause, mode: Mode, order: Sequence[Planned]) -> bool:
    """Whether a helper asks itself the same question, and builds a larger answer from each that it
    gets, as `each` does for a list that is not known."""
    for goal, inner in order if clause.rule is None else ():
        if (goal.key, inner) == (clause.head.key, mode):
            pairs = list(zip(clause.head.parts, goal.parts, mode, strict=True))
            asked = [part == passed for part, passed, is_known in pairs if is_known]
            if all(asked) and any(part != passed for part, passed, _ in pairs):
                return True
    return False


def _lone_variables(clause: Clause) -> set[Var]:
    mentions = Counter([v for goal in (clause.head, *clause.goals) for v in goal.variables()])
    return {variable for variable, count in mentions.items() if count == 1}


class _Turn(IntEnum):
    """When a goal that is ready is taken, soonest first."""

    CANNOT_BRANCH = auto()
    ORDINARY = auto()
    # Another goal might yet fix what these would choose.
    CHOOSES_A_NAME = auto()
    IS_TOLD_NOTHING = auto()
    CHOOSES_A_NODE = auto()
    HAS_NO_MEANING = auto()


def _turn(built: set[Tree], planned: Planned) -> _Turn:
    """A helper that would guess a context of `built` is as good as told nothing."""
    goal, mode = planned
    if goal.is_a_gap:
        return _Turn.HAS_NO_MEANING
    if goal.kind in ("same", "test") or (goal.kind == "call" and all(mode)):
        return _Turn.CANNOT_BRANCH
    if planned.makes_a_name and not goal.introduces:
        return _Turn.CHOOSES_A_NAME
    if goal.kind == "open" and not mode[1]:
        return _Turn.CHOOSES_A_NODE
    is_blind = (mode and not any(mode)) or (goal.kind == "call" and built & set(goal.parts))
    return _Turn.IS_TOLD_NOTHING if is_blind else _Turn.ORDINARY
