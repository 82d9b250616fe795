"""Proves a negation, by following every way in which its goals might hold to a contradiction.

The equations of each case stay as hypotheses, and `congruence` draws what follows from them.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol

from dotlog.core.input.errors import InputError
from dotlog.languages.defined.coq.formulas import (
    FUNCTIONS,
    LISTINGS,
    SET,
    Atom,
    Body,
    Call,
    Cofinite,
    Condition,
    Goal,
    Node,
    Not,
    Relation,
    Variable,
    free_in,
    goal_with,
)
from dotlog.languages.defined.coq.replaying.lemmas import Lemmas, block, renaming
from dotlog.languages.defined.coq.replaying.solving import (
    CERTAIN,
    GUESS,
    LOOKUPS,
    WAITING,
    Solution,
    Solver,
    renamed,
)
from dotlog.languages.defined.coq.writing.layout import applied, bare
from dotlog_engine.terms import Term

# Each goal that is assumed, with the name of its hypothesis.
_Assumed = list[tuple[str, Goal]]


class Proofs(Protocol):
    def fact(self, goal: Goal) -> str: ...
    def exhibited(self, body: Body, solution: Solution) -> list[str]: ...
    def number(self) -> int: ...


class Refuter:
    def __init__(self, solver: Solver, lemmas: Lemmas, proofs: Proofs) -> None:
        self.solver, self.lemmas, self.proofs = solver, lemmas, proofs
        self._names: dict[Variable, str] = {}

    def script(self, negation: Not) -> list[str]:
        self._negation = negation
        pattern, rows, assumed = self._opened(negation.body)
        return [f"intros {pattern}.", *rows, *self._contradiction(assumed)]

    def _new(self, stem: str) -> str:
        return f"{stem}_{self.proofs.number()}"

    def _declared(self, variables: Sequence[Variable]) -> list[str]:
        self._names |= {variable: self._new("v") for variable in variables}
        return [self._names[variable] for variable in variables]

    def _opened(self, body: Body) -> tuple[str, list[str], _Assumed]:
        """The pattern that takes a proof of the body apart, and the rows that follow it."""
        assumed = [(self._new("H"), goal) for goal in body.goals]
        *names, pattern = [*self._declared(body.quantified()), *[name for name, _ in assumed]]
        for name in reversed(names):
            pattern = f"[{name} {pattern}]"
        return pattern, *self._with_definitions(body, assumed)

    def _with_definitions(self, body: Body, assumed: _Assumed) -> tuple[list[str], _Assumed]:
        """Each call in the hypotheses becomes a variable with an equation."""
        results = body.bound()[len(body.quantified()) :]
        names, rows, equations = self._declared(results), [], _Assumed()
        printer = self.lemmas.given(self._names)
        for name, definition in zip(names, body.definitions, strict=True):
            equations.append((equation := self._new("H"), definition))
            stated = f"assert ({equation} : {printer.goal(definition)}) by reflexivity"
            rows.append(f"pose ({name} := {bare(printer.call(definition))}); {stated}.")
        for hypothesis, goal in assumed:
            if set(results) & set(free_in([goal])):
                rows.append(f"change ({printer.goal(goal)}) in {hypothesis}.")
        rows += [f"clearbody {' '.join(reversed(names))}."] if names else []
        return rows, [*equations, *assumed]

    def _rank(self, goal: Goal) -> int:
        """Only a goal whose answers Coq can list is of use."""
        if isinstance(goal, Cofinite):
            return GUESS if all(map(self.solver.is_known, free_in([goal]))) else WAITING
        if isinstance(goal, Condition) and goal.name not in ("=", *LOOKUPS, "append"):
            inputs = goal.arguments[:-1] if goal.name in FUNCTIONS else goal.arguments
            is_ready = all(map(self.solver.is_known, inputs)) and goal.name not in LISTINGS
            return CERTAIN if is_ready else WAITING
        return self.solver.rank(goal)

    def _contradiction(self, assumed: _Assumed) -> list[str]:
        self.solver.count_a_step()
        ranks = [self._rank(goal) for _, goal in assumed]
        if min(ranks, default=WAITING) == WAITING:
            place = self._negation.place
            message = f"dotlog cannot show in Coq that what stands under {place.text} fails"
            raise InputError(message, place.line or None, source=place.file or None)
        position = ranks.index(min(ranks))
        (name, goal), rest = assumed[position], assumed[:position] + assumed[position + 1 :]
        if isinstance(goal, Cofinite):
            return self._instantiated(name, goal, rest)
        if isinstance(goal, Condition) and goal.name == "=":
            return self._equal([(goal.arguments[0], goal.arguments[1])], rest)
        is_known = all(map(self.solver.is_known, free_in([goal])))
        if is_known and self.solver.holds(goal):
            return self._contradiction(rest)
        if isinstance(goal, Call):
            return self._cases(name, goal, [] if is_known else rest)
        inputs = [goal]
        if isinstance(goal, Condition) and self._computes(goal):
            inputs = [goal._replace(arguments=goal.arguments[:-1])]
        values = {v: self.solver.resolved(v) for v in free_in(inputs) if self.solver.is_known(v)}
        rows = [
            f"try replace {self._names[v]} with {self.lemmas.term(value)} in {name} by congruence."
            for v, value in values.items()
        ]
        return [*rows, *self._used(name, goal_with(goal, values), rest)]

    def _computes(self, goal: Condition) -> bool:
        return goal.name in FUNCTIONS and all(map(self.solver.is_known, goal.arguments[:-1]))

    def _used(self, name: str, goal: Goal, rest: _Assumed) -> list[str]:
        """The hypothesis now states the values that are known."""
        if isinstance(goal, Not):
            solution = self.solver.solution(goal.body)
            assert solution is not None
            return [f"apply {name}.", *self.proofs.exhibited(goal.body, solution)]
        assert isinstance(goal, Condition)
        if self._computes(goal):
            *inputs, result = goal.arguments
            value = self.solver.values.result(goal, inputs)
            fact = self.proofs.fact(goal._replace(arguments=(*inputs, value)))
            row = f"pose proof (eq_trans {name} (eq_sym {fact}))."
            return [row, *self._equal([(result, value)], rest)]
        if goal.name == "false":
            return [f"exact {name}."]
        if goal.name not in (*LOOKUPS, "append"):
            return [f"exact ({self.proofs.fact(Not(Body((), (goal,))))} {name})."]
        choices = self.solver.choices(goal, goal.arguments)
        listing = {
            "element": f"apply (proj1 (in_set_of _ _)) in {name}; ",
            "append": f"apply Replay.in_splits in {name}; cbn in {name}; ",
        }
        pattern = f"[{name}|" * len(choices) + "[]" + "]" * len(choices)
        rows = [f"{listing.get(goal.name, '')}destruct {name} as {pattern}."]
        return rows + [row for pairs in choices for row in block(self._equal(pairs, rest))]

    def _equal(self, pairs: Sequence[tuple[Node, Node]], rest: _Assumed) -> list[str]:
        with self.solver.trying():
            for pair in pairs:
                if clash := self.solver.unify(*pair):
                    left, right = clash
                    if isinstance(left, Atom) or (isinstance(left, Term) and left.functor == SET):
                        differ = self.proofs.fact(Not(Body((), (Condition("=", (left, right)),))))
                        return [f"pose proof {differ}; congruence."]
                    return ["congruence."]
            return self._contradiction(rest)

    def _cases(self, name: str, call: Call, rest: _Assumed) -> list[str]:
        arguments, cases = ["_"] * len(call.arguments), ["_"] * len(call.relation.rules)
        rows = [f"refine {applied(self._inversion(call.relation), *arguments, name, *cases)}."]
        for rule, _ in map(renamed, call.relation.rules):
            equations = [
                Condition("=", pair) for pair in zip(call.arguments, rule.head, strict=True)
            ]
            assumed: _Assumed = [(self._new("H"), goal) for goal in (*equations, *rule.body.goals)]
            introduced = [*self._declared(rule.body.quantified()), *[name for name, _ in assumed]]
            defining, assumed = self._with_definitions(rule.body, assumed)
            start = [f"intros {' '.join(introduced)}."] if introduced else []
            rows += block([*start, *defining, *self._contradiction([*assumed, *rest])])
        return rows

    def _inversion(self, relation: Relation) -> str:
        """That a call holds by one of its helper's clauses."""
        arguments = [f"v_{number}" for number in range(len(relation.types))]
        cases, patterns, proofs = list[str](), list[str](), list[str]()
        for rule in relation.rules:
            variables = rule.body.quantified()
            printer = self.lemmas.binding(variables).defining(rule.body.definitions)
            formulas = [
                f"{a} = {printer.term(part)}" for a, part in zip(arguments, rule.head, strict=True)
            ]
            formulas += [*map(printer.goal, rule.body.goals), "False"]
            quantifier = f"forall {printer.typed(variables)}, " if variables else ""
            cases.append(f"({quantifier}{' -> '.join(formulas)})")
            given = [f"v_{len(arguments) + number}" for number in range(len(variables))]
            held = [f"H_{len(relation.rules) + number}" for number in range(len(rule.body.goals))]
            patterns.append(" ".join([*given, *held]))
            case = applied(f"H_{len(proofs)}", *given, *["eq_refl"] * len(arguments), *held)
            proofs.append(f"exact {case}")
        quantifier = f"forall {' '.join(arguments)}, " if arguments else ""
        statement = " -> ".join([bare(applied(relation.identifier, *arguments)), *cases, "False"])
        names = " ".join([f"H_{number}" for number in range(len(cases))])
        script = [
            f"intros {' '.join(arguments)} H_0;",
            f"destruct H_0 as [{' | '.join(patterns)}]; intros {names}.",
            *[f"{{ {proof}. }}" for proof in proofs],
        ]
        return self.lemmas.fact(quantifier + statement, lambda: script)

    def _instantiated(self, name: str, goal: Cofinite, rest: _Assumed) -> list[str]:
        """With names that the hypothesis does not exclude."""
        rows, avoided = [], self.lemmas.given(self._names).term(goal.avoided)
        with self.solver.trying():
            for variable, chosen in zip(goal.names, self._declared(goal.names), strict=True):
                atom = self.solver.new_name()
                self.solver.unify(variable, atom)
                new, fresh, outer = self._new("H"), self._new("H"), self._new("outer")
                rows += [
                    f"destruct (Replay.another {avoided} (Replay.avoided nm))",
                    f"  as ({chosen} & {new} & {fresh}); specialize ({name} {chosen} {new}).",
                    renaming(atom.number, outer, chosen, fresh),
                    f"assert ({chosen} = nm {atom.number}) by reflexivity.",
                    *[f"assert ({outer} {n} = nm {n}) by reflexivity." for n in range(atom.number)],
                ]
                avoided = f"({chosen} :: {avoided})"
            pattern, defining, assumed = self._opened(goal.body)
            rows += [f"revert {name}; intros {pattern}.", *defining]
            return [*rows, *self._contradiction([*assumed, *rest])]
