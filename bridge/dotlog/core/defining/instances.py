"""Draws instances of a conjecture from derivations of its premises, and shrinks one."""

from __future__ import annotations

import time
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, suppress
from itertools import count
from random import Random
from typing import NamedTuple

from dotlog.core.defining.definition import Conjecture
from dotlog.core.defining.solving import Solver, words_for
from dotlog.core.defining.sorting import CONTEXT
from dotlog.core.grammars.grammar import Grammar
from dotlog.core.grammars.nodes import UNKNOWN, entries_of, node, opened_up, size_of
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import slices
from dotlog_engine.terms import Term, Value, elements, make, make_list

_FIRST_ATTEMPTS, _ATTEMPTS_A_BATCH, _MOST_RANDOM_GUESSES = 4, 24, 20
# The tables of one run grow with its steps.
_MOST_STEPS = 400_000
_SHRINK_SECONDS, _SHRINK_STEPS, _SHRINK_GUESSES = 2.0, 2_000, 6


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
        most: int = _MOST_STEPS,
    ) -> Generator[Instance | None, None, bool]:
        """Yields None wherever another batch may have its turn. Returns whether more may come."""
        notes = words_for(self.solver.definition, fixed, 2 + guesses // 4)
        notes += [make("-", "tables", "used"), *noted]
        kept = "unproved" if self.keeps_back else "all"
        inputs: list[Value] = [self.conjecture.number, batch, make_list(fixed), kept]
        inputs.append(make_list(notes))
        limits = {"guesses": guesses, "stalls": 1 + guesses // 6, "answer": 0, "size": 200}
        # Goals that share an unknown can unfold each other without a guess, and without end.
        limits["depth"], counted = guesses + 1 + size_of(*[one.args[1] for one in fixed]), 0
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
                if run.steps > most:
                    return False
            return "guesses" in run.doubts if batch.functor == "sized" else counted > 1

    def by_size(self) -> Generator[Instance | None, None, None]:
        for self.level in count():
            if not (yield from self._batch(make("sized", self.level), self.level)):
                break

    def at_random(self, seed: int) -> Generator[Instance | None, None, None]:
        chance = Random(f"{seed} {self.conjecture.number}")
        rules = [n for n, one in enumerate(self.solver.definition.clauses) if one.rule]
        for number in count():
            most = min(4 + number, chance.randint(6, _MOST_RANDOM_GUESSES))
            shares = {
                "left_out": chance.choice([0, 0.15, 0.3]),
                "favoured": chance.choice([0, 0.25, 0.25]),
            }
            noted = [
                make("-", make("rule", n), lot)
                for n in rules
                for lot, share in shares.items()
                if chance.random() < share
            ]
            noted.append(make("-", "order", chance.choice(["written", "known"])))
            for attempts in (_FIRST_ATTEMPTS, _ATTEMPTS_A_BATCH):
                start = make("-", "seed", chance.randrange(1, 2**31 - 1))
                drawn = yield from self._batch(
                    make("random", attempts, most), most, [start, *noted]
                )
                yield None
                if not drawn:
                    break

    def shrunk(self, found: Instance, refutes: Callable[[Instance], bool]) -> Instance:
        """One variable is made smaller, and the premises are derived again around it."""
        deadline = time.monotonic() + _SHRINK_SECONDS
        with suppress(OutOfBudget):
            while smaller := self._smaller(found, refutes, deadline):
                found = smaller
        return found

    def _smaller(
        self, found: Instance, refutes: Callable[[Instance], bool], deadline: float
    ) -> Instance | None:
        for fixed in self._fixings(found):
            batch = self._batch(make("sized", 0), _SHRINK_GUESSES, (), fixed, _SHRINK_STEPS)
            with closing(batch):
                for one in batch:
                    if time.monotonic() > deadline:
                        return None
                    if one and one.size < found.size and refutes(one):
                        return one
        return None

    def _fixings(self, found: Instance) -> Iterator[list[Term]]:
        sorts = list(self.conjecture.sorts.values())
        known = [(n, one) for n, one in enumerate(found.values) if one != UNKNOWN]
        contexts = [make("-", n, one) for n, one in known if sorts[n] == CONTEXT][:1]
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


def _outline(grammar: Grammar, value: Value, sort: str, kept: str, numbers: Iterator[int]) -> Value:
    """With a hole for each part of another sort, which the premises may then choose anew."""
    if not grammar.overlap(sort, kept):
        return make("hole", next(numbers))
    constructor, parts = opened_up(value)
    for name, own in grammar.signatures(sort) if parts else ():
        if (name, len(own)) == (constructor, len(parts)):
            pairs = zip(parts, own, strict=True)
            return node(
                name, [_outline(grammar, one, part.sort, kept, numbers) for one, part in pairs]
            )
    return value


def _reduced(value: Value) -> Iterator[Value]:
    """With one node replaced by one of its parts, or by a hole."""
    constructor, parts = opened_up(value)
    yield from [*parts, make("hole", 0)] if getattr(value, "functor", "") != "hole" else ()
    for number, part in enumerate(parts):
        for smaller in _reduced(part):
            yield node(str(constructor), [*parts[:number], smaller, *parts[number + 1 :]])
