"""Draws instances of a conjecture from derivations of its premises, and shrinks one."""

from __future__ import annotations

import time
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, suppress
from itertools import count
from random import Random
from typing import NamedTuple

from dotlog.core.defining.definition import Conjecture
from dotlog.core.defining.rounds import note, words_for
from dotlog.core.defining.solving import Solver
from dotlog.core.defining.strategy import strategy
from dotlog.core.grammars.forms import CONTEXT
from dotlog.core.grammars.grammar import Grammar
from dotlog.core.grammars.nodes import UNKNOWN, entries_of, is_a, node, opened_up, size_of
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import slices
from dotlog_engine.terms import Term, Value, elements, make, make_list


class Instance(NamedTuple):
    """`values` are those of the conjecture's variables, and `steps` derive its premises."""

    values: tuple[Value, ...]
    context: Value
    claim: Value
    steps: tuple[Term, ...]

    @property
    def size(self) -> int:
        claims = [self.claim, *[step.args[2] for step in self.steps]]
        return size_of(*claims, *entries_of(self.context))


class Source:
    """`keeps_back` says whether instances whose conclusion is soon derived are only counted."""

    def __init__(self, solver: Solver, conjecture: Conjecture, keeps_back: bool) -> None:
        self.solver, self.conjecture, self.keeps_back = solver, conjecture, keeps_back
        self.tried, self.used = 0, set[str]()
        # Every instance of fewer guesses than this has been drawn.
        self.level = 0

    def _batch(
        self,
        batch: Term,
        guesses: int,
        noted: Sequence[Term] = (),
        fixed: Sequence[Term] = (),
        most: int | None = None,
    ) -> Generator[Instance | None, None, bool]:
        """Yields None wherever another batch may have its turn. Returns whether more may come."""
        shares, drawing = strategy("batches"), strategy("random_instances")
        numbers = strategy("numbers")["first"] + guesses // shares["guesses_for_a_number"]
        notes = [*words_for(self.solver.definition, fixed, numbers), *noted]
        notes += [note("tables", "used"), note("manner", "fair")]
        notes += [
            note(key, make("allowed", *drawing[key])) for key in ("for_each_guess", "besides")
        ]
        kept = "unproved" if self.keeps_back else "all"
        inputs: list[Value] = [self.conjecture.number, batch, make_list(fixed), kept]
        inputs.append(make_list(notes))
        limits = {"guesses": guesses, "answer": 0, "size": shares["size"]}
        limits["stalls"] = 1 + guesses // shares["guesses_for_a_stall"]
        limits["invented"] = strategy("checking_limits")["invented"]
        # Goals that share an unknown can unfold each other without a guess, and without end.
        limits["depth"], counted = guesses + 1 + size_of(*[pair.args[1] for pair in fixed]), 0
        with closing(self.solver.start("test", inputs, limits)) as run:
            for solution in slices(run, self.solver.budget):
                match solution:
                    case (Term("used", (rule,)),):
                        self.used.add(rule)
                    case (Term("tried", (number,)),):
                        self.tried, counted = self.tried + number - counted, number
                    case (Term(_, (values, context, claim, steps)),):
                        yield Instance(
                            tuple(elements(values)), context, claim, tuple(elements(steps))
                        )
                    case _:
                        yield None
                if run.steps > (most or shares["steps"]):
                    return False
            return "guesses" in run.doubts if batch.functor == "sized" else counted > 1

    def by_size(self) -> Generator[Instance | None, None, None]:
        for self.level in count():
            if not (yield from self._batch(make("sized", self.level), self.level)):
                break

    def at_random(self, seed: int) -> Generator[Instance | None, None, None]:
        chance = Random(f"{seed} {self.conjecture.number}")
        drawing = strategy("random_instances")
        rules = [n for n, clause in enumerate(self.solver.definition.clauses) if clause.rule]
        for number in count():
            most = min(drawing["first_attempts"] + number, chance.randint(*drawing["guesses"]))
            shares = {lot: chance.choice(drawing[lot]) for lot in ("left_out", "favoured")}
            noted = [
                note(make("rule", n), lot)
                for n in rules
                for lot, share in shares.items()
                if chance.random() < share
            ]
            noted.append(note("order", chance.choice(["written", "known"])))
            for attempts in (drawing["first_attempts"], drawing["attempts"]):
                start = note("seed", chance.randrange(1, 2**31 - 1))
                drawn = yield from self._batch(
                    make("random", attempts, most), most, [start, *noted]
                )
                yield None
                if not drawn:
                    break

    def shrunk(self, found: Instance, refutes: Callable[[Instance], bool]) -> Instance:
        """One variable is made smaller, and the premises are derived again around it."""
        deadline = time.monotonic() + strategy("shrinking")["seconds"]
        with suppress(OutOfBudget):
            while smaller := self._smaller(found, refutes, deadline):
                found = smaller
        return found

    def _smaller(
        self, found: Instance, refutes: Callable[[Instance], bool], deadline: float
    ) -> Instance | None:
        limits = strategy("shrinking")
        for fixed in self._fixings(found):
            batch = self._batch(make("sized", 0), limits["guesses"], (), fixed, limits["steps"])
            with closing(batch):
                for other in batch:
                    if time.monotonic() > deadline:
                        return None
                    if other and other.size < found.size and refutes(other):
                        return other
        return None

    def _fixings(self, found: Instance) -> Iterator[list[Term]]:
        sorts = list(self.conjecture.sorts.values())
        known = [(n, value) for n, value in enumerate(found.values) if _is_a_node(value)]
        contexts = [make("-", n, value) for n, value in known if sorts[n] == CONTEXT][:1]
        parts = sorted(
            [row for row in known if sorts[row[0]] != CONTEXT], key=lambda r: -size_of(r[1])
        )
        grammar = self.solver.definition.grammar
        for number, value in parts:
            outline = _outline(grammar, value, sorts[number], sorts[number], count(1))
            for smaller in dict.fromkeys([outline, *sorted(_reduced(outline), key=size_of)]):
                yield [make("-", number, smaller)]
                if contexts and contexts[0].args[1] != "empty":
                    yield [*contexts, make("-", number, smaller)]


def _is_a_node(value: Value) -> bool:
    """Rather than the picture of what has an unknown."""
    return value != UNKNOWN and not is_a("listed", value)


def _outline(grammar: Grammar, value: Value, sort: str, kept: str, numbers: Iterator[int]) -> Value:
    """With a hole for each part of another sort, which the premises may then choose anew."""
    if not grammar.overlap(sort, kept):
        return make("hole", next(numbers))
    constructor, parts = opened_up(value)
    for name, sorts in grammar.signatures(sort) if parts else ():
        if (name, len(sorts)) == (constructor, len(parts)):
            pairs = zip(parts, sorts, strict=True)
            return node(
                name, [_outline(grammar, inner, part.sort, kept, numbers) for inner, part in pairs]
            )
    return value


def _reduced(value: Value) -> Iterator[Value]:
    """With one node replaced by one of its parts, or by a hole."""
    constructor, parts = opened_up(value)
    yield from [*parts, make("hole", 0)] if not is_a("hole", value) else ()
    for number, part in enumerate(parts):
        for smaller in _reduced(part):
            yield node(str(constructor), [*parts[:number], smaller, *parts[number + 1 :]])
