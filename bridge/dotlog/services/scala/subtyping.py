"""Decides a subtyping of Scala by its two encodings."""

from __future__ import annotations

from typing import Any, NamedTuple

from dotlog.model.environments.problem import Problem
from dotlog.model.results.derivations import Derivation
from dotlog.notation import syntax as s
from dotlog.notation.errors import InputError
from dotlog.notation.items import AssumeItem
from dotlog.notation.text import Text
from dotlog.services.answering.workspace import Workspace
from dotlog.services.deciding.judging import checked_steps
from dotlog.services.scala.encoding import Encoder
from dotlog.services.scala.labels import UNFOLDING
from dotlog.services.scala.resolving import Resolver
from dotlog.services.scala.types import Gap, Type
from dotlog.services.searching.options import Options
from dotlog.services.searching.reasons import doubt_reason
from dotlog.services.searching.solver import Solver
from dotlog.services.searching.strategy import strategy
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import Budget


class Attempt:
    """One encoding of `sub <: super`, and what the rules make of it."""

    def __init__(
        self, encoder: Encoder, sides: tuple[Type, Type], options: Options, budget: Budget
    ) -> None:
        def make() -> s.Subtyping:
            budget.check()
            wanted = encoder.type(sides[1], False)
            return s.Subtyping(encoder.type(sides[0], True), wanted)

        self.encoder, self.sides, self.workspace = encoder, sides, Workspace("pdot")
        library, self.question = encoder.encode(make)
        try:
            self.workspace.add(AssumeItem((library,), -1), Text(), options)
            self.problem = Problem(self.workspace.scope, self.question, (Text(), Text()))
        except InputError:
            raise OutOfBudget("size") from None
        self.solver = Solver(self.workspace.scope, options, budget)
        self.solver.extent = self.problem.lowering.extent
        # Level 0 draws nothing from bounds that the goal does not name, and nor does Scala.
        wanted = "derivation" if options.derivation else "verdict"
        found = self.solver.deepened("prove", [self.problem.claim, wanted], range(1))
        self.holds = found is not None
        steps = checked_steps(found[0]) if found else None
        self.derivation = Derivation(steps, self.problem.names) if steps else None
        self.doubts = self.solver.doubts - {"assumptions"}

    def encoding(self) -> dict[str, Any]:
        return {"program": self.workspace.program(), "ask": str(self.question)}


class Decision(NamedTuple):
    verdict: str
    attempt: Attempt
    reason: str | None = None


def decide(
    resolver: Resolver, sub: Type, supertype: Type, options: Options, budget: Budget
) -> Decision:
    """Raises OutOfBudget."""
    for depth in strategy("scala_depths"):
        cautious = Attempt(Encoder(resolver, False, depth), (sub, supertype), options, budget)
        if cautious.holds:
            return Decision("yes", cautious)
        last = cautious
        if cautious.encoder.gaps:
            unchecked = options._replace(derivation=False)
            last = Attempt(Encoder(resolver, True, depth), (sub, supertype), unchecked, budget)
        if not last.holds:
            if last.doubts:
                return Decision("unknown", cautious, doubt_reason(last.doubts))
            return Decision("no", last)
        gaps = [*last.encoder.gaps]
        if not any(gap.what == UNFOLDING for gap in gaps):
            break
    return Decision("unknown", cautious, _beyond(gaps))


def _beyond(gaps: list[Gap]) -> str:
    named = sorted(gaps, key=lambda gap: (gap.what == UNFOLDING, gap.what.startswith("a method")))
    more = f", and {len(named) - 3} more" if len(named) > 3 else ""
    return f"the answer may turn on what the encoding lacks: {'; '.join(map(str, named[:3]))}{more}"
