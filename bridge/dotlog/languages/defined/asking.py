"""Answers one query of a defined calculus."""

from __future__ import annotations

import time
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, suppress
from dataclasses import replace
from typing import Any

from dotlog.core.defining.clauses import Goal
from dotlog.core.defining.definition import Definition
from dotlog.core.defining.solving import Found, Solver
from dotlog.core.grammars.forms import JUDGEMENT
from dotlog.core.grammars.grammar import Grammar
from dotlog.core.grammars.nodes import UNKNOWN, entries_of, node, opened_up, rewritten
from dotlog.core.grammars.parsing import Query
from dotlog.core.grammars.printing import Printer
from dotlog.core.input.errors import InternalError
from dotlog.core.results.verdicts import Answer, Result
from dotlog.core.running.options import Options
from dotlog.core.running.reasons import budget_reason, doubt_reason
from dotlog.languages.defined.derivations import Contexts, DefinedDerivation
from dotlog_engine.errors import EngineError, OutOfBudget
from dotlog_engine.runs import Budget
from dotlog_engine.terms import Term, Value, bottom_up, elements
from dotlog_engine.trees import Struct, Var

# Where a cause was not asked for, it may cost this many steps more than the verdict did.
_STEPS_FOR_A_CAUSE = 400
_LONGEST_CHAIN = 24


def filled(claim: Value, values: tuple[Value, ...]) -> Value:
    return rewritten(claim, lambda one: values[one.args[0] - 1] if one.functor == "hole" else None)


def answer_texts(grammar: Grammar, query: Query, claim: Value) -> tuple[str, dict[str, str]]:
    """The one part of the judgement that had holes, or else all of it; and each hole's filling."""
    holes: dict[int, tuple[Value, str, list[str]]] = {}
    hints, holed = dict(query.binders), set(_with_holes(query.claim))
    parts: list[tuple[Value, str]] = []

    def walk(pattern: Value, value: Value, sort: str, scope: list[str]) -> None:
        if isinstance(pattern, Term) and pattern.functor == "hole":
            holes.setdefault(pattern.args[0], (value, sort, scope))
            return
        constructor, own = opened_up(pattern)
        hints[value] = names = query.binders.get(pattern, [])
        signature = next(
            p for c, p in grammar.signatures(sort) if (c, len(p)) == (constructor, len(own))
        )
        for inner, given, part in zip(own, opened_up(value)[1], signature, strict=True):
            if inner in holed:
                parts.extend([(given, part.sort)] * (pattern is query.claim))
                walk(inner, given, part.sort, scope + (names[-1:] or ["_"]) * bool(part.binder))

    walk(query.claim, claim, JUDGEMENT, [])
    printer = Printer(grammar, query.context.names, {k: v for k, v in hints.items() if v})
    text = printer.text(*parts[0]) if len(parts) == 1 else printer.text(claim)
    labels = [name[1:] or str(number) for number, name in enumerate(query.holes, 1)]
    return text, {
        labels[n - 1]: printer.under(scope, value, sort)
        for n, (value, sort, scope) in sorted(holes.items())
    }


def _with_holes(claim: Value) -> Iterator[Value]:
    found: set[Value] = set()
    for one in bottom_up([claim]):
        if one.functor == "hole" or any(part in found for part in one.args):
            found.add(one)
            yield one


