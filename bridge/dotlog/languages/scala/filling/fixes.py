"""The search for a fix: from an expression at hand to the type that is wanted."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, cached_property
from typing import NamedTuple

from dotlog.languages.scala.asking.reasoner import Oracle, Reasoner
from dotlog.languages.scala.asking.typed import Typing
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.components.behaviour import is_listed, may_throw
from dotlog.languages.scala.components.offers import Policy
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.expressions.imports import Import
from dotlog.languages.scala.filling.library import CAUTIONS, Classpath
from dotlog.languages.scala.filling.listing import Candidate
from dotlog.languages.scala.filling.search import Hole, Stage, rounds, step_limit
from dotlog.languages.scala.filling.style import Layout
from dotlog.languages.scala.filling.surroundings import of_fix
from dotlog.languages.scala.filling.writing import ExpressionWriter, Unwritable
from dotlog.languages.scala.naming.scopes import is_a
from dotlog_engine.terms import Term, Value, bottom_up, elements, make


class Conversion(NamedTuple):
    """An expression of the wanted type, made of the one at hand. It is not checked yet. It
    `summons` if it calls a method of a given that has no name."""

    text: str
    imports: tuple[Import, ...]
    keeps_value: bool
    cost: int
    summons: bool


class Method(NamedTuple):
    """`counts` are the numbers of arguments in its lists."""

    name: str
    owner: str
    counts: tuple[int, ...]
    is_partial: bool


def _invents_a_value(call: Term) -> bool:
    """A zero or `()` serves only as a default: `NonEmptyList(0, xs)` is no other form of `xs`."""
    match call:
        case Term("call", (Term("on", (_, _, name)), *_)) if is_listed("falling_back", "", name):
            return False
        case Term("call", (callee, _, lists, _)):
            passed = [argument for args in elements(lists) for argument in elements(args.args[1])]
            values = [argument.args[0] for argument in passed]
            values += callee.args[:1] if is_a(callee, "on") else ()
            return any(v == "unit" or (is_a(v, "use") and is_a(v.args[0], "lit")) for v in values)
    return False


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
        return Classpath(self._hole("open"), self.typing, ())

    @cached_property
    def _oracle(self) -> Oracle:
        """The errors of a file ask much the same of the same classes."""
        offers, vocabulary = self._classpath.offers, self.around.vocabulary
        return self.typing.sharing_oracle(
            lambda question: offers.fact(question) or vocabulary.answer(question)
        )

    def _written(self, candidate: Candidate) -> Iterator[Conversion]:
        writer = ExpressionWriter(self.asker, self.style, self.around.givens)
        writer.names[self.subject] = self.text
        keeps_value = not candidate.loses and "keeps_the_value" not in candidate.broken
        summons = any(
            is_a(part, "on") and part.args[0] == make("use", given)
            for part in bottom_up([candidate.expression])
            for given in writer.unnamed_givens
        )
        with suppress(Unwritable):
            text = writer.text(candidate.expression)
            yield Conversion(text, tuple(writer.imports), keeps_value, candidate.cost, summons)

    def _levels(self, wanted: Value, stage: Stage) -> Iterator[list[Conversion]]:
        """The steps that the caller takes between two levels are not the stage's."""
        classpath, budget = self._classpath, self.question.budget
        forbidden = CAUTIONS if stage["may_change_the_value"] else CAUTIONS | {"changed_value"}
        classpath.offers.policy = Policy(forbidden, True, stage["reach"])
        functions = classpath.functions("inputs")
        levels, left = rounds(self._hole(wanted), self._oracle, functions, stage), stage["steps"]
        while True:
            level, start = None, budget.steps
            with step_limit(self.question, left):
                level = next(levels, None)
            if level is None:
                return
            left -= budget.steps - start
            likely = [candidate for candidate in level if self._is_likely(candidate, stage)]
            written = [found for candidate in likely for found in self._written(candidate)]
            if stage["reach"] == "standard":
                # The syntax of a library may spare that: `n.pure[F]`.
                written = [found for found in written if not found.summons]
            yield [found for found in written if found.keeps_value or stage["may_change_the_value"]]

    def _is_likely(self, candidate: Candidate, stage: Stage) -> bool:
        """A call that passes a function waits for the syntax of the libraries, which may have a
        name for it: `e.leftWiden` for `e.leftMap(a => a)`."""
        parts = bottom_up([candidate.expression])
        waits = stage["reach"] == "standard" and any(is_a(part, "fun") for part in parts)
        return self.subject in parts and not waits and not any(map(_invents_a_value, parts))

    def conversions(self, wanted: Value) -> Iterator[list[Conversion]]:
        """Those of each stage, the best first. The caller stops once it has one that holds."""
        with self.typing.working():
            self.question.unclocked(lambda: self._classpath.offers.prepare([self.found, wanted]))
        seen, too_wide = {self.text}, set[str]()
        for stage in strategy("fixing_stages"):
            # Where the steps did not do for fewer calls, they will not for more.
            if stage["reach"] in too_wide:
                continue
            levels_left = len(stage["levels"])
            for level in self._levels(wanted, stage):
                levels_left -= 1
                fresh = {c.text: c for c in reversed(level) if c.text not in seen}
                seen |= fresh.keys()
                yield [found for found in level if fresh.get(found.text) is found]
            if levels_left:
                too_wide.add(stage["reach"])

    def having(self, name: str) -> list[Conversion]:
        """Those of one call that keep the value, and give one that has a member of this name."""
        stage = strategy("fixing_stages")[0] | {"may_change_the_value": False, "reach": "in_scope"}
        return [found for level in self._levels(make("having", name), stage) for found in level]

    def type_classes(self, name: str) -> list[Value]:
        with self.typing.working():
            return self._classpath.offers.type_classes(name)[: strategy("type_classes_tried")]

    def methods(
        self, names: Callable[[str], bool], wanted: Value = "open", reach: str = "in_scope"
    ) -> list[Method]:
        """Those of such a name that may give the wanted type, with those that conversions add."""
        classpath, question = self._classpath, self.question
        classpath.offers.policy = Policy(frozenset(["import"]), False, reach, cache(names))
        reasoner = Reasoner(question.calculus, self._oracle, question.options, question.budget)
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
