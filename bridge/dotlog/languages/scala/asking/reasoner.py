"""Runs the rules of Scala on a table of declarations."""

from collections.abc import Callable, Generator, Mapping, Sequence
from contextlib import closing
from typing import NamedTuple

from dotlog.core.input.errors import InternalError
from dotlog.core.running.catalogue import RuleSet
from dotlog.core.running.hosts import program_for
from dotlog.core.running.options import Options
from dotlog.core.running.reasons import doubt_reason
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.naming.printing import gap_text
from dotlog.languages.scala.naming.scopes import is_a
from dotlog.languages.scala.naming.stock import SharingOracle, Stock, budget_in_use
from dotlog_engine.runs import Budget, Sharing, Solution, slices
from dotlog_engine.terms import CONS, Term, Value, bottom_up, make, make_list

Oracle = Callable[[Term], Value]
_MOST_NAMED: int = strategy("shown")["gaps"]


class Decision(NamedTuple):
    """`verdict` may also be `fault`. `found` is the derivation, the blame or the fault."""

    verdict: str
    context: Value
    claim: Term
    facts: Mapping[Term, Value]
    found: Value | None = None
    reason: str | None = None


def stated(facts: Mapping[Value, Value]) -> Oracle:
    """What a saved table does not state is a gap."""
    gap = make("gap", "a declaration that the table lacks")
    absent = {
        "class": make("class", "[]", make_list([gap]), "none", "[]"),
        "declares": make_list([make("entry", "public", gap)]),
        "children": make_list([gap]),
        "info": gap,
    }
    return lambda question: facts.get(question, absent.get(question.functor, "none"))


def _depth(terms: Sequence[Value]) -> int:
    depths: dict[Value, int] = {}
    for term in bottom_up(terms):
        depths[term] = max([depths.get(argument, 0) for argument in term.args]) + (
            0 if term.functor == CONS else 1
        )
    return max(depths.values(), default=0)


class Reasoner:
    def __init__(
        self,
        calculus: RuleSet,
        oracle: Oracle,
        options: Options,
        budget: Budget,
        stocks: dict[str, Stock] | None = None,
    ) -> None:
        self.calculus, self.oracle, self.options, self.budget = calculus, oracle, options, budget
        # One for each part of the rules.
        self.stocks = stocks
        self.stock: Stock | None = None
        self.typing_part = "typing"
        # Of the last run: what it was told, the gaps that a failure met, and its doubts.
        self.facts: dict[Term, Value] = {}
        self.gaps: list[Term] = []
        self.doubts: frozenset[str] = frozenset()

    def _given(self, question: Term) -> Value:
        if question.functor == "touched":
            self.gaps.append(question.args[0])
            return "noted"
        token = budget_in_use.set(self.budget)
        try:
            self.facts[question] = answer = self.oracle(question)
        finally:
            budget_in_use.reset(token)
        if self.stock:
            self.stock.note(question, answer)
        return answer

    def solutions(
        self, entry: str, inputs: Sequence[Value], part: str = "search", **limits: int
    ) -> Generator[Solution, None, None]:
        """Raises OutOfBudget. `depth` counts from that of the inputs."""
        self.facts, self.gaps = {}, []
        limits["depth"] = _depth(inputs) + limits.get("depth", strategy("depths")[0])
        program = program_for(self.calculus, part, self.options.engine)
        self.stock = None if self.stocks is None else self.stocks.setdefault(part, Stock())
        base = self.stock.base(program, self.budget) if self.stock else None
        shared = self.oracle if isinstance(self.oracle, SharingOracle) else None
        sharing = Sharing(shared.memo.tables(program), shared.is_lasting) if shared else None
        steps = self.budget.steps_left
        run = program.start(entry, inputs, limits, steps, base, self._given, sharing=sharing)
        try:
            yield from filter(None, slices(run, self.budget))
            self.doubts = run.doubts
        finally:
            run.close()
            if shared:
                shared.memo.steps += run.steps

    def first(
        self, entry: str, inputs: Sequence[Value], part: str = "search", **limits: int
    ) -> Value | None:
        with closing(self.solutions(entry, inputs, part, **limits)) as solutions:
            return next((solution[0] for solution in solutions), None)

    def decide(self, context: Value, claim: Term, written: Sequence[Value] = ()) -> Decision:
        """`written` are the types to be examined for faults first."""
        options = self.options
        wanted = "why" if options.why else "derivation" if options.derivation else "verdict"
        wanted = "why" if options.cause and claim.functor == "<:" else wanted
        entry, part = ("decide", "search") if claim.functor == "<:" else ("type_check", "filling")
        if claim.functor == ":" and not is_a(claim.args[0], "whole"):
            entry, part = "expression_check", self.typing_part
        for depth in strategy("depths"):
            inputs = [context, *claim.args, make_list(written), wanted]
            outcome = self.first(entry, inputs, part, depth=depth)
            if outcome == "rejected":
                raise InternalError("the kernel refused a derivation of the search")
            if isinstance(outcome, Term):
                found = outcome.args[0] if isinstance(outcome.args[0], Term) else None
                return Decision(outcome.functor, context, claim, self.facts, found)
            if "depth" not in self.doubts:
                break
        return Decision("unknown", context, claim, self.facts, reason=self._reason())

    def _reason(self) -> str:
        if "depth" in self.doubts:
            return "a type kept growing as it unfolded"
        if not (named := list(dict.fromkeys(map(gap_text, self.gaps)))):
            return doubt_reason(self.doubts)
        more = f", and {len(named) - _MOST_NAMED} more" if len(named) > _MOST_NAMED else ""
        return f"the answer may depend on {'; '.join(named[:_MOST_NAMED])}{more}"
