"""What of some Scala sources is beyond the encoding."""

from __future__ import annotations

import json
from collections.abc import Iterator

from dotlog.services.scala.reading import LAYOUT
from dotlog.services.scala.resolving import Resolver
from dotlog.services.scala.symbols import Sources, Symbol
from dotlog.services.scala.types import Gap, Type, parts
from dotlog_engine.sources import cached, fingerprint


def skips(sources: Sources) -> list[str]:
    """A line for each declaration or parent that is skipped, with its place."""

    def listed() -> bytes:
        resolver = Resolver(sources)
        symbols = [one for file in sources.files for one in file.descendants()]
        return json.dumps([line for one in symbols for line in _skips(one, resolver)]).encode()

    texts = [part for text in sources.texts for part in (text.name or "", text.content)]
    return list(json.loads(cached(f"{fingerprint(LAYOUT, *texts)}.skips", listed)))


def _first_gap(types: list[Type]) -> str | None:
    for part in (part for one in types for part in parts(one)):
        if isinstance(part, Gap):
            return str(part).rpartition(" (")[0]
    return None


def _skips(symbol: Symbol, resolver: Resolver) -> Iterator[str]:
    place = f"{symbol.place}:{symbol['column']}"
    if symbol.kind == "skip":
        yield f"{place}: {symbol['what']}"
    if not symbol.name or symbol.kind == "skip" or "private" in symbol.flags:
        return
    for parent in resolver.parents(symbol) if symbol.is_template else ():
        if gap := _first_gap([parent]):
            yield f"{place}: a parent of {symbol.name}: {gap}"
    inner = [symbol, *symbol.parameters, *[value for values in symbol.lists for value in values]]
    if any(one["higher"] for one in inner):
        yield f"{place}: {symbol.name}: a higher-kinded parameter"
    elif any("needs implicits" in one.flags for one in inner):
        yield f"{place}: {symbol.name}: an implicit parameter"
    else:
        sides = [
            (one, side) for one in inner for side in ("type", "lower", "upper", "self") if one[side]
        ]
        sides += [(symbol, "type")] if symbol.kind in ("val", "var", "def") else []
        if gap := _first_gap([resolver.declared(one, side) for one, side in sides]):
            yield f"{place}: {symbol.name}: {gap}"
