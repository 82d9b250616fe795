"""Answers the three questions about some Scala sources."""

from __future__ import annotations

import time
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from typing import Any

from dotlog.model.environments.calculi import find_calculus
from dotlog.model.results.verdicts import Answer, Answers, Result
from dotlog.notation.errors import InputError, InternalError
from dotlog.notation.text import Text
from dotlog.services.answering.reports import Report, aligned_rows
from dotlog.services.scala.explaining import Explainer
from dotlog.services.scala.queries import Asker, Piece, Query, split_query
from dotlog.services.scala.subtyping import Decision, decide
from dotlog.services.scala.symbols import Sources
from dotlog.services.scala.types import Gap, Named, Path, Single, Type
from dotlog.services.scala.viewpoint import Outside
from dotlog.services.searching.hosts import program_for
from dotlog.services.searching.options import Options
from dotlog.services.searching.reasons import budget_reason
from dotlog_engine.errors import EngineError, OutOfBudget
from dotlog_engine.runs import Budget
from dotlog_engine.terms import allow_deep_recursion

Stream = Generator[Answer, None, Result]
_LONGEST_CHAIN = 20


class ScalaProgram:
    """Some files, and the contexts that every question about them has."""

    def __init__(self, texts: Sequence[Text], contexts: Sequence[Text] = ()) -> None:
        allow_deep_recursion()
        self.sources, self.contexts = Sources(texts), tuple(contexts)

    def assuming(self, context: Text) -> ScalaProgram:
        other = ScalaProgram.__new__(ScalaProgram)
        other.sources, other.contexts = self.sources, (*self.contexts, context)
        other.asker([])
        return other

    def declaring(self, texts: Sequence[Text]) -> ScalaProgram:
        """With more files, whose declarations hide the earlier ones."""
        return ScalaProgram([*texts, *self.sources.texts], self.contexts)

    def asker(self, context: list[Piece]) -> Asker:
        # A resolver of its own, so that no question affects another, on any thread.
        return Asker(Outside(self.sources), [*map(Piece, self.contexts), *context])

    def ask(self, text: Text, options: Options) -> Answers:
        return self.answer(split_query(text), options, text.content.strip())

    def sides(self, left: Text, sign: str, right: Text, options: Options) -> Answers:
        written = f"{left.content} {sign} {right.content}"
        return self.answer(Query([], Piece(left), sign, Piece(right)), options, written)

    def answer(self, query: Query, options: Options, written: str) -> Answers:
        """Raises at once for bad input, before any search."""
        if options.relation:
            raise InputError("a proof layer has no meaning in Scala")
        asker = self.asker(query.context)
        question = _Question(asker, options, written)
        if query.sign != ":":
            sides = asker.type(query.left), asker.type(query.right)
            stream = question.subtyping([sides, sides[::-1]][: 1 + (query.sign == "=:=")])
        elif query.left.content.strip() == "?":
            stream = question.terms(asker.type(query.right))
        elif query.right.content.strip() == "?":
            stream = question.types(asker.path(query.left))
        else:
            stream = question.subtyping([(Single(asker.path(query.left)), asker.type(query.right))])
        return Answers(question.timed(stream), question.notes)

    def members(self, query: Query, options: Options) -> Report:
        asker = self.asker(query.context)
        resolver, path = asker.resolver, asker.path(query.left)
        question = _Question(asker, options._replace(limit=1), f"{query.left.content.strip()} : ?")
        result = Answers(question.timed(question.types(path))).finish()
        rows = []
        for key in sorted(resolver.member_keys(path), key=lambda key: not key[0]):
            shapes = set()
            for member in resolver.members(path, key):
                symbol = member.symbol
                shape = (
                    tuple(
                        [
                            resolver.seen(member._replace(symbol=v))
                            for vs in symbol.lists
                            for v in vs
                        ]
                    )
                    if not symbol.parameters
                    else len(symbol.parameters)
                )
                universal = symbol.owner is not None and symbol.owner.full_name == "scala.Any"
                if shape not in shapes and symbol.is_public and not universal:
                    rows.append(
                        (symbol.kind, symbol.name, asker.viewpoint.after_name(member).strip())
                    )
                shapes.add(shape)
        gaps = [one for one in resolver.holders(resolver.type_of(path)) if isinstance(one, Gap)]
        lines = aligned_rows(rows) or [f"`{asker.viewpoint.show.path(path)}` has no members"]
        lines += [f"// there may be more, behind {gap}" for gap in gaps]
        listed = [dict(zip(("kind", "name", "signature"), row, strict=True)) for row in rows]
        return Report(result, lines, {"members": listed})


