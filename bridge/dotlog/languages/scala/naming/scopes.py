"""Finds what a name means in a scope. It follows declarations only as far as names require."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Protocol

from dotlog.languages.scala import trees
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.declarations import Declaration, Key
from dotlog.languages.scala.naming.memory import Memory
from dotlog.languages.scala.naming.precedence import Binding, kinds_of_binding, shadowing_all
from dotlog.languages.scala.naming.table import CODE, QUESTION, Table, is_of_the_question, is_within
from dotlog.languages.scala.trees import ALL_GIVENS, ALL_NAMES, Apply, Name, Side, Tree
from dotlog_engine.terms import Term, Value, elements, make

# The declarations whose parameters are bound variables in the type at hand.
Bound = Collection[Declaration]
_EXTREMES = {"scala.Any": "any", "scala.Nothing": "nothing", "scala.AnyKind": "anykind"}
OF_AN_ENUM = ("values", "valueOf", "fromOrdinal")
# What Scala 3 adds to Predef.
_PATCHES, _PATCHED = "scala.runtime.stdLibPatches", ("summon", "nn")


def package(name: str) -> Term:
    return make("package", name)


_MANY_PARENTS: int = strategy("parents_of_a_syntax_object")


def is_a(term: Value | None, *functors: str) -> bool:
    return isinstance(term, Term) and term.functor in functors


def head_of(term: Value) -> Value:
    return head_of(term.args[0]) if isinstance(term, Term) and term.functor == "app" else term


def arguments_of(term: Value) -> list[Value]:
    return list(elements(term.args[1])) if isinstance(term, Term) and term.functor == "app" else []


def is_static_value(declaration: Declaration) -> bool:
    """An object or a value of an enum, of which there is one in all."""
    return declaration.is_static and (
        declaration.kind == "object" or (declaration.kind == "val" and "enum" in declaration.flags)
    )


def key_term(key: Key) -> Term:
    return make("type" if key[0] else "term", key[1])


def _is_in_a_header(declaration: Declaration) -> bool:
    if declaration.kind == "parameter":
        return True
    owner = declaration.owner
    return bool(
        owner
        and owner.is_template
        and declaration.origin.kind == "source"
        and declaration in owner.values
    )


def seen_from_outside(declaration: Declaration, at: int) -> int:
    """Where a place inside it lies for the imports around it. The compiler moves the values,
    methods and aliases at the top of a file behind the file's last import."""
    owner, is_moved = declaration.owner, declaration.kind in ("def", "val", "var", "type")
    is_moved = is_moved and declaration.origin.kind == "source"
    return max(at, owner.end) if owner and owner.kind == "package" and is_moved else at


def scopes_around(scope: Declaration, at: int) -> Iterator[tuple[Declaration, int]]:
    """From the innermost outward, each with the place in it."""
    for outer in scope.enclosing():
        yield outer, at
        at = -1 if _is_in_a_header(outer) else max(seen_from_outside(outer, at), outer.at, 0)


def sees_its_package(scope: Declaration) -> bool:
    """A file with a package clause does not see the members of the empty package."""
    return bool(scope.full_name) or not any(
        inner.kind == "package" and inner.end == scope.end for inner in scope.members[:3]
    )


def bounds_of_givens(clause: Declaration) -> Sequence[Tree]:
    """The types of an import's `given` selectors. There are none if one of those takes all."""
    bounds = clause.record.parents if clause.kind in ("import", "export") else ()
    return () if trees.Standard("scala.Any") in bounds else bounds


def _defined_in(scope: Declaration, key: Key, at: int) -> Declaration | None:
    """Only code that is checked sees the later values of its block: the rules refuse their use."""
    found = [parameter for parameter in (*scope.parameters, *scope.values) if parameter.key == key]
    if at >= 0 or not scope.is_template:
        found += [
            member
            for member in scope.declared.get(key, ())
            if scope.kind != "block"
            or scope.origin.kind == CODE
            or member.kind not in ("val", "var")
            or member.at <= at
            or {"bound", "lazy"} & member.flags
        ]
    return found[-1 if scope.kind == "block" else 0] if found else None


class Meanings(Protocol):
    """A name may be inherited or imported, so finding it takes the meaning of other names."""

    def declared(self, declaration: Declaration, side: Side) -> Value: ...
    def parents(self, template: Declaration) -> list[Value]: ...
    def path(self, tree: Tree | None, scope: Declaration, at: int) -> Value: ...
    def by_the_rules(self, entry: str, inputs: Sequence[Value]) -> list[Value]: ...


