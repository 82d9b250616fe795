"""The reading of the rules that runs on ground values, with tables: a procedure for each mode."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import compress

from dotlog.core.defining.compiling.scheduling import (
    InventingScheduler,
    Key,
    Mode,
    Planned,
    Scheduler,
    modes_of,
)
from dotlog.core.defining.compiling.sentences import (
    ANY,
    Given,
    directive,
    ground,
    numbered,
    sentence,
    term,
)
from dotlog.core.defining.reading.clauses import OPERATORS, Clause, Goal, Test, variables_in
from dotlog.core.defining.reading.freshness import opened_bodies, parts_outside
from dotlog_engine.terms import NIL
from dotlog_engine.trees import Struct, Tree, Var

_CONTEXT, _STEP, _PROOFS = Var("the context"), Var("the step"), Var("the proofs")
_CLAIM = Var("the claim")
# What a fresh variable must be new to, besides what its clause can see.
SUPPLY = Var("the supply")


class GroundWriter:
    # The goals that run for each answer of a rule.
    each_answer: tuple[Struct, ...] = ()

    def __init__(self, scheduler: Scheduler, judgements: Sequence[Key]) -> None:
        self.scheduler, self.judgements = scheduler, judgements
        self._wanted: dict[tuple[Key, Mode], None] = {}
        self._has_gaps = any(t.predicate == "has_no_meaning" for t in scheduler.tests.values())

    def entries(self, keys: Sequence[Key]) -> Iterator[Struct]:
        """How the search by unification reaches each mode of these, and of each test."""
        for key in keys:
            for mode in [
                mode for mode in self.scheduler.modes(key) if self.scheduler.works(key, mode)
            ]:
                if key in self.judgements or self._is_self_contained(key, mode):
                    yield _has_mode(key, mode)
                    yield self._tabled(key, mode, self._name(key, mode))
                elif mode == (*[True] * (key[1] - 1), False) and not self._has_premises(key):
                    yield term("has_mode_with_new_names", key[0], _roles(mode))
                    yield self._tabled(key, mode, self._name(key, mode), 0)
        for name, test in self.scheduler.tests.items():
            if (goals := self._test(test)) is not None:
                yield sentence(term(name, *map(ground, test.parts)), goals)
                key = name, len(test.parts)
                for mode in [(True,) * test.inputs + m for m in modes_of(key[1] - test.inputs)]:
                    if test.admits(mode):
                        yield from [_has_mode(key, mode), self._tabled(key, mode, name)]

    def procedures(self) -> Iterator[Struct]:
        """Those that have been called so far, and all that they call."""
        done: set[tuple[Key, Mode]] = set()
        while waiting := [call for call in self._wanted if call not in done]:
            for key, mode in waiting:
                yield from self._procedure(key, mode)
            done |= set(waiting)

    def _has_premises(self, key: Key) -> bool:
        return self.scheduler.has_premises(Goal("call", key[0], (ANY,) * key[1]))

    def _is_self_contained(self, key: Key, mode: Mode) -> bool:
        return not self._has_premises(key) and not self.scheduler.makes_names(key, mode)

    def _name(self, key: Key, mode: Mode) -> str:
        self._wanted[key, mode] = None
        return f"{key[0]} as {''.join(['+' if is_known else '-' for is_known in mode])}"

    def _tabled(self, key: Key, mode: Mode, name: str, *supply: Tree) -> Struct:
        parts = numbered("part", key[1])
        outputs = [part for part, is_known in zip(parts, mode, strict=True) if not is_known]
        if key in self.judgements:
            step, call = _STEP, term(name, _CONTEXT, *parts, _STEP)
        else:
            step, call = Struct("side"), term(name, *supply, *parts)  # type: ignore[assignment]
        return sentence(term("tabled", key[0], _roles(mode), _CONTEXT, outputs, step), [call])

    def _procedure(self, key: Key, mode: Mode) -> Iterator[Struct]:
        name, clauses = self._name(key, mode), self.scheduler.clauses.get(key, [])
        if key not in self.judgements:
            yield from [self._helper(name, clause, mode) for clause in clauses]
        else:
            roles = term(name, "+", *["+" if is_known else "-" for is_known in mode], "proof")
            yield directive("memo", "first" if all(mode) else "all", roles)
            yield from [self._rule(name, clause, mode) for clause in clauses]
        if not clauses:
            arity = key[1] + 2 if key in self.judgements else key[1]
            yield sentence(term(name, *["none"] * arity), [term("==", 1, 0)])

    def _helper(self, name: str, clause: Clause, mode: Mode) -> Struct:
        key = clause.head.key
        goals = [term("counts_a_step", 0)] if self.scheduler.leads_to(key, key) else []
        goals += self._body(clause, mode, SUPPLY)
        goals += _capture_checks(clause, mode)
        goals += self._gathered(clause) if self.scheduler.has_premises(clause.head) else []
        return sentence(self._call(clause.head, mode, SUPPLY, _PROOFS, name), goals)

    def _rule(self, name: str, clause: Clause, mode: Mode) -> Struct:
        head, parts = clause.head, numbered("part", len(mode))
        matches = [
            term("=", part, ground(tree)) for part, tree in zip(parts, head.parts, strict=True)
        ]
        unknown = [not is_known for is_known in mode]
        premises = [
            g for g in clause.goals if g.kind == "premise" or self.scheduler.has_premises(g)
        ]
        goals = list(compress(matches, mode))
        if premises:
            goals.append(term("fits", [head.context, *compress(parts, mode)]))
        goals += self._body(clause, mode, 0)
        if not all(mode):
            goals += [*self.each_answer, *compress(matches, unknown)]
            goals.append(term("fits", [head.context, *compress(parts, unknown)]))
        goals += self._gathered(clause)
        goals.append(
            term("concluded", clause.rule or "", head.context, head.name, parts, _PROOFS, _STEP)
        )
        if changes_contexts(clause, self.scheduler):
            goals.append(term("keeps_variables_in_scope", _STEP))
        if checks := list(freshness_checks(clause, _CLAIM)):
            goals += [term("=", _STEP, term("step", ANY, ANY, _CLAIM, ANY)), *checks]
        if not all(mode) and self._may_give_a_name(clause, mode):
            goals.append(term("doubts_new_names", _STEP, list(compress(parts, mode))))
        return sentence(term(name, head.context, *parts, _STEP), goals)

    def _may_give_a_name(self, clause: Clause, mode: Mode) -> bool:
        """Whether an answer may hold a fresh variable that is no binder's and no entry's."""
        return any(
            self.scheduler.makes_names(goal.key, known)
            if goal.kind == "call"
            else goal.kind == "fresh" and not known[0]
            for goal, known in self.scheduler.plan(clause, mode) or []
        )

    def _gathered(self, clause: Clause) -> list[Struct]:
        """Gives the list of the clause's premises, with those of its helpers in their places."""
        goals: list[Struct] = []
        proofs: Given = []
        for position, goal in reversed(list(enumerate(clause.goals))):
            if goal.kind == "premise":
                proofs = term("[|]", proof_at(position), proofs)
            elif self.scheduler.has_premises(goal):
                goals.append(term("append", proof_at(position), proofs, Var(f"from #{position}")))
                proofs = Var(f"from #{position}")
        return [*goals, term("=", _PROOFS, proofs)]

    def _body(self, clause: Clause, mode: Mode, supply: Tree) -> list[Struct]:
        given = Goal("", "", tuple(compress(clause.head.parts, mode)), context=clause.head.context)
        order = self.scheduler.plan(clause, mode) or []
        return self.goals(clause, order, given.variables(), supply)

    def goals(
        self, clause: Clause, order: Sequence[Planned], known: Sequence[Var], supply: Tree
    ) -> list[Struct]:
        found, known = list[Struct](), list(known)
        for number, planned in enumerate(order):
            # A fresh variable must differ from those of the values that are still to be used.
            later = [clause.head, *[goal for goal, _ in order[number:]]]
            in_use = {variable for goal in later for variable in goal.variables()}
            live = [variable for variable in known if variable in in_use]
            found += self._goal(planned, clause, supply, live)
            known += [variable for variable in planned.goal.variables() if variable not in known]
        return found

    def _goal(
        self, planned: Planned, clause: Clause, supply: Tree, live: list[Var]
    ) -> list[Struct]:
        goal, mode = planned
        parts = [*map(ground, goal.parts)]
        position = next((n for n, other in enumerate(clause.goals) if other is goal), -1)
        match goal.kind, parts:
            case "premise", _:
                return [term(self._name(goal.key, mode), goal.context, *parts, proof_at(position))]
            case "call", _:
                inner = Var(f"supply #{position}")
                call = self._call(goal, mode, inner, proof_at(position))
                is_naming = self.scheduler.makes_names(goal.key, mode)
                return [term("supply", supply, live, inner), call] if is_naming else [call]
            case "any", [node]:
                return [term("any_node", goal.name, goal.context, node)]
            case "same", [left, right]:
                return [term("=", left, right)]
            case "extend", [outer, entry, variable, inner_context] if mode[3]:
                name = Var(f"name #{position}")
                binding = term("=", inner_context, term("bind", outer, name, entry))
                return [binding, term("=", variable, term("named", name))]
            case "extend", [outer, _, variable, _] if planned.makes_a_name:
                return [term("next_name", outer, supply, live, variable), term("extend", *parts)]
            case "fresh", [variable, node]:
                is_new = goal.introduces or goal.parts[1] == Struct(NIL)
                making = term("fresh_name" if is_new else "any_name", supply, live, variable)
                found = [*([] if mode[0] else [making]), term("is_absent", variable, [node])]
                return found if _is_made(goal, clause) else [*found, term("are_concrete", [node])]
            case "open", [body, node, opened] if not mode[1]:
                return [term("instance_of", body, goal.name, clause.head.context, node, opened)]
            case "open", [body, node, opened] if not mode[0]:
                return [term("close_at", opened, 0, node, body)]
            case "open", [body, node, opened]:
                # A rule's own fresh variables are checked once, by the kernel.
                is_unchecked = goal.is_fresh and not clause.rule
                check = [term("is_absent", node, [body])] if is_unchecked else []
                return [*check, term("open_at", body, 0, node, opened)]
        return [term(goal.name or goal.kind, *parts)]

    def _call(self, goal: Goal, mode: Mode, supply: Tree, proofs: Tree, name: str = "") -> Struct:
        first = [supply] if self.scheduler.makes_names(goal.key, mode) else []
        last = [proofs] if self.scheduler.has_premises(goal) else []
        return term(name or self._name(goal.key, mode), *first, *map(ground, goal.parts), *last)

    def _test(self, test: Test) -> list[Struct] | None:
        """None if what it calls cannot run on ground values."""
        parts = [*map(ground, test.parts)]
        concrete = term("are_concrete", parts)
        if test.kind == "primitive":
            return [term(test.predicate, *parts), concrete]
        if test.call is None:
            goals: list[Struct] = []
            right = _computed(test.operands[1], goals)
            if test.kind == "is":
                return [*goals, term("=", parts[-1], right)]
            left = _computed(test.operands[0], goals)
            return [*goals, term(test.kind, left, right)]
        mode = tuple([n < test.inputs for n in range(len(test.call.parts))])
        if not self.scheduler.works(test.call.key, mode):
            return None
        outputs, found = numbered("output", len(mode) - test.inputs), Var("all that are found")
        arguments = (*test.parts[: test.inputs], *outputs)
        call = self._call(test.call._replace(parts=arguments), mode, 0, ANY)
        if test.kind == "not" and self._has_gaps:
            # What fails for want of a meaning is not known to be false.
            unmet = term("gaps_met", Var("the gaps so far"))
            return [concrete, unmet, term("\\+", call), unmet]
        if test.kind == "not":
            return [concrete, term("\\+", call)]
        if test.kind == "once":
            return [term("once", call), term("=", parts, arguments), concrete]
        return [
            term("findall", outputs[0], call, found),
            term("as_node", found, parts[-1]),
            concrete,
        ]


