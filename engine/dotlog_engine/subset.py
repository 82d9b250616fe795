"""Checks that every clause keeps to the portable subset, whether or not anything calls it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from dotlog_engine.errors import RuleError
from dotlog_engine.program import LOGIC_PRIMITIVES, PRIMITIVES, Program, load_program
from dotlog_engine.sources import Source
from dotlog_engine.trees import Struct, Tree, conjuncts

_GOAL_ARGUMENTS = {",": (0, 1), ";": (0, 1), "->": (0, 1), "\\+": (0,), "once": (0,)}
_GOAL_ARGUMENTS |= {"quietly": (0,), "findall": (1,)}
_NAMES = {"!/0": "the cut `!`", "|-/2": "a premise inside a control construct or a helper"}


def portable_program(sources: Sequence[Source]) -> Program:
    program = load_program(sources)
    for rule in program.rules.values():
        for goal in conjuncts(rule.body):
            match goal:
                case Struct("|-", (_, Struct())) | Struct("premises", (_,)):
                    continue
            _check(program, goal, rule.source, rule.line)
    for indicator, clauses in program.clauses.items():
        if indicator != "rule_allows/3":
            for clause in clauses:
                if not clause.optional:
                    _check(program, clause.body, clause.source, clause.line)
    return program


def _goals(body: Tree) -> Iterator[Tree]:
    yield body
    if isinstance(body, Struct) and body.indicator in PRIMITIVES:
        for position in _GOAL_ARGUMENTS.get(body.name, ()):
            yield from _goals(body.args[position])


def _check(program: Program, body: Tree, source: Source, line: int) -> None:
    for goal in _goals(body):
        if not isinstance(goal, Struct):
            raise RuleError("calling a variable is outside the portable subset", source.name, line)
        indicator = goal.indicator
        defined = indicator in program.clauses or " " in goal.name
        if source.extension:
            own = program.clauses.get(indicator) and indicator not in program.reserved
            defined = indicator in program.public | program.extensible & {*program.clauses} or bool(
                own and " " not in goal.name
            )
        defined = defined or (source in program.logical and indicator in LOGIC_PRIMITIVES)
        if indicator in _NAMES or not (defined or indicator in PRIMITIVES):
            construct = _NAMES.get(indicator, f"`{indicator}`")
            message = f"{construct} is outside the portable subset"
            raise RuleError(message, source.name, goal.line or line)
