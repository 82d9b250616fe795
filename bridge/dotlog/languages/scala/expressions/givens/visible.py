"""The implicit definitions that a place can name without a prefix, and how deeply each is nested.
rules/scala/givens/candidates.pl says what a candidate is."""

from __future__ import annotations

from collections.abc import Iterator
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
from dotlog_engine.terms import Term, Value, make

# Between the levels of two scopes, the rules put those of context functions.
_LEVELS_APART = 100
_OF_PREDEF = 1


class _Visible(NamedTuple):
    path: Value
    found: Implicit
    marks: tuple[Value, ...] = ()


class _Group(NamedTuple):
    """What one scope defines, or one import brings in."""

    givens: list[_Visible]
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


class VisibleGivens:
    """`unread` pairs a level with an import or a parent that may bring in more."""

    def __init__(self, implicits: Implicits, site: Site) -> None:
        self._implicits = implicits
        self._resolver, self._scopes = implicits.resolver, implicits.scopes
        self._around = _outermost_first(site)
        self._levels: list[tuple[int, _Visible]] = []
        self.unread: list[tuple[int, Value]] = []
        clauses = [[c for c in scope.imports if c.at < at] for scope, at in self._around]
        if predef := self._scopes.predef(clause for inner in clauses for clause in inner):
            self._add(_OF_PREDEF, self._members(predef))
        level, last_owner = _OF_PREDEF, None
        for depth, (scope, _) in enumerate(self._around):
            nested, owner = _OF_PREDEF + (depth + 1) * _LEVELS_APART, _owner_of(scope)
            if (defined := self._defined(scope)).givens:
                level, last_owner = nested, owner
            self._add(nested, defined, make("bound_by", "definition", 0))
            for order, clause in enumerate(clauses[depth]):
                # An import is no deeper than the last givens, if it has the same owner as they.
                if (imported := self._imported(clause, order)).givens and owner is not last_owner:
                    level, last_owner = nested, owner
                self._add(
                    level if imported.givens else nested, imported, make("imported_at", nested)
                )

    def _add(self, level: int, group: _Group, *marks: Value) -> None:
        self._levels += [(level, g._replace(marks=(*g.marks, *marks))) for g in group.givens]
        self.unread += [(level, gap) for gap in group.gaps]

    def candidates(self) -> Iterator[Value]:
        """The innermost first."""
        scopes = [scope for scope, _ in self._around]
        late = [named for place in self._around for named in defined_too_late(*place)]
        for level, (path, found, marks) in sorted(self._levels, key=lambda pair: -pair[0]):
            named = found.declaration
            marks = (*marks, "forward_reference") if named in late else marks
            is_being_inferred = not named.record.type and not named.is_template and named in scopes
            if self._implicits.is_candidate(named) and not is_being_inferred:
                yield make("candidate", path, level, *self._implicits.described(found, *marks))

    def _defined(self, scope: Declaration) -> _Group:
        if scope.is_template:
            return self._members(self._scopes.this(scope))
        if scope.kind != "package":
            return _Group(self._named([*scope.values, *scope.members]), self._skipped(scope))
        if scope.origin.kind == QUESTION:
            return _joined(
                [self._of_package(name) for name in self._resolver.sources.of_the_user.packages]
            )
        return self._of_package(scope.full_name) if sees_its_package(scope) else _Group([], [])

    def _skipped(self, scope: Declaration | str) -> list[Value]:
        skips = self._resolver.sources.skipped_implicits(scope)
        return [make("gap", f"a syntax error ({skip.place})") for skip in skips]

    def _named(self, declarations: list[Declaration]) -> list[_Visible]:
        return [
            _Visible(self._scopes.reference(named), Implicit(named.name, named, named.owner))
            for named in declarations
            if is_implicit(named)
        ]

    def _of_package(self, name: str) -> _Group:
        sources = self._resolver.sources
        declared = sources.of_the_user.packages.get(name, {}).values()
        givens = self._named([named for overloads in declared for named in overloads])
        exports = sources.of_the_user.exports.get(name, [])
        givens += [
            _Visible(path, found._replace(owner=found.declaration.owner))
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
                    _Visible(self._selected(holder, found), found)
                    for found in self._implicits.members(template)
                )
        return group

    def _selected(self, holder: Value, found: Implicit) -> Value:
        selection = make("dot", holder, found.name)
        # An implicit class of a library has an object of the same name.
        if found.declaration.kind == "def":
            return selection
        return self._scopes.select(holder, (found.declaration.key[0], found.name)) or selection

    def _imported(self, clause: Declaration, order: int) -> _Group:
        selectors, holder = clause.record.selectors, self._scopes.imported_path(clause)
        members = self._members(holder) if holder else _Group([], [])
        has_wildcard = ALL_NAMES in selectors or ALL_GIVENS in selectors
        binding = make("bound_by", "wildcard_import" if has_wildcard else "named_import", order)
        by_type: tuple[Value, ...] = ()
        if (bounds := bounds_of_givens(clause)) and clause.owner:
            bound = self._resolver.type(balanced("or", bounds), Site(clause.owner, clause.at))
            by_type = (make("only", bound),)
        givens: list[_Visible] = []
        for path, found, _ in members.givens:
            names = [alias for name, alias in selectors if name == found.name]
            if names:
                # Beside a wildcard, the compiler takes a member that is renamed for hidden.
                givens += [
                    _Visible(path, found, (binding, make("renamed", name)))
                    for name in names
                    if name == found.name or (name != "_" and not has_wildcard)
                ]
            elif ALL_GIVENS in selectors or (
                has_wildcard and "given" not in found.declaration.flags
            ):
                # The types of `given` selectors also limit what a `*` beside them brings in.
                givens.append(_Visible(path, found, (binding, *by_type)))
        return _Group(givens, members.gaps)


def _joined(groups: list[_Group]) -> _Group:
    givens = [given for group in groups for given in group.givens]
    return _Group(givens, [gap for group in groups for gap in group.gaps])
