"""The test of one conjecture: what it has seen so far, and which batch comes next."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Generator, Sequence
from functools import cached_property, partial
from itertools import count
from math import inf
from random import Random

from dotlog.core.defining.definition import Conjecture
from dotlog.core.defining.solving import Solver
from dotlog.core.defining.testing import batches
from dotlog.core.defining.testing.batches import Batch, Drawn, Outcome
from dotlog.core.defining.testing.campaigns import FOREVER, Task, batch_steps
from dotlog.core.defining.testing.drawing import plans
from dotlog.core.defining.testing.drawing.choices import choices_of
from dotlog.core.defining.testing.drawing.corpus import Corpus, Root
from dotlog.core.defining.testing.drawing.ways import Shares, Statement, Way
from dotlog.core.defining.testing.judging import Instance, Judge
from dotlog.core.defining.testing.planning import BatchMaker
from dotlog.core.defining.testing.strategy import strategy
from dotlog.core.defining.testing.suspects import Suspects
from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text
from dotlog.core.results.derivations import premises
from dotlog.core.running.options import Options
from dotlog_engine.runs import Budget
from dotlog_engine.terms import Term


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
        # The trials of the other conjectures, and the derivations that they have offered.
        self.peers: list[ConjectureTrial] = []
        self._offered = deque[Root](maxlen=strategy("reuse")["offered"])
        self._listing, self._is_listing = self._listed(), True
        self.statement = statement = Statement(self.choices, conjecture.clause, aim)
        self._shares = Shares(statement)
        self._maker = BatchMaker(
            judge, conjecture.number, statement, self.planner, self._corpus, self.uses, self._chance
        )

    @property
    def tried(self) -> int:
        return len(self._digests)

    @property
    def share(self) -> int:
        shares: dict[str, int] = strategy("campaigns")
        if self.aim and all(self._distance <= peer._distance for peer in self.peers):
            return self._usual_share() * shares["share_of_the_nearest"]
        return self._usual_share()

    def _usual_share(self) -> int:
        shares: dict[str, int] = strategy("campaigns")
        if self.statement.runs_to_the_end:
            return shares["share_of_a_run"]
        is_untested = self.tried < (1 if self.aim else shares["few_instances"])
        return shares["share_of_the_untested"] if is_untested else 1

    @cached_property
    def _distance(self) -> float:
        """How many rules lie between a premise and the rule under test."""
        aimed = {clause.head.key for clause in self.choices.clauses if clause.rule == self.aim}
        ways = [self.planner.on_the_way(goal.key) for goal in self.conjecture.clause.premises()]
        return min([way[key] for way in ways for key in aimed & way.keys()], default=inf)

    @property
    def is_refuted(self) -> bool:
        return self.refutation is not None

    def close(self) -> None:
        self._listing.close()

    def start_from(self, step: Term) -> bool:
        """Whether some premise has the judgement of this derivation."""
        self._new_examples += (roots := self._as_premises(step))
        self._corpus.examples += roots
        return bool(roots)

    def _as_premises(self, step: Term) -> list[Root]:
        return [(at, step) for at, key in self.statement.leads.items() if key == plans.key_of(step)]

    def _offer(self, roots: Sequence[Root]) -> None:
        """One derivation may be a premise of several conjectures, as may the step just above it."""
        steps = [step for _, root in roots[:1] for step in [root, *premises(root)[:1]]]
        for peer in self.peers:
            peer._offered += [root for step in steps for root in peer._as_premises(step)[:1]]

    def roots_of(self, instance: Instance) -> list[Root]:
        """The derivations that a plan can start from."""
        clause = self.conjecture.clause
        if any(map(self.choices.scheduler.has_premises, clause.goals)):
            return []
        rows = zip(plans.premise_positions(clause), instance.steps, strict=True)
        return [(position, step) for position, step in rows if position in self.statement.leads]

    def task(self) -> Task:
        spent = self._shares.steps.total()
        suspect = self.suspects.waiting(spent // 2)
        way = self._shares.next_way(self._chance, self._idle_kinds(suspect is not None))
        allowance = batch_steps(
            spent, has_a_pool=way.manner.has_a_pool or self.statement.is_plain(way)
        )
        merge, is_local = partial(self._merge, way), False
        if self._new_examples or way.kind not in ("listing", "retries"):
            work = partial(batches.run_batch, self.judge, self.options, self._batch(way, allowance))
        elif way.kind == "retries" and suspect:
            allowance = self.suspects.next_budget(suspect)
            merge = partial(self._merge_retry, suspect)
            work = partial(batches.retry, self.judge, self.options, suspect, allowance)
        else:
            work, is_local = partial(self._list, allowance), True
        self._shares.charge(way, allowance)
        return Task(work, partial(merge, allowance), allowance, is_local)

    def _idle_kinds(self, has_a_suspect: bool) -> list[str]:
        can_work = {
            "listing": self._is_listing,
            "climbing": bool(self._corpus) or not self.statement.has_conditions,
            "mutants": bool(self._corpus),
            "reruns": bool(self._corpus),
            "shared": bool(self._offered),
            "retries": has_a_suspect,
        }
        return [kind for kind, has_work in can_work.items() if not has_work]

    def _batch(self, way: Way, allowance: int) -> Batch:
        if self._new_examples:
            roots, self._new_examples = self._new_examples, []
            return self._maker.around(roots, strategy("batches")["listing_steps"])
        if way.kind == "shared":
            newest_first = [self._offered.pop() for _ in range(len(self._offered))]
            return self._maker.around(newest_first, allowance)
        return self._maker.batch(way, allowance)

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

    def _merge(self, way: Way, expected: int, outcome: Outcome) -> int:
        new = outcome.tried.keys() - self._digests
        # A listing has to go through the small instances that other ways have had.
        self._shares.gains[way] += len(outcome.tried if way.kind == "listing" else new)
        for digest in new:
            self._digests.add(digest)
            self.uses.update(outcome.tried[digest])
        self._shares.charge(way, outcome.steps - expected)
        for found in outcome.novel:
            self._corpus.keep(found.features, roots := self.roots_of(found.instance))
            if way.kind != "shared":
                self._offer(roots)
        # Else a context could never grow until it lets an instance use the rule.
        for trial in [self, *self.peers] if self.aim else ():
            if trial.statement.conditions == self.statement.conditions:
                trial._corpus.keep_contexts(outcome.contexts)
        self.suspects.add(outcome.suspects)
        self.unreadable |= dict.fromkeys(outcome.unreadable)
        self.refutation = outcome.refutation
        return outcome.steps

    def _merge_retry(self, suspect: Instance, expected: int, outcome: Outcome) -> int:
        self._shares.charge(Way("retries"), outcome.steps - expected)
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


def share_derivations(trials: Sequence[ConjectureTrial]) -> None:
    for trial in trials:
        trial.peers = [other for other in trials if other is not trial]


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
