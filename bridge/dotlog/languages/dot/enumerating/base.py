"""What every enumeration shares: a candidate becomes an answer only once it is checked."""

from collections.abc import Generator, Mapping

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text
from dotlog.core.results.verdicts import Answer
from dotlog.languages.dot.deciding.completing import complete
from dotlog.languages.dot.deciding.judging import checked_steps
from dotlog.languages.dot.derivations import DotDerivation
from dotlog.languages.dot.environments.problem import Problem, answer_tree
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.printer import show
from dotlog.languages.dot.notation.trees import fill, holes, term_variables
from dotlog.languages.dot.searching.solver import Solver
from dotlog.languages.dot.searching.strategy import strategy
from dotlog_engine.terms import Term, Value, make_list


class Enumeration:
    def __init__(self, solver: Solver, problem: Problem) -> None:
        self.solver = solver
        self.problem = problem
        solver.extent = problem.lowering.extent
        self.hole_names = list(dict.fromkeys([hole.name or "" for hole in holes(problem.question)]))
        # Once `answers` has ended: what may have cost an answer.
        self.doubts: set[str] = {"extension"} if solver.scope.calculus.is_changed else set()

        # The answers so far: their texts, and for --relevant their outlines.
        self._given: set[Value] = set()
        self._marks: list[Value] = []

    def answers(self) -> Generator[Answer, None, None]:
        raise NotImplementedError

    def ends_here(self) -> bool:
        """Whether the last answer given is known, at little cost, to be the last there is."""
        return False

    def explanation(self) -> list[str]:
        return []

    def posed(self, fillings: Mapping[str, s.Node]) -> Problem | None:
        """None if the fillings break a rule of the notation, such as that of scope."""
        try:
            return Problem(
                self.solver.scope, fill(self.problem.question, fillings), (Text(), Text())
            )
        except InputError:
            return None

    def uses_required(self, fillings: Mapping[str, s.Node]) -> bool:
        required = set(self.solver.options.using)
        return not required or required <= {
            n for tree in fillings.values() for n in term_variables(tree)
        }

    def is_wanted(self, fillings: Mapping[str, s.Node]) -> bool:
        """Whether this would be a new answer that uses what it should, if it checks."""
        self.solver.budget.check()
        self._marks = ["\n".join([str(fillings[name]) for name in self.hole_names])]
        if not self.uses_required(fillings) or self._marks[0] in self._given:
            return False
        scope = self.solver.scope
        builds_term = "term" in self.problem.lowering.holes.values()
        if not (self.solver.options.relevant and builds_term and (posed := self.posed(fillings))):
            return True
        if not scope.calculus.offers("proposing"):
            used = {name for tree in fillings.values() for name in term_variables(tree)}
            return all(scope.names[x.args[0]] in used for x in scope.arguments)
        solver = Solver(scope, self.solver.options, self.solver.budget)
        try:
            complete(solver, posed)
        except InputError:
            return False
        inputs = [scope.context, *posed.claim.args, make_list(scope.arguments)]
        if (outline := solver.first("relevant_outline", inputs, 1, "proposing")) is None:
            return False
        self._marks.append(outline[0])
        return outline[0] not in self._given

    def checked(self, fillings: Mapping[str, s.Node]) -> Answer | None:
        if (problem := self.posed(fillings)) is None:
            return None
        solver = Solver(self.solver.scope, self.solver.options, self.solver.budget)
        try:
            proof = complete(solver, problem)
        except InputError:
            return None
        derivations = []
        for claim in problem.directions:
            wanted = "derivation" if solver.options.derivation else "verdict"
            if relation := solver.options.relation:
                found = solver.deepened(
                    "prove_in_layer",
                    [relation, claim],
                    range(strategy("candidate_levels"))[1:],
                    "layers",
                )
            else:
                found = proof or solver.deepened(
                    "prove", [claim, wanted], range(strategy("candidate_levels"))
                )
            if found is None:
                return None
            steps = checked_steps(found[0])
            derivations.append(DotDerivation(steps, problem.names) if steps else None)
        self._given.update(self._marks)
        return self.answer(
            fillings, derivations[0], converse=derivations[-1] if len(derivations) > 1 else None
        )

    def answer(
        self,
        fillings: Mapping[str, s.Node],
        derivation: DotDerivation | None,
        basis: bool | None = None,
        converse: DotDerivation | None = None,
    ) -> Answer:
        question, style = self.problem.question, self.problem.names.style
        text = show(answer_tree(question, fill(question, fillings)), style)
        written = {name: show(fillings[name], style) for name in self.hole_names}
        return Answer(text, derivation, written, basis, converse)

    def derivation(self, reply: Term | str) -> DotDerivation | None:
        steps = checked_steps(reply)
        return (
            DotDerivation(steps, self.problem.names)
            if steps and self.solver.options.derivation
            else None
        )
