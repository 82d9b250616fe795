"""A question made ready for the engine."""

from dotlog.core.input.text import Text
from dotlog.languages.dot.environments.alignment import Spot, aligned
from dotlog.languages.dot.environments.core import functor_of
from dotlog.languages.dot.environments.lowering import Lowering, lowering_for
from dotlog.languages.dot.environments.readback import Names
from dotlog.languages.dot.environments.scope import Scope
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.trees import children, has_brackets, holes
from dotlog_engine.terms import Term, Value, make


def answer_tree(question: s.Subtyping | s.Typing, filled: s.Subtyping | s.Typing) -> s.Node:
    """What an answer shows: the side that had holes, or the judgement if both had."""
    sides = [
        after
        for before, after in zip(children(question), children(filled), strict=True)
        if holes(before)
    ]
    return sides[0] if len(sides) == 1 else filled


def may_have_brackets(node: s.Node, *texts: Text) -> bool:
    return any("[" in text.content or not text.content for text in texts) and has_brackets(node)


class Problem:
    """`texts` are what the two sides of the question were read from.

    `claim` is as it was written until `complete` gives it the parts that were left out.
    """

    def __init__(
        self,
        scope: Scope,
        question: s.Subtyping | s.Typing,
        texts: tuple[Text, Text],
        holes: bool = False,
    ) -> None:
        self.question, self.texts = question, texts
        self.scope = scope = scope.with_brackets() if may_have_brackets(question, *texts) else scope
        self.lowering: Lowering = lowering_for(scope, texts[0])
        self.lowering.allow_holes = holes
        self.marked: Term = self._lowered(question)
        self.written = self.claim = make(self.marked.functor, *map(scope.erased, self.marked.args))
        self.hints = [(scope.erased(binder), name) for binder, name in self.lowering.hints]
        self.names = Names(scope, self.hints)
        # Choices made for what was left out; they weaken any later failure.
        self.doubts: frozenset[str] = frozenset()

    def _lowered(self, question: s.Node) -> Term:
        if not isinstance(question, s.Subtyping | s.Typing):
            return self.lowering.claim(question)
        if isinstance(question, s.Typing):
            functor, left, right = ":", self.lowering.term(question.term), question.type
        else:
            functor, left, right = "<:", self.lowering.type(question.sub), question.super
        self.lowering.text = self.texts[1]
        return make(functor, left, self.lowering.type(right))

    @property
    def is_partial(self) -> bool:
        """Whether annotations or type arguments may have been left out."""
        about_term = self.claim.functor == ":" and functor_of(self.claim.args[0]) != "hole"
        return about_term and bool(self.lowering.unfinished or self.scope.has_brackets)

    def alignment(self, checked: Value) -> Spot | None:
        return aligned(self.written.args[0], checked, self.scope.has_brackets)

    def complete(self, marked_term: Value) -> None:
        """Take this for the term, and carry the user's names over to it."""
        self.marked = make(":", marked_term, self.marked.args[1])
        self.claim = make(":", self.scope.erased(marked_term), self.claim.args[1])
        if self.claim is not self.written and (root := self.alignment(self.claim.args[0])):
            names = dict(self.hints)
            for spot in root.all():
                if spot.written is not spot.checked and spot.written in names:
                    self.hints.append((spot.checked, names[spot.written]))
                    if spot.checked.functor == "new":
                        self.hints.append((make("mu", spot.checked.args[0]), names[spot.written]))
                if spot.written is not None and (name := names.get(make("value", spot.written))):
                    self.hints.append((make("value", spot.checked), name))
            self.names = Names(self.scope, self.hints)

    @property
    def directions(self) -> list[Term]:
        """The claim, and for `=:=` its converse too."""
        if isinstance(self.question, s.Subtyping) and self.question.both_ways:
            return [self.claim, make("<:", *reversed(self.claim.args))]
        return [self.claim]
