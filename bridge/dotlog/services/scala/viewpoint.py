"""A place among Scala sources, from which names are read and written."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from dotlog.services.scala.resolving import Member, Reference, Resolver
from dotlog.services.scala.symbols import PRELUDE, QUESTION, Key, Package, Symbol
from dotlog.services.scala.types import Named, Printer, Refined, quoted


class Outside(Resolver):
    """A question stands in no package, so there a name that only one declaration has will do."""

    @cached_property
    def by_name(self) -> dict[Key, list[Symbol]]:
        found: dict[Key, list[Symbol]] = {}
        for package in self.sources.root.all():
            for key, symbols in package.declared.items():
                if symbols[0].file.name != PRELUDE:
                    found.setdefault(key, []).append(symbols[0])
        return found

    def global_lookup(self, key: Key, user: Symbol | None) -> Reference | Package | None:
        found = super().global_lookup(key, user)
        if user is None or user.file.name != QUESTION:
            return found
        if len(named := self.by_name.get(key, [])) == 1 and not isinstance(found, Package):
            return Reference(named[0])
        if found or named:
            return found
        objects = [one for all in self.by_name.values() for one in all if one.kind == "object"]
        if len(owners := [one for one in objects if key in one.declared]) == 1:
            return Reference(owners[0].declared[key][0], self.this(owners[0]))
        return None

    def names(self, for_type: bool) -> Iterator[str]:
        for package in self.sources.root.all():
            yield from [name for is_type, name in package.declared if is_type == for_type]


class Viewpoint:
    def __init__(self, resolver: Resolver, user: Symbol) -> None:
        self.resolver, self.user = resolver, user
        self.show = Printer(self._global_name, self._members)

    def _global_name(self, symbol: Symbol) -> str:
        found = self.resolver.lookup((symbol.is_type, symbol.name), self.user)
        if isinstance(found, Reference) and found.symbol.is_alias and found.symbol is not symbol:
            target = self.resolver.declared(found.symbol)
            own = self.resolver.own_type(found.symbol).arguments
            found = Reference(symbol) if target == Named(None, symbol, own) else found
        is_local = symbol.owner is not None and symbol.owner.package is None
        if is_local or (isinstance(found, Reference) and found.symbol is symbol):
            return quoted(symbol.name)
        return ".".join(map(quoted, symbol.full_name.split(".")))

    def _members(self, refined: Refined) -> str:
        bindings = dict(refined.bindings)
        return "; ".join([self.signature(Member(one, bindings)) for one in refined.symbol.members])

    def signature(self, member: Member) -> str:
        symbol = member.symbol
        return f"{symbol.kind} {quoted(symbol.name)}{self.after_name(member)}"

    def after_name(self, member: Member) -> str:
        symbol, seen, show = member.symbol, self.resolver.seen, self.show
        inner = [Member(one, member.bindings) for one in symbol.parameters]
        parameters = [
            (one.symbol["variance"] or "") + one.symbol.name + self.after_name(one) for one in inner
        ]
        text = f"[{', '.join(parameters)}]" if parameters else ""
        if symbol.is_template:
            return text
        if symbol.is_alias:
            return f"{text} = {show(seen(member))}"
        if symbol.is_type:
            return text + show.bounds(seen(member, "lower"), seen(member, "upper"))
        for values in symbol.lists:
            given = [self._parameter(Member(one, member.bindings)) for one in values]
            text += f"({', '.join(given)})"
        return f"{text}: {show(seen(member))}"

    def _parameter(self, parameter: Member) -> str:
        symbol, declared = parameter.symbol, self.show(self.resolver.seen(parameter, "element"))
        name = f"{quoted(symbol.name)}: " if symbol.name else ""
        return (symbol["opening"] or "") + name + (symbol["passing"] or "{}").format(declared)
