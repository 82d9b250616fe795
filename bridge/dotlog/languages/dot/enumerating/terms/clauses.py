"""Proposes a proof or a Kripke model for a propositional goal. The rules check either.

This follows Claessen and Rosén's intuit. Each subformula is an atom of some clauses. There are no
disjunctions, so those are Horn clauses, and propagation does the work of the SAT solver. To make
`a -> b` true, assume a; if b follows, the facts that it took are learnt as a new clause.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from dotlog_engine.runs import Budget
from dotlog_engine.terms import Term, Value, make, make_list


@dataclass(eq=False, slots=True)
class Clause:
    """`kind` is given, call, field, record, absurd or function. The last has a body, `steps`."""

    kind: str
    premises: Sequence[Value]
    conclusion: Value
    label: str = ""
    steps: Sequence[Clause] = ()
    mask: int = 0


@dataclass(eq=False, slots=True)
class _World:
    true: int
    later: list[_World] = field(default_factory=list)


def fields_of(record: Value) -> Iterator[tuple[str, Value]]:
    match record:
        case Term("and", (left, right)):
            yield from fields_of(left)
            yield from fields_of(right)
        case Term("fld", (label, held)):
            yield label, held


class Prover:
    def __init__(self, hypotheses: Sequence[Value], goal: Value, budget: Budget) -> None:
        self.goal, self.budget = goal, budget
        self._bits: dict[Value, int] = {}
        self._uses: dict[Value, list[Clause]] = {}
        self._learnt: list[Clause] = []
        self._functions: list[tuple[Term, int, int, int]] = []
        self._worlds: list[_World] = []
        self._seen: set[tuple[Value, bool]] = set()
        # What is true now, each with its reason, in the order in which it was found.
        self._reasons: dict[Value, Clause] = {}
        self._true = 0
        self._given = [Clause("given", (), hypothesis) for hypothesis in hypotheses]
        for hypothesis in hypotheses:
            self._clausify(hypothesis, True)
        self._wanted(goal)

    def _bit(self, formula: Value) -> int:
        return self._bits.setdefault(formula, 1 << len(self._bits))

    def _add(self, clause: Clause) -> Clause:
        self._bit(clause.conclusion)
        for premise in dict.fromkeys(clause.premises):
            clause.mask |= self._bit(premise)
            self._uses.setdefault(premise, []).append(clause)
        self._given += [] if clause.premises or clause.kind == "function" else [clause]
        return clause

    def _wanted(self, formula: Value) -> None:
        self._add(Clause("absurd", ["bot"], formula))
        self._clausify(formula, False)

    def _clausify(self, formula: Value, given: bool) -> None:
        """A formula that may be given is taken apart, and one that may be wanted is built."""
        if (formula, given) in self._seen:
            return
        self._seen.add((formula, given))
        match formula:
            case Term("all", (parameter, result)) if given:
                self._add(Clause("call", [formula, parameter], result))
                self._clausify(parameter, False)
                self._clausify(result, True)
            case Term("all", (parameter, result)):
                bits = self._bit(formula), self._bit(parameter), self._bit(result)
                self._functions.append((formula, *bits))
                self._clausify(parameter, True)
                self._wanted(result)
            case Term("and" | "fld") | "top":
                fields = list(fields_of(formula))
                for label, held in fields:
                    if given:
                        self._add(Clause("field", [formula], held, label))
                    self._clausify(held, given)
                if not given:
                    self._add(Clause("record", [held for _, held in fields], formula))

    def _conclude(self, clauses: Sequence[Clause]) -> None:
        pending = list(clauses)
        for clause in pending:
            if clause.mask & self._true == clause.mask and clause.conclusion not in self._reasons:
                self._reasons[clause.conclusion] = clause
                self._true |= self._bit(clause.conclusion)
                pending += self._uses.get(clause.conclusion, ())

    def _steps_to(self, formula: Value, known: int) -> tuple[list[Clause], list[Value]]:
        """The clauses that led to it, in order, and those of the `known` facts that they need."""
        steps: list[Clause] = []
        needed: list[Value] = []
        visited: set[Value] = set()

        def visit(formula: Value) -> None:
            if formula not in visited:
                visited.add(formula)
                if self._bits[formula] & known:
                    needed.append(formula)
                    return
                for premise in self._reasons[formula].premises:
                    visit(premise)
                steps.append(self._reasons[formula])

        visit(formula)
        return steps, needed

    def _search(self, goal: int) -> _World | None:
        """None once the goal is true. Else a world with all that is true now, but not the goal."""
        while not self._true & goal:
            before, later = self._true, []
            for function, function_bit, parameter, result in self._functions:
                if self._true & goal:
                    return None
                if self._true & function_bit or (
                    self._true & parameter and not self._true & result
                ):
                    continue
                asked = self._true | parameter
                above = (w for w in reversed(self._worlds) if w.true & asked == asked)
                world = next((w for w in above if not w.true & result), None)
                if world := world or self._assuming(function, result):
                    # It has all that is true now, so if it lacks the goal it will do as it is.
                    if not world.true & goal:
                        return world
                    later.append(world)
            if self._true == before:
                self._worlds.append(_World(before, list(dict.fromkeys(later))))
                return self._worlds[-1]
        return None

    def _assuming(self, function: Term, result: int) -> _World | None:
        self.budget.steps += 1
        self.budget.check()
        known, facts, learnt = self._true, len(self._reasons), len(self._learnt)
        self._conclude([Clause("given", (), function.args[0])])
        if (world := self._search(result)) is None:
            steps, needed = self._steps_to(function.args[1], known)
            body = [step for step in steps if step.kind != "given"]
            needed = [premise for premise in needed if premise != function.args[0]]
            self._learnt.append(self._add(Clause("function", needed, function, steps=body)))
        while len(self._reasons) > facts:
            self._reasons.popitem()
        self._true = known
        self._conclude(self._learnt[learnt:])
        return world

    def outcome(self) -> list[Clause] | Term:
        """The steps that prove the goal, or a model for rules/dot/synthesis/refuting/kripke.pl."""
        self._conclude(self._given)
        if (root := self._search(self._bit(self.goal))) is None:
            return [step for step in self._steps_to(self.goal, 0)[0] if step.kind != "given"]
        atoms = [
            (formula, bit)
            for formula, bit in self._bits.items()
            if getattr(formula, "functor", "") == "sel"
        ]
        made: dict[_World, Term] = {}
        for world in self._worlds:
            true = make_list([atom for atom, bit in atoms if world.true & bit])
            made[world] = make(
                "kripke", true, make_list([made[successor] for successor in world.later])
            )
        return made[root]
