"""Sends each form of question to its search, and makes a result of what comes back."""

import math
import time
from collections.abc import Callable, Generator
from contextlib import closing, suppress
from dataclasses import replace
from typing import Any, cast

from dotlog.core.input.errors import InputError, InternalError
from dotlog.core.input.text import Text
from dotlog.core.results.derivations import Derivation
from dotlog.core.results.verdicts import Answer, Answers, Result
from dotlog.core.running.options import Options
from dotlog.core.running.reasons import budget_reason, doubt_reason
from dotlog.languages.dot.deciding.completing import complete, is_conceivable
from dotlog.languages.dot.deciding.judging import Outcome, checked_steps, judge, unproved_in
from dotlog.languages.dot.derivations import DotCountermodel, DotDerivation
from dotlog.languages.dot.environments.problem import Problem
from dotlog.languages.dot.environments.scope import Scope
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.trees import name_holes
from dotlog.languages.dot.searching.solver import Solver
from dotlog.languages.dot.searching.strategy import strategy
from dotlog_engine.errors import EngineError, OutOfBudget
from dotlog_engine.runs import Budget
from dotlog_engine.terms import Term

_INVERTIBLE_SUBTYPING = "invertible-subtyping"
Describe = Callable[[], dict[str, Any]]


def pose(
    scope: Scope, question: s.Subtyping | s.Typing, texts: tuple[Text, Text], options: Options
) -> Problem:
    """Raises at once for bad input, before any search."""
    may_have_holes = any("?" in text.content or not text.content for text in texts)
    problem = Problem(
        scope, name_holes(question) if may_have_holes else question, texts, holes=True
    )
    is_subtyping = isinstance(question, s.Subtyping)
    if options.relation not in (None, "tight", _INVERTIBLE_SUBTYPING) and is_subtyping:
        raise InputError(f"{options.relation} typing has no subtyping; tight has")
    if options.relation == _INVERTIBLE_SUBTYPING and not is_subtyping:
        raise InputError(f"{options.relation} has no typing")
    for name in options.using:
        if name not in scope.variables:
            from dotlog.core.input.errors import nearest

            raise InputError(f"--using: `{name}` is not bound{nearest(name, scope)}")
    return problem


def respond(
    scope: Scope, problem: Problem, options: Options, describe: Describe, notes: list[str]
) -> Generator[Answer, None, Result]:
    """Yields answers as they are found. Time that the caller spends on one is not counted."""
    try:
        solver = Solver(scope, options._replace(derivation=True) if scope.unproved else options)
        if problem.lowering.holes:
            result = yield from _enumerate(solver, problem, describe, notes)
        else:
            result = _decide(solver, problem, describe, notes)
            try:
                _write(
                    solver,
                    result.derivation,
                    *[answer.derivation for answer in result.answers or ()],
                )
            except OutOfBudget as stop:
                result = Result("unknown", describe, reason=budget_reason(stop.resource, options))
    except EngineError as error:
        raise InternalError(str(error)) from error
    for derivation in [result.derivation, *[answer.derivation for answer in result.answers or ()]]:
        _note_unproved(derivation, scope, notes)
    budget = solver.budget
    seconds = budget.seconds - budget.seconds_left
    return replace(result, steps=budget.steps, seconds=seconds, notes=tuple(notes))


def _write(solver: Solver, *derivations: Derivation | None) -> None:
    if solver.options.written:
        budget = Budget(solver.budget.seconds_left + strategy("grace_seconds"))
        try:
            for derivation in [
                derivation for derivation in derivations if isinstance(derivation, DotDerivation)
            ]:
                derivation._write_within(budget, solver.options.written == "reader")
        except OutOfBudget as stop:
            raise OutOfBudget("writing" if stop.resource == "time" else stop.resource) from None


def _note_unproved(derivation: Derivation | None, scope: Scope, notes: list[str]) -> None:
    for name in (
        sorted(unproved_in(derivation, scope)) if isinstance(derivation, DotDerivation) else ()
    ):
        if (note := f"this assumes `{name}`, whose definition does not check") not in notes:
            notes.append(note)


def _decide(solver: Solver, problem: Problem, describe: Describe, notes: list[str]) -> Result:
    try:
        proof = complete(solver, problem)
    except OutOfBudget as stop:
        return Result("unknown", describe, reason=budget_reason(stop.resource, solver.options))
    if len(problem.directions) == 1:
        if proof and not solver.options.relation:
            outcome = Outcome("yes", checked_steps(proof[0]))
        else:
            outcome = _weighed(solver, problem, judge(solver, problem.claim, problem.names))
        if outcome.verdict == "no":
            from dotlog.languages.dot.deciding.hints import hints_for_no

            notes += hints_for_no(solver, problem)
        return _result(solver, problem, problem.claim, outcome, describe)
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


