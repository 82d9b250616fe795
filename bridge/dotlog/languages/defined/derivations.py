"""Writes the derivations of a defined calculus, and reads saved ones back."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from dotlog.core.defining.definition import Definition
from dotlog.core.defining.showing.printers import TypesetPrinter, token_texs
from dotlog.core.grammars.forms import JUDGEMENT
from dotlog.core.grammars.grammar import Grammar
from dotlog.core.grammars.hints import Hints
from dotlog.core.grammars.nodes import Name, bindings_of, constructor_and_parts
from dotlog.core.grammars.parsing import Query
from dotlog.core.grammars.printing import Binder, Printer, unknown_name
from dotlog.core.input.json_lines import entry
from dotlog.core.results.derivations import Derivation, premises
from dotlog.core.results.reports import Refused
from dotlog.languages.defined.rows import RowReader, RowWriter
from dotlog_engine.terms import Term, Value, bottom_up, make, make_list

if TYPE_CHECKING:
    from dotlog.languages.defined.coq import Claim

_Names = dict[int, Name]


class DefinedDerivation(Derivation):
    def __init__(
        self, root: Term, calculus: str, definition: Definition, query: Query, timeout: float
    ) -> None:
        super().__init__(root, calculus)
        self._timeout = timeout
        self._definition, self._grammar, self._query = definition, definition.grammar, query

    def claim(self, title: str) -> Claim:
        from dotlog.languages.defined.coq import Claim

        return Claim(title, self._root, self._query.context.names, self._timeout)

    def _for_coq(self, together: Sequence[Any]) -> str:
        from dotlog.languages.defined import coq

        numbered = [f"judgement_{number}" for number in range(1, len(together) + 1)]
        titles = numbered if together[1:] else ["judgement"]
        return coq.theorems(self._definition, map(DefinedDerivation.claim, together, titles))

    def _write(self, manner: str, check: Callable[[], None]) -> dict[str, Any]:
        writer = _Writer(self._grammar, self._query, check, manner)
        writer.step(self._steps[-1], dict(self._query.context.names))
        if manner != "saved":
            shown = [row | {"shown": row["entry"]} for row in writer.contexts]
            return {"contexts": shown, "steps": writer.steps}
        claims = [step.args[2] for step in self._steps]
        found = [term.args for term in bottom_up(claims) if term.functor == "unknown"]
        found = [(number, sort) for number, sort in found if isinstance(number, int)]
        unknowns = {"unknowns": {unknown_name(n): sort for n, sort in found}} if found else {}
        return {"contexts": writer.contexts, "steps": writer.steps, **unknowns}

    def _tex_tokens(self) -> Mapping[str, str]:
        return token_texs(self._grammar)

    def _tex_preamble(self) -> str:
        return self._grammar.typesetting.preamble


class _Writer(RowWriter):
    """A variable gets its name in the step that makes it, after a binder of the conclusion, and
    keeps it in all the premises."""

    def __init__(
        self, grammar: Grammar, query: Query, check: Callable[[], None], manner: str
    ) -> None:
        super().__init__(grammar)
        self._printer = TypesetPrinter if manner == "typeset" else Printer
        self.hints = Hints({**query.assumed_binders, **query.binders})
        self._check, self._is_saved = check, manner == "saved"
        self.steps: list[dict[str, Any]] = []
        self._steps: dict[tuple[object, ...], int] = {}

    def step(self, step: Term, names: _Names) -> int:
        self._check()
        rule, context, claim, _ = step.args
        printer = self._printer(self.grammar, names, self.hints)
        row = self.context(context, printer)
        stated = self.claim(claim, row, printer)
        if (key := (step, row, stated["judgement"])) not in self._steps:
            binders = list(printer.binders)
            inner = [self.step(p, self._named(p, claim, printer, binders)) for p in premises(step)]
            self._steps[key] = len(self.steps)
            written = {"rule": rule, "context": row, "judgement": None, "premises": inner}
            self.steps.append(written | stated)
        return self._steps[key]

    def _named(
        self, premise: Term, conclusion: Value, printer: Printer, binders: list[Binder]
    ) -> _Names:
        """What one premise gives back the next may take, so `printer` keeps those names."""
        _, context, claim, _ = premise.args
        inner = Printer(self.grammar, printer.names, self.hints)
        for number, declared in bindings_of(context):
            if number not in inner.names:
                opened = self._opened(binders, inner, declared, conclusion, claim)
                inner.name(number, declared, opened)
        if any(given_back for _, _, given_back in self.grammar.context_parts()):
            inner.declare(claim)
            kept = {term.args[1] for term in bottom_up([claim]) if term.functor == "bind"}
            printer.names |= {number: inner.names[number] for number in kept}
            # A number that the premise does not have may stand for another variable above it.
            used = self._variables(context) | self._variables(claim)
            inner = Printer(self.grammar, {n: x for n, x in inner.names.items() if n in used})
        wishes = [
            name
            for part in constructor_and_parts(conclusion)[1]
            for name in self.hints.get(part, ())
        ]
        inner.name_free_variables(claim, JUDGEMENT, wishes)
        return inner.names

    def _opened(
        self, binders: list[Binder], inner: Printer, entry: Value, conclusion: Value, claim: Value
    ) -> str:
        """The name of the binder that a new entry stands for: one whose body is a part of the
        premise, or else one of a part of the conclusion. It goes last, so that two premises of one
        shape each get their own."""
        sort, shapes = (
            inner.declared_sort(entry),
            set(map(self.hints.shape, constructor_and_parts(claim)[1])),
        )
        free = [b for b in binders if b.name.sort == sort and b.name.text not in inner.taken]
        # In a saved text, a binder that is not written could capture a variable of its name.
        free = [binder for binder in free if not (binder.is_implied and self._is_saved)]
        outermost = [
            binder for binder in free if binder.node in constructor_and_parts(conclusion)[1]
        ]
        fitting = [b for b in [*outermost, *free] if self.hints.shape(b.body) in shapes]
        for binder in [*fitting, *outermost][:1]:
            binders.append(binders.pop(binders.index(binder)))
            return binder.name.text
        return ""


def saved_steps(grammar: Grammar, saved: Mapping[str, Any]) -> Term:
    """The last step. Raises Refused, or InputError if the JSON is malformed."""
    sorts = entry({"unknowns": {}, **saved}, "unknowns", dict)
    numbers = {unknown_name(number): number for number in range(len(sorts))}
    if not all(name in numbers and isinstance(sort, str) for name, sort in sorts.items()):
        raise Refused("the unknowns are not ?a, ?b and so on, each with its sort")
    unknowns = {name: make("unknown", numbers[name], sort) for name, sort in sorts.items()}
    reader = RowReader(grammar, entry(saved, "contexts", list), unknowns)
    steps: list[Term] = []
    for row in entry(saved, "steps", list):
        context = reader.context(row)
        claim = reader.claim(row, context)
        earlier = entry(row, "premises", list)
        if not all(type(number) is int and 0 <= number < len(steps) for number in earlier):
            raise Refused("a premise is no earlier step")
        inner = make_list([steps[number] for number in earlier])
        steps.append(make("step", entry(row, "rule", str), context.value, claim, inner))
    if not steps:
        raise Refused("this derivation has no step")
    return steps[-1]
