"""What the runs of the rules about one program share: facts, tables and a question's budget."""

from __future__ import annotations

import threading
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass
from weakref import WeakKeyDictionary

from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.naming.table import is_of_the_question
from dotlog_engine.runs import Budget, Compiled, Oracle, Run, SharedTables, slices
from dotlog_engine.terms import Term, Value, bottom_up, make_list

_FEWEST_REPEATS: int = strategy("shared_facts")["repeats"]
_MOST_STOCKED: int = strategy("shared_facts")["kept"]
# These tell the bridge something, which it has to hear in each run.
_REPORTS = ("touched", "complaint", "harmonised", "binds", "reached", "outer_givens")
# A fact may take a run of its own, which is part of the question that asked for the fact.
budget_in_use: ContextVar[Budget | None] = ContextVar("budget_in_use", default=None)
# The garbage collector does not see the size of a host's tables, and may be late. So only the
# memos that were last used keep theirs, in that order.
_tables: WeakKeyDictionary[Memo, dict[Compiled, SharedTables]] = WeakKeyDictionary()
_tables_lock = threading.Lock()


def outlasts_its_run(question: Term) -> bool:
    """Whether a later run that asks this means the same, and need not be heard."""
    return question.functor not in _REPORTS and not is_of_the_question(question)


class Memo:
    """The tables that the runs with one oracle share, until those have taken many `steps`."""

    def __init__(self) -> None:
        self.steps = 0

    def tables(self, program: Compiled) -> SharedTables:
        limits = strategy("shared_tables")
        with _tables_lock:
            kept = _tables.pop(self, {})
            if self.steps > limits["steps"]:
                kept, self.steps = {}, 0
            if program not in kept:
                kept[program] = program.shared_tables()
            _tables[self] = kept
            for memo in list(_tables)[: -limits["kept"]]:
                del _tables[memo]
        return kept[program]


@dataclass(frozen=True, slots=True)
class SharingOracle:
    """The runs that ask it share the tables of the memo, so none lists all its facts."""

    answer: Oracle
    memo: Memo
    is_lasting: Callable[[Term], bool] = outlasts_its_run

    def __call__(self, question: Term) -> Value:
        return self.answer(question)


class Stock:
    """The facts that the questions about one program ask for again and again. A finished run holds
    them on the host's side, so they cross over once. Unlike a `Memo`, it lets a run list all the
    facts that it rests on, as a saved derivation must."""

    def __init__(self) -> None:
        self._facts: dict[Term, Value] = {}
        self._held: set[Term] = set()
        self._runs: dict[Compiled, Run] = {}
        self._repeats = 0

    def note(self, question: Term, answer: Value) -> None:
        if question in self._facts:
            self._repeats += question not in self._held
            return
        # A type that is still being inferred may be known later.
        is_final = not any(part.functor == "inferred" for part in bottom_up([answer]))
        if is_final and outlasts_its_run(question) and len(self._facts) < _MOST_STOCKED:
            self._facts[question] = answer

    def base(self, program: Compiled, budget: Budget) -> Run | None:
        if self._repeats > max(len(self._held) // 2, _FEWEST_REPEATS):
            facts, self._repeats = dict(self._facts), 0
            inputs = [make_list(facts)]
            run = program.start("warm", inputs, {}, oracle=facts.__getitem__, foreseen=list(facts))
            for _ in slices(run, budget, counted=False):
                pass
            self._held, self._runs = set(facts), {program: run}
        return self._runs.get(program)
