"""Tells the rules of evaluation what the user's names, classes and members mean."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.examples.assertions import MARKS
from dotlog.languages.scala.examples.trees import TypedTrees, beyond, literal_value
from dotlog.languages.scala.expressions.code import Code
from dotlog.languages.scala.expressions.names import OF_ANY
from dotlog.languages.scala.naming.scopes import head_of
from dotlog.languages.scala.naming.shapes import fields, other_constructors
from dotlog.languages.scala.source.outline import DEFINITIONS
from dotlog.languages.scala.trees import Compound
from dotlog_engine.terms import Term, Value, make, make_list

if TYPE_CHECKING:
    from tree_sitter import Node

_LIST = "scala.collection.immutable"
# The library's classes whose instances the model holds by their fields.
_CASE_CLASSES = ("scala.Some", "scala.util.Left", "scala.util.Right", f"{_LIST}.::")
_CASE_OBJECTS = {"scala.None": make("data", "scala.None$", "[]"), f"{_LIST}.Nil": "[]"}
_TUPLE = re.compile(r"scala\.Tuple\d+")
_FUNCTION = re.compile(r"scala\.(?:Function\d+|PartialFunction)")
_BODIES = ("template_body", "with_template_body", "enum_body")
_NO_STATEMENTS = (*DEFINITIONS, "enum_case_definitions", "self_type", "end_marker", "annotation")


def _is_of_a_source(declaration: Declaration) -> bool:
    return declaration.origin.kind == "source"


def _is_strict(member: Declaration) -> bool:
    """Whether it is set when its instance is made."""
    is_deferred = {"lazy", "given", "abstract", "enum"} & member.flags
    return member.kind == "val" and not is_deferred


def _yes(holds: bool) -> str:
    return "yes" if holds else "no"


class Meanings:
    """Each method `of_NAME` answers the question NAME of the rules."""

    def __init__(self, trees: TypedTrees) -> None:
        self.trees, self.resolver, self.scopes = trees, trees.resolver, trees.resolver.scopes
        self.ancestors = trees.typer.notes.ancestors
        # The user's classes, objects and values of enums, by the names that their values carry.
        self.classes: dict[Value, Declaration] = {}
        self._bodies: dict[Declaration, Value] = {}

    def body(self, definition: Declaration) -> Value:
        if definition not in self._bodies:
            self._bodies[definition] = self.trees.body(definition)
        return self._bodies[definition]

    def _class_name(self, declaration: Declaration) -> str:
        if not _is_of_a_source(declaration):
            name = declaration.full_name
            if declaration.kind == "object" and name in _CASE_OBJECTS:
                return f"{name}$"
            return "tuple" if _TUPLE.fullmatch(name) else name if name in _CASE_CLASSES else "none"
        table = self.resolver.table
        identity = table.class_identity if declaration.is_template else table.identity
        self.classes[name := identity(declaration)] = declaration
        return name

    def _templates(self, of_type: Value) -> list[Declaration]:
        return [held for held in self.scopes.holders(of_type) if isinstance(held, Declaration)]

    def _lineage(self, declaration: Declaration) -> list[Declaration]:
        """The class of an instance or of an enum's value, and all that it extends."""
        nearest = [declaration]
        if not declaration.is_template:
            nearest = self._templates(self.resolver.declared(declaration, "type"))
        return list(dict.fromkeys([c for template in nearest for c in self.ancestors(template)]))

    def of_literal(self, literal: Term) -> Value:
        return literal_value(*literal.args)

    def of_is_function(self, of_type: Value) -> Value:
        return _yes(any(_FUNCTION.fullmatch(c.full_name) for c in self._templates(of_type)))

    def of_derives(self, of_type: Value, name: str) -> Value:
        lineage = [c for template in self._templates(of_type) for c in self.ancestors(template)]
        return _yes(any(c.full_name == name for c in lineage))

    def of_case_of(self, of_type: Value) -> Value:
        """The name that the values of a case carry, and the names of its fields."""
        found = self.trees.declarations(head_of(of_type))
        if not found or (name := self._class_name(found[0])) == "none":
            return "none"
        is_a_class = found[0].kind == "class"
        names = fields(found[0]) if is_a_class else []
        is_a_case = not is_a_class or "case" in found[0].flags
        return make("case", name, make_list(names)) if is_a_case and names is not None else "none"

    def of_declares(self, of_type: Value, name: str) -> Value:
        """Whether a source declares the member."""
        found = self.scopes.declarations(of_type, (False, name))
        return _yes(any(map(_is_of_a_source, found)))

    def of_is_instance(self, name: Value, of_type: Value) -> Value:
        tested = self.scopes.declaration(head_of(of_type))
        if name not in self.classes or tested is None or not tested.is_template:
            return "unknown"
        lineage = self._lineage(self.classes[name])
        is_whole = not any(map(self.trees.typer.notes.gaps_among_parents, lineage[:1]))
        return "yes" if tested in lineage else "no" if is_whole else "unknown"

    def of_meaning(self, path: Term) -> Value:
        """A method, a value at the top of a file, or an expression."""
        if (named := self.scopes.declaration(path)) is None:
            return beyond("a value that has no name")
        if path.functor == "this":
            return self._only_instance(named)
        if not _is_of_a_source(named):
            return self._of_the_library(named)
        if named.kind == "object" or "enum" in named.flags:
            form = "data" if self._has_plain_equality(named) else "instance"
            return make("value", make(form, self._class_name(named), "[]"))
        if _is_strict(named) and named.owner and named.owner.kind == "package":
            return self._top_level_value(named)
        return make("method", self.trees.parameters(named), self.body(named))

    def _top_level_value(self, value: Declaration) -> Value:
        """The values at the top of a file are those of one object, which sets them in order."""
        assert value.owner is not None
        values = list(filter(_is_strict, value.owner.members))
        holder = make("top_level", self.resolver.table.identity(values[0]))
        unset = make_list([later.name for later in values if later.at >= value.at])
        return make("held", holder, value.name, make("step", "none", self.body(value), unset))

    def _only_instance(self, template: Declaration) -> Value:
        """All instances of a class without parameters, such as a suite of tests, are alike."""
        if template.values or {"abstract", "trait"} & template.flags:
            return beyond("`this`")
        return make("value", make("instance", self._class_name(template), "[]"))

    def _of_the_library(self, named: Declaration) -> Value:
        name, owner = named.full_name, named.owner
        if name in _CASE_OBJECTS:
            return make("value", _CASE_OBJECTS[name])
        if owner and owner.kind == "object" and owner.name != "package":
            return make("use", make("dot", self.scopes.reference(owner), named.name))
        is_standard = named.kind == "object" and name.startswith("scala.")
        return make("value", make("library", name)) if is_standard else beyond(f"`{name}`")

    def _has_plain_equality(self, declaration: Declaration) -> bool:
        """Whether it inherits no `equals` but that of references, and defines none."""
        for ancestor in self._lineage(declaration):
            is_root = ancestor.full_name in ("scala.Any", "java.lang.Object")
            defined = ancestor.declared.get((False, "equals"), [])
            if not is_root and any("abstract" not in method.flags for method in defined):
                return False
            if ancestor is not declaration and "case" in ancestor.flags:
                return False
        return True

    def of_constructor(self, of_type: Value) -> Value:
        made = self.scopes.declaration(of_type)
        if made is None or (name := self._class_name(made)) == "none":
            return beyond(f"an instance of `{made.name if made else 'a class'}`")
        if not _is_of_a_source(made):
            count = 2 if name.endswith("::") else len(made.parameters) if name == "tuple" else 1
            parameters = [make("parameter", n, "by_value", "none") for n in range(count)]
            return make("constructor", "structural", name, make_list(parameters), "[]")
        if not self._is_plain_class(made):
            return beyond(f"an instance of `{made.name}`")
        # Only the first list of parameters counts for equality.
        is_data = "case" in made.flags and len(made.lists) < 2 and self._has_plain_equality(made)
        equality, steps = "structural" if is_data else "unknown", make_list(self._steps(made))
        return make("constructor", equality, name, self.trees.parameters(made), steps)

    def _is_plain_class(self, made: Declaration) -> bool:
        """Whether an instance is no more than the arguments of its one constructor."""
        written = list(filter(_is_of_a_source, self.ancestors(made)))
        has_state = any(d.kind == "var" for c in written for d in (*c.values, *c.members))
        trees = [parameter.record.type for parameter in made.values]
        is_wrapped = any(
            isinstance(t, Compound) and t.form in ("byname", "repeated") for t in trees
        )
        has_outer = any(c.kind == "class" and c.values for c in list(made.enclosing())[1:])
        return not (
            has_state
            or is_wrapped
            or has_outer
            or other_constructors(made)
            or any(parent.values for parent in written[1:])
            or self.trees.typer.notes.gaps_among_parents(made)
        )

    def of_initialiser(self, name: Value) -> Value:
        """The steps of an object, but for those that are tests themselves."""
        return make_list(self._steps(self.classes[name], False) if name in self.classes else ())

    def _steps(self, made: Declaration, with_tests: bool = True) -> Iterator[Value]:
        for template in filter(_is_of_a_source, reversed(self._lineage(made))):
            code = self.trees.typer.code_of(template)
            assert code is not None
            for value in filter(_is_strict, template.members):
                if with_tests or not MARKS.search(code.reader.text[value.at : value.end]):
                    yield self._step(made, template, value.at, self.body(value))
            for node in self._statements(code, template):
                if with_tests or not MARKS.search(code.text(node)):
                    statement = self.trees.of_node(code, node)
                    yield self._step(made, template, code.start(node), statement)

    def _statements(self, code: Code, template: Declaration) -> list[Node]:
        node = code.node_at(template.at)
        while node.parent and node.type not in (*DEFINITIONS, "full_enum_case"):
            node = node.parent
        bodies = [part for part in node.named_children if part.type in _BODIES]
        parts = [part for body in bodies for part in body.named_children]
        return [part for part in parts if part.type not in _NO_STATEMENTS]

    def _step(self, made: Declaration, template: Declaration, at: int, expression: Value) -> Value:
        """Only the values of its parents, and those before it, are known to be set when it runs."""
        parents = self.ancestors(template)[1:]
        unset = [
            value.name
            for holder in filter(_is_of_a_source, self._lineage(made))
            for value in filter(_is_strict, holder.members if holder not in parents else ())
            if holder is not template or value.at >= at
        ]
        return make("step", self.scopes.this(template), expression, make_list(unset))

    def of_member(self, class_name: Value, name: str) -> Value:
        if (made := self.classes.get(class_name)) is None:
            return "none"
        declared = [m for c in self._lineage(made) for m in c.declared.get((False, name), ())]
        if not any(map(_is_of_a_source, declared)):
            return "none"
        member = self._overriding(declared)
        if member is None or member.owner is None:
            return make("constant", beyond(f"the overloads of `{name}`"))
        if member in member.owner.values:
            position = made.values.index(member) if member.owner is made else None
            unknown = make("constant", beyond(f"the argument `{name}` of a parent class"))
            return unknown if position is None else make("field", position)
        if member.kind == "object" or "enum" in member.flags:
            path = make("val", self.resolver.table.identity(member))
            is_unique = member.is_static or not made.values
            return make("constant", self.of_meaning(path) if is_unique else beyond(f"`{name}`"))
        if _is_strict(member):
            return self._step(made, member.owner, member.at, self.body(member))
        parameters = self.trees.parameters(member)
        return make("method", self.scopes.this(member.owner), parameters, self.body(member))

    def _parameter_types(self, method: Declaration) -> tuple[Value, ...]:
        return tuple([self.resolver.declared(parameter, "type") for parameter in method.values])

    def _overriding(self, declared: list[Declaration]) -> Declaration | None:
        """The definition in a source that overrides all the others. There is none among what may
        be overloads, since a call has only the name."""
        concrete = [member for member in declared if "abstract" not in member.flags]
        members = list(filter(_is_of_a_source, concrete))
        owners = [member.owner for member in members]
        lacking = [member for member in members if "override" not in member.flags]
        roots = 0 if declared[0].name in OF_ANY or len(members) < len(concrete) else 1
        if len(set(owners)) < len(owners) or len(lacking) > roots:
            return None
        # An `override` may then be of the abstract method, and not of the other definition.
        if len(concrete) < len(declared) and len({*map(self._parameter_types, concrete)}) > 1:
            return None
        for member in members:
            if member.owner and set(owners) <= set(self.ancestors(member.owner)):
                return member
        return None
