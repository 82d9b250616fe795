"""The expressions of a type. A listing begins with the classpath, and a fill ends there."""

from collections.abc import Sequence
from contextlib import suppress

from dotlog.core.input.errors import InputError
from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.asking.questions import Question, Stream
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.filling.listing import Found, listed
from dotlog.languages.scala.filling.search import Hole, Search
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
        self.question, self.hole = question, Hole(question, asker, goal, around, style)
        self.has_library = asker.resolver.sources.has_scala_library

    def _within(self, share: str, search: Search) -> list[Found]:
        """It gets this share of the time that is left."""
        budget = self.question.budget
        budget.reserve = budget.seconds_left * (1 - strategy("shares_of_time")[share])
        try:
            return search.found()
        finally:
            budget.reserve = 0.0

    def _from_the_classpath(self, required: Sequence[Value], is_safe: bool) -> list[Found]:
        from dotlog.languages.scala.filling.library import LibrarySearch, has_a_library_class

        if self.has_library and not is_safe or has_a_library_class(self.hole):
            with suppress(OutOfBudget):
                return self._within("library", LibrarySearch(self.hole, required, is_safe))
        return []

    def listed(self, required: Sequence[Value]) -> list[Found]:
        found = self._from_the_classpath(required, False)
        is_quick = self.has_library and any(fill.candidate.is_good_enough for fill in found)
        search = Search(self.hole, required, is_quick)
        search.has_another_answer = not is_quick and any(not f.candidate.loses for f in found)
        try:
            found = search.found() + found
        except OutOfBudget:
            if not found:
                raise
        return listed(self.question, found)

    def fills(self, is_quick: bool = False) -> list[Found]:
        """The classpath is searched only if the values in scope give no fill that loses nothing."""
        found, stop = list[Found](), None
        try:
            share = "quick" if is_quick else "in_scope"
            found = self._within(share, Search(self.hole, is_quick=is_quick))
        except OutOfBudget as error:
            stop = error
        if is_quick or found and not found[0].candidate.loses:
            return found
        others = self._from_the_classpath((), True)
        better = [fill for fill in others if not found or fill.candidate.is_good_enough]
        if stop and not better:
            raise stop
        return listed(self.question, found + better)


def terms(question: Question, asker: Asker, goal: Value) -> Stream:
    """The answers to `? : T`."""
    named = {value.name: value for value in asker.scope.members if value.kind == "val"}
    for name in question.options.using:
        if name not in named:
            raise InputError(f"--using: `{name}` is not bound by the query's context")
    options = question.options
    names = list(named) if options.relevant and not options.falls_back else options.using
    required = [asker.resolver.scopes.reference(named[name]) for name in names]
    question.options = options._replace(limit=min(options.limit, strategy("most_answers")))

    def stream() -> Stream:
        found = Synthesis(question, asker, goal, of_question(asker), Layout()).listed(required)
        return (yield from question.listed((fill.answer for fill in found), _NO_MORE))

    return stream()
