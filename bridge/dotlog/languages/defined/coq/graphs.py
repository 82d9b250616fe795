"""Orders definitions so that each comes after those that it uses."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

_Node = TypeVar("_Node", bound=Hashable)


def reached(starts: Iterable[_Node], uses: Callable[[_Node], Iterable[_Node]]) -> list[_Node]:
    """These, and all that they use."""
    found = list(dict.fromkeys(starts))
    seen = set(found)
    for node in found:
        found += (new := [used for used in dict.fromkeys(uses(node)) if used not in seen])
        seen.update(new)
    return found


def mutual_groups(
    nodes: Iterable[_Node], uses: Callable[[_Node], Iterable[_Node]]
) -> list[list[_Node]]:
    """The strongly connected components, as near to the given order as their uses allow."""
    edges = {node: list(uses(node)) for node in reached(nodes, uses)}
    below = {node: set(reached([node], edges.__getitem__)) for node in edges}
    groups: list[list[_Node]] = []
    visited: set[_Node] = set()

    def visit(node: _Node) -> None:
        if node not in visited:
            group = [other for other in edges if other in below[node] and node in below[other]]
            visited.update(group)
            for used in [used for member in group for used in edges[member]]:
                visit(used)
            groups.append(group)

    for node in edges:
        visit(node)
    return groups
