"""Runs relations as miniKanren goals, over its variables, its states and its unification.

A term with variables is a tuple of its functor and its arguments. Conjunction and disjunction
keep the order of the clauses, where miniKanren's own interleave, so both hosts agree on it.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from typing import Any, TypeAlias

import kanren
from kanren import Var, eq, var
from kanren.core import fail, succeed

from dotlog_engine.kanren.arithmetic import OPERATIONS, is_small_number
from dotlog_engine.kanren.tables import Tables
from dotlog_engine.runs import Solution
from dotlog_engine.terms import CONS, NIL, Term, Value, make

State: TypeAlias = Mapping[Any, Any]
Goal: TypeAlias = Callable[[State], Iterable[State]]


def _walk(term: Any, state: State) -> Any:
    while term.__class__ is Var and term in state:
        term = state[term]
    return term


def _resolved(term: Any, state: State, unbound: Callable[[Any], Any]) -> Any:
    term = _walk(term, state)
    if term.__class__ is tuple:
        return tuple([_resolved(part, state, unbound) for part in term])
    return unbound(term) if term.__class__ is Var else term


def _renamed(term: Any, state: State, fresh: Callable[[int], Any]) -> Any:
    """With `fresh(n)` for the nth unbound variable."""
    names: dict[Any, Any] = {}

    def unbound(variable: Any) -> Any:
        if variable not in names:
            names[variable] = fresh(len(names))
        return names[variable]

    return _resolved(term, state, unbound)


def _copy(term: Any, state: State) -> Any:
    return _renamed(term, state, lambda _: var())


def _is_finite(term: Any, state: State, above: tuple[Any, ...] = ()) -> bool:
    while term.__class__ is Var and term in state:
        if term in above:
            return False
        above, term = (*above, term), state[term]
    return term.__class__ is not tuple or all(_is_finite(part, state, above) for part in term)


def _built(code: Any, values: list[Any]) -> Any:
    if code.__class__ is list:
        if values[code[0]] is None:
            values[code[0]] = var()
        return values[code[0]]
    return tuple([_built(part, values) for part in code]) if code.__class__ is tuple else code


def _matches(code: Any, term: Any, values: list[Any], state: State, rest: list[Any]) -> bool:
    """Match as far as the term is known. `rest` gains the pairs that are left to unification."""
    if code.__class__ is list:
        if values[code[0]] is None:
            values[code[0]] = term
        else:
            rest.append((values[code[0]], term))
        return True
    term = _walk(term, state)
    if term.__class__ is Var:
        rest.append((term, _built(code, values)))
        return True
    if code.__class__ is not tuple or term.__class__ is not tuple:
        return bool(code == term)
    if len(code) != len(term) or code[0] != term[0]:
        return False
    return all(_matches(code[n], term[n], values, state, rest) for n in range(1, len(code)))


def _ground(term: Any) -> Any:
    return make(term[0], *map(_ground, term[1:])) if term.__class__ is tuple else term


class Relations:
    """The relations of one program. `procedures` has each ground one, and whether it is single."""

    def __init__(
        self, clauses: Mapping[str, Any], procedures: Mapping[str, Any], interned: Container[str]
    ) -> None:
        self.clauses, self.procedures, self.interned = clauses, procedures, interned

    def solutions(
        self, run: Tables, name: str, given: tuple[bool, ...], *inputs: Value
    ) -> Iterator[Solution]:
        """The way in from the ground rules."""
        known = map(self.lifted, inputs)
        arguments = tuple([next(known) if is_input else var() for is_input in given])
        outputs = tuple(
            [argument for argument, known in zip(arguments, given, strict=True) if not known]
        )
        for answer in kanren.run(None, outputs, self.call(run, name, arguments)):
            yield tuple(map(_ground, _renamed(answer, {}, lambda number: ("free", number))))

    def lifted(self, value: Value) -> Any:
        if not isinstance(value, Term) or f"{value.functor}/{len(value.args)}" in self.interned:
            return value
        return (value.functor, *[self.lifted(part) for part in value.args])

    def call(self, run: Tables, name: str, arguments: tuple[Any, ...]) -> Goal:
        def goal(state: State) -> Iterator[State]:
            run.breathe()
            for head, body, count in self.clauses[name]:
                values: list[Any] = [None] * count
                rest: list[Any] = []
                for code, term in zip(head, arguments, strict=True):
                    if not _matches(code, term, values, state, rest):
                        break
                else:
                    sides = rest[0] if len(rest) == 1 else zip(*rest, strict=True)
                    for matched in (eq(*sides) if rest else succeed)(state):
                        yield from self.solve(run, body, values, matched)

        return goal

    def solve(self, run: Tables, code: Any, values: list[Any], state: State) -> Iterable[State]:
        kind = code[0]
        if kind == "and":
            return (
                last
                for first in self.solve(run, code[1], values, state)
                for last in self.solve(run, code[2], values, first)
            )
        if kind == "or":
            return (found for arm in code[1:] for found in self.solve(run, arm, values, state))
        if kind == "if":
            for held in self.solve(run, code[1], values, state):
                return self.solve(run, code[2], values, held)
            return self.solve(run, code[3], values, state)
        states: Iterable[State] = self.goal(run, code, values, state)(state)
        return states

    def goal(self, run: Tables, code: Any, values: list[Any], state: State) -> Any:
        holds = True
        match code:
            case "call", name, arguments:
                return self.call(run, name, _built(arguments, values))
            case "=", left, right:
                return eq(_built(left, values), _built(right, values))
            case "var", term:
                holds = _walk(_built(term, values), state).__class__ is Var
            case "==", *sides:
                left, right = _resolved(_built(tuple(sides), values), state, lambda same: same)
                holds = left == right
            case "unify_with_occurs_check", *sides:
                left, right = _built(tuple(sides), values)
                return lambda s: (new for new in eq(left, right)(s) if _is_finite(left, new))
            case "copy_term", original, copy:
                return eq(_copy(_built(original, values), state), _built(copy, values))
            case "is", result, expression:
                number = _computed(expression, values, state)
                return fail if number is None else eq(_built(result, values), number)
            case "compare", operator, *sides:
                left, right = [_computed(side, values, state) for side in sides]
                holds = left is not None and right is not None and OPERATIONS[operator](left, right)
            case "findall", template, generator, result:
                item = _built(template, values)
                found = [_copy(item, each) for each in self.solve(run, generator, values, state)]
                listed: Any = NIL
                for answer in reversed(found):
                    listed = (CONS, answer, listed)
                return eq(_built(result, values), listed)
            case "ground", name, inputs, outputs:
                return self.ground(run, name, _built(inputs, values), _built(outputs, values))
            case ("tick" | "pulse" as counter,):
                getattr(run, counter)()
            case ("fail",):
                holds = False
        return succeed if holds else fail

    def ground(self, run: Tables, name: str, inputs: Any, outputs: Any) -> Goal:
        procedure, single = self.procedures[name]

        def goal(state: State) -> Iterator[State]:
            unbound: list[Any] = []
            given = _resolved(inputs, state, unbound.append)
            found = None if unbound else procedure(run, *map(_ground, given))
            for answer in () if found is None else [found] if single else found:
                yield from eq(outputs, tuple(map(self.lifted, answer)))(state)

        return goal


def _computed(code: Any, values: list[Any], state: State) -> int | None:
    if code.__class__ is tuple:
        left, right = [_computed(side, values, state) for side in code[1:]]
        if left is None or right is None or (code[0] == "//" and right == 0):
            return None
        number = OPERATIONS[code[0]](left, right)
    else:
        number = _walk(_built(code, values), state)
    return number if is_small_number(number) else None
