"""Turns an unresolved type into a term of the rules, by resolving its names."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple, cast

from dotlog.languages.scala.declarations import Declaration, Record, Tree
from dotlog.languages.scala.naming.scopes import Bound, Scopes, is_a, key_term, package
from dotlog.languages.scala.naming.table import QUESTION, is_within
from dotlog.languages.scala.source.headers import names_in
from dotlog.languages.scala.source.types import underscores_as_lambda
from dotlog_engine.terms import Term, Value, bottom_up, make, make_list

OBJECT = make("cls", "none", "java.lang.Object")
INFERRED = "an inferred type"


class Site(NamedTuple):
    """Where a type is written."""

    scope: Declaration
    at: int
    bound: Bound = ()

    @staticmethod
    def of(one: Declaration, binds: bool = False) -> Site:
        return Site(one, -1, (one,) if binds else ())

    def inside(self, record: Record) -> Site:
        scope = Declaration({"name": "", "at": self.at} | record, self.scope, self.scope.origin)
        if self.at < 0:
            scope = Declaration(scope.record, self.scope.child(_HEADER), self.scope.origin)
        return self._replace(scope=scope, at=0)


# A scope of this kind hides the members of the class whose header it is in.
_HEADER: Record = {"kind": "parameter", "name": ""}


class Missing(NamedTuple):
    """A name in a question that means nothing. `holder` is what it was selected from."""

    name: str
    is_type: bool
    at: int
    holder: Value | None


def standard_class(name: str, *arguments: Value) -> Term:
    one = make("cls", "none", name)
    return make("app", one, make_list(arguments)) if arguments else one


def replaced(term: Value, pairs: dict[Value, Value]) -> Value:
    done = dict(pairs)
    for part in bottom_up([term], pairs):
        done[part] = make(part.functor, *[done.get(one, one) for one in part.args])
    return done.get(term, term)


def unplaced(term: Value) -> Value:
    """Without the names of files, which are no part of what a declaration says."""
    marked = [part for part in bottom_up([term]) if part.functor in ("gap", "file")]
    return replaced(term, {part: part.functor for part in marked})


class Resolver(Scopes):
    # While a question is read: its missing names, and where each term of it stands.
    missing: list[Missing] | None = None
    offsets: dict[Value, int] | None = None

    @contextmanager
    def asking(
        self, question: Declaration | None
    ) -> Iterator[tuple[list[Missing], dict[Value, int]]]:
        """Questions on several threads share one resolver, and take turns."""
        with self.table.lock:
            before = self.question, self.missing, self.offsets
            self.question, self.missing, self.offsets = question, [], {}
            try:
                yield self.missing, self.offsets
            finally:
                self.question, self.missing, self.offsets = before

    def gap(self, what: str, site: Site) -> Term:
        is_asked = site.scope.origin.kind == QUESTION
        return make("gap", what if is_asked else f"{what} ({site.scope.place})")

    def declared(self, one: Declaration, side: str) -> Value:
        found = self.once(("declared", one, side), lambda: self.side(one, side, ()), None)
        return found or self.gap("a cyclic declaration", Site.of(one))

    def side(self, one: Declaration, side: str, bound: Bound) -> Value:
        """One side of a declaration. Those of a type constructor are lambdas."""
        site = Site(one, -1, (*bound, one) if one.key[0] and not one.is_template else bound)
        if (tree := one[side]) is None and side == "type":
            return make("gap", make("inferred", f"{INFERRED}, that of `{one.name}` ({one.place})"))
        if tree and tree[0] == "match" and one["upper"]:
            tree = (*tree[:2], one["upper"], tree[3])
        found = self.type(tree, site) if tree else "nothing" if side == "lower" else "any"
        if side == "type" and self._may_be_null(one, tree):
            found = make("or", found, standard_class("scala.Null"))
        is_unbounded = side == "lower" and found == "nothing"
        if one.kind in ("type", "parameter") and one.parameters and not is_unbounded:
            is_alias = side == "type" and "opaque" not in one.flags
            return make(
                "lam", self.parameters(one, site.bound, "free" if is_alias else "inv"), found
            )
        return found

    def _may_be_null(self, one: Declaration, tree: Tree) -> bool:
        """Under explicit nulls, Java's references do, but for its constants and `toString`."""
        is_java = "java" in one.flags or (one.owner is not None and "java" in one.owner.flags)
        is_reference = tree[0] not in ("standard", "repeated")
        is_exempt = "enum" in one.flags or one.name == "toString"
        return self.sources.explicit_nulls and is_java and is_reference and not is_exempt

    def parameters(self, owner: Declaration, bound: Bound, unmarked: str = "inv") -> Value:
        return make_list(
            make(
                "param",
                self.reference(one, bound),
                one["variance"] or unmarked,
                self.side(one, "lower", bound),
                self.side(one, "upper", bound),
            )
            for one in owner.parameters
        )

    def parents(self, one: Declaration) -> list[Value]:
        def compute() -> list[Value]:
            found = [self._parent(tree, Site.of(one)) for tree in one["parents"] or ()]
            is_universal = found[:1] == ["any"] or standard_class("scala.AnyVal") in found
            is_complete = "complete" in one.flags or one.full_name == "scala.Any"
            return found if is_universal or is_complete or OBJECT in found else [*found, OBJECT]

        return self.once(("parents", one), compute, [])

    def _parent(self, tree: Tree, site: Site) -> Value:
        # A compiled call of a constructor has the class's type arguments, even after an alias.
        if tree[0] == "apply" and site.scope.origin.kind == "library":
            head = self.type(tree[1], site)
            is_member = isinstance(head, Term) and head.functor == "sel"
            found = self.behind(head.args[0], (True, head.args[1])) if is_member else []  # type: ignore[union-attr]
            alias = found[0] if found else self.declaration(head)
            if isinstance(alias, Declaration) and alias.kind == "type" and not alias.parameters:
                return head
        return self._completed(self.type(tree, site), self.gap("an inferred type argument", site))

    def _completed(self, head: Value, argument: Value) -> Value:
        """A class that was written without its type arguments gets this one for each."""
        found: list[Declaration | Value | None] = [self.declaration(head)]
        if isinstance(head, Term) and head.functor == "sel":
            found[:0] = self.behind(head.args[0], (True, head.args[1]))
        if isinstance(one := found[0], Declaration) and one.is_template and one.parameters:
            return make("app", head, make_list([argument] * len(one.parameters)))
        return head

    def signature(self, one: Declaration, bound: Bound = ()) -> Value:
        """The info of a value or a method."""
        if one.kind == "object":
            return make("stable", self.class_term(one))
        bound = (*bound, one)
        info = self.side(one, "type", bound)
        if not one.lists:
            is_stable = one.kind == "val" and not is_a(info, "byname")
            info = info.args[0] if isinstance(info, Term) and info.functor == "byname" else info
            info = make("stable" if is_stable else "nullary", info)
        for passing, values in reversed(one.lists):
            info = make("method", passing, self._arguments(values, bound), info)
        return make("poly", self.parameters(one, bound), info) if one.parameters else info

    def _arguments(self, values: list[Declaration], bound: Bound) -> Value:
        return make_list(
            make("arg", make("bp", one.name), self.side(one, "type", bound)) for one in values
        )

    def bounds(self, one: Declaration, bound: Bound = ()) -> Value:
        """The info of a type that is no class."""
        if one["type"] and "opaque" not in one.flags:
            return make("bounds", alias := self.side(one, "type", bound), alias)
        sides = self.side(one, "lower", bound), self.side(one, "upper", bound)
        if one["type"] and one.owner:
            return make("opaque", self.home(one.owner), *sides, self.side(one, "type", bound))
        return make("bounds", *sides)

    def home(self, scope: Declaration) -> Value:
        """What stands for the inside of a class or a file, where its opaque types are open."""
        return self.this(scope) if scope.is_template else make("file", scope.origin.name)

    def path(self, tree: Tree, scope: Declaration, at: int) -> Value:
        return self.term(tree, Site(scope, at))

    def _named(self, holder: Value | None, tree: Tree, is_type: bool, site: Site) -> Value:
        *_, name, at = tree
        if holder is None:
            found = self.lookup((is_type, name), site.scope, site.at, site.bound)
        else:
            found = self.select(holder, (is_type, name))
        is_asked = site.scope.origin.kind == QUESTION
        if found is None:
            if is_asked and self.missing is not None:
                self.missing.append(Missing(name, is_type, at, holder))
            outer = f"{holder.args[0]}." if isinstance(holder, Term) else ""
            return self.gap(f"`{outer}{name}`, which no source or library declares", site)
        if is_a(holder, "gap") and isinstance(holder, Term) and isinstance(holder.args[0], str):
            return make("gap", holder.args[0].replace("`, which no", f".{name}`, which no", 1))
        if is_type and is_a(found, "sel") and is_within(found, "scala.compiletime.ops"):
            return self.gap(f"`{name}`, an operation of compiletime.ops", site)
        if is_asked and self.offsets is not None:
            self.offsets.setdefault(found, at)
        return found

    def term(self, tree: Tree, site: Site) -> Value:
        """A path or a package."""
        match tree:
            case ("term", _, _):
                return self._named(None, tree, False, site)
            case ("dot", holder, _, _):
                return self._named(self.term(holder, site), tree, False, site)
            case ("package", name):
                return package(name)
            case ("this", name, at):
                return self._this(name, at, site)
        return self.type(tree, site)

    def _this(self, name: str | None, at: int, site: Site) -> Value:
        for one in site.scope.enclosing():
            if one.kind == "refinement" and name is None:
                return make("bp", one.name)
            if one.is_template and name in (None, one.name):
                return self.this(one)
        if site.scope.origin.kind == QUESTION and self.missing is not None:
            self.missing.append(Missing(f"{name}.this" if name else "this", False, at, None))
        return self.gap("`this` outside its class", site)

    def type(self, tree: Tree, site: Site) -> Value:
        match tree:
            case ("name", _, _):
                return self._named(None, tree, True, site)
            case ("select", holder, _, _):
                return self._named(self.term(holder, site), tree, True, site)
            case ("project", holder, _, _):
                return self._named(self.type(holder, site), tree, True, site)
            case ("standard", name):
                return {"scala.Any": "any", "scala.Nothing": "nothing"}.get(name) or standard_class(
                    name
                )
            case ("single", path):
                found = self.term(path, site)
                return self.gap("a package as a type", site) if is_a(found, "package") else found
            case ("term of the rules", term):
                return cast(Value, term)
            case ("java object",):
                return "java_object"
            case ("raw", head):
                return self._completed(self.type(head, site), make("wild", "nothing", "any"))
            case ("apply", head, arguments):
                function = self.type(head, site)
                given = self._with_placeholders(function, arguments)
                return self._applied(function, [self.type(one, site) for one in given])
            case ("and" | "or" as form, left, right):
                return make(form, self.type(left, site), self.type(right, site))
            case ("byname" | "repeated" as form, inner):
                return make(form, self.type(inner, site))
            case ("literal", name, text):
                return make("lit", name, text)
            case ("wild", lower, upper, sign, _):
                sides = [
                    self.type(lower, site) if lower else "nothing",
                    self.type(upper, site) if upper else "any",
                ]
                return make("wild" if sign == "?" else "some", *sides)
            case ("tuple", parts):
                return self._tuple([self.type(one, site) for one in parts])
            case ("function", parts, result, contextual):
                sides = [self.type(one, site) for one in [*parts, result]]
                return standard_class(_function_class(len(parts), contextual), *sides)
            case ("gap", what):
                return self.gap(what, site)
            case ("placeholder", _):
                return self.gap("a `*` that is no type argument", site)
        return self._binding(tree, site)

    def _with_placeholders(self, function: Value, arguments: list[Tree]) -> list[Tree]:
        """Where a type constructor is wanted, `Either[E, _]` can only be a lambda."""
        lambdas = [underscores_as_lambda(one) for one in arguments]
        if all(new is old for new, old in zip(lambdas, arguments, strict=True)):
            return arguments
        one = self.declaration(function) or next(iter(self.holders(function)), None)
        own = one.parameters if isinstance(one, Declaration) else []
        return [
            lambdas[n] if n < len(own) and own[n].parameters else argument
            for n, argument in enumerate(arguments)
        ]

    def _applied(self, head: Value, arguments: list[Value]) -> Value:
        name = head.args[0] if isinstance(head, Term) and head.functor == "ref" else None
        if name in ("scala.&", "scala.|") and len(arguments) == 2:
            return make("and" if name == "scala.&" else "or", *arguments)
        return head if is_a(head, "gap") else make("app", head, make_list(arguments))

    def _tuple(self, parts: list[Value]) -> Value:
        if self.table.declaration("class", f"scala.Tuple{len(parts)}"):
            return standard_class(f"scala.Tuple{len(parts)}", *parts)
        return as_pairs(parts)

    def _binding(self, tree: Tree, site: Site) -> Value:
        match tree:
            case ("lambda", parameters, body):
                inner = site.inside({"kind": "binder", "parameters": parameters})
                return make(
                    "lam", self.parameters(inner.scope, site.bound, "free"), self.type(body, inner)
                )
            case ("dependent", values, _, contextual):
                method = self._method(tree, site)
                own = {make("bp", one["name"]) for one in values}
                name = _function_class(len(values), contextual)
                if own & set(bottom_up([method.args[2]])):
                    return make("depfun", name, method)
                sides = [self.type(one["type"], site) for one in values]
                return standard_class(name, *sides, method.args[2])
            case ("poly", parameters, ("function" | "dependent", *_) as function):
                inner = site.inside({"kind": "binder", "parameters": parameters})
                info = make(
                    "poly", self.parameters(inner.scope, site.bound), self._method(function, inner)
                )
                return make(
                    "refined",
                    standard_class("scala.PolyFunction"),
                    key_term((False, "apply")),
                    info,
                )
            case ("refined", parent, members):
                return self._refined(self.type(parent, site), members, site)
            case ("match", scrutinee, upper, cases):
                head = (
                    self.type(scrutinee, site),
                    self.type(upper, site) if upper else "undeclared",
                )
                return make("match", *head, make_list(self._case(one, site) for one in cases))
        return self._from_code(tree, site)

    def _method(self, function: Tree, site: Site) -> Term:
        form, parts, result, contextual = function
        if form == "function":
            parts = [{"kind": "val", "name": f"x${n}", "type": t} for n, t in enumerate(parts, 1)]
        inner = site.inside({"kind": "binder", "lists": [("plain", parts)]})
        arguments = self._arguments(inner.scope.values, site.bound)
        return make(
            "method", "using" if contextual else "plain", arguments, self.type(result, inner)
        )

    def _refined(self, parent: Value, members: list[Record], site: Site) -> Value:
        depth = sum(one.kind == "refinement" for one in site.scope.enclosing())
        inner = site.inside({"kind": "refinement", "name": f"this${depth}", "members": members})
        # Scala 3 also lets a refinement name the type members of its parent.
        own = {one["name"] for one in members}
        inner.scope.record["members"] = members + [
            {"kind": "type", "name": name}
            for form, name in set(names_in(members))
            if form == "name" and name not in own and self.behind(parent, (True, name))
            if self.lookup((True, name), site.scope, site.at, site.bound) is None
        ]
        found = parent
        for one in inner.scope.members[: len(members)]:
            info = self.bounds(one, site.bound) if one.key[0] else self.signature(one, site.bound)
            found = make("refined", found, key_term(one.key), info)
            if one.kind == "var":
                found = make("refined", found, key_term((False, f"{one.name}_=")), setter(info))
        this = make("bp", inner.scope.name)
        return make("rec", this, found) if this in bottom_up([found]) else found

    def _case(self, case: Tree, site: Site) -> Term:
        pattern, result, *stated = case
        words = [name for form, name in names_in(pattern) if form == "name" and name[0].islower()]
        names = stated[0] if stated else list(dict.fromkeys(words)) if pattern[0] != "name" else []
        parameters = [{"kind": "parameter", "name": name} for name in names]
        inner = site.inside({"kind": "binder", "parameters": parameters})
        tested = self.type(pattern, inner)
        wild: dict[Value, Value] = {make("wild", "nothing", "any"): make("some", "nothing", "any")}
        tested = "any" if is_a(tested, "wild", "some") else replaced(tested, wild)
        variables = make_list(make("bv", name) for name in names)
        return make("case", variables, tested, self.type(result, inner))

    def _from_code(self, tree: Tree, site: Site) -> Value:
        """The forms that source/bodies.py gives to what code leaves unwritten."""
        match tree:
            case ("typeof", path, at):
                found = self.term(path, self._before(site, at))
                if is_a(found, "this") or is_a(found, "gap"):
                    return found
                return self.gap(INFERRED, site) if is_a(found, "package") else make("typeof", found)
            case ("input", function, arity, position):
                return make(
                    "part", self.type(function, site), _function_class(arity, False), position
                )
            case ("output", function, arity):
                return make("part", self.type(function, site), _function_class(arity, False), arity)
            case ("argument", callee, lists, result, position):
                given = make_list(make_list(self.type(one, site) for one in ones) for ones in lists)
                wanted = self.type(result, site) if result else "any"
                return make("expected", self.term(callee, site), given, wanted, position)
            case ("instance", _, _):
                return self._instance(tree, site)[0]
            case ("field", whole, instance, position):
                one = self._instance(instance, site)[1]
                fields = one.lists[0][1] if one and one.lists else []
                if position < len(fields) and fields[-1]["type"][0] != "repeated":
                    return make(
                        "typeof", make("dot", self.term(whole, site), fields[position].name)
                    )
                return self.gap("what an extractor gives", site)
        return self.gap("a type of a form that is not read", site)

    def _before(self, site: Site, at: int) -> Site:
        """A scrutinee stands outside the case whose variables get their types from it."""
        scope = next(one for one in site.scope.enclosing() if one.at <= at or one.owner is None)
        return Site(scope, at)

    def _instance(self, tree: Tree, site: Site) -> tuple[Value, Declaration | None]:
        """The case class that a pattern tests for, with a new variable for each parameter."""
        _, named, at = tree
        if isinstance(named, int):
            head: Value | None = standard_class(f"scala.Tuple{named}")
        elif named and named[0] == "dot":
            head = self.member(self.term(named[1], site), (True, named[2]))
        else:
            head = named and self.lookup((True, named[1]), site.scope, site.at)
        one = next(iter(self.holders(head)), None) if head else None
        if not head or not isinstance(one, Declaration) or "case" not in one.flags:
            return self.gap("an extractor", site), None
        case = next(scope for scope in site.scope.enclosing() if scope.kind == "block")
        made = [
            case.child(
                {"kind": "parameter", "name": f"{own.name}${at}", "at": at, "copies": own}
                | {"flags": ["nameless"]}
            )
            for own in one.parameters
        ]
        variables = [self.reference(own) for own in made]
        for own in made:
            own.record["renaming"] = dict(
                zip(map(self.reference, one.parameters), variables, strict=True)
            )
        return (make("app", head, make_list(variables)) if made else head), one


def _function_class(arity: int, contextual: bool) -> str:
    return f"scala.{'Context' if contextual else ''}Function{arity}"


def as_pairs(parts: list[Value]) -> Value:
    found: Value = make("val", "scala.EmptyTuple")
    for part in reversed(parts):
        found = standard_class("scala.*:", part, found)
    return found


def setter(getter: Value) -> Term:
    assert isinstance(getter, Term)
    given = make_list([make("arg", make("bp", "x$1"), getter.args[0])])
    return make("method", "plain", given, standard_class("scala.Unit"))