class InventingWriter(GroundWriter):
    """Adds the modes that work only if some nodes are invented."""

    # Its tables may be so large that joining two takes far longer than filling them.
    each_answer = (term("counts_a_step", 0),)

    def __init__(self, exact: GroundWriter, clauses: Sequence[Clause]) -> None:
        super().__init__(InventingScheduler(clauses, exact.scheduler.tests), exact.judgements)
        self.exact = exact
        self.modes = [
            (key, mode)
            for key in self.judgements
            for mode in self.scheduler.modes(key)
            if any(mode) and not exact.scheduler.works(key, mode)
            if self.scheduler.works(key, mode)
        ]

    def sentences(self) -> Iterator[Struct]:
        yield from [self._tabled(key, mode, self._name(key, mode)) for key, mode in self.modes]
        yield from self.procedures()

    def _name(self, key: Key, mode: Mode) -> str:
        if self.exact.scheduler.works(key, mode):
            return self.exact._name(key, mode)
        return super()._name(key, mode)

    def _call(self, goal: Goal, mode: Mode, supply: Tree, proofs: Tree, name: str = "") -> Struct:
        if self.exact.scheduler.works(goal.key, mode):
            return self.exact._call(goal, mode, supply, proofs, name)
        return super()._call(goal, mode, supply, proofs, name)


