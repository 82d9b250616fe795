"""Runs the rules of rules/scala/evaluation/ on the code around one hole."""

from __future__ import annotations

from collections.abc import Sequence

from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.asking.questions import Question
from dotlog.languages.scala.asking.reasoner import Reasoner
from dotlog.languages.scala.asking.typed import Typing
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.examples.meanings import Meanings
from dotlog.languages.scala.examples.trees import TypedHole, TypedTrees
from dotlog_engine.terms import Term, Value


class Evaluator:
    """`filled` are the holes of the same file that have their fills already."""

    def __init__(
        self, question: Question, asker: Asker, hole: TypedHole, filled: Sequence[TypedHole] = ()
    ) -> None:
        self.question, self.hole, self.typing = question, hole, Typing(question, asker)
        self.trees = TypedTrees(question, asker.resolver, [*filled, hole])
        self.meanings = Meanings(self.trees)
        self._told: dict[Term, Value] = {}

    def tell(self, asked: Term) -> Value:
        """The rules ask `evaluation(Question)`."""
        if (question := asked.args[0]) not in self._told:
            with self.typing.working():
                answer = getattr(self.meanings, f"of_{question.functor}")
                self._told[question] = answer(*question.args)
        return self._told[question]

    def first(self, entry: str, *inputs: Value) -> Value | None:
        """Raises OutOfBudget."""
        question = self.question
        reasoner = Reasoner(question.calculus, self.tell, question.options, question.budget)
        return reasoner.first(entry, inputs, "filling", **strategy("evaluation"))
