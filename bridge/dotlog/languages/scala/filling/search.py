"""Runs the stages of rules/scala/filling/, and checks what they find."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from typing import Any, NamedTuple

from dotlog.core.results.verdicts import Answer
from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.asking.questions import Question, derivation, encoding
from dotlog.languages.scala.asking.reasoner import Oracle, Reasoner
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.filling.listing import Candidate, Found
from dotlog.languages.scala.filling.style import Layout
from dotlog.languages.scala.filling.surroundings import Surroundings
from dotlog.languages.scala.filling.writing import ExpressionWriter, Unwritable
from dotlog.languages.scala.naming.scopes import is_a
from dotlog.languages.scala.naming.terms import unplaced
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.terms import Term, Value, bottom_up, elements, make, make_list

_EXPRESSIONS = ("whole", "use", "call", "fun", "cases", "instance")
Stage = Mapping[str, Any]


class Hole(NamedTuple):
    """What is sought, where, and how it is to be written."""

    question: Question
    asker: Asker
    goal: Value
    around: Surroundings
    style: Layout


@contextmanager
def step_limit(question: Question, steps: float) -> Iterator[None]:
    """Ends the work inside it after so many steps, which are the same on every machine."""
    question.budget.patience = question.budget.steps + steps
    try:
        yield
    except OutOfBudget as stop:
        if stop.resource != "patience":
            raise
    finally:
        question.budget.patience = math.inf


def rounds(hole: Hole, oracle: Oracle, functions: Value, stage: Stage) -> Iterator[list[Candidate]]:
    """The best candidates of each level of a stage."""
    question, around = hole.question, hole.around
    levels = make_list(
        make("level", size, splits, make_list(features))
        for size, splits, *features in stage["levels"]
    )
    inputs = [hole.asker.context, hole.goal, make_list(around.known), functions, around.recursion]
    reasoner = Reasoner(question.calculus, oracle, question.options, question.budget)
    run = reasoner.solutions("fill", [*inputs, levels], "filling", **stage.get("limits", {}))
    with closing(run):
        for (level,) in run:
            task, answers = level.args
            rows = [answer.args for answer in elements(answers)]
            yield [Candidate(cost, frozenset(elements(b)), found, task) for cost, b, found in rows]


class Search:
    """The stages that call the values in scope, split them into cases and recur. An answer must
    mention the `required` values. If it `is_quick`, it looks only for one plain answer."""

    def __init__(self, hole: Hole, required: Sequence[Value] = (), is_quick: bool = False) -> None:
        self.hole, self.question, self.required = hole, hole.question, set(required)
        self.is_quick, self.limit = is_quick, 1 if is_quick else hole.question.options.limit
        # Whether another search has found one that loses nothing.
        self.has_another_answer = False
        self.candidates: dict[Value, Candidate] = {}
        self._answers: dict[Value, Answer | None] = {}

    def ranked(self) -> Iterator[Candidate]:
        for candidate in sorted(self.candidates.values(), key=lambda candidate: candidate.cost):
            if not self.required or self.required <= set(bottom_up([candidate.expression])):
                yield candidate

    def best(self) -> list[tuple[Candidate, Answer]]:
        """The first that pass their check, each with another text."""
        found: dict[str, tuple[Candidate, Answer]] = {}
        for candidate in self.ranked():
            if len(found) == self.limit:
                break
            if answer := self.answer(candidate):
                found.setdefault(answer.text, (candidate, answer))
        return list(found.values())

    def answer(self, candidate: Candidate) -> Answer | None:
        if candidate.expression not in self._answers:
            patience, self.question.budget.patience = self.question.budget.patience, math.inf
            self._answers[candidate.expression] = None
            with suppress(Unwritable):
                self._answers[candidate.expression] = self.checked(candidate.expression)
            self.question.budget.patience = patience
        return self._answers[candidate.expression]

    def is_settled(self) -> bool:
        """A larger answer may keep the shape of the data, where a small one reverses it."""
        if len(best := self.best()) < self.limit:
            return False
        last = best[-1][0]
        return not last.loses and "keeps_the_shape" not in last.broken

    def allowed_steps(self, stage: Stage, spent: int) -> float:
        """With an answer in hand it settles for the steps of the stage."""
        steps = stage["steps"] // strategy("quick")["share"] if self.is_quick else stage["steps"]
        is_in_hand = self.has_another_answer or self.best()
        return int(steps if is_in_hand else steps * strategy("persistence"))

    def run(self, stage: Stage, oracle: Oracle, functions: Value) -> None:
        budget, start = self.question.budget, self.question.budget.steps
        with step_limit(self.question, self.allowed_steps(stage, 0)):
            for level in rounds(self.hole, oracle, functions, stage):
                for candidate in level:
                    self.candidates.setdefault(candidate.expression, candidate)
                if self.is_settled():
                    return
                budget.patience = start + self.allowed_steps(stage, budget.steps - start)

    def run_stages(self) -> None:
        around, stages = self.hole.around, strategy("stages")
        for stage in stages[: strategy("quick")["stages"]] if self.is_quick else stages:
            functions = make_list(around.functions) if stage["calls"] == "all" else stage["calls"]
            if functions != "[]" and not self.is_settled():
                self.run(stage, around.vocabulary.fact, functions)

    def found(self) -> list[Found]:
        """Raises OutOfBudget only if it has none."""
        budget, is_complete = self.question.budget, True
        try:
            self.run_stages()
        except OutOfBudget:
            is_complete = False
            budget.deadline, budget.max_steps = budget.deadline + strategy("grace_seconds"), None
            if not self.best():
                raise
        found = list[Found]()
        inputs = {path for path in self.hole.around.parameters if not is_a(path, "this")}
        for candidate, answer in self.best():
            drops = not inputs <= set(bottom_up([candidate.expression]))
            is_sure = not found and is_complete and not drops and self.is_sure(candidate)
            answer = replace(answer, sure=is_sure, caution=candidate.caution)
            found.append(Found(answer, candidate, drops))
        return found

    def is_sure(self, candidate: Candidate) -> bool:
        question, around = self.question, self.hole.around
        if candidate.loses or not around.is_whole:
            return False
        oracle, inputs = around.vocabulary.fact, [candidate.task, candidate.found]
        reasoner = Reasoner(question.calculus, oracle, question.options, question.budget)
        with suppress(OutOfBudget), step_limit(question, strategy("certainty_steps")):
            return reasoner.first("certain", inputs, "filling") == "sure"
        return False

    def checked(self, expression: Value) -> Answer | None:
        """The kernel checks the very term that is printed."""
        _, asker, goal, around, style = self.hole
        text = ExpressionWriter(asker, style, around.givens).text(expression)
        claim = make(":", make("whole", expression), goal)
        decision = self.question.reasoner(asker).decide(asker.context, claim)
        if decision.verdict != "yes":
            return None
        proof = derivation(decision, self._shown)
        return Answer(text, proof, encoding=encoding(decision, text) if proof else None)

    def _shown(self, term: Value) -> str:
        """A side of a step. Its variables are named after their types."""
        if not is_a(term, *_EXPRESSIONS) and term != "unit":
            return self.hole.asker.show.operand(term)
        writer = ExpressionWriter(self.hole.asker, Layout(), self.hole.around.givens)
        is_whole = isinstance(term, Term) and term.functor == "whole"
        try:
            text = writer.open_text(term.args[0] if isinstance(term, Term) and is_whole else term)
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
    try:
        return ExpressionWriter(asker, style, around.givens).text(subject.args[0])
    except Unwritable:
        return None