class Question:
    def __init__(
        self,
        definition: Definition,
        keys: Callable[[], dict[str, Any]],
        query: Query,
        options: Options,
    ) -> None:
        self.definition, self.keys, self.query, self.options = definition, keys, query, options
        self.budget = Budget(options.timeout, options.steps)
        self.answers: list[Answer] = []

    def _contexts(self) -> Contexts:
        return Contexts(self.definition.grammar, self.query.context, self.query.binders)

    def stream(self) -> Generator[Answer, None, Result]:
        try:
            solver = Solver(self.definition, self.options.engine, self.budget, self.options.infers)
            # Compiling the rules is no part of the question's time.
            self.budget.deadline = time.monotonic() + self.options.timeout
            result = yield from self._searched(solver)
        except OutOfBudget as stop:
            result = self._ended(budget_reason(stop.resource, self.options))
        except EngineError as error:
            raise InternalError(str(error)) from error
        seconds = self.budget.seconds - self.budget.seconds_left
        return replace(result, steps=self.budget.steps, seconds=seconds)

    def _ended(self, reason: str | None, complete: bool = False) -> Result:
        if not self.answers:
            return Result("unknown", self.keys, reason=reason)
        return Result(
            "yes", self.keys, reason=reason, answers=tuple(self.answers), complete=complete
        )

    def _derivation(self, found: Found) -> DefinedDerivation | None:
        if found.step.args[1:3] != (
            self.query.context.value,
            filled(self.query.claim, found.values),
        ):
            raise InternalError("the search derived another judgement")
        if not (self.options.derivation or self.options.why):
            return None
        derivation = DefinedDerivation(found.step, self.keys()["calculus"], self._contexts)
        if self.options.written:
            try:
                derivation._written(
                    "saved" if self.options.written == "json" else "ascii", self.budget.check
                )
            except OutOfBudget as stop:
                raise OutOfBudget("writing" if stop.resource == "time" else stop.resource) from None
        return derivation

    def _searched(self, solver: Solver) -> Generator[Answer, None, Result]:
        query = self.query
        with closing(solver.answers(query.context.value, query.claim, len(query.holes))) as search:
            for found in search:
                derivation = self._derivation(found)
                if not query.holes:
                    return Result("yes", self.keys, derivation)
                text, fillings = answer_texts(self.definition.grammar, query, found.step.args[2])
                self.answers.append(answer := Answer(text, derivation, fillings))
                paused = time.monotonic()
                yield answer
                self.budget.deadline += time.monotonic() - paused
                if len(self.answers) >= self.options.limit:
                    return self._ended(None)
        if solver.doubts or self.answers:
            return self._ended(
                doubt_reason(solver.doubts) if solver.doubts else None, not solver.doubts
            )
        listed = {"answers": (), "complete": True} if query.holes else {}
        return Result("no", self.keys, None, "exhausted", explanation=self._why(solver), **listed)  # type: ignore[arg-type]

    def _why(self, solver: Solver) -> tuple[str, ...]:
        query = self.query
        if self.options.why or self.options.cause:
            self.budget.patience = (
                self.budget.patience if self.options.why else self.budget.steps + _STEPS_FOR_A_CAUSE
            )
            with suppress(OutOfBudget):
                return tuple(
                    self._told(solver.blame(query.context.value, query.claim, len(query.holes)))
                )
        return ()

    def _told(self, chain: list[Term]) -> Iterator[str]:
        contexts, context = self._contexts(), self.query.context.value
        claim, cause, known = (
            self.query.claim,
            "no rule concludes that",
            len(self.query.context.names),
        )
        yield contexts.printer(context).unchecked(claim)
        for number, link in enumerate(chain):
            clause, parts = self.definition.clauses[link.args[0]], list(elements(link.args[3]))
            goal = [one for one in clause.goals if one.kind != "same"][link.args[1]]
            context = context if link.args[2] == UNKNOWN or goal.kind == "call" else link.args[2]
            contexts.suggest(context, claim)
            if goal.kind != "premise":
                cause = (
                    f"{clause.rule} needs {self._condition(goal, parts, contexts.printer(context))}"
                )
                break
            claim = node(goal.name, parts)
            if len(chain) - number <= _LONGEST_CHAIN:
                printer = contexts.printer(context)
                added = ", ".join(contexts.texts(context)[known:])
                known = len(entries_of(context))
                yield (
                    f"{added} |- " * bool(added) + f"{printer.unchecked(claim)} (for {clause.rule})"
                )
        yield cause

    def _condition(self, goal: Goal, parts: list[Value], printer: Printer) -> str:
        from dotlog.core.rendering.rules import ASCII
        from dotlog.languages.defined.showing import RuleReading

        if goal.kind == "binds":
            return f"an entry {printer.entry(parts[1], printer.unchecked(parts[0]))} in the context"
        written, names = goal.written, goal.parts
        if isinstance(written, Struct) and written.args == goal.parts and parts:
            names = tuple([Var(f"part {number}") for number in range(len(parts))])
            written = replace(written, args=names)
        values = {
            name: one for name, one in zip(names, parts, strict=False) if isinstance(name, Var)
        }
        text = RuleReading(self.definition.grammar, values, printer).goal(written)
        return text.translate(ASCII)
