"""The reading of the rules for certificates: as on tables, but each premise is only looked up."""

from __future__ import annotations

from collections.abc import Iterator

from dotlog.core.defining.compiling.ground import GroundWriter, proof_at
from dotlog.core.defining.compiling.scheduling import Key, Mode, Planned
from dotlog.core.defining.compiling.sentences import ANY, ground, sentence, term
from dotlog.core.defining.reading.clauses import Clause
from dotlog_engine.trees import Struct, Tree, Var


class OneStepWriter(GroundWriter):
    # A certificate may hold tables that take long to join.
    each_answer = (term("counts_a_step", 0),)

    def sentences(self, key: Key, mode: Mode) -> Iterator[Struct]:
        """tabled/5 for this mode, and for each that it needs."""
        self._name(key, mode)
        yield from self.entries([])
        yield from [found for found in self.procedures() if found.indicator != ":-/1"]
        for needed, known in [call for call in self._wanted if call[0] in self.judgements]:
            head, call = self._tabled(needed, known, self._name(needed, known)).args
            # A goal without an unknown part has no other answer than that it holds.
            yield term(":-", head, term("once", call) if all(known) else call)
        # The nodes of a sort are not listed, so a rule that would try each leaves a doubt.
        yield sentence(
            term("small_node", ANY, ANY, "none"), [term("doubt", "invented"), term("fail")]
        )

    def _goal(
        self, planned: Planned, clause: Clause, supply: Tree, live: list[Var]
    ) -> list[Struct]:
        goal, mode = planned
        if goal.kind != "premise":
            return super()._goal(planned, clause, supply, live)
        self._name(goal.key, mode)
        parts = list(zip(map(ground, goal.parts), mode, strict=True))
        roles = [term("in", part) if is_known else term("out") for part, is_known in parts]
        outputs = [part for part, is_known in parts if not is_known]
        position = next(n for n, other in enumerate(clause.goals) if other is goal)
        answer, claim = Var(f"answer #{position}"), ground(Struct(goal.name, goal.parts))
        return [
            term("premise", term("goal", goal.context, goal.name, roles), answer),
            term("=", answer, outputs),
            term("=", proof_at(position), term("step", "listed", goal.context, claim, [])),
        ]
