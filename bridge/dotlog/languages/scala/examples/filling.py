"""Fills a hole by the examples of its method, and says what came of each."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from itertools import combinations

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text
from dotlog.core.results.reports import Tested
from dotlog.core.results.verdicts import Answer
from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.asking.questions import Question
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.examples.finding import Example, examples_of
from dotlog.languages.scala.examples.meanings import Evaluator
from dotlog.languages.scala.examples.searching import ProgramSearch
from dotlog.languages.scala.filling.style import Layout
from dotlog.languages.scala.filling.surroundings import Surroundings
from dotlog.languages.scala.filling.synthesis import Synthesis
from dotlog.languages.scala.naming.scopes import is_a
from dotlog_engine.terms import Term, Value, elements, make_list

_FALLBACKS = 10
Passing = list[tuple[Answer, Tested]]


def _why_halted(halted: Term) -> str:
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
        # Each with what rules/scala/evaluation/examples.pl observes of it.
        self.examples: list[tuple[Example, Term]] = []

    def read(self, text: Text) -> bool:
        """Whether any example may reach the hole. Those of the outermost method count."""
        around = [one for one in self.hole.enclosing() if one.kind in ("def", "val")]
        with self.asker.resolver.asking(self.asker.scope):
            found = [one for own in around[-1:] for one in examples_of(self.evaluator, own, text)]
        terms = make_list([one.term for one in found])
        seen = elements(self.evaluator.first("observe", terms) or "[]") if found else ()
        pairs = zip(found, seen, strict=False)
        self.examples = [(example, one) for example, one in pairs if isinstance(one, Term)]
        return bool(self.examples)

    def contradiction(self) -> tuple[str, str] | None:
        rows = [(example.place, one.args) for example, one in self.examples if is_a(one, "row")]
        for (first, one), (second, other) in combinations(rows, 2):
            if one[:2] == other[:2] and one[2] != other[2]:
                return first, second
        return None

    def tested(self, text: str | None) -> Tested | None:
        """None if this text fails an example."""
        verdicts: list[Value] = [one for _, one in self.examples]
        if text is not None:
            scope, at, _ = self.asker.site
            with self.asker.resolver.asking(scope), suppress(InputError):
                filling = self.evaluator.read(text, scope.owner or scope, at)
                terms = make_list([example.term for example, _ in self.examples])
                verdicts = list(elements(self.evaluator.first("judge", filling, terms) or "[]"))
        halted = [
            (example.place, _why_halted(one))
            for (example, _), one in zip(self.examples, verdicts, strict=True)
            if isinstance(one, Term) and one.functor == "halted"
        ]
        found = Tested(len(self.examples), verdicts.count("passes"), halted, self.contradiction())
        return None if "fails" in verdicts else found

    def fills(self, goal: Value, around: Surroundings, style: Layout) -> Passing:
        """Where the type alone fixes a fill that passes, that one is taken."""
        question, found = self.question, Passing()
        synthesis = Synthesis(question, self.asker, goal, around, style)
        reaching = [(example, one) for example, one in self.examples if one.functor != "halted"]
        if reaching:
            search = ProgramSearch(self.evaluator, reaching, goal, around, style)
            if search.is_parametric:
                own = [one.answer for one in synthesis.fills(is_quick=True) if one.answer.sure]
                found = self._passing(own)
            found = found or self._best(search)
        if not found and question.budget.seconds_left > 0:
            limit, options = question.options.limit, question.options
            question.options = options._replace(limit=max(limit, _FALLBACKS))
            passing = self._passing([one.answer for one in synthesis.fills()])
            # A guess is no use if it escapes all the examples that could be evaluated.
            found = [one for one in passing if one[0].sure or one[1].passed or not reaching]
            found = sorted(found, key=lambda one: -one[1].passed)[:limit]
        return found

    def _passing(self, answers: list[Answer]) -> Passing:
        return [(one, tested) for one in answers if (tested := self.tested(one.text))]

    def _best(self, search: ProgramSearch) -> Passing:
        found = Passing()
        for program, answer in search.answers():
            if (tested := self.tested(answer.text)) and tested.passed:
                asked = None if found else search.question_about(program)
                found.append((answer, tested._replace(question=asked)))
            if len(found) == self.question.options.limit:
                break
        return found
