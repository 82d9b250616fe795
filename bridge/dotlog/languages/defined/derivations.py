"""Writes the derivations of a defined calculus, and reads saved ones back."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from dotlog.core.defining.showing.printers import TypesetPrinter, token_texs
from dotlog.core.grammars.forms import JUDGEMENT
from dotlog.core.grammars.grammar import Grammar
from dotlog.core.grammars.nodes import (
    EMPTY_CONTEXT,
    NAMELESS,
    Context,
    Name,
    bindings_of,
    is_a,
    node,
    opened_up,
)
from dotlog.core.grammars.parsing import Parser, Query
from dotlog.core.grammars.printing import Printer, unknown_name
from dotlog.core.grammars.reading import read
from dotlog.core.input.json_lines import entry
from dotlog.core.input.text import Text
from dotlog.core.results.derivations import Derivation, premises
from dotlog.core.results.reports import Refused
from dotlog_engine.terms import Term, Value, bottom_up, make, make_list

_Names = dict[int, Name]


class DefinedDerivation(Derivation):
    def __init__(self, root: Term, calculus: str, grammar: Grammar, query: Query) -> None:
        super().__init__(root, calculus)
        self._grammar, self._query = grammar, query

    def _write(self, manner: str, check: Callable[[], None]) -> dict[str, Any]:
        printer = TypesetPrinter if manner == "typeset" else Printer
        writer = _Writer(self._grammar, self._query, check, printer)
        writer.step(self._steps[-1], dict(self._query.context.names))
        if manner != "saved":
            shown = [row | {"shown": row["entry"]} for row in writer.contexts]
            return {"contexts": shown, "steps": writer.steps}
        claims = [step.args[2] for step in self._steps]
        found = [term.args for term in bottom_up(claims) if term.functor == "unknown"]
        unknowns = {"unknowns": {unknown_name(n): sort for n, sort in found}} if found else {}
        return {"contexts": writer.contexts, "steps": writer.steps, **unknowns}

    def _tex_tokens(self) -> Mapping[str, str]:
        return token_texs(self._grammar)

    def _tex_preamble(self) -> str:
        return self._grammar.typesetting.preamble


class _Writer:
    """A variable gets its name in the step that makes it, after a binder of the conclusion, and
    keeps it in all the premises. A row says a variable's number only where its place does not."""

    def __init__(
        self, grammar: Grammar, query: Query, check: Callable[[], None], printer: type[Printer]
    ) -> None:
        self._printer = printer
        self.grammar, self.hints, self._check = grammar, query.binders, check
        self.contexts: list[dict[str, Any]] = []
        self.steps: list[dict[str, Any]] = []
        self._steps: dict[tuple[object, ...], int] = {}
        self._contexts: dict[tuple[object, ...], int] = {}
        # For each row of `contexts`: the names that it declares.
        self._declared: dict[int | None, _Names] = {None: {}}
        self._mentioned: dict[Value, frozenset[int]] = {}

    def step(self, step: Term, names: _Names) -> int:
        self._check()
        rule, context, claim, _ = step.args
        printer = self._printer(self.grammar, names, self.hints)
        row = self._context(context, printer)
        text = printer.text(claim)
        variables = self._undeclared(claim, row, printer)
        parts = opened_up(claim)[1] if self.grammar.has_context_parts else []
        numbers = [number for part in parts for number, _ in bindings_of(part)]
        if nameless := [number for number in numbers if printer.names[number] == NAMELESS]:
            variables["nameless"] = nameless
        if (key := (step, row, text)) not in self._steps:
            inner = [self.step(p, self._named(p, claim, printer)) for p in premises(step)]
            self._steps[key] = len(self.steps)
            written = {"rule": rule, "context": row, "judgement": text, "premises": inner}
            self.steps.append(written | variables)
        return self._steps[key]

    def _named(self, premise: Term, conclusion: Value, printer: Printer) -> _Names:
        """What one premise gives back the next may take, so `printer` keeps those names."""
        _, context, claim, _ = premise.args
        if any(given_back for _, _, given_back in self.grammar.context_parts()):
            printer.declare(claim)
        inner, new = Printer(self.grammar, printer.names, self.hints), []
        while isinstance(context, Term) and context.args[1] not in inner.names:
            new.append(context.args[1:])
            context = context.args[0]
        parts = opened_up(conclusion)[1]
        wishes = [name for part in parts for name in self.hints.get(part, ())]
        for position, (number, declared) in enumerate(reversed(new)):
            inner.name(number, declared, "".join(wishes[position : position + 1]))
        return inner.names

    def _context(self, context: Value, printer: Printer) -> int | None:
        if not isinstance(context, Term):
            return None
        parent, number, declared = context.args
        name = printer.names.get(number) or printer.name(number, declared)
        mentioned = [printer.names.get(other) for other in self._variables(declared)]
        outer = self._context(parent, printer)
        if (key := (context, outer, name, *mentioned)) not in self._contexts:
            row: dict[str, Any] = {"parent": outer, "entry": printer.entry(declared, name.text)}
            if number != len(self._declared[outer]) + 1:
                row["variable"] = number
            self._contexts[key] = len(self.contexts)
            self.contexts.append(row | self._undeclared(declared, outer, printer))
            self._declared[self._contexts[key]] = self._declared[outer] | {number: name}
        return self._contexts[key]

    def _variables(self, value: Value) -> frozenset[int]:
        for term in bottom_up([value], self._mentioned):
            direct = {"named": term.args[:1], "bind": term.args[1:2]}.get(term.functor, ())
            inner = [self._mentioned[part] for part in term.args if isinstance(part, Term)]
            self._mentioned[term] = frozenset(direct).union(*inner)
        return self._mentioned.get(value, frozenset())

    def _undeclared(self, value: Value, row: int | None, printer: Printer) -> dict[str, Any]:
        numbers = sorted(self._variables(value) - self._declared[row].keys())
        rows = [[number, *printer.names[number]] for number in numbers]
        rows = [row for row in rows if row[1]]
        return {"variables": rows} if rows else {}


