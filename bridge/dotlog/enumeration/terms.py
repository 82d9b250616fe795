"""The terms that inhabit a type, smallest first."""

from __future__ import annotations

from collections.abc import Container, Generator, Iterator, Mapping
from contextlib import closing
from typing import NamedTuple, cast

from dotlog import syntax as s
from dotlog.enumeration.base import Enumeration
from dotlog.enumeration.inlining import inlined
from dotlog.enumeration.shapes import Manner, Writer, next_choices
from dotlog.language.readback import Names
from dotlog.language.scope import bindings_of
from dotlog.questions.solver import DEEPEST_LEVEL, LIMITS, Solver, mode_of
from dotlog.results import Answer
from dotlog_engine.runs import Solution
from dotlog_engine.terms import Term, Value, make, make_list

# Steps spent on the smallest term before a larger one, found already, goes first.
_PATIENCE = 40_000
_GLANCE = 4_000
# Past this size, leaving annotations to inference costs more than it saves the reader.
_SMALL = 24
_ANY_USES = range(2**62)
# Candidates in a row that only add a needless let, for each second of the time limit.
_REPEATS_A_SECOND = 30


class Candidate(NamedTuple):
    """`spellings` are ways to write one term, the plainest first; `plain` stands for them all."""

    plain: s.Term
    # Without the lets that nothing uses. They are needed only if this does not check.
    lean: s.Term
    spellings: Iterator[s.Term]


class TermSearch:
    """`local` names the variables that `context` has beyond the scope; `selves` are off limits."""

    def __init__(
        self,
        solver: Solver,
        names: Names,
        context: Value,
        goal: Value,
        local: Mapping[Value, str],
        selves: Container[str] = (),
    ) -> None:
        self.solver, self.names, self.local = solver, names, local
        inner = (
            bindings_of(context)[len(solver.scope.names) :]
            if context != solver.scope.context
            else []
        )
        hidden = [make("var", b) for b in inner if b not in local or local[b] in selves]
        loops = "loops" if solver.options.allow_loops else "no_loops"
        self.question = [context, goal, make("-", loops, make_list(hidden))]
        self.doubts: set[str] = set()
        self._level = 1

    def _work(self, entry: str, level: int) -> Generator[Solution | None, None, None]:
        return self.solver.work(entry, [mode_of(level), *self.question], level, "synthesis")

    def _first(self, entry: str, level: int, steps: int) -> Solution | None:
        last = self.solver.budget.steps + steps
        with closing(self._work(entry, level)) as run:
            for solution in run:
                if solution is not None or self.solver.budget.steps > last:
                    return solution
        return None

    def _witness(self) -> Generator[Candidate, None, Term | None]:
        """Returns some inhabitant. If that takes long, one that needs no assumption goes first."""
        overdue = self.solver.budget.steps + _PATIENCE
        for self._level in range(1, DEEPEST_LEVEL):
            with closing(self._work("witness", self._level)) as run:
                for solution in run:
                    if solution is not None:
                        return cast(Term, solution[0])
                    if self.solver.budget.steps > overdue:
                        overdue = 2**62
                        if quick := self._first("witness", 0, _GLANCE):
                            yield from self._written(quick[0], small=False, shares=True)
            if not self.solver.doubts & LIMITS:
                break
        self.doubts |= self.solver.doubts
        return None

    def is_finite(self) -> bool:
        bound = self._first("size_bound", self._level, _GLANCE)
        return bound is not None and bound[1] == 0

    def candidates(self) -> Generator[Candidate, None, None]:
        if (witness := (yield from self._witness())) is None:
            return
        budget = self.solver.budget
        overdue = budget.steps + _PATIENCE
        with closing(self._by_size()) as stream:
            for solution in stream:
                if solution is not None:
                    overdue = 2**62 if not self.solver.options.using else overdue
                    yield from self._written(solution[1], solution[0] <= _SMALL)
                elif budget.steps > overdue:
                    overdue = 2**62
                    yield from self._written(witness, small=False, shares=True)

    def _by_size(self) -> Generator[Solution | None, None, None]:
        """Deeper levels allow more type arguments and longer paths, as larger sizes need."""
        least = 1
        for level in range(self._level, 2 * DEEPEST_LEVEL):
            most = 4 * 2**level
            yield from self.solver.work(
                "inhabitant", [*self.question, least, most], level, "synthesis"
            )
            least = most + 1
            match self._first("size_bound", level, _PATIENCE):
                case (int(size), int(doubt)) if size <= most and doubt < 2:
                    self.doubts |= {"variants"} if doubt else set()
                    return
        self.doubts.add("openings")

    def _written(self, node: Term, small: bool, shares: bool = False) -> Iterator[Candidate]:
        manners = (
            [Manner(), Manner(True), Manner(True, True)] if small else [Manner(True, True, shares)]
        )
        writers = [Writer(self.names, self.local, manner, self.solver.budget) for manner in manners]

        def spellings(choices: list[int]) -> Iterator[s.Term]:
            tried: list[s.Term] = []
            for writer in writers:
                term = writer.write(node, choices)
                for spelling in (inlined(term, writer.opened, range(2)), term):
                    if spelling not in tried:
                        tried.append(spelling)
                        yield spelling

        choices: list[int] | None = []
        while choices is not None:
            first = writers[0]
            term, ranges = first.write(node, choices), first.ranges
            plain, lean = [inlined(term, first.opened, uses) for uses in (_ANY_USES[1:], _ANY_USES)]
            yield Candidate(plain, lean, spellings(choices))
            choices = None if shares else next_choices(choices, ranges)


class Inhabitants(Enumeration):
    def answers(self) -> Generator[Answer, None, None]:
        problem, scope = self.problem, self.solver.scope
        names = Names(scope, problem.lowering.hints)
        self._search = TermSearch(self.solver, names, scope.context, problem.claim.args[1], {})
        self._seen: set[Value] = set()
        self._repeats = 0
        with closing(self._search.candidates()) as self._candidates:
            for candidate in self._candidates:
                if answer := self._accepted(candidate):
                    self._repeats = 0
                    yield answer
                elif self._repeats > _REPEATS_A_SECOND * self.solver.options.timeout:
                    self.doubts.add("repeats")
                    break
        self.doubts |= self._search.doubts

    def _accepted(self, candidate: Candidate) -> Answer | None:
        (name,) = self.problem.lowering.holes
        if not self.uses_required({name: candidate.plain}):
            return None
        key = self._key(name, candidate.plain)
        if key in self._seen or (
            candidate.lean is not candidate.plain and self._key(name, candidate.lean) in self._seen
        ):
            self._repeats += 1
            return None
        for spelling in candidate.spellings:
            if answer := self.checked({name: spelling}):
                self._seen.add(key)
                return answer
        self.doubts.add("candidates")
        return None

    def _key(self, name: str, term: s.Term) -> Value:
        posed = self.posed({name: term})
        return posed.claim if posed else str(term)

    def ends_here(self) -> bool:
        if not self._search.is_finite() or next(self._candidates, None) is not None:
            return False
        return not (self.doubts or self._search.doubts)

    def explanation(self) -> list[str]:
        goal = self.problem.names.text(self.problem.claim.args[1])
        return [
            f"? : {goal}",
            "every way to build or obtain a value of it needs one that cannot be had",
        ]
