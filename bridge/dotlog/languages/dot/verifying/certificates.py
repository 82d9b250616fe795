"""Reads a saved derivation back into the term that the kernel checks."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from dotlog.core.input.errors import InputError
from dotlog.core.input.json_lines import entry
from dotlog.core.input.text import Text
from dotlog.languages.dot.environments.calculi import Calculus
from dotlog.languages.dot.environments.lowering import lowering_for
from dotlog.languages.dot.environments.scope import EMPTY, Scope, context_length, extended
from dotlog.languages.dot.notation import parser
from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.lexer import is_name
from dotlog_engine.terms import Term, Value, make, make_list

if TYPE_CHECKING:
    from dotlog.languages.dot.notation.shapes import Added


def _earlier(index: Any, count: int, what: str) -> int:
    if type(index) is not int or not 0 <= index < count:
        raise InputError(f"{index!r} is not the index of an earlier {what}")
    return index


@lru_cache(maxsize=1024)
def _parsed(sort: str, content: str, added: Added | None) -> Any:
    """The steps of a derivation repeat their texts, and results repeat their contexts."""
    return getattr(parser, f"parse_{sort}")(Text(content), added)


class Certificate:
    """`steps` holds the term for each step of the saved derivation."""

    def __init__(self, saved: Any, calculus: Calculus) -> None:
        self._scope = Scope(calculus)
        self._contexts: list[tuple[int | None, str, Term]] = []
        self._entered: list[int] = []
        self._read: dict[tuple[str, str, int | None], Value] = {}
        self.steps: list[Term] = []
        for key, add in (("contexts", self._add_context), ("steps", self._add_step)):
            for number, written in enumerate(entry(saved, key, list)):
                try:
                    add(written)
                except InputError as error:
                    raise InputError(f"{key[:-1]} {number}: {error.message}") from None
        if not self.steps:
            raise InputError("a derivation has at least one step")

    def _enter(self, index: int | None) -> Value:
        """Make the scope that of a context, by leaving and entering as few bindings as can be."""
        context = EMPTY if index is None else self._contexts[index][2]
        route: list[int] = []
        while index is not None:
            depth = context_length(self._contexts[index][2])
            if self._entered[depth - 1 : depth] == [index]:
                break
            route.append(index)
            index = self._contexts[index][0]
        while self._entered and self._entered[-1] != index:
            del self._scope.variables[self._contexts[self._entered.pop()][1]]
        for number in reversed(route):
            _, name, binding = self._contexts[number]
            self._scope.variables[name] = make("var", binding)
            self._entered.append(number)
        return context

    def _context_index(self, written: Any, key: str) -> int | None:
        if not isinstance(written, Mapping):
            raise InputError("it is no JSON object")
        index = written.get(key)
        return None if index is None else _earlier(index, len(self._contexts), "context")

    def _add_context(self, written: Any) -> None:
        parent = self._context_index(written, "parent")
        context, name = self._enter(parent), entry(written, "name", str)
        if name in self._scope.variables or not is_name(name):
            raise InputError(f"`{name}` is no new name")
        text = Text(entry(written, "type", str))
        declared = lowering_for(self._scope, text).binding(
            s.Binding(name, _parsed("type", text.content, self._scope.calculus.added))
        )
        if "implies" in written and isinstance(declared, Term) and declared.functor == "holding":
            pairs = [self._equality(pair, parent) for pair in entry(written, "implies", list)]
            declared = make("holding", declared.args[0], make_list(pairs))
        self._contexts.append((parent, name, extended(context, declared)))

    def _equality(self, pair: Any, context: int | None) -> Term:
        fields = make_list([str(label) for label in entry(pair, "fields", list)])
        path = "null" if pair.get("path") is None else self._side(pair, "path", context)
        return make("-", fields, path)

    def _side(self, written: Any, key: str, context: int | None) -> Value:
        content = entry(written, key, str)
        sort = {
            "term": "term",
            "self": "term",
            "path": "term",
            "defs": "definitions",
            "claim": "claim",
        }.get(key, "type")
        if (sort, content, context) not in self._read:
            text = Text(content)
            tree = _parsed(sort, content, self._scope.calculus.added)
            self._enter(context)
            lowering = lowering_for(self._scope, text)
            self._read[sort, content, context] = getattr(lowering, sort)(tree)
            if lowering.unfinished:
                raise InputError("an object lacks its self type")
        return self._read[sort, content, context]

    def _add_step(self, written: Any) -> None:
        index = self._context_index(written, "context")
        forms = {"sub": ("<:", "sub", "super"), "defs": ("defines", "self", "defs", "type")}
        forms |= {"term": (":", "term", "type"), "claim": ("", "claim")}
        stated = [form for key, form in forms.items() if key in written]
        if len(stated) != 1:
            raise InputError("a step states one of `sub`, `term`, `defs` and `claim`")
        functor, *keys = stated[0]
        sides = [self._side(written, key, index) for key in keys]
        claim = make(functor, *sides) if functor else sides[0]
        if "relation" in written:
            claim = make("layer", entry(written, "relation", str), claim)
        premises = [
            self.steps[_earlier(premise, len(self.steps), "step")]
            for premise in entry(written, "premises", list)
        ]
        context = EMPTY if index is None else self._contexts[index][2]
        self.steps.append(
            make("step", entry(written, "rule", str), context, claim, make_list(premises))
        )
