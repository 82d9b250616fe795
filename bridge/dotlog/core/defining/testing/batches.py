"""Runs a batch of attempts at a conjecture, and judges the instances that it gives."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple
from zlib import crc32

from dotlog.core.defining import strategy as search
from dotlog.core.defining.definition import Definition
from dotlog.core.defining.rounds import note, words_for
from dotlog.core.defining.solving import Solver
from dotlog.core.defining.testing.drawing.choices import choices_of, evenly, weighted
from dotlog.core.defining.testing.judging import Instance, Judge
from dotlog.core.defining.testing.strategy import strategy
from dotlog.core.grammars.nodes import size_of
from dotlog.core.running.options import Options
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import Budget, slices
from dotlog_engine.terms import Term, Value, bottom_up, elements, make, make_list


class Batch(NamedTuple):
    """The inputs of test/4. It ends after the attempt in which it has taken `allowance` steps, and
    at the latest after `most`."""

    conjecture: int
    attempts: Term
    notes: tuple[Term, ...]
    limits: Mapping[str, int]
    allowance: int
    most: int


class Drawn(NamedTuple):
    """The instance has no derivations if it `is_proved` and has no new feature."""

    instance: Instance
    is_proved: bool
    rules: tuple[str, ...]
    features: tuple[Term, ...]


@dataclass
class Outcome:
    """`tried` has the rules of each instance, by its digest."""

    steps: int = 0
    tried: dict[int, tuple[str, ...]] = field(default_factory=dict)
    novel: list[Drawn] = field(default_factory=list)
    suspects: list[Instance] = field(default_factory=list)
    # Those whose text is no query, such as one with two readings, or that the kernel refuses.
    unreadable: list[Instance] = field(default_factory=list)
    refutation: Instance | None = None
    # Those that were grown to meet the conjecture's conditions.
    contexts: list[Term] = field(default_factory=list)


def common_notes(
    judge: Judge, aim: str | None, patience: str = "small", uses_tables: bool = True
) -> list[Term]:
    """Later notes of a batch replace these."""
    return [
        *choices_of(judge.definition).notes,
        *_sizes(),
        note("seed", 1),
        note("order", "known"),
        note("tables", "used" if uses_tables else "unused"),
        note("manner", "fair"),
        note("conclusions", "tried" if judge.follows_the_rules else "asked"),
        note("patience", make("patience", *strategy("patience")[patience])),
        *([note("aim", make("rule", aim))] if aim else []),
    ]


@cache
def _sizes() -> list[Term]:
    sizes = strategy("sizes")
    return [
        note("operands", evenly(sizes["operands"])),
        note("context_lengths", evenly(sizes["context"])),
        *[
            note(
                make("stage", stage),
                weighted([(n, make("-", aim, evenly(nodes))) for n, aim, nodes in aims]),
            )
            for stage, aims in strategy("stages").items()
        ],
    ]


def plain_notes(definition: Definition, is_least: bool = False) -> list[Term]:
    """They keep subtypings from detours, and what is invented small."""
    counts = strategy("normal_form")["forms"]
    forms = [evenly([0] if is_least else counts[link]) for link in ("value", "use", "routed")]
    # A random part of a set would seldom be the one that a variable's type has.
    choosing = [
        n for n, test in definition.tests.items() if test.predicate in ("subset", "element")
    ]
    late = [note(make("chooses_late", name), "yes") for name in choosing]
    return [note("plain", make("forms", *forms)), *late]


def random_words(definition: Definition, at_hand: Sequence[Value] = ()) -> list[Term]:
    sizes = strategy("sizes")
    spare = [*sizes["labels"], *map(str.upper, sizes["labels"])]
    labels = make("set", make_list([*spare, *choices_of(definition).labels]))
    return words_for(definition, [*at_hand, labels], sizes["numbers"])


def limits_for(
    guesses: int = 0, fixed: Sequence[Value] = (), is_long: bool = False
) -> dict[str, int]:
    shares, given = strategy("batches"), size_of(*fixed)
    return {
        "guesses": guesses,
        "answer": 0,
        "size": shares["nodes_of_a_chain" if is_long else "nodes"] + 2 * given,
        "stalls": 1 + guesses // shares["guesses_for_a_stall"],
        "invented": search.strategy("checking_limits")["invented"],
        # Goals that share an unknown can unfold each other without a guess, and without end.
        "depth": guesses + 1 + given,
    }


def listing(
    conjecture: int,
    definition: Definition,
    notes: Sequence[Term],
    guesses: int,
    fixed: Sequence[Term] = (),
) -> Batch:
    """The instances of exactly so many guesses; or around some fixed values, of at most so many."""
    shares, values = strategy("batches"), [pair.args[1] for pair in fixed]
    numbers = search.strategy("numbers")["first"] + guesses // shares["guesses_for_a_number"]
    steps = strategy("shrinking")["listed_steps"] if fixed else shares["listing_steps"]
    return Batch(
        conjecture,
        make("listed", 0 if fixed else guesses, make_list(fixed)),
        (*notes, *words_for(definition, values, numbers)),
        limits_for(guesses, values),
        steps,
        steps,
    )


def drawn(
    solver: Solver, batch: Batch, grown: list[Term] | None = None
) -> Generator[Drawn | None, None, bool]:
    """Yields None wherever it may be paused. Returns whether larger instances may exist. The
    contexts that failed attempts have `grown` are added to that list."""
    inputs: list[Value] = [batch.conjecture, batch.attempts, make_list(batch.notes)]
    is_listed = batch.attempts.functor == "listed"
    before = solver.budget.steps
    with closing(solver.start("test", inputs, batch.limits)) as run:
        try:
            for solution in slices(run, solver.budget):
                match solution:
                    case [Term("failed", (context,))]:
                        if grown is not None and isinstance(context, Term):
                            grown.append(context)
                        yield None
                    case _:
                        yield _read(solution[0]) if solution else None
                if (run.steps if is_listed else solver.budget.steps - before) > (
                    batch.allowance if solution else batch.most
                ):
                    return False
        except OutOfBudget as stop:
            # The next batch starts with empty tables, and with other numbers.
            if stop.resource not in ("memory", "number"):
                raise
            return False
        return "guesses" in run.doubts


def _read(event: Term) -> Drawn:
    status, rules, features, values, context, claim, steps = event.args
    instance = Instance(tuple(elements(values)), context, claim, tuple(elements(steps)))
    return Drawn(instance, status == "proved", tuple(elements(rules)), tuple(elements(features)))


def digest(instance: Instance, known: dict[Value, int]) -> int:
    """The same in every process, as the hash of a text is not."""

    def of(value: Value) -> int:
        if isinstance(value, Term):
            return known[value]
        return crc32(value.encode()) if isinstance(value, str) else value

    roots = [instance.context, instance.claim, *instance.values]
    for term in bottom_up(roots, known):
        known[term] = hash((of(term.functor), *map(of, term.args)))
    return hash(tuple(map(of, roots)))


def judged(
    judge: Judge, options: Options, budget: Budget, stream: Iterator[Drawn | None], steps: float
) -> Outcome:
    """What comes of the stream, until it ends or has taken so many steps."""
    outcome, before, known = Outcome(), budget.steps, dict[Value, int]()
    for found in stream:
        if found:
            instance, first = found.instance, strategy("judging")["budgets"][0]
            verdict = "yes" if found.is_proved else judge.verdict(instance, options, budget, first)
            if verdict != "error":
                outcome.tried[digest(instance, known)] = found.rules
                outcome.novel += [found] if found.features else []
            outcome.suspects += [instance] if verdict == "unknown" else []
            outcome.unreadable += [instance] if verdict == "error" else []
            outcome.refutation = instance if verdict == "no" else None
        if outcome.refutation or budget.steps - before > steps:
            break
    outcome.steps = budget.steps - before
    return outcome


def run_batch(judge: Judge, options: Options, batch: Batch, seconds: float) -> Outcome:
    solver = Solver(judge.definition, options.engine, budget := Budget(seconds))
    grown = list[Term]()
    with closing(drawn(solver, batch, grown)) as stream:
        outcome = judged(judge, options, budget, stream, float("inf"))
    outcome.contexts = list(dict.fromkeys(grown))
    return outcome


def retry(judge: Judge, options: Options, suspect: Instance, steps: int, seconds: float) -> Outcome:
    budget = Budget(seconds)
    verdict = judge.verdict(suspect, options, budget, steps)
    suspects = [suspect] if verdict == "unknown" else []
    return Outcome(budget.steps, suspects=suspects, refutation=suspect if verdict == "no" else None)
