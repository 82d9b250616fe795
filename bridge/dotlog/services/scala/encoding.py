"""Encodes Scala types in pDOT. docs/scala.md has the table.

One recursive object, `lib`, holds the classes, the paths and the members that were reached. A type
that is *given* repeats its parents; one that is *wanted* needs only its own class. Where something
cannot be said, a cautious encoding says less than Scala and a hopeful one more: so a `yes` of the
first is Scala's, and a `no` of the second.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from dotlog.notation import syntax as s
from dotlog.services.scala.dialects import disputed_parents
from dotlog.services.scala.labels import LIB, LONGEST_PATH, UNFOLDING, Labels, meet
from dotlog.services.scala.library import Library
from dotlog.services.scala.members import Members
from dotlog.services.scala.resolving import Member, Resolver
from dotlog.services.scala.rivals import rivals_along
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

_Encoded = TypeVar("_Encoded")


class Encoder:
    """`depth` is how often parents and members are unfolded inside one another."""

    def __init__(self, resolver: Resolver, hopeful: bool = False, depth: int = 2) -> None:
        self.resolver, self.hopeful, self.depth = resolver, hopeful, depth
        self.labels = Labels()
        # A given type repeats only the classes and the members that some wanted type asks for.
        self.classes: set[Symbol] = set()
        self.structure: dict[Key, None] = {}
        # The parameters with a variance for which a `?` stands somewhere.
        self.ranged: set[Symbol] = set()
        self.gaps: dict[Gap, None] = {}
        # For explanations: what each type that was made stands for, and whether it was given.
        self.origins: list[tuple[s.Type, Type, bool]] = []
        self.members = Members(self)
        self.library = Library(self.members)
        self._made: dict[Any, s.Type] = {}

    def encode(self, make: Callable[[], _Encoded]) -> tuple[s.Binding, _Encoded]:
        """The binding of `lib`, and what `make` encodes. It runs until nothing more is reached."""
        while True:
            before = self._extent()
            self._made, self.origins, self.gaps = {}, [], {}
            made, library = make(), self.library.declared()
            if self._extent() == before:
                return s.Binding(LIB, library), made

    def _extent(self) -> int:
        return len(self.classes) + len(self.structure) + len(self.ranged) + self.library.size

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
                    for m in self.members.offered(subject, key, depth + 1)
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
                members = (
                    [] if given else [self.members.declaration(m, False, depth) for m in asked]
                )
                return meet([self._form(base, given, depth), *members])
        return self._named(one, given, depth)

    def _singleton(self, path: Path, given: bool, depth: int) -> s.Type:
        if len(path.names) > LONGEST_PATH:
            return self.gap(Gap("a path without end", path.names[-1], path.root.place), given)
        own, declared = s.Singleton(self.library.path(path)), self.resolver.type_of(path)
        if not given:
            return own
        unsure = [self.gap(gap, True) for gap in rivals_along(self.resolver, path)]
        return meet(
            [own, self._form(declared, True, depth + isinstance(declared, Single)), *unsure]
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
        if loose or (isinstance(one.prefix, Path) and len(one.prefix.names) > LONGEST_PATH):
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
        above = [*self._parents(one, depth), *self._null(one), *self._disputed(one)]
        return meet([self.applied(one, True, depth), *above])

    def _aliased(self, member: Member, given: bool, depth: int) -> s.Type:
        # An alias may be circular in a file that does not compile.
        if (key := ("expanding", member.symbol, tuple(member.bindings.values()))) in self._made:
            return self.gap(Gap(UNFOLDING, member.symbol.name, member.symbol.place), given)
        self._made[key] = s.Top()
        grows = sum(other[:2] == key[:2] for other in self._made) > LONGEST_PATH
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

    def _disputed(self, one: Named) -> list[s.Type]:
        found = disputed_parents(self.resolver, one, self.classes)
        self.gaps |= dict.fromkeys(found.values())
        return [self._name(None, parent) for parent in found] * self.hopeful

    def _null(self, one: Named) -> list[s.Type]:
        """Null is below every class of references, whatever its arguments."""
        if not is_standard(one, "Null"):
            return []
        resolver, found = self.resolver, []
        references = {resolver.sources.standard("AnyRef")}
        for symbol in sorted(self.classes, key=lambda symbol: symbol.full_name):
            plain = symbol.kind in ("class", "trait") and not symbol.is_member
            if plain and resolver.extends(resolver.own_type(symbol), references):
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
        members = [self._argument(*pair, given, depth) for pair in pairs]
        return meet([name, *self.packed(one, name, members)])

    def packed(self, one: Named, name: s.Type, members: list[s.Type]) -> list[s.Type]:
        """In one field, so that no two instances of a class can lend each other a part."""
        if not members or (len(members) == 1 and one.prefix is None):
            return members
        label = self.labels(("arguments", one.symbol), f"of{one.symbol.name}", False)
        return [s.Field(label, meet([name] * (one.prefix is not None) + members))]

    def _argument(self, parameter: Symbol, argument: Type, given: bool, depth: int) -> s.Type:
        """Scala 3 heeds no variance at a `?`, but asks that one range lie within the other."""
        by_variance = self._by_variance(parameter, argument, given, depth)
        is_range = isinstance(argument, Wild) and argument.sign == "?" and parameter["variance"]
        if is_range:
            what = "a wildcard for a parameter with variance, where Scala 2 and 3 differ"
            self.gaps[Gap(what, parameter.name, parameter.place)] = None
            self.ranged.add(parameter)
        if self.hopeful or parameter not in self.ranged or not (given or is_range):
            return by_variance
        lower, upper = self._bounds(parameter, argument, given)
        label = self.labels(("range", parameter), f"{by_variance.label}_range", True)
        within = s.Member(label, self.type(lower, not given, depth), self.type(upper, given, depth))
        if not given:
            return within
        unbounded = s.Member(by_variance.label, s.Bot(), s.Top())
        return meet([unbounded if is_range else by_variance, within])

    def _by_variance(self, parameter: Symbol, argument: Type, given: bool, depth: int) -> s.Member:
        lower, upper = self._bounds(parameter, argument, given)
        low = s.Bot() if parameter["variance"] == "+" else self.type(lower, not given, depth)
        high = s.Top() if parameter["variance"] == "-" else self.type(upper, given, depth)
        return s.Member(self.labels.parameter(parameter), low, high)

    def _bounds(self, parameter: Symbol, argument: Type, given: bool) -> tuple[Type, Type]:
        if not isinstance(argument, Wild) or (argument.captured and not given):
            return argument, argument
        lower, upper = argument.lower, argument.upper
        if given and (parameter["upper"] or parameter["lower"]):
            gap = Gap("a wildcard for a parameter with bounds", parameter.name, parameter.place)
            self.gaps[gap] = None
            if self.hopeful:
                upper = self.resolver.nothing if parameter["upper"] else upper
                lower = self.resolver.any if parameter["lower"] else lower
        return lower, upper

    def _name(self, prefix: Path | Loose | None, symbol: Symbol) -> s.Type:
        return self.library.name(prefix, symbol)
