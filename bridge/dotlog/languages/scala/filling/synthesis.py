"""Drives the search for the expressions of a type, and checks each by the rules of Scala."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from typing import Any, NamedTuple

from dotlog.core.input.errors import InputError
from dotlog.core.results.verdicts import Answer
from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.asking.questions import Question, Stream, derivation, encoding
from dotlog.languages.scala.asking.reasoner import Reasoner
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.filling.style import Layout
from dotlog.languages.scala.filling.surroundings import Surroundings, of_question
from dotlog.languages.scala.filling.writing import ExpressionWriter, Unwritable
from dotlog.languages.scala.naming.scopes import is_a
from dotlog.languages.scala.naming.terms import unplaced
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.terms import Term, Value, bottom_up, elements, make, make_list

NO_MORE = "only expressions of a few calls and matches were tried"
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


class Synthesis:
    def __init__(
        self, question: Question, asker: Asker, goal: Value, around: Surroundings, style: Layout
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
        # Whether the best answer leaves a parameter unused.
        self.drops_a_parameter = False

    def _reasoner(self) -> Reasoner:
        question = self.question
        return Reasoner(
            question.calculus, self.around.components.fact, question.options, question.budget
        )

    def _best(self, required: Sequence[Value]) -> list[Candidate]:
        ranked = sorted(self._candidates.values(), key=lambda one: one.loss + one.soft)
        found: dict[str, Candidate] = {}
        for one in ranked:
            is_wanted = len(found) < self.question.options.limit
            if (
                is_wanted
                and set(required) <= set(bottom_up([one.expression]))
                and (answer := self._answer(one))
            ):
                found.setdefault(answer.text, one)
        return list(found.values())

    def _is_settled(self, required: Sequence[Value]) -> bool:
        best = self._best(required)
        return len(best) == self.question.options.limit and not best[-1].loss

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
        patience = {
            "with an answer": stage["steps"],
            "without": stage["steps"] * strategy("persistence"),
        }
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

    def answers(self, required: Sequence[Value] = ()) -> Iterator[Answer]:
        """Raises OutOfBudget only if it has none."""
        budget, is_complete = self.question.budget, True
        try:
            for stage in strategy("stages"):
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
            if not position:
                wanted = [
                    known.args[0]
                    for known in self.around.known
                    if known.args[1] == "parameter" and not is_a(known.args[0], "this")
                ]
                self.drops_a_parameter = not set(wanted) <= set(bottom_up([one.expression]))
            yield _marked(answer, not position and is_complete and self._is_sure(one))

    def _is_sure(self, one: Candidate) -> bool:
        budget = self.question.budget
        if one.loss or self.drops_a_parameter or not self.around.is_whole:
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


def _marked(answer: Answer, sure: bool) -> Answer:
    return Answer(answer.text, answer.derivation, encoding=answer.encoding, sure=sure)


def terms(question: Question, asker: Asker, goal: Value) -> Stream:
    """The answers to `? : T`."""
    named = {one.name: one for one in asker.scope.members if one.kind == "val"}
    for name in question.options.using:
        if name not in named:
            raise InputError(f"--using: `{name}` is not bound by the query's context")
    options = question.options
    names = list(named) if options.relevant and not options.falls_back else options.using
    required = [asker.resolver.scopes.reference(named[name]) for name in names]
    question.options = options._replace(limit=min(options.limit, strategy("most_answers")))

    def stream() -> Stream:
        synthesis = Synthesis(question, asker, goal, of_question(asker), Layout())
        return (yield from question.listed(synthesis.answers(required), NO_MORE))

    return stream()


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
