"""The door to a calculus that Ott files define."""

from __future__ import annotations

import re
from collections.abc import Generator, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from dotlog.core.defining.dialect import Dialect
from dotlog.core.defining.ott.grammar import OttGrammar
from dotlog.core.defining.ott.queries import Meaningless, OttParser, membership_judgement
from dotlog.core.defining.ott.showing.answers import AnswerFilter
from dotlog.core.defining.programs import definition_of
from dotlog.core.defining.solving import Solver
from dotlog.core.grammars.nodes import EMPTY_CONTEXT, constructor_and_parts, node
from dotlog.core.grammars.parsing import Query
from dotlog.core.input.limits import MAX_CHARACTERS
from dotlog.core.input.text import Text
from dotlog.core.results.reports import Finding, Refused
from dotlog.core.results.verdicts import Answer, Answers, Result
from dotlog.core.running.options import Options
from dotlog.core.running.reasons import budget_reason
from dotlog.core.workspace import Fuzzing, Given, Setting, text_of
from dotlog.languages.defined.asking import Question
from dotlog.languages.defined.workspace import DefinedWorkspace
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import Budget
from dotlog_engine.terms import Value, bottom_up, make

if TYPE_CHECKING:
    from dotlog.core.defining.rounds import Found
    from dotlog.core.rendering.figures import Figure
    from dotlog.core.results.evaluations import Evaluation

_NAME = r"[^\W\d][\w']*"
_ROOTS_OF_VALUES = {"v", "val", "value"}


def _with_notes(finding: Finding, notes: list[str]) -> Finding:
    if not notes:
        return finding
    rows = "".join([f"\n  note: {note}" for note in notes])
    return finding._replace(
        saved=finding.saved | {"notes": notes}, text=lambda ascii: finding.text(ascii) + rows
    )


