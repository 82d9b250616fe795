"""Runs generated programs, and shrinks one that is well typed and gets stuck."""

from random import Random

from dotlog.core.defining.testing.campaigns import FOREVER
from dotlog.core.input.errors import DefinitionError, InputError
from dotlog.core.input.text import Text
from dotlog.core.running.options import Options
from dotlog.languages.dot.answering.environment import Environment
from dotlog.languages.dot.answering.evaluating import COMPUTES, evaluate
from dotlog.languages.dot.environments.calculi import Calculus
from dotlog.languages.dot.fuzzing.generation import Grower
from dotlog.languages.dot.fuzzing.shrinking import shrunk
from dotlog.languages.dot.fuzzing.trials import Attempt
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.printer import show
from dotlog.languages.dot.searching.strategy import strategy

_LIMITS = strategy("fuzzing")


def _run(term: s.Term, calculus: Calculus, engine: str, most_steps: int) -> tuple[str, int]:
    """The outcome, and if that is `stuck`, the steps that it took to check the program."""
    environment = Environment(calculus.name, calculus.extensions)
    options = Options(FOREVER, _LIMITS["steps_of_a_program"], engine=engine, derivation=False)
    try:
        ran = evaluate(environment, term, Text(), options, _LIMITS["fuel"], unchecked=True)
        if ran.outcome != "stuck":
            return ran.outcome, 0
        # No reduction rule forces such a field, so this says nothing about the typing rules.
        if (ran.reason or "").endswith(COMPUTES):
            return "unfinished", 0
        question, options = s.Typing(term, s.Top()), options._replace(steps=most_steps)
        checks = environment.ask((), question, (Text(), Text()), options).finish()
    except (InputError, DefinitionError):
        return "ill-typed", 0
    return "stuck" if checks else "ill-typed", checks.steps


def stuck_program(calculus: Calculus, chance: Random, engine: str) -> Attempt[tuple[str, int]]:
    """Its witness is the program, with the steps that it takes to check."""
    if (term := (grower := Grower(calculus, chance, engine)).program()) is None:
        return Attempt("ill-typed")
    outcome, steps = _run(term, calculus, engine, _LIMITS["steps_of_a_program"])
    witness = (show(term, Environment(calculus.name).style), steps) if outcome == "stuck" else None
    return Attempt(outcome, frozenset() if outcome == "ill-typed" else grower.rules_used(), witness)


def smallest_stuck(text: str, steps: int, calculus: Calculus, engine: str) -> str:
    """An ill-typed program may use up any budget, so each gets little more than the last took."""

    def is_stuck(term: s.Term) -> bool:
        nonlocal steps
        outcome, taken = _run(term, calculus, engine, steps + _LIMITS["steps_of_a_proposal"])
        steps = taken if outcome == "stuck" else steps
        return outcome == "stuck"

    return shrunk(text, calculus, is_stuck)
