"""Printers for figures: one that writes a form by itself, and one that heeds a form's TeX."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from itertools import groupby

from dotlog.core.grammars.forms import JUDGEMENT, Form, Item
from dotlog.core.grammars.grammar import Grammar
from dotlog.core.grammars.printing import TIGHT, Printer
from dotlog.core.grammars.typesetting import PLACEHOLDER
from dotlog.core.rendering.mathematics import verbatim
from dotlog_engine.terms import Value, make
from dotlog_engine.trees import Var

_BOUNDARY = Item("token", "\x01")


def filled(tex: str, parts: Mapping[str, str]) -> str:
    """The TeX of a form or a call, with a text for each of its parts."""
    pieces = PLACEHOLDER.split(tex.strip())
    texts = [parts.get(p, p) if n % 2 else p and verbatim(p) for n, p in enumerate(pieces)]
    return "".join(texts)


def token_texs(grammar: Grammar) -> dict[str, str]:
    """As `Mathematics` takes them. A backslash is a lambda, and a pair `<` `>` are angles."""
    defaults = {token: r"\lambda" if token == "\\" else "" for token in grammar.tokens}
    forms = [form for of_sort in grammar.forms.values() for form in of_sort]
    angles = {"".join([item.text for item in f.items if item.text in ("<", ">")]) for f in forms}
    if angles - {""} == {"<>"}:
        defaults |= {"<": r"\langle", ">": r"\rangle"}
    return defaults | grammar.typesetting.tokens


class FormPrinter(Printer):
    # Gives a name to a binder that has none, from its sort.
    invent: Callable[[str], str] | None = None

    def form(self, form: Form, name: Callable[[Var, str], str]) -> str:
        """With the variables that it was declared with. `name` is told each one's sort."""
        names: dict[Var | None, list[str]] = {
            item.bound: [name(item.variable, item.sort)] if item.kind == "binder" else []
            for item in form.items
            if item.bound
        }
        parts: dict[Var, Value] = {
            item.variable: make("meta", name(item.variable, item.sort))
            for item in form.items
            if item.kind not in ("token", "binder")
        }
        self._pieces = []
        self._items(form, parts, names)
        return self._joined()

    def _fresh(self, sort: str) -> str:
        return self.invent(sort) if self.invent else super()._fresh(sort)


class TypesetPrinter(FormPrinter):
    """Its texts hold TeX, and so do not read back."""

    def text(self, value: Value, sort: str = JUDGEMENT) -> str:
        plain = Printer(self.grammar, self.names, self.hints)
        self.brackets_all = plain.text(value, sort) != plain.unchecked(value, sort)
        written, self.brackets_all = self.unchecked(value, sort), False
        return written

    def _items(
        self,
        form: Form,
        parts: dict[Var, Value],
        names: Mapping[Var | None, list[str]],
        before: Form | None = None,
        least: int = 0,
    ) -> None:
        if not form.typeset:
            return super()._items(form, parts, names, before, least)
        # Each part is written as in the plain form, with its parentheses, and then cut out.
        start, apart = len(self._pieces), [x for item in form.items for x in (_BOUNDARY, item)][1:]
        super()._items(form._replace(items=tuple(apart)), parts, names, before, least)
        earlier, written = self._pieces[:start], self._pieces[start:]
        texts, number = {}, 0
        for is_boundary, pieces in groupby(written, lambda piece: piece == _BOUNDARY.text):
            self._pieces = list(pieces)
            if is_boundary:
                number += len(self._pieces)
            else:
                texts[form.items[number].variable.name] = self._joined()
        blanks = {item.variable.name: item.implied for item in form.items}
        self._pieces = [*earlier, filled(form.typeset, blanks | texts)]
        return None

    def _position(self, form: Form, number: int) -> tuple[Form, int]:
        if _BOUNDARY in form.items:
            return form._replace(items=form.items[::2]), number // 2
        return form, number

    def _spaced(self, form: Form, number: int) -> Iterator[str]:
        token, before = form.items[number].text, form.items[max(number - 1, 0)]
        # `some(x)` and `Option[T]` are no applications.
        is_a_call = token in ("(", "[") and before.kind == "token" and before.text.isidentifier()
        if is_a_call and not form.typeset:
            yield TIGHT
        yield from [token] if form.typeset else super()._spaced(form, number)
