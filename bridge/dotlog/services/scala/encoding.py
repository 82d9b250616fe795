"""Encodes Scala types in pDOT. docs/scala.md has the table.

One recursive object, `lib`, holds the classes, the paths and the members that were reached. A type
that is *given* repeats its parents; one that is *wanted* needs only its own class. Where something
cannot be said, a cautious encoding says less than Scala and a hopeful one more: so a `yes` of the
first is Scala's, and a `no` of the second.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any, TypeVar

from dotlog.notation import syntax as s
from dotlog.notation.lexer import ITEM_KEYWORDS, KEYWORDS
from dotlog.services.scala.resolving import Member, Resolver
from dotlog.services.scala.symbols import PRELUDE, Key, Symbol
from dotlog.services.scala.types import (
    Both,
    Gap,
    Loose,
    Named,
    Path,
    Refined,
    Single,
    Type,
    Wild,
    is_standard,
)

LIB = "lib"
UNFOLDING = "a class that unfolds without end"
_LONGEST_PATH = 12
_Encoded = TypeVar("_Encoded")


def meet(types: Sequence[s.Type]) -> s.Type:
    kept = [one for one in types if not isinstance(one, s.Top)]
    return reduce(s.And, kept) if kept else s.Top()


class Labels:
    """Distinct labels of DOT, as near to Scala's names as they can be."""

    def __init__(self) -> None:
        self._labels: dict[Any, str] = {}
        self.meanings: dict[str, Any] = {}

    def __call__(self, key: Any, name: str, for_type: bool) -> str:
        if key not in self._labels:
            stem = re.sub(r"[^A-Za-z0-9_]", lambda sign: f"_{ord(sign[0]):x}", name)
            stem = stem if stem[:1].isalpha() else f"x{stem}"
            label = stem = (stem[0].upper() if for_type else stem[0].lower()) + stem[1:]
            number = 1
            while label in self.meanings or label in (*KEYWORDS, *ITEM_KEYWORDS, "val"):
                label = f"{stem}{(number := number + 1)}"
            self._labels[key], self.meanings[label] = label, key
        return self._labels[key]

    def member(self, key: Key) -> str:
        return self(key, key[1], key[0])

    def symbol(self, symbol: Symbol, for_type: bool) -> str:
        return self((symbol, for_type), symbol.name, for_type)

    def parameter(self, parameter: Symbol) -> str:
        assert parameter.owner is not None
        return self(parameter, f"{parameter.owner.name}_{parameter.name}", True)


