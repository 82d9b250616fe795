"""Says where a term fails to check, in a few lines."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from dotlog.core.input.text import Text
from dotlog.core.running.options import Options
from dotlog.languages.dot.deciding.completing import complete
from dotlog.languages.dot.deciding.explanation import Trail, trail_of
from dotlog.languages.dot.environments.alignment import Spot
from dotlog.languages.dot.environments.core import is_path, subterms
from dotlog.languages.dot.environments.problem import Problem
from dotlog.languages.dot.environments.scope import Scope
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.trees import walk
from dotlog.languages.dot.searching.solver import Solver
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.terms import Term, Value

_WIDTH = 76
_UNWRITTEN = ("let", "def_and", "def_fld", "def_typ")
_CHOSEN = (s.Fun, s.TypeFun, s.Let, s.Case, s.Var, s.Get)


class Blame(NamedTuple):
    at: int
    lines: tuple[str, ...]


def blame_term(scope: Scope, question: s.Typing, text: Text, options: Options) -> Blame | None:
    """The innermost term that fails, with what was expected of it and what was found."""
    if isinstance(question.term, s.Ascribe):
        # The type goes into the term, and only an object needs the name that it would get.
        inner = question.term.term
        question = question if isinstance(inner, s.New) else s.Typing(inner, question.type)
    solver, problem = Solver(scope, options), Problem(scope, question, (text, text))
    with suppress(OutOfBudget):
        complete(solver, problem)
    if (trail := trail_of(solver, problem.claim, problem.names)) is None:
        return None
    source, goal = _culprit(problem, trail)
    words, lines = problem.names.worded, []
    if goal.functor == ":" and goal.args[1] != "top":
        lines.append(f"expected: {words(goal.args[1])}")
        try:
            found = solver.first("found_type", [solver.scope.context, goal.args[0]])
        except OutOfBudget:
            found = None
        lines += [f"found:    {words(found[0])}"] if found else []
    later = trail.goals[trail.goals.index(goal) :]
    if member := _difference(later):
        sides = [words(side) for side in later[-1].args]
        lines.append(f"{member}{sides[0]} is not below {sides[1]}")
    lines.append(trail.cause)
    return Blame(source.at if source else -1, tuple([_shortened(line) for line in lines]))


def _shortened(line: str) -> str:
    half = (_WIDTH - 5) // 2
    return line if len(line) <= _WIDTH else f"{line[:half]} ... {line[-half:]}"


def _difference(goals: Sequence[Term]) -> str:
    """The last member that the goals went into, if they end in a subtyping."""
    pairs = list(zip(goals, goals[1:], strict=False)) if goals[-1].functor == "<:" else []
    for outer, inner in reversed(pairs):
        match outer.args[-1]:
            case Term("fld", (label, _)) if inner.args[-1] is not outer.args[-1]:
                return f"in the field `{label}`, "
            case Term("typ", (label, _, upper)) if inner.args[-1] is not outer.args[-1]:
                side = "upper" if inner.args[-1] == upper else "lower"
                return f"in the {side} bound of `{label}`, "
    return ""


def _culprit(problem: Problem, trail: Trail) -> tuple[s.Node | None, Term]:
    """Follow the failing goals down the term. Opening a binder leaves its skeleton as it is."""
    typings = [goal for goal in trail.goals if goal.functor in (":", "defines")] or trail.goals
    if (root := problem.alignment(problem.claim.args[0])) is None:
        return None, typings[-1]
    written = [
        spot for spot in root.all() if spot.written and spot.written.functor not in _UNWRITTEN
    ]
    sources = dict(zip(map(id, written), problem.lowering.sources, strict=False))
    spot, source = root, sources.get(id(root))
    for outer, goal in zip(typings, typings[1:], strict=False):
        subject = goal.args[-2]
        if inner := _inner_spot(problem, spot, outer, goal):
            spot, source = inner, sources.get(id(inner), source)
        elif isinstance(source, s.App | s.Ascribe) and outer.args[0].functor == "app":
            is_argument = subject == outer.args[0].args[1]
            called = source.function if isinstance(source, s.App) else source
            given = source.argument if isinstance(source, s.App) else source.term
            source = given if is_argument else called
        elif source is not None and is_path(subject) and subject.functor == "get":
            source = _member(source, subject.args[1]) or source
    # Later goals about the same term ask for only a part of its type.
    return source, next(goal for goal in typings if goal.args[-2] is typings[-1].args[-2])


def _inner_spot(problem: Problem, spot: Spot, outer: Term, goal: Term) -> Spot | None:
    skeleton = problem.names.skeleton
    fitting = [inner for inner in spot.inner if skeleton(inner.checked) == skeleton(goal.args[-2])]
    # The two parts of a `let` may look alike; only the first is closed already.
    takes_first = goal.args[-2] in outer.args[-2].args[:1]
    return fitting[0 if takes_first else -1] if fitting else None


def _member(node: s.Node, label: str) -> s.Node | None:
    definitions = (part for part in walk(node) if isinstance(part, s.FieldDef))
    return next((definition.term for definition in definitions if definition.label == label), None)


def choice_reason(solver: Solver, problem: Problem, doubts: frozenset[str]) -> str | None:
    """Which missing annotation may have cost a derivation, and what to write."""
    if "annotation" in doubts:
        trail = trail_of(solver, problem.claim, problem.names)
        goals: list[Value] = list(reversed(trail.goals)) if trail else []
        members = {member.label: member for member in reversed(problem.lowering.unfinished)}
        labels = [label for goal in goals for label in _labels(goal) if label in members]
        member = members[labels[0]] if labels else problem.lowering.unfinished[0]
        subject, advice = f"the member `{member.label}`", f"{member.label}: T = ..."
        at = member.at
    elif "avoidance" in doubts and "type_arguments" not in doubts:
        lets = [p for p in walk(problem.question) if isinstance(p, s.Let) and not p.annotation]
        if not (chosen := [let for let in lets if isinstance(let.bound, _CHOSEN)] or lets):
            return None
        subject, advice, at = (
            f"`let {chosen[0].name}`",
            f"let {chosen[0].name}: T = ...",
            chosen[0].at,
        )
    else:
        return None
    if at >= 0 and problem.texts[0].content:
        line, column, _ = problem.texts[0].place(at)
        subject += f" (line {line}, column {column})"
    return f"a type had to be chosen for {subject}, and another might do; write `{advice}`"


def _labels(goal: Value) -> list[str]:
    position = {"fld": 0, "def_fld": 0, "get": 1}
    parts = reversed(subterms(goal))
    return [part.args[position[part.functor]] for part in parts if part.functor in position]
