"""Writes nodes by the forms of a grammar, with the fewest parentheses."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import combinations, count
from typing import NamedTuple
from weakref import WeakKeyDictionary

from dotlog.core.grammars import nodes
from dotlog.core.grammars.forms import (
    CONTEXT,
    EMPTY_SET,
    ENTRY,
    JUDGEMENT,
    NUMBER,
    SEQUENCES,
    WORDS,
    Form,
    Item,
)
from dotlog.core.grammars.grammar import Grammar
from dotlog.core.grammars.hints import Hints
from dotlog.core.grammars.nodes import NAMELESS, Context, Name, constructor_and_parts, is_a
from dotlog.core.grammars.parsing import Ambiguous, Parser, takes_in
from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text
from dotlog_engine.terms import NIL, Term, Value, bottom_up, elements
from dotlog_engine.trees import Struct, Tree, Var

# A token that has no space before it, or none after it.
TIGHT = "\0"
_LONGEST_CHECKED = 2_000
_SCOPE_MARKS = (nodes.FURTHER_BINDER, nodes.NEXT_NAME, nodes.NO_MORE_NAMES)
_plainness: WeakKeyDictionary[Grammar, bool] = WeakKeyDictionary()


def unknown_name(number: int) -> str:
    return f"?{chr(ord('a') + number % 26)}{number // 26 or ''}"


def _matches(head: Tree, value: Value, parts: dict[Var, Value]) -> bool:
    if isinstance(head, Var):
        return parts.setdefault(head, value) == value
    if head == EMPTY_SET:
        return value == nodes.set_node([])
    constructor, values = constructor_and_parts(value)
    if isinstance(head, int) or constructor != head.name or len(values) != len(head.args):
        return head == value
    return all(_matches(arg, part, parts) for arg, part in zip(head.args, values, strict=True))


def _is_plain(grammar: Grammar) -> bool:
    """Whether precedences alone keep its texts apart. If not, each text is read back."""
    forms = [form for of_sort in grammar.forms.values() for form in of_sort]
    starts = {
        sort: {token for _, tokens in operators for token in tokens}
        for sort, operators in grammar.operators.items()
    }
    edges = {
        sort: {sort, *[form.items[-1].sort for form in of_sort]}
        for sort, of_sort in grammar.forms.items()
    }
    for sort in [*edges] * len(edges):
        edges[sort] |= {far for near in edges[sort] for far in edges.get(near, ())}
    for form in forms:
        for number, item in enumerate(form.items):
            separator = "," if form.sort == ENTRY else ""
            after = grammar.starts(form.items[number + 1 :]) | {item.text, separator}
            is_operand = number == 0 and form.is_operator
            open_sorts = edges.get(item.sort, ())
            if not is_operand and any(after & starts.get(sort, set()) for sort in open_sorts):
                return False
        if (form.is_operator and form.precedence is None) or form.items[-1].kind in SEQUENCES:
            return False
    shapes = [(form.sort, [item[:3] for item in form.items]) for form in forms]
    return not any(
        s == t and all(map(tuple.__eq__, a, b)) for (s, a), (t, b) in combinations(shapes, 2)
    )


class Binder(NamedTuple):
    """One that was written, as an item of `node`, with a part in its scope."""

    name: Name
    node: Value
    body: Value
    is_implied: bool


class Printer:
    """`hints` has names for the binders of some nodes. A leaf meta(Text) is written as it is.

    A variable that `names` lacks is given a name when it is first met, and keeps it.
    """

    def __init__(
        self,
        grammar: Grammar,
        names: Mapping[int, Name] | None = None,
        hints: Mapping[Value, list[str]] | None = None,
    ) -> None:
        self.grammar, self.names, self.hints = grammar, dict(names or {}), hints or {}
        self.taken = {name.text for name in self.names.values()} | grammar.tokens
        self._wished = hints.names if isinstance(hints, Hints) else set()
        self.brackets_all = False
        # Those of the last text, outer ones first.
        self.binders: list[Binder] = []
        self._scope: list[str] = []
        self._pieces: list[str] = []
        self._counters: dict[str, int] = {}
        # The form and the position of the part that is being written.
        self._place: tuple[Form, int] | None = None

    def text(self, value: Value, sort: str = JUDGEMENT) -> str:
        written = self.unchecked(value, sort)
        if self.grammar not in _plainness:
            _plainness[self.grammar] = not self.grammar.has_free_variables and _is_plain(
                self.grammar
            )
        if _plainness[self.grammar] or "?" in written or sort not in self.grammar.forms:
            return written
        with suppress(InputError, Ambiguous):
            if len(written) < _LONGEST_CHECKED:
                text, context = Text(written), Context(names=self.names)
                parser = self.grammar.own_parser(text, context)
                read = (parser or Parser(self.grammar, text, context)).whole(sort)
                if parser is None or read == value:
                    return written
        self.brackets_all = True
        written, self.brackets_all = self.unchecked(value, sort), False
        return written

    def unchecked(self, value: Value, sort: str = JUDGEMENT) -> str:
        if self.grammar.has_context_parts:
            self.declare(value)
        self.name_free_variables(value, sort)
        self._pieces, self._counters, self._place, self.binders = [], {}, None, []
        self._write(value, sort, 0, None)
        return self._joined()

    def under(self, binders: Sequence[str], value: Value, sort: str) -> str:
        """A part that stands under binders with these names."""
        self._scope, added = list(binders), set(binders) - self.taken
        self.taken |= added
        written, self._scope = self.unchecked(value, sort), []
        self.taken -= added
        return written

    def declare(self, *values: Value) -> None:
        """Names the variables of the contexts in these, in the order in which they were made."""
        bindings = [term.args[1:] for term in bottom_up(values) if term.functor == "bind"]
        for number, entry in sorted(bindings, key=lambda binding: binding[0]):
            if number not in self.names:
                self.name(number, entry)

    def name_free_variables(self, value: Value, sort: str, wishes: Sequence[str] = ()) -> None:
        """Each gets the first of the names that are wished for which is free, and suits its
        sort."""
        for number, name_sort in self.grammar.variable_uses(value, sort).items():
            if number not in self.names:
                letters = tuple(self.grammar.letters(name_sort))
                free = [w for w in wishes if w not in self.taken and w.startswith(letters)]
                self.names[number] = Name(free[0] if free else self._fresh(name_sort), name_sort)
                self.taken.add(self.names[number].text)

    def name(self, number: int, entry: Value, wish: str = "") -> Name:
        """Gives the variable of this entry a name: the one that is wished for, if it is free."""
        if (sort := self.declared_sort(entry)) is None:
            self.names[number] = NAMELESS
        else:
            text = wish if wish and wish not in self.taken else self._fresh(sort)
            self.names[number] = Name(text, sort)
            self.taken.add(text)
        return self.names[number]

    def declared_sort(self, entry: Value) -> str | None:
        """That of the variable which this entry declares, if it declares one."""
        found = self._form_of(entry, ENTRY)
        return found[0].declared.sort if found and found[0].declared else None

    def entry(self, value: Value, name: str) -> str:
        self._pieces = []
        self._declaration(value, ENTRY, name)
        return self._joined()

    def entries(self, context: Value) -> list[str]:
        self.declare(context)
        bindings = nodes.bindings_of(context)
        return [self.entry(entry, self.names[number].text) for number, entry in bindings]

    def query(self, context: Value, claim: Value) -> str:
        entries = ", ".join(self.entries(context))
        return f"{entries} |- {self.text(claim)}" if entries else self.text(claim)

    def _joined(self) -> str:
        return re.sub(f" ?{TIGHT}[ {TIGHT}]*", "", " ".join(self._pieces))

    def _fresh(self, sort: str) -> str:
        letters = self.grammar.letters(sort)
        for number in count(self._counters.get(letters[0], 0)):
            name = f"{letters[number % len(letters)]}{number // len(letters) or ''}"
            if name not in self.taken and name not in self._wished:
                self._counters[letters[0]] = number if number > 30 else 0
                return name
        raise AssertionError

    def _form_of(self, value: Value, sort: str) -> tuple[Form, dict[Var, Value]] | None:
        for form in _in_order(self.grammar, sort):
            parts: dict[Var, Value] = {}
            if _matches(form.head, value, parts) and self._admits(form, value):
                return form, parts
        return None

    def _admits(self, form: Form, value: Value, outer: tuple[str, ...] = ()) -> bool:
        if not isinstance(form.head, Var):
            return _matches(form.head, value, {})
        item = next(item for item in form.items if item.variable == form.head)
        if is_a("named", value) or is_a("bound", value):
            return item.kind == "variable" or bool(self.grammar.variable_sorts(item.sort))
        if item.kind in SEQUENCES:
            return is_a("set", value) or nodes.listed(value)[1] == NIL
        if item.sort in WORDS:
            return isinstance(value, int if item.sort == NUMBER else str)
        if form.sort == ENTRY and (is_a("meta", value) or value == nodes.UNKNOWN):
            return True
        inner = self.grammar.forms[item.sort] if item.sort not in (*outer, form.sort) else []
        return any(self._admits(other, value, (*outer, form.sort)) for other in inner)

    def _write(self, value: Value, sort: str, least: int, before: Form | None) -> None:
        """`before` is the operator that comes next, of which this is in the left operand."""
        if (leaf := self._leaf(value, sort)) is not None:
            self._pieces.append(leaf)
        elif found := self._form_of(value, sort):
            self._bracketed(*found, value, least, before)
        elif sort == CONTEXT or is_a("bind", value):
            self._sequence(Item("context", ",", ENTRY), value)
        elif sort.startswith("list of "):
            self._sequence(Item("list", ",", sort.removeprefix("list of ")), value)
        elif sort in self.grammar.sets:
            self._sequence(self.grammar.sets[sort], value)
        elif found := self._any_form(value):
            self._bracketed(*found, value, least, before)
        else:
            self._as_in_a_rule(value)

    def _bracketed(
        self, form: Form, parts: dict[Var, Value], value: Value, least: int, before: Form | None
    ) -> None:
        last = form.items[-1]
        is_open = len(form.items) > 1 and last.kind == "part"
        is_weak = form.is_operator and least > 0 and (form.precedence or 0) < least
        is_greedy = before is not None and is_open and takes_in((last.sort, form.reach), before)
        is_compound = len(form.items) > 1 and bool(self._pieces) and (is_open or form.is_operator)
        names = self._binder_names(form, parts, value)
        self.binders += self._binders(form, parts, names, value) if names else ()
        is_enclosed = self.grammar.encloses(*self._place, form) if self._place else None
        if (is_weak or is_greedy if is_enclosed is None else is_enclosed) or (
            self.brackets_all and is_compound
        ):
            self._pieces += ["(", TIGHT]
            self._items(form, parts, names)
            self._pieces += [TIGHT, ")"]
        else:
            self._items(form, parts, names, before, least)
        for binder in [item for item in form.items if item.bound and not item.implied]:
            self.taken -= set(names[binder.bound])

    def _binders(
        self, form: Form, parts: dict[Var, Value], names: dict[Var | None, list[str]], node: Value
    ) -> Iterator[Binder]:
        for item in [item for item in form.items if item.binders]:
            body = parts[item.variable]
            while (marked := constructor_and_parts(body))[0] in _SCOPE_MARKS:
                body = marked[1][0]
            for binder in map(form.binder, item.binders):
                is_list = binder.kind == "binders"
                sort = self.grammar.declared_sort(binder.sort) if is_list else binder.sort
                for text in names[binder.bound]:
                    yield Binder(Name(text, sort or ""), node, body, bool(binder.implied))

    def _leaf(self, value: Value, sort: str) -> str | None:
        match value:
            case Term("named", (number,)):
                if number not in self.names:
                    name_sort = [*self.grammar.variable_sorts(sort), sort][0]
                    self.names[number] = Name(self._fresh(name_sort), name_sort)
                    self.taken.add(self.names[number].text)
                return self.names[number].text
            case Term("bound", (index,)):
                return self._scope[-1 - index] if index < len(self._scope) else "_"
            case Term("meta", (text,)):
                return str(text)
            case Term("hole", _):
                return nodes.UNKNOWN
            case Term("unknown", (number, _)):
                return number if isinstance(number, str) else unknown_name(number)
        is_word = sort in WORDS and not isinstance(value, Term)
        return nodes.word_text(value) if is_word or value == nodes.UNKNOWN else None

    def _any_form(self, value: Value) -> tuple[Form, dict[Var, Value]] | None:
        found = [self._form_of(value, sort) for sort in self.grammar.forms if sort != ENTRY]
        return next((row for row in found if row and not isinstance(row[0].head, Var)), None)

    def _as_in_a_rule(self, value: Value) -> None:
        """For a value that no form writes, such as one that only a helper knows."""
        members, ending = nodes.listed(value)
        constructor, parts = constructor_and_parts(value)
        if isinstance(value, Term) and value.functor == "set":
            self._enclosed("{", list(elements(value.args[0])), "}")
        elif members:
            self._enclosed("[", members, "]", ending)
        elif constructor in _SCOPE_MARKS:
            self._write(parts[0], "", 0, None)
        elif parts:
            self._enclosed(f"{constructor}(", parts, ")")
        else:
            self._pieces.append(nodes.word_text(value))

    def _enclosed(
        self, opening: str, parts: Sequence[Value], closing: str, rest: Value = NIL
    ) -> None:
        self._pieces += [opening, TIGHT]
        for number, part in enumerate(parts):
            self._pieces += [TIGHT, ","] if number else []
            self._write(part, "", 0, None)
        if rest != NIL:
            self._pieces.append("|")
            self._write(rest, "", 0, None)
        self._pieces += [TIGHT, closing]

    def _binder_names(
        self, form: Form, parts: dict[Var, Value], value: Value
    ) -> dict[Var | None, list[str]]:
        hints, found = iter(self.hints.get(value, ())), dict[Var | None, list[str]]()
        for item in [item for item in form.items if item.bound]:
            sorts = [item.sort]
            if item.kind == "binders":
                declared = self.grammar.declared_sort(item.sort) or ""
                sorts = [declared for _ in nodes.listed(parts[item.variable])[0]]
            names = found[item.bound] = []
            for sort in sorts:
                hint = next(hints, "")
                is_free = hint and hint not in self.taken
                names.append(item.implied or (hint if is_free else self._fresh(sort)))
                self.taken |= set() if item.implied else {names[-1]}
        return found

    def _declaration(self, value: Value, sort: str, name: str) -> None:
        """An entry or a parameter, whose name is chosen outside it."""
        if (found := self._form_of(value, sort)) is None:
            self._pieces += [name, ":"] if name else []
            self._write(value, "", 0, None)
        else:
            self._items(*found, {item.bound: [name] for item in found[0].items})

    def _items(
        self,
        form: Form,
        parts: dict[Var, Value],
        names: Mapping[Var | None, list[str]],
        before: Form | None = None,
        least: int = 0,
    ) -> None:
        for number, item in enumerate(form.items):
            if item.kind == "token":
                self._pieces += self._spaced(form, number) if item.text else ()
            elif item.kind == "binder":
                self._pieces += [] if item.implied else names[item.variable]
            else:
                value, depth = parts[item.variable], len(self._scope)
                while item.binders and (marked := constructor_and_parts(value))[0] in _SCOPE_MARKS:
                    value = marked[1][0]
                self._scope += [name for binder in item.binders for name in names[binder]]
                self._place = None if item.kind in SEQUENCES else self._position(form, number)
                if item.kind in SEQUENCES:
                    self._sequence(item, value, names.get(item.names, []))
                elif number == 0 and form.is_operator:
                    self._write(value, item.sort, least, form)
                elif number == len(form.items) - 1:
                    self._write(value, item.sort, form.reach, before)
                else:
                    self._write(value, item.sort, 0, None)
                del self._scope[depth:]

    def _position(self, form: Form, number: int) -> tuple[Form, int]:
        return form, number

    def _sequence(self, item: Item, value: Value, names: Sequence[str] = ()) -> None:
        if item.kind == "context" and (is_a("bind", value) or value == nodes.EMPTY_CONTEXT):
            self.declare(value)
            members = nodes.entries_of(value)
            names = [self.names[number].text for number, _ in nodes.bindings_of(value)]
        elif isinstance(value, Term) and value.functor == "set":
            members = list(elements(value.args[0]))
        else:
            members, ending = nodes.listed(value)
            members += [ending] if ending != NIL else []
        for number, member in enumerate(members):
            if number and item.text:
                self._pieces += [TIGHT, item.text] if item.text in ",;" else [item.text]
            self._place = None
            if number < len(names):
                self._declaration(member, item.sort, names[number])
            else:
                self._write(member, item.sort, 0, None)

    def _spaced(self, form: Form, number: int) -> Iterator[str]:
        """Brackets, commas and the dot of a selection hug their neighbours."""
        token, items = form.items[number].text, form.items
        after_a_part = number > 0 and items[number - 1].kind != "token"
        selects = token in (".", "#", "..") and not any(item.binders for item in items[number:])
        # A form with a concrete name does not say that it binds.
        selects = selects and (form.is_operator or not self.grammar.has_free_variables)
        is_joined = any(token in other and other != token for other in self.grammar.tokens)
        # An Ott file's texts have no fixed tokens, so a bracket cannot melt into another.
        is_joined = is_joined and not (self.grammar.has_free_variables and token in "()[]{}")
        is_joined = is_joined and not (selects and after_a_part)
        if not is_joined and (selects or token in ")]},;" or (token in "([" and after_a_part)):
            yield TIGHT
        yield token
        if token in self.grammar.hugging or (not is_joined and (selects or token in "([{")):
            yield TIGHT


@lru_cache(maxsize=256)
def _in_order(grammar: Grammar, sort: str) -> list[Form]:
    """A form that is only another way to write some nodes comes last."""
    return sorted(grammar.forms.get(sort, []), key=lambda form: min(_depth(form.head) or 3, 3))


def _depth(head: Tree) -> int:
    if not isinstance(head, Struct) or head == EMPTY_SET:
        return 0
    return 1 + max(map(_depth, head.args), default=0)
