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
_LARGE = ("chains", "mutants", "reruns")
_IN_EVERY_CASE = 100
# That of the generator in chance.pl.
_MODULUS = 2**31 - 1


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
        reuse = strategy("reuse")
        wanted, times = reuse["nodes_beside_an_example"], reuse["attempts_at_an_example"]
        attempts = [plans.attempt(wanted, {at: plans.kept(step)}) for at, step in roots]
        batch = self._random(Way("mutants"), attempts, [step for _, step in roots], steps)
        return batch._replace(attempts=make("random", times, make_list(attempts)))

    def batch(self, way: Way, allowance: int) -> Batch:
        count = strategy("batches")["large_attempts" if way.kind in _LARGE else "attempts"]
        at_hand = list[Term]()
        attempts = [self._attempt(way, at_hand) for _ in range(count)]
        return self._random(way, attempts, at_hand, allowance)

    def _attempt(self, way: Way, at_hand: list[Term]) -> Term:
        """The derivations that it is made from are added to `at_hand`."""
        chance, sizes, lead = self.chance, strategy("sizes"), way.lead
        size = chance.choice(sizes["instance"])
        match way.kind:
            case "together" | "growing" | "climbing":
                height = chance.choice(sizes["height"])
                return self._perhaps_routed(way, size if way.kind == "together" else height)
            case "inventing":
                return plans.attempt(size)
            case "coercing":
                plan = plans.coerced(self.statement.coercions[lead], chance)
            case "reruns":
                lead, root = self.corpus.choose(chance)
                at_hand.append(root)
                return plans.attempt(size, {lead: plans.kept(root)})
            case "in_turn":
                plan = plans.plan(make("drawn", size))
            case "chains":
                links = self.planner.choices.links[self.statement.leads[lead]]
                plan = plans.plan(plans.chain(links, self._stages(way), chance))
            case _:
                lead, root = self.corpus.choose(chance)
                plan, replaced = self.planner.mutant(root, chance)
                at_hand += [root, replaced]
        return plans.attempt(chance.choice(sizes["part"]), {lead: plan})

    def _stages(self, way: Way) -> list[Term]:
        """Of a chain. It builds a few values, and then mostly uses what it has."""
        sizes, statement = strategy("sizes") | strategy("normal_form"), self.statement

        def some(stage: str, counts: str) -> list[Term]:
            return [plans.stage(stage)] * int(self.chance.choice(sizes[counts]))

        if not statement.is_in_normal_form:
            uses = some("use", "uses_in_a_run" if statement.has_a_store else "uses")
            return some("value", "values") + uses
        if route := self._route(way):
            values = some("named_value", "values_before_a_route")
            return [*values, plans.stage("routed", route), *some("sequel", "sequels")]
        uses = some("use", "uses_of_names" if statement.runs_to_the_end else "uses")
        return some("named_value", "values") + uses

    def _route(self, way: Way) -> plans.Route | None:
        """Now and then one to a rule, the likelier the fewer instances that has had."""
        chance, statement = self.chance, self.statement
        share = strategy("climbing")["routed_with_an_aim" if statement.aim else "routed"]
        rules = statement.targets.get(way.lead)
        if not rules or (way.kind != "climbing" and chance.random() >= share):
            return None
        (rule,) = chance.choices(rules, [1 / (1 + self.uses[rule]) for rule in rules])
        return self.planner.route(statement.leads[way.lead], rule, chance, way.kind == "chains")

    def _perhaps_routed(self, way: Way, wanted: int) -> Term:
        if not (route := self._route(way)):
            return plans.attempt(wanted)
        return route.climb(way.lead) if way.kind == "climbing" else route.attempt(way.lead, wanted)

    def _random(
        self, way: Way, attempts: Sequence[Term], at_hand: Sequence[Term], allowance: int
    ) -> Batch:
        aim, is_small, limits = self.statement.aim, way.kind not in _LARGE, strategy("batches")
        uses = {rule: self.uses[rule] for rule in self.statement.rules}
        # A redex is drawn by fixed rules, and needs all others for its few free parts.
        leaves_rules_out = is_small and way.kind != "coercing"
        notes = (
            *batches.common_notes(self.judge, aim, self._patience(way), way.manner.uses_tables),
            *self.planner.choices.swarm(self.chance, uses, aim, leaves_rules_out),
            *batches.random_words(self.judge.definition, [step.args[2] for step in at_hand]),
            *self.corpus.known_features(),
            *self._notes_of(way),
        )
        most = allowance * limits["overrun"]
        if self.statement.runs_to_the_end or self.statement.is_plain(way):
            most += limits["overrun_of_a_run"]
        batch = make("random", allowance, make_list(attempts))
        limits = batches.limits_for(is_long=not is_small)
        return Batch(self.number, batch, notes, limits, allowance, most)

    def _patience(self, way: Way) -> str:
        if self.statement.is_plain(way):
            return "plain"
        if way.manner.has_a_pool:
            return "growing"
        return "large" if way.kind in _LARGE else "small"

    def _notes_of(self, way: Way) -> Iterator[Term]:
        chance, swarms, sizes = self.chance, strategy("swarms"), strategy("sizes")
        has_conditions = self.statement.has_conditions
        is_stepwise = way.kind in ("chains", "growing", "climbing", "coercing")
        yield note("order", way.manner.order)
        yield note("entries", "invented" if way.manner.invents_entries else "open")
        equating = "equating_in_a_chain" if is_stepwise else "equating"
        yield note("equating", chance.choice(swarms[equating]))
        yield note("lead", make("at", way.lead))
        yield note("seed", chance.randrange(1, _MODULUS))
        if way.kind not in _LARGE:
            if not chance.randrange(swarms["early_stops"]):
                yield note("reductions", "stop_early")
            staying = swarms.get(f"staying_while_{way.kind}", swarms["staying"])
            # The first step of a climb knows nothing of the conditions on its context.
            must_stay = way.kind == "climbing" and has_conditions
            yield note("staying", _IN_EVERY_CASE if must_stay else chance.choice(staying))
        if way.kind == "climbing":
            distances = self.planner.on_the_way(self.statement.leads[way.lead])
            for key in [key for key in self.judge.definition.judgements if key in distances]:
                yield note(make("distance", *key), make("rules", distances[key]))
            yield note("context_lengths", evenly(strategy("climbing")["context"]))
        if way.kind == "inventing":
            yield note("subject", make("invented", evenly(sizes["subject"])))
        if way.kind == "coercing":
            yield note("context_lengths", evenly(sizes["context_of_a_redex"]))
        if way.kind == "chains":
            yield note("context_lengths", evenly(sizes["context_of_a_chain"]))
        if self.statement.is_plain(way):
            yield from batches.plain_notes(self.judge.definition)
            yield note("equating", chance.choice(strategy("normal_form")["equating_if_plain"]))
        if way.manner.has_a_pool:
            largest = chance.choice(sizes["largest_member"])
            yield note("largest_member", make("size", largest))
        if self.corpus.contexts and chance.random() < strategy("reuse")["from_a_grown_context"]:
            yield note("last_scope", make_list([self.corpus.rich_context(chance)]))
        elif way.manner.has_a_pool:
            yield self.corpus.seeds(chance, has_conditions)
