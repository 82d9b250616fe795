"""Searches the classpath for a chain of calls, and checks each that is proposed."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.asking.questions import Question
from dotlog.languages.scala.asking.typed import Typing
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.compiled.sketches import BLANK, Member, Sketch, names_in, simple_name
from dotlog.languages.scala.components.behaviour import role_of
from dotlog.languages.scala.components.calls import Part
from dotlog.languages.scala.components.chains import Chains
from dotlog.languages.scala.components.proposing import Proposer
from dotlog.languages.scala.components.writing import Writer
from dotlog.languages.scala.expressions.writing import CoreWriter
from dotlog.languages.scala.filling.found import Found
from dotlog.languages.scala.filling.style import Layout
from dotlog.languages.scala.filling.surroundings import Surroundings
from dotlog.languages.scala.naming.facts import Facts
from dotlog.languages.scala.naming.scopes import is_a
from dotlog_engine.terms import Term, Value, bottom_up

_FUNCTION = re.compile(r"scala\.Function\d")
_STRUCTURAL = re.compile(r"scala\.((Function|Tuple)\d+|Unit)")
_MOST_VALUES = 10


def has_a_library_class(asker: Asker, goal: Value, around: Surroundings) -> bool:
    """Of the user's own types, functions and tuples, the libraries know nothing."""
    resolver = asker.resolver
    with resolver.asking(asker.scope):
        own = filter(None, map(resolver.scopes.declaration, around.parameters))
        types = [resolver.declared(one, "type") for one in own if not one.is_template]
        classes = [resolver.scopes.declaration(one) for one in bottom_up([goal, *types])]
    return any(
        one
        and one.origin.kind in ("library", "prelude")
        and not _STRUCTURAL.fullmatch(one.full_name)
        for one in classes
    )


class CallSearch:
    def __init__(
        self, question: Question, asker: Asker, goal: Value, around: Surroundings, style: Layout
    ) -> None:
        self.question, self.asker, self.goal, self.around = question, asker, goal, around
        self.typing = Typing(question, asker)
        self.writer = question.unclocked(lambda: Writer(asker, style.scala_3))
        self.catalogue = self.writer.catalogue
        self.has_an_apt_answer = False
        own = sorted(around.known, key=lambda one: one.args[1] == "ambient")
        self._known = own[:_MOST_VALUES]

    def _value(self, known: Term, number: int) -> Part:
        resolver, (path, _, passing) = self.asker.resolver, known.args
        one = resolver.scopes.declaration(path)
        declared = path
        if one:
            declared = (
                Facts(resolver).own_type(one) if one.is_template else resolver.declared(one, "type")
            )
        text, sketch = CoreWriter(self.asker.show).path(path), self.catalogue.of_term(declared)
        return Part(sketch, text, 1 << number, declared=declared, is_given=passing == "given")

    def _functions(self) -> Iterator[Member]:
        scopes = self.asker.resolver.scopes
        for path in [one for one in self.around.functions if isinstance(one, Term)]:
            own = [scopes.declaration(path)]
            own = (
                own
                if not is_a(path, "dot")
                else [*scopes.declarations(path.args[0], (False, path.args[1]))]
            )
            for member in filter(None, map(self.catalogue.member, filter(None, own))):
                flags = (*member.flags, "in scope")
                yield member._replace(holders=(self.writer.show.path(path),), flags=flags)

    def _readings(self, values: list[Part]) -> Iterator[tuple[str, list[Part], Sketch]]:
        """The goal as it is, and after the parameters of each function that it is."""
        opening, goal = "", self.catalogue.plain(self.catalogue.of_term(self.goal))
        yield opening, values, goal
        while _FUNCTION.fullmatch(goal[0]):
            for one in goal[1:-1]:
                stem = (re.sub(r"\W|\d", "", simple_name(one[0].partition("@")[0])) or "x")[
                    0
                ].lower()
                names = (f"{stem}{n or ''}" for n in count())
                taken = {own.text for own in values}
                name = next(n for n in names if n not in taken and self.writer.is_free(n))
                values = [*values, Part(one, name, 1 << len(values))]
            own = [one.text for one in values[len(values) + 2 - len(goal) :]]
            opening += f"{own[0] if len(own) == 1 else '(' + ', '.join(own) + ')'} => "
            goal = self.catalogue.plain(goal[-1])
            yield from [(opening, values, goal)] * (not _FUNCTION.fullmatch(goal[0]))

    def _chains(self, values: list[Part], goal: Sketch) -> Chains:
        own = [one for one in values if one.sketch != BLANK]
        functions, may_use = list(self._functions()), self.around.vocabulary.may_use
        chains = Chains(self.writer, own, functions, may_use, self.question.budget)
        self.question.unclocked(lambda: chains.prepare(goal))
        return chains

    def found(self, required: Sequence[Value] = (), is_safe: bool = False) -> Iterator[Found]:
        """If it `is_safe`, nothing partial or with effects is called."""
        paths = [one.args[0] for one in self._known]
        needed = sum(1 << paths.index(one) for one in required if one in paths)
        own = sum(
            1 << n
            for n, one in enumerate(self._known)
            if one.args[1] != "ambient" and one.args[2] != "given"
        )
        with self.typing.working():
            start = [self._value(one, n) for n, one in enumerate(self._known)]
            readings = list(self._readings(start))
        for opening, values, goal in (
            readings[::-1] if BLANK[0] not in names_in(readings[0][2]) else ()
        ):
            wanted = own | (1 << len(values)) - (1 << len(start))
            with self.typing.working():
                proposer = Proposer(self._chains(values, goal), goal, wanted)
            most = 1 if not opening and readings[1:] else 3
            yield from self._checked(proposer, opening, most, needed, is_safe)

    def _checked(
        self, proposer: Proposer, opening: str, most_calls: int, needed: int, is_safe: bool
    ) -> Iterator[Found]:
        proposals, refusals = proposer.proposals(most_calls), 0
        while refusals < strategy("most_refusals"):
            with self.typing.working():
                if (part := next(proposals, None)) is None:
                    return
                if part.uses & needed != needed or (is_safe and part.caution):
                    continue
                text = opening + self.writer.whole(part)
            if (answer := self.typing.answer(text, self.goal)) is None:
                refusals += 1
                continue
            proposer.accepted.append(part)
            drops, is_apt = bool(proposer.unused(part)), proposer.is_apt(part)
            self.has_an_apt_answer |= is_apt and not drops
            roles = [role_of("", one.member.name) for one in part.parts() if one.member]
            loses = drops or ("summarising" in roles and part.size > 1 and not is_apt)
            size = part.size + len(self.writer.imports(part))
            yield Found(replace(answer, sure=False, caution=part.caution), loses, size, drops)
