"""What follows from the forms of a calculus: which nodes each sort has, and how its texts begin."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dotlog.core.grammars.forms import ENTRY, NUMBER, WORDS, Form, Item
from dotlog.core.grammars.nodes import FURTHER_BINDER
from dotlog_engine.terms import CONS, NIL
from dotlog_engine.trees import Struct, Tree, Var

# Kinds of token. A token of the grammar is its own kind, and has no space.
A_NAME, A_NUMBER, A_HOLE, THE_END = "a name", "a number", "a hole", "the end"


class Part(NamedTuple):
    """`binder` is the sort of the name that is bound in it."""

    sort: str
    binder: str | None = None


class Signature(NamedTuple):
    constructor: str
    parts: tuple[Part, ...]


class Grammar:
    def __init__(self, forms: Sequence[Form]) -> None:
        self.forms: dict[str, list[Form]] = {}
        for form in forms:
            self.forms.setdefault(form.sort, []).append(form)
        self.tokens = {item.text for form in forms for item in form.items if item.text}
        self._own: dict[str, list[Signature]] = {sort: [] for sort in [*self.forms, *WORDS]}
        self._included: dict[str, list[str]] = {}
        self._with_variables: set[str] = set()
        self._flat = {_key(form.head) for form in forms if _is_flat(form.head)}
        for form in forms:
            self._declare(form)
        self.sorts = list(self._own)
        self.first = self._first_tokens()
        self.operators = {
            sort: [(one, self.starts(one.items[1:])) for one in own if one.is_operator]
            for sort, own in self.forms.items()
        }

    def _declare(self, form: Form) -> None:
        if not isinstance(form.head, Var):
            # A head made of other forms' nodes is only another way to write those.
            if _is_flat(form.head) or _key(form.head) not in self._flat:
                self._add(form.sort, form.head, form)
            return
        item = next(one for one in form.items if one.variable == form.head)
        if item.kind == "variable":
            self._with_variables.add(form.sort)
        else:
            self._included.setdefault(form.sort, []).append(self._sort_of(item))

    def _add(self, sort: str, head: Tree, form: Form) -> None:
        if isinstance(head, Struct):
            own = Signature(head.name, tuple([self._part(one, form) for one in head.args]))
            self._own[sort] += [own] if own not in self._own.setdefault(sort, []) else []

    def _part(self, argument: Tree, form: Form) -> Part:
        if isinstance(argument, int):
            return Part(NUMBER)
        if isinstance(argument, Struct):
            self._own.setdefault(sort := f"part of {_key(form.head)}", [])
            self._add(sort, argument, form)
            return Part(sort)
        item = next(one for one in form.items if one.variable == argument)
        part = Part(self._sort_of(item))
        for binder in [form.binder(one).sort for one in reversed(item.binders)]:
            if part.binder is not None:
                sort = f"{part.sort} under a {part.binder}"
                self._own[sort], part = [Signature(FURTHER_BINDER, (part,))], Part(sort)
            part = part._replace(binder=binder)
        return part

    def _sort_of(self, item: Item) -> str:
        if item.kind == "list":
            sort = f"list of {item.sort}"
            self._own[sort] = [Signature(NIL, ()), Signature(CONS, (Part(item.sort), Part(sort)))]
        elif item.kind == "variable":
            self._own.setdefault(sort := f"variable of a {item.sort}", [])
        return item.sort if item.kind == "part" else sort

    def within(self, sort: str) -> list[str]:
        """The sort, and those whose nodes are its nodes too."""
        found = [sort]
        for one in found:
            found += [inner for inner in self._included.get(one, ()) if inner not in found]
        return found

    def signatures(self, sort: str) -> list[Signature]:
        return list(dict.fromkeys([one for own in self.within(sort) for one in self._own[own]]))

    def variable_sorts(self, sort: str) -> list[str]:
        """The sorts of the binders whose names may stand for it."""
        own = [one.removeprefix("variable of a ") for one in self.within(sort)]
        return [
            name
            for name, one in zip(own, self.within(sort), strict=True)
            if name != one or one in self._with_variables
        ]

    def overlap(self, one: str, other: str) -> bool:
        """Whether some node may have both sorts."""

        def marks(sort: str) -> set[object]:
            words = [own == NUMBER for own in self.within(sort) if own in WORDS]
            return {*self.within(sort), *self.signatures(sort), *self.variable_sorts(sort), *words}

        return bool(marks(one) & marks(other))

    def entry_forms(self) -> Iterator[tuple[Form, str | None]]:
        """Each with the sort of the name that it binds."""
        for form in self.forms.get(ENTRY, ()):
            yield form, next((one.sort for one in form.items if one.kind == "binder"), None)

    def _first_tokens(self) -> dict[str, frozenset[str]]:
        self.first = {sort: frozenset(["(", A_HOLE]) for sort in self.forms}
        self.first |= {w: frozenset([A_NUMBER if w == NUMBER else A_NAME, A_HOLE]) for w in WORDS}
        while True:
            before = dict(self.first)
            for sort, own in self.forms.items():
                self.first[sort] = self.first[sort].union(*[self.starts(one.items) for one in own])
            if before == self.first:
                return before

    def starts(self, items: Sequence[Item]) -> frozenset[str]:
        """The kinds of token that these may begin with, and "" if they may be nothing."""
        if not items or items[0].kind == "token":
            return frozenset([items[0].text if items else ""])
        if items[0].kind in ("binder", "variable"):
            return frozenset([A_NAME])
        rest = self.starts(items[1:]) if items[0].kind == "list" else frozenset()
        return self.first[items[0].sort] | rest

    def lexer(self) -> re.Pattern[str]:
        """Its groups are a token, a name, a number and a hole. The longest token wins."""
        tokens = sorted({*self.tokens, "(", ")", ",", "|-"}, key=lambda one: (-len(one), one))
        own = [re.escape(one) + (r"(?![\w'])" if re.search(r"\w$", one) else "") for one in tokens]
        comment = "" if any("//" in one for one in tokens) else r"|//[^\n]*"
        return re.compile(
            rf"\s+{comment}|({'|'.join(own)}|⊢)|([^\W\d][\w']*)|(\d+)|(\?\w*)|(.)", re.DOTALL
        )


def _is_flat(head: Tree) -> bool:
    return isinstance(head, Struct) and all(isinstance(one, Var) for one in head.args)


def _key(head: Tree) -> str:
    return head.indicator if isinstance(head, Struct) else ""
