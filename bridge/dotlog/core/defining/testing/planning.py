"""Makes the random batches of one conjecture: their attempts, and the notes that steer them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from random import Random

from dotlog.core.defining.rounds import note
from dotlog.core.defining.testing import batches
from dotlog.core.defining.testing.batches import Batch
from dotlog.core.defining.testing.drawing import plans
from dotlog.core.defining.testing.drawing.choices import evenly
from dotlog.core.defining.testing.drawing.corpus import Corpus, Root
from dotlog.core.defining.testing.drawing.ways import Statement, Way
from dotlog.core.defining.testing.judging import Judge
from dotlog.core.defining.testing.strategy import strategy
from dotlog_engine.terms import Term, make, make_list

# These have few attempts in a batch, and large instances.
_LARGE = ("chains", "mutants")
_LARGE_ATTEMPTS, _SMALL_ATTEMPTS = 6, 16


@dataclass
class BatchMaker:
    """`number` is that of the conjecture, and `uses` has how many instances have used each rule."""

    judge: Judge
    number: int
    statement: Statement
    planner: plans.Planner
    corpus: Corpus
    uses: Counter[str]
    chance: Random

    def around(self, roots: Sequence[Root], steps: int) -> Batch:
        """Each derivation is one premise, and the others are drawn."""
        attempts = [plans.attempt(2, {at: plans.kept(step)}) for at, step in roots]
        times = strategy("reuse")["attempts_at_an_example"]
        batch = self._random(Way("mutants"), attempts, [step for _, step in roots], steps)
        return batch._replace(attempts=make("random", times, make_list(attempts)))

    def batch(self, way: Way, allowance: int) -> Batch:
        chance, sizes = self.chance, strategy("sizes")
        attempts, replaced = list[Term](), list[Term]()
        for _ in range(_LARGE_ATTEMPTS if way.kind in _LARGE else _SMALL_ATTEMPTS):
            size, lead = chance.choice(sizes["instance"]), way.lead
            if way.kind in ("together", "growing", "climbing"):
                height = chance.choice(sizes["height"])
                attempts.append(self._attempt(way, size if way.kind == "together" else height))
                continue
            if way.kind == "inventing":
                attempts.append(plans.attempt(size))
                continue
            if way.kind == "in_turn":
                plan = plans.plan(make("drawn", size))
            elif way.kind == "chains":
                uses = chance.choice(
                    sizes["uses_in_a_run" if self.statement.has_a_store else "uses"]
                )
                links = self.planner.choices.links[self.statement.leads[lead]]
                plan = plans.plan(plans.chain(links, chance.choice(sizes["values"]), uses, chance))
            else:
                lead, root = self.corpus.choose(chance)
                plan, step = self.planner.mutant(root, chance)
                replaced += [root, step]
            attempts.append(plans.attempt(chance.choice(sizes["part"]), {lead: plan}))
        return self._random(way, attempts, replaced, allowance)

    def _attempt(self, way: Way, wanted: int) -> Term:
        """It may follow a route to a rule, the likelier the fewer instances that has had."""
        chance, statement, is_a_climb = self.chance, self.statement, way.kind == "climbing"
        share = strategy("climbing")["routed_with_an_aim" if statement.aim else "routed"]
        if (rules := statement.targets.get(way.lead)) and (is_a_climb or chance.random() < share):
            (rule,) = chance.choices(rules, [1 / (1 + self.uses[rule]) for rule in rules])
            if route := self.planner.route(statement.leads[way.lead], rule, chance):
                return route.climb(way.lead) if is_a_climb else route.attempt(way.lead, wanted)
        return plans.attempt(wanted)

    def _random(
        self, way: Way, attempts: Sequence[Term], at_hand: Sequence[Term], allowance: int
    ) -> Batch:
        aim, is_small = self.statement.aim, way.kind not in _LARGE
        uses = {rule: self.uses[rule] for rule in self.statement.rules}
        patience = "growing" if way.order == "bottom_up" else "small" if is_small else "large"
        notes = (
            *batches.common_notes(self.judge, aim, patience, way.tables),
            *self.planner.choices.swarm(self.chance, uses, aim, is_small),
            *batches.random_words(self.judge.definition, [step.args[2] for step in at_hand]),
            *self.corpus.known_features(),
            *self._notes_of(way),
        )
        most = allowance * strategy("batches")["overrun"]
        most += strategy("batches")["overrun_of_a_run"] if self.statement.runs_to_the_end else 0
        batch, limits = (
            make("random", allowance, make_list(attempts)),
            batches.limits_for(is_long=not is_small),
        )
        return Batch(self.number, batch, notes, limits, allowance, most)

    def _notes_of(self, way: Way) -> Iterator[Term]:
        chance, swarms, has_conditions = (
            self.chance,
            strategy("swarms"),
            self.statement.has_conditions,
        )
        is_stepwise = way.kind in ("chains", "growing", "climbing")
        yield note("order", way.order)
        yield note("entries", way.entries)
        yield note(
            "equating", chance.choice(swarms["equating_in_a_chain" if is_stepwise else "equating"])
        )
        yield note("lead", make("at", way.lead))
        yield note("seed", chance.randrange(1, 2**31 - 1))
        if way.kind not in _LARGE:
            if not chance.randrange(swarms["early_stops"]):
                yield note("reductions", "stop_early")
            staying = swarms.get(f"staying_while_{way.kind}", swarms["staying"])
            # The first step of a climb knows nothing of the conditions on its context.
            must_stay = way.kind == "climbing" and has_conditions
            yield note("staying", 100 if must_stay else chance.choice(staying))
        if way.kind == "climbing":
            distances = self.planner.on_the_way(self.statement.leads[way.lead])
            for key in [key for key in self.judge.definition.judgements if key in distances]:
                yield note(make("distance", *key), make("rules", distances[key]))
            yield note("context_lengths", evenly(strategy("climbing")["context"]))
        if way.kind == "inventing":
            yield note("subject", make("invented", evenly(strategy("sizes")["subject"])))
        if way.kind == "chains":
            yield note("context_lengths", evenly([0]))
        if way.order == "bottom_up":
            largest = chance.choice(strategy("sizes")["largest_member"])
            yield note("largest_member", make("size", largest))
        if self.corpus.contexts and chance.random() < strategy("reuse")["from_a_grown_context"]:
            yield note("last_scope", make_list([self.corpus.rich_context(chance)]))
        elif way.order == "bottom_up":
            yield self.corpus.seeds(chance, has_conditions)
