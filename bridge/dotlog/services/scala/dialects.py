"""The parents that only one of Scala 2 and 3 gives to a class."""

from __future__ import annotations

from dotlog.services.scala.resolving import Resolver
from dotlog.services.scala.symbols import Symbol
from dotlog.services.scala.types import Gap, Named


def disputed_parents(resolver: Resolver, one: Named, wanted: set[Symbol]) -> dict[Symbol, Gap]:
    """Those among `wanted`, each with its reason."""
    found = {}
    for parent in wanted:
        if parent.full_name == "scala.AnyRef":
            what = "a trait that is an AnyRef in Scala 3 alone"
            bases = [base.symbol for base in resolver.holders(one) if isinstance(base, Named)]
            causes = [base for base in bases if "referenceIn3" in base.flags]
        elif parent.full_name == "java.io.Serializable":
            what = "a companion that is Serializable in Scala 2 alone"
            causes = [
                companion
                for companion in _classes_beside(one.symbol)
                if resolver.extends(resolver.own_type(companion), {parent})
            ]
        else:
            continue
        if causes and not resolver.extends(one, {parent}):
            found[parent] = Gap(what, causes[0].name, causes[0].place)
    return dict(sorted(found.items(), key=lambda pair: pair[0].name))


def _classes_beside(symbol: Symbol) -> list[Symbol]:
    """The class of which an object is the companion."""
    if symbol.kind != "object" or symbol.owner is None:
        return []
    return [one for one in symbol.owner.declared.get((True, symbol.name), ()) if one.is_template]