class _Question:
    def __init__(self, asker: Asker, options: Options, written: str) -> None:
        self.asker, self.written, self.notes = asker, written, list[str]()
        self.options = options._replace(derivation=True) if options.why else options
        program_for(find_calculus("pdot"), "search", options.engine)
        self.budget = Budget(options.timeout, options.steps)
        self.answers: list[Answer] = []

    def described(self, decision: Decision | None = None) -> dict[str, Any]:
        asked: dict[str, Any] = {"calculus": "pdot", "language": "scala", "ask": self.written}
        if decision and self.options.derivation:
            asked["encoding"] = decision.attempt.encoding() | {"of": self.written}
        return asked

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

    def _decided(self, sub: Type, supertype: Type) -> tuple[Decision, tuple[str, ...]]:
        decision = decide(self.asker.resolver, sub, supertype, self.options, self.budget)
        if not self.options.why or decision.verdict == "unknown":
            return decision, ()
        explainer = Explainer(decision.attempt, self.asker.viewpoint)
        return decision, tuple(
            explainer.steps() if decision.verdict == "yes" else explainer.failure()
        )

    def _answer(self, text: str, decision: Decision, steps: tuple[str, ...]) -> Answer:
        attempt = decision.attempt
        encoding = attempt.encoding() | {"of": text} if attempt.derivation else None
        return Answer(text, attempt.derivation, encoding=encoding, explanation=steps)

    def subtyping(self, pairs: list[tuple[Type, Type]]) -> Stream:
        yield from ()
        decided = [self._decided(*pair) for pair in pairs]
        decision, lines = min(
            decided, key=lambda one: ("no", "unknown", "yes").index(one[0].verdict)
        )
        if decision.verdict == "yes" and len(pairs) > 1:
            show = self.asker.viewpoint.show
            texts = [f"{show(sub, True)} <: {show(supertype, True)}" for sub, supertype in pairs]
            answers = [self._answer(text, *one) for text, one in zip(texts, decided, strict=True)]
            return Result("yes", self.described, answers=tuple(answers))
        return Result(
            decision.verdict,
            lambda: self.described(decision),
            decision.attempt.derivation,
            "exhausted" if decision.verdict == "no" else None,
            decision.reason,
            explanation=lines,
        )

    def _listed(self, answers: Iterator[Answer], reason: str | None) -> Stream:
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

    def types(self, path: Path) -> Stream:
        def checked() -> Iterator[Answer]:
            for text, one in {
                self.asker.viewpoint.show(one): one for one in self._types_of(path)
            }.items():
                decision, steps = self._decided(Single(path), one)
                if decision.verdict == "yes":
                    yield self._answer(text, decision, steps)

        return self._listed(checked(), "these are its declared type, and what that extends")

    def _types_of(self, path: Path) -> Iterator[Type]:
        resolver = self.asker.resolver
        one = resolver.type_of(path)
        for _ in range(_LONGEST_CHAIN):
            yield one
            if isinstance(one, Single):
                one = resolver.type_of(one.path)
            elif (
                isinstance(one, Named)
                and not (member := resolver.meaning(one)[0]).symbol.is_template
            ):
                one = resolver.seen(member, "upper")
            else:
                break
        bases = [base for base in resolver.holders(one) if isinstance(base, Named)]
        yield from sorted(
            bases, key=lambda base: base.symbol.full_name in ("scala.AnyRef", "scala.Any")
        )
        yield resolver.any

    def terms(self, goal: Type) -> Stream:
        from dotlog.services.scala.synthesis import NO_MORE, Synthesis

        values = self.asker.symbol.lists[0]
        for name in self.options.using:
            if name not in [value.name for value in values]:
                raise InputError(f"--using: `{name}` is not bound by the query's context")

        def stream() -> Stream:
            synthesis = Synthesis(self.asker.viewpoint, goal, values, self.options, self.budget)
            with closing(synthesis.answers(self.notes)) as answers:
                return (yield from self._listed(answers, NO_MORE))

        return stream()
