"""The test of one conjecture: what it has seen so far, and which batch comes next."""

from __future__ import annotations

from collections import Counter
from collections.abc import Generator, Sequence
from functools import partial
from itertools import count
from random import Random
from typing import NamedTuple

from dotlog.core.defining.definition import Conjecture
from dotlog.core.defining.rounds import note
from dotlog.core.defining.solving import Solver
from dotlog.core.defining.testing import batches
from dotlog.core.defining.testing.batches import Batch, Drawn, Outcome
from dotlog.core.defining.testing.campaigns import FOREVER, Task, batch_steps
from dotlog.core.defining.testing.drawing import plans
from dotlog.core.defining.testing.drawing.choices import choices_of, evenly
from dotlog.core.defining.testing.drawing.corpus import Corpus, Root
from dotlog.core.defining.testing.judging import Instance, Judge
from dotlog.core.defining.testing.strategy import strategy
from dotlog.core.defining.testing.suspects import Suspects
from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text
from dotlog.core.running.options import Options
from dotlog_engine.runs import Budget
from dotlog_engine.terms import Term, make, make_list

_KINDS = ("listing", "growing", "climbing", "together", "in_turn", "chains", "mutants", "retries")
_MANNERS = (
    ("written", "used", "open"),
    ("known", "used", "open"),
    ("known", "used", "invented"),
    ("written", "unused", "invented"),
)
_FROM_THE_BOTTOM = (
    ("bottom_up", "used", "open"),
    ("bottom_up", "used", "invented"),
    ("bottom_up", "unused", "open"),
)
_SIZES_IN_A_BATCH, _ROUTES_IN_A_BATCH = 6, 16


class Way(NamedTuple):
    """A way of drawing instances: one of _KINDS, and the premise that it starts from.

    A goal comes in the `written` or `strict` order, by what is `known`, or `bottom_up`. Tables may
    be `used` for the answers of a judgement, which may be too many. The entries of a context are
    `invented` first, or left `open`.
    """

    kind: str
    lead: int = 0
    order: str = "written"
    tables: str = "used"
    entries: str = "open"


