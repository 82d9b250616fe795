"""Runs the search of rules/scala/filling/by_examples/, and checks the types of what it finds."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace

from dotlog.core.results.verdicts import Answer
from dotlog.languages.scala.asking.typed import Typing
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.examples.finding import Example
from dotlog.languages.scala.examples.meanings import Evaluator
from dotlog.languages.scala.examples.tasks import Task
from dotlog.languages.scala.examples.writing import ProgramWriter
from dotlog.languages.scala.filling.style import Layout
from dotlog.languages.scala.filling.surroundings import Surroundings
from dotlog.languages.scala.naming.scopes import is_a
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.terms import Term, Value, bottom_up, elements, make, make_list

_UNWRITABLE = ("closure", "cases", "method", "instance")


def _environment(row: Term) -> dict[Value, Value]:
    named = {one.args[0]: one.args[1] for one in reversed(list(elements(row.args[0])))}
    return named | {make("argument", n): one for n, one in enumerate(elements(row.args[1]))}


class ProgramSearch:
    """`examples` are those that reach the hole, each with what was observed of it."""

    def __init__(
        self,
        evaluator: Evaluator,
        examples: Sequence[tuple[Example, Term]],
        goal: Value,
        around: Surroundings,
        style: Layout,
    ) -> None:
        self.evaluator, self.goal, self.budget = evaluator, goal, evaluator.question.budget
        self.typing = Typing(evaluator.question, evaluator.asker)
        self.indirect = [example.term for example, one in examples if one.functor == "indirect"]
        rows = [one for _, one in examples if one.functor == "row"] or [one for _, one in examples]
        count = len(list(elements(rows[0].args[1])))
        rows = [row for row in rows if len(list(elements(row.args[1]))) == count]
        envs = list(map(_environment, rows))
        keys = [one.args[0] for one in around.known if all(one.args[0] in env for env in envs)]
        self.arguments: list[Value] = [make("argument", n) for n in range(count)]
        method = next(one for one in evaluator.hole.enclosing() if one.kind in ("def", "val"))
        with self.typing.working():
            self.task, code = Task(evaluator, around, goal), evaluator.typer.code_of(method)
            body = evaluator.reader(code).body(method) if code else "none"
            while isinstance(body, Term) and body.functor == "block" and body.args[0] == "[]":
                body = body.args[1]
            self.types = {one: self.task.type_of(one) for one in keys}
            is_generic = any(is_a(one, "abstract") for one in self.task.sketches)
            self.is_parametric = is_generic and not {"int", "text", "char"} & {*self.task.sketches}
            self.term = self.task.term(keys, self.arguments, method, body)
        self.is_whole = body == "hole" and not self.arguments
        self.writer = ProgramWriter(self.task, method, style)
        stated = {
            make_list([make("-", *pair) for pair in env.items()]): [*row.args, "unstated"][2]
            for env, row in zip(envs, rows, strict=True)
        }
        # The largest rows tell most.
        self.rows = sorted(stated.items(), key=lambda row: -len(bottom_up(row)))
        self.costs: dict[Value, int] = {}

    def _levels(self) -> Iterator[list[tuple[int, Value]]]:
        has_recursion = any(one in bottom_up(cases) for one, cases in self.task.sums.items())
        first = [] if has_recursion else strategy("levels_for_library_types")
        each = [make("level", *one) for one in [*first, *strategy("levels_by_examples")]]
        rows = make_list([make("-", *row) for row in self.rows])
        inputs = rows, make_list(self.indirect), make_list(dict.fromkeys(each))
        with closing(self.evaluator.solutions("grow", self.term, *inputs)) as found:
            for level in found:
                yield [(one.args[0], one.args[1]) for one in elements(level)]

    def _search(self) -> None:
        """With a program in hand it goes on for some steps, in case a cheaper one follows."""
        budget, costs = self.budget, self.costs
        budget.reserve = min(strategy("grace_seconds") * 1.5, budget.seconds_left / 4)
        try:
            for level in self._levels():
                if level and not costs:
                    budget.patience = budget.steps * 2 + strategy("steps_after_a_program")
                for cost, program in level:
                    costs.setdefault(program, cost)
        except OutOfBudget as stop:
            if stop.resource == "memory" and not costs:
                raise
        finally:
            budget.patience, budget.reserve = math.inf, 0.0
        if costs:
            budget.deadline, budget.max_steps = budget.deadline + strategy("grace_seconds"), None

    def answers(self) -> Iterator[tuple[Value, Answer]]:
        """Each program whose text has the type of the hole, the cheapest first."""
        self._search()
        for program in sorted(self.costs, key=self.costs.__getitem__):
            whole = program
            if self.arguments and isinstance(goal := self.task.goal, Term):
                whole = make("fn", make_list(self.arguments), goal.args[0], program)
            with self.typing.working():
                text = self.writer.operand(whole)
            if answer := self.typing.answer(text, self.goal):
                yield program, replace(answer, sure=False)

    def question_about(self, program: Value) -> str | None:
        """An assertion on whose input another program, which is almost as good, differs."""
        most = self.costs[program] + strategy("rival_margin")
        rivals = [one for one, cost in self.costs.items() if cost <= most and one != program]
        if not rivals or not self.is_whole:
            return None
        rivals.sort(key=self.costs.__getitem__)
        inputs = self.term, self.rows[0][0], program, make_list(rivals)
        found = self.evaluator.first("tell_apart", *inputs)
        if not isinstance(found, Term) or any(is_a(p, *_UNWRITABLE) for p in bottom_up([found])):
            return None
        pairs = [one.args for one in elements(found.args[0])]
        given = [make("constant", value, self.types[key]) for key, value in pairs]
        with self.typing.working():
            call = self.writer.operand(make("recur", make_list(given)))
            one, other = [self.writer.value(value, self.task.goal) for value in found.args[1:]]
        return f"assert({call} == ???) // this fill gives {one}, and another {other}"
