"""What to try after a `no`: a near judgement that does hold."""

from contextlib import suppress

from dotlog.languages.dot.deciding.completing import complete
from dotlog.languages.dot.deciding.explanation import helper_for
from dotlog.languages.dot.environments.calculi import find_calculus
from dotlog.languages.dot.environments.problem import Problem
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.searching.solver import Solver
from dotlog.languages.dot.searching.strategy import strategy
from dotlog_engine.errors import OutOfBudget

# The calculus that adds rules to each, and so may say yes to the same judgement.
_RICHER = {"pdot": "cdot"}


def hints_for_no(solver: Solver, problem: Problem) -> list[str]:
    hints, calculus = [], solver.scope.calculus
    if solver.options.relation or "records" in calculus.syntax:
        return []
    match problem.question:
        case s.Typing(_, s.Top()):
            pass  # A name gives a term more types, but not its first.
        case s.Typing(s.New() | s.Let() | s.App() | s.TypeApp(), declared) as question:
            named = s.Typing(s.Let("o", None, question.term, s.Var("o")), declared)
            if _holds(helper_for(solver), Problem(solver.scope, named, problem.texts)):
                hints.append("it holds once the term has a name, as `def` and `let` give it")
    if solver.options.why and calculus.name in _RICHER and not calculus.is_changed:
        scope = solver.scope.copy()
        scope.calculus = find_calculus(_RICHER[calculus.name])
        if _holds(helper_for(solver, scope), Problem(scope, problem.question, problem.texts)):
            hints.append(f"it holds in {scope.calculus.name}; try --calculus {scope.calculus.name}")
    return hints


def _holds(solver: Solver, problem: Problem) -> bool:
    with suppress(OutOfBudget):
        proof = complete(solver, problem)
        return bool(
            proof
            or solver.deepened("prove", [problem.claim, "verdict"], range(strategy("hint_levels")))
        )
    return False
