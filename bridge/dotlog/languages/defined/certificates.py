"""The certificate of a `no`: finished tables in which the question has no answer, as JSON."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from dotlog.core.defining import certifying
from dotlog.core.defining.certifying import WANTED, Goal, Table
from dotlog.core.defining.definition import Definition
from dotlog.core.grammars.grammar import Grammar
from dotlog.core.grammars.nodes import (
    constructor_and_parts,
    has_holes,
    is_a,
    is_instance,
    node,
    renamed,
    variables_of,
)
from dotlog.core.grammars.parsing import Query
from dotlog.core.grammars.printing import Printer
from dotlog.core.input.errors import InputError, InternalError
from dotlog.core.input.json_lines import entry
from dotlog.core.results.reports import Refused
from dotlog.languages.defined.given_back import given_back
from dotlog.languages.defined.rows import RowReader, RowWriter
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import Budget
from dotlog_engine.terms import Value

_FAULTS = {
    "missing_goal": "the rules need the goal `{}`, which the certificate lacks",
    "missing_answer": "the rules give `{}` an answer that the certificate lacks",
    "surplus_goal": "no earlier goal of the certificate needs `{}`",
    "surplus_answer": "the certificate gives `{}` an answer that the rules do not",
    "doubt": "the tables of `{}` reach a side condition whose answers cannot be listed",
}


def certificate(
    definition: Definition, query: Query, size: int, engine: str, budget: Budget
) -> dict[str, Any] | None:
    """One that `check` accepts. None if the tables do not finish within the size and the budget,
    or if the notation cannot state one of their goals."""
    if not certifying.has_tables(definition, question := _question(definition.grammar, query)):
        return None
    try:
        tables = certifying.finished_tables(definition, question, size, engine, budget)
        claims = map(question.filled, tables[0].answers)
        if any(is_instance(claim, query.claim, "hole", {}) for claim in claims):
            raise InternalError("the search missed an answer that the tables have")
        written = _written(definition.grammar, query, tables, budget)
        check(definition, query, written, engine, budget)
    except (OutOfBudget, Refused, InputError):
        return None
    return written


def check(definition: Definition, query: Query, saved: Any, engine: str, budget: Budget) -> None:
    """Raises Refused, or InputError if the JSON is malformed."""
    grammar = definition.grammar
    tables, question = _read(grammar, saved, budget), _question(grammar, query)
    if not tables or tables[0].goal != question:
        raise Refused("the certificate is about another question")
    if not certifying.has_tables(definition, question):
        raise Refused("these rules do not run on tables, so no certificate shows this")
    if len({table.goal for table in tables}) < len(tables):
        raise Refused("the certificate lists a goal twice")
    if any(_may_answer(query, question, answer) for answer in tables[0].answers):
        raise Refused("the certificate lists an answer to the question")
    if fault := certifying.first_fault(definition, tables, engine, budget):
        printer = Printer(grammar, query.context.names, query.binders)
        raise Refused(_FAULTS[fault.kind].format(printer.query(*fault.goal)))


def _question(grammar: Grammar, query: Query) -> Goal:
    """It asks for each part that has a hole, or a variable that the rules make and give back."""
    name, parts = constructor_and_parts((given_back(grammar, query) or query).claim)
    asked = [WANTED if has_holes(part) else part for part in parts]
    return Goal(query.context.value, node(str(name), asked))


def _may_answer(query: Query, question: Goal, answer: Sequence[Value]) -> bool:
    """A variable that the goal does not give is fresh, and so stands for any other such one."""
    claims = question.filled(answer), query.claim
    fresh = dict.fromkeys(variables_of(*claims) - variables_of(*question), 0)
    return is_instance(renamed(claims[0], fresh), renamed(claims[1], fresh), "hole", {})


def _written(
    grammar: Grammar, query: Query, tables: Sequence[Table], budget: Budget
) -> dict[str, Any]:
    writer, goals = RowWriter(grammar), []
    for goal, answers in tables:
        budget.check()
        printer = Printer(grammar, query.context.names, query.binders)
        row = writer.context(goal.context, printer)
        stated = writer.claim(goal.claim, row, printer)
        listed = [
            writer.claim(goal.filled(answer), row, Printer(grammar, printer.names, query.binders))
            for answer in answers
        ]
        goals.append({"context": row, **stated, "answers": listed})
    return {"contexts": writer.contexts, "goals": goals}


def _read(grammar: Grammar, saved: Mapping[str, Any], budget: Budget) -> list[Table]:
    reader, tables = RowReader(grammar, entry(saved, "contexts", list)), []
    for row in entry(saved, "goals", list):
        budget.check()
        context = reader.context(row)
        name, parts = constructor_and_parts(reader.claim(row, context))
        asked = [WANTED if is_a("hole", part) else part for part in parts]
        goal, answers = Goal(context.value, node(str(name), asked)), []
        for claim in [reader.claim(answer, context) for answer in entry(row, "answers", list)]:
            pairs = zip(constructor_and_parts(claim)[1], asked, strict=False)
            answers.append(tuple([part for part, wish in pairs if wish == WANTED]))
            if len(answers[-1]) < asked.count(WANTED) or goal.filled(answers[-1]) != claim:
                raise Refused(f"an answer does not fit its goal, `{row['judgement']}`")
        if len(set(answers)) < len(answers):
            raise Refused(f"the certificate lists an answer to `{row['judgement']}` twice")
        tables.append(Table(goal, answers))
    return tables
