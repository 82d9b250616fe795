"""The entries of the index: a member, with the names of the classes that it takes and gives.

An entry holds no type. It only says which signatures the rules need not read. A *head* is the full
name of a type's class; or ANY_HEAD, for what may be any class; or `!N`, for the Nth type parameter
of the member's owner; or OWN_HEAD, for its `this.type`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

from dotlog.languages.scala import trees
from dotlog.languages.scala.declarations import Declaration
from dotlog.languages.scala.trees import Tree

ANY_HEAD, OWN_HEAD, FUNCTION = "?", "!", "scala.Function1"
# A type parameter with arguments, as in `F[A]`, which takes less than a bare one does.
APPLIED = "?[]"
# In place of FUNCTION, for a parameter that `x => x` may satisfy, as that of `flatMap`.
IDENTITY = "=>"
ROOTS = ("scala.Any", "java.lang.Object", "scala.AnyRef", "scala.AnyVal")
CONSTRUCTOR = "new"
UNLISTED = frozenset(["private", "protected", "qualified", "internal", "@deprecated", "macro"])
_KEPT_FLAGS = ("implicit", "extension", "throws", "does_io", "synthetic", "@deprecated")
# The head of a declaration's type.
HeadOf: TypeAlias = Callable[[Declaration], str]


class Entry(NamedTuple):
    """`overload` is its place among those of its name. `takes` has the lists of arguments that
    must be written. Of a static member, `holders` are the objects that offer it."""

    name: str
    owner: str
    overload: int
    takes: tuple[tuple[str, ...], ...]
    gives: str
    flags: tuple[str, ...]
    holders: tuple[str, ...] = ()

    @property
    def arguments(self) -> list[str]:
        return [head for heads in self.takes for head in heads]

    @property
    def is_conversion(self) -> bool:
        return "implicit" in self.flags and list(map(len, self.takes)) == [1]


def class_name(template: Declaration) -> str:
    return f"{template.full_name}$" if template.kind == "object" else template.full_name


def is_variable(head: str) -> bool:
    return head.startswith((ANY_HEAD, OWN_HEAD))


def simple_name(head: str) -> str:
    """Where the index files a class. An alias in another jar mostly has its simple name."""
    return ANY_HEAD if is_variable(head) else head.rpartition(".")[2]


def parameter_head(parameter: Declaration) -> str:
    owner = parameter.owner
    is_of_a_class = owner is not None and owner.is_template
    return f"!{owner.parameters.index(parameter)}" if owner and is_of_a_class else ANY_HEAD


def _path(tree: Tree | None, scope: Declaration) -> str:
    match tree:
        case trees.Single(inner) | trees.Raw(inner) | trees.Apply(inner):
            return _path(inner, scope)
        case trees.Package(name):
            return name
        case trees.This(named):
            around = (outer for outer in scope.enclosing() if outer.is_template)
            return next((outer.full_name for outer in around if named in (None, outer.name)), "")
        case trees.Name(name, _, holder) if holder:
            return f"{_path(holder, scope)}.{name}".lstrip(".")
    return ""


def head_of_tree(tree: Tree | None, scope: Declaration) -> str:
    """A compiled type names each class in full, so nothing else is read."""
    match tree:
        case trees.Name(name, True, None):
            home = next((outer for outer in scope.enclosing() if outer.is_template), None)
            for outer in scope.enclosing():
                for parameter in outer.parameters:
                    if parameter.name == name:
                        return parameter_head(parameter) if outer is home else ANY_HEAD
        case trees.Name(_, True):
            return _path(tree, scope) or ANY_HEAD
        case trees.Standard(name) | trees.Constant(name):
            return name
        case trees.Single(trees.This()):
            return OWN_HEAD
        case trees.Single():
            return f"{_path(tree, scope)}$"
        case trees.Resolved("java_object"):
            return ROOTS[0]
        case trees.Apply(trees.Name("&"), [inner, _]) | trees.Compound("and", [inner, *_]):
            return head_of_tree(inner, scope)
        case trees.Apply(inner):
            return APPLIED if (head := head_of_tree(inner, scope)) == ANY_HEAD else head
        case trees.Raw(inner) | trees.Refined(inner):
            return head_of_tree(inner, scope)
        case trees.Compound(_, [inner]) | trees.Generic(_, inner, True):
            return head_of_tree(inner, scope)
        case trees.Function(inputs):
            return f"scala.Function{len(inputs)}"
    return ANY_HEAD


def compiled_head(declaration: Declaration) -> str:
    return head_of_tree(declaration.record.type, declaration)


def _opens_its_argument(parameter: Declaration) -> bool:
    match parameter.record.type:
        case trees.Apply(_, [_, trees.Apply()]) | trees.Function(_, trees.Apply()):
            return True
    return False


def left_out(parameters: list[Declaration]) -> list[Declaration]:
    """Those of a list that get no argument: one with a default, or a repeated one after others."""
    return [
        parameter
        for place, parameter in enumerate(parameters)
        if "default" in parameter.flags or place > 0 and trees.is_repeated(parameter.record.type)
    ]


def _takes(method: Declaration, head_of: HeadOf) -> tuple[tuple[str, ...], ...]:
    def head(parameter: Declaration) -> str:
        found = head_of(parameter)
        return IDENTITY if found == FUNCTION and _opens_its_argument(parameter) else found

    plain = [(values, left_out(values)) for passing, values in method.lists if passing == "plain"]
    return tuple(
        [
            tuple([head(value) for value in values if value not in unwritten])
            for values, unwritten in plain
        ]
    )


def _flags(member: Declaration) -> tuple[str, ...]:
    return tuple(flag for flag in _KEPT_FLAGS if flag in member.flags)


def entry_of(member: Declaration, head_of: HeadOf) -> Entry:
    assert member.owner is not None
    overload = member.owner.declared.get(member.key, [member]).index(member)
    owner, takes = class_name(member.owner), _takes(member, head_of)
    return Entry(member.name, owner, overload, takes, head_of(member), _flags(member))


def members_of(template: Declaration, head_of: HeadOf) -> list[Entry]:
    """A deprecated one is among them, since it hides those that it overrides."""
    return [
        entry_of(member, head_of)
        for overloads in template.declared.values()
        for member in overloads
        if member.kind in ("def", "val", "var")
        and "$" not in member.name
        and member.name not in ("this", "<init>")
        and UNLISTED & member.flags <= {"@deprecated"}
    ]


def constructors(template: Declaration) -> list[Declaration]:
    """In the order in which the rules give their signatures."""
    others = [template.child(record) for record in template.record.constructors]
    others = [maker for maker in others if "private" not in maker.flags]
    return others if "java" in template.flags else [template, *others]


def constructors_of(template: Declaration, head_of: HeadOf) -> Iterator[Entry]:
    if template.kind != "class" or {"abstract", "trait"} & template.flags:
        return
    name = class_name(template)
    for overload, maker in enumerate(constructors(template)):
        if not UNLISTED & maker.flags and "closed" not in maker.flags:
            takes = _takes(maker, head_of) or ((),)
            yield Entry(CONSTRUCTOR, name, overload, takes, name, _flags(maker))