class Encoder:
    """`depth` is how often parents and members are unfolded inside one another."""

    def __init__(self, resolver: Resolver, hopeful: bool = False, depth: int = 2) -> None:
        self.resolver, self.hopeful, self.depth = resolver, hopeful, depth
        self.labels = Labels()
        # A given type repeats only the classes and the members that some wanted type asks for.
        self.classes: set[Symbol] = set()
        self.structure: dict[Key, None] = {}
        self.gaps: dict[Gap, None] = {}
        # For explanations: what each type that was made stands for, and whether it was given.
        self.origins: list[tuple[s.Type, Type, bool]] = []
        self._globals: dict[Symbol, None] = {}
        self._opaque: dict[str, None] = {}
        self._selected: dict[Path, dict[Key, None]] = {}
        self._made: dict[Any, s.Type] = {}

    def encode(self, make: Callable[[], _Encoded]) -> tuple[s.Binding, _Encoded]:
        """The binding of `lib`, and what `make` encodes. It runs until nothing more is reached."""
        while True:
            before = self._extent()
            self._made, self.origins, self.gaps = {}, [], {}
            made, library = make(), self._library()
            if self._extent() == before:
                return s.Binding(LIB, library), made

    def _extent(self) -> tuple[int, ...]:
        sizes = map(
            len, (self.classes, self.structure, self._globals, self._opaque, self._selected)
        )
        return *sizes, sum(map(len, self._selected.values()))

    def type(self, one: Type, given: bool, depth: int = 0) -> s.Type:
        if (key := (one, given, depth)) not in self._made:
            self._made[key] = self._given(one, depth) if given else self._form(one, False, depth)
            self.origins.append((self._made[key], one, given))
        return self._made[key]

    def gap(self, gap: Gap, given: bool, cautious: s.Type | None = None) -> s.Type:
        self.gaps[gap] = None
        if self.hopeful:
            return s.Bot() if given else s.Top()
        return cautious or (s.Top() if given else s.Bot())

    def _given(self, one: Type, depth: int) -> s.Type:
        own = self._form(one, True, depth)
        if isinstance(own, s.Bot) or depth > self.depth or not self.structure:
            return own
        subject = one.path if isinstance(one, Single) else Loose(one)
        return meet(
            [
                own,
                *[
                    m
                    for key in list(self.structure)
                    for m in self._offered(subject, key, depth + 1)
                ],
            ]
        )

    def _form(self, one: Type, given: bool, depth: int) -> s.Type:
        """Without the members that a given type has."""
        if depth > self.depth:
            return self.gap(Gap(UNFOLDING, "", "the sources"), given)
        match one:
            case Gap():
                return self.gap(one, given)
            case Wild(lower, upper):
                return self.type(upper if given else lower, given, depth)
            case Single(path):
                return self._singleton(path, given, depth)
            case Both(parts):
                merged = self._merged(one, depth) if given else []
                return meet([self._form(part, given, depth) for part in parts] + merged)
            case Refined(base, symbol, bindings):
                asked = [Member(m, {**dict(bindings), symbol: Loose(one)}) for m in symbol.members]
                self.structure |= {} if given else dict.fromkeys(symbol.declared)
                members = [] if given else [self._declaration(m, False, depth) for m in asked]
                return meet([self._form(base, given, depth), *members])
        return self._named(one, given, depth)

    def _singleton(self, path: Path, given: bool, depth: int) -> s.Type:
        if len(path.names) > _LONGEST_PATH:
            return self.gap(Gap("a path without end", path.names[-1], path.root.place), given)
        own, declared = s.Singleton(self.path(path)), self.resolver.type_of(path)
        if isinstance(declared, Named) and declared.symbol.kind == "object" and not given:
            return own
        return (
            meet([own, self._form(declared, True, depth + isinstance(declared, Single))])
            if given
            else own
        )

    def _named(self, one: Named, given: bool, depth: int) -> s.Type:
        if is_standard(one, "Any") or is_standard(one, "Nothing"):
            return s.Top() if one.symbol.name == "Any" else s.Bot()
        member = self.resolver.meaning(one)[0]
        symbol = member.symbol
        is_class = symbol.is_template or bool(symbol.parameters)
        loose = isinstance(one.prefix, Loose)
        if symbol.is_alias and (symbol.parameters or loose or one.prefix is None):
            return self._aliased(member, given, depth)
        if loose or (isinstance(one.prefix, Path) and len(one.prefix.names) > _LONGEST_PATH):
            gap = Gap("a member of a value without a name", symbol.name, symbol.place)
            if is_class:
                return self.gap(gap, given, meet(self._parents(one, depth)) if given else None)
            return self.gap(
                gap,
                given,
                self.type(
                    self.resolver.seen(member, "upper" if given else "lower"), given, depth + 1
                ),
            )
        if not is_class:
            return self._name(one.prefix, symbol)
        one = Named(one.prefix, symbol, one.arguments)
        if not given:
            self.classes.add(symbol)
            if symbol["lower"]:
                gap = Gap("a lower bound with parameters", symbol.name, symbol.place)
                return self.gap(gap, False, self.applied(one, False, depth))
            return self.applied(one, False, depth)
        return meet([self.applied(one, True, depth), *self._parents(one, depth), *self._null(one)])

    def _aliased(self, member: Member, given: bool, depth: int) -> s.Type:
        # An alias may be circular in a file that does not compile.
        if (key := ("expanding", member.symbol, tuple(member.bindings.values()))) in self._made:
            return self.gap(Gap(UNFOLDING, member.symbol.name, member.symbol.place), given)
        self._made[key] = s.Top()
        grows = sum(other[:2] == key[:2] for other in self._made) > _LONGEST_PATH
        expanded = self._form(self.resolver.seen(member), given, depth + grows)
        del self._made[key]
        return expanded

    def _parents(self, one: Named, depth: int) -> list[s.Type]:
        found = []
        for base in self.resolver.holders(one, self.classes):
            if isinstance(base, Gap):
                found += [self.gap(base, True)] if self._may_matter(base) else []
            elif (
                isinstance(base, Named)
                and base.symbol is not one.symbol
                and not isinstance(base.prefix, Loose)
            ):
                found.append(self.applied(base, True, depth + 1))
        if one.symbol.kind == "type":
            found.append(
                self.type(
                    self.resolver.seen(self.resolver.meaning(one)[0], "upper"), True, depth + 1
                )
            )
        return found

    def _may_matter(self, parent: Gap) -> bool:
        """A class of Java's own library extends none that is written in Scala."""
        if not parent.text.startswith(("java.", "javax.")) or self.structure:
            return True
        return any(one.full_name.startswith(("java.", "javax.")) for one in self.classes)

    def _null(self, one: Named) -> list[s.Type]:
        """Null is below every class of references, whatever its arguments."""
        if not is_standard(one, "Null"):
            return []
        resolver, found = self.resolver, []
        references = {resolver.sources.standard("AnyRef")}
        for symbol in sorted(self.classes, key=lambda symbol: symbol.full_name):
            plain = symbol.kind in ("class", "trait") and not symbol.is_member
            if plain and any(
                isinstance(x, Named)
                for x in resolver.holders(resolver.own_type(symbol), references)
            ):
                anything = Wild(resolver.any, resolver.nothing)
                found.append(
                    self.applied(Named(None, symbol, (anything,) * len(symbol.parameters)), True, 0)
                )
        return [self.gap(Gap("the type of null", "", PRELUDE), True, meet(found))]

    def _merged(self, one: Both, depth: int) -> list[s.Type]:
        """Scala 3 merges two instances of a class in an intersection, and Scala 2 does not."""
        bases = [
            base for base in self.resolver.holders(one, self.classes) if isinstance(base, Named)
        ]
        found = []
        for symbol in dict.fromkeys([base.symbol for base in bases if base.arguments]):
            if len(same := [base for base in bases if base.symbol is symbol]) > 1:
                self.gaps[Gap("two instances of one class", symbol.name, symbol.place)] = None
                columns = zip(symbol.parameters, *[base.arguments for base in same], strict=False)
                best = [
                    Both(tuple(given))
                    if p["variance"] == "+"
                    else Wild(
                        self.resolver.any, given[0] if p["variance"] else self.resolver.nothing
                    )
                    for p, *given in columns
                ]
                found += [
                    self.applied(Named(same[0].prefix, symbol, tuple(best)), True, depth)
                ] * self.hopeful
        return found

    def applied(self, one: Named, given: bool, depth: int) -> s.Type:
        """The class and its arguments, without its parents."""
        name, symbol = self._name(one.prefix, one.symbol), one.symbol
        if given and depth and symbol not in self.classes:
            return name
        pairs = zip(symbol.parameters, one.arguments, strict=False)
        members = [
            self._argument(parameter, argument, given, depth) for parameter, argument in pairs
        ]
        return meet([name, *self.packed(one, name, members)])

    def packed(self, one: Named, name: s.Type, members: list[s.Type]) -> list[s.Type]:
        """In one field, so that no two instances of a class can lend each other a part."""
        if not members or (len(members) == 1 and one.prefix is None):
            return members
        label = self.labels(("arguments", one.symbol), f"of{one.symbol.name}", False)
        return [s.Field(label, meet([name] * (one.prefix is not None) + members))]

    def _argument(self, parameter: Symbol, argument: Type, given: bool, depth: int) -> s.Type:
        lower = upper = argument
        if isinstance(argument, Wild) and (given or not argument.captured):
            lower, upper = argument.lower, argument.upper
            if given and (parameter["upper"] or parameter["lower"]):
                gap = Gap("a wildcard for a parameter with bounds", parameter.name, parameter.place)
                self.gaps[gap] = None
                if self.hopeful:
                    upper = self.resolver.nothing if parameter["upper"] else upper
                    lower = self.resolver.any if parameter["lower"] else lower
        low = s.Bot() if parameter["variance"] == "+" else self.type(lower, not given, depth)
        high = s.Top() if parameter["variance"] == "-" else self.type(upper, given, depth)
        return s.Member(self.labels.parameter(parameter), low, high)

    # Members

    def _offered(self, subject: Path | Loose, key: Key, depth: int) -> list[s.Type]:
        """What a given type says of a member that some refinement asks for."""
        members = [one for one in self.resolver.members(subject, key) if one.symbol.is_public]
        holders = self.resolver.holders(self.resolver.type_of(subject))
        partial = [
            one.symbol for one in holders
            if isinstance(one, Named) and one.symbol.file.name == PRELUDE
            and not re.fullmatch(_BARE_CLASSES, one.symbol.name)
        ]  # fmt: skip
        found = self._declarations(members, depth)
        for holder in holders:
            unread = [] if isinstance(holder, Gap) else holder.symbol.members
            found += [
                self.gap(Gap(one["what"], "", one.place), True)
                for one in unread
                if one.kind == "skip"
            ]
        if not key[0] and (partial or key[1] in _UNIVERSAL):
            gap = Gap("a member that the prelude may lack", key[1], PRELUDE)
            found.append(self.gap(gap, True))
        return found

    def _declarations(self, members: list[Member], depth: int) -> list[s.Type]:
        """Scala 2 heeds only the first declaration of a type or a value, and Scala 3 all."""
        first = members[:1]
        hidden = [one for one in members[1:] if one.symbol.kind != "def" or not one.symbol.lists]
        overloads = [one for one in members[1:] if one not in hidden]
        for one in hidden:
            if not self._overrides(first[0].symbol, one.symbol):
                self.gaps[
                    Gap("a member with two declarations", one.symbol.name, one.symbol.place)
                ] = None
                first += [one] * self.hopeful
        found = [self._declaration(one, True, depth) for one in first + overloads]
        if len(first) > 1 and all(isinstance(one, s.Member) for one in found):
            declared: list[Any] = found
            found += [
                s.Member(one.label, one.lower, meet([x.upper for x in declared]))
                for one in declared
            ]
        return found

    def _overrides(self, one: Symbol, other: Symbol) -> bool:
        if one.owner is None or other.owner is None or one.owner.kind == "refinement":
            return False
        bases = self.resolver.holders(self.resolver.own_type(one.owner), {other.owner})
        return any(isinstance(base, Named) for base in bases)

    def _declaration(self, member: Member, given: bool, depth: int) -> s.Type:
        symbol, seen = member.symbol, self.resolver.seen
        if not symbol.name:
            return self.gap(Gap("a syntax error", "", symbol.place), given)
        label = self.labels.member((symbol.is_type, symbol.name))
        if symbol.parameters or (symbol.is_template and symbol.is_type):
            gap = Gap("a class or a generic member in a refinement", symbol.name, symbol.place)
            return self.gap(
                gap, given, s.Member(label, s.Bot(), s.Top()) if given and symbol.is_type else None
            )
        if symbol.is_type:
            lower = self.type(seen(member, "lower"), not given, depth)
            return s.Member(label, lower, self.type(seen(member, "upper"), given, depth))
        values = [value for values in symbol.lists for value in values]
        bindings = {
            **member.bindings,
            **{value: Loose(self.resolver.declared(value)) for value in values},
        }
        result = self.type(seen(Member(symbol, bindings)), given, depth)
        shape = tuple([len(values) for values in symbol.lists if values or not self.hopeful])
        if not values:
            self.gaps[Gap("a method with or without ()", symbol.name, symbol.place)] = None
        exact = []
        for number, value in enumerate(values, 1):
            declared = seen(Member(value, bindings))
            bounds = self.type(declared, not given, depth), self.type(declared, given, depth)
            exact.append(s.Member(self.labels(("parameter", number), f"P{number}", True), *bounds))
        signature = meet([*exact, s.Member(self.labels("result", "Result", True), s.Bot(), result)])
        views = [s.Field(self.labels((symbol.name, shape), f"def_{symbol.name}", False), signature)]
        if symbol.kind != "def":
            kind = "var" if symbol.kind == "var" else "val"
            lower = self.type(seen(member), not given, depth) if kind == "var" else s.Bot()
            held = s.Member(self.labels("result", "Result", True), lower, result)
            views.append(
                s.Field(self.labels((symbol.name, kind), f"{kind}_{symbol.name}", False), held)
            )
        return meet(views)

    # The library

    def path(self, path: Path) -> s.Term:
        """This also notes each step, so that `lib` will declare it."""
        self._selected.setdefault(path, {})
        if not path.names:
            return s.Get(s.Var(LIB), self.labels.symbol(path.root, False))
        owner = Path(path.root, path.names[:-1])
        return s.Get(self.path(owner), self._select(owner, (False, path.names[-1])))

    def _select(self, owner: Path, key: Key) -> str:
        self._selected.setdefault(owner, {})[key] = None
        return self.labels.member(key)

    def _name(self, prefix: Path | Loose | None, symbol: Symbol) -> s.Type:
        if isinstance(prefix, Path):
            key = (True, symbol.name + "$" * (symbol.kind == "object"))
            return s.Select(self.path(prefix), self._select(prefix, key))
        self._globals[symbol] = None
        return s.Select(s.Var(LIB), self.labels.symbol(symbol, True))

    def _library(self) -> s.Type:
        members = [
            self._bounds(self.labels.symbol(symbol, True), [Member(symbol, {})])
            for symbol in list(self._globals)
        ]
        roots = [path for path in self._selected if not path.names]
        members += [s.Field(self.labels.symbol(p.root, False), self._path_type(p)) for p in roots]
        return s.Mu(LIB, meet(members))

    def _bounds(self, label: str, members: list[Member]) -> s.Type:
        if not members or members[0].symbol.is_template or members[0].symbol.parameters:
            return s.Member(label, s.Bot(), s.Top())
        declared: list[Any] = [*self._declarations(members, 0)]
        kept = [
            s.Member(label, one.lower, one.upper) for one in declared if isinstance(one, s.Member)
        ]
        return (
            meet(kept)
            if kept
            else s.Member(label, s.Top() if self.hopeful else s.Bot(), meet(declared))
        )

    def _path_type(self, path: Path) -> s.Type:
        """Only what makes it an alias, and what is selected from it. Its singleton has the rest."""
        found: list[s.Type] = []
        declared, length = self.resolver.type_of(path), len(path.names)
        for target in self._aliases(declared, 0)[:1]:
            found.append(s.Singleton(self.path(target)))
            # What is selected from an alias, at any depth, is declared where it points.
            for inner, keys in list(self._selected.items()):
                there = Path(target.root, target.names + inner.names[length:])
                if (
                    Path(inner.root, inner.names[:length]) == path
                    and len(there.names) < _LONGEST_PATH
                ):
                    self.path(there)
                    self._selected[there] |= keys
            if isinstance(declared, Single):
                return meet(found)
        for key in list(self._selected[path]):
            label = self.labels.member(key)
            if not key[0]:
                self._selected.setdefault(inner := path.selecting(key[1]), {})
                found.append(s.Field(label, self._path_type(inner)))
                continue
            members = self.resolver.members(path, key)
            for meaning in members[0].bindings.values() if members else ():
                if isinstance(meaning, Wild):
                    gap = Gap("a member under a wildcard", key[1], members[0].symbol.place)
                    found.append(self.gap(gap, True))
            found.append(self._bounds(label, members))
        return meet(found)

    def _aliases(self, declared: Type, depth: int) -> list[Path]:
        match declared:
            case Single(target):
                return [target]
            case Both(parts):
                return [target for part in parts for target in self._aliases(part, depth)]
            case Named(_, symbol) if not symbol.is_template and depth < _LONGEST_PATH:
                upper = self.resolver.seen(self.resolver.meaning(declared)[0], "upper")
                return self._aliases(upper, depth + 1)
        return []


# These classes have no members but those below, of which the prelude declares few.
_BARE_CLASSES = r"Any|AnyRef|Serializable|Product|Equals|Function\d+|Tuple\d+"
_UNIVERSAL = {
    "getClass",
    "clone",
    "notify",
    "notifyAll",
    "wait",
    "finalize",
    "==",
    "!=",
    "##",
    "eq",
    "ne",
}
_UNIVERSAL |= {
    "copy",
    "canEqual",
    "productArity",
    "productElement",
    "productIterator",
    "productPrefix",
}
_UNIVERSAL |= {"andThen", "compose", "curried", "tupled", "swap"}
