"""Parses a text by the forms of a grammar, and finds every reading of it.

A part is told which tokens may follow it, so it seldom has more than one end, and the time is
linear. A name is a variable only where a binder of that sort is in scope.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple

from dotlog.core.grammars import forms, nodes
from dotlog.core.grammars.forms import ENTRY, JUDGEMENT, SEQUENCES, Form, Item
from dotlog.core.grammars.grammar import A_HOLE, A_NAME, A_NUMBER, THE_END, Grammar, with_article
from dotlog.core.grammars.names import Scope, Variables
from dotlog.core.grammars.nodes import NAMELESS, Context, Name, node
from dotlog.core.grammars.tokens import Abbreviation, Token, tokens_of
from dotlog.core.input.errors import InputError, nearest
from dotlog.core.input.limits import MAX_NESTING
from dotlog.core.input.text import Text
from dotlog_engine.terms import Value, allow_deep_recursion, bottom_up, make
from dotlog_engine.trees import Tree, Var

_BOUND_AS = "bound as "


class Ambiguous(Exception):
    """Its arguments are the context, and two readings there."""


class Query(NamedTuple):
    """`holes` has the name of each, in the order of their numbers. `binders` has names by node,
    and `assumed_binders` has those of the `assume` items before it."""

    context: Context
    claim: Value
    holes: tuple[str, ...]
    binders: dict[Value, list[str]]
    assumed_binders: Mapping[Value, list[str]] = MappingProxyType({})


class _Declared(NamedTuple):
    """The name that a binder, an entry or a parameter declares."""

    token: Token
    sort: str

    @property
    def name(self) -> Name:
        return Name(self.token.text, self.sort)


class _Follow(NamedTuple):
    """What may come after a part: tokens, or operators as a sort and a position among its own."""

    tokens: frozenset[str]
    operators: frozenset[tuple[str, int]] = frozenset()


# The end, the node, and for each sort that is open at the right edge what it would take in.
_Reading = tuple[int, Value, frozenset[tuple[str, int]]]
# A form that is read in part has a node for each part, and a list of _Declared for each binder.
_Partial = tuple[int, dict[Var, Any], frozenset[tuple[str, int]]]
_Element = tuple[Value, _Declared | None]
_CLOSED: frozenset[tuple[str, int]] = frozenset()


def built(head: Tree, parts: dict[Var, Value]) -> Value:
    if isinstance(head, Var):
        return parts[head]
    if isinstance(head, int):
        return head
    if head.name == forms.EMPTY_SET.name and head == forms.EMPTY_SET:
        return nodes.set_node([])
    return node(head.name, [built(inner, parts) for inner in head.args])


class Parser:
    def __init__(
        self,
        grammar: Grammar,
        text: Text,
        context: Context,
        abbreviations: Mapping[str, Abbreviation] = MappingProxyType({}),
    ) -> None:
        allow_deep_recursion()
        self.grammar, self.text = grammar, text
        self.value, self.variables = context.value, Variables(context.names)
        self.tokens = tokens_of(grammar, text, abbreviations)
        self.binders: dict[Value, list[str]] = {}
        # A saved derivation has no holes. It may have unknowns, each with its sort.
        self.unknowns: Mapping[str, Value] = {}
        self._holes: dict[int, int] = {}
        self._hole_names: list[str] = []
        self._declared: dict[tuple[int, Value], _Declared] = {}
        self._nameless: dict[tuple[int, int], int] = {}
        self._takes_any_name = False
        self._root = Scope()
        self._known: dict[tuple[object, ...], list[_Reading]] = {}
        self._open: dict[tuple[object, ...], bool] = {}
        self._follows: dict[tuple[object, ...], _Follow] = {}
        self._allowed: dict[_Follow, frozenset[str]] = {}
        self._furthest, self._expected = 0, set[str]()

    def query(self) -> Query:
        """Raises Ambiguous."""
        start = 0
        if any(token.kind == "|-" for token in self.tokens):
            outer = self.context()
            try:
                start = self._entries("|-") + 1
            except InputError:
                # A judgement may have a turnstile of its own.
                if "|-" not in self.grammar.tokens:
                    raise
                self.value, self.variables = outer.value, Variables(outer.names)
        claim = self.whole(JUDGEMENT, start)
        return Query(self.context(), claim, tuple(self._hole_names), self.binders)

    def context(self) -> Context:
        return Context(self.value, dict(self.variables.names))

    def assumptions(self) -> Context:
        self._entries(THE_END)
        return self.context()

    def entry(self) -> tuple[Value, Name]:
        """One entry, and the name that it declares."""
        end, entry, _ = self._only(self._to_the_end(ENTRY, 0))
        declared = self._declared.get((end, entry))
        return entry, declared.name if declared else NAMELESS

    def whole(self, sort: str, start: int = 0) -> Value:
        for position, token in enumerate(self.tokens[start:], start):
            if token.kind == A_HOLE and token.text not in self.unknowns:
                if token.text == "?" or token.text not in self._hole_names:
                    self._hole_names.append(token.text)
                number = len(self._hole_names) - self._hole_names[::-1].index(token.text)
                self._holes[position] = number
        if sort == JUDGEMENT and self.grammar.has_context_parts:
            self._declare_names_of_context_parts(start)
        return self._only(self._to_the_end(sort, start))[1]

    def _to_the_end(self, sort: str, start: int) -> list[_Reading]:
        return self._parse(sort, start, 0, _Follow(frozenset([THE_END])), self._root)

    def _declare_names_of_context_parts(self, start: int) -> None:
        """A context that is given back may declare a name after its use, so they are read first."""
        outer, self._takes_any_name = self.context(), True
        claims = [claim for _, claim, _ in self._to_the_end(JUDGEMENT, start)]
        numbers = [term.args[1] for term in bottom_up(claims) if term.functor == "bind"]
        names = [self.variables.names[number] for number in numbers]
        if not claims:
            raise self._failure()
        self.variables, self._takes_any_name = Variables(outer.names), False
        for name in [name for name in names if name != NAMELESS]:
            self.variables.number(name)
        self._known, self._nameless, self._furthest, self._expected = {}, {}, 0, set()

    def _entries(self, ending: str) -> int:
        at, follow = 0, _Follow(frozenset([",", ending]))
        if ENTRY not in self.grammar.forms and self.tokens[0].kind != ending:
            raise self.text.error("this calculus has no form for an `entry` of a context", 0)
        while self.tokens[at].kind != ending:
            readings = self._parse(ENTRY, at, 0, follow, self._root)
            # A list at the end of an entry takes in all the commas that it can.
            furthest = max([end for end, _, _ in readings], default=0)
            end, entry, _ = self._only([reading for reading in readings if reading[0] == furthest])
            declared = self._declared.get((end, entry))
            number = self.variables.declare(declared.name if declared else NAMELESS)
            self.value = make("bind", self.value, number, entry)
            at = end + 1 if self.tokens[end].kind == "," else end
            self._known.clear()
        return at

    def _only(self, readings: list[_Reading]) -> _Reading:
        if not readings:
            raise self._failure()
        if others := [value for _, value, _ in readings if value != readings[0][1]]:
            raise Ambiguous(self.context(), readings[0][1], others[0])
        return readings[0]

    def _failure(self) -> InputError:
        token = self.tokens[self._furthest]
        unbound = {wish for wish in self._expected if wish.startswith(_BOUND_AS)}
        if token.kind == A_NAME and unbound:
            known = [*[name.text for name in self.variables.numbers], *self.grammar.tokens]
            kinds = " or ".join(sorted([wish.removeprefix(_BOUND_AS) for wish in unbound]))
            if token.text in known:
                return self.text.error(f"`{token.text}` is no {kinds}", token.at)
            hint = nearest(token.text, known) if len(token.text) > 2 else ""
            return self.text.error(f"no {kinds} is called `{token.text}`{hint}", token.at)
        if token.kind == A_HOLE and self._furthest not in self._holes:
            return self.text.error("a `?` stands only in the judgement", token.at)
        plain = {A_NAME if wish in unbound else wish for wish in self._expected} - {A_HOLE}
        wanted = sorted([wish if " " in wish else f"`{wish}`" for wish in plain])
        listed = " or ".join(filter(None, [", ".join(wanted[:-1]), *wanted[-1:]]))
        found = "the text ends" if token.kind == THE_END else f"found `{token.text}`"
        return self.text.error(f"expected {listed or 'something else'}, but {found}", token.at)

    def _expect(self, at: int, *wanted: str) -> None:
        if at > self._furthest:
            self._furthest, self._expected = at, set()
        if at == self._furthest:
            self._expected.update(wanted)

    def _parse(
        self, sort: str, at: int, least: int, follow: _Follow, scope: Scope
    ) -> list[_Reading]:
        """A sort that begins with itself by way of another is read again until nothing is new."""
        if sort in forms.WORDS:
            return self._word(sort, at, scope)
        if (key := (sort, at, least, follow, scope)) in self._known:
            if key in self._open:
                self._open[key] = True
            return self._known[key]
        if len(self._open) > MAX_NESTING:
            message = f"this nests deeper than the limit of {MAX_NESTING:,}"
            raise self.text.error(message, self.tokens[at].at)
        self._known[key], self._open[key], earlier = [], False, len(self._known) + 1
        while True:
            found = self._readings(sort, at, least, follow, scope)
            is_done = not self._open[key] or len(found) == len(self._known[key])
            self._known[key] = found
            if is_done:
                del self._open[key]
                return found
            for stale in list(self._known)[earlier:]:
                del self._known[stale]

    def _readings(
        self, sort: str, at: int, least: int, follow: _Follow, scope: Scope
    ) -> list[_Reading]:
        operators = self.grammar.operators[sort]
        kind = self.tokens[at].kind
        if kind not in self.grammar.first[sort] and "" not in self.grammar.first[sort]:
            self._expect(at, with_article(sort))
            return []
        usable = [n for n, (form, _) in enumerate(operators) if (form.precedence or least) >= least]
        usable = [n for n in usable if operators[n][0].precedence != 0 or not least]
        inner = _Follow(follow.tokens, follow.operators | {(sort, n) for n in usable})
        found: list[_Reading] = []
        if at in self._holes and sort != JUDGEMENT:
            found.append((at + 1, make("hole", self._holes[at]), _CLOSED))
        if (unknown := self.unknowns.get(self.tokens[at].text)) and _sort_of(unknown) == sort:
            found.append((at + 1, unknown, _CLOSED))
        if kind == "(":
            for end, value, _ in self._parse(sort, at + 1, 0, _Follow(frozenset(")")), scope):
                found.append((end + 1, value, _CLOSED))
                if (end, value) in self._declared:
                    self._declared[end + 1, value] = self._declared[end, value]
        candidates, other_tokens = self.grammar.forms_from(sort, kind)
        for form in candidates:
            found += self._form(form, 0, (at, {}, _CLOSED), inner, scope)
        if other_tokens:
            self._expect(at, *other_tokens)
        seen: dict[tuple[int, object], list[Value]] = {}
        kept = []
        for reading in found:
            end, value, edges = reading
            if value in (rivals := seen.setdefault((end, edges), [])) or len(rivals) > 1:
                continue
            rivals.append(value)
            if self._may_follow(follow, end):
                kept.append(reading)
            for form, starts in [operators[n] for n in usable]:
                if self.tokens[end].kind not in starts and "" not in starts:
                    self._expect(end, *starts if len(starts) == 1 else ())
                elif not any(takes_in(edge, form) for edge in edges):
                    left = {form.items[0].variable: value}
                    found += self._form(form, 1, (end, left, _CLOSED), inner, scope)
        return kept

    def _may_follow(self, follow: _Follow, at: int) -> bool:
        if follow not in self._allowed:
            starts = [self.grammar.operators[sort][n][1] for sort, n in follow.operators]
            self._allowed[follow] = follow.tokens.union(*starts)
        if self.tokens[at].kind in self._allowed[follow]:
            return True
        self._expect(at, *follow.tokens)
        return False

    def _word(self, sort: str, at: int, scope: Scope) -> list[_Reading]:
        kind, text = self.tokens[at][:2]
        if at in self._holes:
            return [(at + 1, make("hole", self._holes[at]), _CLOSED)]
        if text.isdecimal() and sort == forms.NUMBER:
            return [(at + 1, int(text), _CLOSED)]
        wanted = forms.UPPER if text[:1].isupper() else forms.LOWER
        if kind == A_NAME and sort in (forms.LABEL, wanted):
            return [(at + 1, self.grammar.label(text), _CLOSED)]
        self._expect(at, {forms.LABEL: A_NAME, forms.NUMBER: A_NUMBER}.get(sort, f"a {sort}"))
        return []

    def _variable(self, sort: str, at: int, scope: Scope) -> Value | None:
        token = self.tokens[at]
        if token.kind != A_NAME:
            return None
        found = self.variables.resolved(token, sort, scope)
        return make("named", 0) if found is None and self._takes_any_name else found

    def _is_something_else(self, form: Form, at: int, scope: Scope) -> bool:
        """For a form that is one word: a bound name is no label, and a token no number."""
        sorts, token = self.grammar.variable_sorts(form.sort), self.tokens[at]
        return token.text in self.grammar.tokens or any(
            self._variable(sort, at, scope) for sort in sorts
        )

    def _form(
        self, form: Form, position: int, start: _Partial, follow: _Follow, scope: Scope
    ) -> list[_Reading]:
        is_single = len(form.items) == 1
        is_word = is_single and form.items[0].kind == "part" and form.items[0].sort in forms.WORDS
        if is_word and self._is_something_else(form, start[0], scope):
            return []
        partials = [start]
        for number in range(position, len(form.items)):
            following: list[_Partial] = []
            for partial in partials:
                following += self._item(form, number, partial, follow, scope)
            if not (partials := following):
                return []
        found = []
        for end, parts, edges in partials:
            # A hole stands for the largest part that it can.
            is_bare_hole = is_single and end == start[0] + 1 and start[0] in self._holes
            if is_bare_hole and form.sort != JUDGEMENT:
                continue
            found.append((end, value := built(form.head, parts), edges))
            if binders := [item.bound for item in form.items if item.bound]:
                self._note_names(form, [parts[binder] for binder in binders], end, value)
        return found

    def _note_names(self, form: Form, bound: list[list[_Declared]], end: int, value: Value) -> None:
        if form.declared:
            self._declared[end, value] = bound[0][0]
        if form.sort != ENTRY:
            self.binders.setdefault(value, [name.token.text for names in bound for name in names])

    def _item(
        self, form: Form, number: int, partial: _Partial, follow: _Follow, scope: Scope
    ) -> list[_Partial]:
        item, (at, parts, edges) = form.items[number], partial
        token = self.tokens[at]
        if item.kind == "token":
            if token.kind == item.text:
                return [(at + 1, parts, _CLOSED)]
            self._expect(at, item.text)
            return []
        if item.implied:
            implied = _Declared(token._replace(text=item.implied), item.sort)
            return [(at, parts | {item.variable: [implied]}, edges)]
        if item.kind == "binder":
            guessed = parts.get(item.variable, [_Declared(token, item.sort)])
            if token.kind == A_NAME and guessed[0].token.text == token.text:
                return [(at + 1, parts | {item.variable: guessed}, _CLOSED)]
            self._expect(at, A_NAME)
            return []
        if item.kind == "variable":
            if variable := self._variable(item.sort, at, scope):
                return [(at + 1, parts | {item.variable: variable}, _CLOSED)]
            self._expect(at, _BOUND_AS + item.sort)
            return []
        if unread := [binder for binder in item.binders if binder not in parts]:
            # The binder comes later, so each name ahead is tried.
            ahead = {token.text: token for token in self.tokens[at:] if token.kind == A_NAME}
            guesses = [[_Declared(name, form.binder(unread[0]).sort)] for name in ahead.values()]
            tries = [(at, parts | {unread[0]: guess}, _CLOSED) for guess in guesses]
            return [
                new for tried in tries for new in self._item(form, number, tried, follow, scope)
            ]
        return self._part(form, number, partial, follow, scope)

    def _part(
        self, form: Form, number: int, partial: _Partial, follow: _Follow, scope: Scope
    ) -> list[_Partial]:
        item, (at, parts, _) = form.items[number], partial
        for binder in item.binders:
            for declared in parts[binder]:
                scope = scope.under(*declared)
        is_last, after = number == len(form.items) - 1, self._after(form, number, follow)
        if item.kind in SEQUENCES:
            return [
                (end, parts | {item.variable: _scoped(form, item, value, parts)} | names, _CLOSED)
                for end, value, names in self._sequence(form, item, at, after, scope)
            ]
        least = form.reach if is_last else 0
        opening = {(item.sort, least)} if is_last and len(form.items) > 1 else _CLOSED
        return [
            (end, parts | {item.variable: _scoped(form, item, value, parts)}, edges | opening)
            for end, value, edges in self._parse(item.sort, at, least, after, scope)
        ]

    def _after(self, form: Form, number: int, follow: _Follow) -> _Follow:
        if (key := (id(form), number, follow)) not in self._follows:
            tokens, edge = self.grammar.starts(form.items[number + 1 :]), form.items[-1].sort
            outer = follow if "" in tokens else _Follow(frozenset())
            is_open = len(form.items) > 1 and form.items[-1].kind == "part"
            left_over = [
                (sort, n)
                for sort, n in outer.operators
                if not (
                    is_open and takes_in((edge, form.reach), self.grammar.operators[sort][n][0])
                )
            ]
            self._follows[key] = _Follow(tokens - {""} | outer.tokens, frozenset(left_over))
        return self._follows[key]

    def _sequence(
        self, form: Form, item: Item, at: int, follow: _Follow, scope: Scope
    ) -> list[tuple[int, Value, dict[Var, list[_Declared]]]]:
        """Each end, the node, and the names that it binds."""
        if at in self._holes and item.kind != "binders" and self._may_follow(follow, at + 1):
            return [(at + 1, make("hole", self._holes[at]), {})]
        found: list[tuple[int, Value, dict[Var, list[_Declared]]]] = []
        for end, elements in self._elements(item, at, follow, scope):
            names = [declared for _, declared in elements if declared]
            if item.kind == "context":
                found.append((end, self._context_part(elements, at, item in form.given_back), {}))
            elif item.kind != "binders":
                found.append((end, self._gathered(item, elements, at), {}))
            elif len(names) == len(elements):
                found.append((end, self._gathered(item, elements, at), {item.names: names}))
        return found

    def _elements(
        self, item: Item, at: int, follow: _Follow, scope: Scope
    ) -> list[tuple[int, Sequence[_Element]]]:
        more = frozenset([item.text]) if item.text else self.grammar.first[item.sort]
        inner = follow._replace(tokens=follow.tokens | more)
        waiting: list[tuple[int, Sequence[_Element]]] = [(at, ())]
        found = list(waiting) if self._may_follow(follow, at) else []
        ends: dict[int, int] = {}
        while waiting:
            start, before = waiting.pop()
            for end, value, _ in self._parse(item.sort, start, 0, inner, scope):
                ends[end] = ends.get(end, 0) + 1
                if ends[end] <= 2 and end > start:
                    elements = (*before, (value, self._declared.get((end, value))))
                    found += [(end, elements)] if self._may_follow(follow, end) else []
                    if self.tokens[end].kind in more:
                        waiting.append((end + 1 if item.text else end, elements))
        return found

    def _gathered(self, item: Item, elements: Sequence[_Element], at: int) -> Value:
        values, place = [value for value, _ in elements], self.tokens[at].at
        if item.kind in ("list", "binders"):
            return nodes.list_node(values)
        self._refuse_holes(values, item.kind, at)
        keys = {tuple(nodes.constructor_and_parts(value)[1][:1]) for value in values}
        if item.kind == "map" and len(keys) < len(set(values)):
            raise self.text.error("this map has two values for one key", place)
        return nodes.set_node(values)

    def _refuse_holes(self, values: Sequence[Value], kind: str, at: int) -> None:
        if any(term.functor == "hole" for term in bottom_up(values)):
            message = f"a `?` stands for a whole {kind}, not for a part of one"
            raise self.text.error(message, self.tokens[at].at)

    def _context_part(self, elements: Sequence[_Element], at: int, is_given_back: bool) -> Value:
        """A name stands for one variable, whichever contexts of the query declare it. An entry
        without a name that is given back is the next equal one of the query's own context."""
        self._refuse_holes([entry for entry, _ in elements], "context", at)
        context: Value = nodes.EMPTY_CONTEXT
        seen, taken = set[Name](), nodes.bindings_of(self.value) if is_given_back else []
        for position, (entry, declared) in enumerate(elements):
            if declared is None and (equal := [row for row in taken if row[1] == entry]):
                taken.remove(equal[0])
                number = equal[0][0]
            elif declared is None:
                if (at, position) not in self._nameless:
                    self._nameless[at, position] = self.variables.declare(NAMELESS)
                number = self._nameless[at, position]
            elif declared.name in seen:
                message = f"this context declares `{declared.token.text}` twice"
                raise self.text.error(message, declared.token.at)
            else:
                seen.add(declared.name)
                number = self.variables.number(declared.name)
            context = make("bind", context, number, entry)
        return context


def _sort_of(unknown: Any) -> str:
    return str(unknown.args[1])


def _scoped(form: Form, item: Item, value: Value, parts: Mapping[Var, Any]) -> Value:
    """With a mark around it for each binder that the form's own node does not account for."""
    if not item.binders:
        return value
    single = [binder for binder in item.binders if form.binder(binder).kind == "binder"]
    if len(single) < len(item.binders):
        value = node(nodes.NO_MORE_NAMES, [value])
        for _ in parts[item.binders[-1]]:
            value = node(nodes.NEXT_NAME, [value])
    for _ in single[1:]:
        value = node(nodes.FURTHER_BINDER, [value])
    return value


def takes_in(edge: tuple[str, int], operator: Form) -> bool:
    """Whether a part that is open at the right edge would have taken the operator in."""
    sort, least = edge
    return sort == operator.sort and (operator.precedence or 0) >= least
