"""Instances of a conjecture, and what decides their conclusions."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

from dotlog.core.defining.definition import Definition
from dotlog.core.defining.showing.goals import GoalReading
from dotlog.core.defining.solving import Solver
from dotlog.core.defining.testing.campaigns import FOREVER
from dotlog.core.grammars.nodes import entries_of, size_of
from dotlog.core.grammars.printing import Printer
from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text
from dotlog.core.results.verdicts import Result
from dotlog.core.running.options import Options
from dotlog.core.workspace import Setting, Workspace
from dotlog_engine.runs import Budget
from dotlog_engine.terms import Term, Value
from dotlog_engine.trees import Tree


class Instance(NamedTuple):
    """`values` are those of the conjecture's variables, and `steps` derive its premises."""

    values: tuple[Value, ...]
    context: Value
    claim: Value
    steps: tuple[Term, ...]

    @property
    def size(self) -> int:
        claims = [self.claim, *[step.args[2] for step in self.steps]]
        return size_of(*claims, *entries_of(self.context))


class Judge:
    """What a language gives to the test. Another process opens the workspace again."""

    definition: Definition
    # Whether its queries run on the rules as they are written, so that what they derive is `yes`.
    follows_the_rules = False
    # What a message calls the `changeable_rules`.
    changeable = "rules"

    def __init__(self, workspace: Workspace, *arguments: Any) -> None:
        """`arguments` are the further ones that a subclass takes."""
        self.workspace, self._arguments = workspace, arguments

    def __reduce__(self) -> tuple[Any, ...]:
        return _reopened, (
            type(self),
            type(self.workspace),
            self.workspace.packed(),
            *self._arguments,
        )

    def written(self, context: Value, claim: Value) -> str:
        """As a query."""
        raise NotImplementedError

    def queries(self, instance: Instance, printer: Printer) -> list[str]:
        """Its premises, and last its conclusion."""
        # Where no context declares the variables, one printer must name them in all lines.
        written = printer.query if self.definition.grammar.has_free_variables else self.written
        premises = [written(*step.args[1:3]) for step in instance.steps]
        return [*premises, written(instance.context, instance.claim)]

    def ask(self, query: str, options: Options) -> Result:
        return self.workspace.decide(query, options)

    def written_premises(self, rule: str) -> list[str] | None:
        """Where its file has others than the goals of its clause. `without` then counts these."""
        return None

    def premise_text(self, premise: Tree) -> str:
        grammar = self.definition.grammar
        return GoalReading(grammar, {}, Printer(grammar)).goal(premise)

    def derivation(self, example: Text, options: Options) -> Term | None:
        """Of a query, by the rules as they are written."""
        raise NotImplementedError

    def changeable_rules(self) -> list[str]:
        return list(dict.fromkeys([c.rule for c in self.definition.clauses if c.rule]))

    def without(self, rule: str, number: int) -> Judge:
        """That of the calculus in which the rule lacks this premise."""
        raise NotImplementedError

    def verdict(self, instance: Instance, options: Options, budget: Budget, steps: int) -> str:
        """It is `error` for an instance that no queries can state, or whose premises the kernel
        refuses, since that says nothing. Only the steps limit it, and not the clock."""
        quick = Options(FOREVER, steps, engine=options.engine, derivation=False)
        try:
            result = self.ask(self.written(instance.context, instance.claim), quick)
            budget.steps += min(result.steps, steps)
            printer = Printer(self.definition.grammar)
            for query in self.queries(instance, printer) if result.verdict == "no" else ():
                self.ask(query, quick._replace(steps=1))
        except InputError:
            return "error"
        if result.verdict != "no":
            return result.verdict
        kernel = Solver(self.definition, options.engine, Budget(FOREVER))
        return "error" if any(map(kernel.refused_step, instance.steps)) else "no"


@lru_cache(maxsize=8)
def reopened(language: Callable[[Setting, Options], Workspace], setting: Setting) -> Workspace:
    return language(setting, Options())


def _reopened(judge: type[Judge], workspace: Any, setting: Setting, *more: Any) -> Judge:
    return judge(reopened(workspace, setting), *more)
