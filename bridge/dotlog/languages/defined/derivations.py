"""Writes the derivations of a defined calculus, and reads saved ones back."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from dotlog.core.grammars.forms import JUDGEMENT
from dotlog.core.grammars.grammar import Grammar
from dotlog.core.grammars.nodes import Context, Name, opened_up
from dotlog.core.grammars.parsing import Parser
from dotlog.core.grammars.printing import Printer
from dotlog.core.grammars.reading import read
from dotlog.core.input.json_lines import entry
from dotlog.core.input.text import Text
from dotlog.core.results.derivations import Derivation, premises
from dotlog.core.results.reports import Refused
from dotlog_engine.terms import Term, Value, make, make_list


class Contexts:
    """Gives each context that a search has made its names. The asked one has the user's."""

    def __init__(self, grammar: Grammar, asked: Context, hints: Mapping[Value, list[str]]) -> None:
        self.grammar, self.hints = grammar, hints
        self.rows: list[dict[str, Any]] = []
        self._known: dict[Value, tuple[int | None, tuple[Name, ...]]] = {"empty": (None, ())}
        self._wishes: dict[Value, str] = {}
        value = asked.value
        while isinstance(value, Term):
            self._wishes[value] = asked.names[value.args[1] - 1].text
            value = value.args[0]

    def suggest(self, inner: Value, claim: Value) -> None:
        """The new variable of a premise is named after a binder of the conclusion."""
        for part in [one for one in opened_up(claim)[1] if one in self.hints]:
            self._wishes.setdefault(inner, self.hints[part][-1])

    def printer(self, context: Value) -> Printer:
        return Printer(self.grammar, self._named(context)[1], self.hints)

    def texts(self, context: Value) -> list[str]:
        """Of its entries, oldest first."""
        found, number = [], self.number(context)
        while number is not None:
            found.append(self.rows[number]["entry"])
            number = self.rows[number]["parent"]
        return found[::-1]

    def number(self, context: Value) -> int | None:
        return self._named(context)[0]

    def _named(self, context: Value) -> tuple[int | None, tuple[Name, ...]]:
        waiting = []
        while context not in self._known and isinstance(context, Term):
            waiting.append(context)
            context = context.args[0]
        number, names = self._known.get(context, (None, ()))
        printer = Printer(self.grammar, names, self.hints) if waiting else None
        for one in reversed(waiting):
            assert printer is not None
            wish = self._wishes.get(one, "")
            text = printer.entry(one.args[2], "" if wish in printer.taken else wish)
            self.rows.append({"parent": number, "entry": text})
            self._known[one] = (number := len(self.rows) - 1), (names := tuple(printer.names))
        return number, names


class DefinedDerivation(Derivation):
    def __init__(self, root: Term, calculus: str, contexts: Callable[[], Contexts]) -> None:
        super().__init__(root, calculus)
        self._new_contexts = contexts

    def _write(self, manner: str, check: Callable[[], None]) -> dict[str, Any]:
        contexts, numbers, rows = self._new_contexts(), dict[Term, int](), []
        for step in reversed(self._steps):
            for premise in premises(step):
                contexts.suggest(premise.args[1], step.args[2])
        for number, step in enumerate(self._steps):
            check()
            rule, context, claim, _ = step.args
            row = {"rule": rule, "context": contexts.number(context)}
            row["judgement"] = contexts.printer(context).text(claim)
            rows.append(row | {"premises": [numbers[one] for one in premises(step)]})
            numbers[step] = number
        shown = [one | {"shown": one["entry"]} for one in contexts.rows]
        return {"contexts": contexts.rows if manner == "saved" else shown, "steps": rows}


def saved_steps(grammar: Grammar, saved: Mapping[str, Any]) -> Term:
    """The last step. Raises Refused, or InputError if the JSON is malformed."""
    contexts: list[Context] = []
    for row in entry(saved, "contexts", list):
        outer = _earlier(contexts, row.get("parent") if isinstance(row, Mapping) else -1)
        contexts.append(read(grammar, Text(entry(row, "entry", str)), outer, Parser.assumptions))
    steps: list[Term] = []
    for row in entry(saved, "steps", list):
        text, context = Text(entry(row, "judgement", str)), _earlier(contexts, row.get("context"))
        claim = read(grammar, text, context, lambda parser: parser.whole(JUDGEMENT))
        numbers = entry(row, "premises", list)
        if not all(type(one) is int and 0 <= one < len(steps) for one in numbers):
            raise Refused("a premise is no earlier step")
        inner = make_list([steps[one] for one in numbers])
        steps.append(make("step", entry(row, "rule", str), context.value, claim, inner))
    if not steps:
        raise Refused("this derivation has no step")
    return steps[-1]


def _earlier(contexts: Sequence[Context], number: object) -> Context:
    if number is None:
        return Context()
    if type(number) is not int or not 0 <= number < len(contexts):
        raise Refused("a context is none of the earlier ones")
    return contexts[number]
