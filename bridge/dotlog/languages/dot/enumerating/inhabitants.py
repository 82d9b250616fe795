"""The terms that inhabit a type: those of the exact search, and those that unification proposes."""

from collections import deque
from collections.abc import Container, Generator, Mapping
from contextlib import ExitStack, closing

from dotlog.core.results.verdicts import Answer
from dotlog.languages.dot.enumerating.base import Enumeration
from dotlog.languages.dot.enumerating.terms.candidates import Candidate, in_brackets
from dotlog.languages.dot.enumerating.terms.exact import ExactSearch
from dotlog.languages.dot.enumerating.terms.proposals import Proposals
from dotlog.languages.dot.environments.readback import Names
from dotlog.languages.dot.environments.scope import bindings_of
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.searching.solver import Solver
from dotlog.languages.dot.searching.strategy import strategy
from dotlog_engine.terms import Term, Value, make, make_list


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
        self.solver = solver
        scope = solver.scope
        inner = bindings_of(context)[len(scope.names) :] if context != scope.context else []
        hidden = [make("var", b) for b in inner if b not in local or local[b] in selves]
        self.exact = ExactSearch(solver, names, local, (context, goal, hidden))
        self._proposals = Proposals(solver, names, local, (context, goal, hidden))
        self._dry_since = solver.budget.steps
        self._answered = False

    def note_answer(self) -> None:
        self._dry_since, self._answered = self.solver.budget.steps, True

    def candidates(self, demanded: Term | None = None) -> Generator[Candidate, None, None]:
        """The exact search leads, unless relevant terms are demanded."""
        demanded = demanded or make("using", make_list([]))
        proposing = self.solver.scope.calculus.offers("proposing")
        budget = self.solver.budget
        with ExitStack() as stack:
            exact = stack.enter_context(closing(self.exact.candidates()))
            proposed = stack.enter_context(closing(self._proposed(demanded)))
            turns = deque([exact, proposed] if proposing else [exact])
            turns.rotate(leads := demanded.functor == "relevant")
            while turns:
                source, self._dry_since = turns[0], budget.steps
                turn = strategy("exact_turn") if source is exact else strategy("proposing_turn")
                for candidate in source:
                    if candidate is not None:
                        self._dry_since -= strategy("refusal_steps")
                        yield candidate
                    settled = leads and self._answered and source is proposed
                    if budget.steps > self._dry_since + turn and not settled:
                        turns.rotate()
                        break
                else:
                    turns.popleft()
                    if source is exact and not self.exact.doubts:
                        return

    def _proposed(self, demanded: Term) -> Generator[Candidate | None, None, None]:
        if demanded.functor == "relevant" or self._proposals.have_polymorphism():
            yield from self._proposals.candidates(demanded)


class Inhabitants(Enumeration):
    def answers(self) -> Generator[Answer, None, None]:
        problem, scope, options = self.problem, self.solver.scope, self.solver.options
        names = Names(problem.scope, problem.hints)
        self._search = TermSearch(self.solver, names, scope.context, problem.claim.args[1], {})
        self._seen: set[Value] = set()
        self._repeats = 0
        using = make_list([scope.variables[name] for name in options.using])
        demanded = make("using", using)
        if options.relevant:
            demanded = make("relevant", using, make_list(scope.arguments))
        with closing(self._search.candidates(demanded)) as self._candidates:
            for candidate in self._candidates:
                if answer := self._accepted(candidate):
                    self._repeats = 0
                    self._search.note_answer()
                    yield answer
                elif self._repeats > strategy("repeats_a_second") * options.timeout:
                    self.doubts.add("repeats")
                    break
        self.doubts |= self._search.exact.doubts

    def _accepted(self, candidate: Candidate) -> Answer | None:
        (name,) = self.problem.lowering.holes
        if not self.uses_required({name: candidate.lean}):
            return None
        key = self._key(name, candidate.plain)
        if key in self._seen or (
            candidate.lean is not candidate.plain and self._key(name, candidate.lean) in self._seen
        ):
            self._repeats += 1
            return None
        for spelling in candidate.spellings:
            spelling = in_brackets(spelling, self.problem.scope)
            if not self.is_wanted({name: spelling}):
                return None
            if answer := self.checked({name: spelling}):
                self._seen.add(key)
                return answer
        self.doubts.add("candidates")
        return None

    def _key(self, name: str, term: s.Term) -> Value:
        posed = self.posed({name: term})
        return posed.claim if posed else str(term)

    def ends_here(self) -> bool:
        exact = self._search.exact
        if self.solver.options.relevant or not exact.is_finite():
            return False
        return next(self._candidates, None) is None and not (self.doubts or exact.doubts)

    def explanation(self) -> list[str]:
        goal = self.problem.names.text(self.problem.claim.args[1])
        options = self.solver.options
        return [
            f"? : {goal}",
            "no term of it uses all that was asked for"
            if options.relevant or options.using
            else "every way to build or obtain a value of it needs one that cannot be had",
        ]
