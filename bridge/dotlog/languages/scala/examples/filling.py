"""Fills a hole by the examples of its method, and says what came of each."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from contextlib import closing, suppress
from dataclasses import replace
from itertools import combinations

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text
from dotlog.core.results.reports import Tested
from dotlog.core.results.verdicts import Answer
from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.asking.questions import Question
from dotlog.languages.scala.asking.typed import Typing
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.examples.finding import Example, examples_of
from dotlog.languages.scala.examples.meanings import Evaluator
from dotlog.languages.scala.examples.tasks import Task
from dotlog.languages.scala.examples.writing import ProgramWriter
from dotlog.languages.scala.filling.style import Layout
from dotlog.languages.scala.filling.surroundings import Surroundings
from dotlog.languages.scala.filling.synthesis import Synthesis
from dotlog.languages.scala.naming.scopes import is_a
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.terms import Term, Value, bottom_up, elements, make, make_list

_FALLBACKS = 10


def why_halted(halted: Term) -> str:
    match halted.args[0]:
        case Term("beyond", (Term("name", (name,)),)):
            return f"it needs `{name}`, which has no rule of evaluation"
        case Term("beyond", (what,)):
            return f"it needs {what}"
        case "throws":
            return "it throws"
    return "it takes too many steps"


class ExampleFiller:
    def __init__(
        self, question: Question, asker: Asker, hole: Declaration, filled: Mapping[int, str]
    ) -> None:
        self.question, self.asker, self.hole = question, asker, hole
        self.evaluator = Evaluator(question, asker, hole, filled)
        self.examples: list[Example] = []
        self.observed: list[Value] = []

    def read(self, text: Text) -> bool:
        """Whether any example may reach the hole. Those of the outermost method count."""
        around = [one for one in self.hole.enclosing() if one.kind in ("def", "val")]
        with self.asker.resolver.asking(self.asker.scope):
            found = [one for own in around[-1:] for one in examples_of(self.evaluator, own, text)]
        terms = make_list([one.term for one in found])
        seen = elements(self.evaluator.first("observe", terms) or "[]") if found else ()
        for example, one in zip(found, seen, strict=False):
            if one != "elsewhere":
                self.examples.append(example)
                self.observed.append(one)
        return bool(self.examples)

    def _rows(self) -> list[tuple[Example, Term]]:
        pairs = zip(self.examples, self.observed, strict=True)
        return [(own, one) for own, one in pairs if isinstance(one, Term) and one.functor == "row"]

    def contradiction(self) -> tuple[str, str] | None:
        for (first, one), (second, other) in combinations(self._rows(), 2):
            if one.args[:2] == other.args[:2] and one.args[2] != other.args[2]:
                return first.place, second.place
        return None

    def tested(self, text: str | None) -> Tested | None:
        """None if this text fails an example."""
        verdicts = list(self.observed)
        if text is not None:
            scope, at, _ = self.asker.site
            with self.asker.resolver.asking(scope), suppress(InputError):
                filling = self.evaluator.read(text, scope.owner or scope, at)
                terms = make_list([one.term for one in self.examples])
                verdicts = list(elements(self.evaluator.first("judge", filling, terms) or "[]"))
        halted = [
            (own.place, why_halted(one))
            for own, one in zip(self.examples, verdicts, strict=True)
            if isinstance(one, Term) and one.functor == "halted"
        ]
        found = Tested(len(self.examples), verdicts.count("passes"), halted, self.contradiction())
        return None if "fails" in verdicts else found

    def fills(
        self, goal: Value, around: Surroundings, style: Layout
    ) -> list[tuple[Answer, Tested]]:
        """Where the type alone fixes a fill that passes, that one is taken."""
        question, found = self.question, list[tuple[Answer, Tested]]()
        synthesis = Synthesis(question, self.asker, goal, around, style)
        if self._rows():
            search = _Search(self, goal, around, style)
            if search.is_parametric:
                own = [one.answer for one in synthesis.fills(is_quick=True) if one.answer.sure]
                found += self._passing(own)
            found = found or search.fills()
        if not found and question.budget.seconds_left > 0:
            limit, options = question.options.limit, question.options
            question.options = options._replace(limit=max(limit, _FALLBACKS))
            passing = self._passing([one.answer for one in synthesis.fills()])
            # A guess is no use if it escapes the examples that could be evaluated.
            found = [one for one in passing if one[0].sure or one[1].passed >= len(self._rows())]
            found = sorted(found, key=lambda one: -one[1].passed)[:limit]
        return found

    def _passing(self, answers: list[Answer]) -> list[tuple[Answer, Tested]]:
        return [(one, tested) for one in answers if (tested := self.tested(one.text))]


class _Search:
    def __init__(
        self, filler: ExampleFiller, goal: Value, around: Surroundings, style: Layout
    ) -> None:
        self.filler, self.goal, self.evaluator = filler, goal, filler.evaluator
        self.typing, self.budget = Typing(filler.question, filler.asker), filler.question.budget
        rows = [one.args for _, one in filler._rows()]
        rows = [
            row for row in rows if len(list(elements(row[1]))) == len(list(elements(rows[0][1])))
        ]
        envs = [
            {one.args[0]: one.args[1] for one in reversed(list(elements(row[0])))} for row in rows
        ]
        keys = [one.args[0] for one in around.known if all(one.args[0] in env for env in envs)]
        self.arguments: list[Value] = [
            make("argument", n) for n, _ in enumerate(elements(rows[0][1]))
        ]
        for env, row in zip(envs, rows, strict=True):
            env |= dict(zip(self.arguments, elements(row[1]), strict=True))
        self.method = next(one for one in filler.hole.enclosing() if one.kind in ("def", "val"))
        with self.typing.working():
            task, code = (
                Task(self.evaluator, around, goal),
                self.evaluator.typer.code_of(self.method),
            )
            self.body = self.evaluator.reader(code).body(self.method) if code else "none"
            while (
                isinstance(self.body, Term)
                and self.body.functor == "block"
                and self.body.args[0] == "[]"
            ):
                self.body = self.body.args[1]
            self.task = task.term(keys, self.arguments, self.method, self.body)
        self.writer, self.simple_goal = ProgramWriter(task, self.method, style), task.goal
        self.has_a_recursive_type = any(one in bottom_up(own) for one, own in task.sums.items())
        self.is_parametric = not {"int", "text", "char", "bool"} & {*task.sketches} and any(
            is_a(one, "abstract") for one in task.sketches
        )
        stated = {
            make_list([make("-", *pair) for pair in env.items()]): row[2]
            for env, row in zip(envs, rows, strict=True)
        }
        # The largest rows tell most.
        self.rows = sorted(stated.items(), key=lambda row: -len(bottom_up(row)))

    def _programs(self) -> Iterator[list[tuple[int, Value]]]:
        first = [] if self.has_a_recursive_type else strategy("levels_for_library_types")
        each = [make("level", *one) for one in [*first, *strategy("levels_by_examples")]]
        levels = make_list(list(dict.fromkeys(each)))
        rows = make_list([make("-", *row) for row in self.rows])
        pairs = zip(self.filler.examples, self.filler.observed, strict=True)
        indirect = make_list(
            [own.term for own, one in pairs if one == "indirect" and not self.arguments]
        )
        with closing(self.evaluator.solutions("grow", self.task, rows, indirect, levels)) as found:
            for level in found:
                yield [(one.args[0], one.args[1]) for one in elements(level)]

    def _checked(self, program: Value) -> tuple[Answer, Tested] | None:
        if self.arguments and isinstance(self.simple_goal, Term):
            program = make("fn", make_list(self.arguments), self.simple_goal.args[0], program)
        with self.typing.working():
            text = self.writer.operand(program)
        answer = self.typing.answer(text, self.goal)
        tested = self.filler.tested(text) if answer else None
        return (replace(answer, sure=False), tested) if answer and tested else None

    def fills(self) -> list[tuple[Answer, Tested]]:
        """With a program in hand it goes on for a number of steps, in case a cheaper one follows."""
        budget, costs = self.budget, dict[Value, int]()
        budget.reserve = min(strategy("grace_seconds") * 1.5, budget.seconds_left / 4)
        try:
            for level in self._programs():
                is_first = not costs and bool(level)
                for cost, program in level:
                    costs.setdefault(program, cost)
                if is_first:
                    budget.patience = budget.steps * 2 + strategy("steps_after_a_program")
        except OutOfBudget as stop:
            if stop.resource == "memory" and not costs:
                raise
        finally:
            budget.patience, budget.reserve = math.inf, 0.0
        if costs:
            budget.deadline, budget.max_steps = budget.deadline + strategy("grace_seconds"), None
        return self._best(sorted(costs, key=costs.__getitem__), costs)

    def _best(self, programs: list[Value], costs: dict[Value, int]) -> list[tuple[Answer, Tested]]:
        found: list[tuple[Answer, Tested]] = []
        for number, program in enumerate(programs):
            if len(found) < self.filler.question.options.limit and (own := self._checked(program)):
                near = costs[program] + strategy("rival_margin")
                rivals = [one for one in programs[number + 1 :] if costs[one] <= near]
                asked = None if found else self._question(program, rivals)
                found.append((own[0], own[1]._replace(question=asked)))
        return found

    def _question(self, program: Value, rivals: list[Value]) -> str | None:
        if not rivals or self.body != "hole" or self.arguments:
            return None
        inputs = self.task, self.rows[0][0], program, make_list(rivals)
        found = self.evaluator.first("tell_apart", *inputs)
        if not isinstance(found, Term) or any(
            is_a(one, "closure", "cases", "method", "instance") for one in bottom_up([found])
        ):
            return None
        assert isinstance(self.task, Term)
        types = {one.args[0]: one.args[1] for one in elements(self.task.args[1])}
        given = [
            make("constant", one.args[1], types[one.args[0]]) for one in elements(found.args[0])
        ]
        with self.typing.working():
            call = self.writer.operand(make("recur", make_list(given)))
            one, other = [self.writer.value(value, self.simple_goal) for value in found.args[1:]]
        return f"assert({call} == ???) // this fill gives {one}, and another {other}"
