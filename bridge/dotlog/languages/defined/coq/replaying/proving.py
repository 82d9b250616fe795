"""Proves each step of a derivation by the constructor of its rule."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count

from dotlog.core.defining.reading.clauses import COMPARISONS
from dotlog.core.input.errors import InputError
from dotlog.languages.defined.coq.formulas import (
    FUNCTIONS,
    Atom,
    Body,
    Call,
    Cofinite,
    Condition,
    Goal,
    Not,
    Rule,
    Variable,
    conditions,
    free_in,
    goal_with,
)
from dotlog.languages.defined.coq.replaying.lemmas import Lemmas, block, renaming
from dotlog.languages.defined.coq.replaying.refuting import Refuter
from dotlog.languages.defined.coq.replaying.solving import Solution, Solver, sought
from dotlog.languages.defined.coq.replaying.values import Values, members_of
from dotlog.languages.defined.coq.translating.theory import Theory
from dotlog.languages.defined.coq.writing.layout import applied

_AVOIDED = "(Replay.avoided nm)"


class Prover:
    def __init__(self, theory: Theory, values: Values) -> None:
        self.theory, self.values = theory, values
        self.solver, self.lemmas = Solver(theory, values), Lemmas(theory, values)
        self._steps: dict[tuple[object, ...], str] = {}
        self._numbers = count(1)

    def step(self, name: str, conclusion: Call, premises: Sequence[Call]) -> str:
        """The name of its lemma. Its premises have theirs already."""
        self.solver.begin(conclusion, premises)
        if (found := self.solver.instance(conclusion, [self.theory.rules[name]])) is None:
            raise InputError(
                f"a step by '{name}' does not fit that rule in Coq; it may let a fresh name out"
            )
        lemma = self.lemmas.lemma(self.lemmas.goal(conclusion), self._by_rule(conclusion, *found))
        self._steps[conclusion[:2]] = lemma
        return lemma

    def fact(self, goal: Goal) -> str:
        """A term that proves a goal without unknowns."""
        if isinstance(goal, Call) and goal.relation.is_judgement:
            return f"({self._steps[goal[:2]]} nm)"
        return self.lemmas.fact(self.lemmas.goal(goal), lambda: self._proof(goal))

    def _proof(self, goal: Goal) -> list[str]:
        match goal:
            case Call(relation):
                found = self.solver.instance(goal, relation.rules)
                assert found is not None
                return self._by_rule(goal, *found)
            case Condition("member" | "binds", arguments):
                position = members_of(arguments[-1]).index(sought(goal))
                return [f"do {position} right; left; reflexivity."]
            case Not(body=Body((), (Condition() as condition,))) if condition.name not in FUNCTIONS:
                return self._computed(condition)
            case Not():
                return Refuter(self.solver, self.lemmas, self).script(goal)
        assert isinstance(goal, Condition)
        return self._computed(goal)

    def _computed(self, goal: Condition) -> list[str]:
        if goal.name in COMPARISONS:
            return ["cbv; intuition congruence."]
        return ["unfold binds; Replay.finite." if goal.name == "binds" else "Replay.finite."]

    def _by_rule(self, conclusion: Call, rule: Rule, solution: Solution) -> list[str]:
        body = rule.body
        terms, rows = self._premises(body, solution)
        proof = applied(rule.identifier, *self._witnesses(body, solution), *terms)
        head = conclusion._replace(arguments=rule.head)
        for motive, call, value, equation in self._rewrites(head, body.definitions, solution):
            proof = applied("@eq_ind_r _", call, motive, proof, value, equation)
        return [f"{'refine' if rows else 'exact'} {proof}.", *rows]

    def _witnesses(self, body: Body, solution: Solution) -> list[str]:
        values = [self.lemmas.term(solution[variable]) for variable in body.variables]
        return [_AVOIDED, *values] if body.avoided else values

    def exhibited(
        self, body: Body, solution: Solution, outer: Sequence[Condition] = ()
    ) -> list[str]:
        """The proof of `exists ..., ... /\\ ...`, under these definitions."""
        terms, rows = self._premises(body, solution, outer)
        proof = terms[-1]
        for term in reversed(terms[:-1]):
            proof = applied("conj", term, proof)
        witnesses = [f"exists {witness}." for witness in self._witnesses(body, solution)]
        return [*witnesses, f"{'refine' if rows else 'exact'} {proof}.", *rows]

    def _premises(
        self, body: Body, solution: Solution, outer: Sequence[Condition] = ()
    ) -> tuple[list[str], list[str]]:
        """A term for each goal. That of a cofinite one is a hole, which the rows fill."""
        terms, rows, definitions = [], [], [*outer, *body.definitions]
        for goal in body.goals:
            if isinstance(goal, Cofinite):
                entered = [row for name in goal.names for row in self._entered(solution[name])]
                rows += block([*entered, *self.exhibited(goal.body, solution, definitions)])
                terms.append("_")
                continue
            proof = self.fact(goal_with(goal, solution))
            for motive, call, value, equation in self._rewrites(goal, definitions, solution)[::-1]:
                proof = applied("@eq_ind _", value, motive, proof, call, equation)
            terms.append(proof)
        return terms, rows

    def number(self) -> int:
        return next(self._numbers)

    def _entered(self, atom: object) -> list[str]:
        assert isinstance(atom, Atom)
        name, fresh, outer = [f"{stem}_{self.number()}" for stem in ("v", "H", "outer")]
        return [f"intros {name} {fresh}; {renaming(atom.number, outer, name, fresh)}"]

    def _rewrites(
        self, goal: Goal, definitions: Sequence[Condition], solution: Solution
    ) -> list[tuple[str, str, str, str]]:
        """Coq computes the calls in a goal by itself, unless they make sets. Then each gets: the
        goal as a function of it, the call, its value, and the proof that those are equal."""
        needed, mentioned = list[Condition](), free_in([goal])
        for definition in reversed(definitions):
            if definition.arguments[-1] in mentioned:
                needed.insert(0, definition)
                mentioned += free_in([definition])
        if not any(self.theory.syntax.holds(type, "set") for d in needed for type in d.types):
            return []
        printer = self.lemmas.given({v: self.lemmas.term(solution[v]) for v in mentioned})
        found = []
        for position, definition in enumerate(needed):
            assert isinstance(result := definition.arguments[-1], Variable)
            abstracted = printer.given({result: "v_0"}).defining(needed[position + 1 :])
            motive = f"(fun v_0 : {printer.types.text(result.type)} => {abstracted.goal(goal)})"
            (ground,) = conditions([goal_with(definition, solution)], *FUNCTIONS)
            found.append(
                (motive, printer.call(definition), printer.term(result), self.fact(ground))
            )
        return found
