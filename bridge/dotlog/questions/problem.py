"""A question made ready for the engine."""

from __future__ import annotations

from dotlog import syntax as s
from dotlog.language.desugaring import Lowering, lowering_for
from dotlog.language.readback import Names
from dotlog.language.scope import Scope
from dotlog.language.text import Text
from dotlog.language.trees import children, holes
from dotlog.questions.solver import Solver
from dotlog_engine.terms import Term, Value, make

# An object's self type is inferred quickly if it can be, and otherwise in full.
_ELABORATION_LEVELS = (0, 1)


def answer_tree(question: s.Subtyping | s.Typing, filled: s.Subtyping | s.Typing) -> s.Node:
    """What an answer shows: the side that had holes, or the judgement if both had."""
    sides = [
        after
        for before, after in zip(children(question), children(filled), strict=True)
        if holes(before)
    ]
    return sides[0] if len(sides) == 1 else filled


class Problem:
    """`texts` are what the two sides of the question were read from."""

    def __init__(
        self,
        scope: Scope,
        question: s.Subtyping | s.Typing,
        texts: tuple[Text, Text],
        holes: bool = False,
    ) -> None:
        self.question = question
        self.texts = texts
        self.lowering: Lowering = lowering_for(scope, texts[0])
        self.lowering.allow_holes = holes
        if isinstance(question, s.Typing):
            functor, left, right = ":", self.lowering.term(question.term), question.type
        else:
            functor, left, right = "<:", self.lowering.type(question.sub), question.super
        self.lowering.text = texts[1]
        self.claim: Term = make(functor, left, self.lowering.type(right))
        self.names = Names(scope, self.lowering.hints)
        # Guesses made while inferring self types; they weaken any later failure.
        self.doubts: frozenset[str] = frozenset()

    def prepare(self, solver: Solver) -> Term:
        """The claim, with the self types that were left to inference."""
        solver.extent = self.lowering.extent
        if self.lowering.unfinished:
            self.claim = make(":", self._elaborated(solver, self.claim.args[0]), self.claim.args[1])
            self.lowering.unfinished = False
        return self.claim

    @property
    def directions(self) -> list[Term]:
        """The claim, and for `=:=` its converse too."""
        if isinstance(self.question, s.Subtyping) and self.question.both_ways:
            return [self.claim, make("<:", *reversed(self.claim.args))]
        return [self.claim]

    def _elaborated(self, solver: Solver, term: Value) -> Value:
        for level in _ELABORATION_LEVELS:
            inputs = ["plain" if level == 0 else "full", solver.scope.context, term]
            ((finished, outcome),) = solver.solutions("elaborate", inputs, level)
            self.doubts = solver.doubts if outcome != "typed" else frozenset()
            if outcome == "typed":
                break
        result: Value = finished
        return result
