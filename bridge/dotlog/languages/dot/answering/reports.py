"""Tables about a path or a context, each row with its derivation."""

from collections.abc import Callable, Iterator
from typing import Any

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text
from dotlog.core.results.reports import Report, aligned_rows
from dotlog.core.results.verdicts import Answer, Result
from dotlog.core.running.options import Options
from dotlog.core.running.reasons import budget_reason, doubt_reason
from dotlog.languages.dot.answering.environment import Environment
from dotlog.languages.dot.deciding.judging import checked_steps
from dotlog.languages.dot.derivations import DotDerivation
from dotlog.languages.dot.environments.core import is_path
from dotlog.languages.dot.environments.problem import Problem
from dotlog.languages.dot.environments.readback import Names
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.printer import show
from dotlog.languages.dot.searching.solver import Solver
from dotlog.languages.dot.searching.strategy import strategy
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import Solution
from dotlog_engine.terms import Value

_FAULTS = {
    "form": "`{}` is neither a function type nor a recursive type of a record",
    "bounds": "the bounds of `{}` differ",
    "repeated": "the label of `{}` is declared twice",
    "entry": "`{}` is neither a field nor a type member",
}


def _rows(solver: Solver, entry: str, *inputs: Value) -> tuple[list[Solution], str | None]:
    """The rows of the deepest level that ends in time, and why there may be more."""
    rows: list[Solution] = []
    try:
        for level in range(strategy("report_level") + 1):
            given = ["full" if level else "plain", solver.scope.context, *inputs]
            rows = list(solver.solutions(entry, given, level, "synthesis"))
            if not solver.can_deepen:
                break
    except OutOfBudget as stop:
        return rows, budget_reason(stop.resource, solver.options)
    return rows, doubt_reason(solver.doubts) if solver.doubts else None


def _derivation(reply: Value, names: Names) -> DotDerivation | None:
    steps = checked_steps(reply)
    return DotDerivation(steps, names) if steps else None


def _describer(
    environment: Environment, options: Options, ask: str
) -> Callable[[], dict[str, Any]]:
    return lambda: environment.description(options) | {"ask": ask}


def _declared(tree: s.Type) -> Iterator[tuple[str, str, str, s.Type]]:
    match tree.members[0] if isinstance(tree, s.Record) else tree:
        case s.Field(label, declared):
            yield "field", label, "types", declared
        case s.Member(label, lower, upper):
            yield "type", label, "lower", lower or s.Bot()
            yield "type", label, "upper", upper
        case s.Singleton(path):
            yield "alias", str(path), "types", s.Top()
        case s.Bot():
            yield "field", "(any)", "types", s.Bot()


def members(environment: Environment, path: s.Term, text: Text, options: Options) -> Report:
    problem = Problem(environment.scope, s.Typing(path, s.Top()), (text, text))
    if not is_path(problem.claim.args[0]):
        raise text.error("only a path has members to list", max(path.at, 0))
    typed = environment.ask(
        (), s.Typing(path, s.Hole("1")), (text, text), options._replace(limit=1)
    ).finish()
    if not typed:
        return Report(typed, [], {})
    solver, names = Solver(environment.scope, options), problem.names
    solver.extent = problem.lowering.extent
    found, reason = _rows(solver, "member_row", problem.claim.args[0])
    table: dict[tuple[str, str], dict[str, list[str]]] = {}
    for core, _ in found:
        for kind, label, side, bound in _declared(names.tree(core)):
            bounds = table.setdefault((kind, label), {}).setdefault(side, [])
            trivial = isinstance(bound, s.Bot if side == "lower" else s.Top) and kind != "field"
            bounds += (
                [] if trivial or show(bound, names.style) in bounds else [show(bound, names.style)]
            )
    signs = {"types": ":", "lower": ">:", "upper": "<:"}
    rows = [
        (
            kind,
            label,
            "  ".join(f"{signs[side]} {b}" for side, bounds in sides.items() for b in bounds),
        )
        for (kind, label), sides in sorted(table.items(), key=lambda row: "tfa".index(row[0][0][0]))
    ]
    answers = tuple([Answer(names.text(core), _derivation(reply, names)) for core, reply in found])
    describe = _describer(environment, options, f"{show(path)} : ?")
    result = Result("yes", describe, reason=reason, answers=answers or typed.answers)
    listed = [{"kind": kind, "name": label, **sides} for (kind, label), sides in table.items()]
    return Report(
        result, aligned_rows(rows) or [f"`{show(path)}` has no members"], {"members": listed}
    )


def bounds(environment: Environment, options: Options) -> Report:
    solver, names = Solver(environment.scope, options), Names(environment.scope)
    found, reason = _rows(solver, "bound_row")
    answers: dict[str, Answer] = {}
    table: dict[str, dict[str, list[str]]] = {}
    for abstract, side, bound, reply in found:
        sides = table.setdefault(names.text(abstract), {"lower": [], "upper": []})
        if side != "none":
            sides[side].append(names.text(bound))
            pair = [names.text(bound), names.text(abstract)][:: 1 if side == "lower" else -1]
            fillings = dict(zip("12", pair, strict=True))
            answers[" <: ".join(pair)] = Answer(
                " <: ".join(pair), _derivation(reply, names), fillings
            )
    rows = []
    for abstract, sides in table.items():
        rows += [f"{lower} <: {abstract}" for lower in sides["lower"]]
        rows += [f"{abstract} <: {upper}" for upper in sides["upper"]]
        rows += [] if sides["lower"] or sides["upper"] else [f"// {abstract} has no bounds"]
    verdict = "yes" if answers or not reason else "unknown"
    result = Result(
        verdict,
        _describer(environment, options, "? <: ?"),
        reason=reason,
        answers=tuple(answers.values()),
    )
    listed = [{"type": abstract, **sides} for abstract, sides in table.items()]
    return Report(
        result,
        list(dict.fromkeys(rows)) or ["// the context has no abstract type"],
        {"bounds": listed},
    )


def inertness(environment: Environment, options: Options) -> Report:
    scope = environment.scope
    if not scope.calculus.offers("layers"):
        raise InputError(f"inertness is not defined for {scope.calculus.name}; use dot or pdot")
    solver, names = Solver(scope, options), Names(scope)
    describe = _describer(environment, options, "inert")
    if (found := solver.first("non_inert_binding", [scope.context], part="layers")) is None:
        return Report(Result("yes", describe), ["yes: the context is inert"], {"inert": True})
    variable, part, fault = found
    name = names.text(variable)
    reason = _FAULTS[fault].format(names.text(part))
    result = Result("no", describe, evidence="exhausted")
    return Report(
        result,
        [f"no: `{name}` spoils it: {reason}"],
        {"inert": False, "binding": name, "why": reason},
    )
