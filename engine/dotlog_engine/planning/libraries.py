"""Plans a library once, and then each program that gives its hooks their clauses.

A hook is open if the library has no clause of it. The library assumes nothing of an open hook, so
its plan serves all programs. A program adds the hooks, and the modes that only it calls.
"""

from __future__ import annotations

import pickle
from collections import UserDict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from dotlog_engine.loading.program import Clause, Program, load_program
from dotlog_engine.loading.subset import portable_program
from dotlog_engine.planning.modes import Call, Planner, placed_errors
from dotlog_engine.planning.plan import Plan, Procedure, Relation
from dotlog_engine.planning.pulses import reached_from
from dotlog_engine.sources import Source


class _Interface(NamedTuple):
    """What a program needs to know of a library. Its procedures and relations have no clauses."""

    declarations: Program
    clauses: dict[str, bytes]
    procedures: dict[Call, Procedure]
    relations: dict[str, Relation]
    doubts: list[str]
    hooks_reached: dict[Call, list[Call]]


class _PackedClauses(UserDict[str, Any]):
    """A program needs few of them, so each is unpacked when it is asked for."""

    def __getitem__(self, indicator: str) -> Any:
        found = self.data[indicator]
        return pickle.loads(found) if isinstance(found, bytes) else found


def _packed(clauses: list[Clause]) -> bytes:
    return pickle.dumps([replace(c, source=c.source._replace(text="")) for c in clauses])


def _hooks_reached(planner: Planner, plan: Plan, hooks: set[str]) -> dict[Call, list[Call]]:
    reached, calls = reached_from(plan.procedures, {}), planner.procedures.items()
    called = [(call, procedure) for call, procedure in calls if call[0] in hooks]
    found = {
        call: [hook for hook, of_hook in called if of_hook in reached.get(procedure, ())]
        for call, procedure in calls
    }
    return {call: its_hooks for call, its_hooks in found.items() if its_hooks}


def plan_library(sources: Sequence[Source]) -> tuple[Plan, bytes]:
    """Its plan has all the entries. The bytes are for `plan_with_library`."""
    program = portable_program(sources)
    hooks = {indicator for indicator, clauses in program.clauses.items() if not clauses}
    planner = Planner(program, hooks)
    entries = planner.entries()
    plan = planner.plan(
        [procedure for call, procedure in planner.procedures.items() if call[0] not in hooks],
        [relation for indicator, relation in planner.relations.items() if indicator not in hooks],
        entries,
    )
    interface = _Interface(
        replace(program, clauses={}, logical=set()),
        {name: _packed(clauses) for name, clauses in program.clauses.items() if clauses},
        {call: replace(procedure, cases=[]) for call, procedure in planner.procedures.items()},
        {name: replace(relation, clauses=[]) for name, relation in planner.relations.items()},
        planner.doubts,
        _hooks_reached(planner, plan, hooks),
    )
    return plan, pickle.dumps((interface, sorted(hooks)))


def plan_with_library(sources: Sequence[Source], library: bytes) -> Plan:
    """Only what the library lacks. The sources are generated ones, with no named rules."""
    interface, hooks = pickle.loads(library)
    added, program = load_program(sources), interface.declarations
    program.clauses = _PackedClauses(interface.clauses | {hook: [] for hook in hooks})
    program.clauses.update(added.clauses)
    program.memos |= added.memos
    program.modes |= added.modes
    program.relations |= added.relations
    planner = Planner(program)
    planner.procedures, planner.relations = dict(interface.procedures), dict(interface.relations)
    planner.doubts = interface.doubts
    planner.hooks_reached = {
        interface.procedures[call]: {interface.procedures[hook] for hook in reached}
        for call, reached in interface.hooks_reached.items()
    }
    procedures = {
        call: interface.procedures[call] for call in planner.procedures if call[0] in hooks
    }
    relations = {name: interface.relations[name] for name in planner.relations if name in hooks}
    with placed_errors():
        for call, procedure in procedures.items():
            planner.add_cases(procedure, call)
        for indicator, relation in relations.items():
            planner.add_clauses(relation, indicator)
    return planner.plan(
        [*procedures.values(), *list(planner.procedures.values())[len(interface.procedures) :]],
        [*relations.values(), *list(planner.relations.values())[len(interface.relations) :]],
        {},
    )
