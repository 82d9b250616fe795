"""The stages of the search that may call whatever is public on the classpath."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cache, partial

from dotlog.core.results.verdicts import Answer
from dotlog.languages.scala.asking.typed import Typing
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.components.offers import Offers, Policy
from dotlog.languages.scala.filling.listing import Candidate, outdone_by
from dotlog.languages.scala.filling.search import Hole, Search
from dotlog.languages.scala.filling.writing import ExpressionWriter
from dotlog_engine.terms import Term, Value, bottom_up, make, make_list

_STRUCTURAL = re.compile(r"scala\.((Function|Tuple)\d+|Unit)")
CAUTIONS = frozenset(["partial", "effect"])


def _types_in_play(hole: Hole) -> list[Value]:
    resolver = hole.asker.resolver
    with resolver.asking(hole.asker.scope):
        inputs = filter(None, map(resolver.scopes.declaration, hole.around.parameters))
        return [hole.goal, *[resolver.declared(v, "type") for v in inputs if not v.is_template]]


def has_a_library_class(hole: Hole) -> bool:
    """Of the user's own types, functions and tuples, the libraries know nothing."""
    resolver = hole.asker.resolver
    with resolver.asking(hole.asker.scope):
        classes = filter(None, map(resolver.scopes.declaration, bottom_up(_types_in_play(hole))))
        return any(
            named.origin.kind in ("library", "prelude")
            and not _STRUCTURAL.fullmatch(named.full_name)
            for named in classes
        )


class Classpath:
    """What the rules may ask while they call the classpath from one hole."""

    def __init__(self, hole: Hole, typing: Typing, types: Sequence[Value]) -> None:
        self.hole, self.typing = hole, typing
        with typing.working():
            self.site = typing.typer.sites.name_of(hole.asker.site)
            may_use = hole.around.vocabulary.may_use
            self.offers = hole.question.unclocked(lambda: Offers(hole.asker, may_use))
            hole.question.unclocked(lambda: self.offers.prepare(types))
        self._of_typing = typing.typer.oracle(typing.contextual_givens)

    def functions(self, receivers: str) -> Value:
        return make("library", self.site, receivers, make_list(self.hole.around.functions))

    def fact(self, question: Term) -> Value:
        with self.hole.asker.resolver.asking(self.hole.asker.scope):
            found = self.offers.fact(question) or self.hole.around.vocabulary.answer(question)
            return self._of_typing(question) if found is None else found


class LibrarySearch(Search):
    """If it `is_safe`, nothing that may throw or has effects is called."""

    def __init__(self, hole: Hole, required: Sequence[Value] = (), is_safe: bool = False) -> None:
        hole = hole._replace(around=hole.around._replace(recursion="none"))
        super().__init__(hole, required)
        self.typing = Typing(hole.question, hole.asker)
        self.forbidden = CAUTIONS if is_safe else frozenset[str]()
        self._refusals = 0
        self._outdone_by = cache(partial(outdone_by, hole.question))

    def ranked(self) -> Iterator[Candidate]:
        """Only an answer that passes its check can outdo another."""
        ranked, accepted = tuple(super().ranked()), set[Candidate]()
        for candidate, rivals in zip(ranked, self._outdone_by(ranked), strict=True):
            if accepted.isdisjoint(rivals):
                yield candidate
                accepted |= {candidate} if self.answer(candidate) else set()

    def is_settled(self) -> bool:
        return any(candidate.is_good_enough for candidate, _ in self.best())

    def run_stages(self) -> None:
        classpath = Classpath(self.hole, self.typing, _types_in_play(self.hole))
        for stage in strategy("library_stages"):
            has_any = any(not candidate.loses for candidate, _ in self.best())
            if self.is_settled() or has_any and stage["only_without_an_answer"]:
                return
            classpath.offers.policy = Policy(self.forbidden, False, stage["reach"])
            self.run(stage, classpath.fact, classpath.functions("any"))

    def is_sure(self, candidate: Candidate) -> bool:
        return False

    def checked(self, expression: Value) -> Answer | None:
        """The text leaves conversions, givens and overloads to the compiler, so it is typed anew,
        and the kernel checks what that gives."""
        _, asker, goal, around, style = self.hole
        if self._refusals == strategy("most_refusals"):
            return None
        writer = ExpressionWriter(asker, style._replace(concise=True), around.givens)
        answer = self.typing.answer(writer.block(expression), goal)
        self._refusals += answer is None
        return answer
