"""Prints the encoding of some Scala sources as a file of pDOT."""

from __future__ import annotations

from collections.abc import Sequence

from dotlog.notation import items
from dotlog.notation import syntax as s
from dotlog.notation.printer import PLAIN
from dotlog.notation.text import Text
from dotlog.services.scala.encoding import Encoder
from dotlog.services.scala.resolving import Resolver
from dotlog.services.scala.symbols import Sources, Symbol
from dotlog.services.scala.types import Both, Loose, Named, Path, Single, Type


class _Abbreviating(Encoder):
    """The parameters of the class at hand are those of its abbreviation."""

    own: dict[Symbol, str] = {}  # noqa: RUF012

    def _name(self, prefix: Path | Loose | None, symbol: Symbol) -> s.Type:
        return (
            s.Abbreviation(self.own[symbol])
            if symbol in self.own
            else super()._name(prefix, symbol)
        )

    def _given(self, one: Type, depth: int) -> s.Type:
        """Which members a type repeats depends on a question, and here is none."""
        return self._form(one, True, depth)

    def _merged(self, one: Both, depth: int) -> list[s.Type]:
        return []

    def _parents(self, one: Named, depth: int) -> list[s.Type]:
        """The arguments of a parent go without their own, or a library's would fill any memory."""
        return [] if depth else super()._parents(one, depth)


def translate_scala(texts: Sequence[Text]) -> str:
    """Each global class and alias is an abbreviation, and each global value a variable."""
    resolver = Resolver(sources := Sources(texts))
    encoder = _Abbreviating(resolver, depth=1)
    every = [one for file in sources.files for one in file.descendants()]
    symbols = [one for one in every if one.name and one.owner and one.owner.package]
    encoder.classes |= {one for one in every if one.is_template} | {sources.standard("AnyRef")}
    for name in ("Top", "Bot", "Any", "Nothing", "lib"):
        encoder.labels(name, name, name != "lib")

    def item(symbol: Symbol) -> items.Item:
        label = encoder.labels.symbol(symbol, symbol.is_type)
        if not symbol.is_type:
            for is_type, name in resolver.member_keys(path := Path(symbol)):
                member = resolver.members(path, (is_type, name))[0].symbol
                if is_type and not member.parameters:
                    encoder.type(Named(path, member), True)
                elif member.kind == "val":
                    encoder.library.path(path.selecting(name))
            return items.AssumeItem((s.Binding(label, encoder.type(Single(path), True)),), -1)
        encoder.own = {
            one: encoder.labels(("own", one.name), one.name, True) for one in symbol.parameters
        }
        made, names = encoder.type(resolver.own_type(symbol), True), tuple(encoder.own.values())
        encoder.own = {}
        return items.TypeItem(label, made, -1, names)

    library, made = encoder.encode(
        lambda: [item(one) for one in symbols if one.kind not in ("def", "var", "skip")]
    )
    head: list[items.Item] = [items.CalculusItem("pdot", -1), items.AssumeItem((library,), -1)]
    return "\n".join([items.item_text(one, PLAIN) for one in head + made])
