"""Groups infix operations by Scala's precedence, which the grammar follows only in part."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, TypeVar

from dotlog.languages.scala.source.types import precedence

if TYPE_CHECKING:
    from tree_sitter import Node

_Made = TypeVar("_Made")


def word(node: Node) -> str:
    return (node.text or b"").decode(errors="replace").strip("`")


def is_assignment(name: str) -> bool:
    is_sign = not (name[0].isalnum() or name[0] in "_$")
    return is_sign and name[-1] == "=" != name[0] and name not in ("<=", ">=", "!=")


def operands(node: Node) -> tuple[list[Node], list[Node]]:
    """Those of the whole row, and the operators between them."""
    found, waiting = list["Node"](), [node]
    while waiting:
        if (part := waiting.pop()).type == node.type and part.named_child_count == 3:
            waiting += part.named_children[::-1]
        else:
            found.append(part)
    return found[::2], found[1::2]


def _strength(operator: Node) -> int:
    return -1 if is_assignment(name := word(operator)) else precedence(name)


def has_mixed_associativity(operators: Sequence[Node]) -> bool:
    """Whether two of one precedence, with none that is weaker between them, associate unlike."""
    waiting = list["Node"]()
    for operator in operators:
        waiting = [earlier for earlier in waiting if _strength(earlier) <= _strength(operator)]
        peers = [earlier for earlier in waiting if _strength(earlier) == _strength(operator)]
        if any(word(peer).endswith(":") != word(operator).endswith(":") for peer in peers):
            return True
        waiting.append(operator)
    return False


def grouped(
    parts: Sequence[Node],
    operators: Sequence[Node],
    single: Callable[[Node], _Made],
    joined: Callable[[_Made, Node, _Made], _Made],
) -> _Made:
    made, waiting = [single(parts[0])], list["Node"]()

    def reduce() -> None:
        right = made.pop()
        made.append(joined(made.pop(), waiting.pop(), right))

    for operator, part in zip(operators, parts[1:], strict=True):
        least = _strength(operator) + (1 if word(operator).endswith(":") else 0)
        while waiting and _strength(waiting[-1]) >= least:
            reduce()
        waiting.append(operator)
        made.append(single(part))
    while waiting:
        reduce()
    return made[0]
