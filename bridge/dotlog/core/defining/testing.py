"""Tests the conjectures of a calculus, or compares it with another."""

from __future__ import annotations

import textwrap
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from dotlog.core.defining.compiling.scheduling import Scheduler
from dotlog.core.defining.definition import Conjecture, Definition
from dotlog.core.defining.instances import Instance, Source
from dotlog.core.defining.reading.clauses import written_name
from dotlog.core.defining.solving import Solver
from dotlog.core.defining.strategy import strategy
from dotlog.core.grammars.forms import CONTEXT
from dotlog.core.grammars.nodes import UNKNOWN, entries_of, size_of
from dotlog.core.grammars.printing import Printer
from dotlog.core.input.errors import FORMAT, InputError, InternalError, cannot
from dotlog.core.rendering.text import result_text
from dotlog.core.results.reports import Finding
from dotlog.core.results.verdicts import Result
from dotlog.core.running.options import Options
from dotlog.core.workspace import Fuzzing
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import Budget
from dotlog_engine.terms import Value

Ask = Callable[[str, Options], Result]
_Stream = Generator[Instance | None, None, None]
_LIMITS = strategy("testing")


def query_text(definition: Definition, context: Value, claim: Value) -> str:
    return Printer(definition.grammar).query(context, claim)


class _Trial:
    def __init__(self, source: Source, streams: Sequence[_Stream]) -> None:
        self.source, self.streams = source, list(streams)
        self.suspects: list[Instance] = []
        self.seconds = 0.0
        self._spent = dict.fromkeys(streams, 0.0)

    def _charge(self, stream: _Stream, seconds: float) -> None:
        """The first stream lists by size. That finds a shallow fault soonest, and a deep one never,
        so it has most of the time at first, and little later."""
        self.seconds += seconds
        if stream is next(iter(self._spent)):
            is_early = self.seconds < _LIMITS["early_seconds"]
            seconds *= 1 / _LIMITS["edge"] if is_early else _LIMITS["edge"]
        self._spent[stream] += seconds

    def advance(self) -> Instance | None:
        stream, started = min(self.streams, key=self._spent.__getitem__), time.monotonic()
        try:
            return next(stream)
        except StopIteration:
            self.streams.remove(stream)
        except OutOfBudget as stop:
            if stop.resource not in ("memory", "number"):
                raise
            self.streams.remove(stream)
        finally:
            self._charge(stream, time.monotonic() - started)
        return None

    def close(self) -> None:
        for stream in self.streams:
            stream.close()


class Judge(NamedTuple):
    """Writes a context and a claim as a query, and decides one. If it `is_the_search` of the
    definition, it need not be asked about what that search has derived."""

    calculus: str
    written: Callable[[Value, Value], str]
    ask: Ask
    is_the_search: bool = False


