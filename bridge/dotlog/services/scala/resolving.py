"""What the names in Scala signatures mean: scopes, imports, parents and members.

Nothing here compares two types. It finds what the encoding has to say.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

from dotlog.services.scala.symbols import Key, Package, Sources, Symbol
from dotlog.services.scala.type_trees import Tree
from dotlog.services.scala.types import (
    Bindings,
    Both,
    Gap,
    Loose,
    Meaning,
    Named,
    Path,
    Refined,
    Single,
    Type,
    Wild,
    is_standard,
    substituted,
)

MISSING = "a name from a missing file"
_Found = TypeVar("_Found")
_LONGEST_CHAIN = 40


class Reference(NamedTuple):
    """What a name leads to: a symbol, and if that is a member, what it is selected from."""

    symbol: Symbol
    prefix: Path | None = None


class Member(NamedTuple):
    symbol: Symbol
    bindings: Bindings


class Resolver:
    def __init__(self, sources: Sources) -> None:
        self.sources = sources
        self.any, self.nothing = self.standard("Any"), self.standard("Nothing")
        self._known: dict[Any, Any] = {}
        self._open: dict[Any, int] = {}
        # The outermost open computation that another has met again, and so seen unfinished.
        self._met = 2**62

    def standard(self, name: str, *arguments: Type) -> Named:
        return Named(None, self.sources.standard(name), arguments)

    def _once(self, key: Any, meanwhile: _Found, compute: Callable[[], _Found]) -> _Found:
        """Declarations may lean on one another in a circle; inside one, `meanwhile` stands in."""
        if key in self._known:
            found: _Found = self._known[key]
            return found
        if key in self._open or len(self._open) > 10 * _LONGEST_CHAIN:
            self._met = min(self._met, self._open.get(key, 0))
            return meanwhile
        depth = self._open[key] = len(self._open)
        try:
            found = compute()
        finally:
            del self._open[key]
        if self._met >= depth:
            self._known[key], self._met = found, 2**62
        return found

    # Names

    def lookup(self, key: Key, user: Symbol, heading: bool = False) -> Reference | Package | None:
        """As `user` sees it. In its `heading`, a class does not see its own members yet."""
        for scope in user.enclosing():
            for parameter in scope.parameters if key[0] else ():
                if parameter.name == key[1]:
                    return Reference(parameter)
            if heading and scope is user:
                continue
            if scope.is_template and (inherited := self._first_declared(scope, key)):
                return Reference(inherited, self.this(scope))
            if key in scope.declared:
                return Reference(scope.declared[key][0])
            if scope.imports and (found := self._imported(key, scope, user.at)):
                return None if found is True else found
            if scope.package and scope.owner and (found := self.select(scope.package, key)):
                return found
        return self.global_lookup(key, user)

    def global_lookup(self, key: Key, user: Symbol | None) -> Reference | Package | None:
        root = self.sources.root
        packaged = user is not None and any(one["words"] for one in user.enclosing())
        if not packaged and key in root.declared:
            return Reference(root.declared[key][0])
        standard = root.packages["scala"]
        predef = standard.declared.get((False, "Predef"))
        holders: list[Package | Path] = [Path(predef[0])] if predef else []
        for holder in [*holders, standard, root.inner(["java", "lang"])]:
            if found := self.select(holder, key):
                return found
        return None if key[0] else root if key[1] == "_root_" else root.packages.get(key[1])

    def _first_declared(self, scope: Symbol, key: Key) -> Symbol | None:
        if key in scope.declared:
            return scope.declared[key][0]
        return self._inherited(scope).get(key)

    def _inherited(self, scope: Symbol) -> dict[Key, Symbol]:
        def compute() -> dict[Key, Symbol]:
            found: dict[Key, Symbol] = {}
            for holder in reversed(self.holders(self.type_of(self.this(scope)))):
                if not isinstance(holder, Gap):
                    declared = holder.symbol.declared.items()
                    found |= {key: all[0] for key, all in declared if "private" not in all[0].flags}
            return found

        return self._once(("inherited", scope), {}, compute)

    def _imported(self, key: Key, scope: Symbol, at: int) -> Any:
        """True if the name is imported from what is missing."""
        earlier = [one for one in scope.imports if one.at < at]
        for one in earlier:
            for old, new in one["names"].items():
                if new == key[1] != "_":
                    holder = self.imported_from(one)
                    if found := holder and self.select(holder, (key[0], old)):
                        return found
                    if not (holder and self.select(holder, (not key[0], old))):
                        return True
        for one in earlier:
            takes = "_" in one["names"] and key[1] not in one["names"]
            if (
                takes
                and (holder := self.imported_from(one))
                and (chosen := self.select(holder, key))
            ):
                return chosen
        return None

    def imported_from(self, one: Symbol) -> Package | Path | None:
        return self._once(("import", one), None, lambda: self.stable(one["words"], one))

    def select(self, holder: Package | Path, key: Key) -> Reference | Package | None:
        if isinstance(holder, Path):
            found = self.members(holder, key)
            return Reference(found[0].symbol, holder) if found else None
        if key in holder.declared:
            return Reference(holder.declared[key][0])
        return None if key[0] else holder.packages.get(key[1])

    def this(self, template: Symbol) -> Path:
        if template.kind == "object" and template.is_member and template.owner:
            return self.this(template.owner).selecting(template.name)
        return Path(template)

    def stable(
        self, words: Sequence[str], user: Symbol, heading: bool = False
    ) -> Package | Path | None:
        """The package or the path that these words name."""
        holder: Package | Path | None = None
        templates = [one for one in user.enclosing() if one.is_template]
        if "this" in words[:2]:
            owners = [one for one in templates if words[0] in ("this", one.name)]
            holder, words = (
                self.this(owners[0]) if owners else None,
                words[words.index("this") + 1 :],
            )
        elif aliased := [one for one in templates if words and one["alias"] == words[0]]:
            holder, words = self.this(aliased[0]), words[1:]
        elif words:
            holder, words = self._path(self.lookup((False, words[0]), user, heading)), words[1:]
        for word in words:
            holder = holder and self._path(self.select(holder, (False, word)))
        return holder

    def _path(self, found: Reference | Package | None) -> Package | Path | None:
        if not isinstance(found, Reference):
            return found
        if found.symbol.kind not in ("val", "object"):
            return None
        return found.prefix.selecting(found.symbol.name) if found.prefix else Path(found.symbol)

    # Types

    def resolved(self, tree: Tree, user: Symbol, heading: bool = False) -> Type:
        match tree:
            case "name", words:
                return self._named(words, (), user, heading)
            case "apply", ("name", words), trees:
                arguments = tuple([self.resolved(one, user, heading) for one in trees])
                return self._named(words, arguments, user, heading)
            case "single", words:
                path = self.stable(words, user, heading)
                text = ".".join(words)
                return Single(path) if isinstance(path, Path) else Gap(MISSING, text, user.place)
            case "with", trees:
                return Both(tuple([self.resolved(one, user, heading) for one in trees]))
            case "wild", lower, upper, sign:
                low, high = self.resolved(lower, user, heading), self.resolved(upper, user, heading)
                return Wild(low, high, sign)
            case "refined", base, members:
                made = {"kind": "refinement", "name": "", "members": members, "parents": [base]}
                symbol = Symbol(made | {"line": user["line"], "at": user.at}, user, user.file)
                for member in symbol.members:
                    member.at = user.at
                return Refined(self.resolved(base, user, heading), symbol)
            case ("beyond", what, text) | ("apply", ("beyond", what, text), _):
                return Gap(what, text, user.place)
        return Gap("a form of type that is not read", "", user.place)

    def _named(
        self, words: Sequence[str], arguments: tuple[Type, ...], user: Symbol, heading: bool
    ) -> Type:
        key, text = (True, words[-1]), ".".join(words).removeprefix("_root_.")
        if len(words) == 1:
            found = self.lookup(key, user, heading)
        else:
            holder = self.stable(words[:-1], user, heading)
            found = self.select(holder, key) if holder else None
        if not isinstance(found, Reference):
            return Gap(MISSING, text, user.place)
        if found.symbol["higher"] or (found.symbol.parameters and not arguments):
            return Gap("a higher-kinded type", text, user.place)
        if len(arguments) != len(found.symbol.parameters):
            return Gap("a wrong number of type arguments", text, user.place)
        return Named(found.prefix, found.symbol, arguments)

    def declared(self, symbol: Symbol, part: str = "type") -> Type:
        """The `type`, `lower`, `upper` or `element` of a declaration, or a class's `self`."""
        part = "type" if symbol.is_alias or (part == "element" and not symbol[part]) else part
        if "broken" in symbol.flags:
            return Gap("a syntax error", symbol.name, symbol.place)
        if symbol.kind == "object" and part == "type":
            return self.own_type(symbol)
        if symbol[part] is None:
            missing: Type = Gap("a type that is left to inference", symbol.name, symbol.place)
            return missing if part == "type" else self.nothing if part == "lower" else self.any
        circular: Type = Gap("a type that is defined by way of itself", symbol.name, symbol.place)
        user, heading = symbol, part == "self"
        return self._once(
            (part, symbol), circular, lambda: self.resolved(symbol[part], user, heading)
        )

    def seen(self, member: Member, part: str = "type") -> Type:
        return substituted(self.declared(member.symbol, part), member.bindings)

    def own_type(self, symbol: Symbol) -> Named:
        prefix = self.this(symbol.owner) if symbol.is_member and symbol.owner else None
        return Named(prefix, symbol, tuple([Named(None, one) for one in symbol.parameters]))

    def type_of(self, subject: Path | Loose) -> Type:
        if isinstance(subject, Loose):
            return subject.type
        root, names = subject.root, subject.names
        if names:
            found = self.members(Path(root, names[:-1]), (False, names[-1]))
            return self.seen(found[0]) if found else Gap(MISSING, names[-1], root.place)
        if not root.is_template:
            return self.declared(root)
        own = self.own_type(root)
        return Both((self.declared(root, "self"), own)) if root["self"] else own

    def parents(self, symbol: Symbol) -> list[Type]:
        def compute() -> list[Type]:
            if symbol.kind == "type":
                return [self.declared(symbol, "upper")]
            found = [self.resolved(tree, symbol, True) for tree in symbol["parents"] or ()]
            found += [Gap("a syntax error", symbol.name, symbol.place)] * ("broken" in symbol.flags)
            if symbol.full_name in ("scala.Any", "scala.AnyVal", "scala.AnyRef"):
                return [self.any] if symbol.name != "Any" else []
            # Only what names Any or AnyVal itself is no reference.
            universal = any(is_standard(one, name) for one in found for name in ("Any", "AnyVal"))
            return (
                found
                if universal or symbol.kind == "refinement"
                else [self.standard("AnyRef"), *found]
            )

        return self._once(("parents", symbol), [], compute)

    def meaning(self, one: Named) -> list[Member]:
        """Its declarations: the prefix may override the one that the name was resolved to."""
        given = one.prefix and self.members(one.prefix, (True, one.symbol.name))
        if one.symbol.is_template or not given:
            return [Member(one.symbol, self.bindings(one))]
        return [
            Member(m.symbol, {**m.bindings, **_arguments(m.symbol, one.arguments)}) for m in given
        ]

    def bindings(self, one: Named) -> dict[Symbol, Meaning]:
        found, owner = _arguments(one.symbol, one.arguments), one.symbol.owner
        if one.prefix is not None and owner is not None and one.prefix != self.this(owner):
            for holder in self.holders(self.type_of(one.prefix), {owner}):
                if isinstance(holder, Named):
                    return {**self.bindings(holder), owner: one.prefix, **found}
        return found

    def holders(
        self, one: Type, only: set[Symbol] | None = None, depth: int = 0
    ) -> list[Named | Refined | Gap]:
        """What gives a type its members, in the order of linearisation. Gaps are never left out."""
        if depth > _LONGEST_CHAIN:
            return [Gap("a type that is defined by way of itself", "", "the sources")]
        found: list[Named | Refined | Gap] = []
        match one:
            case Gap():
                return [one]
            case Single(path):
                return self.holders(self.type_of(path), only, depth + 1)
            case Wild(_, upper):
                return self.holders(upper, only, depth + 1)
            case Refined(base):
                return [one] * (only is None) + self.holders(base, only, depth + 1)
            case Both(parts):
                found = [x for part in reversed(parts) for x in self.holders(part, only, depth + 1)]
                return list(reversed(dict.fromkeys(reversed(found))))
        member = self.meaning(one)[0]
        if member.symbol.is_alias or not (member.symbol.is_template or member.symbol.parameters):
            return self.holders(self.seen(member, "upper"), only, depth + 1)
        captured = {
            k: replace(v, captured=True) if isinstance(v, Wild) else v
            for k, v in member.bindings.items()
        }
        found += (
            [replace(one, symbol=member.symbol)] if only is None or member.symbol in only else []
        )
        for base in self._bases(member.symbol):
            if only is None or isinstance(base, Gap) or base.symbol in only:
                seen = substituted(base, captured)
                found += [seen] if isinstance(seen, Named | Refined | Gap) else []
        return found

    def extends(self, one: Type, classes: set[Symbol]) -> bool:
        """Whether it is known to be, or to extend, one of the classes."""
        return any(isinstance(base, Named) for base in self.holders(one, classes))

    def skipped(self, one: Type) -> list[Symbol]:
        """The members of a type that were not read."""
        read = [holder for holder in self.holders(one) if not isinstance(holder, Gap)]
        return [m for holder in read for m in holder.symbol.members if m.kind == "skip"]

    def _bases(self, symbol: Symbol) -> list[Named | Refined | Gap]:
        return self._once(
            ("bases", symbol), [], lambda: self.holders(Both(tuple(self.parents(symbol))))
        )

    def members(self, subject: Path | Loose, key: Key) -> list[Member]:
        """Every declaration of a name, as seen from the subject. The one that counts is first."""

        def compute() -> list[Member]:
            found = []
            for holder in self._holders_of(subject):
                if not isinstance(holder, Gap) and key in holder.symbol.declared:
                    outer = (
                        dict(holder.bindings)
                        if isinstance(holder, Refined)
                        else self.bindings(holder)
                    )
                    outer = {
                        k: replace(v, captured=True) if isinstance(v, Wild) else v
                        for k, v in outer.items()
                    }
                    bindings = {**outer, holder.symbol: subject}
                    found += [Member(symbol, bindings) for symbol in holder.symbol.declared[key]]
            # A definition of a type or a value wins over a declaration, wherever it stands.
            return sorted(found, key=lambda one: not (one.symbol.is_concrete or one.symbol.lists))

        return self._once(("members", subject, key), [], compute)

    def _holders_of(self, subject: Path | Loose) -> list[Named | Refined | Gap]:
        return self._once(("holders", subject), [], lambda: self.holders(self.type_of(subject)))

    def member_keys(self, subject: Path | Loose) -> Iterator[Key]:
        holders = [one for one in self._holders_of(subject) if not isinstance(one, Gap)]
        yield from dict.fromkeys([key for holder in holders for key in holder.symbol.declared])


def _arguments(symbol: Symbol, arguments: Sequence[Type]) -> dict[Symbol, Meaning]:
    return dict(zip(symbol.parameters, arguments, strict=False))