def saved_steps(grammar: Grammar, saved: Mapping[str, Any]) -> Term:
    """The last step. Raises Refused, or InputError if the JSON is malformed."""
    sorts = entry({"unknowns": {}, **saved}, "unknowns", dict)
    numbers = {unknown_name(number): number for number in range(len(sorts))}
    if not all(name in numbers and isinstance(sort, str) for name, sort in sorts.items()):
        raise Refused("the unknowns are not ?a, ?b and so on, each with its sort")
    unknowns = {name: make("unknown", numbers[name], sort) for name, sort in sorts.items()}

    def parser(row: Mapping[str, Any], key: str, outer: Context) -> Parser:
        found = Parser(grammar, Text(entry(row, key, str)), _with_variables(outer, row))
        found.unknowns = unknowns
        return found

    contexts: list[Context] = []
    for row in entry(saved, "contexts", list):
        outer = _earlier(contexts, row.get("parent") if isinstance(row, Mapping) else -1)
        declared, name = read(parser(row, "entry", outer), Parser.entry)
        number = _number(row.get("variable", len(outer.names) + 1))
        value = make("bind", outer.value, number, declared)
        contexts.append(Context(value, {**outer.names, number: name}))
    steps: list[Term] = []
    for row in entry(saved, "steps", list):
        context = _earlier(contexts, row.get("context") if isinstance(row, Mapping) else -1)
        claim = read(parser(row, "judgement", context), partial(_claim, row))
        earlier = entry(row, "premises", list)
        if not all(type(number) is int and 0 <= number < len(steps) for number in earlier):
            raise Refused("a premise is no earlier step")
        inner = make_list([steps[number] for number in earlier])
        steps.append(make("step", entry(row, "rule", str), context.value, claim, inner))
    if not steps:
        raise Refused("this derivation has no step")
    return steps[-1]


def _claim(row: Mapping[str, Any], parser: Parser) -> Value:
    """An entry without a name has only the row's `nameless` to say which variable it is."""
    claim = parser.whole(JUDGEMENT)
    if "nameless" not in row:
        return claim
    numbers, (name, parts) = iter(entry(row, "nameless", list)), opened_up(claim)

    def renumbered(context: Value) -> Value:
        found: Value = EMPTY_CONTEXT
        for number, declared in bindings_of(context):
            is_nameless = parser.variables.names[number] == NAMELESS
            found = make(
                "bind", found, _number(next(numbers, 0)) if is_nameless else number, declared
            )
        return found

    return node(str(name), [renumbered(part) if is_a("bind", part) else part for part in parts])


def _with_variables(context: Context, row: Mapping[str, Any]) -> Context:
    names = dict(context.names)
    for variable in entry({"variables": [], **row}, "variables", list):
        match variable:
            case [number, str(text), str(sort)]:
                names[_number(number)] = Name(text, sort)
            case _:
                raise Refused("a variable is not its number, its name and its sort")
    return Context(context.value, names)


def _number(written: object) -> int:
    if type(written) is not int or not 0 < written < 10**9:
        raise Refused("a variable's number is no positive number")
    return written


def _earlier(contexts: Sequence[Context], number: object) -> Context:
    if number is None:
        return Context(EMPTY_CONTEXT)
    if type(number) is not int or not 0 <= number < len(contexts):
        raise Refused("a context is none of the earlier ones")
    return contexts[number]
