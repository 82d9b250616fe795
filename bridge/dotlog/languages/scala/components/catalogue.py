"""The classes and the members of the sources in outline, for the search by examples."""

from __future__ import annotations

from functools import partial

from dotlog.languages.scala.compiled import sketches
from dotlog.languages.scala.compiled.sketches import BLANK, Member, Outline, Sketch, class_name
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.naming.scopes import arguments_of, head_of, is_a
from dotlog.languages.scala.naming.terms import Resolver
from dotlog.languages.scala.trees import Side
from dotlog_engine.terms import Term, Value

_EXTREMES = {"any": sketches.ANY, "java_object": sketches.ANY, "nothing": sketches.NOTHING}
_MOST_UNFOLDED = 12


class Catalogue:
    """Its methods are called while the resolver is asked a question."""

    def __init__(self, resolver: Resolver) -> None:
        self.resolver, self.scopes = resolver, resolver.scopes
        # The declarations that a sketch has named.
        self.declared: dict[str, Declaration] = {}
        # The members that were read from a declaration, by their owner and name.
        self.sources: dict[tuple[str, str], Declaration] = {}
        self._outlines: dict[str, Outline] = {}
        self._members: dict[str, list[Member]] = {}

    def of_term(self, term: Value, within: Declaration | None = None) -> Sketch:
        """The type parameters of the declarations around `within` are variables."""
        if not isinstance(term, Term):
            return _EXTREMES.get(str(term), BLANK)
        match term:
            case Term("app", (head, _)) if (own := self.of_term(head, within)) != BLANK:
                return (*own, *[self.of_term(one, within) for one in arguments_of(term)])
            case Term("lit", (name, _)):
                return (name,)
            case Term("byname" | "repeated" | "refined" | "and", (inner, *_)):
                return self.of_term(inner, within)
            case Term("rec" | "lam", (_, inner)):
                return self.of_term(head_of(inner) if term.functor == "lam" else inner, within)
            case Term("wild" | "some", (lower, upper)) if (lower, upper) != ("nothing", "any"):
                return self.of_term(lower if upper == "any" else upper, within)
            case Term("or", (left, Term("cls", (_, "scala.Null")))):
                return self.of_term(left, within)
            case Term("this", _) if within:
                return sketches.SELF
        return self._named(term, within)

    def _named(self, term: Term, within: Declaration | None) -> Sketch:
        one = self.scopes.declaration(term)
        if term.functor in ("sel", "dot"):
            key = term.functor == "sel", term.args[1]
            one = next(iter(self.scopes.declarations(term.args[0], key)), None)
        if one is None or is_a(term, "gap"):
            return BLANK
        if one.kind in ("val", "var", "def"):
            return self.of_term(self.resolver.declared(one, "type"), within)
        if one.kind == "parameter" and within and one.owner in (within.owner, within):
            return (sketches.variable(one),)
        is_plain = one.is_template or one.is_static and one.origin.kind != "question"
        name = class_name(one) if is_plain else f"{one.name}@{id(one)}"
        self.declared[name] = one
        return (name,)

    def _side(self, within: Declaration, one: Declaration, side: Side) -> Sketch:
        return self.of_term(self.resolver.declared(one, side), within)

    def _declaration(self, name: str) -> Declaration | None:
        return self.declared.get(name) or self.resolver.table.declaration("class", name)

    def is_of_a_source(self, name: str) -> bool:
        one = self.declared.get(name)
        return one is not None and one.is_template and one.origin.kind == "source"

    def outline(self, name: str) -> Outline:
        if name not in self._outlines:
            found = Outline()
            if name[:1] not in "?!" and (one := self._declaration(name)):
                own = self.resolver.parents(one) if one.is_template else []
                parents = tuple([self.of_term(parent, one) for parent in own])
                found = sketches.outline_of(one, partial(self._side, one), parents)
            self._outlines[name] = found
        return self._outlines[name]

    def member(self, one: Declaration) -> Member | None:
        """Of a function in scope."""
        found = sketches.member_of(one, partial(self._side, one))
        self.sources |= {(found.owner, found.name): one} if found else {}
        own = [] if one.owner is None or one.owner.kind != "class" else one.owner.parameters
        rigid = {sketches.variable(p): self.of_term(self.scopes.reference(p)) for p in own}
        return found and seen(found, rigid)

    def members(self, name: str) -> list[Member]:
        """Those that the class itself declares."""
        if name not in self._members:
            found = []
            if one := self._declaration(name):
                found = sketches.members_of(one, self._in_its_member)
                self.sources |= {(m.owner, m.name): one.declared[False, m.name][0] for m in found}
            self._members[name] = found
        return self._members[name]

    def _in_its_member(self, one: Declaration, side: Side) -> Sketch:
        is_inner = one.owner is not None and one.owner.kind == "def"
        return self._side(one.owner if is_inner and one.owner else one, one, side)

    def plain(self, sketch: Sketch, depth: int = 0) -> Sketch:
        """Without an alias at its head."""
        own = self.outline(sketch[0])
        if own.meaning is None or depth > _MOST_UNFOLDED:
            return sketch
        given = dict(zip(own.parameters, sketch[1:], strict=False))
        meaning = own.meaning[:1] if own.parameters and not given else own.meaning
        return self.plain(sketches.substituted(meaning, given), depth + 1)


def seen(member: Member, meanings: dict[str, Sketch]) -> Member:
    """With these in place of its class's type parameters."""

    def each(own: tuple[Sketch, ...]) -> tuple[Sketch, ...]:
        return tuple([sketches.substituted(one, meanings) for one in own])

    return member._replace(
        parameters=tuple(
            [
                (name, sketches.substituted(lower, meanings), sketches.substituted(upper, meanings))
                for name, lower, upper in member.parameters
            ]
        ),
        lists=tuple(map(each, member.lists)),
        givens=each(member.givens),
        result=sketches.substituted(member.result, meanings),
    )
