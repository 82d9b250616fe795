"""Runs the search of rules/scala/filling/by_examples/, and checks the types of what it finds."""

from __future__ import annotations

import math
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import replace

from dotlog.core.results.verdicts import Answer
from dotlog.languages.scala.asking.typed import Typing
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.examples.evaluating import Evaluator
from dotlog.languages.scala.examples.finding import Example
from dotlog.languages.scala.examples.quoting import Quoter, Unquotable, call
from dotlog.languages.scala.examples.tasks import Task
from dotlog.languages.scala.filling.style import Layout
from dotlog.languages.scala.filling.surroundings import Surroundings
from dotlog.languages.scala.filling.writing import ExpressionWriter, Unwritable
from dotlog.languages.scala.naming.scopes import is_a
from dotlog.languages.scala.naming.terms import standard_class
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.terms import Term, Value, bottom_up, elements, make, make_list

_WITH_LITERALS = [
    standard_class(name) for name in ("scala.Int", "scala.Long", "scala.Char", "java.lang.String")
]


class ProgramSearch:
    """`examples` are those that reach the hole, each with what was observed of it."""

    def __init__(
        self,
        evaluator: Evaluator,
        typing: Typing,
        examples: Sequence[tuple[Example, Term]],
        around: Surroundings,
        style: Layout,
    ) -> None:
        self.evaluator, self.typing, self.style = evaluator, typing, style
        self.indirect = [example.term for example, seen in examples if seen.functor == "indirect"]
        self.task = Task(evaluator, around, [seen for _, seen in examples])
        self.costs: dict[Value, int] = {}

    def is_parametric(self) -> bool:
        """Whether its signature has type parameters, and no type that has literals."""
        parts = bottom_up([self.task.goal, *self.task.types.values()])
        return any(is_a(part, "ref") for part in parts) and not {*_WITH_LITERALS} & {*parts}

    def _tell(self, question: Term) -> Value:
        match question:
            case Term("vocabulary", (width,)):
                return self.task.vocabulary(width)
            case Term("function", (count,)):
                return f"scala.Function{count}"
            case Term("fits_by_chance", (name,)):
                return "yes" if name in strategy("fitting_by_chance") else "no"
        return self.evaluator.tell(question)

    def _run(self, entry: str, *inputs: Value) -> closing[Generator[Value, None, None]]:
        given = [self.task.term(), *inputs]
        return closing(self.evaluator.solutions(entry, given, "trial_evaluation", self._tell))

    def _levels(self) -> list[Value]:
        is_recursive = any(
            field.args[1] == whole and case.args[0] in self.evaluator.meanings.classes
            for whole, cases in self.task.sums().items()
            for case in cases
            for field in elements(case.args[2])
        )
        first = [] if is_recursive else strategy("levels_for_library_types")
        levels = [make("level", *level) for level in [*first, *strategy("levels_by_examples")]]
        return list(dict.fromkeys(levels))

    def _search(self) -> None:
        """With a program in hand it goes on for some steps, in case a cheaper one follows."""
        budget, costs = self.evaluator.question.budget, self.costs
        reserve = strategy("reserve_of_examples")
        budget.reserve = min(reserve["seconds"], budget.seconds_left * reserve["share"])
        try:
            rows = make_list([make("-", *row) for row in self.task.rows])
            inputs = rows, make_list(self.indirect), make_list(self._levels())
            start = budget.steps
            with self._run("grow", *inputs) as levels:
                for level in levels:
                    if level != "[]" and not costs:
                        further = budget.steps - start + strategy("steps_after_a_program")
                        budget.patience = budget.steps + further
                    for found in elements(level):
                        costs.setdefault(found.args[1], found.args[0])
        except OutOfBudget as stop:
            if stop.resource == "memory" and not costs:
                raise
        finally:
            budget.patience, budget.reserve = math.inf, 0.0
        if costs:
            budget.deadline, budget.max_steps = budget.deadline + strategy("grace_seconds"), None

    def _quoter(self) -> Quoter:
        return Quoter(self.task.scopes, self.task.sums())

    def _text(self, expression: Value) -> str:
        writer = ExpressionWriter(self.typing.asker, self.style._replace(concise=True))
        for variable in [part for part in bottom_up([expression]) if part.functor == "witness"]:
            hint = variable.args[1]
            if hint == "acc" or is_a(hint, "rest"):
                writer.stems[variable] = hint if hint == "acc" else "rest"
        return writer.text(expression)

    def answers(self) -> Iterator[tuple[Value, Answer]]:
        """Each program whose text has the type of the hole, the cheapest first."""
        self._search()
        arguments = make_list(self.task.arguments)
        for program in sorted(self.costs, key=self.costs.__getitem__):
            whole = make("fun", arguments, program) if self.task.arguments else program
            try:
                with self.typing.working():
                    text = self._text(self._quoter().program(whole))
            except (Unwritable, Unquotable):
                continue
            if answer := self.typing.answer(text, self.evaluator.hole.goal):
                yield program, replace(answer, sure=False)

    def question_about(self, program: Value) -> str | None:
        """An assertion on whose input another program, which is almost as good, differs."""
        most, task = self.costs[program] + strategy("rival_margin"), self.task
        rivals = [other for other, cost in self.costs.items() if cost <= most and other != program]
        if not rivals or not task.is_whole or is_a(task.form(), "method"):
            return None
        rivals.sort(key=self.costs.__getitem__)
        with self._run("tell_apart", task.rows[0][0], program, make_list(rivals)) as differences:
            found = next(differences, None)
        if not isinstance(found, Term):
            return None
        inputs, quoter = (
            {pair.args[0]: pair.args[1] for pair in elements(found.args[0])},
            self._quoter(),
        )
        with suppress(Unwritable, Unquotable), self.typing.working():
            lists = [
                [
                    quoter.expression(inputs[p], task.types[p])
                    for p in map(task.scopes.reference, values)
                ]
                for passing, values in task.method.lists
                if passing == "plain"
            ]
            asked = self._text(call(make("named", task.scopes.reference(task.method)), *lists))
            first, other = [self._text(quoter.expression(v, task.goal)) for v in found.args[1:]]
            return f"assert({asked} == ???) // this fill gives {first}, and another {other}"
        return None
