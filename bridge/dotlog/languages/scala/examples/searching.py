"""The stage of the search that calls what can be evaluated, for a hole that has examples."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from dotlog.core.results.verdicts import Answer
from dotlog.languages.scala.asking.reasoner import Reasoner
from dotlog.languages.scala.asking.typed import Typing
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.examples.quoting import Quoter, Unquotable, call
from dotlog.languages.scala.examples.tasks import Task
from dotlog.languages.scala.filling.listing import Candidate
from dotlog.languages.scala.filling.search import Hole, Search, Stage
from dotlog.languages.scala.filling.writing import ExpressionWriter, Unwritable
from dotlog.languages.scala.naming.scopes import is_a
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.terms import Term, Value, bottom_up, elements, make, make_list


class ExampleSearch(Search):
    """A hole that is called is searched for as the body of a function. `sizes` name the levels."""

    def __init__(self, hole: Hole, task: Task, sizes: Sequence[str]) -> None:
        super().__init__(hole._replace(goal=task.goal, around=task.surroundings()))
        self.task, self.whole_goal = task, hole.goal
        levels = strategy("levels_with_examples")
        self.levels = [[*level, size] for size in sizes for level in levels[size]]
        self.typing = Typing(hole.question, hole.asker)
        self._steps_to_an_answer: int | None = None
        # What ended it before its last level.
        self.stop: OutOfBudget | None = None

    def is_settled(self) -> bool:
        """The rules pass over the levels that cannot give a cheaper answer."""
        return False

    def allowed_steps(self, stage: Stage, spent: int) -> float:
        """With an answer in hand it goes on for some steps, in case a cheaper one follows."""
        if not self.candidates:
            return float("inf")
        self._steps_to_an_answer = self._steps_to_an_answer or spent
        return int(self._steps_to_an_answer + strategy("steps_after_an_answer"))

    def run_stages(self) -> None:
        """It leaves time to type and test what it has found."""
        budget, reserve = self.question.budget, strategy("reserve_of_examples")
        budget.reserve = min(reserve["seconds"], budget.seconds_left * reserve["share"])
        stage = {"levels": self.levels, "limits": strategy("trial_evaluation")}
        try:
            self.run(stage, self.task.signatures.fact, self.task.calls())
        except OutOfBudget as stop:
            if stop.resource == "memory" and not self.candidates:
                raise
            self.stop = stop
        finally:
            budget.reserve = 0.0
        if self.candidates:
            budget.deadline, budget.max_steps = budget.deadline + strategy("grace_seconds"), None

    @cached_property
    def _quoter(self) -> Quoter:
        """No answer is written before the search has ended."""
        parts = bottom_up([candidate.task for candidate in self.candidates.values()])
        sums = {part.args[0]: list(elements(part.args[1])) for part in parts if is_a(part, "sum")}
        return Quoter(self.task.scopes, sums)

    def _text(self, expression: Value) -> str:
        writer = ExpressionWriter(self.hole.asker, self.hole.style._replace(concise=True))
        for variable in [part for part in bottom_up([expression]) if part.functor == "witness"]:
            hint = variable.args[1]
            if hint == "acc" or is_a(hint, "rest"):
                writer.stems[variable] = hint if hint == "acc" else "rest"
        return writer.text(expression)

    def checked(self, expression: Value) -> Answer | None:
        """Its type arguments, conversions and givens are left out, so its text is typed anew."""
        arguments = self.task.arguments
        whole = make("fun", make_list(arguments), expression) if arguments else expression
        try:
            with self.typing.working():
                text = self._text(self._quoter.program(whole))
        except Unquotable:
            return None
        answer = self.typing.answer(text, self.whole_goal)
        return answer and replace(answer, sure=False)

    def question_about(self, best: Candidate) -> str | None:
        """An assertion on whose input another answer, which is almost as good, differs."""
        most, task, question = best.cost + strategy("rival_margin"), self.task, self.question
        rivals = [c.expression for c in self.ranked() if c.cost <= most and c is not best]
        if not rivals or not task.is_whole or is_a(task.form(), "method"):
            return None
        reasoner = Reasoner(
            question.calculus, task.signatures.fact, question.options, question.budget
        )
        inputs = [best.task, task.stated(), best.expression, make_list(rivals)]
        found = reasoner.first("tell_apart", inputs, "filling", **strategy("trial_evaluation"))
        with suppress(Unwritable, Unquotable), self.typing.working():
            if isinstance(found, Term):
                return self._assertion(found.args[0], found.args[1:])
        return None

    def _assertion(self, arguments: Value, results: Sequence[Value]) -> str:
        task, quoter = self.task, self._quoter
        values = {pair.args[0]: pair.args[1] for pair in elements(arguments)}
        lists = [
            [quoter.expression(values[p], task.types[p]) for p in map(task.scopes.reference, names)]
            for passing, names in task.method.lists
            if passing == "plain"
        ]
        asked = self._text(call(make("named", task.scopes.reference(task.method)), *lists))
        first, other = [self._text(quoter.expression(result, task.goal)) for result in results]
        return f"assert({asked} == ???) // this fill gives {first}, and another {other}"
