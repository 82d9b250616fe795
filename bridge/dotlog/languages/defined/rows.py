"""Contexts and claims as rows of JSON, in the notation of the calculus.

A row says a variable's number only where its place does not.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from types import MappingProxyType
from typing import Any

from dotlog.core.grammars.forms import JUDGEMENT
from dotlog.core.grammars.grammar import Grammar
from dotlog.core.grammars.nodes import (
    EMPTY_CONTEXT,
    NAMELESS,
    Context,
    Name,
    bindings_of,
    constructor_and_parts,
    is_a,
    node,
)
from dotlog.core.grammars.parsing import Parser
from dotlog.core.grammars.printing import Printer
from dotlog.core.grammars.reading import read
from dotlog.core.input.json_lines import entry
from dotlog.core.input.text import Text
from dotlog.core.results.reports import Refused
from dotlog_engine.terms import Term, Value, bottom_up, make


class RowWriter:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.contexts: list[dict[str, Any]] = []
        self._contexts: dict[tuple[object, ...], int] = {}
        # For each row of `contexts`: the names that it declares.
        self._declared: dict[int | None, dict[int, Name]] = {None: {}}
        self._mentioned: dict[Value, frozenset[int]] = {}

    def claim(self, claim: Value, context: int | None, printer: Printer) -> dict[str, Any]:
        row = {"judgement": printer.text(claim), **self._undeclared(claim, context, printer)}
        parts = constructor_and_parts(claim)[1] if self.grammar.has_context_parts else []
        numbers = [number for part in parts for number, _ in bindings_of(part)]
        if nameless := [number for number in numbers if printer.names[number] == NAMELESS]:
            row["nameless"] = nameless
        return row

    def context(self, context: Value, printer: Printer) -> int | None:
        if not isinstance(context, Term):
            return None
        parent, number, declared = context.args
        name = printer.names.get(number) or printer.name(number, declared)
        mentioned = [printer.names.get(other) for other in self._variables(declared)]
        outer = self.context(parent, printer)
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


class RowReader:
    """It raises Refused, or InputError if the JSON is malformed."""

    def __init__(
        self,
        grammar: Grammar,
        contexts: Sequence[Any],
        unknowns: Mapping[str, Value] = MappingProxyType({}),
    ) -> None:
        self._grammar, self._unknowns, self._contexts = grammar, unknowns, list[Context]()
        for row in contexts:
            outer = self.context(row, "parent")
            declared, name = read(self._parser(row, "entry", outer), lambda p: p.entry())
            number = _number(row.get("variable", len(outer.names) + 1))
            value = make("bind", outer.value, number, declared)
            self._contexts.append(Context(value, {**outer.names, number: name}))

    def context(self, row: Any, key: str = "context") -> Context:
        return _earlier(self._contexts, row.get(key) if isinstance(row, Mapping) else -1)

    def claim(self, row: Any, context: Context) -> Value:
        return read(self._parser(row, "judgement", context), partial(_claim, row))

    def _parser(self, row: Any, key: str, outer: Context) -> Parser:
        text, context = Text(entry(row, key, str)), _with_variables(outer, row)
        found = self._grammar.own_parser(text, context) or Parser(self._grammar, text, context)
        found.unknowns = self._unknowns
        return found


def _claim(row: Mapping[str, Any], parser: Parser) -> Value:
    """An entry without a name has only the row's `nameless` to say which variable it is."""
    claim = parser.whole(JUDGEMENT)
    if "nameless" not in row:
        return claim
    numbers, (name, parts) = iter(entry(row, "nameless", list)), constructor_and_parts(claim)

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
