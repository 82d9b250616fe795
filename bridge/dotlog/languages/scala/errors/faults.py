"""Explains a missing member, name or given, by typing the code again."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text
from dotlog.core.results.verdicts import Result
from dotlog.languages.scala.asking import givens
from dotlog.languages.scala.asking.queries import Piece
from dotlog.languages.scala.asking.questions import Stream
from dotlog.languages.scala.asking.typed import Typing
from dotlog.languages.scala.errors.fixes.checking import Checker
from dotlog.languages.scala.errors.logs import printed_types
from dotlog.languages.scala.errors.logs.messages import Message
from dotlog.languages.scala.errors.syntax import is_type, whole_type
from dotlog.languages.scala.expressions.inferring import Outcome
from dotlog.languages.scala.naming.scopes import is_a
from dotlog_engine.terms import Term, make

_FAULTS = {"member": "no_member", "given": "no_given", "name": "no_value"}


class Fault:
    def __init__(self, message: Message) -> None:
        self.message, self.asked = message, message.said
        # What explaining it has shown.
        self.fault: Term | None = None
        self.restates = False

    def _outcomes(self, checker: Checker) -> Iterator[tuple[Typing, Outcome]]:
        """The expression alone may check, as the generator of a `for` does."""
        scene = checker.scene
        spot = scene.spot(checker.node)
        yield spot.typing, scene.typed(spot, scene.written(spot.node))
        if checker.unedited:
            yield checker.unedited[0].typing, checker.unedited[1]

    def _same_fault(self, outcome: Outcome) -> Term | None:
        """The one that the compiler has met."""
        faults = [complaint.args[0] for complaint in outcome.complaints]
        faults = [fault for fault in faults if is_a(fault, _FAULTS[self.message.kind])]
        name = self.message.name
        return next((fault for fault in faults if not name or name in fault.args), None)

    def _missing_given(self, typing: Typing) -> Term | None:
        """By the type that the message names, since inference may fail before it asks for one."""
        with suppress(InputError):
            goal = typing.asker.type(Piece(Text(printed_types.plain(self.message.goal))))
            found = givens.search(typing, goal)[0]
            return make("no_given", *found.args) if found and found.functor == "failed" else None
        return None

    def _refuted(self, typing: Typing, fault: Term) -> Result:
        question, self.fault = typing.question, fault
        told = typing.explanation(question.keys["ask"], fault)
        if fault.functor == "no_given":
            question.keys["failure"] = fault.args[0]
        # A given that has no candidate at all is just what the compiler has reported.
        self.restates = fault.functor != "no_given" or fault.args[1].args[1] == "[]"
        return Result("no", question.described, None, "exhausted", explanation=told)

    def _of_a_type(self, checker: Checker) -> Result:
        scene, question = checker.scene, checker.scene.question
        asker, written = (
            scene.typing_at(checker.node).asker,
            scene.code.text(whole_type(checker.node)),
        )
        self.restates = True
        try:
            asker.type(Piece(Text(written)))
            question.examine(asker)
        except InputError as error:
            if scene.there.sources.has_scala_library:
                told = written, error.message
                return Result("no", question.described, None, "exhausted", explanation=told)
        return Result("unknown", question.described, reason="dotlog cannot add to this message")

    def explained(self, checker: Checker) -> Stream:
        yield from ()
        scene, question = checker.scene, checker.scene.question
        if is_type(checker.node) and self.message.kind != "given":
            return self._of_a_type(checker)
        spot = scene.spot(checker.node)
        question.keys["ask"] = f"{' '.join(scene.code.text(spot.node).split())} : ?"
        reason = None
        for typing, outcome in self._outcomes(checker):
            self.fault = self._same_fault(outcome)
            if self.fault and (typing.sure_fault(outcome) or self.message.kind == "name"):
                return self._refuted(typing, self.fault)
            if outcome.gaps:
                reason = reason or typing.reason(outcome)
            if self.fault:
                break
        lacks_the_jars = self.fault is not None and not scene.there.sources.has_scala_library
        if self.fault and lacks_the_jars:
            cause = spot.typing.explanation("", self.fault)[-1]
            reason = f"as far as is known without Scala's jars on --classpath, {cause}"
        elif self.message.goal and (fault := self._missing_given(spot.typing)):
            question.keys["ask"] = f"given {self.message.goal}"
            return self._refuted(spot.typing, fault)
        # Why dotlog is less sure of a missing member than the compiler is does not help a reader.
        self.restates = reason is None or (self.message.kind == "member" and not lacks_the_jars)
        reason = reason or "dotlog cannot add to this message"
        return Result("unknown", question.described, reason=reason)
