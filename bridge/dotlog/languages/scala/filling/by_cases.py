"""Drives the search that splits values into cases and recurs, and checks what it finds."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from typing import Any, NamedTuple

from dotlog.core.results.verdicts import Answer
from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.asking.questions import Question, derivation, encoding
from dotlog.languages.scala.asking.reasoner import Reasoner
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.filling.found import Found
from dotlog.languages.scala.filling.style import Layout
from dotlog.languages.scala.filling.surroundings import Surroundings
from dotlog.languages.scala.filling.writing import ExpressionWriter, Unwritable
from dotlog.languages.scala.naming.scopes import is_a
from dotlog.languages.scala.naming.terms import unplaced
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.terms import Term, Value, bottom_up, elements, make, make_list

_QUICK_STAGES, _QUICK_SHARE = 2, 12
_EXPRESSIONS = ("whole", "use", "call", "fun", "cases", "instance")


class Candidate(NamedTuple):
    loss: int
    soft: int
    found: Term
    task: Term

    @property
    def expression(self) -> Value:
        expression: Value = self.found.args[0]
        return expression


class CaseSearch:
    """If it `is_quick`, another search has answers already, and this looks only for a plain one."""

    def __init__(
        self,
        question: Question,
        asker: Asker,
        goal: Value,
        around: Surroundings,
        style: Layout,
        is_quick: bool = False,
    ) -> None:
        self.question, self.asker, self.goal, self.around, self.style = (
            question,
            asker,
            goal,
            around,
            style,
        )
        self._givens = [one.args[0] for one in around.known if one.args[2] == "given"]
        self._judged: dict[Value, Answer | None] = {}
        self._candidates: dict[Value, Candidate] = {}
        self.is_quick, self.limit = is_quick, 1 if is_quick else question.options.limit

    def _reasoner(self) -> Reasoner:
        question = self.question
        return Reasoner(
            question.calculus, self.around.vocabulary.fact, question.options, question.budget
        )

    def _best(self, required: Sequence[Value]) -> list[Candidate]:
        ranked = sorted(self._candidates.values(), key=lambda one: one.loss + one.soft)
        found: dict[str, Candidate] = {}
        for one in ranked:
            is_wanted = len(found) < self.limit
            if (
                is_wanted
                and set(required) <= set(bottom_up([one.expression]))
                and (answer := self._answer(one))
            ):
                found.setdefault(answer.text, one)
        return list(found.values())

    def _is_settled(self, required: Sequence[Value]) -> bool:
        best = self._best(required)
        return len(best) == self.limit and not best[-1].loss

    def _search(
        self, functions: Value, stage: Mapping[str, Any], required: Sequence[Value]
    ) -> None:
        """With an answer in hand it settles for a number of steps, so no machine gives another."""
        budget, around, start = self.question.budget, self.around, self.question.budget.steps
        levels = make_list(make("-", *level) for level in stage["levels"])
        inputs = [
            self.asker.context,
            self.goal,
            make_list(around.known),
            functions,
            around.recursion,
            levels,
        ]
        steps = stage["steps"] // (_QUICK_SHARE if self.is_quick else 1)
        patience = {"with an answer": steps, "without": steps * strategy("persistence")}
        try:
            budget.patience = (
                start + patience["with an answer" if self._best(required) else "without"]
            )
            with closing(self._reasoner().solutions("fill", inputs, "filling")) as rounds:
                for (one,) in rounds:
                    budget.patience = math.inf
                    for answer in elements(one.args[1]):
                        self._candidates.setdefault(
                            answer.args[2].args[0], Candidate._make([*answer.args, one.args[0]])
                        )
                    if self._is_settled(required):
                        return
                    budget.patience = (
                        start + patience["with an answer" if self._best(required) else "without"]
                    )
        except OutOfBudget as stop:
            if stop.resource != "patience":
                raise
        finally:
            budget.patience = math.inf

    def found(self, required: Sequence[Value] = ()) -> Iterator[Found]:
        """Raises OutOfBudget only if it has none."""
        budget, is_complete = self.question.budget, True
        try:
            for stage in strategy("stages")[: _QUICK_STAGES if self.is_quick else None]:
                functions = (
                    make_list(self.around.functions) if stage["calls"] == "all" else stage["calls"]
                )
                if functions != "[]" and not self._is_settled(required):
                    self._search(functions, stage, required)
        except OutOfBudget:
            is_complete = False
            budget.deadline, budget.max_steps = (
                budget.deadline + strategy("grace_seconds"),
                None,
            )
            if not self._best(required):
                raise
        for position, one in enumerate(self._best(required)):
            answer = self._answer(one)
            assert answer is not None
            parts = bottom_up([one.expression])
            drops = not {path for path in self.around.parameters if not is_a(path, "this")} <= {
                *parts
            }
            is_sure = not position and is_complete and not drops and self._is_sure(one)
            size = sum(part.functor in ("call", "cases") for part in parts)
            yield Found(replace(answer, sure=is_sure), bool(one.loss), size, drops)

    def _is_sure(self, one: Candidate) -> bool:
        budget = self.question.budget
        if one.loss or not self.around.is_whole:
            return False
        budget.patience = budget.steps + strategy("certainty_steps")
        try:
            return self._reasoner().first("certain", [one.task, one.found], "filling") == "sure"
        except OutOfBudget:
            return False
        finally:
            budget.patience = math.inf

    def _answer(self, one: Candidate) -> Answer | None:
        if one.expression not in self._judged:
            self._judged[one.expression] = self._checked(one.expression)
        return self._judged[one.expression]

    def _checked(self, expression: Value) -> Answer | None:
        try:
            text = ExpressionWriter(self.asker, self.style, self._givens).text(expression)
        except Unwritable:
            return None
        claim = make(":", make("whole", expression), self.goal)
        decision = self.question.reasoner(self.asker).decide(self.asker.context, claim)
        if decision.verdict != "yes":
            return None
        proof = derivation(decision, self._shown)
        return Answer(text, proof, encoding=encoding(decision, text) if proof else None)

    def _shown(self, term: Value) -> str:
        """A side of a step. Its variables are named after their types."""
        if not is_a(term, *_EXPRESSIONS) and term != "unit":
            return self.asker.show.operand(term)
        assert isinstance(term, Term) or term == "unit"
        writer = ExpressionWriter(self.asker, Layout(), self._givens)
        try:
            text = writer.open_text(
                term.args[0] if isinstance(term, Term) and term.functor == "whole" else term
            )
        except Unwritable:
            return "..."
        return " ".join(text.split())


def writes(
    asker: Asker, goal: Value, around: Surroundings, style: Layout, context: Value, claim: Term
) -> str | None:
    """The text of the expression, if a saved judgement gives one the type `goal` here."""
    subject, declared = claim.args
    is_asked = unplaced(make("-", context, declared)) == unplaced(make("-", asker.context, goal))
    if claim.functor != ":" or not is_asked or not is_a(subject, "whole"):
        return None
    givens = [one.args[0] for one in around.known if one.args[2] == "given"]
    try:
        return ExpressionWriter(asker, style, givens).text(subject.args[0])
    except Unwritable:
        return None
