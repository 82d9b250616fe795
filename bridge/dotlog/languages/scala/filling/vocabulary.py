"""Which methods and constructors an answer may call. This is policy; their types are the rules'."""

import re
from collections.abc import Callable

from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.components.behaviour import role_of
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.naming.shapes import companion
from dotlog_engine.terms import Term, Value, make, make_list

_GENERATED = re.compile(r".*\$.*|.*_=|.*:|unary_.*|copy|unapply|this|toString|hashCode|equals")
_SELECTOR = re.compile(r"_\d+")


def is_standard(declaration: Declaration) -> bool:
    return declaration.origin.kind != "source" and declaration.full_name.startswith(
        ("scala.", "java.")
    )


class Vocabulary:
    """`is_ready` says whether a declaration may be used yet. `functions` are those in scope."""

    def __init__(self, asker: Asker, is_ready: Callable[[Declaration], bool]) -> None:
        self.asker, self.resolver = asker, asker.resolver
        self.is_ready, self.functions = is_ready, set[Value]()
        self._around = list(asker.scope.enclosing())

    def fact(self, question: Term) -> Value:
        found = self.answer(question)
        return self.asker.fact(question) if found is None else found

    def answer(self, question: Term) -> Value | None:
        """None if the question is not one of policy."""
        if question.functor == "is_ambient":
            return "yes" if question.args[0] in self.functions else "no"
        if question.functor not in ("offers", "may_name", "may_construct", "factories"):
            return None
        with self.resolver.asking(self.asker.scope):
            template = self.resolver.table.declaration("class", question.args[0])
            if question.functor in ("may_name", "may_construct"):
                allows = self._may_name if question.functor == "may_name" else self._may_construct
                return "yes" if template and allows(template) else "no"
            listed = self._offers if question.functor == "offers" else self._factories
            return make_list(listed(template) if template else [])

    def _is_inside(self, template: Declaration | None) -> bool:
        return template is not None and (
            template in self._around or companion(template) in self._around
        )

    def may_use(self, member: Declaration) -> bool:
        is_hidden = {"private", "protected", "qualified"} & member.flags and not self._is_inside(
            member.owner
        )
        return (
            not is_hidden
            and not {"inline", "erased", "@deprecated"} & member.flags
            and self.is_ready(member)
        )

    def _may_name(self, template: Declaration) -> bool:
        return (not is_standard(template) or "case" in template.flags) and self.may_use(template)

    def _may_construct(self, template: Declaration) -> bool:
        return self._may_name(template) and (
            "closed" not in template.flags or self._is_inside(template)
        )

    def _factories(self, template: Declaration) -> list[Value]:
        other = companion(template)
        if other is None or (
            is_standard(template) and template.name not in strategy("collections")
        ):
            return []
        holder = self.resolver.scopes.reference(other)
        found = self.resolver.scopes.declarations(holder, (False, "apply"))
        is_usable = found and "synthetic" not in found[0].flags and all(map(self.may_use, found))
        names = ["apply"] if is_usable and (len(found) == 1 or is_standard(template)) else []
        # An empty list is Nil.
        names += ["empty"] if is_standard(template) and template.name != "List" else []
        return [make("dot", holder, name) for name in names]

    def _kind(self, template: Declaration, member: Declaration, is_partial: bool) -> str | None:
        """What a method is to the stages that take only some, or None if none takes it."""
        if not is_standard(member):
            if _GENERATED.fullmatch(member.name):
                return None
            return "essential" if member.kind != "def" or "abstract" in member.flags else "concrete"
        if member.name == "apply":
            return "essential" if "Function" in member.full_name and not is_partial else None
        if _SELECTOR.fullmatch(member.name):
            return "essential"
        return role_of(template.full_name, member.name) if template.name != "Any" else None

    def _offers(self, template: Declaration) -> list[Value]:
        scopes = self.resolver.scopes
        whole, found = scopes.class_term(template), list[Value]()
        names = [name for is_type, name in scopes.member_keys(whole) if not is_type]
        is_partial = "isDefinedAt" in names
        if is_standard(template):
            # A collection has hundreds, whose declarations need not be looked up.
            names = [
                name
                for name in names
                if name == "apply" or _SELECTOR.fullmatch(name) or role_of(template.full_name, name)
            ]
        for name in names:
            members = scopes.declarations(whole, (False, name))
            members = [member for member in members if not {"plain", "private"} <= member.flags]
            if not members or members[0].is_template or not all(map(self.may_use, members)):
                continue
            if kind := self._kind(template, members[0], is_partial):
                found.append(make("offer", name, kind))
        return found[: strategy("components")]
