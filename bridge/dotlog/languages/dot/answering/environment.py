"""Builds a scope from a file's items, and remembers them so that a result can state them."""

from __future__ import annotations

import copy
import textwrap
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

from dotlog.core.input.errors import DefinitionError, InputError
from dotlog.core.input.text import Text
from dotlog.core.results.verdicts import Answers
from dotlog.core.running.catalogue import plain_name
from dotlog.core.running.options import Options
from dotlog.languages.dot.answering.asking import pose, respond
from dotlog.languages.dot.environments.calculi import DEFAULT_CALCULUS, find_calculus
from dotlog.languages.dot.environments.core import subterms
from dotlog.languages.dot.environments.lowering import lowering_for
from dotlog.languages.dot.environments.problem import may_have_brackets
from dotlog.languages.dot.environments.readback import Names
from dotlog.languages.dot.environments.scope import Extent, Macro, Scope
from dotlog.languages.dot.notation import items
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.lexer import KEYWORDS, is_name, is_type_label
from dotlog.languages.dot.notation.printer import Style, show
from dotlog.languages.dot.notation.trees import walk
from dotlog_engine.sources import Source
from dotlog_engine.terms import Term, Value, allow_deep_recursion


class Environment:
    """Mutable; a workspace is its immutable face. With no calculus given, a file may choose one."""

    def __init__(self, calculus: str | None = None, rules: Sequence[Source] = ()) -> None:
        allow_deep_recursion()
        self.scope = Scope(find_calculus(DEFAULT_CALCULUS if calculus is None else calculus, rules))
        self.history: list[items.Item] = []
        self.chosen = calculus is not None
        # The context that a saved result states, which then gives each `def` its type.
        self.stated: Sequence[Term] = ()
        self._vague: frozenset[str] = frozenset()
        # Equal types are one object, so a `def` is shown with its own names before any others.
        self._latest_hints: Sequence[tuple[Value, str]] = ()
        self._program: str | None = None

    def copy(self) -> Environment:
        other = copy.copy(self)
        other.scope, other.history = self.scope.copy(), self.history.copy()
        return other

    @property
    def style(self) -> Style:
        return Style(records="records" in self.scope.calculus.syntax)

    def load(self, text: Text, options: Options) -> None:
        """Take in the `calculus`, `type`, `assume` and `def` items of a file."""
        from dotlog.languages.dot.notation.parser import parse_items

        for item in parse_items(text, self.scope.calculus.added):
            if isinstance(item, InputError):
                raise item
            self.add(item, text, options)

    def add(self, item: items.Item, text: Text, options: Options) -> None:
        match item:
            case items.CalculusItem():
                self._choose(item, text)
                return
            case items.AskItem():
                return
            case items.TypeItem():
                self._abbreviate(item, text)
            case items.AssumeItem():
                bind_all(self.scope, item.bindings, text, item.arguments)
            case items.DefItem():
                self._define(item, text, options)
        self.history.append(item)
        self._program = None

    def stand_in(self, item: items.Item | InputError, text: Text) -> None:
        """After a `def` has failed, assume its annotation, so that later items can be tried."""
        if isinstance(item, items.DefItem) and item.annotation is not None:
            assumed = items.AssumeItem((s.Binding(item.name, item.annotation),), item.at)
            with suppress(InputError):
                self.add(assumed, text, Options())
                self.scope.unproved[self.scope.context] = frozenset([item.name])

    def type_of(self, name: str) -> str:
        """For the name that the last `def` bound, and whose type so does not mention it."""
        binding = self.scope.variables[name].args[0]
        text = Names(self.scope, self._latest_hints).text(binding.args[2])
        notes = [
            f"it assumes `{assumption}`"
            for assumption in sorted(self.scope.unproved.get(binding, ()))
        ]
        if name in self._vague:
            notes.append(
                "inference kept nothing of its type; write one: `def " + name + ": T = ...`"
            )
        return f"{text}   // {'; '.join(notes)}" if notes else text

    def _choose(self, item: items.CalculusItem, text: Text) -> None:
        if plain_name(item.name) == plain_name(self.scope.calculus.title):
            return
        try:
            calculus = find_calculus(item.name, self.scope.calculus.extensions)
        except InputError as error:
            raise text.error(error.message, item.at) from None
        if self.chosen or calculus == self.scope.calculus:
            return
        if self.history:
            raise text.error("the calculus must be chosen before any other item", item.at)
        self.scope = Scope(calculus)

    def _abbreviate(self, item: items.TypeItem, text: Text) -> None:
        scope = self.scope
        scope.has_brackets |= may_have_brackets(item.type, text)
        named = {node.name for node in walk(item.type) if isinstance(node, s.Var | s.Abbreviation)}
        variables = {name: scope.variables[name] for name in named if name in scope.variables}
        macros = {name: scope.macros[name] for name in named if name in scope.macros}
        macro = Macro(item.type, text, None, Extent(), variables, macros, item.parameters)
        lowering = lowering_for(scope, text)
        lowering.later = set()
        core = lowering.pattern(macro)
        macro = macro._replace(extent=lowering.extent, pattern=scope.erased(core))
        waits = lowering.later or item.parameters
        scope.macros[item.name] = macro if waits else macro._replace(core=core)
        scope.hints += [(scope.erased(binder), name) for binder, name in lowering.hints]

    def _define(self, item: items.DefItem, text: Text, options: Options) -> None:
        from dotlog.languages.dot.answering.defining import define

        _check_name(item.name, text, item.at)
        position, hinted = len(self.scope.names), len(self.scope.hints)
        stated = self.stated[position].args[2] if position < len(self.stated) else None
        if not define(self.scope, item, text, options, stated):
            question = s.Typing(item.term, item.annotation or s.Top())
            raise self.failure(f"`{item.name}`", question, text, options, item.at)
        self._latest_hints = self.scope.hints[hinted:]
        vague = item.annotation is None and _fell_to_top(self.scope.context, item.term)
        self._vague = self._vague | {item.name} if vague else self._vague - {item.name}

    def failure(
        self, subject: str, question: s.Typing, text: Text, options: Options, at: int
    ) -> DefinitionError:
        """The error for a term that was to be defined or run, at the part of it that fails."""
        from dotlog.languages.dot.deciding.blaming import blame_term

        if "records" not in self.scope.calculus.syntax:
            question = s.Typing(s.Ascribe(question.term, question.type, at=at), question.type)
        result = self.ask((), question, (text, text), options._replace(why=True)).finish()
        verb = "does not check" if result.verdict == "no" else "could not be checked"
        found = blame_term(self.scope, question, text, options)
        place = found.at if found and found.at >= 0 else at
        error = text.raised(DefinitionError, f"{subject} {verb}", place)
        reason = textwrap.wrap(result.reason or "", 76)
        error.result, error.details = result, (*(found.lines if found else ()), *reason)
        return error

    def ask(
        self,
        context: tuple[s.Binding, ...],
        question: s.Subtyping | s.Typing,
        texts: tuple[Text, Text],
        options: Options,
        written: str | None = None,
    ) -> Answers:
        """`written` is the whole query as the user wrote it, if they did."""
        scope = self.scope
        options = options._replace(relation=scope.calculus.relation(options.relation))
        if context:
            scope = scope.copy()
            bind_all(scope, context, texts[0])
        if not options.folds:
            scope = scope.copy()
            scope.macros = {
                name: macro._replace(pattern=None) for name, macro in scope.macros.items()
            }
        known = len(self.history)

        def describe() -> dict[str, Any]:
            ask = show(s.Query(context, question), self.style) if written is None else written
            return self.description(options, known) | {"ask": ask}

        notes: list[str] = []
        problem = pose(scope, question, texts, options)
        return Answers(respond(scope, problem, options, describe, notes), notes)

    def description(self, options: Options, known: int | None = None) -> dict[str, Any]:
        """What `dotlog verify` needs to know besides the question."""
        described = self.scope.calculus.described()
        if options.relation:
            described["relation"] = options.relation
        if self.history and known != 0:
            described["program"] = self.program(known)
        return described

    def program(self, known: int | None = None) -> str:
        if known is not None and known < len(self.history):
            return "\n".join([items.item_text(item, self.style) for item in self.history[:known]])
        if self._program is None:
            self._program = "\n".join([items.item_text(item, self.style) for item in self.history])
        return self._program


