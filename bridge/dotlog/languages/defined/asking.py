"""Answers one query of a defined calculus."""

from __future__ import annotations

import time
from collections.abc import Callable, Generator
from contextlib import closing, suppress
from dataclasses import replace
from functools import cache, partial
from typing import Any

from dotlog.core.defining.definition import Definition
from dotlog.core.defining.rounds import Found
from dotlog.core.defining.solving import Solver
from dotlog.core.defining.strategy import strategy
from dotlog.core.grammars.nodes import is_instance, variables_of
from dotlog.core.grammars.parsing import Query
from dotlog.core.input.errors import InternalError
from dotlog.core.results.verdicts import Answer, Result
from dotlog.core.running.options import Options
from dotlog.core.running.reasons import budget_reason
from dotlog.languages.defined.answers import answer_texts, hidden_variables
from dotlog.languages.defined.derivations import DefinedDerivation
from dotlog.languages.defined.given_back import given_back
from dotlog_engine.errors import EngineError, OutOfBudget
from dotlog_engine.runs import Budget
from dotlog_engine.terms import Value


class Question:
    """`admits` is asked about the claim of each answer, which is left out if it says no."""

    def __init__(
        self,
        definition: Definition,
        keys: Callable[[], dict[str, Any]],
        query: Query,
        options: Options,
        admits: Callable[[Value], bool] = lambda claim: True,
    ) -> None:
        self.definition, self.keys, self.query, self.options = definition, keys, query, options
        self.budget = Budget(options.timeout, options.steps)
        self.answers: list[Answer] = []
        self._doubts: set[str] = set()
        self._admits, self._has_left_out = admits, False

    def stream(self) -> Generator[Answer, None, Result]:
        try:
            solver = Solver(self.definition, self.options.engine, self.budget, self.options.infers)
            # Compiling the rules is no part of the question's time.
            self.budget.deadline = time.monotonic() + self.options.timeout
            try:
                result = yield from self._searched(solver)
            except OutOfBudget as stop:
                result = self._ended(
                    budget_reason(stop.resource, self.options) + self._costs(solver)
                )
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

    def _costs(self, solver: Solver) -> str:
        if solver.gaps and not self.answers:
            return f". Besides, {'; '.join(solver.gaps)}"
        if self.answers or not solver.samples:
            return ""
        from dotlog.languages.defined.explaining import Teller

        goals = Teller(self.definition, self.query).costly(solver.samples)
        return (
            f". It worked most on {' and '.join([f'`{goal}`' for goal in goals])}" if goals else ""
        )

    def _derivation(self, found: Found) -> DefinedDerivation | None:
        _, context, claim, _ = found.step.args
        is_asked = claim == self.query.claim or is_instance(claim, self.query.claim, "hole", {})
        if context != self.query.context.value or not is_asked:
            raise InternalError("the search derived another judgement")
        if not (self.options.derivation or self.options.why):
            return None
        calculus = self.keys()["calculus"]
        derivation = DefinedDerivation(
            found.step, calculus, self.definition, self.query, self.options.timeout
        )
        if self.options.written:
            try:
                derivation._written(
                    "saved" if self.options.written == "json" else "ascii", self.budget.check
                )
            except OutOfBudget as stop:
                raise OutOfBudget("writing" if stop.resource == "time" else stop.resource) from None
        return derivation

    def _found(self, solver: Solver) -> Generator[Found, None, None]:
        query, context = self.query, self.query.context.value
        loose = given_back(self.definition.grammar, query)
        claim, holes = (loose.claim, loose.holes) if loose else (query.claim, len(query.holes))
        hidden = hidden_variables(query) if holes else set()
        with closing(solver.answers(context, claim, holes)) as search:
            for derived in search:
                if (found := loose.fitted(derived) if loose else derived) is None:
                    continue
                if loose and solver.refused_step(found.step):
                    self._doubts.add("refused")
                elif hidden & variables_of(*found.values):
                    self._doubts.add("hidden")
                else:
                    yield found

    def _searched(self, solver: Solver) -> Generator[Answer, None, Result]:
        query = self.query
        with closing(self._found(solver)) as search:
            for found in search:
                derivation = self._derivation(found)
                if not query.holes:
                    return Result("yes", self.keys, derivation)
                if not self._admits(found.step.args[2]):
                    self._has_left_out = True
                    continue
                text, fillings = answer_texts(self.definition.grammar, query, found.step.args[2])
                self.answers.append(answer := Answer(text, derivation, fillings))
                paused = time.monotonic()
                yield answer
                self.budget.deadline += time.monotonic() - paused
                if len(self.answers) >= self.options.limit:
                    return self._ended(None)
                if solver.was_focused:
                    patience = strategy("patience") * self.options.timeout
                    self.budget.patience = self.budget.steps + patience
        doubts = solver.doubts | (set() if self.answers else self._doubts)
        doubts |= {"words"} if self._has_left_out else set()
        if doubts or self.answers:
            return self._ended(solver.reason(doubts) if doubts else None, not doubts)
        refusal = Result("no", self.keys, None, "exhausted")
        if self.options.why:
            size, budget = solver.limits["size"], self.budget
            certificate = partial(self._certificate, size, budget.steps, budget.seconds_left)
            refusal = replace(refusal, _certificate=cache(certificate))
        return self._explained(
            solver, replace(refusal, answers=(), complete=True) if query.holes else refusal
        )

    def _certificate(self, size: int, steps: int, seconds: float) -> dict[str, Any] | None:
        """The search ended within this size and these steps, and left these seconds."""
        from dotlog.languages.defined.certificates import certificate

        allowed = strategy("certifying")
        budget = Budget(seconds, allowed["steps"] + allowed["for_each_step"] * steps)
        return certificate(self.definition, self.query, size, self.options.engine, budget)

    def _explained(self, solver: Solver, refusal: Result) -> Result:
        query, options = self.query, self.options
        if not (options.why or options.cause):
            return refusal
        from dotlog.languages.defined.explaining import Teller

        if not options.why:
            self.budget.patience = self.budget.steps + strategy("explaining")["steps"]
        with suppress(OutOfBudget):
            chain = solver.blame(query.context.value, query.claim, len(query.holes), options.rule)
            goals, others = Teller(self.definition, query).told(chain)
            if not chain and given_back(self.definition.grammar, query):
                goals = (goals[0], "no derivation gives that context back; ask for it with `?`")
            return replace(refusal, explanation=goals, alternatives=others if options.why else ())
        return refusal
