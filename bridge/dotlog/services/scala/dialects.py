"""The parents that only one of Scala 2 and 3 gives to a class."""

from __future__ import annotations

from dotlog.services.scala.resolving import Resolver
from dotlog.services.scala.symbols import Symbol
from dotlog.services.scala.types import Gap, Named, Type


def disputed_parents(resolver: Resolver, one: Named, wanted: set[Symbol]) -> dict[Symbol, Gap]:
    """Those among `wanted`, each with its reason."""
    found = {}
    for parent in wanted:
        if parent.full_name == "scala.AnyRef":
            what = "a trait that is an AnyRef in Scala 3 alone"
            causes = [base for base in _bases(resolver, one) if "referenceIn3" in base.flags]
        elif parent.full_name == "java.io.Serializable":
            what = "a companion that is Serializable in Scala 2 alone"
            causes = [
                companion
                for companion in _classes_beside(one.symbol)
                if parent in _bases(resolver, resolver.own_type(companion))
            ]
        else:
            continue
        if causes and parent not in _bases(resolver, one):
            found[parent] = Gap(what, causes[0].name, causes[0].place)
    return dict(sorted(found.items(), key=lambda pair: pair[0].name))


def _bases(resolver: Resolver, one: Type) -> list[Symbol]:
    return [base.symbol for base in resolver.holders(one) if isinstance(base, Named)]


def _classes_beside(symbol: Symbol) -> list[Symbol]:
    """The class of which an object is the companion."""
    if symbol.kind != "object" or symbol.owner is None:
        return []
    return [one for one in symbol.owner.declared.get((True, symbol.name), ()) if one.is_template]
