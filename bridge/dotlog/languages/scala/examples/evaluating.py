"""Runs the rules of rules/scala/evaluation/ on the code around one hole."""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from contextlib import closing

from dotlog.core.running.hosts import program_for
from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.asking.questions import Question
from dotlog.languages.scala.asking.typed import Typing
from dotlog.languages.scala.calculus import evaluation_rules, strategy
from dotlog.languages.scala.examples.meanings import Meanings
from dotlog.languages.scala.examples.trees import Hole, TypedTrees
from dotlog_engine.runs import slices
from dotlog_engine.terms import Term, Value


class Evaluator:
    """`filled` are the holes of the same file that have their fills already."""

    def __init__(
        self, question: Question, asker: Asker, hole: Hole, filled: Sequence[Hole] = ()
    ) -> None:
        self.question, self.hole, self.typing = question, hole, Typing(question, asker)
        self.trees = TypedTrees(question, asker.resolver, [*filled, hole])
        self.meanings = Meanings(self.trees)
        self._told: dict[Term, Value] = {}
        engine = question.options.engine
        self._program = question.unclocked(
            lambda: program_for(evaluation_rules(), "examples", engine)
        )

    def tell(self, question: Term) -> Value:
        if question not in self._told:
            with self.typing.working():
                answer = getattr(self.meanings, f"of_{question.functor}")
                self._told[question] = answer(*question.args)
        return self._told[question]

    def solutions(
        self,
        entry: str,
        inputs: Sequence[Value],
        limits: str = "evaluation",
        oracle: Callable[[Term], Value] | None = None,
    ) -> Generator[Value, None, None]:
        """Raises OutOfBudget. `limits` names an entry of strategy.json."""
        budget = self.question.budget
        run = self._program.start(
            entry, inputs, strategy(limits), budget.steps_left, None, oracle or self.tell
        )
        with closing(run):
            yield from (solution[0] for solution in slices(run, budget) if solution)

    def first(self, entry: str, *inputs: Value) -> Value | None:
        with closing(self.solutions(entry, inputs)) as solutions:
            return next(solutions, None)
