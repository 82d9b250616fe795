"""What may give a selected member another type than the declaration that was found."""

from __future__ import annotations

from dotlog.services.scala.resolving import Member, Resolver
from dotlog.services.scala.symbols import Key, Symbol
from dotlog.services.scala.types import Gap, Path


def overrides(resolver: Resolver, one: Symbol, other: Symbol) -> bool:
    if one.owner is None or other.owner is None or one.owner.kind == "refinement":
        return False
    return resolver.extends(resolver.own_type(one.owner), {other.owner})


def rivals(resolver: Resolver, path: Path, key: Key) -> list[Gap]:
    members = resolver.members(path, key)
    if not members or members[0].symbol.is_template or members[0].symbol.is_alias:
        return []
    unread = _unread_parents(resolver, path, members[0].symbol)
    return unread if key[0] else unread + _other_declarations(resolver, members)


def rivals_along(resolver: Resolver, path: Path) -> list[Gap]:
    return [
        gap
        for length, name in enumerate(path.names)
        for gap in rivals(resolver, Path(path.root, path.names[:length]), (False, name))
    ]


def _unread_parents(resolver: Resolver, path: Path, symbol: Symbol) -> list[Gap]:
    """Any of them may define what is abstract, and a later one may override what is not."""
    found = []
    for holder in resolver.holders(resolver.type_of(path)):
        if isinstance(holder, Gap):
            found += [] if holder.text.startswith(("java.", "javax.")) else [holder]
        elif holder.symbol is symbol.owner and symbol.is_concrete:
            break
    return found


def _other_declarations(resolver: Resolver, members: list[Member]) -> list[Gap]:
    """Scala 2 heeds only one, and Scala 3 all."""
    first, own = members[0].symbol, resolver.seen(members[0])
    narrows = first.owner is not None and first.owner.kind == "refinement"
    return [
        Gap("a member with two declarations", first.name, one.symbol.place)
        for one in members[1:]
        if one.symbol.is_public and not one.symbol.lists and resolver.seen(one) != own
        if not narrows and not overrides(resolver, first, one.symbol)
    ]
