"""Makes a counterexample smaller, for as long as its conclusion is still refuted.

First parts of its derivations are cut out or drawn anew, which needs little search however large
they are. Last one value is made smaller, and the premises are derived again around it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, suppress
from functools import lru_cache
from itertools import compress, count, islice, permutations

from dotlog.core.defining.rounds import note
from dotlog.core.defining.solving import Solver
from dotlog.core.defining.testing import batches
from dotlog.core.defining.testing.batches import Batch
from dotlog.core.defining.testing.campaigns import FOREVER
from dotlog.core.defining.testing.drawing import plans
from dotlog.core.defining.testing.drawing.plans import Place
from dotlog.core.defining.testing.judging import Instance
from dotlog.core.defining.testing.strategy import strategy
from dotlog.core.defining.testing.trials import ConjectureTrial
from dotlog.core.grammars.forms import CONTEXT
from dotlog.core.grammars.grammar import Grammar
from dotlog.core.grammars.nodes import (
    UNKNOWN,
    bindings_of,
    constructor_and_parts,
    entries_of,
    is_a,
    node,
    renamed,
    rewritten,
    size_of,
    variables_of,
)
from dotlog.core.results.derivations import premises
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import Budget
from dotlog_engine.terms import Term, Value, make, make_list


def shrunk(trial: ConjectureTrial) -> Instance:
    """Reading the premises back is slow and seldom fails, so at first only the result has that."""
    assert trial.refutation is not None
    careful = _Shrinker(trial, trial.refutation, reads_premises=True)
    found = _Shrinker(trial, trial.refutation, reads_premises=False).shrunk()
    return found if careful.refutes(found) else careful.shrunk()


def is_refuted_by_a_suspect(trial: ConjectureTrial) -> bool:
    """Those that are printed are asked again, and the first is shrunk if it is large."""
    limits = strategy("shrinking")
    if trial.retry_the_smallest():
        return True
    for suspect in [s for s in trial.suspects.shown()[:1] if s.size > limits["suspect_size"]]:
        (shrinker := _SuspectShrinker(trial, suspect)).shrunk()
        # The smallest may only have needed a larger budget.
        stride = 1 + len(shrinker.undecided) // limits["suspects_asked"]
        for smaller in shrinker.undecided[::-stride]:
            trial.suspects.add([smaller])
            if trial.retry_the_smallest() or smaller in trial.suspects.shown():
                trial.suspects.drop(suspect)
                break
    return trial.retry_the_smallest()


class _Shrinker:
    def __init__(self, trial: ConjectureTrial, found: Instance, reads_premises: bool) -> None:
        self.trial, self.best, self._reads_premises = trial, found, reads_premises
        self.limits, self.definition = strategy("shrinking"), trial.judge.definition
        self.budget = Budget(FOREVER, self.limits["all_steps"])
        self.solver = Solver(self.definition, trial.options.engine, self.budget)
        self.notes = batches.common_notes(trial.judge, trial.aim, "shrinking")
        self.notes.append(note("equating", max(strategy("swarms")["equating"])))
        if trial.statement.is_in_normal_form:
            self.notes += batches.plain_notes(self.definition, is_least=True)
        self._tried: set[Term] = set()
        self._last_gain = found.size

    def shrunk(self) -> Instance:
        with suppress(OutOfBudget):
            while (
                self._improves(self._attempting(self._cuts()))
                or self._improves(self._attempting(self._redrawings()))
                or self._improves(self._replays())
                or self._improves(self._attempting(self._inlinings()))
                or self._improves(self._attempting(self._prunings()))
                or self._improves(self._around_smaller_values())
            ):
                pass
        return self.best

    def _improves(self, candidates: Iterable[Batch]) -> bool:
        size = self.best.size
        fruitless = self.limits["fruitless_steps"] + self.limits["for_each_pair"] * size**2
        self.budget.patience = self.budget.steps + fruitless
        try:
            for batch in candidates:
                with closing(batches.drawn(self.solver, batch)) as stream:
                    for found in filter(None, stream):
                        is_smaller = not found.is_proved and found.instance.size < size
                        if is_smaller and self.refutes(found.instance):
                            self.best, self._last_gain = found.instance, size - found.instance.size
                            return True
        except OutOfBudget as stop:
            if stop.resource != "patience":
                raise
        return False

    def refutes(self, instance: Instance) -> bool:
        instance = instance if self._reads_premises else instance._replace(steps=())
        steps = self.trial.refuting_steps
        return self.trial.judge.verdict(instance, self.trial.options, self.budget, steps) == "no"

    def _batch(self, attempts: Iterable[Term]) -> Batch:
        claims = [self.best.claim, *[step.args[2] for step in self.best.steps]]
        notes = *self.notes, *batches.random_words(self.definition, claims)
        limits, steps = batches.limits_for(fixed=claims), self.limits["all_steps"]
        failing = make("failing", make_list(attempts))
        return Batch(self.trial.conjecture.number, failing, notes, limits, steps, steps)

    def _attempting(self, attempts: Iterator[Term]) -> Iterator[Batch]:
        untried = (attempt for attempt in attempts if attempt not in self._tried)
        while some := list(islice(untried, self.limits["at_once"])):
            yield self._batch(some)
            self._tried.update(some)

    def _places(self) -> Iterator[tuple[int, Place]]:
        for position, root in self.trial.roots_of(self.best):
            yield from [(position, place) for place in self.trial.planner.places(root)]

    def _cuts(self) -> Iterator[Term]:
        """A step gives way to one above it, of the same judgement. The greatest gain comes first,
        but one greater than the last has most likely failed before."""
        cuts = [
            (size_of(place.step.args[2]) - size_of(inner.args[2]), position, place, inner)
            for position, place in self._places()
            for inner in _above(place.step, self.limits["deep"])
            if plans.key_of(inner) == plans.key_of(place.step)
        ]
        cuts.sort(key=lambda cut: (cut[0] > self._last_gain, -cut[0]))
        for gain, position, place, inner in cuts:
            if gain > 0 and (moved := _strengthened(inner, place.step.args[1])):
                whole = self.trial.planner.around(place, plans.kept(moved))
                yield plans.attempt(0, {position: whole})

    def _redrawings(self) -> Iterator[Term]:
        planner = self.trial.planner
        for position, place in self._places():
            if premises(place.step):
                least = planner.redrawn(place.step, make("drawn", 0), keeps_type=True)
                yield plans.attempt(0, {position: planner.around(place, least)})

    def _replays(self) -> Iterator[Batch]:
        """The same rules again give the types and the context that they need, and little else."""
        replay = self.trial.planner.replay(self.trial.roots_of(self.best))
        if self.best.size <= self.limits["replayed_size"]:
            yield self._batch([replay] * self.limits["replays"])

    def _inlinings(self) -> Iterator[Term]:
        """A definition is put in its uses, and the premises are derived again."""
        for position, root in self.trial.roots_of(self.best)[:1]:
            subject = (self.trial.choices.paths[plans.key_of(root)] or (0,))[0]
            for term in constructor_and_parts(root.args[2])[1][subject : subject + 1]:
                for smaller in _changed(self.definition.grammar, term, _inlined):
                    plan = plans.plan(make("drawn", 0), {0: root.args[1], subject + 1: smaller})
                    yield from (
                        [plans.attempt(0, {position: plan})]
                        if size_of(smaller) < size_of(term)
                        else []
                    )

    def _prunings(self) -> Iterator[Term]:
        """The largest value and the context stay as they are, but for one binding or one part."""
        contexts, parts = self._known_values()
        for position, value, sort in parts[:1]:
            for context_position, context in contexts:
                for shorter, moved in _without_a_binding(context, value):
                    fixed = [make("-", context_position, shorter), make("-", position, moved)]
                    yield plans.attempt(0, fixed=fixed)
            kept = [make("-", *context) for context in contexts]
            for smaller in sorted(_pruned(self.definition.grammar, value, sort), key=size_of):
                yield plans.attempt(0, fixed=[*kept, make("-", position, smaller)])

    def _known_values(self) -> tuple[list[tuple[int, Value]], list[tuple[int, Value, str]]]:
        """With their positions: the first context, and the others from the largest down."""
        rows = enumerate(zip(self.best.values, self.trial.conjecture.sorts.values(), strict=True))
        known = [(position, value, sort) for position, (value, sort) in rows if _is_a_node(value)]
        contexts = [(position, value) for position, value, sort in known if sort == CONTEXT]
        parts = [row for row in known if row[2] != CONTEXT]
        return contexts[:1], sorted(parts, key=lambda row: -size_of(row[1]))

    def _around_smaller_values(self) -> Iterator[Batch]:
        number, guesses = self.trial.conjecture.number, self.limits["guesses"]
        fixings = list(self._fixings())
        yield from self._attempting(plans.attempt(0, fixed=fixed) for fixed in fixings)
        if self.best.size <= self.limits["listed_size"]:
            for fixed in fixings:
                yield batches.listing(number, self.definition, self.notes, guesses, fixed)

    def _fixings(self) -> Iterator[list[Term]]:
        grammar, (first, parts) = self.definition.grammar, self._known_values()
        contexts = [make("-", *context) for context in first]
        for number, value, sort in parts:
            outline = _outline(grammar, value, sort, sort, count(1))
            candidates = sorted(_changed(grammar, outline, _reduced), key=size_of)
            for smaller in dict.fromkeys([outline, *candidates]):
                yield [make("-", number, smaller)]
                if contexts and contexts[0].args[1] != "empty":
                    yield [*contexts, make("-", number, smaller)]


class _SuspectShrinker(_Shrinker):
    """It goes on from whatever the first budget does not prove, and lists those as `undecided`."""

    def __init__(self, trial: ConjectureTrial, suspect: Instance) -> None:
        super().__init__(trial, suspect, reads_premises=True)
        self.budget.max_steps = self.limits["steps_for_a_suspect"]
        self.undecided = list[Instance]()

    def refutes(self, instance: Instance) -> bool:
        steps = strategy("judging")["budgets"][0]
        verdict = self.trial.judge.verdict(instance, self.trial.options, self.budget, steps)
        if may_refute := verdict in ("unknown", "no"):
            self.undecided.append(instance)
        return may_refute


def _above(step: Term, levels: int) -> Iterator[Term]:
    for premise in premises(step) if levels else ():
        yield premise
        yield from _above(premise, levels - 1)


def _strengthened(step: Term, context: Value) -> Term | None:
    """The derivation without the variables that this context lacks, if it does not use them."""
    kept = {number for number, _ in bindings_of(context)}
    gone = {number for number, _ in bindings_of(step.args[1])} - kept
    if not gone:
        return step
    if gone & variables_of(step.args[2]):
        return None
    shorter = _unbound(step, gone)
    if gone & (left := variables_of(shorter)):
        return None
    numbers = {number: number - sum(other < number for other in gone) for number in left - kept}
    moved = renamed(shorter, numbers)
    return moved if isinstance(moved, Term) else None


def _without_a_binding(context: Value, value: Value) -> Iterator[tuple[Value, Value]]:
    """Both, for each variable of the context that neither uses."""
    numbers, used = [number for number, _ in bindings_of(context)], variables_of(value)
    used = used.union(*map(variables_of, entries_of(context)))
    for gone in [number for number in numbers if number not in used]:
        later = {number: number - 1 for number in numbers if number > gone}
        yield renamed(_unbound(context, {gone}), later), renamed(value, later)


def _unbound(value: Value, gone: set[int]) -> Value:
    return rewritten(
        value,
        lambda term: term.args[0] if term.functor == "bind" and term.args[1] in gone else None,
    )


def _pruned(grammar: Grammar, value: Value, sort: str) -> Iterator[Value]:
    """With a hole for one node, or with a part of its sort, as the rest of a list is."""
    constructor, parts = constructor_and_parts(value)
    for name, signature in grammar.signatures(sort) if parts else ():
        if (name, len(signature)) == (constructor, len(parts)):
            yield make("hole", 0)
            for position, (inner, part) in enumerate(zip(parts, signature, strict=True)):
                yield from [inner] if part.sort == sort and not part.binder else []
                for smaller in _pruned(grammar, inner, part.sort):
                    yield node(name, [*parts[:position], smaller, *parts[position + 1 :]])


def _is_a_node(value: Value) -> bool:
    """Rather than the mark of an unknown, or of a context that has one."""
    return value != UNKNOWN and not is_a("listed", value)


def _outline(grammar: Grammar, value: Value, sort: str, kept: str, numbers: Iterator[int]) -> Value:
    """With a hole for each part of another sort, which the premises may then choose anew."""
    if not grammar.overlap(sort, kept):
        return make("hole", next(numbers))
    constructor, parts = constructor_and_parts(value)
    for name, sorts in grammar.signatures(sort) if parts else ():
        if (name, len(sorts)) == (constructor, len(parts)):
            pairs = zip(parts, sorts, strict=True)
            return node(
                name, [_outline(grammar, inner, part.sort, kept, numbers) for inner, part in pairs]
            )
    return value


def _changed(
    grammar: Grammar, value: Value, change: Callable[[Grammar, Value], Iterable[Value]]
) -> Iterator[Value]:
    """With one node changed, the outermost first."""
    yield from change(grammar, value)
    constructor, parts = constructor_and_parts(value)
    for number, part in enumerate(parts):
        for other in _changed(grammar, part, change):
            yield node(str(constructor), [*parts[:number], other, *parts[number + 1 :]])


def _reduced(grammar: Grammar, value: Value) -> Iterator[Value]:
    if not is_a("hole", value):
        yield make("hole", 0)
    parts = zip(constructor_and_parts(value)[1], _binders(grammar, value), strict=True)
    yield from [part for part, is_bound in parts if not is_bound]
    yield from _inlined(grammar, value)


def _inlined(grammar: Grammar, value: Value) -> list[Value]:
    return [_substituted(grammar, *definition) for definition in _definitions(grammar, value)]


def _binders(grammar: Grammar, value: Value) -> list[bool]:
    """Whether each part lies under a binder of the node."""
    constructor, parts = constructor_and_parts(value)
    return _binding_forms(grammar).get((constructor, len(parts)), [False] * len(parts))


@lru_cache(maxsize=8)
def _binding_forms(grammar: Grammar) -> dict[tuple[Value, int], list[bool]]:
    signatures = [signature for sort in grammar.sorts for signature in grammar.signatures(sort)]
    return {(name, len(parts)): [bool(part.binder) for part in parts] for name, parts in signatures}


def _definitions(grammar: Grammar, value: Value) -> Iterator[tuple[Value, Value]]:
    """A body and a part beside it, as in a `let`; or beside its holder, as in a redex."""

    def bodies(holder: Value) -> list[Value]:
        return list(compress(constructor_and_parts(holder)[1], _binders(grammar, holder)))

    plain = [part for part in constructor_and_parts(value)[1] if part not in bodies(value)]
    for body in bodies(value):
        yield from [(body, part) for part in plain or [make("hole", 0)]]
    for holder, argument in permutations(plain, 2):
        yield from [(body, argument) for body in bodies(holder)]


def _substituted(grammar: Grammar, body: Value, argument: Value) -> Value:
    """Either may use names that are bound further out."""

    def mapped(value: Value, level: int, change: Callable[[int, int], Value]) -> Value:
        if isinstance(value, Term) and value.functor == "bound":
            return change(value.args[0], level) if value.args[0] >= level else value
        constructor, parts = constructor_and_parts(value)
        levels = [level + 1 if is_bound else level for is_bound in _binders(grammar, value)]
        inner = [mapped(part, its, change) for part, its in zip(parts, levels, strict=True)]
        return node(str(constructor), inner) if parts else value

    def put(index: int, level: int) -> Value:
        if index > level:
            return make("bound", index - 1)
        return mapped(argument, 0, lambda inner, _: make("bound", inner + level))

    return mapped(body, 0, put)
