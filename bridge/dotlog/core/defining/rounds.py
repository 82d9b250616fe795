"""Runs one search of a defined calculus in rounds, each of which allows more than the last."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from dotlog.core.defining.definition import Definition
from dotlog.core.defining.strategy import strategy
from dotlog.core.grammars import forms
from dotlog.core.grammars.nodes import constructor_and_parts, entries_of, has_holes, is_a, size_of
from dotlog_engine.runs import Budget, Run, Solution, slices
from dotlog_engine.terms import Term, Value, bottom_up, elements, make, make_list

_LIMITS = {"guesses", "stalls", "depth", "answer", "size", "invented"}


class Found(NamedTuple):
    """The fillings of the holes, and the derivation."""

    values: tuple[Value, ...]
    step: Term


class Manner(NamedTuple):
    """Its tables are used, unused or inventing. The limit `slow` grows less than the others."""

    tables: str
    slow: str = ""
    is_focused: bool = False
    is_abstract: bool = False

    @property
    def is_fair(self) -> bool:
        return not (self.is_focused or self.is_abstract)


@dataclass(frozen=True)
class Problem:
    """If it `is_direct`, answers that need less subsumption come before smaller ones."""

    definition: Definition
    context: Value
    claim: Value
    holes: int
    seeks_a_subject: bool = False
    keeps_unknowns: bool = False
    is_direct: bool = False

    @cached_property
    def size(self) -> int:
        return size_of(self.claim, *entries_of(self.context))

    @cached_property
    def mode(self) -> tuple[bool, ...] | None:
        """Whether each part of the claim is known; or None, unless each hole is one whole part."""
        parts = constructor_and_parts(self.claim)[1]
        holes = [make("hole", number) for number in range(1, self.holes + 1)]
        if holes and [part for part in parts if has_holes(part)] != holes:
            return None
        return tuple([part not in holes for part in parts])

    def inputs(self, manner: Manner, numbers: int, *more: Term) -> list[Value]:
        notes = [*words_for(self.definition, [self.context, self.claim], numbers), *more]
        notes.append(note("tables", manner.tables))
        notes.append(note("manner", "focused" if manner.is_focused else "fair"))
        notes += [note("unknowns", "kept")] if self.keeps_unknowns else []
        if self.mode is not None:
            parts = zip(constructor_and_parts(self.claim)[1], self.mode, strict=True)
            roles = [make("in", part) if is_known else "out" for part, is_known in parts]
            notes.append(note("mode", make("roles", make_list(roles))))
        return [self.context, self.claim, make_list(range(1, self.holes + 1)), make_list(notes)]


def note(key: Value, value: Value) -> Term:
    return make("-", key, value)


def words_for(definition: Definition, values: Sequence[Value], numbers: int) -> list[Term]:
    """The labels and the numbers that a search may choose: those at hand, and a few more."""
    grammar, spare = definition.grammar, strategy("spare_labels")
    constants = {name for name, _ in grammar.constructors()}
    terms = bottom_up(values)
    holders = [term.args[-1] for term in terms if term.functor in ("n", "set")]
    leaves = [leaf for parts in holders for leaf in elements(parts)]
    labels = [leaf for leaf in leaves if isinstance(leaf, str) and leaf not in constants]
    words: dict[str, Iterable[Value]] = {
        forms.LOWER: [*[label for label in labels if not label[0].isupper()], *spare],
        forms.UPPER: [*[label for label in labels if label[0].isupper()], *map(str.upper, spare)],
        forms.LABEL: [*labels, *spare],
        "number": [*range(numbers), *[leaf for leaf in leaves if isinstance(leaf, int)]],
    }
    unwritable, names = grammar.tokens | constants, grammar.spare(values)
    notes = [note("newest_spare", names.newest)] if names.newest else []
    sets = [elements(term.args[0]) for term in terms if term.functor == "set"]
    members = dict.fromkeys([member for found in sets for member in found if is_a("n", member)])
    notes += [note("members", make_list(list(members)))] if members else []
    for key, of_sorts in (("spare_variables", names.variables), ("spare_labels", names.labels)):
        notes += [note(make(key, sort), make_list(some)) for sort, some in of_sorts.items()]
    return notes + [
        note(
            make("words", kind), make_list([w for w in dict.fromkeys(some) if w not in unwritable])
        )
        for kind, some in words.items()
        if kind == "number" or grammar.has_labels
    ]


class Rounds:
    """After each round that it finishes, `doubts` says why it may have missed an answer."""

    def __init__(
        self,
        problem: Problem,
        manner: Manner,
        start: Callable[[str, Sequence[Value], Mapping[str, int]], Run],
        budget: Budget,
    ) -> None:
        self.problem, self.manner, self._start, self._budget = problem, manner, start, budget
        self.doubts: frozenset[str] = frozenset()
        self.limits: dict[str, int] = {}
        self._size, self._has_answers = problem.size, False
        # What an explanation of its failure must know.
        self.notes: list[Term] = []
        # The steps that it has taken, over its share of them.
        self.used = 0.0
        # It yields None wherever another search may have its turn.
        self.turns = self._turns()

    def _turns(self) -> Generator[Found | None, None, None]:
        strides, holes = strategy("strides"), self.problem.holes
        done = dict.fromkeys([*_LIMITS, "numbers"], 0)
        levels, stride, before = {**done, "answer": holes}, 1, 0
        while True:
            most = strides["dear"] * max(before, strides["least_steps"]) if stride > 1 else None
            had_answers = self._has_answers
            steps, found = yield from self._round(levels, most)
            if found and not holes:
                return
            if steps is None:
                stride = 1
            elif self.manner.is_focused and found and not had_answers:
                continue  # The same height may have other subjects.
            elif not (growing := self._growing(levels)):
                return
            else:
                is_cheap = steps < max(strides["growth"] * before, strides["cheap_steps"])
                is_striding = is_cheap and not found and not self.manner.is_focused
                done, stride, before = levels, stride * 2 if is_striding else 1, steps
            levels = {kind: done[kind] + (stride if kind in growing else 0) for kind in done}

    def _growing(self, levels: Mapping[str, int]) -> frozenset[str]:
        # Without an answer so far, a larger number may give one.
        wants_numbers = "words" in self.doubts and not self._has_answers
        has_numbers = levels["numbers"] < strategy("numbers")["most"]
        return self.doubts & _LIMITS | ({"numbers"} if wants_numbers and has_numbers else set())

    def _round(
        self, levels: Mapping[str, int], most: int | None
    ) -> Generator[Found | None, None, tuple[int | None, bool]]:
        """Returns its steps, unless it was given up, and whether it had an answer."""
        limits = self._focused_limits(levels) if self.manner.is_focused else self._fair(levels)
        notes = [note("sampling", make("every", strategy("sampling")["period"]))]
        notes.append(note("subjects", "all" if self._has_answers else "first"))
        numbers = strategy("numbers")["first"] + levels["numbers"]
        waiting, found, is_fruitful = strategy("waiting_for_a_smaller_answer"), list[Found](), False
        overdue = waiting["steps"]
        inputs = self.problem.inputs(self.manner, numbers, *notes)
        with closing(self._start("solve", inputs, limits)) as run:
            for solution in slices(run, self._budget):
                found += [_found(solution)] if solution else []
                is_fruitful = is_fruitful or bool(found)
                if found and not self.problem.holes:
                    break
                if most and run.steps > most:
                    return None, False
                is_urgent = self.manner.is_focused and not self._has_answers
                if found and (is_urgent or run.steps > overdue or len(found) > waiting["answers"]):
                    yield from self._ordered(found)
                    found, overdue = [], run.steps + waiting["steps"]
                yield None
            self.doubts, self.limits, steps = run.doubts, limits, run.steps
        yield from self._ordered(found)
        return steps, is_fruitful

    def _fair(self, levels: Mapping[str, int]) -> dict[str, int]:
        shares, size = strategy("fair_limits"), self._size
        slowed = {self.manner.slow: levels.get(self.manner.slow, 0) // strategy("slower")}
        paced = {**levels, **slowed}
        guesses, stalls = paced["guesses"], paced["stalls"]
        answer = max(paced["answer"], self.problem.holes)
        spare_guesses = guesses - int(answer * shares["share"])
        return {
            "guesses": 1 + max(spare_guesses, int(guesses * shares["least_share"])),
            "answer": answer + (shares["direct"] * size if self.problem.is_direct else 0),
            "stalls": min(stalls, max(stalls - int(guesses * shares["share"]), 1)),
            "depth": size + 2 + paced["depth"] + stalls * size // 2,
            "size": 2 * size + 4 + paced["size"],
            "invented": 1 + paced["invented"],
        }

    def _focused_limits(self, levels: Mapping[str, int]) -> dict[str, int]:
        first, size = strategy("focused_limits"), self._size
        height = first["height" if self.problem.seeks_a_subject else "stalls"] + levels["stalls"]
        return {
            "guesses": first["guesses"] + levels["guesses"],
            "answer": strategy("checking_limits")["size"],
            "stalls": height,
            "depth": 2 * (size + height) + levels["depth"] * size,
            "size": (first["size"] + levels["size"]) * size,
            "invented": strategy("checking_limits")["invented"] + levels["invented"],
        }

    def _ordered(self, found: list[Found]) -> list[Found]:
        self._has_answers = self._has_answers or bool(found)
        if self.problem.is_direct:
            return found
        return sorted(found, key=lambda answer: size_of(*answer.values))


class Abstractions(Rounds):
    """Its rounds find no answer, but may show that there is none. It then ends without `doubts`."""

    def _turns(self) -> Generator[Found | None, None, None]:
        allowed = strategy("abstraction")
        left, nesting = allowed["steps"], allowed["nesting"] * self._size
        self.limits = self._focused_limits(dict.fromkeys(_LIMITS, 0))
        self.doubts = frozenset({"depth"})
        for depth in allowed["depths"]:
            self.notes = [note("abstraction", make("abstraction", depth, nesting))]
            inputs = self.problem.inputs(self.manner, strategy("numbers")["first"], *self.notes)
            with closing(self._start("is_possible", inputs, self.limits)) as run:
                for solution in slices(run, self._budget):
                    if run.steps > left:
                        return
                    if solution is not None:
                        break
                    yield from [] if run.finished else [None]
                else:
                    self.doubts = run.doubts
                    return
                left -= run.steps


def _found(solution: Solution) -> Found:
    values, step = solution
    assert isinstance(step, Term)
    return Found(tuple(elements(values)), step)
