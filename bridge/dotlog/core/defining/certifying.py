"""Collects and checks finished tables, by the two files of rules/core/defining/certificates/."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from contextlib import closing
from functools import lru_cache
from typing import NamedTuple

from dotlog.core.defining.compiling.grammar_facts import grammar_facts
from dotlog.core.defining.compiling.one_step import OneStepWriter
from dotlog.core.defining.compiling.scheduling import Key, Mode, Scheduler
from dotlog.core.defining.compiling.sentences import program_text
from dotlog.core.defining.definition import Definition
from dotlog.core.defining.strategy import strategy
from dotlog.core.grammars.nodes import constructor_and_parts, is_a, node, set_node
from dotlog.core.running.catalogue import shipped
from dotlog.core.running.hosts import host_for
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import Budget, Compiled, Run, slices
from dotlog_engine.sources import Source
from dotlog_engine.terms import Term, Value, elements, make, make_list

# It stands for each part that a goal asks for.
WANTED = make("hole", 0)


class Goal(NamedTuple):
    """Each part of the claim is known, or WANTED."""

    context: Value
    claim: Value

    def call(self) -> tuple[Key, Mode]:
        name, parts = constructor_and_parts(self.claim)
        return (str(name), len(parts)), tuple([part != WANTED for part in parts])

    def filled(self, outputs: Sequence[Value]) -> Value:
        (name, parts), given = constructor_and_parts(self.claim), iter(outputs)
        return node(str(name), [next(given) if part == WANTED else part for part in parts])


class Table(NamedTuple):
    """An answer has a node for each part that is WANTED."""

    goal: Goal
    answers: list[tuple[Value, ...]]


class Fault(NamedTuple):
    """`kind` is one of those of checking.pl, or `doubt`."""

    kind: str
    goal: Goal


def has_tables(definition: Definition, goal: Goal) -> bool:
    return _reading(definition, *goal.call()) is not None


def finished_tables(
    definition: Definition, goal: Goal, size: int, engine: str, budget: Budget
) -> list[Table]:
    """Tables that are cut off at `size` are incomplete, which `first_fault` detects."""
    program = _program(definition, goal, "collecting", engine, budget)
    run = _started(program, "finished_table", _goal_term(goal), size, budget)
    return [
        Table(_goal_of(table.args[0]), [tuple(elements(row)) for row in elements(table.args[1])])
        for table in _results(run, budget)
    ]


def first_fault(
    definition: Definition, tables: Sequence[Table], engine: str, budget: Budget
) -> Fault | None:
    """None if the first table has every answer that the rules derive."""
    question, size = tables[0].goal, strategy("checking_limits")["size"]
    rows = [
        make("-", _goal_term(goal), make_list([*map(make_list, answers)]))
        for goal, answers in tables
    ]
    program = _program(definition, question, "checking", engine, budget)
    run = _started(program, "fault", make_list(rows), size, budget)
    with closing(_results(run, budget)) as faults:
        for fault in faults:
            return Fault(fault.functor, _goal_of(fault.args[0]))
    return Fault("doubt", question) if run.doubts else None


@lru_cache(maxsize=32)
def _reading(definition: Definition, key: Key, mode: Mode) -> Source | None:
    """None unless the parts that are known fix those of each premise."""
    scheduler = Scheduler(definition.clauses, definition.tests)
    if not scheduler.works(key, mode):
        return None
    sentences = OneStepWriter(scheduler, list(definition.judgements)).sentences(key, mode)
    text = program_text([*grammar_facts(definition.grammar), *sentences])
    return Source("the rules, applied once", text)


@lru_cache(maxsize=32)
def _compiled(reading: Source, part: str, engine: str) -> Compiled:
    return host_for(engine).compile([*shipped("core/defining", (part,)), reading])


def _program(
    definition: Definition, goal: Goal, part: str, engine: str, budget: Budget
) -> Compiled:
    """Compiling the rules is no part of the budget."""
    seconds, reading = budget.seconds_left, _reading(definition, *goal.call())
    assert reading is not None
    program = _compiled(reading, part, engine)
    budget.deadline += seconds - budget.seconds_left
    return program


def _started(program: Compiled, entry: str, given: Value, size: int, budget: Budget) -> Run:
    return program.start(entry, [given], {"size": size}, budget.steps_left, None, _oracle)


def _results(run: Run, budget: Budget) -> Generator[Term, None, None]:
    with closing(run):
        yield from (solution[0] for solution in slices(run, budget) if solution)


def _oracle(question: Value) -> Value:
    if isinstance(question, Term) and question.functor == "set":
        return set_node(elements(question.args[0]))
    raise OutOfBudget("number")


def _goal_term(goal: Goal) -> Term:
    name, parts = constructor_and_parts(goal.claim)
    mode = ["out" if part == WANTED else make("in", part) for part in parts]
    return make("goal", goal.context, name, make_list(mode))


def _goal_of(term: Term) -> Goal:
    context, name, mode = term.args
    parts = [role.args[0] if is_a("in", role) else WANTED for role in elements(mode)]
    return Goal(context, node(name, parts))
