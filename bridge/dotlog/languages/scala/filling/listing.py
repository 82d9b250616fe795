"""What the search has found, and which of it rules/scala/filling/ranking/listing.pl lists."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from dotlog.core.results.verdicts import Answer
from dotlog.languages.scala.asking.questions import Question
from dotlog.languages.scala.asking.reasoner import Reasoner
from dotlog_engine.runs import Budget
from dotlog_engine.terms import Term, Value, elements, make, make_list


class Candidate(NamedTuple):
    """`cost` is that of ranking/criteria.pl, and `broken` has the criteria that it breaks."""

    cost: int
    broken: frozenset[str]
    found: Term
    task: Term

    @property
    def expression(self) -> Value:
        expression: Value = self.found.args[0]
        return expression

    @property
    def loses(self) -> bool:
        """Whether it drops or repeats something."""
        return not self.broken.isdisjoint(["keeps_its_parts", "uses_each_input_once"])

    @property
    def is_good_enough(self) -> bool:
        """It loses nothing, and needs no import and no method that takes anything."""
        return not self.loses and "is_apt" not in self.broken

    @property
    def caution(self) -> str | None:
        if "has_no_effects" in self.broken:
            return "has effects"
        return "may throw" if "is_total" in self.broken else None


class Found(NamedTuple):
    """A candidate that has passed its check."""

    answer: Answer
    candidate: Candidate
    drops_a_parameter: bool


def _asked(question: Question, entry: str, answers: Iterable[tuple[Candidate, Value]]) -> Value:
    """What has been found is listed even when the question's budget is spent."""
    stated = [make("answer", make_list(sorted(c.broken)), more) for c, more in answers]
    reasoner = Reasoner(question.calculus, lambda _: "none", question.options, Budget(math.inf))
    return reasoner.first(entry, [make_list(stated)], "filling") or "[]"


def outdone_by(question: Question, candidates: Sequence[Candidate]) -> list[list[Candidate]]:
    """For each, those beside which it is not worth listing."""
    rivals = _asked(question, "outdone_by", [(c, c.expression) for c in candidates])
    return [[candidates[place] for place in elements(places)] for places in elements(rivals)]


def listed(question: Question, found: Iterable[Found]) -> list[Found]:
    """Two searches may find one text, and only the first search says which answer is sure."""
    by_text: dict[str, Found] = {}
    for fill in sorted(found, key=lambda fill: (not fill.answer.sure, fill.candidate.cost)):
        by_text.setdefault(fill.answer.text.replace("()", ""), fill)
    fills = list(by_text.values())
    uses = [
        (fill.candidate, "drops_a_parameter" if fill.drops_a_parameter else "uses_its_parameters")
        for fill in fills
    ]
    places = elements(_asked(question, "listed", uses))
    return [fills[place] for place in places][: question.options.limit]
