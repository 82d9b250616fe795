"""An expression that one of the searches has found, and how those of different ones are ordered."""

from dataclasses import replace
from typing import NamedTuple

from dotlog.core.results.verdicts import Answer


class Found(NamedTuple):
    """`loses` says that it drops or repeats something. `size` counts its calls and matches."""

    answer: Answer
    loses: bool
    size: int
    drops_a_parameter: bool = False

    @property
    def rank(self) -> tuple[bool, bool, bool, int]:
        return bool(self.answer.caution), not self.answer.sure, self.loses, self.size

    def as_a_guess(self) -> "Found":
        return self._replace(answer=replace(self.answer, sure=False))
