"""Finds Scala expressions of a type: each method becomes a function of its receiver."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from typing import Any

from dotlog.model.environments.problem import Problem
from dotlog.model.results.verdicts import Answer
from dotlog.notation import syntax as s
from dotlog.notation.errors import InputError
from dotlog.notation.items import AssumeItem
from dotlog.notation.text import Text
from dotlog.services.answering.workspace import Workspace
from dotlog.services.enumerating.base import Enumeration
from dotlog.services.enumerating.proposals import Proposals
from dotlog.services.scala.components import Component, Gatherer
from dotlog.services.scala.expressions import Unwritable, Writer
from dotlog.services.scala.functions import FunctionEncoder
from dotlog.services.scala.labels import LIB, meet
from dotlog.services.scala.symbols import Symbol
from dotlog.services.scala.types import Single, Type, parts
from dotlog.services.scala.viewpoint import Viewpoint
from dotlog.services.searching.options import Options
from dotlog.services.searching.solver import Solver
from dotlog.services.searching.strategy import strategy
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import Budget
from dotlog_engine.terms import Term, make, make_list

NO_MORE = "no further expression was found; the search is not complete for Scala"


class Synthesis:
    """A relevant expression uses each of `arguments`."""

    def __init__(
        self,
        viewpoint: Viewpoint,
        goal: Type,
        arguments: Sequence[Symbol],
        options: Options,
        budget: Budget,
        is_usable: Callable[[Symbol], bool] = lambda _: True,
    ) -> None:
        self.viewpoint, self.goal, self.options, self.budget = viewpoint, goal, options, budget
        components = Gatherer(viewpoint, is_usable).gathered(goal)
        budget.check()
        self.encoder = encoder = FunctionEncoder(viewpoint.resolver)
        encoder.labels(LIB, LIB, False)
        self.components = {
            encoder.labels(("component", number), one.symbol.name, False): one
            for number, one in enumerate(components)
        }
        asked = [goal, *[one for component in components for one in component.types()[:-1]]]
        self._singled = {
            part.path for one in asked for part in parts(one) if isinstance(part, Single)
        }
        library, (bindings, wanted) = encoder.encode(self._encoded)
        self.workspace = Workspace("pdot")
        try:
            self.workspace.add(AssumeItem((library, *bindings), -1), Text(), options)
            question = s.Typing(s.Hole("1"), wanted)
            self.problem = Problem(self.workspace.scope, question, (Text(), Text()), holes=True)
        except InputError:
            raise OutOfBudget("size") from None
        variables = self.workspace.scope.variables
        own = {
            one.symbol: variables[name] for name, one in self.components.items() if not one.receiver
        }
        self._arguments = [own[one] for one in arguments if one in own]
        self._using = [own[one] for one in arguments if one in own and one.name in options.using]

    def _encoded(self) -> tuple[list[s.Binding], s.Type]:
        self.budget.check()
        bindings = [s.Binding(name, self._function(one)) for name, one in self.components.items()]
        return bindings, self.encoder.type(self.goal, False)

    def _function(self, component: Component) -> s.Type:
        encoder = self.encoder
        with encoder.binding([one.symbol for one in component.parameters]) as names:
            *given, result = component.types()
            named = component.path in self._singled and component.path
            made = encoder.type(Single(named) if named else result, True)
            for one in reversed(given):
                made = s.All(None, encoder.type(one, False), made)
            for name, parameter in zip(
                reversed(names), reversed(component.parameters), strict=True
            ):
                bounds = encoder.type(parameter.lower, True), encoder.type(parameter.upper, False)
                made = s.All(name, s.Mu(name, meet([s.Member("T", *bounds)])), made)
        return made

    def answers(self, notes: list[str]) -> Generator[Answer, None, None]:
        using = make_list(self._using)
        if self.options.relevant:
            falls_back, found = self.options.falls_back, False
            self.budget.reserve = (
                falls_back * (1 - strategy("relevant_share")) * self.budget.seconds
            )
            try:
                for answer in self._checked(make("relevant", using, make_list(self._arguments))):
                    found, self.budget.reserve = True, 0.0
                    yield answer
            except OutOfBudget:
                if found or not falls_back:
                    raise
            self.budget.reserve = 0.0
            if found or not falls_back:
                return
            notes.append("no term was found that uses every argument, so this is the plain list")
        yield from self._checked(make("using", using))

    def _checked(self, demanded: Term) -> Iterator[Answer]:
        scope, problem = self.workspace.scope, self.problem
        solver = Solver(scope, self.options._replace(relevant=False, using=()), self.budget)
        checker, seen = Enumeration(solver, problem), set()
        hidden = [scope.variables[LIB]]
        proposals = Proposals(
            solver, problem.names, {}, (scope.context, problem.claim.args[1], hidden)
        )
        with closing(proposals.candidates(demanded)) as candidates:
            for candidate in filter(None, candidates):
                try:
                    writer = Writer(self.viewpoint, self.encoder, self.components, problem.names)
                    text = writer.expression(candidate.proposal, self.goal)
                except Unwritable:
                    continue
                *_, spelling = candidate.spellings
                if text not in seen and (answer := checker.checked({"1": spelling})):
                    seen.add(text)
                    yield Answer(text, answer.derivation, encoding=self._encoding(spelling, text))
                    self.budget.patience = self.budget.steps + int(
                        strategy("patience") * self.options.timeout
                    )

    def _encoding(self, term: s.Term, text: str) -> dict[str, Any] | None:
        if not self.options.derivation:
            return None
        assert isinstance(question := self.problem.question, s.Typing)
        return {
            "program": self.workspace.program(),
            "ask": str(s.Typing(term, question.type)),
            "of": text,
        }
