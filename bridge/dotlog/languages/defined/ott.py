"""The door to a calculus that Ott files define."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import replace

from dotlog.core.defining.compiling.scheduling import Scheduler
from dotlog.core.defining.dialect import Dialect
from dotlog.core.defining.ott.grammar import OttGrammar
from dotlog.core.defining.ott.queries import Meaningless, OttParser
from dotlog.core.defining.programs import definition_of
from dotlog.core.defining.solving import Solver
from dotlog.core.grammars.nodes import node, opened_up
from dotlog.core.grammars.parsing import Query
from dotlog.core.input.text import Text
from dotlog.core.results.verdicts import Answer, Answers, Result
from dotlog.core.running.options import Options
from dotlog.core.running.reasons import budget_reason
from dotlog.core.workspace import Given, Setting, text_of
from dotlog.languages.defined.asking import Question
from dotlog.languages.defined.workspace import DefinedWorkspace
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import Budget
from dotlog_engine.terms import Value, make


class OttWorkspace(DefinedWorkspace):
    def __init__(self, setting: Setting, options: Options) -> None:
        self._options = options
        super().__init__(setting, options)

    @property
    def grammar(self) -> OttGrammar:
        assert isinstance(self.definition.grammar, OttGrammar)
        return self.definition.grammar

    def _parser(self, text: Text) -> OttParser:
        parser = OttParser(self.grammar, text, self.context)
        parser.computed = self._computed
        return parser

    def _computed(self, judgement: str, parts: Sequence[Value]) -> Value:
        options = self._options
        values = definition_of(self.setting.rules, Dialect(has_values=True))
        solver = Solver(values, options.engine, Budget(options.timeout, options.steps))
        try:
            with closing(
                solver.answers("empty", node(judgement, [*parts, make("hole", 1)]), 1)
            ) as search:
                found = next(search, None)
        except OutOfBudget as stop:
            raise Meaningless(budget_reason(stop.resource, options)) from None
        if found is None:
            raise Meaningless(
                solver.reason(solver.doubts) if solver.doubts else f"the {judgement} is not known"
            )
        return found.values[0]

    def ask(self, query: Given, options: Options) -> Answers:
        parser = self._parser(text := text_of(query))
        keys = self._asked(text, options)
        try:
            parsed = parser.query()
        except Meaningless as gap:
            return Answers.of(Result("unknown", lambda: keys, reason=gap.message))
        stream = Question(self.definition, lambda: keys, parsed, options).stream()
        return Answers(self._qualified(stream, parsed, parser.gaps))

    def _qualified(
        self, stream: Generator[Answer, None, Result], query: Query, gaps: Sequence[str]
    ) -> Generator[Answer, None, Result]:
        """What holds of a part without a meaning holds whatever that means. What fails may not."""
        result = yield from stream
        if gaps and result.verdict != "yes":
            reason = "; ".join(dict.fromkeys(gaps))
            result = Result(
                "unknown",
                result._question,
                reason=reason,
                steps=result.steps,
                seconds=result.seconds,
            )
        elif gaps and result.complete:
            result = replace(result, complete=False)
        return replace(result, notes=(*result.notes, *self._choices(query, result)))

    def _choices(self, query: Query, result: Result) -> list[str]:
        """Of the rules with several parses: those that are used, or else those that might be."""
        if not (choices := self.grammar.choices):
            return []
        derivations = [result.derivation, *[answer.derivation for answer in result.answers or ()]]
        if used := {step.args[0] for found in derivations if found for step in found._steps}:
            return [
                text
                for name, text in choices.items()
                if name in used or name not in self.grammar.rules
            ]
        name, parts = opened_up(query.claim)
        scheduler, key = (
            Scheduler(self.definition.clauses, self.definition.tests),
            (str(name), len(parts)),
        )
        apart = {
            c.rule
            for c in self.definition.clauses
            if c.head.key != key and not scheduler.leads_to(key, c.head.key)
        }
        return [text for name, text in choices.items() if name not in apart]
