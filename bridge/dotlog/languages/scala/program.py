"""Scala sources and libraries, with the place and the context of the questions about them."""

from __future__ import annotations

import os
from collections.abc import Collection, Mapping, Sequence
from copy import copy
from typing import Any

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text, read_text
from dotlog.core.results.reports import Report
from dotlog.core.results.verdicts import Answers, Result
from dotlog.core.running.hosts import program_for
from dotlog.core.running.options import Options
from dotlog.languages.scala.asking.queries import Asker, Piece, SplitQuery
from dotlog.languages.scala.asking.questions import Question, Stream
from dotlog.languages.scala.asking.reasoner import Decision
from dotlog.languages.scala.asking.skips import doubt_about_typing
from dotlog.languages.scala.calculus import SCALA, scala_rules, strategy
from dotlog.languages.scala.expressions import new_resolver
from dotlog.languages.scala.naming.flaws import flaw_behind
from dotlog.languages.scala.naming.places import Place, scope_at
from dotlog.languages.scala.naming.sources import Sources
from dotlog.languages.scala.naming.table import Table
from dotlog.languages.scala.naming.terms import Resolver, Site
from dotlog.languages.scala.source.files import Inputs
from dotlog.languages.scala.source.projects import merged, read_leniently, surroundings
from dotlog.languages.scala.trees import Record
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.memory import GarbageCollector
from dotlog_engine.sources import Source
from dotlog_engine.terms import Value, allow_deep_recursion

# The name of a source that was given as text.
INLINE = "scala"
# Declarations and their owners refer to each other, so a dropped program is cyclic garbage.
_collector = GarbageCollector()


def inline(content: str) -> Inputs:
    return Inputs((Text(content, INLINE),))


def digest(texts: Sequence[Text]) -> str:
    import hashlib

    joined = "\0".join([text.content for text in texts])
    return hashlib.sha256(joined.encode(errors="replace")).hexdigest()


