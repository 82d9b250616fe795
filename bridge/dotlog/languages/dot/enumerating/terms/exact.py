"""The exact search for the terms of a type, smallest first (synthesis/questions/terms.pl)."""

import math
import sys
from collections.abc import Generator, Iterator, Mapping, Sequence
from contextlib import closing
from typing import cast

from dotlog.languages.dot.enumerating.terms.candidates import Candidate
from dotlog.languages.dot.enumerating.terms.clauses import Prover
from dotlog.languages.dot.enumerating.terms.inlining import inlined
from dotlog.languages.dot.enumerating.terms.propositions import ProofWriter
from dotlog.languages.dot.enumerating.terms.writing import Manner, Writer, next_choices
from dotlog.languages.dot.environments.readback import Names
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.searching.solver import Solver, mode_of
from dotlog.languages.dot.searching.strategy import strategy
from dotlog_engine.runs import Solution
from dotlog_engine.terms import Term, Value, elements, make, make_list

_ANY_USES = range(sys.maxsize)


class ExactSearch:
    """The question is a context, a goal, and the variables that are off limits."""

    def __init__(
        self,
        solver: Solver,
        names: Names,
        local: Mapping[Value, str],
        question: tuple[Value, Value, Sequence[Value]],
    ) -> None:
        self.solver, self.names, self.local = solver, names, local
        context, goal, hidden = question
        self._hidden = set(hidden)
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

    def _witness(self) -> Generator[Candidate | None, None, Term | None]:
        """Returns some inhabitant. If that takes long, one that needs no assumption goes first."""
        overdue = self.solver.budget.steps + strategy("smallest_term_steps")
        for self._level in range(1, strategy("levels")):
            with closing(self._work("witness", self._level)) as run:
                for solution in run:
                    if solution is not None:
                        return cast(Term, solution[0])
                    if self.solver.budget.steps > overdue:
                        overdue = math.inf
                        if (yield from self._as_proposition()):
                            return None
                        if quick := self._first("witness", 0, strategy("glance_steps")):
                            yield from self._written(quick[0], small=False, shares=True)
                    yield None
            if not self.solver.can_deepen:
                break
        self.doubts |= self.solver.doubts
        return None

    def _as_proposition(self) -> Generator[Candidate, None, bool]:
        """A proof, if the goal is propositional. Returns whether a model shows there is none."""
        solver, (context, goal, _) = self.solver, self.question
        if solver.options.allow_loops or not solver.scope.calculus.offers("proposing"):
            return False
        if (found := solver.first("propositional", [context, goal], 0, "synthesis")) is None:
            return False
        usable = [element for element in elements(found[0]) if element not in self._hidden]
        hypotheses = {variable.args[0].args[2]: variable for variable in usable}
        outcome = Prover(list(hypotheses), goal, solver.budget).outcome()
        if isinstance(outcome, Term):
            return (
                solver.first("kripke_refutes", [context, goal, outcome], 0, "synthesis") is not None
            )
        term = ProofWriter(self.names, self.local, solver.budget).term(hypotheses, goal, outcome)
        yield Candidate(term, term, iter([term]))
        return False

    def is_finite(self) -> bool:
        bound = self._first("size_bound", self._level, strategy("glance_steps"))
        return bound is not None and bound[1] == 0

    def candidates(self) -> Generator[Candidate | None, None, None]:
        """None marks a pause, at which the caller may turn to another search."""
        if (witness := (yield from self._witness())) is None:
            return
        budget = self.solver.budget
        overdue = budget.steps + strategy("smallest_term_steps")
        with closing(self._by_size()) as stream:
            for solution in stream:
                if solution is not None:
                    overdue = math.inf if not self.solver.options.using else overdue
                    yield from self._written(solution[1], solution[0] <= strategy("small_term"))
                elif budget.steps > overdue:
                    overdue = math.inf
                    yield from self._written(witness, small=False, shares=True)
                else:
                    yield None

    def _by_size(self) -> Generator[Solution | None, None, None]:
        """Deeper levels allow more type arguments and longer paths, as larger sizes need."""
        least = 1
        for level in range(self._level, 2 * strategy("levels")):
            most = strategy("size_per_slack") * 2**level
            yield from self.solver.work(
                "inhabitant", [*self.question, least, most], level, "synthesis"
            )
            least = most + 1
            match self._first("size_bound", level, strategy("smallest_term_steps")):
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
