"""Finds expressions for the `???` of a Scala file."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from dotlog.core.input.text import Text
from dotlog.core.results.reports import Tested
from dotlog.core.results.verdicts import Answer
from dotlog.core.running.hosts import program_for
from dotlog.core.running.options import Options
from dotlog.core.running.reasons import budget_reason
from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.asking.questions import Question
from dotlog.languages.scala.calculus import scala_rules
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.expressions import new_resolver
from dotlog.languages.scala.filling.search import Hole, Search, writes
from dotlog.languages.scala.filling.style import Layout
from dotlog.languages.scala.filling.surroundings import Surroundings, definition_of, of_hole, words
from dotlog.languages.scala.filling.synthesis import Synthesis
from dotlog.languages.scala.holes.recursive_calls import decreasing_arguments, typed_call_around
from dotlog.languages.scala.naming.printing import gap_text
from dotlog.languages.scala.naming.scopes import is_a
from dotlog.languages.scala.naming.sources import Sources
from dotlog.languages.scala.naming.table import Table
from dotlog.languages.scala.naming.terms import Site, unplaced
from dotlog.languages.scala.source.files import Inputs
from dotlog.languages.scala.source.tokens import masked
from dotlog.languages.scala.trees import Position
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.sources import Source
from dotlog_engine.terms import Term, Value, allow_deep_recursion, bottom_up, make

HOLE = "???"
_HOLES = re.compile(r"(?<![^\w\s$()\[\]{}'\".;,])\?\?\?(?![^\w\s$()\[\]{}'\".;,:])")
_MAY_HAVE_EXAMPLES = re.compile(r"assert|should|must|expect|==>|>>>|scala>")
_NOT_DECLARED = "its type is not declared; write `(??? : T)`"
_ONLY_A_CONSTANT = "its examples do not justify a fill that ignores its input"
_DROPS_A_PARAMETER = "no term was found that uses every parameter"
_MAY_NOT_END = "it is passed to a recursive call, and no smaller part of that parameter is in scope"
_ONLY_A_GUESS = "its type allows only a guess"


class Filling(NamedTuple):
    """`offset` is that of the hole. `reason` says why it stays, or what its fill drops."""

    offset: int
    answers: list[Answer]
    reason: str | None = None
    # Whether the hole is an operand, so that a loose expression needs brackets.
    is_operand: bool = False
    tested: Tested | None = None


class Filler:
    """The holes of one file. Each may call what was filled before it, but never in a circle."""

    def __init__(
        self,
        text: Text,
        others: Inputs,
        options: Options,
        rules: Sequence[Source] = (),
    ) -> None:
        allow_deep_recursion()
        self.text, self.options, self.calculus = text, options, scala_rules(rules)
        self.sources = Sources([Inputs((text,)).then(others)], [text])
        # The search then finds in its tables what typing has worked out.
        self.sources.typing_part = "filling"
        self.resolver = new_resolver(Table(self.sources, text.name))
        self.code, self.style = "", Layout()
        self._holes: dict[int, Declaration] = {}
        self._filled: dict[int, str] = {}
        self._goals: dict[int, Value] = {}
        self._words: dict[Text, dict[Declaration, set[str]]] = {}

    def offsets(self) -> list[int]:
        """Reads the sources. Raises OutOfBudget."""
        self.sources.read(self.options)
        self.code = masked(self.text.content)
        self.style = Layout.of(self.code)
        self._holes = {
            found.at: found
            for found in self.sources.files[self.text].descendants()
            if found.kind == "hole"
        }
        return [found.start() for found in _HOLES.finditer(self.code)]

    def fillings(self, only_sure: bool = False) -> Iterator[Filling]:
        try:
            offsets = self.offsets()
        except OutOfBudget as stop:
            reason = budget_reason(stop.resource, self.options)
            yield from [
                Filling(found.start(), [], reason)
                for found in _HOLES.finditer(masked(self.text.content))
            ]
            return
        for offset in offsets:
            filling = self.filling(offset)
            if only_sure and filling.answers and not filling.answers[0].sure:
                filling = Filling(offset, [], _ONLY_A_GUESS)
            if filling.answers:
                self._filled[offset] = filling.answers[0].text
            yield filling

    def filling(self, offset: int) -> Filling:
        hole = self._holes.get(offset)
        around = list(hole.enclosing()) if hole else []
        if hole is None or any("unread" in scope.flags for scope in around):
            return Filling(offset, [], "it is in a part of a declaration that is not read")
        if any("broken" in scope.flags for scope in around):
            return Filling(offset, [], "its declaration has a syntax error")
        if hole.owner and "@tailrec" in hole.owner.flags:
            return Filling(offset, [], "its method is @tailrec, which an answer need not be")
        if hole.record.type is None:
            return Filling(offset, [], _NOT_DECLARED)
        program_for(self.calculus, "filling", self.options.engine)
        question = Question({}, self.calculus, self.options)
        try:
            return self._searched(hole, question)._replace(is_operand="operand" in hole.flags)
        except OutOfBudget as stop:
            reason = budget_reason(stop.resource, self.options)
            return Filling(offset, [], f"no expression of its type was found: {reason}")

    def _goal(self, hole: Declaration, question: Question) -> tuple[Asker, Value]:
        assert hole.owner is not None
        asker = Asker(self.resolver, Site(hole.owner, hole.at), [])
        with self.resolver.asking(asker.scope):
            written = self.resolver.path(hole.record.type, hole.owner, hole.at)
        goal = (
            question.reasoner(asker).first("goal_of", [asker.context, written], "filling")
            or written
        )
        return asker, goal

    def _setting(self, asker: Asker, hole: Declaration) -> tuple[Surroundings, Layout]:
        banned: dict[Text, set[Declaration]] = {}
        around = of_hole(asker, hole, self.code, lambda value: self._is_ready(value, hole, banned))
        rest = self.code[hole.end : hole.end + 400].partition("\n")[0]
        return around, self.style._replace(braces=self.style.braces or bool(rest.strip()))

    def is_stated(self, offset: int, text: str, context: Value, claim: Term) -> bool:
        """Whether a saved judgement says that this text may stand in this hole."""
        self.offsets()
        if (hole := self._holes.get(offset)) is None or hole.record.type is None:
            return False
        asker, goal = self._goal(hole, question := Question({}, self.calculus, self.options))
        if is_a(claim.args[0], "whole"):
            return writes(asker, goal, *self._setting(asker, hole), context, claim) == text
        from dotlog.languages.scala.asking.typed import Typing

        is_asked = unplaced(context) == unplaced(asker.context) and claim.args[1] == goal
        return is_asked and Typing(question, asker).writes_out(text, goal, claim.args[0])

    def _searched(self, hole: Declaration, question: Question) -> Filling:
        asker, goal = self._goal(hole, question)
        if gaps := [part for part in bottom_up([goal]) if part.functor == "gap"]:
            is_implied = isinstance(hole.record.type, Position) and "declares" not in gap_text(
                gaps[0]
            )
            reason = _NOT_DECLARED if is_implied else f"its type has {gap_text(gaps[0])}"
            return Filling(hole.at, [], reason)
        self._goals[hole.at] = goal
        if by_examples := self._by_examples(hole, question, asker, goal):
            return by_examples
        around, style = self._setting(asker, hole)
        sought = Hole(question, asker, goal, around, style)
        if call := typed_call_around(hole, sought, self.code):
            if (parts := decreasing_arguments(call, sought)) is not None:
                return self._one_of(parts, hole, sought)
            around = around._replace(recursion="none")
        found = Synthesis(question, asker, goal, around, style).fills()
        if not found:
            return Filling(hole.at, [], "no expression of its type was found")
        drops = _DROPS_A_PARAMETER if found[0].drops_a_parameter else None
        return Filling(hole.at, [fill.answer for fill in found], drops)

    def _one_of(self, parts: Sequence[Value], hole: Declaration, sought: Hole) -> Filling:
        checked = [Search(sought).checked(make("use", part)) for part in parts]
        answers = [replace(answer, sure=False) for answer in checked if answer]
        return Filling(hole.at, answers[: self.options.limit], None if answers else _MAY_NOT_END)

    def _by_examples(
        self, hole: Declaration, question: Question, asker: Asker, goal: Value
    ) -> Filling | None:
        """None if it has no examples."""
        question.unclocked(self.sources.read_tests)
        if not any(_MAY_HAVE_EXAMPLES.search(text.content) for text in self.sources.files):
            return None
        from dotlog.languages.scala.examples.filling import ExampleFiller
        from dotlog.languages.scala.examples.trees import TypedHole

        filled = [
            TypedHole(self._holes[at], self._goals[at], text) for at, text in self._filled.items()
        ]
        filler = ExampleFiller(question, asker, TypedHole(hole, goal), filled)
        if not filler.read(self.text):
            return None
        if places := filler.contradiction():
            reason = f"the examples at {' and '.join(dict.fromkeys(places))} contradict each other"
            return Filling(hole.at, [], reason, tested=filler.untested())
        found, reason = [], "no expression was found that passes its examples"
        try:
            found = filler.fills(*self._setting(asker, hole))
        except OutOfBudget as stop:
            filler.stop = stop
        if not found:
            if filler.stop:
                reason += f": {budget_reason(filler.stop.resource, self.options)}"
            reason = _ONLY_A_CONSTANT if filler.has_dropped_a_constant else reason
            return Filling(hole.at, [], reason, tested=filler.untested())
        return Filling(hole.at, [answer for answer, _ in found], tested=found[0][1])

    def _mentions(self, text: Text) -> dict[Declaration, set[str]]:
        """The words in the body of each definition of a file, with what was filled in."""
        if text not in self._words:
            code = masked(text.content)
            definitions = [
                inner for inner in self.sources.files[text].descendants() if inner.record.body
            ]
            self._words[text] = {
                definition: words(code[definition.record.body : definition.end])
                for definition in definitions
            }
        found = dict(self._words[text])
        for at, filled in self._filled.items() if text == self.text else ():
            for definition in [scope for scope in self._holes[at].enclosing() if scope in found]:
                found[definition] = found[definition] | words(filled)
        return found

    def _banned(self, hole: Declaration, text: Text) -> set[Declaration]:
        """What still has a hole, and what of a file may call that, going by the names it says."""
        unfilled = [other for at, other in self._holes.items() if at not in self._filled]
        banned = {definition for other in unfilled if (definition := definition_of(other))}
        banned |= {scope for scope in hole.enclosing() if scope.kind in ("def", "val", "var")}
        mentions, more = self._mentions(text), set(banned)
        names = set() if text == self.text else {HOLE}
        while more:
            names |= {definition.name for definition in more}
            more = {definition for definition, said in mentions.items() if said & names} - banned
            banned |= more
        return banned

    def _is_ready(
        self, candidate: Declaration, hole: Declaration, banned: dict[Text, set[Declaration]]
    ) -> bool:
        around = list(hole.enclosing())
        in_method = any(outer.kind == "def" for outer in around)
        if candidate.kind == "class":
            # While its fields are being set, a new instance would loop.
            return candidate not in around or in_method
        root = list(candidate.enclosing())[-1]
        if (
            text := next((t for t, file in self.sources.files.items() if file is root), None)
        ) is None:
            return True
        if text not in banned:
            banned[text] = self._banned(hole, text)
        is_later = (
            candidate.kind in ("val", "var")
            and candidate.owner in around
            and candidate.at > hole.at
        )
        return candidate not in banned[text] and not (is_later and not in_method)
