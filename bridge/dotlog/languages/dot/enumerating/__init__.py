"""The answers to a question with `?`."""

from dotlog.languages.dot.enumerating.base import Enumeration
from dotlog.languages.dot.environments.problem import Problem
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.trees import holes, walk
from dotlog.languages.dot.searching.solver import Solver


def enumeration_for(solver: Solver, problem: Problem) -> Enumeration:
    question = problem.question
    is_added = solver.scope.calculus.added is not None
    forms = [node for node in walk(question) if isinstance(node, s.Form)] if is_added else []
    if any(map(holes, forms)) or (forms and "term" in problem.lowering.holes.values()):
        from dotlog.languages.dot.enumerating.as_written import WrittenRules

        return WrittenRules(solver, problem)
    if len(holes(question)) == 1:
        match question:
            case s.Typing(s.Hole(), _):
                from dotlog.languages.dot.enumerating.inhabitants import Inhabitants

                return Inhabitants(solver, problem)
            case (
                s.Typing(_, s.Hole())
                | s.Subtyping(s.Hole(), _, False)
                | s.Subtyping(_, s.Hole(), False)
            ):
                from dotlog.languages.dot.enumerating.types import Types

                return Types(solver, problem)
    from dotlog.languages.dot.enumerating.fillings import Fillings

    return Fillings(solver, problem)
