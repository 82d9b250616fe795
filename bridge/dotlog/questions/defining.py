"""Checks a `def` item, and extends the context and the store."""

from __future__ import annotations

from dotlog import syntax as s
from dotlog.errors import InternalError
from dotlog.language.items import DefItem
from dotlog.language.scope import Scope
from dotlog.language.text import Text
from dotlog.questions.judging import checked_steps, levels_for
from dotlog.questions.options import Options
from dotlog.questions.problem import Problem
from dotlog.questions.solver import Solver
from dotlog_engine.errors import EngineError, OutOfBudget


def define(scope: Scope, item: DefItem, text: Text, options: Options) -> bool:
    """False, and no change, if the term was not found to have a type."""
    term = item.term
    if item.annotation is not None and "records" not in scope.calculus.syntax:
        term = s.Ascribe(term, item.annotation, at=item.at)
    problem = Problem(scope, s.Typing(term, item.annotation or s.Top()), (text, text))
    solver = Solver(scope, options)
    try:
        core, annotation = problem.prepare(solver).args
        wanted = "inferred" if item.annotation is None else annotation
        found = solver.deepened("define", [core, wanted], levels_for(solver))
    except OutOfBudget:
        return False
    except EngineError as error:
        raise InternalError(str(error)) from error
    if found is None:
        return False
    declared, reply = found
    checked_steps(reply)
    scope.definitions[scope.bind(item.name, declared)] = core
    scope.hints += problem.lowering.hints
    scope.extent = scope.extent.joined(problem.lowering.extent)
    return True
