"""What follows from the forms of a calculus: which nodes each sort has, and how its texts begin."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple

from dotlog.core.grammars.forms import (
    CONTEXT,
    ENTRY,
    JUDGEMENT,
    NUMBER,
    SEQUENCES,
    WORDS,
    Form,
    Item,
)
from dotlog.core.grammars.nodes import (
    FURTHER_BINDER,
    NEXT_NAME,
    NO_MORE_NAMES,
    bindings_of,
    constructor_and_parts,
    escaped_label,
)
from dotlog.core.grammars.typesetting import Typesetting
from dotlog_engine.terms import CONS, NIL, Value, make
from dotlog_engine.trees import Struct, Tree, Var

if TYPE_CHECKING:
    from dotlog.core.grammars.nodes import Context
    from dotlog.core.grammars.parsing import Parser
    from dotlog.core.input.text import Text

# Kinds of token. A token of the grammar is its own kind, and has no space.
A_NAME, A_NUMBER, A_HOLE, THE_END = "a name", "a number", "a hole", "the end"


class Part(NamedTuple):
    """`binder` is the sort of the name that is bound in it."""

    sort: str
    binder: str | None = None


class Signature(NamedTuple):
    constructor: str
    parts: tuple[Part, ...]


class Spare(NamedTuple):
    """What a search may choose besides the variables of a context: `variables` by the sort of their
    binder, and `labels` by sort. None of the variables has a number over `newest`."""

    variables: Mapping[str, Sequence[Value]] = MappingProxyType({})
    labels: Mapping[str, Sequence[Value]] = MappingProxyType({})
    newest: int = 0


class Grammar:
    """`nodes` has the constructors and the included sorts of each sort whose forms only write its
    nodes. The last methods are for a notation with conventions of its own, such as Ott's."""

    # Whether a text may have variables that nothing declares.
    has_free_variables = False
    # The tokens that have no space after them, besides opening brackets.
    hugging: frozenset[str] = frozenset()

    def __init__(
        self,
        forms: Sequence[Form],
        nodes: Mapping[str, Sequence[Signature | str]] = MappingProxyType({}),
    ) -> None:
        self.forms: dict[str, list[Form]] = {sort: [] for sort in nodes}
        for form in forms:
            self.forms.setdefault(form.sort, []).append(form)
        self.tokens = {item.text for form in forms for item in form.items if item.text}
        self.typesetting = Typesetting()
        # The item that writes each sort of sets or of maps.
        self.sets: dict[str, Item] = {}
        self._direct: dict[str, list[Signature]] = {sort: [] for sort in [*self.forms, *WORDS]}
        self._included: dict[str, list[str]] = {}
        self._with_variables: set[str] = set()
        self._flat = {_key(form.head) for form in forms if _is_flat(form.head)}
        for form in [form for form in forms if form.sort not in nodes]:
            self._declare(form)
        for sort, rows in nodes.items():
            self._direct[sort] = [row for row in rows if isinstance(row, Signature)]
            self._included[sort] = [self._named(row) for row in rows if isinstance(row, str)]
        self.sorts = list(self._direct)
        self.has_context_parts = CONTEXT in self.sorts
        self.first = self._first_tokens()
        self._forms_from: dict[tuple[str, str], tuple[list[Form], list[str]]] = {}
        self.operators = {
            sort: [(form, self.starts(form.items[1:])) for form in of_sort if form.is_operator]
            for sort, of_sort in self.forms.items()
        }
        self._constants_beside_labels = {
            name
            for sort in self.sorts
            if any(inner in WORDS and inner != NUMBER for inner in self.within(sort))
            for name, parts in self.signatures(sort)
            if not parts
        }

    def _named(self, sort: str) -> str:
        if sort.startswith("set of "):
            return self.sort_of(Item("set", ",", sort.removeprefix("set of ")))
        self._direct.setdefault(sort, [])
        return sort

    def _declare(self, form: Form) -> None:
        if not isinstance(form.head, Var):
            # A head made of other forms' nodes is only another way to write those.
            if _is_flat(form.head) or _key(form.head) not in self._flat:
                self._add(form.sort, form.head, form)
            return
        item = next(item for item in form.items if item.variable == form.head)
        if item.kind == "variable":
            self._with_variables.add(form.sort)
        else:
            self._included.setdefault(form.sort, []).append(self.sort_of(item))

    def _add(self, sort: str, head: Tree, form: Form) -> None:
        if isinstance(head, Struct):
            signature = Signature(head.name, tuple([self._part(arg, form) for arg in head.args]))
            if signature not in self._direct.setdefault(sort, []):
                self._direct[sort].append(signature)

    def _part(self, argument: Tree, form: Form) -> Part:
        if isinstance(argument, int):
            return Part(NUMBER)
        if isinstance(argument, Struct):
            self._direct.setdefault(sort := f"part of {_key(form.head)}", [])
            self._add(sort, argument, form)
            return Part(sort)
        item = next(item for item in form.items if item.variable == argument)
        part = Part(self.sort_of(item))
        for binder in map(form.binder, reversed(item.binders)):
            if binder.kind == "binders":
                part = self._under_names(part, self.declared_sort(binder.sort) or "")
                continue
            if part.binder is not None:
                sort = f"{part.sort} under a {part.binder}"
                self._direct[sort], part = [Signature(FURTHER_BINDER, (part,))], Part(sort)
            part = part._replace(binder=binder.sort)
        return part

    def _under_names(self, body: Part, name_sort: str) -> Part:
        sort = f"{body.sort} under names of a {name_sort}"
        ends, goes_on = (body,), (Part(sort, name_sort),)
        self._direct[sort] = [Signature(NO_MORE_NAMES, ends), Signature(NEXT_NAME, goes_on)]
        return Part(sort)

    def sort_of(self, item: Item) -> str:
        """That of the whole item, which for a sequence is not that of its elements."""
        if item.kind == "part":
            return item.sort
        if item.kind in ("list", "binders"):
            sort = f"list of {item.sort}"
            further = Signature(CONS, (Part(item.sort), Part(sort)))
            self._direct[sort] = [Signature(NIL, ()), further]
            return sort
        if item.kind in ("set", "map"):
            self.sets.setdefault(sort := f"{item.kind} of {item.sort}", item)
        else:
            sort = CONTEXT if item.kind == "context" else f"variable of a {item.sort}"
        self._direct.setdefault(sort, [])
        return sort

    def within(self, sort: str) -> list[str]:
        """The sort, and those whose nodes are its nodes too."""
        found = [sort]
        for outer in found:
            found += [inner for inner in self._included.get(outer, ()) if inner not in found]
        return found

    def signatures(self, sort: str) -> list[Signature]:
        rows = [row for inner in self.within(sort) for row in self._direct.get(inner, ())]
        return list(dict.fromkeys(rows))

    def declared(self, sort: str) -> tuple[list[Signature], list[str], str | None]:
        """What its own forms give it: constructors, whole sorts, and the variables of a binder."""
        has_variables = sort.startswith("variable of a ") or sort in self._with_variables
        binder = sort.removeprefix("variable of a ") if has_variables else None
        return self._direct.get(sort, []), list(dict.fromkeys(self._included.get(sort, ()))), binder

    def constructors(self) -> set[tuple[str, int]]:
        return {(name, len(parts)) for rows in self._direct.values() for name, parts in rows}

    @cached_property
    def has_labels(self) -> bool:
        sorts = {part.sort for rows in self._direct.values() for row in rows for part in row.parts}
        sorts = sorts.union(*self._included.values(), [item.sort for item in self.sets.values()])
        return bool(sorts & set(WORDS) - {NUMBER})

    def binder_counts(self) -> dict[tuple[str, int], list[int]]:
        """For each constructor that binds: under how many names each of its parts stands."""
        counts: dict[tuple[str, int], list[int]] = {}
        for name, parts in [row for rows in self._direct.values() for row in rows]:
            for position in [n for n, part in enumerate(parts) if part.binder]:
                counts.setdefault((name, len(parts)), [0] * len(parts))[position] = 1
        return counts

    def clashing_constructors(self) -> Iterator[tuple[str, str]]:
        """Substitution knows only a node's constructor. So where that binds a name in one sort, it
        must in every sort whose part there can hold a variable. Each comes with such a sort."""
        counts = self.binder_counts()
        for sort, (name, parts) in [(s, row) for s, rows in self._direct.items() for row in rows]:
            pairs = zip(parts, counts.get((name, len(parts)), ()), strict=False)
            if any(count and not p.binder and self._holds_variables(p.sort) for p, count in pairs):
                yield name, sort

    def _holds_variables(self, sort: str) -> bool:
        found = [sort]
        for outer in found:
            inner = [part.sort for _, parts in self.signatures(outer) for part in parts]
            inner += [self.sets[other].sort for other in self.within(outer) if other in self.sets]
            found += [other for other in dict.fromkeys(inner) if other not in found]
        return any(map(self.variable_sorts, found))

    def variable_sorts(self, sort: str) -> list[str]:
        """The sorts of the binders whose names may stand for it."""
        return [
            inner.removeprefix("variable of a ")
            for inner in self.within(sort)
            if inner.startswith("variable of a ") or inner in self._with_variables
        ]

    def label(self, name: str) -> str:
        """A label that is spelt like a constant of its sort must not be that constant."""
        return escaped_label(name) if name in self._constants_beside_labels else name

    def overlap(self, sort: str, other: str) -> bool:
        """Whether some node may have both sorts."""

        def marks(sort: str) -> set[object]:
            words = [inner == NUMBER for inner in self.within(sort) if inner in WORDS]
            return {*self.within(sort), *self.signatures(sort), *self.variable_sorts(sort), *words}

        return bool(marks(sort) & marks(other))

    def entry_forms(self) -> Iterator[tuple[Form, str | None]]:
        """Each with the sort of the name that it binds."""
        for form in self.forms.get(ENTRY, ()):
            yield form, form.declared and form.declared.sort

    def declared_sort(self, sort: str) -> str | None:
        """The one sort of the names that the forms of a parameter bind."""
        sorts = {form.declared and form.declared.sort for form in self.forms.get(sort, ())}
        return sorts.pop() if len(sorts) == 1 else None

    def context_parts(self) -> Iterator[tuple[Struct, list[Var], list[Var]]]:
        """Each judgement that has some, with those that it takes and those that it gives back."""
        for form in self.forms.get(JUDGEMENT, ()):
            given_back = [item.variable for item in form.given_back]
            contexts = [item.variable for item in form.items if item.kind == "context"]
            taken = [variable for variable in contexts if variable not in given_back]
            if isinstance(form.head, Struct) and (taken or given_back):
                yield form.head, taken, given_back

    def _first_tokens(self) -> dict[str, frozenset[str]]:
        numerals = [token for token in self.tokens if token.isdecimal()]
        self.first = {sort: frozenset(["(", A_HOLE]) for sort in self.forms}
        self.first |= {word: frozenset([A_NAME, A_HOLE]) for word in WORDS}
        self.first[NUMBER] = frozenset([A_NUMBER, A_HOLE, *numerals])
        while True:
            before = dict(self.first)
            for sort, forms in self.forms.items():
                self.first[sort] = self.first[sort].union(*[self.starts(f.items) for f in forms])
            if before == self.first:
                return before

    def starts(self, items: Sequence[Item]) -> frozenset[str]:
        """The kinds of token that these may begin with, and "" if they may be nothing."""
        if not items or items[0].kind == "token":
            return frozenset([items[0].text if items else ""])
        if items[0].implied:
            return self.starts(items[1:])
        if items[0].kind in ("binder", "variable"):
            return frozenset([A_NAME])
        rest = self.starts(items[1:]) if items[0].kind in SEQUENCES else frozenset()
        return self.first[items[0].sort] | rest

    def forms_from(self, sort: str, kind: str) -> tuple[list[Form], list[str]]:
        """Those that are no operators and may begin with such a token; and the tokens that the
        others begin with."""
        if (sort, kind) not in self._forms_from:
            fitting, tokens = self._forms_from[sort, kind] = [], []
            for form in [form for form in self.forms[sort] if not form.is_operator]:
                if form.items[0].kind == "token" and form.items[0].text != kind:
                    tokens.append(form.items[0].text)
                else:
                    fitting.append(form)
        return self._forms_from[sort, kind]

    @cached_property
    def lexer(self) -> re.Pattern[str]:
        """Its groups are a token, a name, a number and a hole. The longest token wins."""
        tokens = sorted({*self.tokens, "(", ")", ",", "|-"}, key=lambda text: (-len(text), text))
        words = [
            re.escape(token) + (r"(?![\w'])" if re.search(r"\w$", token) else "")
            for token in tokens
        ]
        comment = "" if any("//" in token for token in tokens) else r"|//[^\n]*"
        return re.compile(
            rf"\s+{comment}|({'|'.join(words)}|⊢)|([^\W\d][\w']*)|(\d+)|(\?\w*)|(.)", re.DOTALL
        )

    def own_parser(self, text: Text, context: Context) -> Parser | None:
        """Unless its texts are read by its forms."""
        return None

    def trailing_contexts(self, judgement: str) -> int:
        """How many of its last parts are contexts that the rules build as they do any node."""
        return 0

    def letters(self, sort: str) -> Sequence[str]:
        """What the name of a new variable of this sort begins with."""
        return "XYZ" if sort in ("type", "class", "kind") else "xyz"

    def encloses(self, outer: Form, position: int, inner: Form) -> bool | None:
        """Whether a part there has parentheses. With None, the precedences tell."""
        return None

    def variable_uses(self, value: Value, sort: str) -> dict[int, str]:
        """The sort of each variable that nothing declares."""
        return {}

    def spare(self, values: Sequence[Value]) -> Spare:
        """For a search about a context and a claim: the variables of the claim's own contexts."""
        if not self.has_context_parts:
            return Spare()
        sorts = {getattr(form.head, "name", None): sort for form, sort in self.entry_forms()}
        variables: dict[str, list[Value]] = {}
        for part in [part for value in values for part in constructor_and_parts(value)[1]]:
            for number, entry in bindings_of(part):
                if sort := sorts.get(constructor_and_parts(entry)[0], sorts.get(None)):
                    variables.setdefault(sort, []).append(make("named", number))
        return Spare(variables)


def with_article(sort: str) -> str:
    name = "context" if sort == CONTEXT else sort.removeprefix("any ")
    return f"an {name}" if name[0] in "aeiou" else f"a {name}"


def _is_flat(head: Tree) -> bool:
    return isinstance(head, Struct) and all(isinstance(part, Var) for part in head.args)


def _key(head: Tree) -> str:
    return head.indicator if isinstance(head, Struct) else ""
