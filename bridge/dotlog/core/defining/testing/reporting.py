"""Says what came of the test of a conjecture."""

from __future__ import annotations

import textwrap
from collections.abc import Mapping
from contextlib import closing, suppress
from typing import Any

from dotlog.core.defining.reading.clauses import Goal, written_name
from dotlog.core.defining.solving import Solver
from dotlog.core.defining.testing import batches
from dotlog.core.defining.testing.campaigns import FOREVER
from dotlog.core.defining.testing.judging import Instance
from dotlog.core.defining.testing.shrinking import shrunk
from dotlog.core.defining.testing.strategy import strategy
from dotlog.core.defining.testing.trials import ConjectureTrial
from dotlog.core.grammars.forms import CONTEXT
from dotlog.core.grammars.nodes import UNKNOWN
from dotlog.core.grammars.printing import Printer
from dotlog.core.input.errors import FORMAT, InternalError
from dotlog.core.rendering.rules import ASCII
from dotlog.core.rendering.text import result_text
from dotlog.core.results.reports import Finding
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import Budget, slices
from dotlog_engine.terms import Value, make_list
from dotlog_engine.trees import Struct, Tree, conjuncts

_WIDTH = 100


def instances_text(number: int) -> str:
    return "1 instance" if number == 1 else f"{number:,} instances"


def rule_rows(uses: Mapping[str, int]) -> list[str]:
    """How many instances have used each rule."""
    used = [f"{rule}\0{count:,}" for rule, count in uses.items() if count]
    unused = [rule for rule, count in uses.items() if not count]
    rows = []
    for title, names in [("by rule:", used), ("none of them used", unused)]:
        line = f"  {title} {', '.join(names)}" if names else ""
        rows += textwrap.wrap(line, _WIDTH, subsequent_indent="    ", break_on_hyphens=False)
    return [row.replace("\0", " ") for row in rows]


def _described(trial: ConjectureTrial, verdict: str) -> dict[str, Any]:
    rules = {rule: trial.uses[rule] for rule in _rules_in_reach(trial)}
    heading = {"format": FORMAT, "name": trial.name, "tried": trial.tried}
    return heading | {"verdict": verdict, "rules": rules}


def _rules_in_reach(trial: ConjectureTrial) -> list[str]:
    """Those that it could use, and those that no conjecture could."""
    judge, definition = trial.judge, trial.judge.definition
    reached = {
        clause.rule: trial.choices.rules_behind(
            [clause.head, *clause.goals] if judge.follows_the_rules else clause.goals
        )
        for clause in [conjecture.clause for conjecture in definition.stated()]
    }
    names = dict.fromkeys([clause.rule for clause in definition.clauses if clause.rule])
    unreached = names.keys() - set[str]().union(*reached.values())
    listed = reached[trial.name] | (unreached if judge.follows_the_rules else set())
    return [name for name in names if name in listed]


def shown(trial: ConjectureTrial, instance: Instance) -> dict[str, Any]:
    *premises, ask = trial.judge.queries(
        instance, printer := Printer(trial.judge.definition.grammar)
    )
    printer.declare(instance.context, *[step.args[1] for step in instance.steps])
    rows = zip(trial.conjecture.sorts.items(), instance.values, strict=True)
    values = {
        written_name(variable): printer.unchecked(value, sort)
        for (variable, sort), value in rows
        if sort != CONTEXT and value != UNKNOWN and written_name(variable).isidentifier()
        if written_name(variable) != "_"
    }
    return {"ask": ask, "premises": premises, "values": values}


def _queries(queries: dict[str, Any], ending: str, indent: str) -> list[str]:
    given = [f"{indent}given  {premise}" for premise in queries["premises"]]
    return [*given, f"{indent}{ending}  {queries['ask']}"]


