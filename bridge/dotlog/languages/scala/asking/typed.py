"""Answers `EXPR : ?` and `EXPR : T`."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING

from dotlog.core.input.errors import InputError, nearest
from dotlog.core.input.text import Text
from dotlog.core.results.verdicts import Answer, Result
from dotlog.core.running.hosts import program_for
from dotlog.languages.scala.asking.queries import Asker, Piece
from dotlog.languages.scala.asking.questions import Question, Stream, derivation, encoding
from dotlog.languages.scala.asking.reasoner import Decision
from dotlog.languages.scala.asking.traces import TraceExplainer
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.expressions import typer_of
from dotlog.languages.scala.expressions.code import Code
from dotlog.languages.scala.expressions.complaints import fault_text, reason_of
from dotlog.languages.scala.expressions.dialects import Dialect, dialect_of
from dotlog.languages.scala.expressions.inferring import Outcome
from dotlog.languages.scala.expressions.writing import CoreWriter
from dotlog.languages.scala.naming.places import null_tests
from dotlog.languages.scala.naming.scopes import head_of, is_a
from dotlog.languages.scala.naming.stock import SharingOracle, budget_in_use
from dotlog.languages.scala.naming.terms import Site, unplaced
from dotlog.languages.scala.trees import Record, Resolved
from dotlog_engine.terms import Term, Value, bottom_up, make, make_list

if TYPE_CHECKING:
    from dotlog.languages.scala.expressions.imports import Import, Imports

_SURE_FAULTS = ("no_member", "no_given", "mismatch", "violates")
# Forms of a core that the fourth release lacked, and those that it used less.
_NEWER_FORMS = ("case", "declares", "interpolated", "while", "return", "default")
_FULLER_FORMS = (*_NEWER_FORMS, "defines", "ascribed", "assumed")


def _mentioned(core: Value) -> set[Value]:
    """The members that it selects, and its literals."""
    parts = list(bottom_up([core]))
    names = {part.args[-1] for part in parts if part.functor in ("on", "dot")}
    return names | {part for part in parts if part.functor == "lit"}


class Typing:
    """The typing rules, at the place of one question and within its budget."""

    def __init__(self, question: Question, asker: Asker) -> None:
        self.question, self.asker, self.typer = question, asker, typer_of(asker.resolver)
        part = asker.resolver.sources.typing_part
        question.unclocked(lambda: program_for(question.calculus, part, question.options.engine))

    @contextmanager
    def working(self) -> Iterator[None]:
        token = budget_in_use.set(self.question.budget)
        try:
            with self.asker.resolver.asking(self.asker.scope):
                yield
        finally:
            budget_in_use.reset(token)

    def sharing_oracle(self, passing: Callable[[Term], Value | None]) -> SharingOracle:
        """For rules that call those of typing at this place, and have `passing` facts besides."""
        oracle = self.typer.sharing_oracle(self.contextual_givens, passing)

        def answer(question: Term) -> Value:
            with self.asker.resolver.asking(self.asker.scope):
                return oracle(question)

        return replace(oracle, answer=answer)

    def elaborate(self, expression: Value, wanted: Value) -> Outcome:
        with self.working():
            inputs = ["strict", expression, wanted]
            outcome = self.typer.run("elaborate", self.asker.site, inputs, self.contextual_givens)
        if outcome.found is None:
            resolver, asked = self.asker.resolver, self.question.keys.get("ask", "")
            outcome.gaps.extend(null_tests(resolver, self.asker.site, asked))
            if resolver.sources.explicit_nulls and "unsafeNulls" in self._dialect().features:
                outcome.gaps.append(make("gap", "the language feature `unsafeNulls`"))
            if "3.0-migration" in self._dialect().features:
                outcome.gaps.append(make("gap", "what `3.0-migration` admits of Scala 2"))
        return outcome

    def _dialect(self) -> Dialect:
        return dialect_of(self.asker.resolver.sources, list(self.asker.scope.enclosing())[-1])

    def find_given(self, around: Value, goal: Value, site: Site | None = None) -> Outcome:
        with self.working():
            return self.typer.find_given(site or self.asker.site, around, goal)

    def reason(self, outcome: Outcome) -> str:
        return f"this needs {reason_of(outcome.complaints, outcome.gaps, self.asker.show)}"

    def imports(self) -> Imports:
        return self.question.unclocked(self.typer.imports)

    def importing(self, clause: Import) -> Site:
        scope, at, _ = self.asker.site
        return Site(scope.child(Record("block", members=[clause.record()], at=at)), at)

    def contextual_givens(self) -> Value | None:
        """What the context functions around the place give, or None if that is not known."""
        with self.working():
            return self.typer.contextual_givens(self.asker.site)

    def lowered(self, piece: Piece, wanted: Value = "open") -> Value:
        with self.working():
            parent = Resolved(wanted) if is_a(head_of(wanted), "cls") else None
            code, node = Code.of_expression(*piece, self.asker.scope, parent)
            self.typer.take_question(code)
            with self.asker.refusing(piece, code.shift):
                return self.typer.lowering(code, is_strict=True).checked(node)

    def elaborated(self, text: str, wanted: Value) -> Outcome:
        """Of an expression that dotlog wrote."""
        try:
            expression = self.lowered(Piece(Text(text)), wanted)
        except InputError:
            return Outcome(None, [make("unsure", "a syntax error")], [])
        return self.elaborate(expression, wanted)

    def proved(self, outcome: Outcome, wanted: Value) -> Decision | None:
        """What was elaborated counts only with a derivation that the kernel accepts."""
        if not isinstance(outcome.found, Term):
            return None
        core, _, wide = outcome.found.args
        claim = make(":", core, wide if wanted == "open" else wanted)
        decision = self.question.reasoner(self.asker).decide(self.asker.context, claim)
        return decision if decision.verdict == "yes" else None

    def answer(self, text: str, wanted: Value) -> Answer | None:
        """The expression with its derivation, if it has the type."""
        if (decision := self.proved(self.elaborated(text, wanted), wanted)) is None:
            return None
        proof = derivation(decision, CoreWriter(self.asker.show).side)
        return Answer(text, proof, encoding=encoding(decision, text) if proof else None)

    def writes_out(self, text: str, wanted: Value, core: Value) -> bool:
        """Whether inference, run again, makes this of the text."""
        outcomes = (
            self.elaborated(text, expected).found for expected in dict.fromkeys([wanted, "open"])
        )
        found = next((outcome for outcome in outcomes if isinstance(outcome, Term)), None)
        if found is None or unplaced(found.args[0]) == unplaced(core):
            return found is not None
        # An earlier release wrote out less. Then it is enough that the text checks as it did.
        is_older = not any(part.functor in _NEWER_FORMS for part in bottom_up([core]))
        is_older = is_older and _mentioned(core) <= _mentioned(found.args[0])
        has_more = any(part.functor in _FULLER_FORMS for part in bottom_up([found.args[0], core]))
        return is_older and has_more and self.proved(Outcome(found, [], []), wanted) is not None

    def sure_fault(self, outcome: Outcome) -> Term | None:
        """What is wrong with an expression, if nothing that dotlog lacks can be the cause."""
        kinds = {complaint.functor for complaint in outcome.complaints}
        has_all = self.asker.resolver.sources.has_scala_library and not outcome.gaps
        faults = [complaint.args[0] for complaint in outcome.complaints]
        if len(faults) == 1 and is_a(faults[0], "violates") and faults[0].args[1:] == ("[]",):
            # No type has decided it.
            return None if outcome.gaps else faults[0]
        is_sure = has_all and kinds == {"wrong"} and all(is_a(f, *_SURE_FAULTS) for f in faults)
        return faults[0] if is_sure and self.asker.context.args[1] == "[]" else None

    def failed_view(self, fault: Term) -> Term | None:
        """The search for a conversion that would add a missing member, and lacks a given."""
        if fault.functor != "no_member":
            return None
        with self.working():
            inputs = ["strict", *fault.args]
            trace = self.typer.run("failed_view", self.asker.site, inputs, self.contextual_givens)
        return trace.found if isinstance(trace.found, Term) else None

    def explanation(self, subject: str, fault: Term) -> tuple[str, ...]:
        if fault.functor == "no_given":
            first, *deeper = TraceExplainer(self.asker.show).failure(fault.args[1])
            return subject, f"a given {first}", *deeper
        text = fault_text(fault, self.asker.show)
        if trace := self.failed_view(fault):
            _, *needs = TraceExplainer(self.asker.show).failure(trace)
            return (
                subject,
                f"{text}; a conversion would add it, with a given {needs[0]}",
                *needs[1:],
            )
        if fault.functor == "no_member":
            text += nearest(fault.args[1], self.asker.members(fault.args[0], False))
        return subject, text


def _refuse_as_a_path(typing: Typing, piece: Piece) -> None:
    asker = typing.asker
    first = piece.parser().token
    if first.kind == "name" or first.text == "this":
        inputs = [asker.context, make_list([asker.path(piece)])]
        fault = typing.question.reasoner(asker).first("examine", inputs)
        if isinstance(fault, Term) and fault.functor == "missing":
            raise asker.fault(fault)


def _failure(typing: Typing, piece: Piece, outcome: Outcome) -> Result:
    question, faults = typing.question, [complaint.args[0] for complaint in outcome.complaints]
    if missing := [fault for fault in faults if is_a(fault, "no_value")]:
        raise typing.asker.no_value(missing[0].args[0], piece)
    is_misspelt = any(is_a(fault, "no_member") for fault in faults) and not outcome.gaps
    is_misspelt &= all(complaint.functor == "wrong" for complaint in outcome.complaints)
    is_a_path = is_misspelt and re.fullmatch(r"[\w$.]+", piece.content.strip())
    if is_a_path and not any(map(typing.failed_view, faults)):
        _refuse_as_a_path(typing, piece)
    if (fault := typing.sure_fault(outcome)) is None:
        return Result("unknown", question.described, reason=typing.reason(outcome))
    lines = typing.explanation(question.keys["ask"], fault)
    return Result("no", question.described, None, "exhausted", explanation=lines)


def types_of(question: Question, asker: Asker, piece: Piece) -> Stream:
    """Raises at once for bad input."""
    typing = Typing(question, asker)
    outcome = typing.elaborate(typing.lowered(piece), "open")
    if not isinstance(outcome.found, Term):
        return returning(_failure(typing, piece, outcome))
    (core, _, wide), reasoner = outcome.found.args, question.reasoner(asker)

    def wider() -> Iterator[Value]:
        yield wide
        yield from question.supertypes(asker, wide)

    def checked() -> Iterator[Answer]:
        seen: set[str] = set()
        for declared in wider():
            if (text := asker.show(declared)) not in seen and "<unknown>" not in text:
                seen.add(text)
                decision = reasoner.decide(asker.context, make(":", core, declared))
                if decision.verdict == "yes":
                    proof = derivation(decision, CoreWriter(asker.show).side)
                    yield Answer(text, proof, encoding=encoding(decision, text) if proof else None)
                elif declared == wide:
                    return

    return question.listed(
        checked(), "these are the type that a val would get, and what that extends"
    )


def checks(question: Question, asker: Asker, piece: Piece, wanted: Value) -> Result:
    typing = Typing(question, asker)
    expression = typing.lowered(piece, wanted)
    outcome = typing.elaborate(expression, wanted)
    if isinstance(outcome.found, Term):
        return _checked(typing, outcome.found.args[0], wanted)
    if is_a(typing.sure_fault(outcome) or "", "violates"):
        return _failure(typing, piece, outcome)
    # Where the expected type has misled inference, the expression may do without it.
    alone = typing.elaborate(expression, "open")
    if not isinstance(alone.found, Term):
        is_wrong = {complaint.functor for complaint in outcome.complaints} == {"wrong"}
        return _failure(typing, piece, alone if is_wrong and typing.sure_fault(alone) else outcome)
    core, found, _ = alone.found.args
    # The kernel lets a literal take any class that holds it; the compiler, only the expected one.
    # And it gives a function's parameters their types by the expected one, or by nothing.
    is_doubted = any(is_a(complaint, "unsure") for complaint in outcome.complaints)
    is_bound_to_it = is_a(found, "lit") or is_a(core, "lambda") and is_doubted
    if not is_bound_to_it and (result := _checked(typing, core, wanted)).verdict == "yes":
        return result
    return _refusal(typing, piece, outcome, found, wanted)


def _checked(typing: Typing, core: Value, wanted: Value) -> Result:
    question, asker = typing.question, typing.asker
    decision = question.reasoner(asker).decide(asker.context, make(":", core, wanted))
    if decision.verdict != "yes":
        return Result("unknown", question.described, reason=decision.reason)
    proof = derivation(decision, CoreWriter(asker.show).side)
    return Result("yes", lambda: question.described(decision), proof)


def _refusal(typing: Typing, piece: Piece, outcome: Outcome, found: Value, wanted: Value) -> Result:
    """Of an expression that has the type `found` by itself, and failed with the wanted one."""
    question, asker = typing.question, typing.asker
    faults = [complaint.args[0] for complaint in outcome.complaints]
    if not all(is_a(fault, "mismatch", "inferred_mismatch") for fault in faults):
        if typing.sure_fault(outcome):
            return _failure(typing, piece, outcome)
    elif faults and asker.resolver.sources.has_scala_library and not outcome.gaps:
        decision = question.decided(asker, found, wanted, examines=False)
        if decision.verdict == "no":
            return question.result([decision], asker.show)
    return Result("unknown", question.described, reason=typing.reason(outcome))


def converted(question: Question, asker: Asker, path: Piece, wanted: Value) -> Result | None:
    """For a path whose own type is not the wanted one. None if it is not converted either."""
    typing = Typing(question, asker)
    outcome = typing.elaborate(typing.lowered(path), wanted)
    if isinstance(outcome.found, Term):
        return _checked(typing, outcome.found.args[0], wanted)
    is_mismatch = all(is_a(complaint.args[0], "mismatch") for complaint in outcome.complaints)
    if outcome.gaps or not is_mismatch:
        return Result("unknown", question.described, reason=typing.reason(outcome))
    has_library = asker.resolver.sources.has_scala_library
    if not has_library and any(_may_be_converted(*c.args[0].args) for c in outcome.complaints):
        reason = "this needs the conversions of Scala's library; pass its jars with --classpath"
        return Result("unknown", question.described, reason=reason)
    return None


def _may_be_converted(found: Value, required: Value) -> bool:
    """By a conversion of the standard library, for all that is known without it."""
    match head_of(found), head_of(required):
        case Term("cls", (_, source)), Term("cls", (_, target)) if source != target:
            is_standard = target.startswith(("scala.", "java.")) and target != "java.lang.String"
            return is_standard and source in strategy("converted")
        case Term("cls", (_, source)), Term("or", _):
            return source in strategy("converted")
    return False


def returning(result: Result) -> Stream:
    yield from result.answers or ()
    return result
