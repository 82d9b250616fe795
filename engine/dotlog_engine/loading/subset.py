"""Checks that every clause keeps to the portable subset, whether or not anything calls it."""

from __future__ import annotations

from collections.abc import Sequence

from dotlog_engine.errors import RuleError
from dotlog_engine.loading.grammar_rules import is_state
from dotlog_engine.loading.modules import written
from dotlog_engine.loading.primitives import LOGIC_PRIMITIVES, PRIMITIVES
from dotlog_engine.loading.program import Clause, Program, load_program
from dotlog_engine.sources import Source
from dotlog_engine.trees import Struct, Tree, conjuncts, goals_in

_NAMES = {"!/0": "the cut `!`", "|-/2": "a premise inside a control construct or a helper"}


def portable_program(sources: Sequence[Source]) -> Program:
    program = load_program(sources)
    for rule in program.rules.values():
        for goal in conjuncts(program.rule_bodies[rule.name]):
            match goal:
                case Struct("|-", (_, Struct())) | Struct("premises", (_,)):
                    continue
            _check(program, goal, rule.source, rule.line)
    for indicator, clauses in program.clauses.items():
        if indicator != "rule_allows/3":
            for clause in clauses:
                if clause.name is not None:
                    _check_algorithmic(program, clause, clauses)
                elif not clause.optional:
                    _check(program, clause.body, clause.source, clause.line)
    return program


def _check_algorithmic(program: Program, rule: Clause, rules: list[Clause]) -> None:
    """Its modes are declared, so a cut commits on the inputs alone, whatever the caller knows."""
    if rule.head.indicator not in program.judgements:
        message = f"the rule '{rule.name}' needs :- judgement(...), with + or - for each argument"
        raise RuleError(
            f"{message} of `{written(rule.head.indicator)}`", rule.source.name, rule.line
        )
    first = next(other for other in rules if other.name == rule.name)
    if first is not rule:
        message = f"the rule '{rule.name}' is also stated at {first.source.name}:{first.line}"
        raise RuleError(message, rule.source.name, rule.line)
    for goal in conjuncts(rule.body):
        if goal != Struct("!"):
            _check(program, goal, rule.source, rule.line)


def _is_threaded(goal: Struct) -> bool:
    return bool(goal.args) and is_state(goal.args[-1])


def _check(program: Program, body: Tree, source: Source, line: int) -> None:
    for goal in goals_in(body):
        if not isinstance(goal, Struct):
            raise RuleError("calling a variable is outside the portable subset", source.name, line)
        indicator = goal.indicator
        defined = indicator in program.clauses or " " in goal.name
        if source.extension:
            is_helper = bool(program.clauses.get(indicator)) and indicator not in program.reserved
            is_offered = indicator in program.public or indicator in program.extensible
            defined = (is_offered and indicator in program.clauses) or (
                is_helper and " " not in goal.name
            )
        defined = defined or (source in program.logical and indicator in LOGIC_PRIMITIVES)
        if indicator in _NAMES or not (defined or indicator in PRIMITIVES):
            construct = _NAMES.get(indicator, f"`{indicator}`")
            message = f"{construct} is outside the portable subset"
            if _is_threaded(goal):
                plain = f"{goal.name}/{len(goal.args) - 2}"
                message = f"`{indicator}` is not defined; to call `{plain}` here, put it in braces"
            raise RuleError(message, source.name, goal.line or line)
