"""The values and methods that an expression at some place may use."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from dotlog.services.scala.resolving import Member, Reference
from dotlog.services.scala.symbols import PRELUDE, QUESTION, Key, Package, Symbol
from dotlog.services.scala.types import (
    Both,
    Gap,
    Loose,
    Named,
    Path,
    Single,
    Type,
    arity,
    is_standard,
    parts,
    quoted,
    substituted,
)
from dotlog.services.scala.viewpoint import Outside, Viewpoint
from dotlog.services.searching.strategy import strategy

# What every class has says nothing of what it is for.
_UNIVERSAL = ("Any", "AnyRef", "AnyVal", "Product", "Serializable", "Equals", "Nothing", "Null")

_MOST_PATHS = 20


class TypeParameter(NamedTuple):
    symbol: Symbol
    lower: Type
    upper: Type


class Component(NamedTuple):
    """`name` is written first, or with a `receiver` after that. A tuple has no name."""

    name: str
    symbol: Symbol
    parameters: tuple[TypeParameter, ...]
    receiver: Type | None
    lists: tuple[tuple[Type, ...], ...]
    result: Type
    # The value that it is, if that is stable.
    path: Path | None = None

    def types(self) -> list[Type]:
        given = [one for values in self.lists for one in values]
        return [*filter(None, [self.receiver]), *given, self.result]


class Gatherer:
    def __init__(self, viewpoint: Viewpoint, is_usable: Callable[[Symbol], bool]) -> None:
        self.viewpoint, self.resolver, self.is_usable = viewpoint, viewpoint.resolver, is_usable
        self.paths: list[Path] = []

    def gathered(self, goal: Type) -> list[Component]:
        """Values and methods in scope, and then those of the classes that these lead to."""
        visible = list(self._visible())
        values = [one for one in visible if not one.symbol.is_template]
        self.paths = [_path_of(one) for one in values if one.symbol.is_stable]
        found = [*[c for one in values for c in self._value(one)], *self._this()]
        found += [c for path in self.paths[:_MOST_PATHS] for c in self._dependent_members(path)]
        reached: dict[Symbol, None] = {}
        most = strategy("scala_components")
        fresh = [goal, *[one for component in found for one in component.types()]]
        for _ in range(strategy("scala_rounds")):
            classes = [one for one in self._classes(fresh) if one not in reached]
            reached |= dict.fromkeys(classes)
            # Among many objects, only a class's companion is searched for what makes one.
            names = {one.name for one in classes}
            near = [
                one for one in visible if one.symbol.name in names or "case" in one.symbol.flags
            ]
            makers = visible if len(visible) < most else near
            offered = chain(
                (c for symbol in classes for c in islice(self._methods(symbol), most // 4)),
                (c for one in makers for c in self._makers(one, set(classes))),
            )
            added = list(islice(offered, max(most - len(found), 0)))
            found += added
            fresh = [t for one in added if one.symbol.file.name != PRELUDE for t in one.types()]
        return list(dict.fromkeys(found))[:most]

    def _visible(self) -> Iterator[Reference]:
        resolver, user = self.resolver, self.viewpoint.user
        keys: list[Key] = []
        for scope in user.enclosing():
            keys += scope.declared
            keys += resolver.member_keys(resolver.this(scope)) if scope.is_template else ()
            for one in scope.imports:
                keys += [(kind, name) for name in one["names"].values() for kind in (False, True)]
                holder = resolver.imported_from(one) if "_" in one["names"] else None
                keys += (
                    holder.declared
                    if isinstance(holder, Package)
                    else resolver.member_keys(holder)
                    if holder
                    else ()
                )
            keys += scope.package.declared if scope.package else ()
        if user.file.name == QUESTION and isinstance(resolver, Outside):
            keys += resolver.by_name
        for key in dict.fromkeys([*keys, *resolver.sources.root.packages["scala"].declared]):
            if (
                isinstance(found := resolver.lookup(key, user), Reference)
                and found.symbol.name == key[1]
            ):
                yield found

    def _classes(self, types: list[Type]) -> list[Symbol]:
        found = []
        for part in dict.fromkeys([part for one in types for part in parts(one)]):
            if isinstance(part, Named | Single) and arity(part, "Function") is None:
                holders = [one for one in self.resolver.holders(part) if isinstance(one, Named)]
                found += [one.symbol for one in holders[:1] if not _is_universal(one.symbol)]
        return list(dict.fromkeys(found))

    def _value(self, found: Reference) -> Iterator[Component]:
        symbol, key = found.symbol, (False, found.symbol.name)
        if symbol.is_type:
            return
        siblings = symbol.owner.declared[key] if symbol.owner else [symbol]
        members = (
            self.resolver.members(found.prefix, key)
            if found.prefix
            else [Member(one, {}) for one in siblings]
        )
        for member in _distinct(members):
            path = _path_of(found) if symbol.is_stable else None
            yield from self._components(quoted(symbol.name), member, None, (), path)

    def _this(self) -> Iterator[Component]:
        scopes = self.viewpoint.user.enclosing()
        inner = next((one for one in scopes if one.is_template or one["has_this"]), None)
        if inner and inner.name and inner.kind != "object" and self.is_usable(inner):
            path = self.resolver.this(inner)
            yield Component("this", inner, (), None, (), self.resolver.type_of(path), path)

    def _makers(self, found: Reference, classes: set[Symbol]) -> Iterator[Component]:
        """Constructors, objects and the members of objects, where they give one of the classes."""
        symbol, resolver = found.symbol, self.resolver
        if symbol.kind not in ("class", "object") or not self.is_usable(symbol):
            return
        own = Named(found.prefix, symbol, resolver.own_type(symbol).arguments)
        is_wanted = resolver.extends(own, classes)
        if symbol.kind == "object":
            path = _path_of(found)
            made = [Component(quoted(symbol.name), symbol, (), None, (), own)] * is_wanted
            for key in resolver.member_keys(path) if "case" not in symbol.flags else ():
                for member in _distinct(resolver.members(path, key)):
                    name = quoted(symbol.name) + f".{quoted(key[1])}" * (key[1] != "apply")
                    if member.symbol.is_public and member.symbol.kind in ("class", "object"):
                        inner = self._makers(Reference(member.symbol, path), classes)
                        made += [one._replace(name=_within(symbol, one.name)) for one in inner]
                    elif member.symbol.is_public and not key[0]:
                        offered = self._components(name, member, None, (), None)
                        made += [one for one in offered if classes & {*self._classes([one.result])}]
            yield from made
        elif is_wanted and self._can_construct(symbol):
            term = resolver.lookup((False, symbol.name), self.viewpoint.user)
            is_hidden = isinstance(term, Reference) and term.symbol.kind != "object"
            name = "new " * ("case" not in symbol.flags or is_hidden) + quoted(symbol.name)
            name = "" if arity(own, "Tuple") else name
            yield from self._components(
                name, Member(symbol, resolver.bindings(own)), None, (), None, own
            )

    def _can_construct(self, symbol: Symbol) -> bool:
        is_inside = any(
            one.is_template and (one.name, one.owner) == (symbol.name, symbol.owner)
            for one in self.viewpoint.user.enclosing()
        )
        is_hidden = "hidden constructor" in symbol.flags and not is_inside
        return "abstract" not in symbol.flags and not is_hidden

    def _methods(self, symbol: Symbol) -> Iterator[Component]:
        """Those of any instance. A class that is itself a member has none that are."""
        own = self.resolver.own_type(symbol)
        static = all(one.kind in ("object", "package") for one in list(symbol.enclosing())[1:])
        for key in (
            self.resolver.member_keys(Loose(own)) if static and symbol.kind != "object" else ()
        ):
            for member in _distinct(self.resolver.members(Loose(own), key)):
                if not key[0] and member.symbol.is_public and not member.symbol.is_template:
                    yield from self._components(
                        quoted(key[1]), member, own, tuple(symbol.parameters), None
                    )

    def _dependent_members(self, path: Path) -> Iterator[Component]:
        """The members whose types mention the value that they are selected from."""
        for key in self.resolver.member_keys(path):
            for member in _distinct(self.resolver.members(path, key)):
                if not key[0] and member.symbol.is_public and not member.symbol.is_template:
                    for one in self._components(quoted(key[1]), member, Single(path), (), None):
                        inner = any(
                            isinstance(h, Named) and h.prefix
                            for h in self.resolver.holders(Single(path))[:1]
                        )
                        if inner or any(_mentions(t, path) for t in one.types()[1:]):
                            yield one

    def _components(
        self,
        name: str,
        member: Member,
        receiver: Type | None,
        outer: tuple[Symbol, ...],
        path: Path | None,
        result: Type | None = None,
    ) -> Iterator[Component]:
        """None if it needs what the encoding lacks. A dependent method has one for each path."""
        symbol, resolver = member.symbol, self.resolver
        owners = [symbol, *symbol.parameters]
        if not symbol.name or any("needs implicits" in x.flags or x["higher"] for x in owners):
            return
        if not self.is_usable(symbol) or (symbol.owner and _is_universal(symbol.owner)):
            return

        def seen(one: Symbol, part: str = "type") -> Type:
            return resolver.seen(Member(one, member.bindings), part)

        parameters = [
            TypeParameter(p, seen(p, "lower"), seen(p, "upper"))
            for p in (*outer, *symbol.parameters)
        ]
        lists = tuple([tuple([seen(one, "element") for one in values]) for values in symbol.lists])
        made = Component(
            name, symbol, tuple(parameters), receiver, lists, result or seen(symbol), path
        )
        written = [*made.types(), *[bound for one in parameters for bound in one[1:]]]
        every = [part for one in written for part in parts(one)]
        if is_standard(made.result, "Nothing") or any(
            isinstance(part, Gap) or isinstance(getattr(part, "prefix", None), Loose)
            for part in every
        ):
            return
        values = (
            [value for values in symbol.lists for value in values] if not symbol.is_template else []
        )
        named = [value for value in values if any(_mentions(one, Path(value)) for one in written)]
        if not named:
            yield made
        for given in self.paths if len(named) == 1 else ():
            bindings = {named[0]: given}
            types = {value: substituted(seen(value, "element"), bindings) for value in values}
            types[named[0]] = Both((Single(given), seen(named[0])))
            lists = tuple([tuple([types[value] for value in one]) for one in symbol.lists])
            classes = {*self._classes([seen(named[0])])}
            if resolver.extends(Single(given), classes):
                yield made._replace(lists=lists, result=substituted(made.result, bindings))


def _within(owner: Symbol, name: str) -> str:
    keyword = "new " * name.startswith("new ")
    return f"{keyword}{quoted(owner.name)}.{name.removeprefix(keyword)}"


def _is_universal(symbol: Symbol) -> bool:
    return symbol.name in _UNIVERSAL and symbol.full_name.startswith(("scala.", "java."))


def _path_of(found: Reference) -> Path:
    return found.prefix.selecting(found.symbol.name) if found.prefix else Path(found.symbol)


def _mentions(one: Type, path: Path) -> bool:
    for part in parts(one):
        prefix = part.path if isinstance(part, Single) else getattr(part, "prefix", None)
        if isinstance(prefix, Path) and Path(prefix.root, prefix.names[: len(path.names)]) == path:
            return True
    return False


def _distinct(members: list[Member]) -> list[Member]:
    """Without those that a class nearer in the order may override."""
    shapes: dict[tuple[int, ...], Symbol | None] = {}
    return [
        one
        for one in members
        if shapes.setdefault(tuple(map(len, one.symbol.lists)), one.symbol.owner)
        is one.symbol.owner
    ]