def refuted(trial: ConjectureTrial) -> Finding:
    judge, steps = trial.judge, trial.refuting_steps + strategy("judging")["budgets"][-1]
    options = trial.options._replace(timeout=FOREVER, steps=steps)
    found = shrunk(trial)
    checker = Solver(judge.definition, options.engine, Budget(FOREVER))
    if any(checker.refused_step(step) for step in found.steps):
        raise InternalError("the kernel refused a derivation of the search")
    queries = shown(trial, found)
    result = judge.ask(queries["ask"], options._replace(cause=True))
    if result.verdict != "no":
        raise InternalError(
            f"the counterexample `{queries['ask']}` is not refuted when asked again"
        )
    saved = _described(trial, "no") | {"counterexample": result.to_json() | queries}
    rows = [f"{trial.name}: no, after {instances_text(trial.tried)}"]
    rows += _queries(queries, "but not", "  ")

    def text(ascii: bool) -> str:
        reason = result_text(result, options.why, ascii).removeprefix("no: ")
        return "\n".join([*rows, "  " + reason.replace("\n", "\n  ")])

    return Finding("no", saved, text, instance=found)


def _suspects(trial: ConjectureTrial) -> list[dict[str, Any]]:
    return [shown(trial, suspect) for suspect in trial.suspects.shown()]


def suspect_rows(suspects: list[dict[str, Any]]) -> list[str]:
    return [
        row
        for queries in suspects
        for row in ["  a suspect:", *_queries(queries, "but not decided", "    ")]
    ]


def unrefuted(trial: ConjectureTrial, was_cut_short: bool) -> Finding:
    """Its verdict is `untested` if there was no instance, though the saved one is `unknown`."""
    saved = _described(trial, "unknown")
    saved["unused"] = [rule for rule, uses in saved["rules"].items() if not uses]
    saved |= {"suspects": _suspects(trial), "unreadable": len(trial.unreadable)}
    if not trial.tried:
        return _untested(trial, saved)
    ending = ", by the time that another was refuted" if was_cut_short else ""
    rows = [f"{trial.name}: no counterexample in {instances_text(trial.tried)}{ending}"]
    rows += rule_rows(saved["rules"])
    if trial.unreadable:
        first = shown(trial, min(trial.unreadable, key=lambda instance: instance.size))
        why = "do not read back as queries, or have a premise that the kernel refuses"
        rows.append(f"  {len(trial.unreadable):,} more {why}, such as:")
        rows += _queries(first, "so", "    ")
    rows += suspect_rows(saved["suspects"])
    return Finding("unknown", saved, lambda _: "\n".join(rows))


def _untested(trial: ConjectureTrial, saved: dict[str, Any]) -> Finding:
    goals, count = trial.conjecture.clause.pooled(), _first_unmet(trial)
    equations = [goal for goal in trial.conjecture.clause.goals if goal.kind == "same"]
    if count is None or not (count or equations):
        saved["unmet"], reason = None, "give it more time or steps"
    else:
        _, body = trial.judge.definition.written[trial.name]
        unmet = _as_written(goals[count - 1] if count else equations[-1], conjuncts(body))
        saved["unmet"] = trial.judge.premise_text(unmet)
        together = " together with the premises before it" if count > 1 else ""
        reason = f"nothing was found that meets `{saved['unmet']}`{together}"
    line = f"{trial.name}: not tested, since it had no instance: {reason}"
    return Finding("untested", saved, lambda ascii: line.translate(ASCII) if ascii else line)


def _first_unmet(trial: ConjectureTrial) -> int | None:
    """How many of its goals, from the first, no attempt can meet together."""
    definition = trial.judge.definition
    notes = [*batches.common_notes(trial.judge, None), *batches.random_words(definition)]
    sizes = make_list(strategy("sizes")["instance"] * strategy("sizes")["attempts_at_a_premise"])
    for count in range(len(trial.conjecture.clause.pooled()) + 1):
        budget = Budget(FOREVER, strategy("judging")["budgets"][-1])
        solver = Solver(definition, trial.options.engine, budget)
        inputs: list[Value] = [trial.conjecture.number, count, sizes, make_list(notes)]
        with (
            closing(solver.start("meets", inputs, batches.limits_for())) as run,
            suppress(OutOfBudget),
        ):
            if any(solution is not None for solution in slices(run, budget)):
                continue
        return count
    return None


def _as_written(goal: Goal, premises: list[Tree]) -> Tree:
    """The premise of the file that this goal is, or is spelt out from."""

    def name(tree: Tree) -> str:
        claim = tree.args[1] if isinstance(tree, Struct) and tree.name == "|-" else tree
        return claim.name if isinstance(claim, Struct) else ""

    alike = [premise for premise in premises if name(premise) == name(goal.written)]
    return alike[0] if len(alike) == 1 else goal.written
