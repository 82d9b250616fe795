"""What the declarations of a class say against a lambda for it, or an anonymous subclass."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from dotlog.languages.scala import trees
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.expressions.notes import Notes
from dotlog.languages.scala.naming.shapes import access, other_constructors
from dotlog_engine.terms import Value, make, make_list

_ROOTS = ("scala.Any", "java.lang.Object", "scala.Matchable")
_FUNCTIONS = ("scala.Function", "scala.ContextFunction", "scala.PartialFunction")


def _is_a_root(template: Declaration | None) -> bool:
    return template is not None and template.full_name in _ROOTS


def _is_abstract(member: Declaration) -> bool:
    return "abstract" in member.flags and not member.is_template and not _is_a_root(member.owner)


def _terms(ancestors: Sequence[Declaration]) -> dict[str, list[Declaration]]:
    found: dict[str, list[Declaration]] = {}
    for ancestor in ancestors:
        for (is_type, name), members in ancestor.declared.items():
            if not is_type and name != "this":
                found.setdefault(name, []).extend(m for m in members if access(m) != "private")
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

    def has_self_type(self, template: Declaration) -> bool:
        """Whether a source asks more of its instances than the class itself extends."""
        ancestors = self._ancestors(template)
        names = {ancestor.name for ancestor in ancestors}
        for ancestor in ancestors:
            written, is_trusted = ancestor.record.self_type, ancestor.origin.kind == "library"
            if written and not (is_trusted and not {"abstract", "trait"} & template.flags):
                head = written.head if isinstance(written, trees.Apply) else written
                if not (isinstance(head, trees.Name) and head.name in names):
                    return True
        return False

    def sam_obstacle(self, template: Declaration) -> Value:
        """`certain` if no lambda is converted to it, `none` if its members decide, or else what the
        rules would have to know (6.26.1, SAM conversion)."""
        if template.full_name.rstrip("0123456789") in _FUNCTIONS:
            return "none"
        if not {"trait", "abstract"} & template.flags or {"sealed", "final"} & template.flags:
            return "certain"
        ancestors, doubt = self._ancestors(template), f"whether {template.name} is a SAM type"
        if self.notes.gaps_among_parents(template):
            return doubt
        if template.origin.kind == "prelude":
            return "none"
        rows = [row for members in _terms(ancestors).values() if (row := _unimplemented(members))]
        rows = [row for row in rows if row[0].name not in ("equals", "hashCode", "toString")]
        if len(rows) != 1 or len({member.owner for member in rows[0]}) < len(rows[0]):
            return "certain"
        method = rows[0][0]
        if method.kind != "def" or method.parameters or "inline" in method.flags:
            return "certain"
        if [passing for passing, _ in method.lists] != ["plain"]:
            return "certain"
        result = method.record.type
        is_unusual = [
            isinstance(result, trees.Function) and result.is_contextual,
            any(trees.is_repeated(value.record.type) for value in method.values),
            any(map(_needs_arguments, ancestors)),
            self.has_self_type(template),
            any(ancestor.full_name == "scala.PartialFunction" for ancestor in ancestors),
            len(_terms(ancestors)[method.name]) > len(rows[0]) and "java" not in template.flags,
        ]
        return doubt if any(is_unusual) else "none"

    def overrides(self, anonymous: Declaration) -> Value:
        """The names of its members that override others (5.1.4), or obstacle(Complaint)."""
        if doubt := next(self._doubts_of_parents(anonymous), None):
            return make("obstacle", make("unsure", doubt))
        inherited = _terms(self.notes.ancestors(anonymous)[1:])
        defined = {name: members[0] for name, members in _terms([anonymous]).items()}
        for name, member in defined.items():
            others = inherited.get(name, [])
            if not others and "override" in member.flags:
                return _violation(f"`{name}` overrides nothing")
            flags = {flag for other in (member, *others) for flag in (*other.flags, other.kind)}
            is_final = any("final" in other.flags or other.is_template for other in others)
            needs_modifier = "override" not in member.flags and not all(map(_is_abstract, others))
            if others and (
                is_final or needs_modifier or flags & {"var", "lazy", "inline", "extension"}
            ):
                return make(
                    "obstacle", make("unsure", f"whether `{name}` may override its namesake")
                )
        for name, members in inherited.items():
            if name not in defined and _unimplemented(members):
                if name.endswith("_="):
                    return make("obstacle", make("unsure", "an abstract `var`"))
                return _violation(
                    f"an anonymous class does not define the abstract member `{name}`"
                )
        return make_list([name for name in defined if inherited.get(name)])

    def _doubts_of_parents(self, anonymous: Declaration) -> Iterator[str]:
        scopes, ancestors = self.notes.scopes, self._ancestors(anonymous)[1:]
        holders = [h for p in self.notes.resolver.parents(anonymous) for h in scopes.holders(p)]
        parents = [h for h in holders if isinstance(h, Declaration) and not _is_a_root(h)]
        if self.notes.gaps_among_parents(anonymous) or len(set(parents)) < len(parents):
            yield "the parents of an anonymous class"
        for ancestor in ancestors:
            is_first = ancestor is parents[0]
            is_concrete = not {"abstract", "trait"} & ancestor.flags
            if ancestor.origin.kind == "prelude" or ancestor.exports:
                yield f"all the members of {ancestor.name}"
            if ancestor.full_name in ("scala.Selectable", "scala.AnyVal", "java.lang.Enum"):
                yield f"an anonymous subclass of {ancestor.name}"
            if ancestor in parents and {"sealed", "closed"} & ancestor.flags:
                yield f"whether {ancestor.name} may be extended here"
            if "trait" not in ancestor.flags and "trait" in parents[0].flags:
                yield f"the superclass {ancestor.name} of a trait"
            if (is_first and not is_concrete or "trait" in ancestor.flags) and _needs_arguments(
                ancestor
            ):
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