class ConjectureTrial:
    """With an `aim`, only the instances count whose premises use that rule."""

    def __init__(
        self,
        judge: Judge,
        conjecture: Conjecture,
        options: Options,
        seed: int,
        aim: str | None = None,
    ) -> None:
        self.judge, self.conjecture, self.options, self.aim = judge, conjecture, options, aim
        self.name = conjecture.clause.rule or ""
        self.choices = choices_of(judge.definition)
        self.planner = plans.Planner(self.choices)
        # How many instances have used each rule.
        self.uses = Counter[str]()
        self.refutation: Instance | None = None
        # The steps that its conclusion was given.
        self.refuting_steps: int = strategy("judging")["budgets"][0]
        self.suspects = Suspects()
        self.unreadable: dict[Instance, None] = {}
        self._chance = Random(f"{seed} {self.name}")
        self._solver = Solver(judge.definition, options.engine, Budget(FOREVER))
        self._digests: set[int] = set()
        self._corpus, self._new_examples = Corpus(), list[Root]()
        self._listing, self._is_listing = self._listed(), True
        self._assumable = self.choices.rules_behind(conjecture.clause.goals)
        goals = dict(enumerate(conjecture.clause.pooled()))
        premises = {at: goal.key for at, goal in goals.items() if goal.kind == "premise"}
        # The premises that a derivation can be made for on its own, by their positions.
        self._leads = {
            at: key for at, key in premises.items() if self.choices.kinds[key] != "closure"
        }
        runs = [goals[at] for at in premises if at not in self._leads]
        self._runs_to_the_end = bool(runs)
        self._has_a_store = any(map(self.choices.has_a_store, runs))
        self._ways = [
            Way("together", at, *manner) for at in self._leads or [0] for manner in _MANNERS
        ]
        for at, key in self._leads.items():
            self._ways += [Way("growing", at, *manner) for manner in _FROM_THE_BOTTOM]
            if self._climbable_rules(at):
                self._ways.append(Way("climbing", at, "bottom_up"))
            self._ways += [Way("in_turn", at, *manner) for manner in _MANNERS if len(premises) > 1]
            self._ways += [Way("chains", at, "strict")] if self.choices.links[key] else []
        calls = {at: goal for at, goal in goals.items() if goal.kind == "call"}
        self._ways += [
            Way("growing", at, "bottom_up")
            for at, goal in calls.items()
            if len(goal.parts) > 1 and at > min(self._leads, default=at)
        ]
        contexts = [(goal.context,) for goal in conjecture.clause.premises()]
        self._has_conditions = any(goals[at].parts == () for at in premises) or any(
            goal.parts in contexts for goal in calls.values()
        )
        self._ways += [Way("mutants", 0, *manner) for manner in (*_MANNERS, _FROM_THE_BOTTOM[0])]
        self._steps, self._gains = Counter[Way](), Counter[Way]()
        # For each kind of way, its steps over its share.
        self._weighted_steps = dict.fromkeys(_KINDS, 0.0)

    def _climbable_rules(self, position: int) -> list[str]:
        rules = self.choices.rules_behind([self.conjecture.clause.pooled()[position]])
        return sorted([rule for rule in rules if self.aim in (None, rule)])

    @property
    def tried(self) -> int:
        return len(self._digests)

    @property
    def share(self) -> int:
        shares: dict[str, int] = strategy("campaigns")
        if self._runs_to_the_end:
            return shares["share_of_a_run"]
        is_untested = self.tried < (1 if self.aim else shares["few_instances"])
        return shares["share_of_the_untested"] if is_untested else 1

    @property
    def is_refuted(self) -> bool:
        return self.refutation is not None

    def close(self) -> None:
        self._listing.close()

    def start_from(self, step: Term) -> bool:
        """Whether some premise has the judgement of this derivation."""
        roots = [(at, step) for at, key in self._leads.items() if key == plans.key_of(step)]
        self._new_examples += roots
        self._corpus.examples += roots
        return bool(roots)

    def roots_of(self, instance: Instance) -> list[Root]:
        """The derivations that a plan can start from."""
        clause = self.conjecture.clause
        if any(map(self.choices.scheduler.has_premises, clause.goals)):
            return []
        rows = zip(plans.premise_positions(clause), instance.steps, strict=True)
        return [(position, step) for position, step in rows if position in self._leads]

    def task(self) -> Task:
        way = self._next_way()
        allowance = batch_steps(self._steps.total(), has_a_pool=way.order == "bottom_up")
        merge = partial(self._merge, way)
        if self._new_examples:
            batch = self._batch_of_examples()
            work = partial(batches.run_batch, self.judge, self.options, batch)
        elif way.kind == "listing":
            self._charge(way, allowance)
            return Task(partial(self._list, allowance), partial(merge, allowance), allowance, True)
        elif way.kind == "retries" and (suspect := self.suspects.waiting(self._steps.total() // 2)):
            allowance, merge = (
                self.suspects.next_budget(suspect),
                partial(self._merge_retry, suspect),
            )
            work = partial(batches.retry, self.judge, self.options, suspect, allowance)
        else:
            work = partial(batches.run_batch, self.judge, self.options, self._batch(way, allowance))
        self._charge(way, allowance)
        return Task(work, partial(merge, allowance), allowance)

    def _next_way(self) -> Way:
        """The kind that is furthest behind its share, and of that the likelier the more it gave."""
        ways = [way for way in self._ways if self._corpus or way.kind != "mutants"]
        if self._has_conditions and not self._corpus:
            ways = [way for way in ways if way.kind != "climbing"]
        ways += [Way("listing")] if self._is_listing else []
        ways += [Way("retries")] if self.suspects.waiting(self._steps.total() // 2) else []
        kinds = [kind for kind in _KINDS if any(way.kind == kind for way in ways)]
        kind = min(kinds, key=self._weighted_steps.__getitem__)
        # A kind that has had nothing to do does not make up for it.
        self._weighted_steps |= {
            idle: self._weighted_steps[kind] for idle in _KINDS if idle not in kinds
        }
        ways, first = [way for way in ways if way.kind == kind], batch_steps(0)
        yields = [(1 + self._gains[way]) / (first + self._steps[way]) for way in ways]
        return self._chance.choices(ways, yields)[0]

    def _charge(self, way: Way, steps: int) -> None:
        shares = strategy("shares")
        share = shares[way.kind]
        is_cheap = self._steps[way] < self._gains[way] * shares["cheap_steps"]
        if way.kind == "listing" and is_cheap and not self._runs_to_the_end:
            share = shares["cheap_listing"]
        elif way.kind == "listing" and self._steps.total() < shares["early_steps"]:
            share = shares["early_listing"]
        elif way.kind == "climbing" and self.aim:
            share = shares["climbing_with_an_aim"]
        elif way.kind == "chains" and self._has_a_store:
            share = shares["chains_that_are_run"]
        if way.kind != "retries" and not (way.kind == "chains" and self._has_a_store):
            yields = {kind: self._yield_of(kind) for kind in _KINDS}
            share *= max((yields[way.kind] / max(yields.values())) ** 0.5, shares["barren"])
        self._steps[way] += steps
        self._weighted_steps[way.kind] += steps / share

    def _yield_of(self, kind: str) -> float:
        """New instances for each step, as if it had begun with one in `costly_steps`."""
        ways = [way for way in self._steps if way.kind == kind]
        steps = strategy("shares")["costly_steps"] + sum([self._steps[way] for way in ways])
        return float(1 + sum([self._gains[way] for way in ways])) / int(steps)

    def _listed(self) -> Generator[Drawn | None, None, None]:
        notes = batches.common_notes(self.judge, self.aim)
        for level in count():
            known = [*notes, *self._corpus.known_features()]
            batch = batches.listing(self.conjecture.number, self.judge.definition, known, level)
            if not (yield from batches.drawn(self._solver, batch)):
                break
        self._is_listing = False

    def _list(self, allowance: int, seconds: float) -> Outcome:
        budget = self._solver.budget
        budget.deadline += seconds - budget.seconds_left
        return batches.judged(self.judge, self.options, budget, self._listing, allowance)

    def _batch_of_examples(self) -> Batch:
        roots, self._new_examples = self._new_examples, []
        attempts = [plans.attempt(2, {at: plans.kept(step)}) for at, step in roots]
        times, steps = (
            strategy("reuse")["attempts_at_an_example"],
            strategy("batches")["listing_steps"],
        )
        batch = self._random(Way("mutants"), attempts, [step for _, step in roots], steps)
        return batch._replace(attempts=make("random", times, make_list(attempts)))

    def _batch(self, way: Way, allowance: int) -> Batch:
        chance, sizes, replaced = self._chance, strategy("sizes"), list[Term]()
        if way.kind == "climbing":
            return self._random(way, self._climbs(way.lead), [], allowance)
        attempts = []
        for _ in range(_SIZES_IN_A_BATCH):
            size, lead = chance.choice(sizes["instance"]), way.lead
            if way.kind in ("together", "growing"):
                height = chance.choice(sizes["height"])
                attempts.append(plans.attempt(size if way.kind == "together" else height))
                continue
            if way.kind == "in_turn":
                plan = plans.plan(make("drawn", size))
            elif way.kind == "chains":
                uses = chance.choice(sizes["uses_in_a_run" if self._has_a_store else "uses"])
                links = self.choices.links[self._leads[lead]]
                plan = plans.plan(plans.chain(links, chance.choice(sizes["values"]), uses, chance))
            else:
                lead, root = self._corpus.choose(chance)
                plan, step = self.planner.mutant(root, chance)
                replaced += [root, step]
            attempts.append(plans.attempt(chance.choice(sizes["part"]), {lead: plan}))
        return self._random(way, attempts, replaced, allowance)

    def _climbs(self, position: int) -> list[Term]:
        """The rules that have had the fewest instances are the likeliest."""
        rules, key = self._climbable_rules(position), self._leads[position]
        rarity = [1 / (1 + self.uses[rule]) for rule in rules]
        chosen = self._chance.choices(rules, rarity, k=_ROUTES_IN_A_BATCH)
        climbs = [self.planner.climb(position, key, rule, self._chance) for rule in chosen]
        return [climb for climb in climbs if climb] or [plans.attempt(1)]

    def _random(
        self, way: Way, attempts: Sequence[Term], at_hand: Sequence[Term], allowance: int
    ) -> Batch:
        chance, claims = self._chance, [step.args[2] for step in at_hand]
        uses = {rule: self.uses[rule] for rule in self._assumable}
        is_small, swarms = way.kind not in ("chains", "mutants"), strategy("swarms")
        patience = "growing" if way.order == "bottom_up" else "small" if is_small else "large"
        equating = swarms[
            "equating_in_a_chain" if way.kind in ("chains", "growing", "climbing") else "equating"
        ]
        notes = [
            *batches.common_notes(self.judge, self.aim, patience, way.tables),
            *self.choices.swarm(chance, uses, self.aim, is_small),
            *batches.random_words(self.judge.definition, claims),
            *self._corpus.known_features(),
            note("order", way.order),
            note("entries", way.entries),
            note("equating", chance.choice(equating)),
            note("lead", make("at", way.lead)),
            note("seed", chance.randrange(1, 2**31 - 1)),
        ]
        if is_small and not chance.randrange(swarms["early_stops"]):
            notes.append(note("reductions", "stop_early"))
        if is_small:
            staying = swarms.get(f"staying_while_{way.kind}", swarms["staying"])
            # The first step of a climb knows nothing of the conditions on its context.
            must_stay = way.kind == "climbing" and self._has_conditions
            notes.append(note("staying", 100 if must_stay else chance.choice(staying)))
        if way.kind == "climbing":
            keys = self.planner.on_the_way(self._leads[way.lead])
            notes += [note(make("on_the_way", *key), "yes") for key in keys]
        if way.kind == "chains":
            notes.append(note("context_lengths", evenly([0])))
        if way.order == "bottom_up":
            largest = chance.choice(strategy("sizes")["largest_member"])
            notes += [
                note("largest_member", make("size", largest)),
                self._corpus.seeds(chance, self._has_conditions),
            ]
        batch = make("random", allowance, make_list(attempts))
        most = allowance * strategy("batches")["overrun"]
        most += strategy("batches")["overrun_of_a_run"] if self._runs_to_the_end else 0
        limits = batches.limits_for(is_long=not is_small)
        return Batch(self.conjecture.number, batch, tuple(notes), limits, allowance, most)

    def _merge(self, way: Way, expected: int, outcome: Outcome) -> int:
        for digest in outcome.tried.keys() - self._digests:
            self._digests.add(digest)
            self.uses.update(outcome.tried[digest])
            self._gains[way] += 1
        self._charge(way, outcome.steps - expected)
        for found in outcome.novel:
            self._corpus.keep(found.features, self.roots_of(found.instance))
        self.suspects.add(outcome.suspects)
        self.unreadable |= dict.fromkeys(outcome.unreadable)
        self.refutation = outcome.refutation
        return outcome.steps

    def _merge_retry(self, suspect: Instance, expected: int, outcome: Outcome) -> int:
        self._charge(Way("retries"), outcome.steps - expected)
        self.suspects.answered(suspect, is_decided=not outcome.suspects)
        self.refuting_steps = expected if outcome.refutation else self.refuting_steps
        self.refutation = outcome.refutation
        return outcome.steps

    def retry_the_smallest(self) -> bool:
        """So that none is printed which has been asked only once. Whether one is refuted now."""
        while not self.is_refuted and (suspect := self.suspects.shown_but_asked_once()):
            steps = strategy("judging")["budgets"][1]
            self._merge_retry(
                suspect, steps, batches.retry(self.judge, self.options, suspect, steps, FOREVER)
            )
        return self.is_refuted


def start_from_examples(
    trials: Sequence[ConjectureTrial], examples: Sequence[str], is_strict: bool = True
) -> None:
    """If it `is_strict`, an example that fits no premise is an error."""
    for example in examples:
        step = trials[0].judge.derivation(Text(example, "--example"), trials[0].options)
        if step is None:
            raise InputError(f"no derivation was found for the example `{example}`")
        if True not in [trial.start_from(step) for trial in trials] and is_strict:
            raise InputError(f"no conjecture has a premise of the form of `{example}`")
