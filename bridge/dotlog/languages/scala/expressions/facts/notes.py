"""The facts that only inference and the search for givens ask for. No derivation rests on them."""

from __future__ import annotations

import re
from collections.abc import Iterator

from dotlog.languages.scala import trees
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.expressions.facts.access import (
    constructor_access,
    member_access,
    package_of,
)
from dotlog.languages.scala.expressions.names import OF_ANY
from dotlog.languages.scala.naming.scopes import head_of, is_a, package
from dotlog.languages.scala.naming.shapes import access, companion, constructor, other_constructors
from dotlog.languages.scala.naming.table import CODE
from dotlog.languages.scala.naming.terms import Resolver
from dotlog_engine.terms import Term, Value, make, make_list

_FLAGS = ("implicit", "given", "extension", "macro", "transparent", "inline", "abstract", "java")
# naming/facts.py states more of these than their libraries do.
_WITH_ADDITIONS = re.compile(r"scala\.Tuple\d+|java\.lang\.String")
_OF_A_SETTER = make_list([make("bp", "x$1")])


def _yes(holds: object) -> str:
    return "yes" if holds else "no"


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
        named = self.resolver.table.declaration("class", subject) if is_class else None
        named = named or self.scopes.declaration(subject)
        return method(named, *others) if named else "[]" if question.functor in _LISTS else "none"

    def ancestors(self, template: Declaration) -> list[Declaration]:
        """Itself first."""

        def compute() -> list[Declaration]:
            found = [template]
            for ancestor in found:
                parents = [
                    o for p in self.resolver.parents(ancestor) for o in self.scopes.holders(p)
                ]
                found += [
                    parent for parent in dict.fromkeys(parents) if isinstance(parent, Declaration)
                    if parent not in found
                ]  # fmt: skip
            return found

        return self.resolver.memory.once(("ancestors", template), compute, [template])

    def _whole_lineage(self, template: Declaration) -> list[Declaration] | None:
        """Its ancestors, if they have no member and no parent but those that are written."""

        def compute() -> list[Declaration] | None:
            ancestors = self.ancestors(template)
            is_open = self.gaps_among_parents(template) or any(
                c.origin.kind not in ("library", "prelude")
                or c.exports
                or "@partial" in c.flags
                or _WITH_ADDITIONS.fullmatch(c.full_name)
                for c in ancestors
            )
            return None if is_open else ancestors

        return self.resolver.memory.once(("whole lineage", template), compute, None)

    def of_parents_leading_to(self, template: Declaration, sought: Term) -> Value:
        """The positions of those that may have this ancestor or member."""
        sort, name = sought.functor, sought.args[0]
        ancestor = self.resolver.table.declaration("class", name) if sort == "class" else None
        is_unwritten = ancestor is None if sort == "class" else str(name).endswith("_=")
        if is_unwritten or name == "scala.Any" or self._whole_lineage(template) is None:
            return "none"

        def may_lead(parent: Value) -> bool:
            held = self.scopes.declaration(head_of(parent))
            if held is None or not held.is_template:
                return True
            if ancestor:
                return ancestor in self.ancestors(held)
            return any((sort == "type", name) in c.declared for c in self.ancestors(held))

        parents = self.resolver.parents(template)
        return make_list([position for position, parent in enumerate(parents) if may_lead(parent)])

    def _owner(self, member: Declaration) -> str:
        is_member = member.owner is not None and member.owner.is_template
        return (
            self.resolver.table.class_identity(member.owner)
            if member.owner and is_member
            else "none"
        )

    def flags(self, member: Declaration) -> list[Value]:
        declared = {*member.flags} - ({"transparent"} if member.name in ("summon", "nn") else set())
        found: list[Value] = [flag for flag in _FLAGS if flag in declared]
        found += member_access(self.resolver.table, member)
        if member.kind == "var":
            found.append("var")
        if {"abstract", "override"} <= declared and member.record.body is not None:
            found.append("abstract_override")
        if any(parameter.record.contexts for parameter in member.parameters):
            found += ["context_bounds"] if member.lists[-1][0] == "using" else []
        if member.kind == "def" and member.full_name.startswith("scala.compiletime."):
            found += [] if member.name == "uninitialized" else ["compile_time"]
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

    def of_overloads(self, method: Declaration) -> Value:
        is_top = (
            method.kind == "def" and method.owner is not None and method.owner.kind == "package"
        )
        namesakes = self.resolver.sources.find(package_of(method), method.key) if is_top else []
        return make_list(
            map(self.scopes.reference, [o for o in namesakes if o.kind == "def"] or [method])
        )

    def of_self(self, template: Declaration) -> Value:
        return self.scopes.this(template)

    def of_class_of_object(self, template: Declaration) -> Value:
        other = companion(template) if template.kind == "object" else None
        return self.scopes.class_term(other) if other else "none"

    def of_is_sugared(self, template: Declaration) -> Value:
        return _yes(
            "case" in template.flags
            and template.kind == "class"
            and template.origin.kind != "library"
        )

    def of_is_read_whole(self, template: Declaration) -> Value:
        of_class = companion(template) if template.kind == "object" else template
        has_skip = any(
            part.kind == "skip" and "inner" not in part.flags for part in template.members
        )
        is_sugared = (
            of_class and {"case", "enum"} & of_class.flags and of_class.origin.kind != "library"
        )
        return _yes(is_sugared and not has_skip)

    def of_has_extractor(self, template: Declaration) -> Value:
        other = companion(template)
        extractors = other.declared.get((False, "unapply"), []) if other else []
        is_generated = "case" in template.flags and all(
            "synthetic" in part.flags for part in extractors
        )
        return "generated" if is_generated else "none"

    def of_is_of_a_given(self, template: Declaration) -> Value:
        """Whether the class is the body of a given."""
        named = template.owner.declared.get((False, template.name), []) if template.owner else []
        return _yes(any("given" in namesake.flags for namesake in named))

    def of_has_own_annotation(self, value: Declaration) -> Value:
        """Whether it is a parameter or a local value whose type is written."""
        is_local = value.owner is not None and value.owner.kind not in (
            "package",
            "class",
            "object",
        )
        return _yes(is_local and value.record.type and not isinstance(value.record.type, trees.Gap))

    def of_enum_of(self, case: Declaration) -> Value:
        ancestors = self.ancestors(case)[1:] if {"enum", "case"} <= case.flags else []
        found = [self.resolver.table.class_identity(o) for o in ancestors if "enum" in o.flags]
        return found[0] if found else "none"

    def of_transparent(self, template: Declaration) -> Value:
        is_standard = template.full_name.startswith(("scala.", "java."))
        is_listed = (
            template.name in strategy("transparent") or template.full_name == "scala.reflect.Enum"
        )
        return _yes("transparent" in template.flags or (is_standard and is_listed))

    def of_is_made_otherwise(self, template: Declaration) -> Value:
        if template.origin.kind == "prelude" and not self.resolver.sources.has_scala_library:
            return f"the givens of {template.name}, which need Scala's jars on --classpath"
        is_made = template.full_name in strategy("made_otherwise")
        return f"a {template.name} that the compiler may make" if is_made else "none"

    def of_companions(self, subject: Declaration) -> Value:
        """Its companion, and the objects around it."""
        named = subject.owner.declared.get((False, subject.name), []) if subject.owner else []
        if subject.owner and subject.owner.kind == "package" and subject.name:
            named = self.resolver.sources.find(subject.owner.full_name, (False, subject.name))
        found = [namesake for namesake in named[:1] if namesake.kind == "object"]
        around = [
            outer for outer in subject.enclosing() if outer.kind == "object" and subject.is_static
        ]
        found += [outer for outer in around if not outer.name.endswith("package")]
        return make_list(map(self.scopes.reference, dict.fromkeys(found)))

    def of_is_type_parameter(self, named: Declaration) -> Value:
        return _yes(named.kind == "parameter")

    def of_is_abstract_type(self, template: Declaration, name: str) -> Value:
        nearest = self.scopes.declarations(self.scopes.class_term(template), (True, name))[:1]
        return _yes(nearest and nearest[0].kind == "type" and not nearest[0].record.type)

    def of_enclosing_class(self, member: Declaration) -> Value:
        """The class or object that it is a member of, unless that stands for a package."""
        return (
            "none"
            if member.owner and member.owner.name.endswith("package")
            else self._owner(member)
        )

    def of_has_extension(self, template: Declaration, name: str) -> Value:
        members = [d for o in self.ancestors(template) for d in o.declared.get((False, name), ())]
        return _yes(any("extension" in d.flags for d in members))

    def of_may_have(self, template: Declaration, name: str) -> Value:
        declares = [(False, name) in o.declared or o.exports for o in self.ancestors(template)]
        return _yes(any(declares) or self.gaps_among_parents(template) or "case" in template.flags)

    def gaps_among_parents(self, template: Declaration) -> list[Value]:
        parents = [
            p for ancestor in self.ancestors(template) for p in self.resolver.parents(ancestor)
        ]
        skips = [
            m for ancestor in self.ancestors(template) for m in ancestor.members if m.kind == "skip"
        ]
        found = [
            make("gap", f"a syntax error ({m.place})") for m in skips if "inner" not in m.flags
        ]
        return [*found, *[parent for parent in parents if is_a(parent, "gap")]]


_LISTS = ("about", "overloads", "companions")
