"""What Scala would take a call's name to mean, which decides how the call may be written."""

from collections.abc import Iterable

from dotlog.languages.scala.asking.queries import Asker
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.naming.scopes import head_of, is_a
from dotlog_engine.terms import Term, Value


class Callees:
    def __init__(self, asker: Asker, givens: Iterable[Value]) -> None:
        self.asker, self.resolver, self.givens = asker, asker.resolver, set(givens)

    def declarations(self, callee: Term) -> list[Declaration]:
        match callee:
            case Term("on", (_, holder, name)) | Term("named", (Term("dot", (holder, name)),)):
                return self.resolver.scopes.declarations(holder, (False, name))
        method = (
            self.resolver.scopes.declaration(callee.args[0]) if callee.functor == "named" else None
        )
        return method.owner.declared.get(method.key, [method]) if method and method.owner else []

    def is_postfix(self, callee: Term, name: str, first: list[Term]) -> bool:
        """An extension in scope is found from its receiver, unless a member is in its way."""
        if (
            len(first) != 1
            or any(
                self.resolver.scopes.behind(declared, (False, name))
                for declared in self._types_of(first[0])
            )
            or is_a(first[0].args[0], "fun")
        ):
            return False
        if callee.functor == "on":
            return is_a(callee.args[0], "use") and callee.args[0].args[0] in self.givens
        return bool(
            self.resolver.scopes.lookup((False, name), self.asker.scope, self.asker.site.at)
            == callee.args[0]
        )

    def is_in_group(self, extensions: list[Declaration]) -> bool:
        """Whether the hole is in the group of one of these."""
        groups = {(method.owner, method.values[0].at) for method in extensions if method.values}
        return any(
            "extension" in outer.flags
            and outer.values
            and (outer.owner, outer.values[0].at) in groups
            for outer in self.asker.scope.enclosing()
        )

    def _types_of(self, argument: Term) -> list[Value]:
        """Scala looks for a member in the argument's own type, and inside an open opaque type."""
        expression, declared = argument.args
        found = [declared]
        match expression:
            case Term("use", (subject,)) | Term("call", (Term("new", (subject,)), *_)):
                found.append(subject)
            case Term("call", (callee, *_)):
                found += [self.resolver.declared(d, "type") for d in self.declarations(callee)]
        for scope in self.asker.scope.enclosing():
            for alias in [member for member in scope.members if "opaque" in member.flags]:
                if self.resolver.scopes.reference(alias) == head_of(declared):
                    found.append(self.resolver.declared(alias, "type"))
        return found