class Tester:
    def __init__(
        self, definition: Definition, judge: Judge, options: Options, seconds: float
    ) -> None:
        self.definition, (_, self.written, self.ask, self.is_the_search) = definition, judge
        self.budget, self.options = Budget(seconds), options
        self.solver = Solver(definition, options.engine, self.budget)
        steps = options.steps or _LIMITS["judging_steps"]
        self._quick = Options(
            _LIMITS["judging_seconds"], steps, engine=options.engine, derivation=False
        )

    def _text(self, one: Instance) -> str:
        return self.written(one.context, one.claim)

    def _verdict(self, one: Instance, ask: Ask) -> str:
        """An instance that the notation cannot write, or that is not well formed, says nothing."""
        try:
            return ask(self._text(one), self._quick).verdict
        except InputError:
            return "error"

    def conjectures(self, seed: int) -> Iterator[Finding]:
        """Each that is refuted at once, and last the others."""
        trials = []
        for one in self.definition.stated():
            source = Source(self.solver, one, self.is_the_search)
            trials.append(_Trial(source, [source.by_size(), source.at_random(seed)]))
        try:
            while running := [one for one in trials if one.streams]:
                trial = min(running, key=lambda one: one.seconds)
                if (found := trial.advance()) and self._refutes(trial, found):
                    trials.remove(trial)
                    trial.close()
                    yield self._refuted(trial, found)
                    spared = 1 - _LIMITS["share_after_a_no"]
                    self.budget.deadline -= max(self.budget.seconds_left, 0) * spared
        except OutOfBudget:
            pass
        finally:
            for trial in trials:
                trial.close()
        yield from [self._unrefuted(trial) for trial in trials]

    def _refutes(self, trial: _Trial, one: Instance) -> bool:
        started, verdict = time.monotonic(), self._verdict(one, self.ask)
        trial.seconds += time.monotonic() - started
        trial.source.tried -= verdict == "error"
        if verdict == "unknown":
            trial.suspects = sorted([*trial.suspects, one], key=lambda own: own.size)[
                : _LIMITS["suspects"]
            ]
        return verdict == "no"

    def _described(self, trial: _Trial, verdict: str) -> dict[str, Any]:
        name, tried = trial.source.conjecture.clause.rule, trial.source.tried
        return {"format": FORMAT, "name": name, "tried": tried, "verdict": verdict}

    def _refuted(self, trial: _Trial, found: Instance) -> Finding:
        saved, conjecture = self._described(trial, "no"), trial.source.conjecture
        found = trial.source.shrunk(found, lambda one: self._verdict(one, self.ask) == "no")
        checker = Solver(self.definition, self.options.engine, Budget(self.options.timeout))
        if any(checker.accepts(step) for step in found.steps):
            raise InternalError("the kernel refused a derivation of the search")
        result = self.ask(self._text(found), self.options._replace(cause=True, steps=None))
        shown = self._shown(conjecture, found)
        saved["counterexample"] = result.to_json() | shown
        rows = [f"{saved['name']}: no, after {_instances(saved['tried'])}"]
        rows += [f"  given  {one}" for one in shown["premises"]]
        rows.append(f"  but not  {shown['ask']}")

        def text(ascii: bool) -> str:
            reason = result_text(result, self.options.why, ascii).removeprefix("no: ")
            return "\n".join([*rows, "  " + reason.replace("\n", "\n  ")])

        return Finding("no", saved, text)

    def _shown(self, conjecture: Conjecture, one: Instance) -> dict[str, Any]:
        contexts = [one.context, *[step.args[1] for step in one.steps]]
        (printer := Printer(self.definition.grammar)).declare(*contexts)
        values = {
            written_name(variable): printer.unchecked(value, sort)
            for (variable, sort), value in zip(conjecture.sorts.items(), one.values, strict=True)
            if sort != CONTEXT and value != UNKNOWN and written_name(variable) != "_"
        }
        premises = [self.written(*step.args[1:3]) for step in one.steps]
        return {"ask": self._text(one), "premises": premises, "values": values}

    def _unused(self, source: Source) -> list[str]:
        """Of the rules that it could use, and of those that no conjecture could."""
        clauses, scheduler = self.definition.clauses, Scheduler(self.definition.clauses, {})

        def reached(one: Conjecture) -> set[str | None]:
            keys = [
                goal.key
                for goal in (*[one.clause.head] * self.is_the_search, *one.clause.premises())
            ]
            return {
                clause.rule
                for clause in clauses
                if any(
                    key == clause.head.key or scheduler.leads_to(key, clause.head.key)
                    for key in keys
                )
            }

        others = {rule for one in self.definition.stated() for rule in reached(one)}
        own = reached(source.conjecture)
        names = [one.rule for one in clauses if one.rule and one.rule not in source.used]
        is_listed = [name in own or (name not in others and self.is_the_search) for name in names]
        return list(
            dict.fromkeys([name for name, keep in zip(names, is_listed, strict=True) if keep])
        )

    def _unrefuted(self, trial: _Trial) -> Finding:
        saved = self._described(trial, "unknown")
        saved["unused"] = self._unused(trial.source)
        saved["suspects"] = [self._shown(trial.source.conjecture, one) for one in trial.suspects]
        rows = [f"{saved['name']}: no counterexample in {_instances(saved['tried'])}"]
        unused = f"  none of them used {', '.join(saved['unused'])}" * bool(saved["unused"])
        rows += textwrap.wrap(unused, 100, subsequent_indent="    ", break_on_hyphens=False)
        rows += [f"  a suspect, which is not decided: {one['ask']}" for one in saved["suspects"]]
        return Finding("unknown", saved, lambda _: "\n".join(rows))

    def against(self, other: Ask, title: str, seed: int) -> Finding:
        """The smallest judgement that this calculus derives, and the other refutes."""
        trials, best, compared = [], None, 0
        for one in [one for one in self.definition.conjectures if one.kind != "stated"]:
            source = Source(self.solver, one, False)
            streams = [source.by_size(), *[source.at_random(seed)] * (one.kind == "derived")]
            trials.append(_Trial(source, streams))

        def differs(one: Instance) -> bool:
            nonlocal compared
            compared += (verdict := self._verdict(one, other)) != "error"
            return verdict == "no" and self._verdict(one, self.ask) == "yes"

        with suppress(OutOfBudget):
            while running := [
                one for one in trials if one.streams and _may_improve(one.source, best)
            ]:
                trial, started = min(running, key=lambda one: one.seconds), time.monotonic()
                found = trial.advance()
                if found and (not best or _own_size(found) < _own_size(best)) and differs(found):
                    best = trial.source.shrunk(found, differs) if found.steps else found
                trial.seconds += time.monotonic() - started
        for trial in trials:
            trial.close()
        saved = {
            "format": FORMAT,
            "name": title,
            "tried": compared,
            "verdict": "no" if best else "unknown",
        }
        if best is None:
            return Finding(
                "unknown", saved, lambda _: f"{title}: no difference in {_instances(compared)}"
            )
        asked = self._text(best)
        result = self.ask(asked, self.options._replace(derivation=True, steps=None))
        saved["counterexample"] = result.to_json() | {"ask": asked}
        heading = f"{title}: only the first derives\n  {asked}"

        def text(ascii: bool) -> str:
            return f"{heading}\n{result_text(result, True, ascii)}" if self.options.why else heading

        return Finding("no", saved, text, result)


def findings(
    definition: Definition, judge: Judge, wish: Fuzzing, options: Options
) -> Iterator[Finding]:
    if wish.jobs > 1:
        raise cannot(judge.calculus, "spread conjectures over processes; vary --seed instead")
    if not wish.against and not definition.stated():
        raise InputError(f"{judge.calculus} has no conjecture to test, and no --against is given")
    tester = Tester(definition, judge, options, wish.seconds or _LIMITS["seconds"])
    if wish.against:
        title = f"{judge.calculus} against {wish.against.calculus}"
        yield tester.against(wish.against.decide, title, wish.seed)
    else:
        yield from tester.conjectures(wish.seed)


def _own_size(one: Instance) -> int:
    return size_of(one.claim, *entries_of(one.context))


def _may_improve(source: Source, best: Instance | None) -> bool:
    """Judgements are listed by size too, to show that none is smaller."""
    return best is None or (source.conjecture.kind == "any" and source.level <= _own_size(best))


def _instances(number: int) -> str:
    return f"{number:,} instance{'s' * (number != 1)}"
