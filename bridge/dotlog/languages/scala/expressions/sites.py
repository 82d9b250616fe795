"""Which givens and extension methods are visible at a place, and what the place is inside."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import Any

from dotlog.languages.scala.declarations import Declaration, Key
from dotlog.languages.scala.expressions.dialects import dialect_of
from dotlog.languages.scala.expressions.facts.notes import Notes
from dotlog.languages.scala.expressions.givens.members import Implicits, is_implicit
from dotlog.languages.scala.expressions.givens.visible import GivensAround, defined_too_late
from dotlog.languages.scala.naming.precedence import Binding
from dotlog.languages.scala.naming.scopes import is_a, package, seen_from_outside
from dotlog.languages.scala.naming.shapes import companion
from dotlog.languages.scala.naming.table import CODE, QUESTION, is_of_the_question
from dotlog.languages.scala.naming.terms import Resolver, Site
from dotlog_engine.terms import Term, Value, make, make_list

_FACTS = ("inside", "givens", "extensions", "takes_functions_for_views")


def _matters(scope: Declaration) -> bool:
    if scope.imports or scope.is_template or scope.kind == "package":
        return True
    declared = [*scope.values, *scope.members]
    return any(is_implicit(named) or "extension" in named.flags for named in declared)


class Sites:
    """The rules know a place by a name. Places that see the same givens share one."""

    def __init__(self, resolver: Resolver, notes: Notes) -> None:
        self.resolver, self.scopes, self.notes = resolver, resolver.scopes, notes
        self._implicits = Implicits(notes)
        self._names: dict[Hashable, str] = {}
        self._offers: dict[Value, Value] = {}
        self._keys: dict[Value, str] = {}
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
            outer
            for outer in site.scope.enclosing()
            if is_implicit(outer) and not outer.record.type
        ]
        place = scope if scope.owner or scope.origin.kind != QUESTION else None
        imported = sum(clause.at < at for clause in scope.imports)
        seen = f"{imported}:{len(defined_too_late(scope, at))}"
        key = place, seen, tuple(untyped)
        name = f"site@{QUESTION}:{scope.at}:{seen}" if is_asked else ""
        name = name or self._names.setdefault(key, f"site {len(self._names)}")
        self._sites[name] = Site(site.scope, site.at) if untyped else Site(scope, at)
        return name

    def answer(self, question: Term) -> Value | None:
        if question.functor == "offers_named":
            return self._offers[question.args[0]]
        if question.functor not in _FACTS:
            return self._implicits.answer(question)
        site = self._sites[name := question.args[0]]
        if question.functor == "inside":
            return make_list(self._inside(site.scope))
        if question.functor == "extensions":
            return make_list(self._extensions(site, (False, question.args[1])))
        if question.functor == "takes_functions_for_views":
            dialect = dialect_of(self.resolver.sources, list(site.scope.enclosing())[-1])
            return "yes" if dialect.is_scala_2 or "3.0-migration" in dialect.features else "no"
        return make_list(self._givens_at(name).origins)

    def _key_of(self, offers: Value) -> str:
        """It stands for the same offers for as long as the program lives."""
        if offers not in self._keys:
            self._keys[offers] = f"offers {len(self._keys)}"
            self._offers[self._keys[offers]] = offers
        return self._keys[offers]

    def _givens_at(self, name: Value) -> GivensAround:
        around = GivensAround(self._implicits, self._sites[name], self._key_of)
        self.gaps[name] = around.gaps
        return around

    def implicit_names(self, site: Site) -> set[str]:
        """Those of the givens and conversions that need no further import there."""
        question = make("implicit_names", name := self.name_of(site))
        return self.resolver.memory.once(
            ("note", question),
            lambda: self._givens_at(name).names,
            set(),
            not is_of_the_question(question),
        )

    def _extensions(self, site: Site, key: Key) -> list[Value]:
        """A nearer member or value of the same name does not hide an extension method, and those
        that the imports of one scope bring in are overloads."""
        found: list[Binding] = []
        for binding in self.scopes.bindings(key, site.scope, site.at):
            if found and (binding[:2] != found[0][:2] or not binding.kind.endswith("import")):
                break
            if self._may_extend(binding.meaning):
                found.append(binding)
        if found:
            return list(dict.fromkeys([binding.meaning for binding in found]))
        root = self.scopes.unbound(key, site.scope)
        return [root] if root and self._may_extend(root) else []

    def _may_extend(self, path: Value) -> bool:
        if not isinstance(path, Term) or not is_a(path, "val", "dot"):
            return False
        if path.functor == "dot":
            found = self.scopes.declarations(path.args[0], (False, path.args[1]))
        else:
            named = self.scopes.declaration(path)
            is_top = named and named.owner and named.owner.kind == "package"
            found = [named] if named and not is_top else []
        return not found or any("extension" in overload.flags for overload in found)

    def _inside(self, scope: Declaration) -> Iterator[Value]:
        for outer in scope.enclosing():
            if outer.kind == "package":
                yield package(outer.full_name)
            if outer.is_template:
                yield make("template", self.resolver.table.class_identity(outer))
            for template in filter(None, [outer, companion(outer)] if outer.is_template else []):
                yield make("class", self.resolver.table.class_identity(template))
