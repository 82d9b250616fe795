"""The forms that a rule file adds to the notation of DOT."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from dotlog.core.grammars.forms import WORDS, Form, Item
from dotlog.languages.dot.notation.printer import APPLICATION, SELECTION
from dotlog_engine.terms import Term, Value, make
from dotlog_engine.trees import Struct, Tree, Var

# DOT reads these with one grammar, and tells them apart afterwards.
EXPRESSIONS = ("type", "term", "path")


def family(sort: str) -> str:
    return "term" if sort in EXPRESSIONS else sort


class Shape:
    def __init__(self, form: Form) -> None:
        self.form = form
        first, last = form.items[0], form.items[-1]
        self.is_operator = first.kind == "part" and family(first.sort) == family(form.sort)
        self.is_open = last.kind == "part" and family(last.sort) == family(form.sort)
        # Between paths an operator takes calls as its operands, and after one it selects.
        default = 0
        if first.sort == "path":
            default = APPLICATION - 1 if self.is_open else SELECTION
        self.precedence = default if form.precedence is None else form.precedence
        self.reach = self.precedence + 1 if form.is_left else self.precedence
        if not self.is_operator and form.precedence is None:
            self.reach = SELECTION if last.sort == "path" else 0

    @property
    def tightness(self) -> int:
        if self.is_operator:
            return self.precedence
        return min(self.reach, APPLICATION) if self.is_open else SELECTION

    def place(self, number: int) -> int:
        """The least precedence of the operators in that item."""
        items = self.form.items
        if number == 0 and self.is_operator:
            associates_right = self.is_open and not self.form.is_left
            return self.precedence + 1 if associates_right else self.precedence
        if number == len(items) - 1:
            return self.reach
        return 0 if items[number + 1].kind == "token" else SELECTION

    def layout(self) -> Iterator[tuple[Item, int, str]]:
        """Each item, its place, and the space before it."""
        before = Item("token", "(")
        for number, item in enumerate(self.form.items):
            opens = before.kind == "token" and before.text in ("(", "[", "{", ".", "^")
            is_sign = before is self.form.items[0] and before.text in ("!", "*", "&", "#", "~")
            closes = item.kind == "token" and item.text in (")", "]", "}", ",", "[", ":", ".", "^")
            yield item, self.place(number), "" if opens or is_sign or closes else " "
            before = item

    def is_word(self, item: Item) -> bool:
        return item.sort in WORDS

    def built(self, parts: Mapping[Var, Value], head: Tree | None = None) -> Value:
        if isinstance(head := self.form.head if head is None else head, Struct):
            arguments = [self.built(parts, argument) for argument in head.args]
            return make(head.name, *arguments) if arguments else head.name
        return parts[head] if isinstance(head, Var) else head


def _matches(head: Tree, core: Value, parts: dict[Any, Value]) -> bool:
    if isinstance(head, Var):
        return parts.setdefault(head, core) == core
    if isinstance(head, int) or not head.args:
        return core == (head if isinstance(head, int) else head.name)
    if not (
        isinstance(core, Term) and (core.functor, len(core.args)) == (head.name, len(head.args))
    ):
        return False
    return all(
        _matches(pattern, part, parts) for pattern, part in zip(head.args, core.args, strict=True)
    )


class Added:
    """`constructors` are those that DOT lacks; any other form only abbreviates."""

    def __init__(self, forms: Sequence[Form], constructors: Sequence[str], file: str) -> None:
        self.shapes, self.file = [Shape(form) for form in forms], file
        self.tokens = frozenset([item.text for form in forms for item in form.items if item.text])
        self._by_constructor: dict[str, list[Shape]] = {}
        for shape in self.shapes:
            if isinstance(head := shape.form.head, Struct) and head.name in constructors:
                self._by_constructor.setdefault(head.name, []).append(shape)

    def matched(self, core: Value) -> tuple[Shape, dict[Any, Value]] | None:
        name = core.functor if isinstance(core, Term) else str(core)
        for shape in self._by_constructor.get(name, ()):
            if _matches(shape.form.head, core, parts := dict[Any, Value]()):
                return shape, parts
        return None