class ScalaProgram:
    """Of `layers`, an earlier one hides a later one."""

    def __init__(
        self,
        layers: Sequence[Inputs],
        contexts: Sequence[Text] = (),
        place: Place | None = None,
        rules: Sequence[Source] = (),
        entered: Collection[Text] = (),
    ) -> None:
        allow_deep_recursion()
        _collector.collect_if_due()
        self.contexts, self.place = tuple(contexts), place
        self.calculus = scala_rules(rules)
        self.sources = Sources(layers, [place.text] if place else entered)
        self._resolver = self.new_resolver()
        # The program inside each file that was asked at, so that its places share what is read.
        self._inside: dict[Text, ScalaProgram] = {}

    def new_resolver(self, choices: Mapping[str, int] | None = None) -> Resolver:
        return new_resolver(
            Table(self.sources, self.place.text.name if self.place else None, choices)
        )

    def read(self, options: Options) -> Resolver:
        """The resolver for one question. With rival declarations, each question has its own."""
        with self._resolver.table.lock:
            self.sources.read(options)
        return self.new_resolver() if self.sources.has_rivals else self._resolver

    def read_for(self, question: Question) -> Resolver:
        return question.unclocked(lambda: self.read(question.options))

    def moved(self, place: Place) -> ScalaProgram:
        """At a place in a file that is entered already, so that nothing is read again."""
        other = copy(self)
        other.place = place
        return other

    def assuming(self, context: Text, options: Options) -> ScalaProgram:
        other = copy(self)
        other.contexts = (*self.contexts, context)
        if context.content.strip():
            other.asker(other.read(options))
        return other

    def declaring(self, inputs: Inputs) -> ScalaProgram:
        """With more files, whose declarations hide the earlier ones."""
        layers = [inputs, *self.sources.layers]
        return ScalaProgram(layers, self.contexts, self.place, self.calculus.extensions)

    def at(self, file: str, line: int, column: int | None = None) -> ScalaProgram:
        """Without a file, the line is one of the only source, or of the text that was given."""
        layers, texts = list(self.sources.layers), self.sources.texts
        if not file:
            found = [text for text in texts if text.name == INLINE][:1] or list(texts)
            if len(found) != 1:
                raise InputError("say which file the line is in: FILE:LINE")
        else:
            real, ending = os.path.realpath(file), os.sep + os.path.normpath(file)
            found = [text for text in texts if text.name and os.path.realpath(text.name) == real]
            if not found and not os.path.exists(file):
                found = [text for text in texts if (os.sep + (text.name or "")).endswith(ending)]
            if len(found) > 1:
                raise InputError(f"this may be {found[0].name} or {found[1].name}", source=file)
            if not found:
                found = [read_text(file)]
                near = read_leniently(surroundings(file)) if not texts else Inputs()
                layers[:1] = [merged(Inputs((found[0],)), near).then([*layers, Inputs()][0])]
        (place := Place(found[0], line, column)).offset()
        if place.text not in self._inside:
            if len(self._inside) >= strategy("programs")["entered_files"]:
                self._inside.clear()
            self._inside[place.text] = ScalaProgram(layers, (), place, self.calculus.extensions)
        there = self._inside[place.text].moved(place)
        there.contexts = self.contexts
        return there

    def asker(
        self, resolver: Resolver, context: Sequence[Piece] = (), known: Sequence[Record] = ()
    ) -> Asker:
        site = None
        if self.place:
            offset = self.place.offset()
            site = Site(scope_at(self.sources.files[self.place.text], offset), offset)
        return Asker(resolver, site, [*map(Piece, self.contexts), *context], known)

    def question(self, written: str, options: Options) -> Question:
        if options.relation:
            raise InputError("a proof layer has no meaning in Scala")
        if options.allow_loops:
            raise InputError("--allow-loops has no meaning in Scala")
        program_for(self.calculus, "search", options.engine)
        keys = self.calculus.described() | {"language": SCALA, "ask": written}
        if (options.derivation or options.why) and self._is_inline:
            keys |= self.whereabouts()
        return Question(keys, self.calculus, options)

    @property
    def _is_inline(self) -> bool:
        return [text.name for text in self.sources.texts] == [INLINE]

    def whereabouts(self) -> dict[str, Any]:
        """The keys of a result by which `verify` finds the same sources again."""
        keys: dict[str, Any] = {
            "at": self.place and ":".join(map(str, filter(None, self.place[1:]))),
            "context": ", ".join(
                [context.content for context in self.contexts if context.content.strip()]
            ),
            "classpath": os.pathsep.join(self.sources.libraries.paths),
            "explicit_nulls": any(layer.explicit_nulls for layer in self.sources.layers),
        }
        keys = {key: value for key, value in keys.items() if value}
        if self._is_inline:
            return {"scala": self.sources.texts[0].content} | keys
        layers = [layer.texts for layer in self.sources.layers if layer.texts]
        names = [os.path.abspath(text.name or "") for text in self.sources.texts]
        if len(layers) > 1 or len(names) > strategy("programs")["files_of_a_result"]:
            return {}
        if self.place:
            keys["at"] = f"{os.path.abspath(self.place.text.name or '')}:{keys['at']}"
        return {"files": names, "digest": digest(self.sources.texts)} | keys

    def answer(self, query: SplitQuery, options: Options, written: str) -> Answers:
        """Raises at once for bad input."""
        question = self.question(written, options)
        try:
            stream = self._stream(question, query)
        except OutOfBudget as stop:
            stream = _raising(stop)
        return Answers(question.timed(stream), question.notes)

    def _stream(self, question: Question, query: SplitQuery) -> Stream:
        asker = self.asker(self.read_for(question), query.context)
        left, right = query.left.content.strip(), query.right.content.strip()
        asks_for_term = query.sign == ":" and left == "?"
        is_expression = (
            query.sign == ":" and not asks_for_term and not question.is_path(asker, query.left)
        )
        if query.sign == "given" or is_expression or "?" in (left, right):
            question.keys |= self.whereabouts() if question.options.derivation else {}
        if asks_for_term:
            from dotlog.languages.scala.filling.synthesis import terms

            goal = asker.type(query.right)
            question.examine(asker)
            return terms(question, asker, goal)
        if query.sign == ":" and right != "?" and (lazy := asker.lazy_prefix(query.right)):
            reason = f"this needs whether the lazy val `{lazy}` may be the prefix of a type"
            return _returning(Result("unknown", question.described, reason=reason))
        if query.sign == "given" or is_expression:
            stream = self._unless_in_doubt(question, _by_the_typing_rules(question, asker, query))
            return stream if right == "?" else _unless_flawed(question, asker, stream)
        if query.sign == ":" and right == "?":
            path = asker.path(query.left)
            question.examine(asker)
            return question.types(asker, path)
        result = question.result(_decisions(question, asker, query), asker.show)
        if result.verdict == "no" and query.sign == ":":
            from dotlog.languages.scala.asking.typed import converted

            other = converted(question, asker, query.left, asker.type(query.right))
            if other is not None:
                question.keys |= self.whereabouts() if question.options.derivation else {}
                return _unless_flawed(question, asker, _returning(other))
        stream = _returning(self._despite_rivals(question, asker, query, result))
        return _unless_flawed(question, asker, stream) if query.sign == ":" else stream

    def _unless_in_doubt(self, question: Question, stream: Stream) -> Stream:
        """No answer is given out before it is known that the verdict stands."""
        reason = doubt_about_typing(self.sources, "yes")
        if reason is None:
            result = yield from stream
            reason = doubt_about_typing(self.sources, "no") if result.verdict == "no" else None
            if reason is None:
                return result
        return Result("unknown", question.described, reason=reason)

    def _despite_rivals(
        self, question: Question, asker: Asker, query: SplitQuery, result: Result
    ) -> Result:
        """A verdict stands only if it does with each other choice among rival declarations."""
        guessed = dict(asker.resolver.table.guessed)
        for name, rivals in guessed.items() if result.verdict != "unknown" else ():
            for number in range(1, len(rivals)):
                for choices in ({name: number}, dict.fromkeys(guessed, number))[: len(guessed)]:
                    try:
                        other = self.asker(self.new_resolver(choices), query.context)
                        verdict = question.result(
                            _decisions(question, other, query), other.show
                        ).verdict
                    except InputError:
                        verdict = "error"
                    if verdict != result.verdict:
                        places = f"{rivals[0].place} and in {rivals[number].place}"
                        reason = (
                            f"`{name}` is declared in {places}, and the answer turns on which is "
                            "meant; ask --at a place, or give one of them"
                        )
                        return Result("unknown", question.described, reason=reason)
        return result

    def members(self, query: SplitQuery, options: Options) -> Report:
        question = self.question(f"{query.left.content.strip()} : ?", options._replace(limit=1))
        try:
            asker = self.asker(self.read_for(question), query.context)
            path = asker.path(query.left)
            question.examine(asker)
            lines, rows = question.members(asker, path)
        except OutOfBudget as stop:
            result = Answers(question.timed(_raising(stop))).finish()
            return Report(result, [f"unknown: {result.reason}"], {})
        return Report(
            Answers(question.timed(question.types(asker, path))).finish(), lines, {"members": rows}
        )


