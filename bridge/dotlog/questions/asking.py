"""Sends each form of question to its search, and makes a result of what comes back."""

from __future__ import annotations

import time
from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import replace
from typing import Any

from dotlog import syntax as s
from dotlog.derivations import Derivation
from dotlog.errors import InputError, InternalError
from dotlog.language.scope import Scope
from dotlog.language.text import Text
from dotlog.language.trees import name_holes
from dotlog.questions.judging import Outcome, judge
from dotlog.questions.options import Options
from dotlog.questions.problem import Problem
from dotlog.questions.reasons import budget_reason, doubt_reason
from dotlog.questions.solver import Solver
from dotlog.results import Answer, Result
from dotlog_engine.errors import EngineError, OutOfBudget
from dotlog_engine.terms import Term

Describe = Callable[[], dict[str, Any]]
# The steps that a further answer may take, for each second of the time limit. Without this a
# question with few answers would always use up its time.
_PATIENCE = 30_000


def pose(
    scope: Scope, question: s.Subtyping | s.Typing, texts: tuple[Text, Text], options: Options
) -> Problem:
    """Raises at once for bad input, before any search."""
    may_have_holes = any("?" in text.content or not text.content for text in texts)
    problem = Problem(
        scope, name_holes(question) if may_have_holes else question, texts, holes=True
    )
    if options.relation not in (None, "tight") and isinstance(question, s.Subtyping):
        raise InputError(f"{options.relation} typing has no subtyping; tight has")
    for name in options.using:
        if name not in scope.variables:
            from dotlog.language.lowering import nearest

            raise InputError(f"--using: `{name}` is not bound{nearest(name, scope)}")
    return problem


def respond(
    scope: Scope, problem: Problem, options: Options, describe: Describe
) -> Generator[Answer, None, Result]:
    """Yields answers as they are found. Time that the caller spends on one is not counted."""
    try:
        solver = Solver(scope, options)
        if problem.lowering.holes:
            result = yield from _enumerate(solver, problem, describe)
        else:
            result = _decide(solver, problem, describe)
    except EngineError as error:
        raise InternalError(str(error)) from error
    budget = solver.budget
    return replace(result, steps=budget.steps, seconds=budget.seconds - budget.seconds_left)


def _decide(solver: Solver, problem: Problem, describe: Describe) -> Result:
    try:
        claim = problem.prepare(solver)
    except OutOfBudget as stop:
        return Result("unknown", describe, reason=budget_reason(stop.resource, solver.options))
    if len(problem.directions) == 1:
        return _result(solver, problem, claim, judge(solver, claim, problem.names), describe)
    answers: list[Answer] = []
    undecided = None
    for direction in problem.directions:
        result = _result(
            solver, problem, direction, judge(solver, direction, problem.names), describe
        )
        if result.verdict == "no":
            return result
        if result.verdict == "unknown":
            undecided = result
        answers.append(Answer(problem.names.text(direction), result.derivation))
    return Result("yes", describe, answers=tuple(answers)) if undecided is None else undecided


def _result(
    solver: Solver, problem: Problem, claim: Term, outcome: Outcome, describe: Describe
) -> Result:
    shows_partition = solver.options.why and problem.names.style.records
    if outcome.verdict == "yes":
        derivation = Derivation(outcome.steps, problem.names) if outcome.steps else None
        if derivation and shows_partition:
            from dotlog.questions.explanation import partition

            contexts = [solver.scope.context, *[step.args[1] for step in derivation._steps]]
            return Result(
                "yes", describe, derivation, partition=partition(solver, contexts, problem.names)
            )
        return Result("yes", describe, derivation)
    if outcome.verdict == "unknown" or problem.doubts:
        return Result("unknown", describe, reason=outcome.reason or doubt_reason(problem.doubts))
    explanation: list[str] = []
    classes = None
    if solver.options.why and not solver.options.relation:
        from dotlog.questions.explanation import explain, partition

        contexts = [solver.scope.context]
        explanation = explain(solver, claim, problem.names, contexts)
        classes = partition(solver, contexts, problem.names) if shows_partition else None
    return Result(
        "no",
        describe,
        evidence="countermodel" if outcome.countermodel else "exhausted",
        countermodel=outcome.countermodel,
        explanation=tuple(explanation),
        partition=classes,
    )


def _enumerate(
    solver: Solver, problem: Problem, describe: Describe
) -> Generator[Answer, None, Result]:
    from dotlog.enumeration import enumeration_for

    answers: list[Answer] = []
    search = enumeration_for(solver, problem)
    complete, reason = False, None
    try:
        with closing(search.answers()) as stream:
            for answer in stream:
                answers.append(answer)
                paused = time.monotonic()
                yield answer
                solver.budget.deadline += time.monotonic() - paused
                solver.budget.patience = solver.budget.steps + int(
                    _PATIENCE * solver.options.timeout
                )
                if len(answers) >= solver.options.limit:
                    complete = search.ends_here()
                    break
            else:
                complete = not search.doubts
                reason = doubt_reason(search.doubts) if search.doubts else None
    except OutOfBudget as stop:
        reason = budget_reason(stop.resource, solver.options)
    verdict = "yes" if answers else "no" if complete else "unknown"
    evidence = "exhausted" if verdict == "no" else None
    explanation = search.explanation() if verdict == "no" and solver.options.why else []
    return Result(
        verdict,
        describe,
        evidence=evidence,
        reason=reason,
        explanation=tuple(explanation),
        answers=tuple(answers),
        complete=complete,
    )
