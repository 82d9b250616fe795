"""The stages of the search that may call whatever is public on the classpath."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from dotlog.core.results.verdicts import Answer
from dotlog.languages.scala.asking.typed import Typing
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.components.offers import Offers, Policy
from dotlog.languages.scala.filling.search import Candidate, Hole, Search
from dotlog.languages.scala.filling.writing import ExpressionWriter
from dotlog.languages.scala.naming.scopes import is_a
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


def _calls(candidate: Candidate) -> int:
    calls = [part for part in bottom_up([candidate.expression]) if part.functor == "call"]
    return sum(not is_a(call.args[3], "implied") for call in calls)


def _is_outdone(candidate: Candidate, other: Candidate) -> bool:
    if candidate.loses != other.loses:
        return candidate.loses
    if other.broken <= candidate.broken and _calls(other) < _calls(candidate):
        return True
    return "is_apt" in candidate.broken - other.broken and not other.caution


class LibrarySearch(Search):
    """If it `is_safe`, nothing that may throw or has effects is called."""

    def __init__(self, hole: Hole, required: Sequence[Value] = (), is_safe: bool = False) -> None:
        hole = hole._replace(around=hole.around._replace(recursion="none"))
        super().__init__(hole, required)
        self.typing = Typing(hole.question, hole.asker)
        self.forbidden = CAUTIONS if is_safe else frozenset[str]()
        self._refusals = 0

    def ranked(self) -> Iterator[Candidate]:
        """A library has many ways to lose something, which are listed only if there is no other."""
        accepted = list[Candidate]()
        for candidate in super().ranked():
            if not any(_is_outdone(candidate, other) for other in accepted):
                yield candidate
                accepted += [candidate] if self.answer(candidate) else []

    def is_settled(self) -> bool:
        return any(not found.loses and "is_apt" not in found.broken for found, _ in self.best())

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