def _unless_flawed(question: Question, asker: Asker, stream: Stream) -> Stream:
    """The verdict, unless it may rest on a flawed declaration."""
    result = Answers(stream).finish()
    if result.verdict != "unknown":
        with asker.resolver.asking(asker.scope):
            flaw = flaw_behind(asker.resolver, asker.site, question.keys["ask"], result.verdict)
        if flaw:
            return Result("unknown", question.described, reason=f"the answer may depend on {flaw}")
    yield from result.answers or ()
    return result


def _by_the_typing_rules(question: Question, asker: Asker, query: SplitQuery) -> Stream:
    from dotlog.languages.scala.asking import givens, typed

    if query.sign == ":" and query.right.content.strip() == "?":
        return typed.types_of(question, asker, query.left)
    goal = asker.type(query.right)
    # The search for a given examines its own goal.
    if query.sign != "given" or asker.written != [goal]:
        question.examine(asker)
    if query.sign == "given":
        return typed.returning(givens.given(question, asker, goal))
    return _returning(typed.checks(question, asker, query.left, goal))


def pairs_of(asker: Asker, query: SplitQuery) -> list[tuple[Value, Value]]:
    """The subtypings that a query without a `?` asks for."""
    left = asker.path(query.left) if query.sign == ":" else asker.type(query.left)
    right = asker.type(query.right)
    return [(left, right), (right, left)] if query.sign == "=:=" else [(left, right)]


def _decisions(question: Question, asker: Asker, query: SplitQuery) -> list[Decision]:
    return [question.decided(asker, *pair) for pair in pairs_of(asker, query)]


def _returning(result: Result) -> Stream:
    yield from ()
    return result


def _raising(error: Exception) -> Stream:
    yield from ()
    raise error
