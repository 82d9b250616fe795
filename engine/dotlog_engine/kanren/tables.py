"""The primitives of the rule language, and memoised goals above all.

A goal that meets itself sees the answers found so far. Goals that leaned on an open goal wait,
as in Tarjan's algorithm, for the oldest goal of their cycle. That one runs again until no goal
gains an answer after its answers were read to the end; only then are failures final.

Runs may share the results that hold for them all. A result is *local* if it was drawn from an
answer of the oracle that does not last, from a limit that was reached, from a note or a rank, or
from an entry that is not shared. So no goal of a cycle is shared, and no run sees another's open
goals.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from dotlog_engine.runs import SLICE_STEPS, Oracle, Solution

_OPEN, _WAITING, _STALE, _DONE = range(4)
_MISSING = object()
# The SWI-Prolog host files so many answers by index, in a table of its run.
_MANY_ANSWERS = 12
_PULSES_A_STEP = 32
# A call of a relation is slow here, so the clock is read between steps as well.
_CALLS_BETWEEN_BREATHS = 256


class _Entry:
    __slots__ = ("answers", "consumed", "doubts", "filed", "number", "seen", "state")

    def __init__(self) -> None:
        self.state = _STALE
        self.number = 0
        self.doubts = 0
        self.consumed = False
        self.answers: list[Solution] = []
        self.seen: set[Solution] = set()
        self.filed: dict[Any, list[Solution]] | None = None


class Tables:
    """The state of one run. A key is a procedure's body followed by its inputs."""

    given: Oracle

    def __init__(
        self,
        limits: Mapping[str, int],
        max_steps: int | None = None,
        base: Tables | None = None,
        pause: Callable[..., None] = lambda *_: None,
        shared: dict[Any, Any] | None = None,
    ) -> None:
        self.limits = limits
        self.steps = 0
        self.doubts = 0
        self._pulses = self._calls = 0
        self._pause = pause
        self._last_step = 2**55 if max_steps is None else max_steps + 1
        self._next_pause = min(SLICE_STEPS, self._last_step)
        self._memo: dict[Any, Any] = {}
        self._base: dict[Any, Any] = base._memo if base else {}
        self._is_sharing, self._shared = shared is not None, {} if shared is None else shared
        # How often the run has read something local.
        self.local_reads = 0
        self._ranks: dict[str, dict[Any, int]] = {}
        self._notes: dict[Any, Any] = {}
        self._waiting: list[_Entry] = []
        self._entries = 0
        self._low = 0
        self._dirty = False

    def tick(self) -> None:
        self.steps += 1
        if self.steps >= self._next_pause:
            self._next_pause = min(self.steps + SLICE_STEPS, self._last_step)
            self._pause()

    def pulse(self) -> None:
        self._pulses += 1
        if self._pulses == _PULSES_A_STEP:
            self._pulses = 0
            self.tick()

    def breathe(self) -> None:
        self._calls += 1
        if not self._calls % _CALLS_BETWEEN_BREATHS:
            self._pause("interim")

    def within(self, bit: int, kind: str, amount: int) -> bool:
        if kind in self.limits and amount <= self.limits[kind]:
            return True
        self.local_reads += 1
        self.doubts |= bit
        return False

    def doubt(self, bit: int) -> None:
        """A function's result keeps no doubts, so one that met any must not reach another run."""
        self.local_reads += 1
        self.doubts |= bit

    def doubted(self, bit: int) -> bool:
        return bool(self.doubts & bit)

    def rank(self, kind: str, value: Any) -> int:
        self.local_reads += 1
        ranks = self._ranks.setdefault(kind, {})
        return ranks.setdefault(value, len(ranks))

    def note(self, key: Any, value: Any) -> None:
        self.local_reads += 1
        self._notes[key] = value

    def noted(self, key: Any) -> Any:
        self.local_reads += 1
        return self._notes.get(key, "[]")

    def function(self, key: tuple[Any, ...]) -> Any:
        if self._is_sharing and (result := self._shared.get(key, _MISSING)) is not _MISSING:
            return result
        if (result := self._memo.get(key, _MISSING)) is not _MISSING:
            self.local_reads += 1
        elif (result := self._base.get(key, _MISSING)) is _MISSING:
            self.pulse()
            local_reads = self.local_reads
            result = key[0](self, *key[1:])
            is_shared = self._is_sharing and local_reads == self.local_reads
            (self._shared if is_shared else self._memo)[key] = result
        return result

    def first(self, key: tuple[Any, ...]) -> Solution | None:
        entry = self._entry(key, None)
        if entry.state == _OPEN:
            entry.consumed = True
        return entry.answers[0] if entry.answers else None

    def all(
        self, key: tuple[Any, ...], distinct: int, position: int | None, index: Any
    ) -> Iterable[Solution]:
        entry = self._entry(key, distinct)
        answers = self._growing(entry) if entry.state == _OPEN else entry.answers
        if index is None or position is None:
            return answers
        if entry.state != _DONE:
            return (answer for answer in answers if answer[position] == index)
        if entry.filed is None:
            filed: dict[Any, list[Solution]] = {}
            for answer in answers:
                filed.setdefault(answer[position], []).append(answer)
            entry.filed = filed
        return entry.filed.get(index, ())

    def _growing(self, entry: _Entry) -> Iterator[Solution]:
        yield from entry.answers
        entry.consumed = True

    def _entry(self, key: tuple[Any, ...], distinct: int | None) -> _Entry:
        self.tick()
        entry: _Entry | None = self._shared.get(key) if self._is_sharing else None
        if entry is None:
            entry = self._memo.get(key)
            if entry is not None:
                self.local_reads += 1
            elif (entry := self._base.get(key)) is None or entry.state != _DONE:
                entry = self._memo[key] = _Entry()
        while entry.state == _STALE:
            self._evaluate(key, entry, distinct)
        if entry.state != _DONE and entry.number < self._low:
            self._low = entry.number
        self.doubts |= entry.doubts
        return entry

    def _evaluate(self, key: tuple[Any, ...], entry: _Entry, distinct: int | None) -> None:
        outer_low, outer_doubts, outer_dirty = self._low, self.doubts, self._dirty
        height, local_reads = len(self._waiting), self.local_reads
        self._entries += 1
        entry.state, entry.number, entry.doubts, entry.consumed = _OPEN, self._entries, 0, False
        self._low, self.doubts, self._dirty = entry.number + 1, 0, False
        proved = self._pass(key, entry, distinct)
        low, doubts, dirty = self._low, self.doubts, self._dirty
        self.doubts = outer_doubts
        if low < entry.number:
            self._low, self._dirty = min(low, outer_low), dirty or outer_dirty
            if proved:
                entry.state = _DONE
            else:
                entry.state, entry.doubts = _WAITING, doubts
                self._waiting.append(entry)
            return
        self._low, self._dirty = outer_low, outer_dirty
        group = self._waiting[height:]
        del self._waiting[height:]
        for member in group:
            doubts |= member.doubts
        for member in [*group, entry]:
            member.state, member.doubts = _STALE if dirty else _DONE, doubts
        if proved:
            entry.state, entry.doubts = _DONE, 0
        if self._is_sharing and local_reads == self.local_reads:
            if len(entry.answers) < _MANY_ANSWERS:
                self._shared[key] = entry
            else:
                self.local_reads += 1

    def _pass(self, key: tuple[Any, ...], entry: _Entry, distinct: int | None) -> bool:
        """Run the clauses once; true if that settles the goal for good."""
        found = key[0](self, *key[1:])
        if distinct is None:
            if found is not None:
                entry.answers.append(found)
                self._dirty |= entry.consumed
            return found is not None
        for answer in found:
            if answer[:distinct] not in entry.seen:
                entry.seen.add(answer[:distinct])
                entry.answers.append(answer)
                self._dirty |= entry.consumed
        return False
