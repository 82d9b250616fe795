"""What a reduction or a lookup ends with."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from dotlog.core.input.errors import FORMAT

_HEADINGS = {"value": "", "stuck": "stuck: ", "cycle": "cycle: ", "out-of-fuel": "out of fuel: "}


class Step(NamedTuple):
    """`rule` is the one that does the work; `within` are those that lead to it."""

    rule: str
    term: str
    within: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True, eq=False)
class Evaluation:
    """`outcome` is value, stuck, cycle or out-of-fuel. It is true only for a value."""

    outcome: str
    term: str
    store: dict[str, str]
    steps: int
    reason: str | None
    where: str | None
    _described: dict[str, Any] = field(repr=False)
    _trace: Callable[[], list[Step]] = field(repr=False)
    notes: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.outcome == "value"

    def __str__(self) -> str:
        return self.text(trace=False)

    @property
    def trace(self) -> list[Step]:
        """Each step. A trace can be far larger than its result, so it is made on demand."""
        return self._trace()

    def text(self, trace: bool) -> str:
        rows = [f"   {self._described['start']}"] if trace else []
        for step in self.trace if trace else ():
            rows.append(f"~> {step.term}   [{', '.join([*step.within, step.rule])}]")
        place = f" at `{self.where}`" if self.where and self.where != self.term else ""
        rows += [f"{_HEADINGS[self.outcome]}{self.reason}{place}"] if self.reason else []
        rows += [self.term] if not trace or self.steps == 0 or self.outcome == "value" else []
        rows += [f"  where {name} = {value}" for name, value in self.store.items()]
        return "\n".join(rows + [f"note: {note}" for note in self.notes])

    def to_json(self, trace: bool = False) -> dict[str, Any]:
        written = {"format": FORMAT, **self._described, "outcome": self.outcome, "term": self.term}
        written |= {key: getattr(self, key) for key in ("reason", "where") if getattr(self, key)}
        written |= {"notes": list(self.notes)} if self.notes else {}
        written |= {"trace": [step._asdict() for step in self.trace]} if trace else {}
        return written | {"store": self.store, "stats": {"steps": self.steps}}
