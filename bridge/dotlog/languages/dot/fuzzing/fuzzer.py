"""Runs generated programs, and shrinks one that is well typed and gets stuck."""

import time
from collections import Counter
from collections.abc import Generator, Iterator
from concurrent.futures import Future
from contextlib import ExitStack
from itertools import count
from random import Random
from typing import NamedTuple

from dotlog.core.input.errors import DefinitionError, InputError
from dotlog.core.input.text import Text
from dotlog.core.running.options import Options
from dotlog.core.running.processes import end_pool, process_pool
from dotlog.languages.dot.answering.environment import Environment
from dotlog.languages.dot.answering.evaluating import COMPUTES, evaluate
from dotlog.languages.dot.environments.calculi import Calculus
from dotlog.languages.dot.fuzzing.generation import Grower, types_in
from dotlog.languages.dot.fuzzing.preservation import Loss, lost_type
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.parser import parse_term
from dotlog.languages.dot.notation.printer import show
from dotlog.languages.dot.notation.trees import children, rewrite, walk

FUEL = 300
_CHECK_STEPS = 100_000
_SHRINK_SECONDS = 20.0


class Findings(NamedTuple):
    outcomes: Counter[str]
    seconds: float
    counterexample: str | None
    loss: Loss | None


def outcome_of(term: s.Term, calculus: Calculus, engine: str) -> str:
    environment = Environment(calculus.name, calculus.extensions)
    options = Options(steps=_CHECK_STEPS, engine=engine)
    try:
        ran = evaluate(environment, term, Text(), options, FUEL, unchecked=True)
        if ran.outcome != "stuck":
            return ran.outcome
        # No reduction rule forces such a field, so this says nothing about the typing rules.
        if (ran.reason or "").endswith(COMPUTES):
            return "unfinished"
        checks = environment.ask((), s.Typing(term, s.Top()), (Text(), Text()), options).finish()
    except (InputError, DefinitionError):
        return "ill-typed"
    return "stuck" if checks else "ill-typed"


def tests_steps(calculus: Calculus) -> bool:
    """The evaluation of pidot has no single steps, and with more typing rules `no` is rare."""
    return "records" not in calculus.syntax and not calculus.gains_rules


def trial(calculus: Calculus, seed: int, number: int, engine: str) -> tuple[str, str, Loss | None]:
    """The outcome and the text of the program with this number, and a step that loses a type."""
    chance = Random(f"{seed} {number} step")
    loss = lost_type(calculus, chance, engine) if tests_steps(calculus) else None
    term = Grower(calculus, Random(f"{seed} {number}"), engine).program()
    if term is None:
        return "ill-typed", "", loss
    return outcome_of(term, calculus, engine), show(term, Environment(calculus.name).style), loss


def _smaller(term: s.Term) -> Iterator[s.Term]:
    def without(old: s.Node, new: s.Node) -> s.Term:
        return rewrite(term, lambda part: new if part is old else None)

    kinds = {id(part) for part in types_in(term)}
    for node in walk(term):
        if isinstance(node, s.Let):
            yield without(node, node.body)
            if not isinstance(node.body, s.Var):
                yield without(node, s.Let(node.name, node.annotation, node.bound, s.Var(node.name)))
            if isinstance(bound := node.bound, s.Var):
                name = s.Var(node.name)
                yield without(node, rewrite(node.body, lambda p: bound if p == name else None))  # noqa: B023
    holders = [node for node in walk(term) if isinstance(node, s.New | s.NewRecord | s.Record)]
    entries = {id(entry) for node in holders for entry in node._values()[-1]}
    for node in [node for node in walk(term) if id(node) not in entries]:
        for part in children(node):
            if (id(part) in kinds) == (id(node) in kinds) and id(part) not in entries:
                yield without(node, part)
        if id(node) in kinds:
            yield from [without(node, s.Top()), without(node, s.Bot())]
        if isinstance(node, s.Let):
            yield without(node, s.Let(node.name, None, node.bound, node.body))
        if isinstance(node, s.Fun):
            yield without(node, s.Fun(node.name, node.parameter, s.Var(node.name)))
        if isinstance(node, s.New) and len(node.definitions) > 1:
            halves = children(node.self_type) if node.self_type else [None, None]
            for half, kept in zip(
                halves, (node.definitions[:-1], node.definitions[-1:]), strict=False
            ):
                yield without(node, s.New(node.name, half, node.tag, kept))  # type: ignore[arg-type]


def shrunk(text: str, calculus: Calculus, engine: str) -> str:
    deadline, style = time.monotonic() + _SHRINK_SECONDS, Environment(calculus.name).style
    tried: set[str] = set()
    improved = True
    while improved:
        improved = False
        for candidate in _smaller(parse_term(Text(text))):
            shown = show(candidate, style)
            if time.monotonic() > deadline:
                return text
            if len(shown) < len(text) and shown not in tried:
                tried.add(shown)
                if outcome_of(candidate, calculus, engine) == "stuck":
                    text, improved = shown, True
                    break
    return text


def _trials(
    calculus: Calculus, seed: int, jobs: int, engine: str
) -> Generator[tuple[str, str, Loss | None], None, None]:
    """In the order of their numbers, so that the number of jobs changes no finding."""
    if jobs == 1:
        yield from (trial(calculus, seed, number, engine) for number in count())
    with ExitStack() as stack:
        pool = process_pool(jobs)
        stack.callback(end_pool, pool)
        pending: list[Future[tuple[str, str, Loss | None]]] = []
        for number in count():
            pending.append(pool.submit(trial, calculus, seed, number, engine))
            if len(pending) > 4 * jobs:
                yield pending.pop(0).result()


def fuzz(calculus: Calculus, seed: int, seconds: float, jobs: int, engine: str) -> Findings:
    started = time.monotonic()
    outcomes: Counter[str] = Counter()
    trials = _trials(calculus, seed, jobs, engine)
    while True:
        outcome, text, loss = next(trials)
        outcomes[outcome] += 1
        elapsed = time.monotonic() - started
        if outcome == "stuck" or loss or elapsed > seconds:
            break
    trials.close()
    stuck = shrunk(text, calculus, engine) if outcome == "stuck" else None
    return Findings(outcomes, elapsed, stuck, loss)
