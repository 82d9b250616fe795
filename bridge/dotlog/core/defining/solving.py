"""Runs the search of a defined calculus in rounds, each of which allows more than the last."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Mapping, Sequence
from contextlib import closing
from itertools import compress
from typing import NamedTuple

from dotlog.core.defining.definition import Definition
from dotlog.core.defining.programs import program_of
from dotlog.core.grammars import forms
from dotlog.core.grammars.nodes import opened_up, size_of
from dotlog.core.input.errors import InternalError
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import Budget, Run, Solution, slices
from dotlog_engine.terms import Term, Value, bottom_up, elements, make, make_list

_SPARE_LABELS = ("a", "b")
# A round that takes fewer steps than this is not worth a smaller one before it.
_CHEAP_STEPS = 300
# Tables may be too large where unification is not, so after this many steps both are tried.
_STEPS_BEFORE_A_RIVAL, _STEPS_A_NODE = 20_000, 200
_STEPS_FOR_INVENTING = 1_000
# A round that has an answer keeps it back for a smaller one only this many steps.
_STEPS_FOR_A_SMALLER = 30_000
_MOST_NUMBERS, _SLOWER = 1_000, 8
_LIMITS = {"guesses", "stalls", "depth", "answer", "size", "invented"}


class Found(NamedTuple):
    """The fillings of the holes, and the derivation."""

    values: tuple[Value, ...]
    step: Term


class Manner(NamedTuple):
    """Its tables are used, unused or inventing. The limit `slow` grows less than the others."""

    tables: str
    slow: str = ""


def _overflow(_: Value) -> Value:
    raise OutOfBudget("number")


def words_for(definition: Definition, values: Sequence[Value], numbers: int) -> list[Term]:
    """The labels and the numbers that a search may choose: those at hand, and a few more."""
    grammar = definition.grammar
    constants = {one.constructor for sort in grammar.sorts for one in grammar.signatures(sort)}
    leaves = [one for t in bottom_up(values) if t.functor == "n" for one in elements(t.args[1])]
    labels = [one for one in leaves if isinstance(one, str) and one not in constants]
    own: dict[str, Iterable[Value]] = {
        forms.LOWER: [*[one for one in labels if not one[0].isupper()], *_SPARE_LABELS],
        forms.UPPER: [*[one for one in labels if one[0].isupper()], *map(str.upper, _SPARE_LABELS)],
        forms.LABEL: [*labels, *_SPARE_LABELS],
        "number": [*range(numbers), *[one for one in leaves if isinstance(one, int)]],
    }
    return [
        make(
            "-",
            make("words", kind),
            make_list([w for w in dict.fromkeys(ones) if w not in grammar.tokens]),
        )
        for kind, ones in own.items()
    ]


class Solver:
    """If it `is_direct`, answers that need less subsumption come before smaller ones."""

    def __init__(
        self, definition: Definition, engine: str, budget: Budget, is_direct: bool = False
    ) -> None:
        self.definition, self.budget, self.is_direct = definition, budget, is_direct
        self.program = program_of(definition, engine)
        # Of the last search: why it may have missed an answer, and the limits that it reached.
        self.doubts: frozenset[str] = frozenset()
        self._limits: dict[str, int] = {}

    def start(self, entry: str, inputs: Sequence[Value], limits: Mapping[str, int]) -> Run:
        return self.program.start(entry, inputs, limits, self.budget.steps_left, None, _overflow)

    def _inputs(
        self, context: Value, claim: Value, holes: int, tables: str, numbers: int
    ) -> list[Value]:
        notes = words_for(self.definition, [context, claim], numbers)
        notes.append(make("-", "tables", tables))
        return [context, claim, make_list(range(1, holes + 1)), make_list(notes)]

    def _can_invent(self, claim: Value, holes: int) -> bool:
        name, parts = opened_up(claim)
        mode = tuple([getattr(one, "functor", "") != "hole" for one in parts])
        if ((name, len(parts)), mode) not in self.definition.inventing:
            return False
        numbers = [t.args[0] for t in parts if isinstance(t, Term) and t.functor == "hole"]
        inner = [one for one in bottom_up([*compress(parts, mode)]) if one.functor == "hole"]
        return numbers == list(range(1, holes + 1)) and not inner

    def answers(self, context: Value, claim: Value, holes: int) -> Generator[Found, None, None]:
        """Smallest first within a round. Afterwards, no `doubts` means that there is no other."""
        size = size_of(claim, *[t.args[2] for t in bottom_up([context]) if t.functor == "bind"])
        first = Manner("inventing" if self._can_invent(claim, holes) else "used")
        searches = [self._rounds(context, claim, holes, size, first)]
        begun, later = self.budget.steps, _STEPS_BEFORE_A_RIVAL + _STEPS_A_NODE * size
        rivals = {Manner("unused"): later}
        if first.tables == "inventing":
            rivals[Manner("used")] = _STEPS_FOR_INVENTING
        if holes:
            rivals |= {Manner("used", slow): later for slow in ("answer", "stalls")}
        seen: set[tuple[Value, ...]] = set()
        try:
            while True:
                for manner in [one for one in rivals if self.budget.steps - begun > rivals[one]]:
                    searches.insert(1, self._rounds(context, claim, holes, size, manner))
                    del rivals[manner]
                for search in [*searches[::-1], searches[0]]:
                    if (found := next(search, False)) is False:
                        return
                    if isinstance(found, Found) and found.values not in seen:
                        seen.add(found.values)
                        yield found
        finally:
            for search in searches:
                search.close()

    def _rounds(
        self, context: Value, claim: Value, holes: int, size: int, manner: Manner
    ) -> Generator[Found | None, None, None]:
        """Yields None wherever another search may have its turn."""
        done, has_answers = dict.fromkeys([*_LIMITS, "numbers"], 0), False
        levels, stride, before = {**done, "answer": holes}, 1, 0
        while True:
            paced = {kind: n // _SLOWER if kind == manner.slow else n for kind, n in levels.items()}
            limits = self._limits_at(paced | {"answer": max(paced["answer"], holes)}, size)
            numbers, found = 2 + levels["numbers"], list[Found]()
            inputs = self._inputs(context, claim, holes, manner.tables, numbers)
            # A long stride that turns out to be dear is taken back.
            most = 16 * max(before, _CHEAP_STEPS) if stride > 1 else None
            overdue = _STEPS_FOR_A_SMALLER
            with closing(self.start("solve", inputs, limits)) as run:
                for solution in slices(run, self.budget):
                    found += [_checked(solution)] if solution else []
                    if (found and not holes) or (most and run.steps > most):
                        break
                    if found and run.steps > overdue:
                        yield from self._ordered(found)
                        found, has_answers, overdue = [], True, run.steps + _STEPS_FOR_A_SMALLER
                    yield None
                is_finished, doubts, steps = run.finished, run.doubts, run.steps
            if found and not holes:
                yield found[0]
                return
            if is_finished:
                yield from self._ordered(found)
                self.doubts, self._limits = doubts, limits
                has_answers = has_answers or bool(found)
                # Without an answer so far, a larger number may give one.
                wants_numbers = "words" in doubts and not has_answers and numbers < _MOST_NUMBERS
                if not (growing := doubts & _LIMITS | ({"numbers"} if wants_numbers else set())):
                    return
                is_cheap = steps < max(1.5 * before, _CHEAP_STEPS / 30) and not found
                done, stride, before = levels, stride * 2 if is_cheap else 1, steps
            else:
                stride = 1
            levels = {kind: done[kind] + stride * (kind in growing) for kind in done}

    def _limits_at(self, levels: dict[str, int], size: int) -> dict[str, int]:
        guesses, stalls, answer = levels["guesses"], levels["stalls"], levels["answer"]
        return levels | {
            "guesses": 1 + max(guesses - answer * 7 // 8, guesses // 5),
            "answer": answer + 100 * size * self.is_direct,
            # Where more is guessed too, stalls multiply the work, so they grow more slowly.
            "stalls": min(stalls, max(stalls - guesses * 7 // 8, 1)),
            "depth": size + 2 + levels["depth"] + stalls * size // 2,
            "size": 2 * size + 4 + levels["size"],
            "invented": 1 + levels["invented"],
        }

    def _ordered(self, found: list[Found]) -> list[Found]:
        return found if self.is_direct else sorted(found, key=lambda one: size_of(*one.values))

    def blame(self, context: Value, claim: Value, holes: int) -> list[Term]:
        """After a `no`: the goals that fail, each for want of the next."""
        inputs = self._inputs(context, claim, holes, "used", 2)
        with closing(self.start("explain", inputs, self._limits)) as run:
            chain = next(filter(None, slices(run, self.budget)), ["[]"])[0]
        return list(elements(chain))

    def accepts(self, step: Term) -> Term | None:
        """None if the kernel does, and else the first step that it refuses."""
        with closing(self.start("verify", [step], {})) as run:
            outcome = next(filter(None, slices(run, self.budget)))[0]
        return outcome.args[0] if isinstance(outcome, Term) else None


def _checked(solution: Solution) -> Found:
    values, step = solution
    if not isinstance(step, Term):
        raise InternalError("the kernel refused a derivation of the search")
    return Found(tuple(elements(values)), step)
