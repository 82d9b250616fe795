"""The implicit members of a class, and what the rules are told of each besides its type."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from dotlog.languages.scala import trees
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.expressions.facts.notes import Notes
from dotlog.languages.scala.naming.scopes import bounds_of_givens, head_of, is_a
from dotlog.languages.scala.naming.terms import Site
from dotlog_engine.terms import Term, Value, make, make_list


class Implicit(NamedTuple):
    """An implicit definition. An export gives it another owner, and perhaps another name."""

    name: str
    declaration: Declaration
    owner: Declaration | None


def is_implicit(named: Declaration) -> bool:
    """An implicit class of a library has a method beside it."""
    lists = named.owner.lists if named.owner and named.kind in ("val", "var") else []
    is_passed = any(passing != "plain" and named in values for passing, values in lists)
    is_value = named.kind != "class" or (
        named.origin.kind != "library" and "given" not in named.flags
    )
    return is_value and (is_passed or "implicit" in named.flags)


def _adds_values(tree: trees.Tree | None) -> bool:
    if not isinstance(tree, trees.Refined):
        return False
    return any(member.kind != "type" for member in tree.members) or _adds_values(tree[0])


def _intersected(tree: trees.Tree | None) -> list[trees.Tree | None]:
    match tree:
        case trees.Compound("and", parts) | trees.Apply(trees.Name("&"), parts):
            return [operand for part in parts for operand in _intersected(part)]
    return [tree]


class Implicits:
    def __init__(self, notes: Notes) -> None:
        self.notes, self.resolver, self.scopes = notes, notes.resolver, notes.scopes

    def answer(self, question: Term) -> Value | None:
        match question:
            case Term("implicits", (name,)):
                template = self.resolver.table.declaration("class", name)
                return self.offers(template) if template else "[]"
            case Term("converts_to", (name, conversion)):
                template = self.resolver.table.declaration("class", name)
                return self.converts_to(template, conversion) if template else "none"
        return None

    def members(self, template: Declaration) -> list[Implicit]:
        """Those that it declares, exports or inherits."""

        def compute() -> list[Implicit]:
            found: list[Implicit] = []
            for number, owner in enumerate(ancestors := self.notes.ancestors(template)):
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
            is_below = other.owner and member.owner in self.notes.ancestors(other.owner)
            may_override = (is_below and "private" not in other.flags) or is_implicit(other)
            if may_override and len(other.values) == len(member.values):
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
                for name, member, _ in self.members(template):
                    names = [alias for selected, alias in selectors if selected == name]
                    wildcard = trees.ALL_GIVENS if "given" in member.flags else trees.ALL_NAMES
                    for alias in names or ([name] if wildcard in selectors else []):
                        if alias != "_" and "private" not in member.flags:
                            yield Implicit(alias, member, clause.owner)

    def gaps_of_exports(self, clauses: list[Declaration]) -> list[Value]:
        unread = filter(self._may_export_others, clauses)
        return [make("gap", f"an export ({clause.place})") for clause in unread]

    def _may_export_others(self, clause: Declaration) -> bool:
        """Givens by type, from what was not read, or from a package."""
        if (holder := self.scopes.imported_path(clause)) and is_a(holder, "package"):
            keys = [(False, name) for name, _ in clause.record.selectors]
            named = [self.scopes.declaration(self.scopes.member(holder, key) or "") for key in keys]
            return any(found and is_implicit(found) for found in named)
        return bool(bounds_of_givens(clause)) or is_a(holder, "gap")

    def offers(self, template: Declaration) -> Value:
        rows = [
            make("offer", found.name, *self.described(found))
            for found in self.members(template)
            if self.is_candidate(found.declaration)
        ]
        return make_list([*rows, *self.unread_members(template)])

    def converts_to(self, template: Declaration, name: str) -> Value:
        """The class of what the conversion of that name gives, or `any`."""
        overloads = template.declared.get((False, name), [])
        is_plain = (
            len(overloads) == 1
            and overloads[0].kind == "def"
            and not _adds_values(overloads[0].record.type)
        )
        return self._head(overloads[0]) if is_plain else "any"

    def unread_members(self, template: Declaration) -> list[Value]:
        """The gaps behind which it may have more implicit members."""
        clauses = [clause for owner in self.notes.ancestors(template) for clause in owner.exports]
        return self.notes.gaps_among_parents(template) + self.gaps_of_exports(clauses)

    def is_candidate(self, named: Declaration) -> bool:
        plain = [values for passing, values in named.lists if passing == "plain"]
        return named.kind == "object" or not plain or (len(plain) == 1 and len(plain[0]) == 1)

    def described(self, found: Implicit, *marks: Value) -> tuple[Value, Value, Value, Value]:
        """The owner, the flags, and the classes that a candidate takes and yields."""
        name, named, owner = found
        flags = [*marks, *self.notes.flags(named), make("name", name)]
        if named.name == "$conforms":
            flags.append("conforms")
        if named.kind == "class":
            flags.append("class")
        plain = [values[0] for passing, values in named.lists if passing == "plain" and values]
        takes = self._head(plain[0]) if plain and named.kind != "object" else "none"
        if named.kind == "object":
            yields = self.resolver.table.class_identity(named)
        else:
            yields = "any" if plain else self._head(named)
        if yields.startswith("scala.ContextFunction"):
            yields, flags = "any", [*flags, "contextual"]
        if yields == "any" and not plain and not self._may_extend(named):
            flags.append("no_extensions")
        is_member = owner is not None and owner.is_template
        home = self.resolver.table.class_identity(owner) if owner and is_member else "none"
        return home, make_list(flags), takes, yields

    def _may_extend(self, named: Declaration) -> bool:
        """Whether some part of the intersection that is its type may have an extension method."""
        for tree in _intersected(named.record.type):
            part = self.resolver.table.declaration("class", self._class_named(tree, named))
            if part is None or self.notes.gaps_among_parents(part):
                return True
            if any("extension" in d.flags for o in self.notes.ancestors(part) for d in o.members):
                return True
        return False

    def _head(self, named: Declaration) -> str:
        return self._class_named(named.record.type, named)

    def _class_named(self, tree: trees.Tree | None, named: Declaration) -> str:
        """No more is resolved, so that no more is read."""
        while isinstance(tree, trees.Apply | trees.Refined):
            tree = tree[0]
        is_plain = isinstance(tree, trees.Name | trees.Standard | trees.Raw | trees.Function)
        head = head_of(self.resolver.type(tree, Site.of(named))) if tree and is_plain else "any"
        is_class = isinstance(head, Term) and head.functor == "cls"
        name = str(head.args[1]) if isinstance(head, Term) and is_class else "any"
        return "any" if name in ("java.lang.Object", "scala.Singleton") else name
