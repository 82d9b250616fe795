"""Checks a `def` item, and extends the context and the store."""

from collections.abc import Iterator

from dotlog.core.input.errors import InternalError
from dotlog.core.input.text import Text
from dotlog.core.running.options import Options
from dotlog.languages.dot.deciding.completing import complete
from dotlog.languages.dot.deciding.judging import checked_steps, levels_for, unproved_in
from dotlog.languages.dot.derivations import DotDerivation
from dotlog.languages.dot.environments.problem import Problem
from dotlog.languages.dot.environments.scope import Scope
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.items import DefItem
from dotlog.languages.dot.searching.solver import Solver
from dotlog_engine.errors import EngineError, OutOfBudget
from dotlog_engine.terms import Term, Value, make


def define(
    scope: Scope, item: DefItem, text: Text, options: Options, stated: Value | None = None
) -> bool:
    """False, and no change, if the term was not found to have a type.

    `stated` is the type that a saved result gives a `def` without an annotation.
    """
    terms = [item.term]
    if item.annotation is not None and "records" not in scope.calculus.syntax:
        terms.insert(0, s.Ascribe(item.term, item.annotation, at=item.at))
    solver = Solver(
        scope, options._replace(derivation=bool(scope.unproved) or options.keeps_proofs)
    )
    try:
        for term in terms:
            problem = Problem(scope, s.Typing(term, item.annotation or s.Top()), (text, text))
            if item.annotation is None and stated is not None:
                problem.claim = problem.marked = make(":", problem.claim.args[0], stated)
            if _bind(solver, problem, item.name, item.annotation is None and stated is None):
                return True
    except OutOfBudget:
        pass
    except EngineError as error:
        raise InternalError(str(error)) from error
    return False


def _bind(solver: Solver, problem: Problem, name: str, infers: bool) -> bool:
    scope, levels = solver.scope, levels_for(solver)
    proof = complete(solver, problem)
    term, annotation = problem.marked.args
    if infers and problem.scope.has_brackets:
        # Only the marked context shows which parameters of the type are in brackets.
        inputs = [term, "inferred", "type"]
        if not (found := solver.deepened("define", inputs, levels, context=problem.scope.marked)):
            return False
        annotation, infers, proof = found[0], False, None
    # A match needs the near world, which follows level 0 and finds all that that does.
    levels = levels[1:] if "cases" in scope.calculus.syntax and not infers else levels
    if infers or not proof:
        wanted = "derivation" if solver.options.derivation else "verdict"
        inputs = [problem.claim.args[0], "inferred" if infers else problem.scope.erased(annotation)]
        if not (found := solver.deepened("define", [*inputs, wanted], levels)):
            return False
        annotation, proof = annotation if problem.scope.has_brackets else found[0], found[1:]
    steps = checked_steps(proof[0])
    scope.has_brackets = problem.scope.has_brackets
    binding = scope.bind(name, annotation)
    scope.definitions[binding] = problem.claim.args[0]
    if steps and solver.options.keeps_proofs:
        scope.proofs[binding] = DotDerivation(steps, problem.names)
    if steps and (failed := unproved_in(DotDerivation(steps, problem.names), scope)):
        scope.unproved[binding] = failed
    scope.hints += [*problem.hints, *_parameter_names(problem, binding.args[2])]
    scope.extent = scope.extent.joined(problem.lowering.extent)
    return True


def _parameter_names(problem: Problem, declared: Value) -> Iterator[tuple[Value, str]]:
    """An inferred function type calls its parameters what the function did."""
    names, term = dict(problem.hints), problem.claim.args[0]
    while isinstance(declared, Term) and (term.functor, declared.functor) == ("fun", "all"):
        if term in names:
            yield declared, names[term]
        term, declared = term.args[1], declared.args[1]
