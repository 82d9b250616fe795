"""The one traversal of syntax trees, and what is built on it."""

from collections.abc import Callable, Iterator, Mapping
from operator import is_
from typing import Any, TypeVar, cast

from dotlog.languages.dot.notation import syntax as s
from dotlog.languages.dot.notation.syntax import (
    Case,
    Fun,
    Hole,
    Let,
    New,
    Node,
    Select,
    Singleton,
    Var,
)

_Tree = TypeVar("_Tree", bound=Node)


def children(node: Node) -> list[Node]:
    found: list[Node] = []
    for value in node._values():
        if isinstance(value, Node):
            found.append(value)
        elif isinstance(value, tuple):
            found += value
    return found


def walk(node: Node) -> Iterator[Node]:
    """Every node, in the order of the text; a shared one once."""
    stack, seen = [node], set()
    while stack:
        node = stack.pop()
        if id(node) not in seen:
            seen.add(id(node))
            yield node
            stack += reversed(children(node))


def rewrite(node: _Tree, change: Callable[[Node], Node | None]) -> _Tree:
    """Replace each outermost node for which `change` gives another. Sharing is kept."""
    done: dict[int, Node] = {}

    def visit(value: Any) -> Any:
        if isinstance(value, tuple):
            return tuple([visit(part) for part in value])
        if not isinstance(value, Node):
            return value
        if id(value) not in done:
            if (changed := change(value)) is None:
                old = value._values()
                new = [visit(part) for part in old]
                changed = value if all(map(is_, old, new)) else type(value)(*new, at=value.at)
            done[id(value)] = changed
        return done[id(value)]

    return cast(_Tree, visit(node))


def holes(node: Node) -> list[Hole]:
    return [part for part in walk(node) if isinstance(part, Hole)]


def name_holes(node: _Tree) -> _Tree:
    """Call the nameless holes "1", "2", ... from left to right."""
    nameless = [hole for hole in holes(node) if hole.name is None]
    numbers = {id(hole): Hole(str(n), at=hole.at) for n, hole in enumerate(nameless, 1)}
    return rewrite(node, lambda part: numbers.get(id(part)))


def fill(node: _Tree, fillings: Mapping[str, Node]) -> _Tree:
    return rewrite(node, lambda p: fillings.get(p.name or "") if isinstance(p, Hole) else None)


def term_variables(node: Node) -> list[str]:
    """Each use of a free variable as a term, and not inside a type."""
    match node:
        case Var(name):
            return [name]
        case Select() | Singleton():
            return []
        case Let(name, _, bound, body):
            return term_variables(bound) + _others(name, [body])
        case Case(scrutinee, name, _, then, otherwise):
            return term_variables(scrutinee) + _others(name, [then]) + term_variables(otherwise)
    return _others(node.name if isinstance(node, Fun | New) else None, children(node))


def _others(bound: str | None, parts: list[Node]) -> list[str]:
    return [name for part in parts for name in term_variables(part) if name != bound]


def has_brackets(node: Node) -> bool:
    return any(isinstance(part, s.Generic | s.TypeFun | s.TypeApp) for part in walk(node))


def type_parameter(name: str, declared: Any) -> s.Member:
    """The parameter in brackets that stands for one of this type: `{T <: U}`, or that under mu."""
    member: Any = declared.body if isinstance(declared, s.Mu) else declared
    selection = s.Select(Var(declared.name), member.label) if isinstance(declared, s.Mu) else None
    member = rewrite(member, lambda part: s.Abbreviation(name) if part == selection else None)
    return s.Member(name, member.lower, member.upper)


def with_type_parameter(parameter: s.Member, body: s.Term) -> s.TypeFun:
    if isinstance(body, s.TypeFun):
        return s.TypeFun((parameter, *body.parameters), body.body)
    return s.TypeFun((parameter,), body)


def with_type_argument(function: s.Term, argument: s.Type) -> s.TypeApp:
    if isinstance(function, s.TypeApp):
        return s.TypeApp(function.function, (*function.arguments, argument))
    return s.TypeApp(function, (argument,))


def carried_type(term: Node, label: str) -> s.Type | None:
    """S, if the term is a type argument written out: `new {T = S}`, or in dsub `{A = S}`."""
    match term:
        case s.TypeDef(defined, carried) | New(_, _, None, (s.TypeDef(defined, carried),)) if (
            defined == label
        ):
            itself = Var(term.name or "") if isinstance(term, New) else None
            return None if any(part == itself for part in walk(carried)) else carried
    return None
