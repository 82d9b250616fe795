"""Solves for what a term leaves out: type arguments (rules/dot/unknowns) and annotations."""

from collections.abc import Iterator

from dotlog.core.input.errors import InputError
from dotlog.core.running.options import Options
from dotlog.languages.dot.environments.core import most_variables, subterms
from dotlog.languages.dot.environments.problem import Problem
from dotlog.languages.dot.environments.scope import Extent
from dotlog.languages.dot.searching.solver import Solver, mode_of
from dotlog.languages.dot.searching.strategy import strategy
from dotlog_engine.runs import Solution
from dotlog_engine.terms import Term, Value, elements, make

_FAULTS = {
    "too_many": "one type argument too many: the function takes no further one",
    "too_few": "too few type arguments: the function has a further parameter in its brackets",
}


def complete(solver: Solver, problem: Problem) -> Solution | None:
    """Give the problem's claim all its parts. Returns its proof, if that was found on the way."""
    solver.extent = problem.lowering.extent
    if not problem.is_partial:
        return None
    declared = problem.claim.args[1]
    goal = "top" if getattr(declared, "functor", None) == "hole" else declared
    wanted = "derivation" if solver.options.derivation else "verdict"
    tried: list[Value] = []
    outside: list[InputError] = []
    fullest: Value = problem.marked.args[0]
    for reading, term in _completions(solver, problem, outside):
        if term in tried:
            continue
        # If none checks, the one that says most under the first reading is the fairest to blame.
        fullest = fullest if reading else term
        tried.append(term)
        # Each type argument that was solved is named by a `let`.
        solver.extent = solver.extent.joined(Extent(variables=most_variables(term)))
        claim = make(":", problem.scope.erased(term), goal)
        if proof := solver.deepened("prove", [claim, wanted], range(strategy("trial_levels"))):
            problem.complete(term)
            return proof if goal is declared else None
    if outside:
        raise outside[0]
    problem.complete(fullest)
    return None


def _completions(
    solver: Solver, problem: Problem, outside: list[InputError]
) -> Iterator[tuple[int, Value]]:
    context, declared = problem.scope.marked, problem.marked.args[1]
    for reading, term in enumerate(_with_type_arguments(solver, problem, outside)):
        if not problem.lowering.unfinished:
            yield reading, term
            continue
        problem.doubts |= {"annotation"}
        for way, level in strategy("annotations"):
            inputs = [mode_of(level), context, term, declared, way]
            ((finished,),) = solver.solutions("elaborate", inputs, level)
            yield reading, finished


def wanted_type(problem: Problem) -> Value:
    """What the term is asked to be, for rules/dot/unknowns."""
    declared = problem.marked.args[1]
    is_free = declared == "top" or (isinstance(declared, Term) and declared.functor == "hole")
    return "none" if is_free else declared


def _with_type_arguments(
    solver: Solver, problem: Problem, outside: list[InputError]
) -> Iterator[Value]:
    written = problem.marked.args[0]
    if not problem.scope.has_brackets:
        yield written
        return
    for reading, level in strategy("type_arguments"):
        inputs = [mode_of(level), problem.scope.marked, written, wanted_type(problem), reading]
        ((term, notes),) = solver.solutions("solve_arguments", [*inputs, 0], level, "unknowns")
        problem.doubts |= solver.doubts & {"type_arguments"}
        faults = [_fault(problem, note) for note in elements(notes) if note.functor == "fault"]
        for error, is_certain in reversed(faults):
            if is_certain and not level:
                raise error
        # The bounds are seen best by the last reading, which heeds assumptions.
        outside[:] = [error for error, _ in reversed(faults)]
        yield term


def inserts_only_in_brackets(problem: Problem, checked: Value, engine: str) -> bool:
    """Whether `checked` adds type arguments just where the brackets of the types allow them."""

    def places(term: Value) -> list[bool]:
        root = problem.alignment(term)
        return [spot.written is None for spot in root.all()] if root else []

    if not any(found := places(checked)):
        return True
    solver = Solver(problem.scope, Options(strategy("checking_seconds"), engine=engine))
    solver.extent = problem.lowering.extent
    try:
        readings = _with_type_arguments(solver, problem, [])
        return any(places(problem.scope.erased(term)) == found for term in readings)
    except InputError:
        return False


def _fault(problem: Problem, note: Term) -> tuple[InputError, bool]:
    number, kind = note.args
    argument = problem.lowering.type_arguments[number]
    if kind in _FAULTS:
        return problem.texts[0].error(_FAULTS[kind], argument.at), True
    member = next(p for p in reversed(subterms(problem.scope.erased(kind))) if p.functor == "typ")
    bounds = ""
    if kind.args[0].functor == "typ":
        shown = zip((">:", "<:"), member.args[1:], ("bot", "top"), strict=True)
        words = [f"{sign} {problem.names.worded(t)}" for sign, t, none in shown if t != none]
        bounds = f", {' '.join(words)}"
    message = f"the type argument `{argument}` is outside its bounds{bounds}"
    return problem.texts[0].error(message, argument.at), False


def is_conceivable(solver: Solver, problem: Problem) -> bool:
    """False only if the claim fails whatever the missing annotations are."""
    if "type_arguments" in problem.doubts:
        return True
    return solver.deepened("conceivable", [problem.written]) is not None or bool(solver.doubts)
