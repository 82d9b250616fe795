"""The ancestors of a class and their members, for rules/scala/typing/constructs/templates.pl."""

from __future__ import annotations

from collections.abc import Mapping

from dotlog.languages.scala import trees
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.expressions.facts.notes import Notes
from dotlog.languages.scala.naming.scopes import head_of, is_a, key_term
from dotlog.languages.scala.naming.shapes import access, other_constructors
from dotlog_engine.terms import Term, Value, make, make_list

_ROOTS = ("scala.Any", "java.lang.Object")
_FUNCTIONS = ("scala.Function", "scala.ContextFunction", "scala.PartialFunction")
_OF_A_CLASS = ("abstract", "trait", "sealed", "final", "case", "java", "closed")
_OF_A_MEMBER = (
    "override", "final", "private", "protected", "qualified", "lazy", "inline", "extension",
)  # fmt: skip


def _intersected(declared: Value) -> list[Value]:
    if isinstance(declared, Term) and declared.functor == "and":
        return [part for side in declared.args for part in _intersected(side)]
    return [declared]


def _flags(named: Declaration, modifiers: tuple[str, ...], others: Mapping[str, object]) -> Value:
    written = [modifier for modifier in modifiers if modifier in named.flags]
    return make_list([*written, *[flag for flag, holds in others.items() if holds]])


def _is_abstract(member: Declaration) -> bool:
    return "abstract" in member.flags and not member.is_template


class Templates:
    """Each method `of_NAME` answers the fact NAME about a class."""

    def __init__(self, notes: Notes) -> None:
        self.notes, self.resolver, self.scopes = notes, notes.resolver, notes.scopes
        self.identity = notes.resolver.table.class_identity

    def of_ancestors(self, template: Declaration) -> Value:
        return make_list(
            make("ancestor", self.identity(ancestor), ancestor.name, self._class_flags(ancestor))
            for ancestor in self.notes.ancestors(template)
        )

    def _class_flags(self, template: Declaration) -> Value:
        constructors = other_constructors(template) if "java" in template.flags else []
        properties = {
            "function": template.full_name.rstrip("0123456789") in _FUNCTIONS,
            "prelude": template.origin.kind == "prelude",
            "exports": template.exports,
            "unread_parts": self.notes.gaps_among_parents(template),
            "parameters": template.values,
            "plain_parameters": template.lists and template.lists[0][0] == "plain",
            "required_parameter": template.values and "default" not in template.values[0].flags,
            "nullary_constructor": any(
                not constructor.values and access(constructor) != "private"
                for constructor in constructors
            ),
        }
        return _flags(template, _OF_A_CLASS, properties)

    def of_parent_classes(self, template: Declaration) -> Value:
        parents = self.resolver.parents(template)
        holders = [holder for parent in parents for holder in self.scopes.holders(parent)]
        return make_list(self.identity(held) for held in holders if isinstance(held, Declaration))

    def of_member_keys(self, template: Declaration) -> Value:
        return make_list(map(key_term, template.declared))

    def of_self_type_classes(self, template: Declaration) -> Value:
        """The class of each part of its self type, or `none`."""
        if not template.record.self_type:
            return "[]"
        heads = map(head_of, _intersected(self.resolver.declared(template, "self_type")))
        classes = [self.scopes.declaration(head) if is_a(head, "cls") else None for head in heads]
        return make_list(self.identity(required) if required else "none" for required in classes)

    def of_namesakes(self, template: Declaration) -> Value:
        roots = filter(None, [self.resolver.table.declaration("class", name) for name in _ROOTS])
        groups: dict[str, list[Declaration]] = {}
        for ancestor in dict.fromkeys([*self.notes.ancestors(template), *roots]):
            for (is_type, name), members in ancestor.declared.items():
                if not is_type and name != "this":
                    groups.setdefault(name, []).extend(members)
        return make_list(
            make("-", name, make_list(map(self._member, members)))
            for name, members in groups.items()
            if any(map(_is_abstract, members)) or not template.name and members[0].owner is template
        )

    def _member(self, member: Declaration) -> Value:
        assert member.owner is not None
        result, passings = member.record.type, [passing for passing, _ in member.lists]
        properties = {
            member.kind: True,
            "abstract": _is_abstract(member),
            "setter": member.name.endswith("_="),
            "generic": member.parameters,
            "one_plain_list": member.kind == "def" and passings == ["plain"],
            "variadic": any(trees.is_repeated(value.record.type) for value in member.values),
            "contextual_result": isinstance(result, trees.Function) and result.is_contextual,
        }
        flags = _flags(member, _OF_A_MEMBER, properties)
        return make("declared", self.identity(member.owner), len(member.values), flags)

    def of_retyped(self, anonymous: Declaration) -> Value:
        """The keys of its public members that an ancestor has too, and that state their types."""
        ancestors = self.notes.ancestors(anonymous)[1:]
        inherited = {key for ancestor in ancestors for key in ancestor.declared}
        return make_list(
            key_term(key)
            for key, (member, *_) in anonymous.declared.items()
            if key in inherited and member.record.type and access(member) == "public"
        )
