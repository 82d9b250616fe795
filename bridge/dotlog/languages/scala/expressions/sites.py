"""Which givens and extension methods are visible at a place, and what the place is inside."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from itertools import islice
from typing import Any

from dotlog.languages.scala.declarations import Declaration, Key
from dotlog.languages.scala.expressions.notes import Notes, is_implicit
from dotlog.languages.scala.naming.scopes import is_a, package, seen_from_outside
from dotlog.languages.scala.naming.shapes import companion
from dotlog.languages.scala.naming.table import CODE, QUESTION
from dotlog.languages.scala.naming.terms import Resolver, Site
from dotlog.languages.scala.source.types import balanced
from dotlog.languages.scala.trees import ALL_GIVENS, ALL_NAMES
from dotlog_engine.terms import Term, Value, make, make_list

# A path, its declaration, and what its import asks of it.
_Visible = tuple[Value, Declaration, tuple[Value, ...]]
# Between the levels of two scopes, the rules put those of context functions.
_LEVELS_APART = 100


def _matters(scope: Declaration) -> bool:
    own = [*scope.values, *scope.members]
    is_telling = any(is_implicit(one) or "extension" in one.flags for one in own)
    return is_telling or bool(scope.imports) or scope.is_template or scope.kind == "package"


def _place_in_owner(scope: Declaration, at: int) -> int:
    return scope.at if scope.origin.kind in (QUESTION, CODE) else seen_from_outside(scope, at)


class Sites:
    """The rules know a place by a name. Places that see the same givens share one."""

    def __init__(self, resolver: Resolver, notes: Notes) -> None:
        self.resolver, self.scopes, self.notes = resolver, resolver.scopes, notes
        self._names: dict[Hashable, str] = {}
        self._sites: dict[Value, Site] = {}
        # What may hide givens at each: an import or a parent that was not read.
        self.gaps: dict[Value, list[Any]] = {}

    def name_of(self, site: Site) -> str:
        scope, at = site.scope, site.at
        while (outer := scope.owner) and not _matters(scope):
            at = scope.at if scope.origin.kind != outer.origin.kind else at
            scope, at = outer, seen_from_outside(scope, at)
        is_asked = scope.origin.kind in (QUESTION, CODE) and scope.owner is not None
        untyped = [
            one for one in site.scope.enclosing() if is_implicit(one) and not one.record.type
        ]
        place = scope if scope.owner or scope.origin.kind != QUESTION else None
        key = place, sum(one.at < at for one in scope.imports), tuple(untyped)
        name = f"site@{QUESTION}:{scope.at}:{key[1]}" if is_asked else ""
        name = name or self._names.setdefault(key, f"site {len(self._names)}")
        self._sites[name] = Site(site.scope, site.at) if untyped else Site(scope, at)
        return name

    def answer(self, question: Term) -> Value | None:
        if question.functor not in ("inside", "givens", "extensions"):
            return None
        site = self._sites[question.args[0]]
        if question.functor == "inside":
            return make_list(self._inside(site.scope))
        if question.functor == "extensions":
            return make_list(islice(self._extensions(site, (False, question.args[1])), 1))
        return make_list(self._candidates(site, self.gaps.setdefault(question.args[0], [])))

    def _extensions(self, site: Site, key: Key) -> Iterator[Value]:
        """A nearer member or value of the same name does not hide an extension method."""
        at = site.at
        for scope in site.scope.enclosing():
            if (found := self.scopes.lookup(key, scope, at)) is None:
                return
            imports = [one for one in reversed(scope.imports) if one.at < at]
            for one in (found, self.scopes.brought_in(imports, key)):
                if isinstance(one, Term) and is_a(one, "val", "dot") and self._may_extend(one):
                    yield one
            at = _place_in_owner(scope, at)

    def _may_extend(self, path: Term) -> bool:
        if path.functor == "dot":
            found = self.scopes.declarations(path.args[0], (False, path.args[1]))
        else:
            one = self.scopes.declaration(path)
            is_top = one and one.owner and one.owner.kind == "package"
            found = [one] if one and not is_top else []
        return not found or any("extension" in one.flags for one in found)

    def _inside(self, scope: Declaration) -> Iterator[Value]:
        for one in scope.enclosing():
            if one.kind == "package":
                yield package(one.full_name)
            for own in filter(None, [one, companion(one)] if one.is_template else []):
                yield make("class", self.resolver.table.class_identity(own))

    def _candidates(self, site: Site, gaps: list[Value]) -> Iterator[Value]:
        around, at = list(site.scope.enclosing()), site.at
        for depth, scope in zip(range(len(around), 0, -1), around, strict=True):
            level = 1 + depth * _LEVELS_APART
            for path, one, marks in self._visible(scope, at, gaps):
                is_unfinished = not one.record.type and not one.is_template and one in around
                if self.notes.is_candidate(one) and not is_unfinished:
                    yield make("candidate", path, level, *self.notes.described(one, *marks))
            at = _place_in_owner(scope, at)
        predef = self.scopes.select(package("scala"), (False, "Predef")) or ""
        for path, one in self._members(predef, gaps):
            if self.notes.is_candidate(one):
                yield make("candidate", path, 1, *self.notes.described(one))

    def _visible(self, scope: Declaration, at: int, gaps: list[Value]) -> Iterator[_Visible]:
        if scope.is_template:
            own = self._members(self.scopes.this(scope), gaps, scope)
        elif scope.kind != "package":
            declared = [one for one in (*scope.values, *scope.members) if is_implicit(one)]
            own = [(self.scopes.reference(one), one) for one in declared]
        elif scope.origin.kind == QUESTION:
            names = self.resolver.sources.own.packages
            own = [one for name in names for one in self._members(package(name), gaps)]
        else:
            own = self._members(package(scope.full_name), gaps)
        yield from [(path, one, ()) for path, one in own]
        for clause in [one for one in scope.imports if one.at < at]:
            yield from self._imported(clause, gaps)

    def _members(
        self, holder: Value, gaps: list[Value], inside: Declaration | None = None
    ) -> list[tuple[Value, Declaration]]:
        if isinstance(holder, Term) and holder.functor == "package":
            sources, name = self.resolver.sources, holder.args[0]
            top = [one for ones in sources.own.packages.get(name, {}).values() for one in ones]
            found = [(self.scopes.reference(one), one) for one in top if is_implicit(one)]
            homes = map(self.scopes.reference, sources.holders(name))
            return found + [one for home in homes for one in self._members(home, gaps)]
        gaps += [holder] * is_a(holder, "gap")
        found = []
        for template in [
            one for one in self.scopes.holders(holder) if isinstance(one, Declaration)
        ]:
            gaps += self.notes.gaps_among_parents(template)
            gaps += [make("gap", f"an export ({one.place})") for one in template.exports[:1]]
            for one in self.notes.implicit_members(template):
                is_hidden = "private" in one.flags and inside is None
                if not is_hidden and (path := self.scopes.select(holder, one.key)):
                    # An implicit class of a library has an object of the same name.
                    found.append(
                        (make("dot", holder, one.name) if one.kind == "def" else path, one)
                    )
        return found

    def _imported(self, clause: Declaration, gaps: list[Value]) -> Iterator[_Visible]:
        selectors, holder = clause.record.selectors, self.scopes.imported_path(clause)
        renamed, bounds = dict([one for one in selectors if one[0]]), clause.record.parents
        marks: tuple[Value, ...] = ()
        if bounds and clause.owner:
            bound = self.resolver.type(balanced("or", bounds), Site(clause.owner, clause.at))
            marks = () if bound == "any" else (make("only", bound),)
        for path, one in self._members(holder, gaps) if holder else ():
            if one.name in renamed:
                yield from [(path, one, ())] * (renamed[one.name] != "_")
            elif ALL_NAMES in selectors and "given" not in one.flags:
                yield path, one, ()
            elif ALL_GIVENS in selectors:
                yield path, one, marks
