"""The search for a fix: from an expression at hand to the type that is wanted."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, cached_property
from typing import NamedTuple

from dotlog.languages.scala.asking.reasoner import Reasoner
from dotlog.languages.scala.asking.typed import Typing
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.components.behaviour import may_throw
from dotlog.languages.scala.components.offers import Policy
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.expressions.imports import Import
from dotlog.languages.scala.filling.library import CAUTIONS, Classpath
from dotlog.languages.scala.filling.search import Candidate, Hole, Stage, patient_for, rounds
from dotlog.languages.scala.filling.style import Layout
from dotlog.languages.scala.filling.surroundings import of_fix
from dotlog.languages.scala.filling.writing import ExpressionWriter, Unwritable
from dotlog.languages.scala.naming.scopes import is_a
from dotlog_engine.terms import Value, bottom_up, elements, make


class Conversion(NamedTuple):
    """An expression of the wanted type, made of the one at hand. It is not checked yet."""

    text: str
    imports: tuple[Import, ...]
    keeps_value: bool


class Method(NamedTuple):
    """`counts` are the numbers of arguments in its lists."""

    name: str
    owner: str
    counts: tuple[int, ...]
    is_partial: bool


class Fixes:
    """For the expression `text` of the type `found`, at the place of `typing`."""

    def __init__(self, typing: Typing, text: str, found: Value, scala_3: bool) -> None:
        self.typing, self.question, self.asker = typing, typing.question, typing.asker
        self.text, self.found = text, found
        self.subject = make("witness", 0, "subject", found)
        self.around = of_fix(self.asker, self.subject, text)
        self.style = Layout(scala_3=scala_3, concise=True)

    def _hole(self, wanted: Value) -> Hole:
        return Hole(self.question, self.asker, wanted, self.around, self.style)

    @cached_property
    def _classpath(self) -> Classpath:
        return Classpath(self._hole("open"), self.typing, [self.found])

    def _written(self, candidate: Candidate) -> Iterator[Conversion]:
        """A zero serves only as a default."""
        writer = ExpressionWriter(self.asker, self.style, self.around.givens)
        writer.names[self.subject] = self.text
        keeps_value = not candidate.loses and "keeps_the_value" not in candidate.broken
        if not keeps_value and any(is_a(part, "lit") for part in bottom_up([candidate.expression])):
            return
        with suppress(Unwritable):
            text = writer.text(candidate.expression)
            yield Conversion(text, tuple(writer.imports), keeps_value)

    def _levels(self, wanted: Value, stage: Stage) -> Iterator[list[Conversion]]:
        """The steps that the caller takes between two levels are not the stage's."""
        classpath, budget = self._classpath, self.question.budget
        forbidden = CAUTIONS if stage["may_change_the_value"] else CAUTIONS | {"changed_value"}
        classpath.offers.policy = Policy(forbidden, True, stage["goes_far"])
        functions = classpath.functions("inputs")
        levels, left = rounds(self._hole(wanted), classpath.fact, functions, stage), stage["steps"]
        while True:
            level, start = None, budget.steps
            with patient_for(self.question, left):
                level = next(levels, None)
            if level is None:
                return
            left -= budget.steps - start
            made_of_it = [c for c in level if self.subject in bottom_up([c.expression])]
            yield [found for candidate in made_of_it for found in self._written(candidate)]

    def conversions(self, wanted: Value) -> Iterator[list[Conversion]]:
        """Those of each stage, the best first. The caller stops once it has one that holds."""
        with self.typing.working():
            self.question.unclocked(lambda: self._classpath.offers.prepare([wanted]))
        seen = {self.text}
        for stage in strategy("fixing_stages"):
            for level in self._levels(wanted, stage):
                fresh = {c.text: c for c in reversed(level) if c.text not in seen}
                seen |= fresh.keys()
                yield [found for found in level if fresh.get(found.text) is found]

    def having(self, name: str) -> list[Conversion]:
        """Those of one call that keep the value, and give one that has a member of this name."""
        stage = strategy("fixing_stages")[0] | {"may_change_the_value": False}
        levels = self._levels(make("having", name), stage)
        return [found for level in levels for found in level if found.keeps_value]

    def methods(self, names: Callable[[str], bool], wanted: Value = "open") -> list[Method]:
        """Those of such a name that may give the wanted type, or that a conversion adds."""
        classpath, question = self._classpath, self.question
        classpath.offers.policy = Policy(frozenset(["import"]), names=cache(names))
        reasoner = Reasoner(question.calculus, classpath.fact, question.options, question.budget)
        inputs = [self.asker.context, self.found, wanted]
        keys = elements(reasoner.first("callable_methods", inputs, "filling") or "[]")
        with self.typing.working():
            directory = classpath.offers.directory
            holders = [
                h for h in directory.scopes.holders(self.found) if isinstance(h, Declaration)
            ]
            heads = [directory.head(directory.scopes.class_term(holder)) for holder in holders]
            lineage = [name for head in heads for name in directory.lineage(head)]
        return [
            Method(entry.name, entry.owner, tuple(map(len, entry.takes)), may_throw(entry, lineage))
            for entry in [classpath.offers.entries[key] for key in keys]
        ]
