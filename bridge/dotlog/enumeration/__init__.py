"""The answers to a question with `?`."""

from __future__ import annotations

from dotlog import syntax as s
from dotlog.enumeration.base import Enumeration
from dotlog.language.trees import holes
from dotlog.questions.problem import Problem
from dotlog.questions.solver import Solver


def enumeration_for(solver: Solver, problem: Problem) -> Enumeration:
    question = problem.question
    if len(holes(question)) == 1:
        match question:
            case s.Typing(s.Hole(), _):
                from dotlog.enumeration.inhabitants import Inhabitants

                return Inhabitants(solver, problem)
            case (
                s.Typing(_, s.Hole())
                | s.Subtyping(s.Hole(), _, False)
                | s.Subtyping(_, s.Hole(), False)
            ):
                from dotlog.enumeration.types import Types

                return Types(solver, problem)
    from dotlog.enumeration.fillings import Fillings

    return Fillings(solver, problem)
