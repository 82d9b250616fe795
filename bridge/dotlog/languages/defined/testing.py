"""Decides the conclusions of a defined calculus's conjectures."""

from __future__ import annotations

import copy
from contextlib import closing, suppress
from functools import cached_property
from typing import TYPE_CHECKING

from dotlog.core.defining.definition import Definition
from dotlog.core.defining.dialect import Dialect
from dotlog.core.defining.programs import definition_of
from dotlog.core.defining.reading.clauses import Goal, variables_in
from dotlog.core.defining.solving import Solver
from dotlog.core.defining.testing.judging import Judge
from dotlog.core.grammars.forms import CONTEXT, JUDGEMENT
from dotlog.core.grammars.printing import Printer
from dotlog.core.input.text import Text
from dotlog.core.running.options import Options
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import Budget
from dotlog_engine.terms import Term, Value
from dotlog_engine.trees import Tree, conjuncts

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
        weaker, dialect = copy.copy(self._workspace), Dialect(without=(rule, number))
        weaker.definition = definition_of(weaker.setting.rules, dialect)
        judge = DefinedJudge(weaker)
        # Any context may then come back, but a guess is seldom of use. So instances are drawn with
        # the one that went in. That is a case of the weaker rule, which still decides conclusions.
        if contexts := _threaded_contexts(self.definition, rule, number):
            dialect = dialect._replace(equating=contexts)
            judge.definition = definition_of(weaker.setting.rules, dialect)
        return judge


def _threaded_contexts(definition: Definition, rule: str, number: int) -> tuple[str, str] | None:
    """The variables for the context that this premise is given, and the one that it gives back."""
    signatures = definition.grammar.signatures(JUDGEMENT)
    sorts = {(name, len(parts)): [part.sort for part in parts] for name, parts in signatures}

    def context_parts(goal: Goal) -> list[Tree]:
        if goal.kind == "extend":
            return [goal.parts[0], goal.parts[-1]]
        rows = zip(goal.parts, sorts.get(goal.key, ()), strict=False)
        return [part for part, sort in rows if sort == CONTEXT]

    clause = next(clause for clause in definition.clauses if clause.rule == rule)
    if definition.grammar.has_free_variables or not context_parts(clause.head):
        return None
    goals = clause.head, *clause.goals
    contexts = {part for goal in goals for part in (goal.context, *context_parts(goal))}
    *earlier, dropped = conjuncts(definition.written[rule][1])[:number]
    known = variables_in([clause.head.context, *earlier])
    mentioned = [variable for variable in variables_in([dropped]) if variable in contexts]
    given = [variable.name for variable in mentioned if variable in known]
    returned = [variable.name for variable in mentioned if variable not in known]
    return (given[0], returned[0]) if len(given) == len(returned) == 1 else None
