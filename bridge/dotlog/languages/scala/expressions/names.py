"""What the names and the types inside an expression mean."""

from __future__ import annotations

from functools import cached_property, partial
from typing import TYPE_CHECKING

from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.expressions.code import Code
from dotlog.languages.scala.expressions.dialects import Dialect, dialect_of
from dotlog.languages.scala.expressions.operators import word
from dotlog.languages.scala.naming.scopes import OF_AN_ENUM, is_a
from dotlog.languages.scala.naming.shapes import companion, other_constructors
from dotlog.languages.scala.naming.terms import Resolver, Site
from dotlog.languages.scala.trees import This, Tree
from dotlog_engine.terms import Term, Value, make

if TYPE_CHECKING:
    from tree_sitter import Node

# Members that no class declares: those of Any, and what the compiler adds.
OF_ANY = ("toString", "hashCode", "equals", "getClass", "isInstanceOf", "asInstanceOf", "##")
_OF_OBJECT = ("synchronized", "eq", "ne", "wait", "notify", "notifyAll", "clone")
_ADDED = {"class": ("copy",), "object": ("apply", "unapply", *OF_AN_ENUM)}


def unread(what: str) -> Value:
    return make("unread", what)


class Names:
    def __init__(self, resolver: Resolver, code: Code) -> None:
        self.resolver, self.scopes, self.code = resolver, resolver.scopes, code

    @cached_property
    def dialect(self) -> Dialect:
        file, sources = list(self.code.scope.enclosing())[-1], self.resolver.sources
        is_lasting, unknown = file.origin.kind == "source", Dialect(frozenset(), False)
        compute = partial(dialect_of, sources, file)
        return self.resolver.memory.once(("dialect", file), compute, unknown, is_lasting)

    def is_context_function(self, declared: Value) -> bool:
        holders = [h for h in self.scopes.holders(declared) if isinstance(h, Declaration)]
        return any(holder.full_name.startswith("scala.ContextFunction") for holder in holders)

    def site(self, node: Node) -> Site:
        return Site(self.code.scope_at(at := self.code.start(node)), at)

    def resolved(self, tree: Tree, node: Node) -> Value:
        return self.resolver.type(tree, self.site(node))

    def type(self, node: Node | None) -> Value:
        tree = self.code.reader.written(node)
        return self.resolved(tree, node) if tree and node else make("gap", "a syntax error")

    def variable(self, node: Node) -> Value | None:
        bound = self.code.binders.get(self.code.start(node))
        return self.scopes.reference(bound) if bound and bound.name != "_" else None

    def named(self, node: Node, name: str) -> Value:
        """An expression, or a package."""
        scope, at, _ = self.site(node)
        is_quoted = self.code.text(node).startswith("`")
        if name == "this" and not is_quoted:
            return make("name", self.resolved(This(), node))
        if name == "super" and not is_quoted:
            return self._super(scope)
        found = self.scopes.lookup((False, name), scope, at)
        value = self.declaration(found)
        if found is None or name[:1].isupper() and (not value or value.origin.kind != "source"):
            made = self.scopes.lookup((True, name), scope, at)
            template = self.declaration(made)
            is_nearer = template and template.kind == "class" and template.origin.kind == "source"
            if made and (found is None or (template and is_nearer and not companion(template))):
                return self._proxy(made, scope)
        if found is None:
            return self._undeclared(name, scope)
        return found if is_a(found, "package") else make("name", found)

    def is_a_constructor(self, node: Node) -> bool:
        """Whether it is the `this` with which one constructor calls another."""
        around = self.site(node).scope.enclosing() if node.text == b"this" else ()
        return any(outer.kind == "def" and outer.name == "this" for outer in around)

    def declaration(self, term: Value | None) -> Declaration | None:
        if isinstance(term, Term) and term.functor in ("dot", "sel"):
            holder = self.scopes.declaration(term.args[0])
            members = holder.declared.get((term.functor == "sel", term.args[1])) if holder else None
            return members[0] if members else None
        return self.scopes.declaration(term) if term else None

    def _undeclared(self, name: str, scope: Declaration) -> Value:
        for template in [outer for outer in scope.enclosing() if outer.is_template]:
            other = template if template.kind == "class" else companion(template)
            is_sugared = other and {"case", "enum"} & other.flags
            if name in (*OF_ANY, *_OF_OBJECT) or (is_sugared and name in _ADDED[template.kind]):
                return make("name", make("dot", self.scopes.this(template), name))
        if name.startswith("$"):
            return unread("a splice")
        group = next((outer for outer in scope.enclosing() if "extension" in outer.flags), None)
        return make("missing", name) if group is None else unread(f"the name `{name}`")

    def _super(self, scope: Declaration) -> Value:
        template = next((outer for outer in scope.enclosing() if outer.is_template), None)
        if template is None:
            return unread("`super` outside a class")
        whole, *others = self.resolver.parents(template)[::-1]
        for parent in others:
            whole = make("and", whole, parent)
        return make("super", self.scopes.this(template), whole)

    def selected(self, holder: Value, node: Node, qualifier: Node) -> Value:
        name = word(node)
        if node.text == b"this":
            this = self.resolved(This(word(qualifier)), node)
            why = f"`{word(qualifier)}` is no class around this place"
            return make("illegal", why) if is_a(this, "gap") else make("name", this)
        if node.text == b"super":
            return unread("`super` of an enclosing class")
        if is_a(holder, "new") and qualifier.type in ("identifier", "field_expression"):
            return unread(f"the class `{self.code.text(qualifier)}` as a value")
        if not is_a(holder, "package"):
            return make("select", holder, name)
        if (found := self.scopes.select(holder, (False, name))) is not None:
            return found if is_a(found, "package") else make("name", found)
        made = self.scopes.select(holder, (True, name))
        return self._proxy(made, self.site(node)[0]) if made else make("missing", name)

    def _proxy(self, made: Value, scope: Declaration) -> Value:
        """`C(…)` is `new C(…)`, except that only C itself reaches a protected constructor so."""
        template = self.declaration(made)
        if template and template.kind == "class" and "java" not in template.flags:
            is_protected = "new protected" in template.flags or any(
                "protected" in other.flags for other in other_constructors(template)
            )
            if is_protected and template not in scope.enclosing():
                return unread("a protected constructor without `new`")
        return make("new", made)

    def locals_of(self, scope: Declaration) -> list[Value]:
        """What a type outside the scope cannot name."""
        kinds = ("val", "var", "object", "class", "type")
        declared = [
            member
            for member in scope.members
            if member.kind in kinds and member.name[:1] not in "$"
        ]
        classes = [self.scopes.class_term(member) for member in declared if member.kind == "object"]
        return [*map(self.scopes.reference, declared), *classes]

    def extension_call(self, node: Node, expression: Value) -> Value:
        """Inside an extension, a method of the same group is called on the same receiver."""
        if not (isinstance(expression, Term) and expression.functor == "name"):
            return expression
        around = [
            outer for outer in self.site(node).scope.enclosing() if "extension" in outer.flags
        ]
        if not around or not (called := self.declaration(expression.args[0])):
            return expression
        receivers = [
            next(
                (values[0] for passing, values in method.lists if passing == "plain" and values),
                None,
            )
            for method in (around[0], called)
        ]
        receiver, other = receivers
        is_beside = "extension" in called.flags and around[0].owner is called.owner
        if is_beside and receiver and other and receiver.at == other.at:
            return make("select", make("name", self.scopes.reference(receiver)), called.name)
        return expression
