"""What the readers of compiled files share: their limits, and the spelling of operators."""

from __future__ import annotations

import re
import struct
from collections.abc import Callable
from typing import TypeVar

from dotlog.languages.scala.declarations import Tree, has_word

_Read = TypeVar("_Read")
MAX_ENTRY_BYTES = 32 * 2**20
MAX_DEPTH = 400
# Of the types in one file, counted as if nothing were shared.
MAX_PARTS = 2_000_000
_OPERATORS = dict(
    zip(
        "~=<>!#%^&|*/+-:\\?@",
        re.findall(
            r"\$\w+",
            "$tilde $eq $less $greater $bang $hash $percent $up $amp $bar $times $div $plus $minus"
            " $colon $bslash $qmark $at",
        ),
        strict=True,
    )
)
_SIGNS = {code: sign for sign, code in _OPERATORS.items()}
_CODE = re.compile("|".join(map(re.escape, _SIGNS)))


class Damaged(Exception):
    """The file is skipped, for this reason."""


def guarded(read: Callable[[], _Read]) -> _Read:
    """Bytes that break the format break a reader in one of these ways."""
    try:
        return read()
    except (IndexError, KeyError, ValueError, TypeError, OverflowError, struct.error) as error:
        raise Damaged("it is damaged") from error


def encoded(name: str) -> str:
    return "".join([_OPERATORS.get(character, character) for character in name])


def decoded(name: str) -> str:
    return _CODE.sub(lambda found: _SIGNS[found[0]], name) if "$" in name else name


class Limits:
    """Keeps a file whose types share parts, or refer to themselves, from unfolding for ever."""

    def __init__(self) -> None:
        self.depth = self.parts = 0
        self._known: dict[int, tuple[Tree, int]] = {}

    def nested(self, address: int, read: Callable[[int], Tree]) -> Tree:
        before = self.parts
        if address in self._known:
            self.parts += self._known[address][1]
        else:
            self.depth, self.parts = self.depth + 1, self.parts + 1
            if self.depth > MAX_DEPTH:
                raise Damaged(f"it nests deeper than the limit of {MAX_DEPTH}")
            tree = read(address)
            self.depth -= 1
            self._known[address] = tree, self.parts - before
        if self.parts > MAX_PARTS:
            raise Damaged(f"its types have more than the limit of {MAX_PARTS:,} parts")
        return self._known[address][0]


def selection(prefix: Tree, name: str) -> Tree:
    """A type that is selected from a path, given as its singleton type, or from another type."""
    # With capture checking, `A => B` is compiled to this alias of Function1.
    if prefix[0] == "single" and has_word(prefix[1], "scala"):
        name = re.sub(r"^Impure(?=(Context)?Function\d+$)", "", name)
    return (
        ("select", prefix[1], name, -1) if prefix[0] == "single" else ("project", prefix, name, -1)
    )


def value(prefix: Tree, name: str) -> Tree:
    return ("single", ("dot", prefix[1] if prefix[0] == "single" else prefix, name, -1))


def application(head: Tree, arguments: list[Tree]) -> Tree:
    form = {"<repeated>": "repeated", "<byname>": "byname"}.get(
        head[-2] if head[0] == "select" else ""
    )
    return (form, arguments[0]) if form else ("apply", head, arguments) if arguments else head


def refinement(parent: Tree, members: list[dict[str, object]]) -> Tree:
    if parent[0] == "refined":
        return ("refined", parent[1], parent[2] + members)
    return ("refined", parent, members) if members else parent


def unless_extreme(tree: Tree, name: str) -> Tree | None:
    """A bound of Nothing or Any is no bound."""
    is_named = tree[0] == "select" and tree[2] == name and has_word(tree[1], "scala")
    return None if is_named else tree
