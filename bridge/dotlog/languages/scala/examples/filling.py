"""Fills a hole by the examples of its method, and says what came of each."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations

from dotlog.core.input.text import Text
from dotlog.core.results.reports import Tested
from dotlog.core.results.verdicts import Answer
from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.asking.questions import Question
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.examples.evaluating import Evaluator
from dotlog.languages.scala.examples.finding import Example, examples_of
from dotlog.languages.scala.examples.overfitting import ignores_its_input, size_of_its_table
from dotlog.languages.scala.examples.searching import ExampleSearch
from dotlog.languages.scala.examples.suites import for_the_tests
from dotlog.languages.scala.examples.tasks import Task
from dotlog.languages.scala.examples.trees import TypedHole
from dotlog.languages.scala.filling.style import Layout
from dotlog.languages.scala.filling.surroundings import Surroundings
from dotlog.languages.scala.filling.synthesis import Synthesis
from dotlog.languages.scala.naming.scopes import is_a
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.terms import Term, Value, elements, make_list

Passing = list[tuple[Answer, Tested]]
_HALTS = {
    "throws": "it throws",
    "endless": "it takes too many steps",
    "too_large": "it makes too large a value",
}


def _why_halted(halted: Term) -> str:
    match halted.args[0]:
        case Term("beyond", (Term("name", (name,)),)):
            return f"it needs `{name}`, which has no rule of evaluation"
        case Term("beyond", (what,)):
            return f"it needs {what}"
    return _HALTS[halted.args[0]]


class ExampleFiller:
    """`filled` are the holes of the same file that have their fills already."""

    def __init__(
        self, question: Question, asker: Asker, hole: TypedHole, filled: Sequence[TypedHole]
    ) -> None:
        self.question, self.asker, self.hole = question, asker, hole
        around = [d for d in hole.declaration.enclosing() if d.kind in ("def", "val")]
        self.method = around[-1] if around else None
        resolver = for_the_tests(asker.resolver, self.method) if self.method else asker.resolver
        self.evaluator = Evaluator(question, Asker(resolver, hole.site, []), hole, filled)
        # Each with what rules/scala/evaluation/examples.pl observes of it.
        self.examples: list[tuple[Example, Term]] = []
        # Whether a fill was dropped that passes only by ignoring its input.
        self.has_dropped_a_constant = False
        # Whether the smallest program that passes only lists the results.
        self._is_a_table = False
        self.stop: OutOfBudget | None = None

    def read(self, text: Text) -> bool:
        """Whether any example may reach the hole. Those of the outermost method count."""
        with self.evaluator.typing.working():
            found = examples_of(self.evaluator.trees, self.method, text) if self.method else []
        terms = make_list([example.term for example in found])
        observed = elements(self.evaluator.first("observe", terms) or "[]") if found else ()
        pairs = zip(found, observed, strict=False)
        self.examples = [(example, seen) for example, seen in pairs if isinstance(seen, Term)]
        return bool(self.examples)

    def contradiction(self) -> tuple[str, str] | None:
        rows = [(example.place, seen.args) for example, seen in self.examples if is_a(seen, "row")]
        for (first, row), (second, other) in combinations(rows, 2):
            if row[:2] == other[:2] and row[2] != other[2]:
                return first, second
        return None

    def untested(self) -> Tested:
        """What is known of the examples without a fill."""
        return self._report([seen for _, seen in self.examples])

    def _report(self, verdicts: Sequence[Value]) -> Tested:
        halted = [
            (example.place, _why_halted(verdict))
            for (example, _), verdict in zip(self.examples, verdicts, strict=True)
            if isinstance(verdict, Term) and verdict.functor == "halted"
        ]
        return Tested(len(self.examples), verdicts.count("passes"), halted, self.contradiction())

    def _tested(self, answer: Answer, around: Surroundings) -> Tested | None:
        """None if it fails an example, or if its examples do not justify it."""
        with self.evaluator.typing.working():
            filling = self.evaluator.trees.of_text(answer.text, self.hole.site, self.hole.goal)
        terms = [example.term for example, _ in self.examples]
        verdicts = list(elements(self.evaluator.first("judge", filling, make_list(terms)) or "[]"))
        if "fails" in verdicts:
            return None
        tested = self._report(verdicts)
        hole = self.hole.declaration
        is_justified = not tested.halted and len(set(terms)) > 1
        if not (answer.sure or is_justified) and ignores_its_input(filling, hole, around):
            self.has_dropped_a_constant |= tested.passed > 0
            return None
        return tested

    def fills(self, around: Surroundings, style: Layout) -> Passing:
        """Those of the first stages that give any."""
        synthesis = Synthesis(self.question, self.asker, self.hole.goal, around, style)
        for found in self._stages(synthesis, around):
            if found or self._is_a_table or self.question.budget.seconds_left <= 0:
                return found
        return []

    def _stages(self, synthesis: Synthesis, around: Surroundings) -> Iterator[Passing]:
        """Where the type alone fixes a fill that passes, that one is taken."""
        reaching = [(e.term, seen) for e, seen in self.examples if seen.functor != "halted"]
        if not reaching:
            yield self._by_the_type(synthesis, around, is_tested=False)
            return
        task = Task(self.evaluator, around, reaching)
        # The rules refuse the result of a single example as a fill.
        self.has_dropped_a_constant = len(self.examples) == 1 and is_a(reaching[0][1], "row")
        search = partial(ExampleSearch, synthesis.hole, task)
        if task.is_parametric():
            sure = [fill.answer for fill in synthesis.fills(is_quick=True) if fill.answer.sure]
            yield self._passing(sure, around)
            yield self._best(search(["small"]), around)
            yield self._by_the_type(synthesis, around, is_tested=True)
            yield self._best(search(["large"]), around)
        else:
            yield self._best(search(["small", "large"]), around)
            yield self._by_the_type(synthesis, around, is_tested=True)

    def _by_the_type(self, synthesis: Synthesis, around: Surroundings, is_tested: bool) -> Passing:
        """If any example `is_tested`, a guess is no use that escapes them all."""
        options = self.question.options
        most = max(options.limit, strategy("fills_tried_by_type"))
        self.question.options = options._replace(limit=most)
        try:
            passing = self._passing([fill.answer for fill in synthesis.fills()], around)
        finally:
            self.question.options = options
        found = [(a, tested) for a, tested in passing if a.sure or tested.passed or not is_tested]
        return sorted(found, key=lambda fill: -fill[1].passed)[: options.limit]

    def _passing(self, answers: list[Answer], around: Surroundings) -> Passing:
        return [(answer, tested) for answer in answers if (tested := self._tested(answer, around))]

    def _best(self, search: ExampleSearch, around: Surroundings) -> Passing:
        found = Passing()
        search.run_stages()
        self.stop = search.stop
        for candidate in search.ranked():
            if (answer := search.answer(candidate)) is None:
                continue
            # A larger program that passes where a table is the smallest is one in disguise.
            listed = size_of_its_table(candidate.expression, search.task.parameters())
            if len({example.term for example, _ in self.examples}) <= listed:
                self.has_dropped_a_constant = self._is_a_table = True
                break
            if (tested := self._tested(answer, around)) and tested.passed:
                asked = None if found else search.question_about(candidate)
                found.append((answer, tested._replace(question=asked)))
            if len(found) == self.question.options.limit:
                break
        return found
