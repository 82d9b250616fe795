"""Answers one question, whose names are resolved."""

import time
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing
from dataclasses import replace
from typing import Any, TypeVar

from dotlog.core.input.errors import InputError, InternalError
from dotlog.core.results.reports import aligned_rows
from dotlog.core.results.verdicts import Answer, Result
from dotlog.core.running.catalogue import RuleSet
from dotlog.core.running.options import Options
from dotlog.core.running.reasons import budget_reason
from dotlog.languages.scala.asking.derivations import ScalaDerivation
from dotlog.languages.scala.asking.explaining import Explainer
from dotlog.languages.scala.asking.notation import judgement_text, program_text
from dotlog.languages.scala.asking.queries import Asker, Piece
from dotlog.languages.scala.asking.reasoner import Decision, Reasoner
from dotlog.languages.scala.naming.printing import Printer, gap_text
from dotlog.languages.scala.naming.scopes import OF_AN_ENUM, arguments_of, head_of, is_a, key_term
from dotlog.languages.scala.naming.shapes import access
from dotlog.languages.scala.naming.stock import Memo, SharingOracle, Stock
from dotlog.languages.scala.naming.terms import OBJECT, replaced
from dotlog_engine.errors import EngineError, OutOfBudget
from dotlog_engine.runs import Budget
from dotlog_engine.terms import Term, Value, bottom_up, elements, make, make_list

Stream = Generator[Answer, None, Result]
_Found = TypeVar("_Found")
_UNIVERSAL = ("scala.Any", "java.lang.Object")
# The methods that the compiler adds to a case class, and to its companion or that of an enum.
_GENERATED = ("apply", "unapply", "copy", *OF_AN_ENUM)
_MATCHABLE = make("cls", "none", "scala.Matchable")


def _new_stocks(_: object) -> dict[str, Stock]:
    return {}


def _new_memo(_: object) -> Memo:
    return Memo()


def encoding(decision: Decision, of: str) -> dict[str, str]:
    asked = judgement_text(decision.context, decision.claim)
    return {"program": program_text(decision.facts), "ask": asked, "of": of}


def derivation(decision: Decision, show: Callable[[Value], str] | None) -> ScalaDerivation | None:
    is_proved = decision.verdict == "yes" and isinstance(decision.found, Term)
    return (
        ScalaDerivation(decision.found, show)
        if is_proved and isinstance(decision.found, Term)
        else None
    )


