"""An expression that the search has found and checked."""

from typing import NamedTuple

from dotlog.core.results.verdicts import Answer


class Found(NamedTuple):
    """`cost` is that of rules/scala/filling/ranking/criteria.pl. `loses` says that it drops or
    repeats something, and `is_apt` that it needs no import and no method that takes anything."""

    answer: Answer
    cost: int
    loses: bool
    is_apt: bool
    drops_a_parameter: bool
