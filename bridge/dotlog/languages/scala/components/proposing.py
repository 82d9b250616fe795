"""The calls that may have a type, best first."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from dotlog.languages.scala.compiled.sketches import Sketch
from dotlog.languages.scala.components.calls import Part
from dotlog.languages.scala.components.chains import Chains
from dotlog.languages.scala.components.fitting import ROOTS


def _names(part: Part) -> list[str]:
    """Of its calls, the outermost first."""
    return [one.member.name for one in part.parts() if one.member]


class Proposer:
    """An answer ought to use the values whose bits `wanted` has."""

    def __init__(self, chains: Chains, goal: Sketch, wanted: int) -> None:
        self.chains, self.goal, self.wanted = chains, goal, wanted
        self.accepted: list[Part] = []

    def unused(self, part: Part) -> int:
        return (self.wanted & ~part.uses).bit_count()

    def _order(self, part: Part) -> tuple[Any, ...]:
        others = (part.uses & ~self.wanted).bit_count()
        # The variants of a method have longer names than it has.
        return self.unused(part), *self.chains.order(part), others, len("".join(_names(part)))

    def _is_padded(self, part: Part) -> bool:
        """It only adds a step or an import to an answer, or spells the end of one otherwise."""
        own = _names(part)
        if self.chains.writer.imports(part) and any(map(self.is_apt, self.accepted)):
            return True
        for one in [one for one in self.accepted if one.uses | part.uses == one.uses]:
            other = _names(one)
            if one.size < part.size and not one.caution and set(other) <= set(own):
                return True
            if one.size == part.size and (other == own or own[1:] and other[1:] == own[1:]):
                return True
        return False

    def is_apt(self, part: Part) -> bool:
        """Unlike `List(x)` or `x.toString`, it was made for such values."""
        assert part.member is not None
        formals = [one for values in part.member.lists for one in values]
        is_a_wrapper = not part.receiver and any(
            one[0][:1] == "?" and not one[1:] for one in formals
        )
        is_imported = bool(self.chains.writer.imports(part))
        return not is_a_wrapper and not is_imported and part.member.owner not in ROOTS

    def proposals(self, most_calls: int = 3) -> Iterator[Part]:
        """The caller adds to `accepted` each that the rules accept. Those that leave a value unused
        come only if no other does, and longer chains only if the shorter are not apt."""
        waiting: list[Part] = []
        for size in range(most_calls):
            if any(size == 2 or self.is_apt(one) for one in self.accepted):
                return
            waiting = sorted([*waiting, *self.chains.ending(self.goal, size)], key=self._order)
            ready = [one for one in waiting if not self.unused(one) and one.size <= size + 1]
            waiting = [one for one in waiting if self.unused(one) or one.size > size + 1]
            yield from (one for one in ready if not self._is_padded(one))
        for one in waiting:
            is_outdone = any(self.unused(other) < self.unused(one) for other in self.accepted)
            if not is_outdone and not self._is_padded(one) and (one.uses or not self.wanted):
                yield one
