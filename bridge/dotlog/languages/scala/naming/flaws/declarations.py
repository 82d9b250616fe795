"""What keeps a declaration from compiling."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.naming.scopes import arguments_of, head_of, is_a
from dotlog.languages.scala.naming.terms import Resolver
from dotlog.languages.scala.trees import Side
from dotlog_engine.terms import Term, Value, make, make_list

_SIDES: tuple[Side, ...] = ("type", "lower", "upper")
_OUTSIDE = make("at", "[]", "[]")


class Flaws:
    def __init__(self, resolver: Resolver) -> None:
        self.resolver, self.scopes = resolver, resolver.scopes

    def of_its_name(self, declaration: Declaration) -> str | None:
        """Chapter 4 of the specification: one definition for a name, and none by way of itself."""
        if self._is_defined_twice(declaration):
            return "is defined twice"
        return "is defined by way of itself" if self._is_cyclic(declaration) else None

    def of_its_type(self, declaration: Declaration) -> str | None:
        written = [side for side in _SIDES if declaration.record.side(side)]
        if not written or "bound" in declaration.flags:
            return None
        types = [self.resolver.declared(declaration, side) for side in written]
        signature = types if declaration.key[0] else [make("nullary", types[0])]
        faults = self.resolver.by_the_rules("examine", [_OUTSIDE, make_list(signature)])
        # The compiler holds arguments to their bounds only after it has typed all expressions.
        if faults and not is_a(faults[0], "outside"):
            return "has an ill-formed type"
        for constructor in [whole for whole in types if is_a(whole, "lam")]:
            if self.resolver.by_the_rules("breaks_variance", [_OUTSIDE, constructor]):
                return "uses a type parameter against its variance"
        return "is outside its bounds" if self._breaks_its_bounds(declaration) else None

    def of_inference(self, declaration: Declaration) -> str | None:
        """Where inference loses track of a type, as of one that depends on a value without a name
        or on what a pattern has implied, it widens that to Any. An argument that it finds no bound
        for is Nothing, where the compiler may have kept another."""
        is_inferred = "bound" in declaration.flags or not declaration.record.type
        if not is_inferred or declaration.kind not in ("val", "var", "def"):
            return None
        heads = list(_heads(self.resolver.declared(declaration, "type"), True))
        if "any" in heads:
            return "has an Any in its inferred type"
        return "has a Nothing in its inferred type" if "nothing" in heads[1:] else None

    def _is_defined_twice(self, declaration: Declaration) -> bool:
        owner = declaration.owner
        if owner is None or not (owner.is_template or owner.kind == "package"):
            return False
        namesakes = owner.declared.get(declaration.key, [])
        return any(self._clash(*pair) for pair in combinations(namesakes, 2))

    def _clash(self, first: Declaration, second: Declaration) -> bool:
        if first.key[0]:
            return True
        is_generic = first.parameters or second.parameters
        return not is_generic and self._takes(first) == self._takes(second)

    def _takes(self, member: Declaration) -> list[list[Value]]:
        declared = self.resolver.declared
        return [[declared(value, "type") for value in values] for _, values in member.lists]

    def _is_cyclic(self, declaration: Declaration) -> bool:
        """An alias may not occur in its own arguments either, as a bound or a parent may."""
        searches: list[tuple[Side, bool]] = [("upper", False), ("lower", False), ("type", True)]
        for side, with_arguments in searches if declaration.key[0] else ():
            reached = list(self._defining(declaration, side, with_arguments))
            for named in reached:
                further = self._defining(named, side, with_arguments)
                reached += [other for other in dict.fromkeys(further) if other not in reached]
            if declaration in reached:
                return True
        return False

    def _defining(
        self, declaration: Declaration, side: Side, with_arguments: bool
    ) -> Iterator[Declaration]:
        """The types of the user's that stand at the top of its alias, its bound or its parents."""
        types: Sequence[Value] = []
        if declaration.is_template:
            types = self.resolver.parents(declaration) if side == "upper" else []
        elif declaration.record.type:
            types = [self.resolver.declared(declaration, "type")]
        elif declaration.record.side(side):
            types = [self.resolver.declared(declaration, side)]
        for head in [head for whole in types for head in _heads(whole, with_arguments)]:
            if isinstance(head, Term) and head.functor == "sel":
                found = self.scopes.declarations(head.args[0], (True, head.args[1]))[:1]
            else:
                found = [named] if (named := self.scopes.declaration(head)) else []
            yield from [named for named in found if named.key[0] and named.origin.kind == "source"]

    def _breaks_its_bounds(self, declaration: Declaration) -> bool:
        if "opaque" not in declaration.flags or not declaration.owner:
            return False
        alias, lower, upper = [self.resolver.declared(declaration, side) for side in _SIDES]
        inside = make("at", make_list([self.resolver.home(declaration.owner)]), "[]")
        return any(
            is_a(outcome, "no")
            for pair in ((lower, alias), (alias, upper))
            for outcome in self.resolver.by_the_rules("decide", [inside, *pair, "[]", "verdict"])
        )


def _heads(whole: Value, with_arguments: bool) -> Iterator[Value]:
    match whole:
        case Term("and" | "or", parts):
            inner = list(parts)
        case Term("lam" | "rec", (_, body)) | Term("refined", (body, _, _)):
            inner = [body]
        case Term("app", _):
            inner = [head_of(whole), *(arguments_of(whole) if with_arguments else ())]
        case _:
            inner = []
            yield whole
    for part in inner:
        yield from _heads(part, with_arguments)