def _fell_to_top(binding: Any, term: s.Term) -> bool:
    if isinstance(term, s.Var | s.Get):
        return False
    declared = binding.args[2]
    fields = {
        p.args[0] for p in subterms(declared) if p.functor == "fld" and _says_nothing(p.args[1])
    }
    members = [part for part in walk(term) if isinstance(part, s.FieldDef)] if fields else []
    return _says_nothing(declared) or any(not m.annotation and m.label in fields for m in members)


def _says_nothing(declared: Value) -> bool:
    """Whether it is Top, or the type of a function that gives Top for something better."""
    while isinstance(declared, Term) and declared.functor == "all":
        if declared.args[0] == "top":
            return False
        declared = declared.args[1]
    return bool(declared == "top")


def _check_name(name: str, text: Text, at: int) -> None:
    if name in KEYWORDS:
        raise text.error(f"`{name}` is a keyword", at)
    if at < 0 and (not is_name(name) or is_type_label(name)):
        raise text.error(f"`{name}` is no name for a variable", at)


def bind_all(
    scope: Scope, bindings: Iterable[s.Binding], text: Text, arguments: bool = True
) -> None:
    bound = []
    for binding in bindings:
        _check_name(binding.name, text, binding.at)
        scope.has_brackets |= may_have_brackets(binding, text)
        lowering = lowering_for(scope, text)
        scope.bind(binding.name, lowering.binding(binding))
        scope.hints += [(scope.erased(binder), name) for binder, name in lowering.hints]
        scope.extent = scope.extent.joined(lowering.extent)
        bound.append(scope.variables[binding.name])
    scope.arguments += tuple(bound) if arguments else ()
