"""Finds what a name means in a scope. It follows declarations only as far as names require."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterator
from typing import Any, TypeVar

from dotlog.languages.scala.declarations import (
    ALL_GIVENS,
    ALL_NAMES,
    Declaration,
    Key,
    Tree,
    has_word,
)
from dotlog.languages.scala.naming.table import QUESTION, Table, is_within
from dotlog_engine.terms import Term, Value, elements, make

_Found = TypeVar("_Found")
# The declarations whose parameters are bound variables in the type at hand.
Bound = Collection[Declaration]
_NOTHING_OPEN = math.inf
_EXTREMES = {"scala.Any": "any", "scala.Nothing": "nothing", "scala.AnyKind": "anykind"}


def package(name: str) -> Term:
    return make("package", name)


def is_a(term: Value | None, *functors: str) -> bool:
    return isinstance(term, Term) and term.functor in functors


def head_of(term: Value) -> Value:
    return head_of(term.args[0]) if isinstance(term, Term) and term.functor == "app" else term


def arguments_of(term: Value) -> list[Value]:
    return list(elements(term.args[1])) if isinstance(term, Term) and term.functor == "app" else []


def is_static_value(one: Declaration) -> bool:
    """An object or a value of an enum, of which there is one in all."""
    return one.is_static and (one.kind == "object" or (one.kind == "val" and "enum" in one.flags))


def key_term(key: Key) -> Term:
    return make("type" if key[0] else "term", key[1])


def _is_in_a_header(one: Declaration) -> bool:
    if one.kind == "parameter":
        return True
    owner = one.owner
    return bool(owner and owner.is_template and one.origin.kind == "source" and one in owner.values)


def _has_package_clause(file: Declaration) -> bool:
    return any(one.kind == "package" and one["end"] == file["end"] for one in file.members[:3])


class Scopes:
    def __init__(self, table: Table) -> None:
        self.table, self.sources = table, table.sources
        # The context of the question at hand.
        self.question: Declaration | None = None
        self._answers: dict[Any, Any] = {}
        # The questions being answered, by depth, and the outermost that the present one has met.
        self._active: dict[Any, int] = {}
        self._leans_on = _NOTHING_OPEN

    def declared(self, one: Declaration, side: str) -> Value:
        """Its `type`, `upper` or `self`, with nothing bound."""
        raise NotImplementedError

    def parents(self, one: Declaration) -> list[Value]:
        raise NotImplementedError

    def path(self, tree: Tree, scope: Declaration, at: int) -> Value:
        raise NotImplementedError

    def once(self, key: tuple[Any, ...], compute: Callable[[], _Found], cyclic: _Found) -> _Found:
        """An answer that leaned on a question still open is not kept."""
        if key in self._answers:
            return self._answers[key]  # type: ignore[no-any-return]
        if key in self._active:
            self._leans_on = min(self._leans_on, self._active[key])
            return cyclic
        self._active[key] = depth = len(self._active)
        outer, self._leans_on = self._leans_on, _NOTHING_OPEN
        try:
            found = compute()
        finally:
            del self._active[key]
            is_final, self._leans_on = self._leans_on >= depth, min(outer, self._leans_on)
            self._leans_on = outer if is_final else self._leans_on
        is_transient = isinstance(key[1], Declaration) and key[1].origin.kind == QUESTION
        if (is_final or key[0] == "import") and not is_transient:
            self._answers[key] = found
        return found

    def declaration(self, term: Value) -> Declaration | None:
        match term:
            case Term("cls", (_, name)) | Term("this", (name,)):
                return self.table.declaration("class", name)
            case Term("ref" | "val" as sort, (name,)):
                if self.question and name.endswith(f"@{QUESTION}"):
                    own = self.question.declared.get((sort == "ref", name.rpartition("@")[0]))
                    return own[-1] if own else None
                return self.table.declaration(sort, name)
        return None

    def this(self, template: Declaration) -> Value:
        if template.kind == "object":
            return self.reference(template)
        return make("this", self.table.class_identity(template))

    def class_term(self, one: Declaration) -> Value:
        name = self.table.class_identity(one)
        is_inner = one.owner is not None and one.is_member and not one.is_static
        prefix = self.this(one.owner) if one.owner and is_inner else "none"
        return _EXTREMES.get(name) or make("cls", prefix, name)

    def reference(self, one: Declaration, bound: Bound = ()) -> Value:
        """The declaration, as a name inside its owner means it."""
        owner, is_type = one.owner, one.key[0]
        assert owner is not None
        if one.kind == "class":
            return self.class_term(one)
        if renamed := self._renamed(one):
            return renamed
        if owner.kind == "refinement":
            return make("sel" if is_type else "dot", make("bp", owner.name), one.name)
        if one.is_member and not is_static_value(one):
            return make("sel" if is_type else "dot", self.this(owner), one.name)
        if owner.kind == "binder" or owner in bound:
            return make("bv" if is_type else "bp", one.name)
        return make("ref" if is_type else "val", self.table.identity(one))

    def _renamed(self, one: Declaration) -> Value | None:
        """A library's `type List[+A] = immutable.List[A]` is just another name for the class."""
        tree = one["type"]
        if one.origin.kind in ("source", QUESTION) or not tree or not one.is_static:
            return None
        if one.kind == "val" and tree[0] == "single":
            return self.declared(one, "type")
        if one.kind != "type" or "opaque" in one.flags:
            return None
        if one.parameters:
            own = [("name", parameter.name) for parameter in one.parameters]
            if tree[0] != "apply" or [argument[:2] for argument in tree[2]] != own:
                return None
        meaning = self.declared(one, "type")
        if isinstance(meaning, Term) and meaning.functor == "lam" and is_a(meaning.args[1], "app"):
            meaning = meaning.args[1].args[0] if one.parameters else meaning
        return meaning if is_a(meaning, "cls") else None

    def lookup(self, key: Key, scope: Declaration, at: int, bound: Bound = ()) -> Value | None:
        """A negative `at` is in the header of the scope, where its members are not seen."""
        is_outside = False
        for one in scope.enclosing():
            is_outside = is_outside or (one.kind == "package" and one.origin.kind == QUESTION)
            if (found := self._in_scope(key, one, at, bound)) is not None:
                return found
            at = -1 if _is_in_a_header(one) else max(at, one.at, 0)
        if is_outside and (found := self._from_outside(key, True)) is not None:
            return found
        for root in (
            self.select(package("scala"), (False, "Predef")),
            *map(package, ("scala", "java.lang")),
        ):
            if root is not None and (found := self.member(root, key)) is not None:
                hidden = is_within(found, "scala.collection") and any(
                    self._may_hide(clause) for one in scope.enclosing() for clause in one.imports
                )
                return make("gap", f"an import that may hide `{key[1]}`") if hidden else found
        if not key[0] and self.sources.has_package(key[1]):
            return package(key[1])
        if key == (False, "_root_"):
            return package("")
        if any("sees all" in one.flags for one in scope.enclosing()):
            return self._from_outside(key, True) or self._from_outside(key, False)
        return self._from_outside(key, False) if is_outside else None

    def _may_hide(self, clause: Declaration) -> bool:
        """Without its library, `import scala.collection.mutable._` still changes what Map is."""
        if ALL_NAMES not in clause["selectors"] or self.sources.has_scala_library:
            return False
        return has_word(clause["path"], "mutable") or clause["path"][-2:-1] == ("collection",)

    def candidates(self, key: Key, top: bool) -> list[Declaration]:
        found = [
            one
            for one in self.sources.by_name.get(key, [])
            if one.owner and top == (one.owner.kind == "package" or one.owner.name == "package")
        ]
        nearest = [one for one in found if one.origin.layer == found[0].origin.layer]
        return list({one.full_name: one for one in reversed(nearest)}.values())[::-1]

    def _from_outside(self, key: Key, top: bool) -> Value | None:
        if len(found := self.candidates(key, top)) != 1 or (owner := found[0].owner) is None:
            return None
        if owner.kind == "package":
            return self.member(package(owner.full_name), key)
        return self.reference(found[0])

    def _in_scope(self, key: Key, scope: Declaration, at: int, bound: Bound) -> Value | None:
        own = [one for one in (*scope.parameters, *scope.values) if one.key == key]
        if at >= 0 or not scope.is_template:
            own += [
                one
                for one in scope.declared.get(key, ())
                if scope.kind != "block"
                or one.kind not in ("val", "var")
                or one.at <= at
                or "bound" in one.flags
            ]
        if own:
            return self.reference(own[-1 if scope.kind == "block" else 0], bound)
        if scope.is_template and at >= 0:
            if key == (False, scope["alias"]):
                return self.this(scope)
            if self.behind(self.this(scope), key):
                return self.select(self.this(scope), key)
        clauses = [one for one in reversed(scope.imports) if one.at < at or one.at == 0 <= at]
        if clauses:
            wanted = ("imported", scope, len(clauses), key)
            if (
                found := self.once(wanted, lambda: self.brought_in(clauses, key), None)
            ) is not None:
                return found
        if scope.kind == "package" and (scope.full_name or not _has_package_clause(scope)):
            return self.member(package(scope.full_name), key)
        return None

    def imported(self, clause: Declaration, key: Key, wildcards: bool) -> Value | None:
        selectors = clause["selectors"]
        if wildcards:
            has_all = {ALL_NAMES, ALL_GIVENS} & set(selectors)
            names = [key[1]] if has_all and all(name != key[1] for name, _ in selectors) else []
        else:
            names = [name for name, alias in selectors if alias == key[1] and name]
        if not names or (holder := self.imported_path(clause)) is None:
            return None
        found = self.member(holder, (key[0], names[0]))
        if found is None and not wildcards and self.member(holder, (not key[0], names[0])) is None:
            return make("gap", f"the import of `{names[0]}`, which no source or library declares")
        return found

    def imported_path(self, clause: Declaration) -> Value | None:
        owner = clause.owner
        assert owner is not None
        return self.once(
            ("import", clause), lambda: self.path(clause["path"], owner, clause.at), None
        )

    def member(self, holder: Value, key: Key) -> Value | None:
        """As `select`, but only what is known to be there."""
        return (
            self.select(holder, key)
            if is_a(holder, "package") or self.behind(holder, key)
            else None
        )

    def select(self, holder: Value, key: Key) -> Value | None:
        if isinstance(holder, Term) and holder.functor == "package":
            name = holder.args[0]
            return self.once(("in", name, key), lambda: self._in_package(name, key), None)
        if is_a(holder, "gap"):
            return holder
        one = self.declaration(holder) if is_a(holder, "val") else None
        if one and one.kind == "object" and key in one.declared:
            return self.reference(one.declared[key][0])
        return make("sel" if key[0] else "dot", holder, key[1])

    def _in_package(self, name: str, key: Key) -> Value | None:
        if one := self.table.top_level(name, key):
            return self.reference(one)
        if not key[0] and self.sources.has_package(inner := f"{name}.{key[1]}".lstrip(".")):
            return package(inner)
        for holder in self.sources.holders(name):
            if (found := self.member(self.reference(holder), key)) is not None:
                return found
        return self.brought_in(self.sources.own.exports.get(name, []), key)

    def brought_in(self, clauses: list[Declaration], key: Key) -> Value | None:
        found = (self.imported(one, key, every) for every in (False, True) for one in clauses)
        return next((one for one in found if one is not None), None)

    def behind(self, holder: Value, key: Key) -> list[Declaration | Value]:
        """The declarations of a member. A refinement or an export gives a term instead."""
        found: list[Declaration | Value] = []
        for one in self.holders(holder):
            if isinstance(one, Declaration):
                found += self._inherited(one, key)
            elif one.args[1:2] == (key_term(key),):
                found.append(one.args[2])
        return found

    def _inherited(self, template: Declaration, key: Key) -> list[Declaration | Value]:
        def compute() -> list[Declaration | Value]:
            if key in template.declared:
                return list(template.declared[key])
            if (exported := self.brought_in(template.exports, key)) is not None:
                return [exported]
            found = [one for parent in self.parents(template) for one in self.behind(parent, key)]
            visible = [
                one
                for one in found
                if not isinstance(one, Declaration) or "private" not in one.flags
            ]
            return list(dict.fromkeys(visible))

        return self.once(("inherited", template, key), compute, [])

    def holders(self, term: Value, depth: int = 0) -> Iterator[Declaration | Term]:
        """The nearest classes and refinements whose members a value of the type has."""
        if not isinstance(term, Term) or depth > 64:
            return
        inner: list[Value] = []
        if term.functor in ("cls", "this", "ref", "val") and (one := self.declaration(term)):
            if one.is_template:
                yield one
            side = "self" if one.is_template else "type" if one["type"] else "upper"
            inner = [] if term.functor == "cls" else [self.declared(one, side)]
            inner += [self.declared(one, "upper")] if "opaque" in one.flags else []
        elif term.functor in ("sel", "dot"):
            key = ("behind", term.args[0], term.functor == "sel", term.args[1])
            if key not in self._active:
                self._active[key] = len(self._active)
                try:
                    found = self.behind(term.args[0], (term.functor == "sel", term.args[1]))
                finally:
                    del self._active[key]
                inner = [self._meaning(one) for one in found[:4]]
        elif term.functor == "refined":
            yield term
            inner = [term.args[0]]
        elif term.functor in ("and", "stable", "nullary", "typeof", "byname"):
            inner = list(term.args)
        elif term.functor in ("app", "or", "lam", "rec", "bounds"):
            inner = [term.args[0 if term.functor in ("app", "or") else 1]]
        for part in inner:
            yield from self.holders(part, depth + 1)

    def _meaning(self, one: Declaration | Value) -> Value:
        if not isinstance(one, Declaration):
            return one
        if one.is_template:
            return self.class_term(one)
        return self.declared(one, "type" if one["type"] and "opaque" not in one.flags else "upper")

    def member_keys(self, holder: Value) -> list[Key]:
        if isinstance(holder, Term) and holder.functor == "package":
            return list(self.sources.names(holder.args[0]))
        keys: list[Key] = []
        pending = list(self.holders(holder))
        for one in pending:
            if isinstance(one, Term):
                keys.append((one.args[1].functor == "type", one.args[1].args[0]))
                continue
            keys += one.declared
            parents = [found for parent in self.parents(one) for found in self.holders(parent)]
            pending += [found for found in dict.fromkeys(parents) if found not in pending]
        return list(dict.fromkeys(keys))
