"""What each rule and each judgement of a definition lacks."""

from __future__ import annotations

from collections.abc import Container, Iterable

from dotlog.core.defining.compiling.scheduling import Key
from dotlog.core.defining.definition import Definition
from dotlog.core.defining.ott.meaning.templates import PARTIAL
from dotlog.core.defining.reading.clauses import Clause
from dotlog_engine.trees import Struct, list_items


class Gaps:
    def __init__(self, definition: Definition) -> None:
        self.definition = definition
        self._clauses: dict[Key, list[Clause]] = {}
        for clause in definition.clauses:
            self._clauses.setdefault(clause.head.key, []).append(clause)

    def of_rule(self, clause: Clause) -> list[str]:
        """In itself, whatever the judgements of its premises lack."""
        return self._described(self.reached([clause], ("call",)))

    def of_judgement(self, key: Key) -> list[str]:
        return self._described(self.behind(key))

    def behind(self, key: Key) -> list[Clause]:
        """The clauses that a question may come to."""
        return self.reached(self._clauses.get(key, ()), ("call", "premise"))

    def denied_by(self, rules: Container[str | None]) -> list[Clause]:
        """The clauses that the negations in these rules may come to."""
        called = self.reached([c for c in self.definition.clauses if c.rule in rules], ("call",))
        tests = [self.definition.tests.get(goal.name) for clause in called for goal in clause.goals]
        return [c for test in tests if test and test.call for c in self.behind(test.call.key)]

    def reached(self, starts: Iterable[Clause], kinds: tuple[str, ...]) -> list[Clause]:
        found, seen = list(starts), set[Key]()
        for clause in found:
            tests = [self.definition.tests.get(goal.name) for goal in clause.goals]
            for goal in [*clause.goals, *[test.call for test in tests if test and test.call]]:
                if goal.kind in kinds and goal.key not in seen:
                    seen.add(goal.key)
                    found += self._clauses.get(goal.key, ())
        return found

    def _described(self, clauses: Iterable[Clause]) -> list[str]:
        listed = [goal.parts[0] for clause in clauses for goal in clause.goals if goal.is_a_gap]
        names = [gap.name for gaps in listed for gap in list_items(gaps) if isinstance(gap, Struct)]
        return [self.definition.gaps[n] for n in dict.fromkeys(names) if not n.startswith(PARTIAL)]
