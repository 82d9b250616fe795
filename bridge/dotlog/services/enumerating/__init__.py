"""The answers to a question with `?`."""

from __future__ import annotations

from dotlog.model.environments.problem import Problem
from dotlog.notation import syntax as s
from dotlog.notation.trees import holes
from dotlog.services.enumerating.base import Enumeration
from dotlog.services.searching.solver import Solver


def enumeration_for(solver: Solver, problem: Problem) -> Enumeration:
    question = problem.question
    if len(holes(question)) == 1:
        match question:
            case s.Typing(s.Hole(), _):
                from dotlog.services.enumerating.inhabitants import Inhabitants

                return Inhabitants(solver, problem)
            case (
                s.Typing(_, s.Hole())
                | s.Subtyping(s.Hole(), _, False)
                | s.Subtyping(_, s.Hole(), False)
            ):
                from dotlog.services.enumerating.types import Types

                return Types(solver, problem)
    from dotlog.services.enumerating.fillings import Fillings

    return Fillings(solver, problem)