def _weighed(solver: Solver, problem: Problem, outcome: Outcome) -> Outcome:
    """After a choice was made for something left out, a failure may be that choice's."""
    doubts = problem.doubts | solver.doubts
    if outcome.verdict == "yes" or not (problem.doubts or "avoidance" in doubts):
        return outcome
    if outcome.verdict == "no" and outcome.countermodel is None:
        with suppress(OutOfBudget):
            if not is_conceivable(solver, problem):
                return outcome
    elif outcome.countermodel or outcome.reason != doubt_reason(solver.doubts):
        return outcome
    from dotlog.languages.dot.deciding.blaming import choice_reason

    return Outcome("unknown", reason=choice_reason(solver, problem, doubts) or doubt_reason(doubts))


def _result(
    solver: Solver, problem: Problem, claim: Term, outcome: Outcome, describe: Describe
) -> Result:
    shows_partition = solver.options.why and problem.names.style.records
    if outcome.verdict == "yes":
        derivation = DotDerivation(outcome.steps, problem.names) if outcome.steps else None
        if derivation and shows_partition:
            from dotlog.languages.dot.deciding.explanation import partition

            contexts = [solver.scope.context, *[step.args[1] for step in derivation._steps]]
            return Result(
                "yes", describe, derivation, partition=partition(solver, contexts, problem.names)
            )
        return Result("yes", describe, derivation)
    if outcome.verdict == "unknown":
        return Result("unknown", describe, reason=outcome.reason)
    explanation = list(outcome.explanation)
    classes = None
    if solver.options.why and not solver.options.relation and not solver.scope.calculus.gains_rules:
        from dotlog.languages.dot.deciding.explanation import explain, partition

        contexts = [solver.scope.context]
        explanation = explain(solver, claim, problem.names, contexts)
        classes = partition(solver, contexts, problem.names) if shows_partition else None
    return Result(
        "no",
        describe,
        evidence="countermodel" if outcome.countermodel else "exhausted",
        countermodel=DotCountermodel(outcome.countermodel) if outcome.countermodel else None,
        explanation=tuple(explanation),
        partition=classes,
    )


def _enumerate(
    solver: Solver, problem: Problem, describe: Describe, notes: list[str]
) -> Generator[Answer, None, Result]:
    options, budget = solver.options, solver.budget
    if solver.scope.calculus.only_loses_rules:
        whole = Solver(solver.scope.unchanged(), options._replace(limit=1), budget)
        posed = pose(whole.scope, problem.question, problem.texts, options)
        if (result := Answers(_list_answers(whole, posed, describe, [])).finish()).verdict == "no":
            return result
        budget.patience = math.inf
    if options.relevant and options.falls_back and "term" in problem.lowering.holes.values():
        budget.reserve = (1 - strategy("relevant_share")) * budget.seconds
        if result := (yield from _list_answers(solver, problem, describe, notes)):
            return result
        budget.reserve, solver.options = 0.0, options._replace(relevant=False)
        plain = _list_answers(solver, problem, describe, notes)
        try:
            first = next(plain)
        except StopIteration as stop:
            return cast(Result, stop.value)
        notes.append("no term was found that uses every argument, so this is the plain list")
        with closing(plain):
            yield first
            return (yield from plain)
    return (yield from _list_answers(solver, problem, describe, notes))


def _list_answers(
    solver: Solver, problem: Problem, describe: Describe, notes: list[str]
) -> Generator[Answer, None, Result]:
    from dotlog.languages.dot.enumerating import enumeration_for

    answers: list[Answer] = []
    search = enumeration_for(solver, problem)
    is_whole, reason = False, None
    try:
        with closing(search.answers()) as stream:
            for answer in stream:
                _write(solver, answer.derivation, answer.converse)
                answers.append(answer)
                _note_unproved(answer.derivation, solver.scope, notes)
                solver.budget.reserve, paused = 0.0, time.monotonic()
                yield answer
                solver.budget.deadline += time.monotonic() - paused
                solver.budget.patience = solver.budget.steps + int(
                    strategy("patience") * solver.options.timeout
                )
                if len(answers) >= solver.options.limit:
                    is_whole = search.ends_here()
                    break
            else:
                is_whole = not search.doubts
                reason = doubt_reason(search.doubts) if search.doubts else None
    except OutOfBudget as stop:
        reason = budget_reason(stop.resource, solver.options)
    verdict = "yes" if answers else "no" if is_whole else "unknown"
    evidence = "exhausted" if verdict == "no" else None
    explanation = search.explanation() if verdict == "no" and solver.options.why else []
    return Result(
        verdict,
        describe,
        evidence=evidence,
        reason=reason,
        explanation=tuple(explanation),
        answers=tuple(answers),
        complete=is_whole,
    )
