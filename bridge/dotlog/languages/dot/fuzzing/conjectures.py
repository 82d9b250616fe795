"""Decides the conclusions of conjectures about a DOT calculus. Their premises are derived by the
paper rules as they are written, and their conclusions are left to the search of DOT."""

from __future__ import annotations

from contextlib import closing, suppress
from dataclasses import replace

from dotlog.core.defining.compiling.sentences import directive, program_text
from dotlog.core.defining.definition import Definition
from dotlog.core.defining.solving import Solver
from dotlog.core.defining.testing.judging import Judge
from dotlog.core.input.errors import InputError, cannot
from dotlog.core.input.text import Text
from dotlog.core.results.verdicts import Result
from dotlog.core.running.catalogue import RuleSet
from dotlog.core.running.options import Options
from dotlog.core.workspace import Setting, Workspace
from dotlog.languages.dot.deciding.as_written import Cores, as_node
from dotlog.languages.dot.environments.additions import definition_for
from dotlog.languages.dot.environments.calculi import Calculus
from dotlog.languages.dot.environments.readback import Names
from dotlog.languages.dot.environments.scope import Scope, bindings_of
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import Budget
from dotlog_engine.sources import Source
from dotlog_engine.terms import Term, Value


def definition_of(calculus: Calculus) -> Definition:
    return definition_for(RuleSet(calculus.language, calculus.name, calculus.extensions))


class DotJudge(Judge):
    """The search has its own way for each of DOT's rules, so only added ones can be changed."""

    changeable = "typing rules that are added to DOT"

    def __init__(self, workspace: Workspace, calculus: Calculus) -> None:
        super().__init__(workspace, calculus)
        self.calculus, self.definition = calculus, definition_of(calculus)
        if "records" in calculus.syntax:
            raise cannot(
                calculus.name, "test a conjecture, since its contexts hold a partition of paths"
            )

    def written(self, context: Value, claim: Value) -> str:
        """A claim of a proof layer has that as a comment."""
        cores, names = Cores(), Names(Scope(self.calculus))
        core = cores.term(claim, core_context := cores.context(context))
        is_layer = isinstance(core, Term) and core.functor == "layer"
        layer, core = core.args if isinstance(core, Term) and is_layer else ("", core)
        if isinstance(core, Term) and core.functor == "defines":
            raise InputError("no query asks for the type of definitions")
        rows = [
            f"{names.of(binding)}: {names.declared_text(binding)}"
            for binding in bindings_of(core_context)
        ]
        query = f"{', '.join(rows)} |- {names.text(core)}" if rows else names.text(core)
        return f"{query}   // {layer}" if is_layer else query

    def ask(self, query: str, options: Options) -> Result:
        relation = query.partition("   // ")[2] or None
        return self.workspace.ask(Text(query), options._replace(relation=relation)).finish()

    def derivation(self, example: Text, options: Options) -> Term | None:
        """DOT's search fills the holes, but its derivations may weaken a context between steps."""
        result = self.workspace.ask(
            example, options._replace(derivation=True, limit=1, steps=None)
        ).finish()
        if (proof := (result.answers[0] if result.answers else result).derivation) is None:
            return None
        _, context, claim, _ = proof._root.args
        solver = Solver(self.definition, options.engine, Budget(options.timeout))
        with (
            closing(solver.answers(as_node(context), as_node(claim), 0)) as found,
            suppress(OutOfBudget),
        ):
            return next((answer.step for answer in found), None)
        return None

    def changeable_rules(self) -> list[str]:
        files = {source.name for source in self.calculus.extensions}
        added = [clause.rule for clause in self.definition.clauses if clause.file in files]
        return [rule for rule in super().changeable_rules() if rule in added]

    def without(self, rule: str, number: int) -> DotJudge:
        removal = Source("--premises", program_text([directive("remove", rule, number)]), True)
        calculus = replace(self.calculus, extensions=(*self.calculus.extensions, removal))
        setting = Setting(calculus.name, calculus.extensions)
        return DotJudge(type(self.workspace)(setting, Options()), calculus)
