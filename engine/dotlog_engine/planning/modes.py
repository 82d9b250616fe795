"""Turns a program into a plan: one procedure for each way that a predicate is called."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator
from contextlib import contextmanager
from itertools import combinations, compress
from typing import TypeAlias

from dotlog_engine.errors import RuleError
from dotlog_engine.loading.program import Clause, Program
from dotlog_engine.planning.dataflow import ClauseFlow, ModeError
from dotlog_engine.planning.plan import Plan, Procedure, Relation, is_single
from dotlog_engine.planning.pulses import Callees, add_pulses
from dotlog_engine.planning.relations import plan_relation
from dotlog_engine.trees import Struct, Tree, Var, conjuncts

# A predicate, and which of its arguments are given.
Call: TypeAlias = tuple[str, tuple[bool, ...]]


@contextmanager
def placed_errors() -> Iterator[None]:
    """Where no other mode of the caller would help."""
    try:
        yield
    except ModeError as error:
        raise RuleError(error.message, error.file, error.line) from None


class Planner:
    """The `open_hooks` get their clauses later, so each may have many answers."""

    def __init__(self, program: Program, open_hooks: Container[str] = ()) -> None:
        self.program, self._open_hooks = program, open_hooks
        # For the procedures of a library that was planned before: the hooks that each leads to.
        self.hooks_reached: Callees = {}
        self.procedures: dict[Call, Procedure] = {}
        self.relations: dict[str, Relation] = {}
        self.doubts: list[str] = []
        self._exclusive: set[Procedure] = set()

    def doubt_bit(self, kind: str) -> int:
        if kind not in self.doubts:
            self.doubts.append(kind)
        return 1 << self.doubts.index(kind)

    def entries(self) -> dict[str, Procedure]:
        with placed_errors():
            return {
                name: self.procedure(f"{name}/{len(given)}", given)
                for name, given in self.program.entries.items()
            }

    def relation(self, indicator: str) -> Relation:
        if indicator not in self.relations:
            name = _identifier("r", indicator, len(self.relations))
            relation = self.relations[indicator] = Relation(name, int(indicator.split("/")[-1]))
            self.add_clauses(relation, indicator)
        return self.relations[indicator]

    def add_clauses(self, relation: Relation, indicator: str) -> None:
        with placed_errors():
            plan_relation(self, relation, self.program.clauses[indicator])

    def procedure(self, indicator: str, given: tuple[bool, ...]) -> Procedure:
        call = (indicator, given)
        if call in self.procedures:
            return self.procedures[call]
        planned = len(self.procedures)
        name, memo = _identifier("p", indicator, planned), self.program.memos.get(indicator)
        procedure = self.procedures[call] = Procedure(name, sum(given), given.count(False), memo)
        if indicator in self._open_hooks:
            procedure.single = self._stays_single(procedure)
            return procedure
        try:
            self.add_cases(procedure, call)
        except ModeError:
            # Those planned since may call this one, which will never be finished.
            for abandoned in list(self.procedures)[planned:]:
                del self.procedures[abandoned]
            raise
        return procedure

    def add_cases(self, procedure: Procedure, call: Call) -> None:
        indicator, given = call
        if indicator in self.program.relations:
            procedure.relation = self.relation(indicator).name, given
            return
        clauses = self.program.clauses.get(indicator, [])
        for clause in clauses:
            self._add_case(procedure, clause, given)
        # Without outputs one answer is enough anyway, and a long list of clauses has many pairs.
        if procedure.outputs and all(_excludes(*pair, given) for pair in combinations(clauses, 2)):
            self._exclusive.add(procedure)

    def _add_case(self, procedure: Procedure, clause: Clause, given: tuple[bool, ...]) -> None:
        try:
            case = ClauseFlow(self, clause).case(given)
        except ModeError:
            if not clause.optional:
                raise
        else:
            if case is not None:
                procedure.cases.append(case)

    def plan(
        self, procedures: list[Procedure], relations: list[Relation], entries: dict[str, Procedure]
    ) -> Plan:
        """The others that these call are taken as they are."""
        changed = True
        while changed:
            changed = False
            for procedure in procedures:
                if procedure.single and not self._stays_single(procedure):
                    procedure.single, changed = False, True
        add_pulses(procedures, self.hooks_reached)
        return Plan(procedures, relations, entries, self.program.interned, self.doubts)

    def _stays_single(self, procedure: Procedure) -> bool:
        if procedure.memo:
            return procedure.memo.kind != "all"
        return procedure.outputs == 0 or (
            procedure in self._exclusive
            and all(is_single(case.committed_steps) for case in procedure.cases)
        )


def plan_program(program: Program) -> Plan:
    planner = Planner(program)
    entries = planner.entries()
    return planner.plan([*planner.procedures.values()], [*planner.relations.values()], entries)


def _identifier(kind: str, indicator: str, number: int) -> str:
    return f"{kind}_{re.sub(r'[^a-z0-9]', '_', indicator.rpartition('/')[0])}_{number}"


def _excludes(earlier: Clause, later: Clause, given: tuple[bool, ...]) -> bool:
    if earlier.name is not None and Struct("!") in conjuncts(earlier.body):
        return True
    return any(map(_clash, compress(earlier.head.args, given), compress(later.head.args, given)))


def _clash(left: Tree, right: Tree) -> bool:
    if isinstance(left, Var) or isinstance(right, Var):
        return False
    if isinstance(left, Struct) and isinstance(right, Struct):
        differ = left.name != right.name or len(left.args) != len(right.args)
        return differ or any(map(_clash, left.args, right.args))
    return left != right
