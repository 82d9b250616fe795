"""Syntax trees for types, terms and questions. `str` prints one in ASCII."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeAlias, TypeVar, dataclass_transform

_Class = TypeVar("_Class")
# The printer needs these classes, so it puts itself here. The package imports it.
PRINTERS: list[Callable[[Any], str]] = []


@dataclass_transform(eq_default=False, field_specifiers=(field,))
def _node(cls: type[_Class]) -> type[_Class]:
    # Comparison is inherited: generating it for each class would slow every start.
    return dataclass(frozen=True, slots=True, eq=False, repr=False)(cls)


@_node
class Node:
    # The offset in the text that the node was read from.
    at: int = field(default=-1, kw_only=True)

    def _places(self) -> tuple[str, ...]:
        return self.__match_args__

    def _values(self) -> tuple[Any, ...]:
        return tuple([getattr(self, name) for name in self._places()])

    def __eq__(self, other: object) -> bool:
        if type(self) is not type(other):
            return False
        pending: list[tuple[Any, Any]] = [(self, other)]
        while pending:
            left, right = pending.pop()
            if left is right:
                continue
            if type(left) is not type(right):
                return False
            if isinstance(left, Node):
                for name in left._places():
                    pending.append((getattr(left, name), getattr(right, name)))
            elif isinstance(left, tuple) and len(left) == len(right):
                pending += zip(left, right, strict=True)
            elif left != right:
                return False
        return True

    def __hash__(self) -> int:
        return hash(str(self))

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self}>"

    def __str__(self) -> str:
        try:
            return PRINTERS[0](self)
        except (TypeError, AttributeError):
            # A part is no tree, such as a logic variable, so no notation fits.
            return f"{type(self).__name__}({', '.join(map(repr, self._values()))})"


@_node
class Hole(Node):
    """`?` or `?name`, for a type or a term."""

    name: str | None = None


@_node
class Top(Node):
    """`Top`, and `{}` in every calculus."""


@_node
class Bot(Node):
    """`Bot`."""


@_node
class Field(Node):
    """`{label: type}`."""

    label: str
    type: Type


@_node
class Member(Node):
    """`{label: lower..upper}`. Only in a `Record` may `lower` be absent."""

    label: str
    lower: Type | None
    upper: Type


@_node
class And(Node):
    """`left & right`."""

    left: Type
    right: Type


@_node
class All(Node):
    """`all(name: parameter) result`; with no name, `parameter -> result`."""

    name: str | None
    parameter: Type
    result: Type


@_node
class Mu(Node):
    """`mu(name: body)`."""

    name: str
    body: Type


@_node
class Select(Node):
    """`path.label`, for a type label."""

    path: Term
    label: str


@_node
class Singleton(Node):
    """`path.type`."""

    path: Term


@_node
class Abbreviation(Node):
    """A name that a `type` item defines, with its arguments; or a type parameter."""

    name: str
    arguments: tuple[Type, ...] = ()


@_node
class Generic(Node):
    """`all[A, B <: U] result`. Each parameter is a `Member`, with its bounds."""

    parameters: tuple[Member, ...]
    result: Type


@_node
class Record(Node):
    """`{type L = S..U; val f: T}` in pidot."""

    members: tuple[Field | Member, ...]


@_node
class Var(Node):
    """A variable."""

    name: str


@_node
class Get(Node):
    """`owner.label`, for a field label."""

    owner: Term
    label: str


@_node
class Fun(Node):
    """`fun(name: parameter) body`."""

    name: str
    parameter: Type
    body: Term


@_node
class TypeFun(Node):
    """`fun[A, B <: U] body`."""

    parameters: tuple[Member, ...]
    body: Term


@_node
class TypeApp(Node):
    """`function[S, T]`."""

    function: Term
    arguments: tuple[Type, ...]


@_node
class App(Node):
    """`function argument`."""

    function: Term
    argument: Term


@_node
class Let(Node):
    """`let name: annotation = bound in body`."""

    name: str
    annotation: Type | None
    bound: Term
    body: Term


@_node
class TypeDef(Node):
    """`label = type`: a definition, or by itself a type tag of dsub."""

    label: str
    type: Type


@_node
class FieldDef(Node):
    """`label: annotation = term`."""

    label: str
    annotation: Type | None
    term: Term


@_node
class New(Node):
    """`new(name: self_type)[tag] {definitions}`; with no self type it is read off them."""

    name: str | None
    self_type: Type | None
    tag: Type | None
    definitions: tuple[TypeDef | FieldDef, ...]


@_node
class NewRecord(Node):
    """`new(type L = S..U; val f = t)` in pidot."""

    members: tuple[Member | FieldDef, ...]


@_node
class Case(Node):
    """`case scrutinee of name: pattern => then else => otherwise`."""

    scrutinee: Term
    name: str
    pattern: Type
    then: Term
    otherwise: Term


@_node
class Ascribe(Node):
    """`(term : type)`."""

    term: Term
    type: Type


@_node
class Form(Node):
    """A type, a term or a judgement that a rule file adds. Each item but a token has a part."""

    shape: Any
    parts: tuple[Node, ...]


@_node
class Word(Node):
    """In a `Form`: a label, a number, or a name that it binds."""

    word: str | int


@_node
class Several(Node):
    """In a `Form`: a list."""

    parts: tuple[Node, ...]


@_node
class Subtyping(Node):
    """`sub <: super`, or with `both_ways`, `sub =:= super`."""

    sub: Type
    super: Type
    both_ways: bool = False


@_node
class Typing(Node):
    """`term : type`."""

    term: Term
    type: Type


@_node
class Binding(Node):
    """`name: type` in a context."""

    name: str
    type: Type


@_node
class Query(Node):
    """`context |- question`."""

    context: tuple[Binding, ...]
    question: Subtyping | Typing


_Declaration: TypeAlias = Field | Member | Record
Type: TypeAlias = (
    Hole | Top | Bot | _Declaration | And | All | Generic | Mu | Select | Singleton | Abbreviation
)
_Value: TypeAlias = Fun | TypeFun | TypeDef | New | NewRecord
Term: TypeAlias = Hole | Var | Get | _Value | App | TypeApp | Let | Case | Ascribe
