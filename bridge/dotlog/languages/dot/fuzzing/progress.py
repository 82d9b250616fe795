"""Runs generated programs, and shrinks one that is well typed and gets stuck."""

from collections.abc import Sequence
from random import Random

from dotlog.core.defining.testing.campaigns import FOREVER
from dotlog.core.input.errors import DefinitionError, InputError
from dotlog.core.input.text import Text
from dotlog.core.results.evaluations import Evaluation
from dotlog.core.running.options import Options
from dotlog.languages.dot.answering.environment import Environment
from dotlog.languages.dot.answering.evaluating import COMPUTES, evaluate
from dotlog.languages.dot.environments.calculi import Calculus
from dotlog.languages.dot.fuzzing.generation import Grower, rules_in
from dotlog.languages.dot.fuzzing.shrinking import shrunk
from dotlog.languages.dot.fuzzing.trials import Attempt
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.parser import parse_query, parse_term
from dotlog.languages.dot.notation.printer import show
from dotlog.languages.dot.searching.strategy import strategy

_LIMITS = strategy("fuzzing")


def _evaluated(term: s.Term, calculus: Calculus, engine: str) -> Evaluation:
    environment = Environment(calculus.name, calculus.extensions)
    options = Options(FOREVER, _LIMITS["steps_of_a_program"], engine=engine, derivation=False)
    return evaluate(environment, term, Text(), options, _LIMITS["fuel"], unchecked=True)


def _run(term: s.Term, calculus: Calculus, engine: str, most_steps: int) -> tuple[str, int]:
    """The outcome, and if that is `stuck`, the steps that it took to check the program."""
    environment = Environment(calculus.name, calculus.extensions)
    options = Options(FOREVER, most_steps, engine=engine, derivation=False)
    try:
        ran = _evaluated(term, calculus, engine)
        if ran.outcome != "stuck":
            return ran.outcome, 0
        # No reduction rule forces such a field, so this says nothing about the typing rules.
        if (ran.reason or "").endswith(COMPUTES):
            return "unfinished", 0
        question = s.Typing(term, s.Top())
        checks = environment.ask((), question, (Text(), Text()), options).finish()
    except (InputError, DefinitionError):
        return "ill-typed", 0
    return "stuck" if checks else "ill-typed", checks.steps


def example_program(
    example: str, calculus: Calculus, options: Options
) -> tuple[s.Term, frozenset[str]]:
    """The term of a query that says that it is closed and has a type, and the rules it uses."""
    query = parse_query(text := Text(example, "--example"), calculus.added)
    if query.context or not isinstance(query.question, s.Typing):
        raise InputError(f"the example `{example}` must be the typing of a closed program")
    environment, options = (
        Environment(calculus.name, calculus.extensions),
        options._replace(steps=None, limit=1, derivation=True),
    )
    if not (result := environment.ask((), query.question, (text, text), options).finish()):
        raise InputError(f"no derivation was found for the example `{example}`")
    proofs = [result.derivation, *[answer.derivation for answer in result.answers or ()]]
    used = _reductions_used(query.question.term, calculus, options.engine)
    return query.question.term, used.union(*map(rules_in, filter(None, proofs)))


def goes_wrong(program: str, calculus: Calculus, engine: str) -> bool:
    return attempted(parse_term(Text(program), calculus.added), calculus, engine).outcome == "stuck"


def attempted(term: s.Term, calculus: Calculus, engine: str) -> Attempt[tuple[str, int]]:
    """Its witness is the program, with the steps that it takes to check."""
    outcome, steps = _run(term, calculus, engine, _LIMITS["steps_of_a_program"])
    witness = (show(term, Environment(calculus.name).style), steps) if outcome == "stuck" else None
    return Attempt(outcome, witness=witness)


def stuck_program(
    examples: Sequence[s.Term], calculus: Calculus, chance: Random, engine: str
) -> Attempt[tuple[str, int]]:
    """Half of the programs go on from the first bindings of an example."""
    start = chance.choice(examples) if examples and chance.randrange(2) else None
    if (term := (grower := Grower(calculus, chance, engine)).program(start)) is None:
        return Attempt("ill-typed")
    attempt = attempted(term, calculus, engine)
    if attempt.outcome == "ill-typed":
        return attempt
    return attempt._replace(rules=grower.rules_used() | _reductions_used(term, calculus, engine))


def _reductions_used(term: s.Term, calculus: Calculus, engine: str) -> frozenset[str]:
    """Only added ones are reported, so without those no trace is made."""
    if not calculus.changes.adds_reduction:
        return frozenset()
    trace = _evaluated(term, calculus, engine).trace
    return frozenset([rule for step in trace for rule in (step.rule, *step.within)])


def smallest_stuck(text: str, steps: int, calculus: Calculus, engine: str) -> str:
    """An ill-typed program may use up any budget, so each gets little more than the last took."""

    def is_stuck(term: s.Term) -> bool:
        nonlocal steps
        outcome, taken = _run(term, calculus, engine, steps + _LIMITS["steps_of_a_proposal"])
        steps = taken if outcome == "stuck" else steps
        return outcome == "stuck"

    return shrunk(text, calculus, is_stuck)
