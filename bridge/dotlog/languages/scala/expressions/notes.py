"""The facts that only inference and the search for givens ask for. No derivation rests on them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from dotlog.languages.scala import trees
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.expressions.access import constructor_access, member_access, package_of
from dotlog.languages.scala.expressions.names import OF_ANY
from dotlog.languages.scala.naming.scopes import bounds_of_givens, head_of, is_a, package
from dotlog.languages.scala.naming.shapes import access, companion, constructor, other_constructors
from dotlog.languages.scala.naming.table import CODE
from dotlog.languages.scala.naming.terms import Resolver, Site
from dotlog_engine.terms import Term, Value, make, make_list

_FLAGS = ("implicit", "given", "extension", "macro", "transparent", "inline", "abstract", "java")
_OF_A_SETTER = make_list([make("bp", "x$1")])


class Implicit(NamedTuple):
    """An implicit definition. An export gives it another owner, and perhaps another name."""

    name: str
    declaration: Declaration
    owner: Declaration | None


def _yes(holds: object) -> str:
    return "yes" if holds else "no"


def is_implicit(one: Declaration) -> bool:
    """An implicit class of a library has a method beside it."""
    lists = one.owner.lists if one.owner and one.kind in ("val", "var") else []
    is_passed = any(passing != "plain" and one in own for passing, own in lists)
    is_value = one.kind != "class" or (one.origin.kind != "library" and "given" not in one.flags)
    return is_value and (is_passed or "implicit" in one.flags)


def _calling_marks(member: Declaration, namesakes: list[Declaration]) -> Iterator[Value]:
    """What the methods that it may override mean for its calls."""
    alike = [other for other in namesakes if len(other.values) == len(member.values)]
    # Only what Java or Scala 2 has declared may be called without its `()`.
    is_strict = all(d.origin.kind in ("source", CODE) or "scala3" in d.flags for d in alike)
    if is_strict and member.name not in OF_ANY:
        yield "parenthesised"
    for other in [other for other in alike if other.owner is not member.owner]:
        pairs = zip(member.values, other.values, strict=True)
        if any(new.name != old.name and "default" in old.flags for new, old in pairs):
            yield "inherits_defaults"


def _adds_values(tree: trees.Tree | None) -> bool:
    if not isinstance(tree, trees.Refined):
        return False
    return any(one.kind != "type" for one in tree.members) or _adds_values(tree[0])


def _intersected(tree: trees.Tree | None) -> list[trees.Tree | None]:
    match tree:
        case trees.Compound("and", parts) | trees.Apply(trees.Name("&"), parts):
            return [own for part in parts for own in _intersected(part)]
    return [tree]


class Notes:
    """Each method `of_NAME` answers the fact NAME. Its first argument is a declaration."""

    def __init__(self, resolver: Resolver) -> None:
        self.resolver, self.scopes = resolver, resolver.scopes

    def answer(self, question: Term) -> Value | None:
        subject, *others = question.args
        if question.functor == "field_number":
            found = re.fullmatch(r"_([1-9]\d?)", subject)
            return int(found[1]) - 1 if found else "none"
        if question.functor == "is_subpackage":
            return _yes(not others[0] or f"{subject}.".startswith(f"{others[0]}."))
        if question.functor == "setter":
            return f"{subject}_="
        if (method := getattr(self, f"of_{question.functor}", None)) is None:
            return None
        is_class = isinstance(subject, str)
        one = self.resolver.table.declaration("class", subject) if is_class else None
        one = one or self.scopes.declaration(subject)
        return method(one, *others) if one else "[]" if question.functor in _LISTS else "none"

    def ancestors(self, template: Declaration) -> list[Declaration]:
        """Itself first."""

        def compute() -> list[Declaration]:
            found = [template]
            for one in found:
                parents = [o for p in self.resolver.parents(one) for o in self.scopes.holders(p)]
                found += [
                    own for own in dict.fromkeys(parents) if isinstance(own, Declaration)
                    if own not in found
                ]  # fmt: skip
            return found

        return self.resolver.memory.once(("ancestors", template), compute, [template])

    def _owner(self, one: Declaration) -> str:
        is_member = one.owner is not None and one.owner.is_template
        return self.resolver.table.class_identity(one.owner) if one.owner and is_member else "none"

    def flags(self, member: Declaration) -> list[Value]:
        declared = {*member.flags} - ({"transparent"} if member.name in ("summon", "nn") else set())
        found: list[Value] = [flag for flag in _FLAGS if flag in declared]
        found += member_access(self.resolver.table, member)
        if member.kind == "var":
            found.append("var")
        if {"abstract", "override"} <= declared and member.record.body is not None:
            found.append("abstract_override")
        if member.owner and "@partial" in member.owner.flags:
            found.append("partial")
        counts = [flag.split()[1] for flag in declared if flag.startswith("leading ")]
        return found + [make("extension_parameters", int(count)) for count in counts]

    def _note(self, member: Declaration, *marks: Value) -> Value:
        values, table = [] if member.kind == "object" else member.values, self.resolver.table
        names = make_list([make("bp", value.name) for value in values])
        defaults = [make("bp", value.name) for value in values if "default" in value.flags]
        flags = make_list([*self.flags(member), *marks])
        if member.kind == "class":
            flags = make_list(constructor_access(table, member))
        owner = table.class_identity(member) if member.kind == "class" else self._owner(member)
        return make("about", names, owner, flags, make_list(defaults))

    def of_about(self, subject: Declaration, name: str | None = None) -> Value:
        """A note on the definition, or on each member of this name that a class has or inherits."""
        if name is None:
            return make_list([self._note(subject, *_calling_marks(subject, [subject]))])
        if name == "this":
            primary = [subject] if constructor(self.resolver, subject) != "none" else []
            others = [other for other in other_constructors(subject) if access(other) != "private"]
            return make_list(map(self._note, primary + others))
        owners = self.ancestors(subject)
        groups = [self._declared_or_exported(owner, name) for owner in owners]
        namesakes = [member for group in groups for member in group]
        notes = [
            self._note(member, make("position", number), *_calling_marks(member, namesakes))
            for group in groups
            for number, member in enumerate(group)
        ]
        getter = (False, name.removesuffix("_="))
        notes += [
            make("about", _OF_A_SETTER, self._owner(member), make_list(self.flags(member)), "[]")
            for owner in (owners if name.endswith("_=") else ())
            for member in owner.declared.get(getter, ())
            if member.kind == "var"
        ]
        return make_list(notes)

    def _declared_or_exported(self, owner: Declaration, name: str) -> list[Declaration]:
        if (False, name) in owner.declared or not owner.exports:
            return owner.declared.get((False, name), [])
        match self.scopes.brought_in(owner.exports, (False, name)):
            case Term("dot", (holder, original)):
                return self.scopes.declarations(holder, (False, original))
        return []

    def of_access(self, template: Declaration) -> Value:
        flags = make_list(member_access(self.resolver.table, template))
        return make("access", self._owner(template), flags)

    def of_unread_constructors(self, template: Declaration) -> Value:
        """From where a constructor is accessible that the rules are not told of."""
        if "java" in template.flags:
            return package(package_of(template))
        is_any_private = any("private" in other.flags for other in other_constructors(template))
        identity = self.resolver.table.class_identity(template)
        return make("class", identity) if is_any_private else "none"

    def of_is_java_companion(self, value: Declaration) -> Value:
        return _yes(value.kind == "object" and "java" in value.flags)

    def of_overloads(self, one: Declaration) -> Value:
        is_top = one.kind == "def" and one.owner is not None and one.owner.kind == "package"
        own = self.resolver.sources.find(package_of(one), one.key) if is_top else []
        return make_list(map(self.scopes.reference, [o for o in own if o.kind == "def"] or [one]))

    def of_self(self, one: Declaration) -> Value:
        return self.scopes.this(one)

    def of_class_of_object(self, one: Declaration) -> Value:
        other = companion(one) if one.kind == "object" else None
        return self.scopes.class_term(other) if other else "none"

    def of_is_sugared(self, one: Declaration) -> Value:
        return _yes("case" in one.flags and one.kind == "class" and one.origin.kind != "library")

    def of_is_read_whole(self, one: Declaration) -> Value:
        own = companion(one) if one.kind == "object" else one
        has_skip = any(part.kind == "skip" and "inner" not in part.flags for part in one.members)
        is_sugared = own and {"case", "enum"} & own.flags and own.origin.kind != "library"
        return _yes(is_sugared and not has_skip)

    def of_has_extractor(self, one: Declaration) -> Value:
        other = companion(one)
        own = other.declared.get((False, "unapply"), []) if other else []
        is_generated = "case" in one.flags and all("synthetic" in part.flags for part in own)
        return "generated" if is_generated else "none"

    def of_is_of_a_given(self, one: Declaration) -> Value:
        """Whether the class is the body of a given."""
        named = one.owner.declared.get((False, one.name), []) if one.owner else []
        return _yes(any("given" in own.flags for own in named))

    def of_has_own_annotation(self, one: Declaration) -> Value:
        """Whether it is a parameter or a local value whose type is written."""
        is_local = one.owner is not None and one.owner.kind not in ("package", "class", "object")
        return _yes(is_local and one.record.type and not isinstance(one.record.type, trees.Gap))

    def of_enum_of(self, one: Declaration) -> Value:
        own = self.ancestors(one)[1:] if {"enum", "case"} <= one.flags else []
        found = [self.resolver.table.class_identity(o) for o in own if "enum" in o.flags]
        return found[0] if found else "none"

    def of_transparent(self, one: Declaration) -> Value:
        is_standard = one.full_name.startswith(("scala.", "java."))
        is_listed = one.name in strategy("transparent") or one.full_name == "scala.reflect.Enum"
        return _yes("transparent" in one.flags or (is_standard and is_listed))

    def of_is_made_otherwise(self, one: Declaration) -> Value:
        if one.origin.kind == "prelude" and not self.resolver.sources.has_scala_library:
            return f"the givens of {one.name}, which need Scala's jars on --classpath"
        is_made = one.full_name in strategy("made_otherwise")
        return f"a {one.name} that the compiler may make" if is_made else "none"

    def of_homes(self, one: Declaration) -> Value:
        """Its companion, and the objects around it."""
        named = one.owner.declared.get((False, one.name), []) if one.owner else []
        if one.owner and one.owner.kind == "package" and one.name:
            named = self.resolver.sources.find(one.owner.full_name, (False, one.name))
        found = [own for own in named[:1] if own.kind == "object"]
        around = [own for own in one.enclosing() if own.kind == "object" and one.is_static]
        found += [own for own in around if not own.name.endswith("package")]
        return make_list(map(self.scopes.reference, dict.fromkeys(found)))

    def of_is_type_parameter(self, one: Declaration) -> Value:
        return _yes(one.kind == "parameter")

    def of_is_abstract_type(self, template: Declaration, name: str) -> Value:
        nearest = self.scopes.declarations(self.scopes.class_term(template), (True, name))[:1]
        return _yes(nearest and nearest[0].kind == "type" and not nearest[0].record.type)

    def of_enclosing_class(self, one: Declaration) -> Value:
        """The class or object that it is a member of, unless that stands for a package."""
        return "none" if one.owner and one.owner.name.endswith("package") else self._owner(one)

    def of_has_extension(self, one: Declaration, name: str) -> Value:
        own = [d for o in self.ancestors(one) for d in o.declared.get((False, name), ())]
        return _yes(any("extension" in d.flags for d in own))

    def of_converts_to(self, one: Declaration, name: str) -> Value:
        """The class of what the conversion of that name gives, or `any`."""
        own = one.declared.get((False, name), [])
        is_plain = len(own) == 1 and own[0].kind == "def" and not _adds_values(own[0].record.type)
        return self._head(own[0]) if is_plain else "any"

    def of_may_have(self, one: Declaration, name: str) -> Value:
        own = [(False, name) in o.declared or o.exports for o in self.ancestors(one)]
        return _yes(any(own) or self.gaps_among_parents(one) or "case" in one.flags)

    def implicit_members(self, template: Declaration) -> list[Implicit]:
        """Those that it declares, exports or inherits."""

        def compute() -> list[Implicit]:
            found: list[Implicit] = []
            for number, owner in enumerate(ancestors := self.ancestors(template)):
                declared = [member for members in owner.declared.values() for member in members]
                found += [
                    Implicit(member.name, member, owner)
                    for member in declared
                    if is_implicit(member)
                    and (owner is template or "private" not in member.flags)
                    and not self._is_overridden(member, ancestors[:number])
                ]
                found += self.exported(owner.exports)
            return found

        return self.resolver.memory.once(("implicit members", template), compute, [])

    def _is_overridden(self, member: Declaration, heirs: list[Declaration]) -> bool:
        for other in [other for heir in heirs for other in heir.declared.get(member.key, ())]:
            is_below = other.owner and member.owner in self.ancestors(other.owner)
            if len(other.values) == len(member.values) and (is_below or is_implicit(other)):
                pairs = zip(*[map(self._head, d.values) for d in (member, other)], strict=True)
                if all(left == right or "any" in (left, right) for left, right in pairs):
                    return True
        return False

    def exported(self, clauses: list[Declaration]) -> Iterator[Implicit]:
        """Unlike an import's, the `given` selector of an export takes no `implicit` member."""
        for clause in clauses:
            holder, selectors = self.scopes.imported_path(clause), clause.record.selectors
            templates = self.scopes.holders(holder) if holder and clause.owner else []
            for template in [found for found in templates if isinstance(found, Declaration)]:
                for name, member, _ in self.implicit_members(template):
                    names = [alias for selected, alias in selectors if selected == name]
                    wildcard = trees.ALL_GIVENS if "given" in member.flags else trees.ALL_NAMES
                    for alias in names or ([name] if wildcard in selectors else []):
                        if alias != "_" and "private" not in member.flags:
                            yield Implicit(alias, member, clause.owner)

    def gaps_of_exports(self, clauses: list[Declaration]) -> list[Value]:
        """Those from what was not read, from a package, or by type."""
        return [
            make("gap", f"an export ({clause.place})")
            for clause in clauses
            if bounds_of_givens(clause) or is_a(self.scopes.imported_path(clause), "gap", "package")
        ]

    def gaps_among_parents(self, template: Declaration) -> list[Value]:
        own = [p for one in self.ancestors(template) for p in self.resolver.parents(one)]
        skips = [m for one in self.ancestors(template) for m in one.members if m.kind == "skip"]
        found = [
            make("gap", f"a syntax error ({m.place})") for m in skips if "inner" not in m.flags
        ]
        return [*found, *[one for one in own if is_a(one, "gap")]]

    def of_implicits(self, template: Declaration) -> Value:
        rows = [
            make("offer", found.name, *self.described(found))
            for found in self.implicit_members(template)
            if self.is_candidate(found.declaration)
        ]
        return make_list([*rows, *self.unread_members(template)])

    def unread_members(self, template: Declaration) -> list[Value]:
        """The gaps behind which it may have more implicit members."""
        clauses = [clause for owner in self.ancestors(template) for clause in owner.exports]
        return self.gaps_among_parents(template) + self.gaps_of_exports(clauses)

    def is_candidate(self, one: Declaration) -> bool:
        plain = [values for passing, values in one.lists if passing == "plain"]
        return one.kind == "object" or not plain or (len(plain) == 1 and len(plain[0]) == 1)

    def described(self, found: Implicit, *marks: Value) -> tuple[Value, Value, Value, Value]:
        """The owner, the flags, and the classes that a candidate takes and yields."""
        name, one, owner = found
        flags = [*marks, *self.flags(one), make("name", name)]
        flags += ["conforms"] * (one.name == "$conforms") + ["class"] * (one.kind == "class")
        plain = [values[0] for passing, values in one.lists if passing == "plain" and values]
        takes = self._head(plain[0]) if plain and one.kind != "object" else "none"
        if one.kind == "object":
            yields = self.resolver.table.class_identity(one)
        else:
            yields = "any" if plain else self._head(one)
        if yields.startswith("scala.ContextFunction"):
            yields, flags = "any", [*flags, "contextual"]
        if yields == "any" and not plain and not self._may_extend(one):
            flags.append("no_extensions")
        is_member = owner is not None and owner.is_template
        home = self.resolver.table.class_identity(owner) if owner and is_member else "none"
        return home, make_list(flags), takes, yields

    def _may_extend(self, one: Declaration) -> bool:
        """Whether some part of the intersection that is its type may have an extension method."""
        for tree in _intersected(one.record.type):
            part = self.resolver.table.declaration("class", self._class_named(tree, one))
            if part is None or self.gaps_among_parents(part):
                return True
            if any("extension" in d.flags for o in self.ancestors(part) for d in o.members):
                return True
        return False

    def _head(self, one: Declaration) -> str:
        return self._class_named(one.record.type, one)

    def _class_named(self, tree: trees.Tree | None, one: Declaration) -> str:
        """No more is resolved, so that no more is read."""
        while isinstance(tree, trees.Apply | trees.Refined):
            tree = tree[0]
        is_plain = isinstance(tree, trees.Name | trees.Standard | trees.Raw | trees.Function)
        head = head_of(self.resolver.type(tree, Site.of(one))) if tree and is_plain else "any"
        is_class = isinstance(head, Term) and head.functor == "cls"
        name = str(head.args[1]) if isinstance(head, Term) and is_class else "any"
        return "any" if name in ("java.lang.Object", "scala.Singleton") else name


_LISTS = ("about", "overloads", "homes", "implicits")
