"""What the runs of the rules about one program share: facts, and the budget of their question."""

from collections.abc import Iterable, Mapping, Sequence
from contextvars import ContextVar

from dotlog.languages.scala.naming.table import is_of_the_question
from dotlog_engine.runs import Budget, Compiled, Run, slices
from dotlog_engine.terms import Term, Value, bottom_up, make_list

_FEWEST_REPEATS, _MOST_STOCKED, _MOST_REHEARSED = 40, 3000, 48
# A fact may take a run of its own, which is part of the question that asked for the fact.
budget_in_use: ContextVar[Budget | None] = ContextVar("budget_in_use", default=None)


class Stock:
    """The facts that the questions about one program ask for again and again. A finished run holds
    them on the host's side, so they cross over once."""

    def __init__(self) -> None:
        self._facts: dict[Term, Value] = {}
        self._held: set[Term] = set()
        self._runs: dict[Compiled, Run] = {}
        self._repeats = self._seen = 0
        self._searches: list[Value] = []

    def note_search(self, inputs: Sequence[Value], questions: Iterable[Term]) -> None:
        """One for a given, which met no gap and no doubt, and asked for these facts. One that
        needed no new fact has little to share."""
        is_novel, self._seen = len(self._facts) > self._seen, len(self._facts)
        has_room = len(self._searches) < _MOST_REHEARSED
        if is_novel and has_room and all(one in self._facts for one in questions):
            self._searches.append(make_list(inputs))

    def note(self, question: Term, answer: Value) -> None:
        if question in self._facts:
            self._repeats += question not in self._held
        elif (
            len(self._facts) < _MOST_STOCKED
            and not is_of_the_question(question)
            # A type that is still being inferred may be known later.
            and not any(part.functor == "inferred" for part in bottom_up([answer]))
        ):
            self._facts[question] = answer

    def base(
        self, program: Compiled, budget: Budget, limits: Mapping[str, int] | None = None
    ) -> Run | None:
        if self._repeats > max(len(self._held) // 2, _FEWEST_REPEATS):
            facts, self._repeats = dict(self._facts), 0
            inputs = [make_list(facts), *[make_list(self._searches)] * bool(self._searches)]
            entry = "rehearse" if self._searches else "warm"
            run = program.start(
                entry, inputs, limits or {}, oracle=facts.__getitem__, foreseen=list(facts)
            )
            for _ in slices(run, budget, counted=False):
                pass
            self._held, self._runs = set(facts), {program: run}
        return self._runs.get(program)
