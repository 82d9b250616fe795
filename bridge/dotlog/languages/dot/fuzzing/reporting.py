"""Tests the soundness of a DOT calculus, and says what was found."""

import time
from contextlib import closing
from functools import partial
from typing import Any

from dotlog.core.defining.testing.campaigns import Campaign
from dotlog.core.defining.testing.reporting import rule_rows
from dotlog.core.input.errors import cannot
from dotlog.core.input.text import Text
from dotlog.core.results.reports import Finding
from dotlog.core.running.hosts import program_for
from dotlog.core.running.options import Options
from dotlog.core.workspace import Fuzzing
from dotlog.languages.dot.answering.environment import Environment
from dotlog.languages.dot.answering.evaluating import evaluate
from dotlog.languages.dot.answering.figures import rules_of
from dotlog.languages.dot.environments.calculi import Calculus
from dotlog.languages.dot.fuzzing.preservation import (
    Loss,
    lost_type,
    smallest_loss,
    tests_preservation,
)
from dotlog.languages.dot.fuzzing.progress import (
    attempted,
    example_program,
    smallest_stuck,
    stuck_program,
)
from dotlog.languages.dot.fuzzing.trials import SoundnessTrial
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.parser import parse_query, parse_term
from dotlog.languages.dot.searching.strategy import strategy


def finding(calculus: Calculus, wish: Fuzzing, options: Options) -> Finding:
    """Its verdict is `untested` if there was no program, or none that used some added rule."""
    if wish.only:
        raise cannot(calculus.title, "use --only without a conjecture or --premises")
    program_for(calculus, "search", options.engine)
    examples = [example_program(text, calculus, options) for text in wish.examples]
    grown = partial(stuck_program, tuple([example for example, _ in examples]))
    programs = SoundnessTrial("programs", grown, calculus, wish.seed, options.engine)
    for example, used in examples:
        programs.merge(attempted(example, calculus, options.engine)._replace(rules=used))
    steps = SoundnessTrial("steps", lost_type, calculus, wish.seed, options.engine)
    trials: list[SoundnessTrial[Any]] = (
        [programs, steps] if tests_preservation(calculus) else [programs]
    )
    started, campaign = time.monotonic(), Campaign(wish, options, strategy("fuzzing")["seconds"])
    with closing(campaign.refuted([] if programs.is_refuted else trials)) as refuted:
        next(refuted, None)
    seconds, options = time.monotonic() - started, options._replace(derivation=True, steps=None)
    rules = rules_of(calculus, "paper")
    uses = {rule: programs.uses[rule] for rule in rules}
    summary = {
        "programs": programs.tried,
        "seconds": round(seconds, 1),
        "seed": wish.seed,
        "rules": uses,
    }
    title = " + ".join([calculus.name, *[extension.name for extension in calculus.extensions]])
    counted = f"{programs.tried} well-typed programs of {title} in {seconds:.1f} s"
    if programs.witness:
        stuck = smallest_stuck(*programs.witness, calculus, options.engine)
        return _stuck(calculus, stuck, summary, counted, options)
    if steps.witness:
        loss = smallest_loss(steps.witness, calculus, options.engine)
        return _lost(calculus, loss, summary, counted, options)
    files = [extension.name for extension in calculus.extensions]
    added = [name for name, rule in rules.items() if rule.place and rule.place[0] in files]
    unused = [name for name in added if not uses[name]]
    saved = {"stuck": False, **summary, "outcomes": dict(programs.outcomes), "untested": unused}
    if not programs.tried:
        return Finding("untested", saved, lambda _: f"not tested: {counted}; give it more time")
    rows = [f"none gets stuck: {counted}", *rule_rows(uses)]
    if steps.tried:
        rows.append(f"and no step loses a type, in {steps.tried} stores")
    elif steps in trials:
        rows.append("whether a step loses a type was not tested; give it more time")
    if unused:
        advice = "give it more time, or an --example that does"
        rows.append(f"not tested, since no program used {', '.join(unused)}: {advice}")
    return Finding("untested" if unused else "unknown", saved, lambda _: "\n".join(rows))


def _stuck(
    calculus: Calculus, program: str, summary: dict[str, Any], counted: str, options: Options
) -> Finding:
    environment, text = Environment(calculus.name, calculus.extensions), Text(program)
    term = parse_term(text, calculus.added)
    typing = environment.ask((), s.Typing(term, s.Top()), (text, text), options).finish()
    ran = evaluate(environment, term, text, options, strategy("fuzzing")["fuel"], unchecked=True)
    query = f"{program} : Top"

    def told(ascii: bool) -> str:
        proof = typing.derivation.export(ascii=ascii) if typing.derivation else ""
        queries = f"  ask   {query}\n  eval  {program}"
        parts = [f"one gets stuck, among {counted}:\n{queries}", f"its derivation:\n{proof}"]
        return "\n\n".join([*parts, f"its trace:\n{ran.text(trace=True)}"])

    shown = {"term": program, "evaluation": ran.to_json(trace=True)}
    return Finding("no", typing.to_json() | {"stuck": True, **summary, **shown}, told, typing)


def _lost(
    calculus: Calculus, loss: Loss, summary: dict[str, Any], counted: str, options: Options
) -> Finding:
    environment = Environment(calculus.name, calculus.extensions)
    environment.load(Text(loss.program()), options)
    text = Text(f"{loss.term} : {loss.type}")
    question = parse_query(text, calculus.added).question
    typing = environment.ask((), question, (text, text), options).finish()
    lines = [f"a step loses a type, beside {counted}:", "", loss.program()]
    lines.append(f"ask {text.content}   // yes")
    lines.append(f"ask {loss.after} : {loss.type}   // no, after a step by {loss.rule}")
    step = {"term": loss.term, "type": loss.type, "rule": loss.rule, "after": loss.after}
    saved = typing.to_json() | {"stuck": False, "preserved": False, **summary, **step}
    return Finding("no", saved, lambda _: "\n".join(lines), typing)
