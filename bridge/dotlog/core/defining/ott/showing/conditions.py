"""Words for a side condition that fails: its premise as the rule writes it, with the values at
hand."""

from __future__ import annotations

from collections.abc import Sequence

from dotlog.core.defining.ott.forms import sort_name
from dotlog.core.defining.ott.grammar import OttGrammar
from dotlog.core.defining.ott.meaning.templates import PAIR
from dotlog.core.defining.ott.source.symbols import Symbol
from dotlog.core.defining.ott.terms import trees
from dotlog.core.defining.reading.clauses import Clause, Goal
from dotlog.core.grammars.grammar import with_article
from dotlog.core.grammars.nodes import UNKNOWN, constructor_and_parts, listed
from dotlog.core.grammars.printing import Printer
from dotlog_engine.terms import NIL, Value
from dotlog_engine.trees import Struct, Tree, Var


def condition(clause: Clause, goal: Goal, parts: Sequence[Value], printer: Printer) -> str:
    grammar, name = printer.grammar, getattr(goal.written, "name", "")
    assert isinstance(grammar, OttGrammar)
    syntax, values = grammar.meanings.syntax, dict[str, Value]()
    for pattern, part in zip(goal.parts, parts, strict=False):
        _match(pattern, part, values)

    def filled(symbol: Symbol) -> trees.Parsed:
        if values.get(str(symbol), UNKNOWN) == UNKNOWN:
            return symbol
        text = printer.unchecked(values[str(symbol)], sort_name(syntax.top(symbol.sort)))
        return trees.Word(text, symbol.sort)

    if (sort := name.removeprefix("is ")) in syntax.sorts and len(parts) == 1:
        return (
            f"{printer.unchecked(parts[0], sort_name(syntax.top(sort)))} to be {with_article(sort)}"
        )
    if name == "entry_at":
        index, entry = [printer.unchecked(part, "") for part in parts[2:]]
        entries = list_text(parts[0], printer)
        if parts[2] == UNKNOWN:
            return f"{entry} to be in {entries}"
        if UNKNOWN in entry:
            return f"an entry {index} in {entries}"
        return f"entry {index} of {entries} to be {entry}"
    premise = grammar.premises.get((clause.rule or "", goal.written))
    if premise is None:
        return "terms of another shape"
    if not premise.parses:
        return premise.line.text
    return " ".join(trees.words_of(trees.with_symbols(premise.parses[0], filled)))


def list_text(value: Value, printer: Printer) -> str:
    """The list of a list form has no sort, and must not be taken for a context."""

    def member_text(member: Value) -> str:
        constructor, parts = constructor_and_parts(member)
        if constructor == PAIR:
            return f"({', '.join(map(member_text, parts))})"
        return printer.unchecked(member, "")

    members, rest = listed(value)
    texts = [*map(member_text, members), *([] if rest == NIL else [".."])]
    return UNKNOWN if value == UNKNOWN else f"[{', '.join(texts)}]"


def _match(pattern: Tree, value: Value, values: dict[str, Value]) -> None:
    if isinstance(pattern, Var):
        values[pattern.name] = value
    elif isinstance(pattern, Struct):
        for inner, part in zip(pattern.args, constructor_and_parts(value)[1], strict=False):
            _match(inner, part, values)
