"""Runs a changed calculus by its rules as they are written, with the search of a defined one.

That search knows nothing of DOT, so it finds less, but it may end, and so show a `no`.
"""

from __future__ import annotations

from collections.abc import Generator, Sequence
from contextlib import closing

from dotlog.core.defining import solving
from dotlog.core.defining.compiling.scheduling import Scheduler
from dotlog.core.grammars.nodes import constructor_and_parts, is_a, node
from dotlog.core.running.catalogue import RuleSet
from dotlog.languages.dot.environments.additions import definition_for
from dotlog.languages.dot.environments.readback import Names
from dotlog.languages.dot.environments.scope import EMPTY, bindings_of, extended
from dotlog.languages.dot.searching.solver import Solver
from dotlog.languages.dot.searching.strategy import strategy
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.terms import Term, Value, bottom_up, elements, make, make_list

_SUBTYPING = "<:", 2


def as_node(core: Value, holes: Sequence[int] = ()) -> Value:
    """A term or a context. `holes` has the number of the hole at each site."""
    done: dict[Value, Value] = {}
    for part in bottom_up([core]):
        parts = [done.get(part, part) for part in part.args]
        if part.functor == "var":
            done[part] = make("named", part.args[0].args[1])
        elif part.functor == "hole":
            done[part] = make("hole", holes[part.args[0]])
        else:
            is_kept = part.functor in ("bind", "bound")
            done[part] = make(part.functor, *parts) if is_kept else node(part.functor, parts)
    return done.get(core, core)


class Cores:
    """Turns nodes back into the terms of DOT."""

    def __init__(self) -> None:
        self._known: dict[tuple[Value, Value], Value] = {}

    def context(self, value: Value) -> Value:
        if isinstance(value, Term) and (value, "") not in self._known:
            outer = self.context(value.args[0])
            self._known[value, ""] = extended(outer, self.term(value.args[2], outer))
        return self._known.get((value, ""), EMPTY)

    def term(self, value: Value, context: Value) -> Value:
        if isinstance(value, Term) and value.functor == "named":
            return make("var", bindings_of(context)[value.args[0] - 1])
        constructor, parts = constructor_and_parts(value)
        if parts and (value, context) not in self._known:
            arguments = [self.term(part, context) for part in parts]
            self._known[value, context] = make(str(constructor), *arguments)
        return self._known.get((value, context), value)

    def step(self, value: Term) -> Value:
        if (value, "") not in self._known:
            rule, context, claim, premises = value.args
            inner = make_list([self.step(premise) for premise in elements(premises)])
            core_context = self.context(context)
            self._known[value, ""] = make(
                "step", rule, core_context, self.term(claim, core_context), inner
            )
        return self._known[value, ""]


class AsWritten:
    def __init__(self, solver: Solver) -> None:
        calculus = solver.scope.calculus
        self.solver, self.context = solver, as_node(solver.scope.context)
        self.definition = definition_for(
            RuleSet(calculus.language, calculus.name, calculus.extensions)
        )
        self.search = solving.Solver(self.definition, solver.options.engine, solver.budget)
        self.is_whole = "records" not in calculus.syntax

    def _replaces_paths(self, claim: Value) -> bool:
        """Here that is done only in the nodes of DOT, so not in an added form."""
        calculus, (name, parts) = self.solver.scope.calculus, constructor_and_parts(claim)
        key = str(name), len(parts)
        reaches = key == _SUBTYPING or Scheduler(self.definition.clauses, {}).leads_to(
            key, _SUBTYPING
        )
        return reaches and calculus.added is not None and "singletons" in calculus.syntax

    def answers(self, claim: Value, holes: int) -> Generator[tuple[list[Value], Term], None, None]:
        """The fillings, and a derivation that the kernel of DOT has accepted."""
        if "records" in self.solver.scope.calculus.syntax:
            return
        self.is_whole &= not self._replaces_paths(claim)
        with closing(self.search.answers(self.context, claim, holes)) as found:
            for values, step in found:
                cores = Cores()
                steps = cores.step(step)
                if not isinstance(steps, Term) or self.solver.first("verify", [steps]) != (
                    "accepted",
                ):
                    # DOT's kernel runs side conditions in their written order; this search may not.
                    self.is_whole = False
                    continue
                yield [cores.term(value, self.solver.scope.context) for value in values], steps


def by_the_rules_as_written(
    solver: Solver, claim: Term, names: Names
) -> tuple[str, Term | None, None, None, tuple[str, ...]] | None:
    """The fields of an outcome, unless the search gives up."""
    budget, as_written, asked = solver.budget, AsWritten(solver), as_node(claim)
    before, steps = budget.patience, strategy("as_written_steps") * solver.options.timeout
    budget.patience = min(before, budget.steps + steps)
    try:
        with closing(as_written.answers(asked, 0)) as answers:
            if found := next(answers, None):
                return "yes", found[1], None, None, ()
        if as_written.search.doubts or not as_written.is_whole:
            return None
        return "no", None, None, None, _why(as_written, asked, names) if solver.options.why else ()
    except OutOfBudget as stop:
        if stop.resource != "patience":
            raise
        return None
    finally:
        budget.patience = before


def _why(as_written: AsWritten, claim: Value, names: Names) -> tuple[str, ...]:
    cores, lines = Cores(), [names.worded(Cores().term(claim, as_written.solver.scope.context))]
    for need, _ in as_written.search.blame(as_written.context, claim, 0):
        if need.goal.kind != "premise" or is_a("listed", need.context):
            return (*lines, f"a side condition of {need.clause.rule} fails")
        needed = cores.term(node(need.goal.name, need.parts), cores.context(need.context))
        lines.append(f"{names.worded(needed)} (for {need.clause.rule})")
    return (*lines, "no rule concludes that")
