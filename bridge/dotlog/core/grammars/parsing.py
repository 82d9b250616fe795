"""Parses a text by the forms of a grammar, and finds every reading of it.

A part is told which tokens may follow it, so it seldom has more than one end, and the time is
linear. A name is a variable only where a binder of that sort is in scope.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from dotlog.core.grammars import forms
from dotlog.core.grammars.forms import ENTRY, JUDGEMENT, Form, Item
from dotlog.core.grammars.grammar import A_HOLE, A_NAME, A_NUMBER, THE_END, Grammar
from dotlog.core.grammars.nodes import FURTHER_BINDER, Context, Name, list_node, node
from dotlog.core.input.errors import InputError, nearest
from dotlog.core.input.limits import MAX_CHARACTERS, MAX_NESTING
from dotlog.core.input.text import ODD_SPACES, Text
from dotlog_engine.terms import Value, allow_deep_recursion, make
from dotlog_engine.trees import Tree, Var

_LARGEST_NUMBER = 10**11


class Token(NamedTuple):
    kind: str
    text: str
    at: int


class Ambiguous(Exception):
    """Its arguments are the context, and two readings there."""


class Query(NamedTuple):
    """`holes` has the name of each, in the order of their numbers. `binders` has names by node."""

    context: Context
    claim: Value
    holes: tuple[str, ...]
    binders: dict[Value, list[str]]


class _Scope:
    """The binders around a part. Equal scopes are one object."""

    def __init__(self, name: Name | None = None, outer: _Scope | None = None) -> None:
        self.name, self.outer = name, outer
        self._inner: dict[Name, _Scope] = {}

    def under(self, name: Name) -> _Scope:
        return self._inner.get(name) or self._inner.setdefault(name, _Scope(name, self))


class _Follow(NamedTuple):
    """What may come after a part: tokens, or operators as a sort and a position among its own."""

    tokens: frozenset[str]
    operators: frozenset[tuple[str, int]] = frozenset()


# The end, the node, and for each sort that is open at the right edge what it would take in.
_Reading = tuple[int, Value, frozenset[tuple[str, int]]]
_Partial = tuple[int, dict[Var, Value], frozenset[tuple[str, int]]]
_CLOSED: frozenset[tuple[str, int]] = frozenset()


def built(head: Tree, parts: dict[Var, Value]) -> Value:
    if isinstance(head, Var):
        return parts[head]
    return head if isinstance(head, int) else node(head.name, [built(h, parts) for h in head.args])


class Parser:
    def __init__(self, grammar: Grammar, text: Text, context: Context) -> None:
        allow_deep_recursion()
        self.grammar, self.text = grammar, text
        self.value, self.names = context.value, list(context.names)
        self._levels = {name: level for level, name in enumerate(self.names, 1)}
        self.tokens = self._tokens()
        self.binders: dict[Value, list[str]] = {}
        self._holes: dict[int, int] = {}
        self._hole_names: list[str] = []
        self._root = _Scope()
        self._known: dict[tuple[object, ...], list[_Reading]] = {}
        self._open: dict[tuple[object, ...], bool] = {}
        self._follows: dict[tuple[object, ...], _Follow] = {}
        self._allowed: dict[_Follow, frozenset[str]] = {}
        self._furthest, self._expected = 0, set[str]()

    def _tokens(self) -> list[Token]:
        content = self.text.content.translate(ODD_SPACES)
        if len(content) > MAX_CHARACTERS:
            raise self.text.error(
                f"the text is over the limit of {MAX_CHARACTERS:,} characters", -1
            )
        found = []
        for one in self.grammar.lexer().finditer(content):
            if one.lastindex == 5:
                raise self.text.error(f"no form has the sign `{one[0]}`", one.start())
            if one.lastindex == 3 and (len(one[0]) > 20 or int(one[0]) > _LARGEST_NUMBER):
                message = f"this number is over the limit of {_LARGEST_NUMBER:,}"
                raise self.text.error(message, one.start())
            if one.lastindex:
                own = "|-" if one[0] == "⊢" and one[0] not in self.grammar.tokens else one[0]
                kind = (own, A_NAME, A_NUMBER, A_HOLE)[one.lastindex - 1]
                found.append(Token(kind, one[0], one.start()))
        return [*found, Token(THE_END, "", len(content.rstrip()))]

    def query(self) -> Query:
        """Raises Ambiguous."""
        start = 0
        if any(one.kind == "|-" for one in self.tokens):
            try:
                start = self._entries("|-") + 1
            except InputError:
                # A judgement may have a turnstile of its own.
                if "|-" not in self.grammar.tokens:
                    raise
        claim = self.whole(JUDGEMENT, start)
        return Query(self.context(), claim, tuple(self._hole_names), self.binders)

    def context(self) -> Context:
        return Context(self.value, tuple(self.names))

    def assumptions(self) -> Context:
        self._entries(THE_END)
        return self.context()

    def whole(self, sort: str, start: int = 0) -> Value:
        for number, token in enumerate(self.tokens[start:], start):
            if token.kind == A_HOLE:
                if token.text == "?" or token.text not in self._hole_names:
                    self._hole_names.append(token.text)
                own = len(self._hole_names) - self._hole_names[::-1].index(token.text)
                self._holes[number] = own
        return self._only(self._parse(sort, start, 0, _Follow(frozenset([THE_END])), self._root))[1]

    def _entries(self, ending: str) -> int:
        at, follow = 0, _Follow(frozenset([",", ending]))
        if ENTRY not in self.grammar.forms and self.tokens[0].kind != ending:
            raise self.text.error("this calculus has no form for an `entry` of a context", 0)
        while self.tokens[at].kind != ending:
            readings = self._parse(ENTRY, at, 0, follow, self._root)
            # A list at the end of an entry takes in all the commas that it can.
            furthest = max([one[0] for one in readings], default=0)
            end, entry, _ = self._only([one for one in readings if one[0] == furthest])
            self.names.append(name := Name(*self.binders.pop(make("entry", end), ["", ""])))
            self._levels[name] = len(self.names)
            self.value = make("bind", self.value, len(self.names), entry)
            at = end + (self.tokens[end].kind == ",")
            self._known.clear()
        return at

    def _only(self, readings: list[_Reading]) -> _Reading:
        if not readings:
            raise self._failure()
        if others := [one[1] for one in readings if one[1] != readings[0][1]]:
            raise Ambiguous(self.context(), readings[0][1], others[0])
        return readings[0]

    def _failure(self) -> InputError:
        token = self.tokens[self._furthest]
        if token.kind == A_NAME and (
            sorts := [e[9:] for e in self._expected if e[:9] == "bound as "]
        ):
            known = [*[name.text for name in self.names], *self.grammar.tokens]
            kinds = " or ".join(sorted(sorts))
            if token.text in known:
                return self.text.error(f"`{token.text}` is no {kinds}", token.at)
            hint = nearest(token.text, known) if len(token.text) > 2 else ""
            return self.text.error(f"no {kinds} is called `{token.text}`{hint}", token.at)
        if token.kind == A_HOLE and self._furthest not in self._holes:
            return self.text.error("a `?` stands only in the judgement", token.at)
        plain = {A_NAME if one[:9] == "bound as " else one for one in self._expected} - {A_HOLE}
        wanted = sorted([one if " " in one else f"`{one}`" for one in plain])
        listed = " or ".join(filter(None, [", ".join(wanted[:-1]), wanted[-1]]))
        found = "the text ends" if token.kind == THE_END else f"found `{token.text}`"
        return self.text.error(f"expected {listed}, but {found}", token.at)

    def _expect(self, at: int, *wanted: str) -> None:
        if at > self._furthest:
            self._furthest, self._expected = at, set()
        if at == self._furthest:
            self._expected.update(wanted)

    def _parse(
        self, sort: str, at: int, least: int, follow: _Follow, scope: _Scope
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
        self, sort: str, at: int, least: int, follow: _Follow, scope: _Scope
    ) -> list[_Reading]:
        operators = self.grammar.operators[sort]
        usable = [n for n, (one, _) in enumerate(operators) if (one.precedence or least) >= least]
        usable = [n for n in usable if operators[n][0].precedence != 0 or not least]
        inner = _Follow(follow.tokens, follow.operators | {(sort, n) for n in usable})
        found: list[_Reading] = []
        kind = self.tokens[at].kind
        if kind not in self.grammar.first[sort] and "" not in self.grammar.first[sort]:
            self._expect(at, f"a{'n' * (sort[0] in 'aeiou')} {sort}")
            return []
        if at in self._holes and sort != JUDGEMENT:
            found.append((at + 1, make("hole", self._holes[at]), _CLOSED))
        if kind == "(":
            within = self._parse(sort, at + 1, 0, _Follow(frozenset(")")), scope)
            found += [(end + 1, value, _CLOSED) for end, value, _ in within]
        for form in self.grammar.forms[sort]:
            if not form.is_operator:
                found += self._form(form, 0, (at, {}, _CLOSED), inner, scope)
        seen: dict[tuple[int, object], list[Value]] = {}
        kept = []
        for reading in found:
            end, value, edges = reading
            if value in (own := seen.setdefault((end, edges), [])) or len(own) > 1:
                continue
            own.append(value)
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

    def _word(self, sort: str, at: int, scope: _Scope) -> list[_Reading]:
        kind, text, _ = self.tokens[at]
        if at in self._holes:
            return [(at + 1, make("hole", self._holes[at]), _CLOSED)]
        if kind == A_NUMBER and sort == forms.NUMBER:
            return [(at + 1, int(text), _CLOSED)]
        wanted = forms.UPPER if text[:1].isupper() else forms.LOWER
        if kind == A_NAME and sort in (forms.LABEL, wanted):
            return [(at + 1, text, _CLOSED)]
        self._expect(at, {forms.LABEL: A_NAME, forms.NUMBER: A_NUMBER}.get(sort, f"a {sort}"))
        return []

    def _variable(self, sort: str, at: int, scope: _Scope) -> Value | None:
        name, index = Name(self.tokens[at].text, sort), 0
        while scope.outer is not None:
            if scope.name == name:
                return make("bound", index)
            scope, index = scope.outer, index + 1
        return make("named", self._levels[name]) if name in self._levels else None

    def _form(
        self, form: Form, position: int, start: _Partial, follow: _Follow, scope: _Scope
    ) -> list[_Reading]:
        if len(form.items) == 1 and form.items[0].sort in forms.WORDS:
            # A name that is bound is no label.
            own = self.grammar.variable_sorts(form.sort)
            if any(self._variable(sort, start[0], scope) for sort in own):
                return []
        partials = [start]
        for number in range(position, len(form.items)):
            following: list[_Partial] = []
            for one in partials:
                following += self._item(form, number, one, follow, scope)
            if not (partials := following):
                return []
        found = []
        for end, parts, edges in partials:
            # A hole stands for the largest part that it can.
            is_bare_hole = len(form.items) == 1 and end == start[0] + 1 and start[0] in self._holes
            if is_bare_hole and form.sort != JUDGEMENT:
                continue
            found.append((end, value := built(form.head, parts), edges))
            binders = [one for one in form.items if one.kind == "binder"]
            if binders and form.sort == ENTRY:
                self.binders[make("entry", end)] = [
                    str(parts[binders[0].variable]),
                    binders[0].sort,
                ]
            elif binders:
                self.binders.setdefault(value, [str(parts[one.variable]) for one in binders])
        return found

    def _item(
        self, form: Form, number: int, partial: _Partial, follow: _Follow, scope: _Scope
    ) -> list[_Partial]:
        item, (at, parts, _) = form.items[number], partial
        token = self.tokens[at]
        if item.kind == "token":
            if token.kind == item.text:
                return [(at + 1, parts, _CLOSED)]
            self._expect(at, item.text)
            return []
        if item.kind in ("binder", "variable"):
            is_binder = item.kind == "binder"
            value = token.text if is_binder else self._variable(item.sort, at, scope)
            if token.kind == A_NAME and value and parts.get(item.variable, value) == value:
                return [(at + 1, parts | {item.variable: value}, _CLOSED)]
            self._expect(at, A_NAME if is_binder else f"bound as {item.sort}")
            return []
        if unread := [one for one in item.binders if one not in parts]:
            # The binder comes later, so each name ahead is tried.
            names = dict.fromkeys([one.text for one in self.tokens[at:] if one.kind == A_NAME])
            tries = [(at, parts | {unread[0]: name}, _CLOSED) for name in names]
            return [new for one in tries for new in self._item(form, number, one, follow, scope)]
        for binder in item.binders:
            scope = scope.under(Name(str(parts[binder]), form.binder(binder).sort))
        is_last = number == len(form.items) - 1
        least, after = form.reach * is_last, self._after(form, number, follow)
        if item.kind == "list":
            readings = self._list(item, at, after, scope)
        else:
            readings = self._parse(item.sort, at, least, after, scope)
        found: list[_Partial] = []
        for end, value, edges in readings:
            for _ in item.binders[1:]:
                value = node(FURTHER_BINDER, [value])
            is_open = is_last and len(form.items) > 1 and item.kind == "part"
            own = edges | {(item.sort, least)} if is_open else edges
            found.append((end, parts | {item.variable: value}, own))
        return found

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

    def _list(self, item: Item, at: int, follow: _Follow, scope: _Scope) -> list[_Reading]:
        more = frozenset([item.text]) if item.text else self.grammar.first[item.sort]
        inner = follow._replace(tokens=follow.tokens | more)
        found: list[_Reading] = [(at, list_node([]), _CLOSED)] * self._may_follow(follow, at)
        if at in self._holes and self._may_follow(follow, at + 1):
            return [(at + 1, make("hole", self._holes[at]), _CLOSED)]
        waiting: list[tuple[int, Sequence[Value]]] = [(at, ())]
        ends: dict[int, int] = {}
        while waiting:
            start, before = waiting.pop()
            for end, value, _ in self._parse(item.sort, start, 0, inner, scope):
                ends[end] = ends.get(end, 0) + 1
                if ends[end] <= 2 and end > start:
                    own = (*before, value)
                    found += (
                        [(end, list_node(own), _CLOSED)] if self._may_follow(follow, end) else []
                    )
                    if self.tokens[end].kind in more:
                        waiting.append((end + bool(item.text), own))
        return found


def takes_in(edge: tuple[str, int], operator: Form) -> bool:
    """Whether a part that is open at the right edge would have taken the operator in."""
    sort, least = edge
    return sort == operator.sort and (operator.precedence or 0) >= least