def changes_contexts(clause: Clause, scheduler: Scheduler) -> bool:
    """Whether a premise may declare a variable that the conclusion does not."""
    return any(
        goal.kind == "extend"
        or (goal.kind == "premise" and goal.context != clause.head.context)
        or scheduler.has_premises(goal)
        for goal in clause.goals
    )


def freshness_checks(clause: Clause, claim: Tree) -> Iterator[Struct]:
    """The name of a binder is in no body that it opens. One that the rule makes is new to its
    conclusion and to its own entry too."""
    for goal in clause.goals:
        if goal.kind == "open" and goal.is_fresh:
            yield term("is_absent", ground(goal.parts[1]), [ground(goal.parts[0])])
        elif goal.introduces and goal.new_name and opened_bodies(goal.new_name, clause):
            yield term("is_new_to", goal.new_name, clause.head.context, claim)
            if goal.kind == "extend" and goal.new_name not in variables_in(goal.parts[1:2]):
                yield term("is_absent", goal.new_name, [ground(goal.parts[1])])


def _capture_checks(helper: Clause, mode: Mode) -> Iterator[Struct]:
    """The kernel lets a helper take the names that the step made, and its binder must not take one
    that it was given. In a search, a fresh name is new to those anyway."""
    given = list(compress(helper.head.parts, mode))
    for goal in helper.goals:
        if goal.introduces and goal.new_name and opened_bodies(goal.new_name, helper):
            outside = [part for part in parts_outside(goal.new_name, helper) if part in given]
            if values := variables_in(outside):
                yield term("is_absent", goal.new_name, values)


def _is_made(fresh: Goal, clause: Clause) -> bool:
    """Only a variable that the clause makes can be kept out of every instance of an unknown."""
    return any(goal.introduces and goal.new_name == fresh.new_name for goal in clause.goals)


def proof_at(position: int) -> Var:
    return Var(f"proof #{position}")


def _roles(mode: Mode) -> list[Given]:
    parts = zip(numbered("part", len(mode)), mode, strict=True)
    return [term("in", part) if is_known else "out" for part, is_known in parts]


def _has_mode(key: Key, mode: Mode) -> Struct:
    return term("has_mode", key[0], _roles(mode))


def _computed(tree: Tree, goals: list[Struct]) -> Tree:
    """Adds the goals that give the value of an arithmetic expression."""
    if not isinstance(tree, Struct):
        goals.append(term("small_number", tree))
        return tree
    sides = [_computed(operand, goals) for operand in tree.args]
    goals.append(term("computed", OPERATORS[tree.name], *sides, value := Var(f"sum #{len(goals)}")))
    return value
