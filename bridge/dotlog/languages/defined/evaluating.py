"""Reduces a term by the judgement of a defined calculus that takes one step."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import closing
from typing import Any

from dotlog.core.defining.definition import Definition
from dotlog.core.defining.rounds import Found
from dotlog.core.defining.solving import Solver
from dotlog.core.grammars.forms import JUDGEMENT
from dotlog.core.grammars.nodes import constructor_and_parts, node
from dotlog.core.grammars.parsing import Parser
from dotlog.core.grammars.printing import Printer
from dotlog.core.grammars.reading import read
from dotlog.core.input.errors import cannot
from dotlog.core.results.derivations import premises
from dotlog.core.results.evaluations import Evaluation, Step
from dotlog.core.running.options import Options
from dotlog.core.running.reasons import budget_reason
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import Budget
from dotlog_engine.terms import Term, Value, make
from dotlog_engine.trees import Struct

# The last is a formula of an Ott file that has been given a meaning.
_VALUE_JUDGEMENTS = {"value", "val", "is_value", "formula_value"}
_ARROWS = {"~>", "-->", "->", "|->", "→", "⟶", "↝", "↦"}


def _stepping(definition: Definition) -> tuple[str, str] | None:
    """Its constructor, and the sort that it reduces."""
    for form in sorted(definition.grammar.forms[JUDGEMENT], key=lambda form: len(form.items)):
        # A turnstile may come first, as in `|- E ~> F`.
        if len(form.items) in (3, 4) and isinstance(head := form.head, Struct):
            before, arrow, after = form.items[-3:]
            is_in_order = head.args == (before.variable, after.variable)
            if arrow.text in _ARROWS and before.sort == after.sort and is_in_order:
                return head.name, before.sort
    return None


def _value_judgements(definition: Definition) -> list[str]:
    unary = [name for name, parts in definition.grammar.signatures(JUDGEMENT) if len(parts) == 1]
    return [name for name in unary if name.lower() in _VALUE_JUDGEMENTS]


def judgements_of_evaluation(definition: Definition) -> list[tuple[str, int]]:
    """Those that it asks about, each with its number of parts."""
    stepping = [(found[0], 2)] if (found := _stepping(definition)) else []
    return [*stepping, *[(name, 1) for name in _value_judgements(definition)[:1]]]


def _rules_of(step: Term) -> Iterator[str]:
    """From the outermost to the one that does the work."""
    yield step.args[0]
    judgement = step.args[2].args[0]
    steps = [step for step in premises(step) if constructor_and_parts(step.args[2])[0] == judgement]
    for inner in steps[:1]:
        yield from _rules_of(inner)


def evaluate(
    definition: Definition,
    keys: dict[str, Any],
    parser: Parser,
    options: Options,
    fuel: int,
    is_a_value: Callable[[Value, str], bool | None] = lambda term, sort: True,
) -> Evaluation:
    """`is_a_value` is asked about the last term and its sort, unless a judgement `value` tells.
    It gives None if it cannot say."""
    text, context = parser.text, parser.context()
    if (stepping := _stepping(definition)) is None:
        raise cannot(keys["calculus"], "reduce a term, since no judgement reads `E ~> F`")
    (name, sort), grammar = stepping, definition.grammar
    if "?" in text.content and "?" not in "".join(grammar.tokens):
        raise text.error("a term with a `?` cannot be reduced", text.content.index("?"))
    term, hints = read(parser, lambda parser: parser.whole(sort)), parser.binders
    solver = Solver(definition, options.engine, Budget(options.timeout, options.steps))
    printer, taken, seen = Printer(grammar, context.names, hints), list[Found](), {term}
    keys, notes = keys | {"start": printer.text(term, sort)}, list[str]()

    def first(claim: Value, holes: int) -> Found | None:
        with closing(solver.answers(context.value, claim, holes)) as answers:
            return next(answers, None)

    def ending() -> tuple[str, str | None]:
        nonlocal term
        while found := first(node(name, [term, make("hole", 1)]), 1):
            if len(taken) == fuel:
                return "out-of-fuel", f"it has not ended after {fuel:,} steps; raise --fuel"
            taken.append(found)
            if (term := found.values[0]) in seen:
                return "cycle", "this term has come before"
            seen.add(term)
        if solver.doubts:
            return "out-of-fuel", solver.reason(solver.doubts)
        values = _value_judgements(definition)
        is_value = bool(first(node(values[0], [term]), 0)) if values else is_a_value(term, sort)
        if is_value is None:
            notes.append("the rules do not say what a value is, so any term without a step is one")
        if is_value or is_value is None:
            return "value", None
        if solver.doubts:
            return "out-of-fuel", solver.reason(solver.doubts)
        return "stuck", "no rule applies, and it is no value"

    def trace() -> list[Step]:
        rules = [list(_rules_of(found.step)) for found in taken]
        terms = [printer.text(found.values[0], sort) for found in taken]
        rows = zip(rules, terms, strict=True)
        return [Step(innermost, reduct, tuple(outer)) for (*outer, innermost), reduct in rows]

    try:
        outcome, reason = ending()
    except OutOfBudget as stop:
        outcome, reason = "out-of-fuel", budget_reason(stop.resource, options)
    last = printer.text(term, sort)
    return Evaluation(outcome, last, {}, len(taken), reason, None, keys, trace, tuple(notes))
