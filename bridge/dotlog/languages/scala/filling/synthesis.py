"""The expressions of a type: those of the search by cases, and those of the classpath."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from heapq import merge
from itertools import islice

from dotlog.core.input.errors import InputError
from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.asking.questions import Question, Stream
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.filling.by_cases import CaseSearch
from dotlog.languages.scala.filling.found import Found
from dotlog.languages.scala.filling.style import Layout
from dotlog.languages.scala.filling.surroundings import Surroundings, of_question
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.terms import Value

_NO_MORE = "only expressions of a few calls and matches were tried"


class Synthesis:
    """Its methods raise OutOfBudget only if they have found nothing."""

    def __init__(
        self, question: Question, asker: Asker, goal: Value, around: Surroundings, style: Layout
    ) -> None:
        self.question, self.task = question, (question, asker, goal, around, style)
        self.has_library = asker.resolver.sources.has_scala_library

    def _by_calls(self, required: Sequence[Value], is_safe: bool) -> tuple[list[Found], bool]:
        """They may take half of the time that is left. Also whether one of them is apt."""
        from dotlog.languages.scala.filling.by_calls import CallSearch, has_a_library_class

        is_complete = self.has_library and not is_safe
        if not is_complete and not has_a_library_class(*self.task[1:4]):
            return [], False
        search, budget, found = CallSearch(*self.task), self.question.budget, list[Found]()
        budget.reserve = budget.seconds_left / 2
        try:
            with suppress(OutOfBudget):
                found += islice(search.found(required, is_safe), self.question.options.limit)
        finally:
            budget.reserve = 0.0
        return sorted(found, key=lambda one: one.rank), search.has_an_apt_answer

    def _merged(self, first: list[Found], second: list[Found]) -> list[Found]:
        """Each keeps its order. What may throw, or has effects, is listed only after the others."""
        found: dict[str, Found] = {}
        for one in merge(first, second, key=lambda one: one.rank):
            found.setdefault(one.answer.text.replace("()", ""), one)
        own = list(found.values())
        keeps_all = [one for one in own if one.answer.caution and not one.loses]
        own = [one for one in own if not (keeps_all and one.drops_a_parameter)]
        return own[: self.question.options.limit]

    def listed(self, required: Sequence[Value]) -> Iterator[Found]:
        by_calls, is_apt = self._by_calls(required, False)
        by_cases: list[Found] = []
        try:
            by_cases += CaseSearch(*self.task, is_apt and self.has_library).found(required)
        except OutOfBudget:
            if not by_calls:
                raise
        yield from self._merged(by_cases, by_calls)

    def fills(self, is_quick: bool = False) -> list[Found]:
        """The classpath is searched only if the search by cases has lost something."""
        budget, by_cases, stop = self.question.budget, list[Found](), None
        budget.reserve = budget.seconds_left * (0.85 if is_quick else 0.25)
        try:
            by_cases += CaseSearch(*self.task, is_quick).found()
        except OutOfBudget as error:
            stop = error
        finally:
            budget.reserve = 0.0
        if is_quick or by_cases and not by_cases[0].loses:
            return by_cases
        by_calls, is_apt = self._by_calls((), True)
        better = [one for one in by_calls if not by_cases or is_apt and not one.loses]
        if stop and not better:
            raise stop
        return self._merged(by_cases, better)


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
        found = Synthesis(question, asker, goal, of_question(asker), Layout()).listed(required)
        return (yield from question.listed((one.answer for one in found), _NO_MORE))

    return stream()
