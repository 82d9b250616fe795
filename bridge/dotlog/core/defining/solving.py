"""Answers a claim of a defined calculus, by several searches that take turns."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Generator, Mapping, Sequence
from contextlib import closing, suppress
from typing import NamedTuple

from dotlog.core.defining.definition import Definition
from dotlog.core.defining.programs import program_of
from dotlog.core.defining.reading.clauses import Clause, Goal
from dotlog.core.defining.rounds import Abstractions, Found, Manner, Problem, Rounds, note
from dotlog.core.defining.strategy import strategy
from dotlog.core.grammars.forms import JUDGEMENT
from dotlog.core.grammars.nodes import (
    constructor_and_parts,
    has_holes,
    is_instance,
    listed,
    node,
    set_node,
)
from dotlog.core.running.reasons import doubt_reason
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import Budget, Run, slices
from dotlog_engine.terms import Term, Value, bottom_up, elements, make

_FOCUSED = Manner("used", is_focused=True)
_ABSTRACT = Manner("used", is_abstract=True)


class Need(NamedTuple):
    """A goal of a rule, with what is known of its context and its parts."""

    clause: Clause
    goal: Goal
    context: Value
    parts: list[Value]


class Solver:
    """If it `is_direct`, answers that need less subsumption come before smaller ones."""

    def __init__(
        self, definition: Definition, engine: str, budget: Budget, is_direct: bool = False
    ) -> None:
        self.definition, self.budget, self.is_direct = definition, budget, is_direct
        self.program = program_of(definition, engine)
        # Of the last search: why it may have missed an answer, the limits that it reached, and
        # whether its first answer was the focused one's.
        self.doubts: frozenset[str] = frozenset()
        self.limits: dict[str, int] = {}
        self.was_focused = False
        # The notes of the search that ended it.
        self._notes: list[Term] = []
        # What it has met that has no meaning.
        self.gaps: dict[str, None] = {}
        # How often each goal, a context and a claim, was being worked on when a sample was taken.
        self.samples: Counter[tuple[Value, Value]] = Counter()

    def start(self, entry: str, inputs: Sequence[Value], limits: Mapping[str, int]) -> Run:
        return self.program.start(entry, inputs, limits, self.budget.steps_left, None, self._oracle)

    def _oracle(self, question: Value) -> Value:
        match question:
            case Term("set", (members,)):
                return set_node(elements(members))
            case Term("gaps", (names,)):
                self.gaps |= {self.definition.gaps[str(name)]: None for name in listed(names)[0]}
                return "noted"
            case Term("working_on", (_, context, name, parts)):
                self.samples[context, node(name, list(elements(parts)))] += 1
                return "noted"
        raise OutOfBudget("number")

    def reason(self, doubts: Collection[str]) -> str:
        """For an `unknown` with these doubts."""
        return "; ".join(self.gaps) if "meaning" in doubts else doubt_reason(doubts)

    def answers(self, context: Value, claim: Value, holes: int) -> Generator[Found, None, None]:
        """Smallest first within a round. Afterwards, no `doubts` means that there is no other."""
        problem = self._problem(context, claim, holes)
        first, rivals = self._manners(problem)
        searches = [Rounds(problem, first, self.start, self.budget)]
        at_the_start, seen, general = self.budget.steps, set[Value](), list[Value]()
        self.was_focused = False
        try:
            while searches or rivals:
                spent = self.budget.steps - at_the_start
                for manner in [m for m, wait in rivals.items() if spent >= wait or not searches]:
                    level = min([search.used for search in searches], default=0)
                    kind = Abstractions if manner.is_abstract else Rounds
                    searches.append(kind(problem, manner, self.start, self.budget))
                    searches[-1].used = level
                    del rivals[manner]
                search, before = min(searches[::-1], key=lambda s: s.used), self.budget.steps
                found = next(search.turns, False)
                search.used += (self.budget.steps - before + 1) / self._share(search.manner, first)
                if found is False and self._ends_all(search, searches, rivals):
                    return
                if isinstance(found, Found) and _is_new(found, seen, general):
                    self.was_focused |= len(seen) == 1 and search.manner.is_focused
                    yield found
                    if not holes:
                        return
                    _dismiss(lambda manner: manner.is_abstract, searches, rivals)
        finally:
            for search in searches:
                search.turns.close()

    def _share(self, manner: Manner, first: Manner) -> int:
        shares: dict[str, int] = strategy("shares")
        if manner.is_focused:
            return shares["focused_with_an_answer" if self.was_focused else "focused"]
        if manner.is_abstract:
            return shares["abstract"]
        return shares["first" if manner == first else "other"]

    def _ends_all(self, ended: Rounds, searches: list[Rounds], rivals: dict[Manner, int]) -> bool:
        """When a fair search ends, the other fair ones add nothing. After doubts the focused and
        the abstract one go on."""
        searches.remove(ended)
        if ended.manner.is_focused or (ended.manner.is_abstract and ended.doubts):
            return False
        self.doubts, self.limits, self._notes = ended.doubts, ended.limits, ended.notes
        _dismiss(lambda manner: manner.is_fair, searches, rivals)
        return not ended.doubts

    def _problem(self, context: Value, claim: Value, holes: int) -> Problem:
        """An answer keeps its unknowns where it classifies a known subject, as a type does."""
        name, parts = constructor_and_parts(claim)
        holed = [n for n, part in enumerate(parts) if has_holes(part)] if holes else []
        subject = self.definition.judgements[str(name), len(parts)].subject
        signatures = self.definition.grammar.signatures(JUDGEMENT)
        sorts = next(s for other, s in signatures if (other, len(s)) == (name, len(parts)))
        classifies = bool(holed) and all(sorts[n].sort != sorts[subject].sort for n in holed)
        # No notation writes a context with an unknown entry.
        contexts = self.definition.grammar.trailing_contexts(str(name))
        classifies = classifies and max(holed) < len(parts) - contexts
        keeps = classifies and not self.definition.has_positions
        return Problem(
            self.definition, context, claim, holes, subject in holed, keeps, self.is_direct
        )

    def _manners(self, problem: Problem) -> tuple[Manner, dict[Manner, int]]:
        """The first search, and after how many steps each other joins it."""
        name, parts = constructor_and_parts(problem.claim)
        judgement, size = self.definition.judgements[str(name), len(parts)], problem.size
        waits = {
            reason: wait["fixed"] + wait["for_each_node"] * size
            for reason, wait in strategy("rivals").items()
        }
        mode, grammar = problem.mode, self.definition.grammar
        # Tables that invent list the instances of an answer, which unification would keep whole.
        lists_instances = problem.keeps_unknowns and "subsumption" not in judgement.roles
        is_inventing = mode in judgement.inventing and not lists_instances
        rivals = {Manner("unused"): waits["without_tables"]}
        if is_inventing:
            rivals[Manner("used")] = waits["beside_inventing"]
        if problem.holes:
            rivals |= {
                Manner("used", slow): waits["without_tables"] for slow in ("answer", "stalls")
            }
        if is_inventing or mode in judgement.exact:
            rivals[_FOCUSED] = waits["focused_beside_tables"]
        elif not problem.holes or (problem.keeps_unknowns and "generalisation" in judgement.roles):
            rivals[_FOCUSED] = 0
        else:
            rivals[_FOCUSED] = waits["focused_beside_listing"]
        # A context that is given back has new names, and a position is no name to be chosen anew.
        has_plain_names = not (self.definition.has_positions or grammar.has_context_parts)
        if has_plain_names and mode not in judgement.exact and not problem.seeks_a_subject:
            rivals[_ABSTRACT] = strategy("abstraction")["with_holes" if problem.holes else "after"]
        return Manner("inventing" if is_inventing else "used"), rivals

    def blame(
        self, context: Value, claim: Value, holes: int, rule: str | None = None
    ) -> list[tuple[Need, list[Need]]]:
        """After a `no`: the goals that fail, each for want of the next, and beside each what the
        other rules that matched need. It follows `rule` wherever that matches."""
        clauses = self.definition.clauses
        asked = [note(make("asked", n), "yes") for n, c in enumerate(clauses) if rule == c.rule]
        loops = dict.fromkeys([clause.head.name for clause in clauses if clause.head.is_each])
        entered = [note(make("goes_through_lists", name), "yes") for name in loops]
        problem = Problem(self.definition, context, claim, holes)
        notes = *asked, *entered, *self._notes
        inputs = problem.inputs(Manner("used"), strategy("numbers")["first"], *notes)
        chain = self._chain(inputs, self.limits)
        needs = [need for followed, others in chain for need in (followed, *others)]
        if any(need.goal.kind == "call" and not need.goal.is_each for need in needs):
            # A helper that the search ran on tables may have failed here only for want of room.
            room = {kind: self.limits[kind] + problem.size for kind in ("stalls", "depth")}
            allowed = self.budget.steps + strategy("explaining")["with_more_room"]
            self.budget.patience = min(self.budget.patience, allowed)
            with suppress(OutOfBudget):
                return self._chain(inputs, self.limits | room)
        return chain

    def _chain(
        self, inputs: Sequence[Value], limits: Mapping[str, int]
    ) -> list[tuple[Need, list[Need]]]:
        with closing(self.start("explain", inputs, limits)) as run:
            chain = next(filter(None, slices(run, self.budget)), ["[]"])[0]
        links = [link.args for link in elements(chain)]
        return [(self._need(need), [*map(self._need, elements(others))]) for need, others in links]

    def _need(self, need: Term) -> Need:
        number, position, context, parts = need.args
        clause = self.definition.clauses[number]
        return Need(clause, clause.pooled()[position], context, list(elements(parts)))

    def refused_step(self, step: Term) -> Term | None:
        """The first that the kernel refuses, if there is one."""
        with closing(self.start("verify", [step], strategy("checking_limits"))) as run:
            outcome = next(filter(None, slices(run, self.budget)))[0]
        return outcome.args[0] if isinstance(outcome, Term) else None


def _dismiss(
    is_needless: Callable[[Manner], bool], searches: list[Rounds], rivals: dict[Manner, int]
) -> None:
    for search in [search for search in searches if is_needless(search.manner)]:
        searches.remove(search)
        search.turns.close()
    for manner in [manner for manner in rivals if is_needless(manner)]:
        del rivals[manner]


def _is_new(found: Found, seen: set[Value], general: list[Value]) -> bool:
    """An answer is not if it has been seen, or is an instance of one with unknowns."""
    answer = make("answer", *found.values)
    if answer in seen or any(is_instance(answer, earlier, "unknown", {}) for earlier in general):
        return False
    seen.add(answer)
    if any(term.functor == "unknown" for term in bottom_up([answer])):
        general.append(answer)
    return True
