"""The encoding for synthesis, and the way back from it to Scala's types.

An unknown may be fixed by a given type or by a wanted one, so both repeat their parents here.
Functions are those of pDOT, so that they can be written and called.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from dotlog.notation import syntax as s
from dotlog.services.scala.encoding import Encoder
from dotlog.services.scala.labels import meet
from dotlog.services.scala.resolving import Resolver
from dotlog.services.scala.symbols import Symbol
from dotlog.services.scala.types import Both, Gap, Loose, Named, Path, Single, Type, Wild, arity


class FunctionEncoder(Encoder):
    def __init__(self, resolver: Resolver) -> None:
        super().__init__(resolver)
        self._bound: dict[Symbol, str] = {}
        self._names: dict[str, Named | Single] = {}

    @contextmanager
    def binding(self, parameters: Sequence[Symbol]) -> Iterator[list[str]]:
        """Within it, each of the type parameters is the member T of a variable."""
        self._bound = {
            one: self.labels(("bound", one), f"t{one.name}", False) for one in parameters
        }
        self._made = {}
        yield list(self._bound.values())
        self._bound, self._made = {}, {}

    def _named(self, one: Named, given: bool, depth: int) -> s.Type:
        if one.symbol in self._bound:
            return s.Select(s.Var(self._bound[one.symbol]), "T")
        if (count := arity(one, "Function")) is not None:
            made = self.type(one.arguments[-1], given, depth)
            for parameter in reversed(one.arguments[:-1]):
                made = s.All(None, self.type(parameter, not given, depth), made)
            return made if count == 1 else s.Field(self.labels(count, f"call{count}", False), made)
        own = super()._named(one, given, depth)
        if given or not one.symbol.is_template or isinstance(own, s.Top | s.Bot):
            return own
        return meet([own, *self._parents(one, depth)])

    def packed(self, one: Named, name: s.Type, members: list[s.Type]) -> list[s.Type]:
        return members

    def applied(self, one: Named, given: bool, depth: int) -> s.Type:
        return super().applied(one, given, depth if one.symbol in self.classes else 0)

    def _argument(self, parameter: Symbol, argument: Type, given: bool, depth: int) -> s.Type:
        """Scala 3 captures a value's `?`, but lets no variance meet a wanted bound against it."""
        if isinstance(argument, Wild) and argument.sign == "?" and not given:
            lower = parameter["variance"] == "+" and argument.lower != self.resolver.nothing
            if lower or (parameter["variance"] == "-" and argument.upper != self.resolver.any):
                what = "a wildcard with a bound against the variance"
                return self.gap(Gap(what, parameter.name, parameter.place), False)
        return self._by_variance(parameter, argument, given, depth)

    def _name(self, prefix: Path | Loose | None, symbol: Symbol) -> s.Type:
        self._names[str(name := super()._name(prefix, symbol))] = Named(prefix, symbol)
        return name

    def _singleton(self, path: Path, given: bool, depth: int) -> s.Type:
        self._names[str(s.Singleton(self.library.path(path)))] = Single(path)
        return super()._singleton(path, given, depth)

    def decoded(self, tree: s.Type) -> Type:
        resolver, atoms = self.resolver, list(_conjuncts(tree))
        members = {atom.label: atom for atom in reversed(atoms) if isinstance(atom, s.Member)}
        found: list[Type] = []
        for atom in atoms:
            match atom:
                case s.Bot():
                    return resolver.nothing
                case s.All(_, parameter, result):
                    found.append(
                        resolver.standard(
                            "Function1", self.decoded(parameter), self.decoded(result)
                        )
                    )
                case s.Field(label, held) if isinstance(
                    count := self.labels.meanings.get(label), int
                ):
                    given: list[Type] = []
                    while len(given) < count and isinstance(held, s.All):
                        given, held = [*given, self.decoded(held.parameter)], held.result
                    found.append(resolver.standard(f"Function{count}", *given, self.decoded(held)))
                case s.Select() | s.Singleton() if one := self._names.get(str(atom)):
                    inherited = [
                        x
                        for earlier in found
                        for x in resolver.holders(earlier)
                        if isinstance(x, Named)
                    ]
                    if isinstance(one, Single):
                        found.append(one)
                    elif one.symbol not in [base.symbol for base in inherited]:
                        given = [self._decoded_argument(p, members) for p in one.symbol.parameters]
                        found.append(Named(one.prefix, one.symbol, tuple(given)))
        return found[0] if len(found) == 1 else Both(tuple(found)) if found else resolver.any

    def _decoded_argument(self, parameter: Symbol, members: dict[str, s.Member]) -> Type:
        member = members.get(self.labels.parameter(parameter)) or s.Member("", s.Bot(), s.Top())
        lower, upper = self.decoded(member.lower or s.Bot()), self.decoded(member.upper)
        if parameter["variance"] or lower == upper:
            return lower if parameter["variance"] == "-" else upper
        return Wild(lower, upper)


def _conjuncts(tree: s.Type) -> Iterator[s.Type]:
    if isinstance(tree, s.And):
        yield from _conjuncts(tree.left)
        yield from _conjuncts(tree.right)
    else:
        yield tree