class OttWorkspace(DefinedWorkspace):
    def __init__(self, setting: Setting, options: Options) -> None:
        self._options, self._texts = options, dict[str, str]()
        super().__init__(setting, options)

    @property
    def grammar(self) -> OttGrammar:
        assert isinstance(self.definition.grammar, OttGrammar)
        return self.definition.grammar

    def item_keywords(self) -> Sequence[str]:
        return ["def"]

    def abbreviate(self, keyword: str, text: Text) -> DefinedWorkspace:
        """A name stands for its text, in parentheses."""
        if (found := re.fullmatch(rf"(?s)\s*({_NAME})\s*=\s*(\S.*)", text.content)) is None:
            start = len(text.content) - len(text.content.lstrip())
            raise text.error("an abbreviation for an Ott file reads `Name = ...`", start)
        language = self.grammar.language
        if found[1] in language.terminals or language.syntax.roots.symbol(found[1]):
            raise text.error(f"`{found[1]}` has a meaning already", found.start(1))
        other = self._with_item(keyword, text)
        assert isinstance(other, OttWorkspace)
        body = self._expanded(Text(other._items[-1].partition("=")[2], text.name))
        other._texts = self._texts | {found[1]: f"({body.content.strip()})"}
        return other

    def _expanded(self, text: Text) -> Text:
        if (
            sum([len(self._texts.get(n, n)) for n in re.findall(_NAME, text.content)])
            > MAX_CHARACTERS
        ):
            raise text.error(
                f"this stands for more than the limit of {MAX_CHARACTERS:,} characters", -1
            )
        return text._replace(
            content=re.sub(_NAME, lambda name: self._texts.get(name[0], name[0]), text.content)
        )

    def _parser(self, text: Text, options: Options | None = None) -> OttParser:
        parser = OttParser(self.grammar, self._expanded(text), self.context)
        parser.computed = partial(self._computed, options or self._options)
        return parser

    def _first(
        self, options: Options, judgement: str, parts: Sequence[Value], holes: int
    ) -> Found | None:
        """An answer by the functions and the subrules alone."""
        values = definition_of(self.setting.rules, Dialect(has_values=True))
        solver = Solver(values, options.engine, Budget(options.timeout, options.steps))
        try:
            with closing(solver.answers(EMPTY_CONTEXT, node(judgement, parts), holes)) as search:
                found = next(search, None)
        except OutOfBudget as stop:
            raise Meaningless(budget_reason(stop.resource, options)) from None
        if found is None and solver.doubts:
            raise Meaningless(solver.reason(solver.doubts))
        return found

    def _computed(self, options: Options, judgement: str, parts: Sequence[Value]) -> Value:
        if (found := self._first(options, judgement, [*parts, make("hole", 1)], 1)) is None:
            raise Meaningless(f"the {judgement} is not known")
        return found.values[0]

    def ask(self, query: Given, options: Options) -> Answers:
        parser = self._parser(text := text_of(query), options)
        keys = self._asked(text, options)
        try:
            parsed = parser.query()
        except Meaningless as gap:
            return Answers.of(Result("unknown", lambda: keys, reason=gap.message))
        admits = AnswerFilter(self.grammar, parsed).admits
        stream = Question(self.definition, lambda: keys, parsed, options, admits).stream()
        return Answers(self._weakened_by_gaps(stream, parsed, parser.gaps))

    def _weakened_by_gaps(
        self, stream: Generator[Answer, None, Result], query: Query, gaps: Sequence[str]
    ) -> Generator[Answer, None, Result]:
        """What holds of a part without a meaning holds whatever that means. What fails may not."""
        result = yield from stream
        if gaps and result.verdict != "yes":
            reasons = [*gaps, *([result.reason] if result.reason else [])]
            unknown = Result("unknown", result._question, reason="; ".join(dict.fromkeys(reasons)))
            result = replace(unknown, steps=result.steps, seconds=result.seconds)
        elif gaps and result.complete:
            result = replace(result, complete=False)
        return replace(result, notes=(*result.notes, *self._choices(query, result)))

    def _choices(self, query: Query, result: Result) -> list[str]:
        """Of the rules with several parses: those that are used, or else those that might be."""
        if not self.grammar.choices:
            return []
        derivations = [result.derivation, *[answer.derivation for answer in result.answers or ()]]
        used = {step.args[0] for found in derivations if found for step in found._steps}
        name, parts = constructor_and_parts(query.claim)
        return self._notes(used, [] if used else [(str(name), len(parts))])

    def _notes(self, used: set[str], judgements: Sequence[tuple[str, int]]) -> list[str]:
        """On the parses of these rules, of those that they negate, and of all that a question about
        these judgements may come to."""
        if not (choices := self.grammar.choices):
            return []
        from dotlog.core.defining.ott.showing.gaps import Gaps

        gaps = Gaps(self.definition)
        others = gaps.denied_by(used) + [c for key in judgements for c in gaps.behind(key)]
        # Under a negation a rule runs as a helper, which has its place and not its name.
        places = {(clause.file, clause.line) for clause in others}
        used |= {name for name, rule in self.grammar.rules.items() if rule.written.place in places}
        return [
            text for rule, text in choices.items() if rule in used or rule not in self.grammar.rules
        ]

    def _certificate(self, saved: Mapping[str, Any], query: Query, engine: str) -> str:
        if any(term.functor == "unknown" for term in bottom_up([query.claim])):
            raise Refused("a part of its query has no meaning")
        return super()._certificate(saved, query, engine)

    def evaluate(self, term: Given, options: Options, fuel: int, unchecked: bool) -> Evaluation:
        from dotlog.languages.defined.evaluating import evaluate, judgements_of_evaluation

        parser = self._parser(text_of(term), options)
        evaluation = evaluate(
            self.definition, self._keys(), parser, options, fuel, partial(self._is_a_value, options)
        )
        if parser.gaps:
            raise Meaningless(f"this term cannot be reduced: {parser.gaps[0]}")
        notes = self._notes(set(), judgements_of_evaluation(self.definition))
        return replace(evaluation, notes=(*evaluation.notes, *notes))

    def fuzz(self, wish: Fuzzing, options: Options) -> Iterator[Finding]:
        stated = {conjecture.clause.rule: conjecture for conjecture in self.definition.stated()}
        for finding in super().fuzz(wish, options):
            conjecture = stated.get(finding.saved.get("name"))
            goals = [conjecture.clause.head, *conjecture.clause.goals] if conjecture else []
            # Those of a counterexample's conclusion are shown already.
            shown = finding.saved.get("counterexample", {}).get("notes", ())
            notes = self._notes(set(), [goal.key for goal in goals]) if goals else []
            yield _with_notes(finding, [note for note in notes if note not in shown])

    def _is_a_value(self, options: Options, term: Value, sort: str) -> bool | None:
        """By the subrule of values, if there is one."""
        syntax = self.grammar.meanings.syntax
        lower = [s for s in syntax.sorts.values() if s.name != sort == syntax.top(s.name)]
        values = [subrule.name for subrule in lower if _ROOTS_OF_VALUES & subrule.roots.keys()]
        if not values:
            return None
        return self._first(options, membership_judgement(values[0]), [term], 0) is not None

    def figure(self, part: str = "paper", is_typeset: bool = False) -> Figure:
        from dotlog.core.defining.ott.showing.figures import OttFigureMaker

        self._refuse_parts(part)
        return OttFigureMaker(self.definition, is_typeset).figure(self.calculus)
