"""The one traversal of syntax trees, and what is built on it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeVar, cast

from dotlog.syntax import Hole, Node, Select, Singleton, Var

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
            done[id(value)] = change(value) or type(value)(
                *[visit(part) for part in value._values()], at=value.at
            )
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
    """Each use of a variable as a term, and not inside a type."""
    if isinstance(node, Var):
        return [node.name]
    parts = [] if isinstance(node, Select | Singleton) else children(node)
    return [name for part in parts for name in term_variables(part)]
