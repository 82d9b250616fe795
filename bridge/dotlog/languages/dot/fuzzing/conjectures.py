"""Tests conjectures about a DOT calculus. Their premises are derived by the paper rules as they
are written, and their conclusions are left to the search of DOT."""

from collections.abc import Iterator

from dotlog.core.defining import testing
from dotlog.core.input.errors import InputError, cannot
from dotlog.core.input.text import Text
from dotlog.core.results.reports import Finding
from dotlog.core.results.verdicts import Result
from dotlog.core.running.catalogue import RuleSet
from dotlog.core.running.options import Options
from dotlog.core.workspace import Fuzzing, Workspace
from dotlog.languages.dot.answering.environment import Environment
from dotlog.languages.dot.deciding.as_written import Cores
from dotlog.languages.dot.environments.additions import definition_for
from dotlog.languages.dot.environments.readback import Names
from dotlog.languages.dot.environments.scope import Scope, bindings_of
from dotlog_engine.terms import Term, Value


def findings(
    workspace: Workspace, environment: Environment, wish: Fuzzing, options: Options
) -> Iterator[Finding] | None:
    """None if there is neither a conjecture nor another calculus."""
    calculus = environment.scope.calculus
    definition = definition_for(RuleSet(calculus.language, calculus.name, calculus.extensions))
    if not wish.against and not definition.stated():
        return None
    if "records" in calculus.syntax:
        raise cannot(
            calculus.name, "test a conjecture, since its contexts hold a partition of paths"
        )

    def written(context: Value, claim: Value) -> str:
        """A claim of a proof layer has that as a comment."""
        cores, names = Cores(), Names(Scope(calculus))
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

    def ask(query: str, asked_options: Options) -> Result:
        relation = query.partition("   // ")[2] or None
        return workspace.ask(Text(query), asked_options._replace(relation=relation)).finish()

    return testing.findings(
        definition, testing.Judge(workspace.calculus, written, ask), wish, options
    )