class Question:
    """`keys` are those of its result that say what was asked."""

    def __init__(self, keys: dict[str, Any], calculus: RuleSet, options: Options) -> None:
        self.keys, self.calculus, self.notes = keys, calculus, list[str]()
        self.options = options._replace(derivation=True) if options.why else options
        self.budget = Budget(options.timeout, options.steps)
        self.answers: list[Answer] = []

    def described(self, decision: Decision | None = None) -> dict[str, Any]:
        if decision and self.options.derivation:
            return self.keys | {"encoding": encoding(decision, self.keys["ask"])}
        return self.keys

    def unclocked(self, work: Callable[[], _Found]) -> _Found:
        """Reading the sources is no part of the question's time."""
        started = time.monotonic()
        try:
            return work()
        finally:
            self.budget.deadline += time.monotonic() - started

    def reasoner(self, asker: Asker) -> Reasoner:
        """Its runs share nothing with those of inference, which is told more."""
        resolver = asker.resolver
        if self.options.derivation:
            stocks = resolver.attached(_new_stocks)
            reasoner = Reasoner(self.calculus, asker.fact, self.options, self.budget, stocks)
        else:
            oracle = SharingOracle(asker.fact, resolver.attached(_new_memo))
            reasoner = Reasoner(self.calculus, oracle, self.options, self.budget)
        reasoner.typing_part = resolver.sources.typing_part
        return reasoner

    def timed(self, stream: Stream) -> Stream:
        budget = self.budget
        try:
            result = yield from stream
        except OutOfBudget as stop:
            reason = budget_reason(stop.resource, self.options)
            verdict = "yes" if self.answers else "unknown"
            result = Result(
                verdict, self.described, reason=reason, answers=tuple(self.answers) or None
            )
        except EngineError as error:
            raise InternalError(str(error)) from error
        seconds = budget.seconds - budget.seconds_left
        return replace(result, steps=budget.steps, seconds=seconds, notes=tuple(self.notes))

    def examine(self, asker: Asker) -> None:
        """Raises if a type that was written is ill-formed."""
        fault = self.reasoner(asker).first("examine", [asker.context, make_list(asker.written)])
        if isinstance(fault, Term):
            raise asker.fault(fault)

    def is_path(self, asker: Asker, piece: Piece) -> bool:
        """Whether a subtyping decides its types: it has a singleton type, anyone may select it, and
        it is no constant, whose type a val would widen."""
        written = len(asker.written)
        try:
            path = asker.path(piece)
        except InputError:
            return False
        del asker.written[written:]
        inputs = [asker.context, make_list([path])]
        if is_a(path, "gap") or self.reasoner(asker).first("examine", inputs):
            return False
        declaration = Explainer(asker.show).declaration
        steps = [declaration(part) for part in bottom_up([path]) if is_a(part, "dot", "val")]
        if any(step and access(step) != "public" for step in steps):
            return False
        if (last := declaration(path)) is None:
            return not (isinstance(path, Term) and is_a(path, "dot") and path.args[1] in _GENERATED)
        if last.kind == "val" and not last.record.type:
            return not {"final", "inline"} & last.flags
        is_no_value = last.kind == "object" and (
            "java" in last.flags or last.full_name == "scala.Unit"
        )
        return not (is_no_value or last.kind == "def" and (last.lists or last.parameters))

    def decided(
        self, asker: Asker, sub: Value, supertype: Value, examines: bool = True
    ) -> Decision:
        written = asker.written if examines else []
        decision = self.reasoner(asker).decide(asker.context, make("<:", sub, supertype), written)
        if decision.verdict == "fault" and isinstance(decision.found, Term):
            raise asker.fault(decision.found)
        return decision

    def _words(self, decision: Decision, show: Printer) -> tuple[str, ...]:
        options = self.options
        is_wanted = (
            options.why or options.cause and (options.derivation or decision.verdict == "no")
        )
        if not is_wanted or not isinstance(decision.found, Term):
            return ()
        explainer = Explainer(show)
        tell = explainer.steps if decision.verdict == "yes" else explainer.failure
        return tuple(tell(decision.found))

    def _answer(self, text: str, decision: Decision, show: Printer) -> Answer:
        proof = derivation(decision, show.operand)
        saved = encoding(decision, text) if proof else None
        return Answer(text, proof, encoding=saved, explanation=self._words(decision, show))

    def result(self, decisions: Sequence[Decision], show: Printer) -> Result:
        """Of one subtyping, or of the two that an equivalence is."""
        decision = min(
            decisions, key=lambda decision: ("no", "unknown", "yes").index(decision.verdict)
        )
        if decision.verdict == "yes" and len(decisions) > 1:
            texts = [Explainer(show).goal(*decision.claim.args) for decision in decisions]
            answers = [self._answer(*pair, show) for pair in zip(texts, decisions, strict=True)]
            return Result("yes", self.described, answers=tuple(answers))
        return Result(
            decision.verdict,
            lambda: self.described(decision),
            derivation(decision, show.operand),
            "exhausted" if decision.verdict == "no" else None,
            decision.reason,
            explanation=self._words(decision, show),
        )

    def listed(self, answers: Iterable[Answer], reason: str | None) -> Stream:
        for answer in answers:
            self.answers.append(answer)
            paused = time.monotonic()
            yield answer
            self.budget.deadline += time.monotonic() - paused
            if len(self.answers) >= self.options.limit:
                reason = None
                break
        verdict = "yes" if self.answers else "unknown"
        return Result(
            verdict, self.described, reason=reason, answers=tuple(self.answers), complete=False
        )

    def supertypes(self, asker: Asker, subject: Value) -> list[Value]:
        """The nearest first."""
        inputs = [asker.context, subject]
        with closing(self.reasoner(asker).solutions("types_of", inputs)) as found:
            supertypes = [supertype for (supertype,) in found if supertype != _MATCHABLE]
        return [*sorted(supertypes, key=lambda supertype: supertype == OBJECT), "any"]

    def types(self, asker: Asker, path: Value) -> Stream:
        wider = self.supertypes(asker, path)
        if gaps := [part for part in bottom_up(wider[:1]) if part.functor == "gap"]:
            reason = f"its type has {gap_text(gaps[0])}".replace(
                "has an inferred type", "is inferred"
            )
            return Result("unknown", self.described, reason=reason)

        def checked() -> Generator[Answer, None, None]:
            for text, supertype in {
                asker.show(supertype): supertype for supertype in wider
            }.items():
                decision = self.decided(asker, path, supertype, examines=False)
                if decision.verdict == "yes" and "<unknown>" not in text:
                    yield self._answer(text, decision, asker.show)

        return (
            yield from self.listed(checked(), "these are its declared type, and what that extends")
        )

    def members(self, asker: Asker, path: Value) -> tuple[list[str], list[dict[str, str]]]:
        """The lines for a reader, and the rows for JSON."""
        resolver, reasoner, show = asker.resolver, self.reasoner(asker), asker.show
        classes = list(elements(reasoner.first("outline", [asker.context, path]) or "[]"))
        with resolver.asking(asker.scope):
            owners = [
                resolver.table.declaration("class", name)
                for name in classes
                if isinstance(name, str) and name not in _UNIVERSAL
            ]
            root = resolver.table.declaration("class", _UNIVERSAL[1])
            declared = [key for owner in owners if owner for key in owner.declared]
            keys = [
                key
                for key in resolver.scopes.member_keys(path)
                if not root or key not in root.declared
            ]
        keys = sorted(dict.fromkeys([*keys, *declared]), key=lambda key: not key[0])
        inputs = [
            asker.context,
            path,
            make_list([key_term(key) for key in keys if "$" not in key[1]]),
        ]
        rows: dict[tuple[Value, str], tuple[str, str, str]] = {}
        for key, info in reasoner.solutions("entries_of", inputs):
            member = Explainer(show).declaration(
                make("sel" if key.functor == "type" else "dot", path, key.args[0])
            )
            kind = show.member("", info).split()[0]
            kind = (
                ("trait" if "trait" in member.flags else member.kind)
                if member and member.kind != "def"
                else kind
            )
            text = "" if member and member.is_template else show.signature(_as_written(asker, info))
            text = text.strip()
            is_a_body = member and member.kind == "class" and "given" in member.flags
            if not is_a(info, "gap") and not is_a_body:
                rows.setdefault((key, _shape(show, info)), (kind, key.args[0], text))
        lines = aligned_rows(list(rows.values())) or [f"`{show.path(path)}` has no members"]
        lines += [
            f"// there may be more, behind {gap_text(gap)}"
            for gap in classes
            if isinstance(gap, Term)
        ]
        return lines, [
            dict(zip(("kind", "name", "signature"), row, strict=True)) for row in rows.values()
        ]


def _as_written(asker: Asker, info: Value) -> Value:
    """A given with a body is shown with the type that it names, and not with its own class."""
    resolver, pairs = asker.resolver, dict[Value, Value]()
    for part in bottom_up([info]):
        template = resolver.scopes.declaration(head_of(part))
        given = arguments_of(part)
        if (
            template
            and template.kind == "class"
            and "given" in template.flags
            and len(template.parameters) == len(given)
        ):
            arguments = zip(map(resolver.scopes.reference, template.parameters), given, strict=True)
            pairs[part] = replaced(resolver.parents(template)[0], dict(arguments))
    return replaced(info, pairs)


def _shape(show: Printer, info: Value) -> str:
    """What an overriding member has in common with the one that it overrides."""
    match info:
        case Term("poly", (parameters, _)):
            return str(len(list(elements(parameters))))
        case Term("method", (_, arguments, _)):
            return ", ".join([show(argument.args[1]) for argument in elements(arguments)])
    return ""
