"""What the readers of compiled files share: their limits, and the spelling of operators."""

import re
import struct
from collections.abc import Callable
from typing import Any, TypeVar

from dotlog.languages.scala import trees
from dotlog.languages.scala.trees import Name, Record, Single, Tree, has_word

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
        self._known: dict[int, tuple[Any, int]] = {}

    def nested(self, address: int, read: Callable[[int], _Read]) -> _Read:
        before = self.parts
        if (known := self._known.get(address)) is None:
            self.depth, self.parts = self.depth + 1, before + 1
            if self.depth > MAX_DEPTH:
                raise Damaged(f"it nests deeper than the limit of {MAX_DEPTH}")
            tree = read(address)
            self.depth -= 1
            self._known[address] = tree, self.parts - before
        else:
            tree, self.parts = known[0], before + known[1]
        if self.parts > MAX_PARTS:
            raise Damaged(f"its types have more than the limit of {MAX_PARTS:,} parts")
        return tree


def selection(prefix: Tree, name: str) -> Tree:
    """A type that is selected from a path, given as its singleton type, or from another type."""
    # With capture checking, `A => B` is compiled to this alias of Function1.
    if isinstance(prefix, Single) and name.startswith("Impure") and has_word(prefix, "scala"):
        name = re.sub(r"^Impure(?=(Context)?Function\d+$)", "", name)
    return Name(name, True, prefix.path if isinstance(prefix, Single) else prefix)


def value(prefix: Tree, name: str) -> Tree:
    return Single(Name(name, False, prefix.path if isinstance(prefix, Single) else prefix))


def local(name: str, is_value: bool) -> Tree:
    return Single(Name(name, False)) if is_value else Name(name)


def application(head: Tree, arguments: list[Tree]) -> Tree:
    if isinstance(head, Name) and head.name in ("<repeated>", "<byname>"):
        return trees.Compound("byname" if "byname" in head.name else "repeated", [arguments[0]])
    return trees.Apply(head, arguments) if arguments else head


def refinement(parent: Tree, members: list[Record]) -> Tree:
    if isinstance(parent, trees.Refined):
        return trees.Refined(parent.parent, [*parent.members, *members])
    return trees.Refined(parent, members) if members else parent


def bounds(lower: Tree, upper: Tree) -> trees.Wild:
    """A bound of Nothing or Any is no bound."""

    def unless(tree: Tree, name: str) -> Tree | None:
        is_named = isinstance(tree, Name) and tree.name == name and has_word(tree.holder, "scala")
        return None if is_named else tree

    return trees.Wild(unless(lower, "Nothing"), unless(upper, "Any"))
