"""What the declarations of a class say against a lambda for it, or an anonymous subclass."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from dotlog.languages.scala import trees
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.expressions.facts.notes import Notes
from dotlog.languages.scala.naming.scopes import head_of, is_a, key_term
from dotlog.languages.scala.naming.shapes import access, other_constructors
from dotlog_engine.terms import Term, Value, make, make_list

_ROOTS = ("scala.Any", "java.lang.Object", "scala.Matchable")
_TERMS = ("def", "val", "var")
_FUNCTIONS = ("scala.Function", "scala.ContextFunction", "scala.PartialFunction")


def _is_a_root(template: Declaration | None) -> bool:
    return template is not None and template.full_name in _ROOTS


def _is_abstract(member: Declaration) -> bool:
    return "abstract" in member.flags and not member.is_template and not _is_a_root(member.owner)


def _may_restate_a_root(member: Declaration) -> bool:
    return member.name in ("equals", "hashCode", "toString")


def _is_concrete(template: Declaration) -> bool:
    return not {"abstract", "trait"} & template.flags


def _intersected(declared: Value) -> list[Value]:
    if isinstance(declared, Term) and declared.functor == "and":
        return [part for side in declared.args for part in _intersected(side)]
    return [declared]


def _terms(ancestors: Sequence[Declaration]) -> dict[str, list[Declaration]]:
    found: dict[str, list[Declaration]] = {}
    for ancestor in ancestors:
        for (is_type, name), members in ancestor.declared.items():
            visible = [member for member in members if access(member) != "private"]
            if visible and not is_type and name != "this":
                found.setdefault(name, []).extend(visible)
    return found


def _unimplemented(members: Sequence[Declaration]) -> list[Declaration]:
    """Of one name. Another class is taken to implement one if it has as many parameters."""
    concrete = [member for member in members if not _is_abstract(member)]
    return [
        member
        for member in filter(_is_abstract, members)
        if not any(
            c.owner is not member.owner and len(c.values) == len(member.values) for c in concrete
        )
    ]


def _may_override(member: Declaration, others: Sequence[Declaration]) -> bool:
    """As far as their modifiers say."""
    if not others:
        return "override" not in member.flags
    words = {word for other in (member, *others) for word in (*other.flags, other.kind)}
    needs_modifier = "override" not in member.flags and not all(map(_is_abstract, others))
    is_final = any(
        "final" in other.flags or _is_a_root(other.owner) and not _may_restate_a_root(other)
        for other in others
    )
    is_protected = all("protected" in other.flags for other in (member, *others))
    is_hidden = access(member) != "public" and not is_protected
    is_special = bool(words & {"var", "lazy", "inline", "extension", "object"})
    return not (needs_modifier or is_final or is_hidden or is_special)


def _needs_arguments(template: Declaration) -> bool:
    """Or may not be called by a subclass."""
    if "java" not in template.flags:
        return bool(template.values) or "closed" in template.flags
    usable = [c for c in other_constructors(template) if not c.values and access(c) != "private"]
    return "trait" not in template.flags and not usable


class Templates:
    def __init__(self, notes: Notes) -> None:
        self.notes = notes

    def _ancestors(self, template: Declaration) -> list[Declaration]:
        return [ancestor for ancestor in self.notes.ancestors(template) if not _is_a_root(ancestor)]

    def unmet_self_types(self, template: Declaration) -> list[Declaration | None]:
        """What self types ask of its instances besides the classes that it extends. None stands
        for what is no class. A concrete class has been held against those of its parents."""
        resolver, ancestors = self.notes.resolver, self.notes.ancestors(template)
        asking = [template] if _is_concrete(template) else ancestors
        written = [resolver.declared(a, "self_type") for a in asking if a.record.self_type]
        heads = [head_of(part) for declared in written for part in _intersected(declared)]
        found = [
            self.notes.scopes.declaration(head) if is_a(head, "cls") else None for head in heads
        ]
        return [required for required in found if required not in ancestors]

    def sam_obstacle(self, template: Declaration) -> Value:
        """`certain` if no lambda is converted to it, `none` if its members decide, or else what the
        rules would have to know (6.26.1, SAM conversion)."""
        if template.full_name.rstrip("0123456789") in _FUNCTIONS:
            return "none"
        if _is_concrete(template) or {"sealed", "final"} & template.flags:
            return "certain"
        ancestors, doubt = self._ancestors(template), f"whether {template.name} is a SAM type"
        if self.notes.gaps_among_parents(template):
            return doubt
        if template.origin.kind == "prelude":
            return "none"
        rows = [row for members in _terms(ancestors).values() if (row := _unimplemented(members))]
        restating = [row[0].owner for row in rows if _may_restate_a_root(row[0])]
        if any(owner and "java" not in owner.flags for owner in restating):
            return doubt
        rows = [row for row in rows if not _may_restate_a_root(row[0])]
        if len(rows) != 1 or len({member.owner for member in rows[0]}) < len(rows[0]):
            return "certain"
        method = rows[0][0]
        if method.kind != "def" or method.parameters or "inline" in method.flags:
            return "certain"
        if [passing for passing, _ in method.lists] != ["plain"]:
            return "certain"
        result, unmet = method.record.type, self.unmet_self_types(template)
        has_arguments = any("default" not in value.flags for value in template.values[:1])
        if isinstance(result, trees.Function) and result.is_contextual or any(unmet):
            return "certain"
        if has_arguments and ("trait" in template.flags or template.lists[0][0] == "plain"):
            return "certain"
        is_unusual = [
            any(trees.is_repeated(value.record.type) for value in method.values),
            any(map(_needs_arguments, ancestors)),
            bool(unmet),
            any(ancestor.full_name == "scala.PartialFunction" for ancestor in ancestors),
            len(_terms(ancestors)[method.name]) > len(rows[0]) and "java" not in template.flags,
        ]
        return doubt if any(is_unusual) else "none"

    def retyped(self, anonymous: Declaration) -> Value:
        """The keys of its members that override others, and state their own types."""
        inherited = {
            key for parent in self.notes.ancestors(anonymous)[1:] for key in parent.declared
        }
        declared = [members[0] for key, members in anonymous.declared.items() if key in inherited]
        stating = [
            member for member in declared if member.record.type and access(member) == "public"
        ]
        return make_list([key_term(member.key) for member in stating])

    def overrides(self, anonymous: Declaration) -> Value:
        """The names of its members that override others (5.1.4), or obstacle(Complaint)."""
        if doubt := next(self._doubts_of_parents(anonymous), None):
            return make("obstacle", make("unsure", doubt))
        roots = filter(None, [self.notes.resolver.table.declaration("class", n) for n in _ROOTS])
        inherited = _terms([*self._ancestors(anonymous)[1:], *roots])
        overridden: dict[str, list[Declaration]] = {}
        for member in [member for member in anonymous.members if member.kind in _TERMS]:
            namesakes = inherited.get(member.name, [])
            others = [other for other in namesakes if len(other.values) == len(member.values)]
            if not namesakes and "override" in member.flags:
                return _violation(f"`{member.name}` overrides nothing")
            if not _may_override(member, others):
                return make("obstacle", make("unsure", f"whether `{member.name}` may override"))
            overridden[member.name] = others
        for name, members in inherited.items():
            if set(_unimplemented(members)) - set(overridden.get(name, ())):
                if name in overridden or name.endswith("_="):
                    return make("obstacle", make("unsure", f"whether `{name}` is implemented"))
                return _violation(f"an anonymous class does not define the abstract `{name}`")
        return make_list([name for name, others in overridden.items() if others])

    def _doubts_of_parents(self, anonymous: Declaration) -> Iterator[str]:
        scopes, ancestors = self.notes.scopes, self._ancestors(anonymous)[1:]
        holders = [h for p in self.notes.resolver.parents(anonymous) for h in scopes.holders(p)]
        parents = [h for h in holders if isinstance(h, Declaration) and not _is_a_root(h)]
        if self.notes.gaps_among_parents(anonymous) or len(set(parents)) < len(parents):
            yield "the parents of an anonymous class"
        for ancestor in ancestors:
            is_first = ancestor is parents[0]
            if ancestor.origin.kind == "prelude" or ancestor.exports:
                yield f"all the members of {ancestor.name}"
            if ancestor.full_name in ("scala.Selectable", "scala.AnyVal", "java.lang.Enum"):
                yield f"an anonymous subclass of {ancestor.name}"
            is_closed = "closed" in ancestor.flags and "java" not in ancestor.flags
            if ancestor in parents and (is_closed or {"sealed", "case"} & ancestor.flags):
                yield f"whether {ancestor.name} may be extended here"
            if "trait" not in ancestor.flags and "trait" in parents[0].flags:
                yield f"the superclass {ancestor.name} of a trait"
            if (
                is_first and not _is_concrete(ancestor) or "trait" in ancestor.flags
            ) and _needs_arguments(ancestor):
                yield f"the arguments of {ancestor.name}"
        lineages = [self._ancestors(parent) for parent in parents]
        for number, lineage in enumerate(lineages[1:], 1):
            earlier = [ancestor for others in lineages[:number] for ancestor in others]
            is_mixin = all("trait" in ancestor.flags for ancestor in lineage)
            names = [{key for a in row for key in a.declared} for row in (lineage, earlier)]
            if not is_mixin or set(lineage) & set(earlier) or names[0] & names[1]:
                yield "whether the parents of an anonymous class agree"


def _violation(text: str) -> Value:
    return make("obstacle", make("wrong", make("violates", text, "[]")))
