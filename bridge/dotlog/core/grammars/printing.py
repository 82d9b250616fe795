"""Writes nodes by the forms of a grammar, with the fewest parentheses."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import combinations, count
from weakref import WeakKeyDictionary

from dotlog.core.grammars import nodes
from dotlog.core.grammars.forms import ENTRY, JUDGEMENT, NUMBER, WORDS, Form, Item
from dotlog.core.grammars.grammar import Grammar
from dotlog.core.grammars.nodes import Context, Name, opened_up
from dotlog.core.grammars.parsing import Ambiguous, Parser, takes_in
from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text
from dotlog_engine.terms import NIL, Term, Value
from dotlog_engine.trees import Struct, Tree, Var

# A token that has no space before it, or none after it.
_TIGHT = "\0"
_LONGEST_CHECKED = 2_000
_plainness: WeakKeyDictionary[Grammar, bool] = WeakKeyDictionary()


def _matches(head: Tree, value: Value, parts: dict[Var, Value]) -> bool:
    if isinstance(head, Var):
        return parts.setdefault(head, value) == value
    constructor, own = opened_up(value)
    if isinstance(head, int) or constructor != head.name or len(own) != len(head.args):
        return head == value
    return all(_matches(one, part, parts) for one, part in zip(head.args, own, strict=True))


def _is_plain(grammar: Grammar) -> bool:
    """Whether precedences alone keep its texts apart. If not, each text is read back."""
    forms = [form for own in grammar.forms.values() for form in own]
    starts = {s: {t for _, own in rows for t in own} for s, rows in grammar.operators.items()}
    edges = {s: {s, *[one.items[-1].sort for one in own]} for s, own in grammar.forms.items()}
    for sort in [*edges] * len(edges):
        edges[sort] |= {far for near in edges[sort] for far in edges.get(near, ())}
    for form in forms:
        for number, item in enumerate(form.items):
            after = grammar.starts(form.items[number + 1 :]) | {
                item.text,
                "," * (form.sort == ENTRY),
            }
            is_operand = number == 0 and form.is_operator
            if not is_operand and any(
                after & starts.get(s, set()) for s in edges.get(item.sort, ())
            ):
                return False
        if (form.is_operator and form.precedence is None) or form.items[-1].kind == "list":
            return False
    shapes = [(one.sort, [(i.kind, i.text, i.sort) for i in one.items]) for one in forms]
    return not any(
        s == t and all(map(tuple.__eq__, a, b)) for (s, a), (t, b) in combinations(shapes, 2)
    )


class Printer:
    """`hints` has names for the binders of some nodes. A leaf meta(Text) is written as it is."""

    def __init__(
        self,
        grammar: Grammar,
        names: Sequence[Name],
        hints: Mapping[Value, list[str]] | None = None,
    ) -> None:
        self.grammar, self.names, self.hints = grammar, list(names), hints or {}
        self.taken = {name.text for name in names} | grammar.tokens
        self.brackets_all = False
        self._scope: list[str] = []
        self._pieces: list[str] = []
        self._counters: dict[str, int] = {}

    def text(self, value: Value, sort: str = JUDGEMENT) -> str:
        written = self.unchecked(value, sort)
        if self.grammar not in _plainness:
            _plainness[self.grammar] = _is_plain(self.grammar)
        if _plainness[self.grammar] or "?" in written or sort not in self.grammar.forms:
            return written
        with suppress(InputError, Ambiguous):
            context = Context("empty", tuple(self.names))
            if len(written) < _LONGEST_CHECKED:
                Parser(self.grammar, Text(written), context).whole(sort)
                return written
        self.brackets_all = True
        written, self.brackets_all = self.unchecked(value, sort), False
        return written

    def unchecked(self, value: Value, sort: str = JUDGEMENT) -> str:
        self._pieces, self._counters = [], {}
        self._write(value, sort, 0, None)
        return self._joined()

    def under(self, binders: Sequence[str], value: Value, sort: str) -> str:
        """A part that stands under binders with these names."""
        self._scope, taken = list(binders), set(self.taken)
        self.taken |= set(binders)
        written, self._scope, self.taken = self.unchecked(value, sort), [], taken
        return written

    def _joined(self) -> str:
        return re.sub(f" ?{_TIGHT}[ {_TIGHT}]*", "", " ".join(self._pieces))

    def entry(self, value: Value, wish: str = "") -> str:
        """The entry also joins the names that are in scope."""
        self._pieces, found = [], self._form_of(value, ENTRY)
        binders = [one for one in found[0].items if one.kind == "binder"] if found else []
        name = Name(wish or self._fresh(binders[0].sort), binders[0].sort) if binders else None
        if found:
            self._items(*found, None, [name.text] if name else [])
        self.names.append(name or Name("", ""))
        self.taken.add(self.names[-1].text)
        return self._joined() or nodes.UNKNOWN

    def entries(self, context: Value) -> list[str]:
        """Those beyond the names that it has already."""
        return [self.entry(one) for one in nodes.entries_of(context)[len(self.names) :]]

    def _fresh(self, sort: str) -> str:
        stem = "XYZ" if sort in ("type", "class", "kind") else "xyz"
        for number in count(self._counters.get(stem, 0)):
            name = f"{stem[number % 3]}{number // 3 or ''}"
            if name not in self.taken:
                self._counters[stem] = number if number > 30 else 0
                return name
        raise AssertionError

    def _form_of(self, value: Value, sort: str) -> tuple[Form, dict[Var, Value]] | None:
        """A form that is only another way to write some nodes comes last."""
        forms = self.grammar.forms.get(sort, [])
        for form in sorted(forms, key=lambda one: min(_depth(one.head) or 3, 3)):
            parts: dict[Var, Value] = {}
            if _matches(form.head, value, parts) and self._admits(form, value):
                return form, parts
        return None

    def _admits(self, form: Form, value: Value, outer: tuple[str, ...] = ()) -> bool:
        if not isinstance(form.head, Var):
            return _matches(form.head, value, {})
        item = next(one for one in form.items if one.variable == form.head)
        if isinstance(value, Term) and value.functor in ("named", "bound"):
            return item.kind == "variable" or bool(self.grammar.variable_sorts(item.sort))
        if item.sort in WORDS:
            return isinstance(value, int if item.sort == NUMBER else str)
        inner = self.grammar.forms[item.sort] if item.sort not in (*outer, form.sort) else []
        is_listed = item.kind == "list" and nodes.listed(value)[1] == NIL
        is_meta = form.sort == ENTRY and isinstance(value, Term) and value.functor == "meta"
        return (
            is_listed or is_meta or any(self._admits(f, value, (*outer, form.sort)) for f in inner)
        )

    def _write(self, value: Value, sort: str, least: int, before: Form | None) -> None:
        """`before` is the operator that comes next, of which this is in the left operand."""
        if (leaf := self._leaf(value, sort)) is not None:
            self._pieces.append(leaf)
            return
        if sort.startswith("list of "):
            self._list(Item("list", ",", sort.removeprefix("list of ")), value)
            return
        if (found := self._form_of(value, sort) or self._any_form(value)) is None:
            self._term(value)
            return
        form, last = found[0], found[0].items[-1]
        is_open = len(form.items) > 1 and last.kind == "part"
        is_weak = form.is_operator and least > 0 and (form.precedence or 0) < least
        is_greedy = before is not None and is_open and takes_in((last.sort, form.reach), before)
        is_compound = len(form.items) > 1 and bool(self._pieces) and (is_open or form.is_operator)
        if is_weak or is_greedy or (self.brackets_all and is_compound):
            self._pieces += ["(", _TIGHT]
            self._items(*found, None, self._binder_names(form, value))
            self._pieces += [_TIGHT, ")"]
        else:
            self._items(*found, before, self._binder_names(form, value), least)

    def _leaf(self, value: Value, sort: str) -> str | None:
        match value:
            case Term("named", (level,)):
                return self.names[level - 1].text if level <= len(self.names) else nodes.UNKNOWN
            case Term("bound", (index,)):
                return self._scope[-1 - index] if index < len(self._scope) else "_"
            case Term("meta", (text,)):
                return str(text)
            case Term("hole", _):
                return nodes.UNKNOWN
        is_word = sort in WORDS and not isinstance(value, Term)
        return str(value) if is_word or value == nodes.UNKNOWN else None

    def _any_form(self, value: Value) -> tuple[Form, dict[Var, Value]] | None:
        found = [self._form_of(value, sort) for sort in self.grammar.forms if sort != ENTRY]
        return next((one for one in found if one and not isinstance(one[0].head, Var)), None)

    def _term(self, value: Value) -> None:
        """As the rule file writes it."""
        parts, ending = nodes.listed(value)
        constructor, own = ("", parts) if parts else opened_up(value)
        self._pieces += [f"{constructor}{'[' if parts else '(' * bool(own)}", *[_TIGHT] * bool(own)]
        for number, part in enumerate([*own, *[ending] * (bool(parts) and ending != NIL)]):
            self._pieces += [_TIGHT, "," if number < len(own) else " |"] * bool(number)
            self._write(part, "", 0, None)
        self._pieces += [_TIGHT, "]" if parts else ")"] * bool(own)

    def _binder_names(self, form: Form, value: Value) -> list[str]:
        sorts, names = [one.sort for one in form.items if one.kind == "binder"], list[str]()
        for sort, hint in zip(
            sorts, [*self.hints.get(value, ()), *[""] * len(sorts)], strict=False
        ):
            names.append(hint if hint and hint not in self.taken else self._fresh(sort))
            self.taken.add(names[-1])
        return names

    def _items(
        self,
        form: Form,
        parts: dict[Var, Value],
        before: Form | None,
        names: list[str],
        least: int = 0,
    ) -> None:
        binders = [one.variable for one in form.items if one.kind == "binder"]
        named = dict(zip(binders, names, strict=False))
        for number, item in enumerate(form.items):
            if item.kind == "token":
                self._pieces += self._spaced(form, number)
            elif item.kind == "binder":
                self._pieces.append(named[item.variable])
            else:
                value = parts[item.variable]
                for _ in item.binders[1:]:
                    value = [*opened_up(value)[1], value][0]
                self._scope += [named[one] for one in item.binders]
                if item.kind == "list":
                    self._list(item, value)
                elif number == 0 and form.is_operator:
                    self._write(value, item.sort, least, form)
                elif number == len(form.items) - 1:
                    self._write(value, item.sort, form.reach, before)
                else:
                    self._write(value, item.sort, 0, None)
                del self._scope[len(self._scope) - len(item.binders) :]
        self.taken -= set(names) if form.sort != ENTRY else set()

    def _list(self, item: Item, value: Value) -> None:
        parts, ending = nodes.listed(value)
        for number, part in enumerate([*parts, *[ending] * (ending != NIL)]):
            self._pieces += [*[_TIGHT] * (item.text in ",;"), item.text] * bool(
                number and item.text
            )
            self._write(part, item.sort, 0, None)

    def _spaced(self, form: Form, number: int) -> Iterator[str]:
        """Brackets, commas and the dot of a selection hug their neighbours."""
        token, items = form.items[number].text, form.items
        after_a_part = number > 0 and items[number - 1].kind != "token"
        selects = token in (".", "#", "..") and not any(one.binders for one in items[number:])
        is_joined = any(token in other and other != token for other in self.grammar.tokens)
        is_joined = is_joined and not (selects and after_a_part)
        if not is_joined and (selects or token in ")]},;" or (token in "([" and after_a_part)):
            yield _TIGHT
        yield token
        if not is_joined and (selects or token in "([{"):
            yield _TIGHT


def _depth(head: Tree) -> int:
    if not isinstance(head, Struct):
        return 0
    return 1 + max(map(_depth, head.args), default=0)
