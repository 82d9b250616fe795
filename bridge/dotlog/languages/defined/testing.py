"""Decides the conclusions of a defined calculus's conjectures."""

from __future__ import annotations

import copy
from contextlib import closing, suppress
from functools import cached_property
from typing import TYPE_CHECKING

from dotlog.core.defining.dialect import Dialect
from dotlog.core.defining.programs import definition_of
from dotlog.core.defining.solving import Solver
from dotlog.core.defining.testing.judging import Judge
from dotlog.core.grammars.printing import Printer
from dotlog.core.input.text import Text
from dotlog.core.running.options import Options
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import Budget
from dotlog_engine.terms import Term, Value

if TYPE_CHECKING:
    from dotlog.core.rendering.rules import Shown
    from dotlog.languages.defined.workspace import DefinedWorkspace


class DefinedJudge(Judge):
    follows_the_rules = True

    def __init__(self, workspace: DefinedWorkspace) -> None:
        super().__init__(workspace)
        self.definition, self._workspace = workspace.definition, workspace

    def written(self, context: Value, claim: Value) -> str:
        return Printer(self.definition.grammar).query(context, claim)

    def derivation(self, example: Text, options: Options) -> Term | None:
        query = self._workspace._query(example)
        solver = Solver(self.definition, options.engine, Budget(options.timeout))
        answers = solver.answers(query.context.value, query.claim, len(query.holes))
        with closing(answers), suppress(OutOfBudget):
            for found in answers:
                return found.step
        return None

    def written_premises(self, rule: str) -> list[str] | None:
        if not self.definition.grammar.has_free_variables:
            return None
        shown = self._shown.get(rule)
        return list(shown.premises) if shown else []

    @cached_property
    def _shown(self) -> dict[str, Shown]:
        return self._workspace.rules()

    def without(self, rule: str, number: int) -> Judge:
        weaker = copy.copy(self._workspace)
        weaker.definition = definition_of(weaker.setting.rules, Dialect(without=(rule, number)))
        return DefinedJudge(weaker)
