"""The rules of Scala, and the limits of their searches."""

from collections.abc import Sequence
from typing import Any

from dotlog.core.running.catalogue import RuleSet, stated
from dotlog_engine.sources import Source

SCALA = "scala"


def scala_rules(extensions: Sequence[Source] = ()) -> RuleSet:
    return RuleSet(SCALA, SCALA, tuple(extensions))


def strategy(name: str) -> Any:
    return stated(SCALA, "strategy")[name]["value"]