class Scopes:
    def __init__(self, table: Table, memory: Memory, meanings: Meanings) -> None:
        self.table, self.sources, self.memory, self.meanings = (
            table,
            table.sources,
            memory,
            meanings,
        )
        # The context of the question at hand.
        self.question: Declaration | None = None

    def declaration(self, term: Value) -> Declaration | None:
        match term:
            case Term("cls", (_, name)) | Term("this", (name,)):
                return self.table.declaration("class", name)
            case Term("ref" | "val" as sort, (name,)):
                if self.question and name.endswith(f"@{QUESTION}"):
                    assumed = self.question.declared.get((sort == "ref", name.rpartition("@")[0]))
                    return assumed[-1] if assumed else None
                return self.table.declaration(sort, name)
        return None

    def this(self, template: Declaration) -> Value:
        if template.kind == "object":
            return self.reference(template)
        return make("this", self.table.class_identity(template))

    def class_term(self, template: Declaration) -> Value:
        name = self.table.class_identity(template)
        is_inner = template.owner is not None and template.is_member and not template.is_static
        prefix = self.this(template.owner) if template.owner and is_inner else "none"
        return _EXTREMES.get(name) or make("cls", prefix, name)

    def reference(self, declaration: Declaration, bound: Bound = ()) -> Value:
        """The declaration, as a name inside its owner means it."""
        owner, is_type = declaration.owner, declaration.key[0]
        assert owner is not None
        if declaration.kind == "class":
            return self.class_term(declaration)
        if renamed := self._renamed(declaration):
            return renamed
        if owner.kind == "refinement":
            return make("sel" if is_type else "dot", make("bp", owner.name), declaration.name)
        if declaration.is_member and not is_static_value(declaration):
            return make("sel" if is_type else "dot", self.this(owner), declaration.name)
        if owner.kind == "binder" or owner in bound:
            return make("bv" if is_type else "bp", declaration.name)
        return make("ref" if is_type else "val", self.table.identity(declaration))

    def _renamed(self, alias: Declaration) -> Value | None:
        """A library's `type List[+A] = immutable.List[A]` is just another name for the class."""
        tree = alias.record.type
        if alias.origin.kind in ("source", QUESTION) or not tree or not alias.is_static:
            return None
        if alias.kind == "val" and isinstance(tree, trees.Single):
            return self.meanings.declared(alias, "type")
        if alias.kind != "type" or "opaque" in alias.flags:
            return None
        variables = [Name(parameter.name) for parameter in alias.parameters]
        given = tree.arguments if isinstance(tree, Apply) else ()
        if variables and [argument[:3] for argument in given] != [name[:3] for name in variables]:
            return None
        meaning = self.meanings.declared(alias, "type")
        if isinstance(meaning, Term) and meaning.functor == "lam" and is_a(meaning.args[1], "app"):
            meaning = meaning.args[1].args[0] if alias.parameters else meaning
        return meaning if is_a(meaning, "cls") else None

    def lookup(
        self, key: Key, scope: Declaration, at: int, bound: Bound = (), is_code: bool = False
    ) -> Value | None:
        """A negative `at` is in the header of the scope, where its members are not seen."""
        is_asked = scope.origin.kind in (QUESTION, CODE)
        is_bare = scope.origin.kind == QUESTION and scope.kind == "block" and not scope.members
        if is_bare and scope.owner and scope.owner.origin.kind == "source" and not scope.flags:
            # A question that declares nothing sees what its place does.
            place = key, scope.owner, max(at, scope.at, 0)
            found = self.memory.once(("lookup", *place), lambda: self._unambiguous(*place), None)
            return found or self.memory.once(
                ("unbound", key, scope.owner), lambda: self.unbound(*place[:2]), None
            )
        if is_asked:
            found = self._unambiguous(key, scope, at, bound)
        else:
            # In code that compiles no name is ambiguous, so the first binding shadows the others.
            found = next(
                (binding.meaning for binding in self.bindings(key, scope, at, bound)), None
            )
        return found or self.unbound(key, scope, is_code)

    def _unambiguous(
        self, key: Key, scope: Declaration, at: int, bound: Bound = ()
    ) -> Value | None:
        bindings = self.bindings(key, scope, at, bound)
        if (first := next(bindings, None)) is None or is_a(first.meaning, "gap"):
            return first and first.meaning
        if first.kind == "wildcard_import" and self._is_selected_by_type(first):
            return make("gap", f"whether the type of `{key[1]}` is among those that are imported")
        rivals = [binding for binding in bindings if not is_a(binding.meaning, "gap")]
        if not rivals:
            return first.meaning
        expanded = [self._expanded(binding) for binding in (first, *rivals)]
        if (winner := shadowing_all(expanded, self.sources.options.engine)) is None:
            return make("gap", f"`{key[1]}`, which is ambiguous here")
        return (first, *rivals)[expanded.index(winner)].meaning

    def _is_selected_by_type(self, binding: Binding) -> bool:
        is_bounded = binding.source and bounds_of_givens(binding.source)
        named = self._declaration_of(binding.meaning) if is_bounded else None
        return named is not None and "given" in named.flags

    def _expanded(self, binding: Binding) -> Binding:
        """Aliases of one type bind one entity."""
        named = self._declaration_of(binding.meaning)
        if named and named.kind == "type" and named.record.type and "opaque" not in named.flags:
            return binding._replace(meaning=self.meanings.declared(named, "type"))
        return binding

    def _declaration_of(self, meaning: Value) -> Declaration | None:
        if isinstance(meaning, Term) and meaning.functor in ("dot", "sel"):
            key = meaning.functor == "sel", meaning.args[1]
            return next(iter(self.declarations(meaning.args[0], key)), None)
        return self.declaration(meaning)

    def unbound(self, key: Key, scope: Declaration, is_code: bool = False) -> Value | None:
        """What lies around the outermost scope: the root package, and the root imports."""
        around = list(scope.enclosing())
        has_no_place = around[-1].kind == "package" and around[-1].origin.kind == QUESTION
        if has_no_place and (found := self._from_outside(key, True)) is not None:
            return found
        if not key[0] and self.sources.has_package(key[1]):
            return package(key[1])
        clauses = [clause for outer in around for clause in outer.imports]
        for root in (
            self.predef(clauses),
            *map(package, ("scala", "java.lang")),
            self.select(package(_PATCHES), (False, "Predef")) if key[1] in _PATCHED else None,
        ):
            if root is not None and (found := self.member(root, key)) is not None:
                if is_within(found, "scala.collection") and any(map(self._may_hide, clauses)):
                    return make("gap", f"an import that may hide `{key[1]}`")
                return found
        if key == (False, "_root_"):
            return package("")
        if any("sees all" in outer.flags for outer in around):
            return self._from_outside(key, True) or self._from_outside(key, False)
        return self._from_outside(key, False) if has_no_place and not is_code else None

    def predef(self, clauses: Iterable[Declaration]) -> Value | None:
        """None under an import from Predef, which takes the place of the compiler's."""
        predef = self.select(package("scala"), (False, "Predef"))
        is_replaced = any(
            self.imported_path(clause) == predef
            for clause in clauses
            if isinstance(path := clause.record.path, Name) and path.name == "Predef"
        )
        return None if is_replaced else predef

    def _may_hide(self, clause: Declaration) -> bool:
        """Without its library, `import scala.collection.mutable._` still changes what Map is."""
        if ALL_NAMES not in clause.record.selectors or self.sources.has_scala_library:
            return False
        path = clause.record.path
        return (
            trees.has_word(path, "mutable") or isinstance(path, Name) and path.name == "collection"
        )

    def candidates(self, key: Key, top: bool) -> list[Declaration]:
        found = [
            named
            for named in self.sources.by_name.get(key, [])
            if named.owner
            and top == (named.owner.kind == "package" or named.owner.name == "package")
        ]
        nearest = [named for named in found if named.origin.layer == found[0].origin.layer]
        return list({named.full_name: named for named in reversed(nearest)}.values())[::-1]

    def _from_outside(self, key: Key, top: bool) -> Value | None:
        if len(found := self.candidates(key, top)) != 1 or (owner := found[0].owner) is None:
            return None
        if owner.kind == "package":
            return self.member(package(owner.full_name), key)
        return self.reference(found[0])

    def bindings(
        self, key: Key, scope: Declaration, at: int, bound: Bound = ()
    ) -> Iterator[Binding]:
        """From the innermost scope outward, and in each by precedence."""
        kinds = kinds_of_binding(self.sources.options.engine)
        is_first = True
        for distance, (outer, place) in enumerate(scopes_around(scope, at)):
            for kind in kinds:
                # Any earlier binding shadows the lowest kind, so no library is read for it.
                if is_first or kind != kinds[-1]:
                    for meaning, source in self._bound_by(kind, key, outer, place, bound):
                        is_first = False
                        yield Binding(kind, distance, meaning, source)

    def _bound_by(
        self, kind: str, key: Key, scope: Declaration, at: int, bound: Bound
    ) -> list[tuple[Value, Declaration | None]]:
        """Each meaning, with its declaration or its import."""
        match kind:
            case "definition" if scope.kind != "package":
                if defined := _defined_in(scope, key, at):
                    return [(self.reference(defined, bound), defined)]
                if scope.is_template and at >= 0 and key == (False, scope.record.self_name):
                    return [(self.this(scope), None)]
            case "inherited" if scope.is_template and at >= 0 and key not in scope.declared:
                found = self.behind(this := self.this(scope), key)
                if found and (member := self.select(this, key)):
                    return [(member, found[0] if isinstance(found[0], Declaration) else None)]
            case "packaged_definition" if scope.kind == "package":
                rivals = scope.declared.get(key) or self.sources.of_the_user.find(
                    scope.full_name, key
                )
                in_the_file = [other for other in rivals if other.origin == scope.origin]
                return [(self.reference(other), other) for other in in_the_file[:1]]
            case "named_import" | "wildcard_import" if scope.imports:
                clauses = [
                    clause for clause in scope.imports if clause.at < at or clause.at == 0 <= at
                ]
                wildcards = kind == "wildcard_import"
                return self.memory.once(
                    ("imported", scope, len(clauses), key, wildcards),
                    lambda: [
                        (meaning, clause)
                        for clause in reversed(clauses)
                        if (meaning := self.imported(clause, key, wildcards))
                    ],
                    [],
                )
            case "package_member" if scope.kind == "package" and sees_its_package(scope):
                member = self.member(package(scope.full_name), key)
                return [(member, None)] if member else []
        return []

    def imported(self, clause: Declaration, key: Key, wildcards: bool) -> Value | None:
        selectors = clause.record.selectors
        if wildcards:
            has_all = {ALL_NAMES, ALL_GIVENS} & set(selectors)
            names = [key[1]] if has_all and all(name != key[1] for name, _ in selectors) else []
        else:
            names = [name for name, alias in selectors if alias == key[1] and name]
        if not names or (holder := self.imported_path(clause)) is None:
            return None
        found = self.member(holder, (key[0], names[0]))
        if found is None and not key[0] and names[0] in OF_AN_ENUM and self._is_an_enum(holder):
            return self.select(holder, (False, names[0]))
        if found is None and holder == package("") and clause.owner:
            # `import A as B` renames whatever A means there.
            found = self.lookup((key[0], names[0]), clause.owner, clause.at)
        if found is not None and wildcards:
            named = self.declaration(found) or next(iter(self.declarations(holder, key)), None)
            is_given = named is not None and "given" in named.flags
            return found if (ALL_GIVENS if is_given else ALL_NAMES) in selectors else None
        if found is None and not wildcards and self.member(holder, (not key[0], names[0])) is None:
            return make("gap", f"the import of `{names[0]}`, which no source or library declares")
        return found

    def _is_an_enum(self, holder: Value) -> bool:
        companion = self.declaration(holder)
        twins = (
            companion.owner.declared.get((True, companion.name), ())
            if companion and companion.owner
            else ()
        )
        return any("enum" in twin.flags for twin in twins)

    def imported_path(self, clause: Declaration) -> Value | None:
        owner = clause.owner
        assert owner is not None
        return self.memory.once(
            ("import", clause),
            lambda: self.meanings.path(clause.record.path, owner, clause.at),
            None,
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
            return self.memory.once(("in", name, key), lambda: self._in_package(name, key), None)
        if is_a(holder, "gap"):
            return holder
        named = self.declaration(holder) if is_a(holder, "val") else None
        if named and named.kind == "object" and key in named.declared:
            return self.reference(named.declared[key][0])
        return make("sel" if key[0] else "dot", holder, key[1])

    def at_the_root(self, words: Sequence[str], is_type: bool = False) -> Value | None:
        """What a full name means."""
        found: Value | None = package("")
        for number, word in enumerate(words, 1):
            found = found and self.select(found, (is_type and number == len(words), word))
        return found

    def _in_package(self, name: str, key: Key) -> Value | None:
        if named := self.table.top_level(name, key):
            return self.reference(named)
        if not key[0] and self.sources.has_package(inner := f"{name}.{key[1]}".lstrip(".")):
            return package(inner)
        for holder in self.sources.holders(name):
            if (found := self.member(self.reference(holder), key)) is not None:
                return found
        return self.brought_in(self.sources.of_the_user.exports.get(name, []), key)

    def brought_in(self, clauses: list[Declaration], key: Key) -> Value | None:
        found = (self.imported(clause, key, every) for every in (False, True) for clause in clauses)
        return next((meaning for meaning in found if meaning is not None), None)

    def behind(self, holder: Value, key: Key) -> list[Declaration | Value]:
        """The declarations of a member. A refinement or an export gives a term instead."""
        found: list[Declaration | Value] = []
        for nearest in self.holders(holder):
            if isinstance(nearest, Declaration):
                found += self._inherited(nearest, key)
            elif nearest.args[1:2] == (key_term(key),):
                found.append(nearest.args[2])
        return found

    def declarations(self, holder: Value, key: Key) -> list[Declaration]:
        return [found for found in self.behind(holder, key) if isinstance(found, Declaration)]

    def _inherited(self, template: Declaration, key: Key) -> list[Declaration | Value]:
        def compute() -> list[Declaration | Value]:
            if key in template.declared:
                return list(template.declared[key])
            if (exported := self.brought_in(template.exports, key)) is not None:
                return [exported]
            if (keys := self._keys_of_many_parents(template)) is not None and key not in keys:
                return []
            found = [
                member
                for parent in self.meanings.parents(template)
                for member in self.behind(parent, key)
            ]
            visible = [
                member
                for member in found
                if not isinstance(member, Declaration) or "private" not in member.flags
            ]
            return list(dict.fromkeys(visible))

        return self.memory.once(("inherited", template, key), compute, [])

    def _keys_of_many_parents(self, template: Declaration) -> set[Key] | None:
        """All that a library's class inherits, if it is made of so many traits that a walk through
        them for each name would be slow. None if it is not, or may inherit more."""

        def compute() -> set[Key] | None:
            lineage = [template]
            for ancestor in lineage:
                for parent in self.meanings.parents(ancestor):
                    for held in self.holders(parent):
                        if not isinstance(held, Declaration) or held.exports:
                            return None
                        lineage += [] if held in lineage else [held]
            return {key for ancestor in lineage for key in ancestor.declared}

        if template.origin.kind != "library" or len(template.record.parents) < _MANY_PARENTS:
            return None
        return self.memory.once(("inherited keys", template), compute, None)

    def holders(self, term: Value) -> list[Declaration | Term]:
        """The nearest classes and refinements whose members a value of the type has."""
        head = head_of(term)
        if (named := self.declaration(head)) and named.is_template:
            is_narrowed = is_a(head, "this") and named.record.self_type
            return [
                named,
                *(self.holders(self.meanings.declared(named, "self_type")) if is_narrowed else ()),
            ]
        if not isinstance(term, Term) or is_a(head, "gap", "cls"):
            return []

        def compute() -> list[Declaration | Term]:
            found = self.meanings.by_the_rules("holder_of", [0, term])
            named = [self.declaration(part) or part for part in found if isinstance(part, Term)]
            return [
                holder
                for holder in named
                if isinstance(holder, Declaration) or holder.functor != "cls"
            ]

        return self.memory.once(("holders", term), compute, [], not is_of_the_question(term))

    def member_keys(self, holder: Value) -> list[Key]:
        if isinstance(holder, Term) and holder.functor == "package":
            return list(self.sources.names(holder.args[0]))
        keys: list[Key] = []
        pending = list(self.holders(holder))
        for nearest in pending:
            if isinstance(nearest, Term):
                keys.append((nearest.args[1].functor == "type", nearest.args[1].args[0]))
                continue
            keys += nearest.declared
            parents = [
                found for parent in self.meanings.parents(nearest) for found in self.holders(parent)
            ]
            pending += [found for found in dict.fromkeys(parents) if found not in pending]
        return list(dict.fromkeys(keys))
