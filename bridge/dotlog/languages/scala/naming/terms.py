"""Turns an unresolved type into a term of the rules, by resolving its names."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from typing import NamedTuple, TypeVar, cast

from dotlog.core.running.hosts import program_for
from dotlog.languages.scala import trees
from dotlog.languages.scala.calculus import scala_rules, strategy
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.naming.memory import Memory
from dotlog.languages.scala.naming.scopes import Bound, Scopes, is_a, key_term, package
from dotlog.languages.scala.naming.table import CODE, QUESTION, Table
from dotlog.languages.scala.source.headers import derived_for_constructors
from dotlog.languages.scala.source.types import underscores_as_lambda
from dotlog.languages.scala.trees import ALL_NAMES, Apply, Name, Position, Record, Side, Tree
from dotlog_engine.runs import Budget, slices
from dotlog_engine.terms import Term, Value, bottom_up, make, make_list

OBJECT = make("cls", "none", "java.lang.Object")
INFERRED = "an inferred type"
_EXTREMES = {"scala.Any": "any", "scala.Nothing": "nothing"}
_Part = TypeVar("_Part")


class Site(NamedTuple):
    """Where a type is written."""

    scope: Declaration
    at: int
    bound: Bound = ()

    @staticmethod
    def of(declaration: Declaration, binds: bool = False) -> Site:
        return Site(declaration, -1, (declaration,) if binds else ())

    def inside(self, record: Record) -> Site:
        # A parameter's scope hides the members of the class whose header it is in.
        owner = self.scope.child(Record("parameter")) if self.at < 0 else self.scope
        return self._replace(scope=owner.child(replace(record, at=self.at)), at=0)


class Missing(NamedTuple):
    """A name in a question that means nothing. `holder` is what it was selected from."""

    name: str
    is_type: bool
    at: int
    holder: Value | None


def standard_class(name: str, *arguments: Value) -> Term:
    head = make("cls", "none", name)
    return make("app", head, make_list(arguments)) if arguments else head


def replaced(term: Value, pairs: dict[Value, Value]) -> Value:
    done = dict(pairs)
    for part in bottom_up([term], pairs) if pairs else ():
        done[part] = make(part.functor, *[done.get(argument, argument) for argument in part.args])
    return done.get(term, term)


def unplaced(term: Value) -> Value:
    """Without the names of files, which are no part of what a declaration says."""
    marked = [part for part in bottom_up([term]) if part.functor in ("gap", "file")]
    return replaced(term, {part: part.functor for part in marked})


class Resolver:
    """`state` gives the rules a fact about declarations, and `infer` a type that is left out."""

    def __init__(
        self,
        table: Table,
        state: Callable[[Resolver, Term], Value],
        infer: Callable[[Resolver, Declaration], Value | str],
    ) -> None:
        self._infer = infer
        self.table, self.sources, self.memory, self._state = table, table.sources, Memory(), state
        self.scopes = Scopes(table, self.memory, self)
        # While a question is read: its missing names, and where each term of it stands.
        self._missing: list[Missing] = []
        self._offsets: dict[Value, int] = {}
        # For each type variable of a pattern: the parameter that it copies, and a renaming.
        self.copies: dict[Declaration, tuple[Declaration, dict[Value, Value]]] = {}
        self._attached: dict[object, object] = {}

    def attached(self, make_part: Callable[[Resolver], _Part]) -> _Part:
        """What an upper layer keeps about this program. It is made once, and released with the
        resolver; in a table of its own, even a weak one, it would keep the resolver alive."""
        if make_part not in self._attached:
            self._attached.setdefault(make_part, make_part(self))
        return cast(_Part, self._attached[make_part])

    @contextmanager
    def asking(
        self, question: Declaration | None
    ) -> Iterator[tuple[list[Missing], dict[Value, int]]]:
        """Questions on several threads share one resolver, and take turns."""
        with self.table.lock:
            before = self.scopes.question, self._missing, self._offsets
            self.scopes.question, self._missing, self._offsets = question, [], {}
            try:
                yield self._missing, self._offsets
            finally:
                self.scopes.question, self._missing, self._offsets = before

    def fact(self, question: Term) -> Value:
        return self._state(self, question)

    def by_the_rules(self, entry: str, inputs: Sequence[Value]) -> list[Value]:
        """Raises OutOfBudget."""
        options, limits = self.sources.options, {"depth": strategy("depths")[0]}
        program = program_for(scala_rules(), "search", options.engine)
        with closing(program.start(entry, inputs, limits, None, None, self.fact)) as run:
            return [solution[0] for solution in slices(run, Budget(options.timeout)) if solution]

    def gap(self, what: str, site: Site) -> Term:
        is_asked = site.scope.origin.kind == QUESTION
        return make("gap", what if is_asked else f"{what} ({site.scope.place})")

    def declared(self, declaration: Declaration, side: Side) -> Value:
        """With nothing bound."""
        found = self.memory.once(
            ("declared", declaration, side), lambda: self.side(declaration, side, ()), None
        )
        return found or self.gap("a cyclic declaration", Site.of(declaration))

    def side(self, declaration: Declaration, side: Side, bound: Bound) -> Value:
        """One side of a declaration. Those of a type constructor are lambdas."""
        site = Site(
            declaration,
            -1,
            (*bound, declaration) if declaration.key[0] and not declaration.is_template else bound,
        )
        tree = declaration.record.side(side)
        is_implied = "bound" in declaration.flags and isinstance(tree, Position | trees.Gap)
        if side == "type" and (tree is None or is_implied):
            inferred = self._inferred(declaration, bound)
            if not is_a(inferred, "gap") or not isinstance(tree, Position):
                return inferred
        if isinstance(tree, trees.Match) and declaration.record.upper:
            tree = tree._replace(bound=declaration.record.upper)
        found = self.type(tree, site) if tree else "nothing" if side == "lower" else "any"
        if side == "type" and self._may_be_null(declaration, tree):
            found = make("or", found, standard_class("scala.Null"))
        is_unbounded = side == "lower" and found == "nothing"
        if (
            declaration.kind in ("type", "parameter")
            and declaration.parameters
            and not is_unbounded
        ):
            is_alias = side == "type" and "opaque" not in declaration.flags
            return make(
                "lam",
                self.parameters(declaration, site.bound, "free" if is_alias else "inv"),
                found,
            )
        return found

    def _inferred(self, declaration: Declaration, bound: Bound) -> Value:
        """A gap says why it is not known."""
        found = self._infer(self, declaration)
        if isinstance(found, str) and found not in _EXTREMES.values():
            why = f", which needs {found}" if found else ""
            what = f"{INFERRED}, that of `{declaration.name}` ({declaration.place}){why}"
            return make("gap", make("inferred", what))
        parameters = [p for owner in bound for p in (*owner.parameters, *owner.values)]
        return replaced(
            found, {self.scopes.reference(p): self.scopes.reference(p, bound) for p in parameters}
        )

    def _may_be_null(self, declaration: Declaration, tree: Tree | None) -> bool:
        """Under explicit nulls, Java's references do, but for its constants and `toString`."""
        is_java = "java" in declaration.flags or (
            declaration.owner is not None and "java" in declaration.owner.flags
        )
        is_reference = not isinstance(tree, trees.Standard) and not trees.is_repeated(tree)
        is_exempt = "enum" in declaration.flags or declaration.name == "toString"
        return self.sources.explicit_nulls and is_java and is_reference and not is_exempt

    def parameters(self, owner: Declaration, bound: Bound, unmarked: str = "inv") -> Value:
        return make_list(
            make(
                "param",
                self.scopes.reference(parameter, bound),
                parameter.record.variance or unmarked,
                self.side(parameter, "lower", bound),
                self.side(parameter, "upper", bound),
            )
            for parameter in owner.parameters
        )

    def parents(self, template: Declaration) -> list[Value]:
        def compute() -> list[Value]:
            found = [self._parent(tree, Site.of(template)) for tree in template.record.parents]
            is_universal = found[:1] == ["any"] or standard_class("scala.AnyVal") in found
            is_complete = "complete" in template.flags or template.full_name == "scala.Any"
            return found if is_universal or is_complete or OBJECT in found else [*found, OBJECT]

        return self.memory.once(("parents", template), compute, [])

    def _parent(self, tree: Tree, site: Site) -> Value:
        # A compiled call of a constructor has the class's type arguments, even after an alias.
        if isinstance(tree, Apply) and site.scope.origin.kind == "library":
            alias = self._named_by(head := self.type(tree.head, site))
            if alias and alias.kind == "type" and not alias.parameters:
                return head
        return self._completed(self.type(tree, site), self.gap("an inferred type argument", site))

    def _named_by(self, head: Value) -> Declaration | None:
        if isinstance(head, Term) and head.functor == "sel":
            found = self.scopes.behind(head.args[0], (True, head.args[1]))
            return found[0] if found and isinstance(found[0], Declaration) else None
        return self.scopes.declaration(head)

    def _completed(self, head: Value, argument: Value) -> Value:
        """A class that was written without its type arguments gets this one for each."""
        if (named := self._named_by(head)) and named.is_template and named.parameters:
            return make("app", head, make_list([argument] * len(named.parameters)))
        return head

    def signature(self, declaration: Declaration, bound: Bound = ()) -> Value:
        """The info of a value or a method."""
        if declaration.kind == "object":
            return make("stable", self.scopes.class_term(declaration))
        if "derived" in declaration.flags:
            declaration = self._as_derived(declaration)
        bound = (*bound, declaration)
        info = self.side(declaration, "type", bound)
        if not declaration.lists:
            is_stable = declaration.kind == "val" and not is_a(info, "byname")
            info = info.args[0] if isinstance(info, Term) and info.functor == "byname" else info
            info = make("stable" if is_stable else "nullary", info)
        for passing, values in reversed(declaration.lists):
            info = make("method", passing, self.arguments(values, bound), info)
        return (
            make("poly", self.parameters(declaration, bound), info)
            if declaration.parameters
            else info
        )

    def _as_derived(self, given: Declaration) -> Declaration:
        """What a `derives` clause adds depends on the kind of the type class."""
        assert isinstance(given.record.type, Apply) and given.owner
        type_class = self._named_by(self.type(given.record.type.head, Site.of(given)))
        taken = type_class.parameters[0].parameters if type_class and type_class.parameters else []
        if not taken:
            return given
        return given.owner.child(derived_for_constructors(given.record, len(taken)))

    def arguments(self, values: list[Declaration], bound: Bound) -> Value:
        return make_list(
            make("arg", make("bp", value.name), self.side(value, "type", bound)) for value in values
        )

    def bounds(self, declaration: Declaration, bound: Bound = ()) -> Value:
        """The info of a type that is no class."""
        if declaration.record.type and "opaque" not in declaration.flags:
            return make("bounds", alias := self.side(declaration, "type", bound), alias)
        sides = self.side(declaration, "lower", bound), self.side(declaration, "upper", bound)
        if declaration.record.type and declaration.owner:
            return make(
                "opaque",
                self.home(declaration.owner),
                *sides,
                self.side(declaration, "type", bound),
            )
        return make("bounds", *sides)

    def home(self, scope: Declaration) -> Value:
        """What stands for the inside of a class or a file, where its opaque types are open."""
        return self.scopes.this(scope) if scope.is_template else make("file", scope.origin.name)

    def path(self, tree: Tree | None, scope: Declaration, at: int) -> Value:
        return self.type(tree or trees.Gap(INFERRED), Site(scope, at))

    def _named(self, tree: Name, site: Site) -> Value:
        name, is_type, _, at = tree
        if (holder := self.type(tree.holder, site) if tree.holder else None) is None:
            found = self.scopes.lookup((is_type, name), site.scope, site.at, site.bound)
        else:
            found = self.scopes.select(holder, (is_type, name))
        is_asked = site.scope.origin.kind in (QUESTION, CODE)
        if found is None:
            self._missing += [Missing(name, is_type, at, holder)] if is_asked else []
            outer = f"{holder.args[0]}." if isinstance(holder, Term) else ""
            return self.gap(f"`{outer}{name}`, which no source or library declares", site)
        if skip := self._hiding_skip(name, found, site):
            return make("gap", f"a syntax error ({skip.place}), which may declare `{name}`")
        if is_a(holder, "gap") and isinstance(holder, Term) and isinstance(holder.args[0], str):
            return make("gap", holder.args[0].replace("`, which no", f".{name}`, which no", 1))
        if is_asked:
            self._offsets.setdefault(found, at)
        return found

    def _hiding_skip(self, name: str, found: Value, site: Site) -> Declaration | None:
        """A declaration that was skipped, and may hide or overload what the name was taken for."""
        for skip in self.sources.skips_declaring(name):
            owner, named = skip.owner, self.scopes.declaration(found)
            assert owner is not None
            is_around = owner in site.scope.enclosing()
            if named and named.owner is owner and named.kind != "def":
                continue
            if named and not named.is_static and not named.is_member:
                is_in_reach = is_around and owner.kind == "block"
            elif ALL_NAMES in skip.record.selectors:
                is_in_reach = is_around
            else:
                is_in_reach = is_around or (owner.kind in ("package", "object") and owner.is_static)
            if is_in_reach:
                return skip
        return None

    def _this(self, name: str | None, at: int, site: Site) -> Value:
        for scope in site.scope.enclosing():
            if scope.kind == "refinement" and name is None:
                return make("bp", scope.name)
            if scope.is_template and name in (None, scope.name):
                return self.scopes.this(scope)
        if site.scope.origin.kind == QUESTION:
            self._missing.append(Missing(f"{name}.this" if name else "this", False, at, None))
        return self.gap("`this` outside its class", site)

    def type(self, tree: Tree, site: Site) -> Value:
        """Also a path, or a package."""
        match tree:
            case Name():
                return self._named(tree, site)
            case trees.Package(name):
                return package(name)
            case trees.This(named, at):
                return self._this(named, at, site)
            case trees.Standard(name):
                return _EXTREMES.get(name) or standard_class(name)
            case trees.Single(path):
                found = self.type(path, site)
                return self.gap("a package as a type", site) if is_a(found, "package") else found
            case trees.Resolved(term):
                return term
            case trees.Raw(head):
                return self._completed(self.type(head, site), make("wild", "nothing", "any"))
            case Apply(head, arguments):
                given = self._with_placeholders(function := self.type(head, site), arguments)
                return self._applied(function, [self.type(argument, site) for argument in given])
            case trees.Compound(form, parts):
                operands = [self.type(part, site) for part in parts]
                return self._tuple(operands) if form == "tuple" else make(form, *operands)
            case trees.Constant(name, text):
                return make("lit", name, text)
            case trees.Wild(lower, upper, sign):
                below = self.type(lower, site) if lower else "nothing"
                above = self.type(upper, site) if upper else "any"
                return make("wild" if sign == "?" else "some", below, above)
            case trees.Function(inputs, result, is_contextual):
                sides = [self.type(side, site) for side in [*inputs, result]]
                return standard_class(_function_class(len(inputs), is_contextual), *sides)
            case trees.Gap(what):
                return self.gap(what, site)
            case trees.Placeholder():
                return self.gap("a `*` that is no type argument", site)
            case trees.Extractor():
                return self._instance(tree, site)[0]
            case Position():
                types = self.by_the_rules("type_at", [self._position(tree, site)])
                inferred = self.gap(INFERRED, site)
                return replaced(types[0], {make("gap", INFERRED): inferred}) if types else inferred
        return self._binding(tree, site)

    def _with_placeholders(self, function: Value, arguments: Sequence[Tree]) -> Sequence[Tree]:
        """Where a type constructor is wanted, `Either[E, _]` can only be a lambda."""
        lambdas = [underscores_as_lambda(argument) for argument in arguments]
        if all(new is old for new, old in zip(lambdas, arguments, strict=True)):
            return arguments
        named = self.scopes.declaration(function) or self._named_by(function)
        parameters = named.parameters if named else []
        return [
            lambdas[n] if n < len(parameters) and parameters[n].parameters else argument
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
            case trees.Generic(parameters, body, True):
                inner = site.inside(Record("binder", parameters=parameters))
                declared = self.parameters(inner.scope, site.bound, "free")
                return make("lam", declared, self.type(body, inner))
            case trees.Method((passing, values)):
                method = self._method(tree, site)
                name = _function_class(len(values), passing != "plain")
                if {make("bp", value.name) for value in values} & set(bottom_up([method.args[2]])):
                    return make("depfun", name, method)
                sides = [self.type(value.type, site) for value in values if value.type]
                return standard_class(name, *sides, method.args[2])
            case trees.Generic(parameters, trees.Function() | trees.Method() as function):
                inner = site.inside(Record("binder", parameters=parameters))
                declared = self.parameters(inner.scope, site.bound)
                info, key = (
                    make("poly", declared, self._method(function, inner)),
                    make("term", "apply"),
                )
                return make("refined", standard_class("scala.PolyFunction"), key, info)
            case trees.Refined(parent, members):
                return self._refined(self.type(parent, site), members, site)
            case trees.Match(scrutinee, upper, cases):
                head = self.type(scrutinee, site), self.type(upper, site) if upper else "undeclared"
                return make("match", *head, make_list(self._case(case, site) for case in cases))
        return self.gap("a type of a form that is not read", site)

    def _method(self, function: trees.Function | trees.Method, site: Site) -> Term:
        if isinstance(function, trees.Method):
            values = function.values
        else:
            named = [
                Record("val", f"x${n}", type=written)
                for n, written in enumerate(function.inputs, 1)
            ]
            values = trees.ParameterList("using" if function.is_contextual else "plain", named)
        inner = site.inside(Record("binder", lists=[values]))
        arguments = self.arguments(inner.scope.values, site.bound)
        return make("method", values.passing, arguments, self.type(function.result, inner))

    def _refined(self, parent: Value, members: Sequence[Record], site: Site) -> Value:
        depth = sum(scope.kind == "refinement" for scope in site.scope.enclosing())
        # Scala 3 also lets a refinement name the type members of its parent.
        inherited = [
            Record("type", name)
            for name in set(trees.type_names(members)) - {member.name for member in members}
            if self.scopes.lookup((True, name), site.scope, site.at, site.bound) is None
            and self.scopes.behind(parent, (True, name))
        ]
        inner = site.inside(Record("refinement", f"this${depth}", members=[*members, *inherited]))
        found = parent
        for member in inner.scope.members[: len(members)]:
            info = (
                self.bounds(member, site.bound)
                if member.key[0]
                else self.signature(member, site.bound)
            )
            found = make("refined", found, key_term(member.key), info)
            if member.kind == "var":
                found = make("refined", found, key_term((False, f"{member.name}_=")), setter(info))
        this = make("bp", inner.scope.name)
        return make("rec", this, found) if this in bottom_up([found]) else found

    def _case(self, case: trees.Case, site: Site) -> Term:
        pattern, result, names = case
        if names is None:
            words = [] if isinstance(pattern, Name) else trees.type_names(pattern)
            names = [word for word in words if word[0].islower()]
        inner = site.inside(Record("binder", parameters=[Record("parameter", n) for n in names]))
        tested = self.type(pattern, inner)
        wild: dict[Value, Value] = {make("wild", "nothing", "any"): make("some", "nothing", "any")}
        tested = "any" if is_a(tested, "wild", "some") else replaced(tested, wild)
        variables = make_list(make("bv", name) for name in names)
        return make("case", variables, tested, self.type(result, inner))

    def _position(self, part: Tree | int | None, site: Site) -> Value:
        match part:
            case None | int():
                return "unknown" if part is None else part
            case Position("path", [path, int(at)]):
                # A scrutinee stands outside the case whose variables get their types from it.
                scope = next(
                    outer for outer in site.scope.enclosing() if outer.at <= at or not outer.owner
                )
                return make("path", self._position(path, Site(scope, at)), at)
            case Position("field", [whole, trees.Extractor() as extractor, int(number)]):
                case_class = self._instance(extractor, site)[1]
                fields = case_class.lists[0][1] if case_class and case_class.lists else []
                is_variadic = any(trees.is_repeated(field.record.type) for field in fields)
                names = make_list([] if is_variadic else [field.name for field in fields])
                return make("field", self._position(whole, site), names, number)
            case Position(form, parts):
                positions = [self._position(inner, site) for inner in parts]
                return (
                    make_list(positions)
                    if form == "list"
                    else make(form, *positions)
                    if positions
                    else form
                )
        return make("written", self.type(part, site))

    def _instance(self, tree: trees.Extractor, site: Site) -> tuple[Value, Declaration | None]:
        """The case class that a pattern tests for, with a new variable for each parameter."""
        head: Value | None = None
        match tree.named:
            case int(length):
                head = standard_class(f"scala.Tuple{length}")
            case Name(name, _, None):
                head = self.scopes.lookup((True, name), site.scope, site.at)
            case Name(name, _, holder) if holder:
                head = self.scopes.member(self.type(holder, site), (True, name))
        case_class = next(iter(self.scopes.holders(head)), None) if head else None
        if not head or not isinstance(case_class, Declaration) or "case" not in case_class.flags:
            return self.gap("an extractor", site), None
        case = next(scope for scope in site.scope.enclosing() if scope.kind == "block")
        made = {
            parameter: case.child(
                Record("parameter", f"{parameter.name}${tree.at}", ("nameless",), at=tree.at)
            )
            for parameter in case_class.parameters
        }
        renaming = {
            self.scopes.reference(parameter): self.scopes.reference(made[parameter])
            for parameter in made
        }
        self.copies |= {new: (parameter, renaming) for parameter, new in made.items()}
        return (make("app", head, make_list(renaming.values())) if made else head), case_class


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
