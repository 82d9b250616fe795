"""The implicit definitions and the imports around a place. rules/scala/givens/nesting.pl says which
of them are visible, and how deeply each is nested."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.expressions.givens.members import Implicit, Implicits, is_implicit
from dotlog.languages.scala.naming.scopes import (
    bounds_of_givens,
    is_a,
    seen_from_outside,
    sees_its_package,
)
from dotlog.languages.scala.naming.table import CODE, QUESTION
from dotlog.languages.scala.naming.terms import Site
from dotlog.languages.scala.source.types import balanced
from dotlog.languages.scala.trees import ALL_GIVENS, ALL_NAMES
from dotlog_engine.terms import Term, Value, make, make_list

_WILDCARDS = {ALL_NAMES: "all_names", ALL_GIVENS: "all_givens"}
# The flag of a question's given that counts as a parameter of the definition at its offset.
ADDED_TO_A_HEADER = "added to a header"


class _Member(NamedTuple):
    path: Value
    found: Implicit


class _Group(NamedTuple):
    """What one scope defines, or the prefix of one import has."""

    givens: list[_Member]
    gaps: list[Value]


def _outermost_first(site: Site) -> list[tuple[Declaration, int]]:
    around, at = [], site.at
    for scope in site.scope.enclosing():
        around.append((scope, at))
        at = scope.at if scope.origin.kind in (QUESTION, CODE) else seen_from_outside(scope, at)
    return around[::-1]


def _owner_of(scope: Declaration) -> Declaration:
    """The definition, function or statement of a class that the code of the scope belongs to."""
    while scope.kind == "block" and "function" not in scope.flags and scope.owner:
        if scope.owner.is_template or scope.origin != scope.owner.origin:
            break
        scope = scope.owner
    return scope


def defined_too_late(scope: Declaration, at: int) -> list[Declaration]:
    """The givens of a block that the place could name only across the definition of a value, which
    section 4.1 forbids."""
    if scope.kind != "block":
        return []
    values = [
        member.at
        for member in scope.members
        if member.kind in ("val", "var") and member.end > at
        if not {"lazy", "given", "bound"} & member.flags
    ]
    start = max(at + 1, min(values, default=scope.end))
    return [member for member in scope.members if member.at >= start and is_implicit(member)]


class _Offers(NamedTuple):
    """Those of a group. `names` are of all of them, and `plain_names` of the ones that need no
    `given` selector."""

    listed: Value
    gaps: list[Value]
    names: frozenset[str]
    plain_names: frozenset[str]


class GivensAround:
    """`gaps` has each import or parent that may bring in more, and `names` those of the implicit
    definitions that no `given` selector is needed for. An origin names its offers by what `keyed`
    makes of them, since most places have the same few long lists."""

    def __init__(self, implicits: Implicits, site: Site, keyed: Callable[[Value], Value]) -> None:
        self._implicits, self._keyed = implicits, keyed
        self._resolver, self._scopes = implicits.resolver, implicits.scopes
        around = _outermost_first(site)
        self._enclosing = [scope for scope, _ in around]
        self._late = tuple([named for place in around for named in defined_too_late(*place)])
        self._being_inferred = tuple(
            [s for s in self._enclosing if not (s.record.type or s.is_template) and is_implicit(s)]
        )
        self.origins, self.gaps, self.names = list[Value](), list[Value](), set[str]()
        clauses = [[c for c in scope.imports if c.at < at] for scope, at in around]
        if predef := self._scopes.predef(clause for inner in clauses for clause in inner):
            self._add("definitions", 0, 0, self._once(predef, partial(self._members, predef)))
        for depth, (scope, imports) in enumerate(zip(self._enclosing, clauses, strict=True), 1):
            owner = self._enclosing.index(_owner_of(scope)) + 1
            if (added := self._added_to(scope)).givens:
                defined = self._offers(_joined([self._defined(scope), added]))
            else:
                defined = self._once(scope, partial(self._defined, scope))
            self._add("definitions", depth, owner, defined)
            for order, clause in enumerate(imports):
                imported = self._once(clause, partial(self._importable, clause))
                self._add(self._import(clause, order), depth, owner, imported)

    def _once(self, source: Declaration | Value, group: Callable[[], _Group]) -> _Offers:
        """What a question declares is not kept, and neither is what needs itself."""
        is_asked = isinstance(source, Declaration) and any(
            outer.origin.kind in (QUESTION, CODE) for outer in source.enclosing()
        )
        key = "offers", source, self._late, self._being_inferred
        kept = (
            None
            if is_asked
            else self._resolver.memory.once(key, lambda: self._offers(group()), None)
        )
        return kept or self._offers(group())

    def _offers(self, group: _Group) -> _Offers:
        offers, names, plain_names = [], set[str](), set[str]()
        for path, found in group.givens:
            named = found.declaration
            if self._implicits.is_candidate(named) and named not in self._being_inferred:
                marks = ["forward_reference"] if named in self._late else []
                offers.append(make("offer", path, *self._implicits.described(found, *marks)))
                names.add(found.name)
                if "given" not in named.flags:
                    plain_names.add(found.name)
        return _Offers(make_list(offers), group.gaps, frozenset(names), frozenset(plain_names))

    def _add(self, kind: Value, depth: int, owner: int, offers: _Offers) -> None:
        self.names |= offers.names if kind == "definitions" else offers.plain_names
        self.gaps += offers.gaps
        if offers.listed != "[]" or offers.gaps:
            key, gaps = self._keyed(offers.listed), make_list(offers.gaps)
            self.origins.append(make("origin", kind, depth, owner, key, gaps))

    def _defined(self, scope: Declaration) -> _Group:
        if scope.is_template:
            return self._members(self._scopes.this(scope))
        if scope.kind != "package":
            members = [member for member in scope.members if ADDED_TO_A_HEADER not in member.flags]
            return _Group(self._named([*scope.values, *members]), self._skipped(scope))
        if scope.origin.kind == QUESTION:
            return _joined(
                [self._of_package(name) for name in self._resolver.sources.of_the_user.packages]
            )
        return self._of_package(scope.full_name) if sees_its_package(scope) else _Group([], [])

    def _added_to(self, scope: Declaration) -> _Group:
        asked = [outer for outer in self._enclosing if outer.origin.kind == QUESTION]
        added = [
            given
            for question in (asked if scope.kind in ("def", "class") else ())
            for given in question.members
            if ADDED_TO_A_HEADER in given.flags and given.at == scope.at
        ]
        return _Group(self._named(added), [])

    def _skipped(self, scope: Declaration | str) -> list[Value]:
        skips = self._resolver.sources.skipped_implicits(scope)
        return [make("gap", f"a syntax error ({skip.place})") for skip in skips]

    def _named(self, declarations: list[Declaration]) -> list[_Member]:
        return [
            _Member(self._scopes.reference(named), Implicit(named.name, named, named.owner))
            for named in declarations
            if is_implicit(named)
        ]

    def _of_package(self, name: str) -> _Group:
        sources = self._resolver.sources
        declared = sources.of_the_user.packages.get(name, {}).values()
        givens = self._named([named for overloads in declared for named in overloads])
        exports = sources.of_the_user.exports.get(name, [])
        givens += [
            _Member(path, found._replace(owner=found.declaration.owner))
            for found in self._implicits.exported(exports)
            if (path := self._scopes.brought_in(exports, (False, found.name)))
        ]
        holders = [self._members(self._scopes.reference(home)) for home in sources.holders(name)]
        gaps = [*self._implicits.gaps_of_exports(exports), *self._skipped(name)]
        return _joined([_Group(givens, gaps), *holders])

    def _members(self, holder: Value) -> _Group:
        if isinstance(holder, Term) and holder.functor == "package":
            return self._of_package(holder.args[0])
        group = _Group([], [holder] if is_a(holder, "gap") else [])
        for template in self._scopes.holders(holder):
            if isinstance(template, Declaration):
                group.gaps.extend(self._implicits.unread_members(template))
                group.givens.extend(
                    _Member(self._selected(holder, found), found)
                    for found in self._implicits.members(template)
                )
        return group

    def _selected(self, holder: Value, found: Implicit) -> Value:
        selection = make("dot", holder, found.name)
        # An implicit class of a library has an object of the same name.
        if found.declaration.kind == "def":
            return selection
        return self._scopes.select(holder, (found.declaration.key[0], found.name)) or selection

    def _import(self, clause: Declaration, order: int) -> Value:
        selectors = [_WILDCARDS.get(pair) or make("-", *pair) for pair in clause.record.selectors]
        bound: Value = "none"
        if (bounds := bounds_of_givens(clause)) and clause.owner:
            bound = self._resolver.type(balanced("or", bounds), Site(clause.owner, clause.at))
        return make("import", order, make_list(selectors), bound)

    def _importable(self, clause: Declaration) -> _Group:
        """The members that a selector is about. Describing the others would read more classes."""
        selectors, holder = clause.record.selectors, self._scopes.imported_path(clause)
        members = self._members(holder) if holder else _Group([], [])
        if _WILDCARDS.keys() & selectors:
            return members
        names = {name for name, _ in selectors}
        return members._replace(
            givens=[member for member in members.givens if member.found.name in names]
        )


def _joined(groups: list[_Group]) -> _Group:
    givens = [given for group in groups for given in group.givens]
    return _Group(givens, [gap for group in groups for gap in group.gaps])
