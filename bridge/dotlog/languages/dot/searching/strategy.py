"""Reads rules/dot/strategy.json, which states each limit of the search with its reason."""

from collections.abc import Mapping
from typing import Any

from dotlog.core.running.catalogue import stated


def strategy(name: str) -> Any:
    return stated("dot", "strategy")[name]["value"]


def limits_for(measures: Mapping[str, int]) -> dict[str, int]:
    """Each limit is a sum of measures. With the measure `stage`, the stages' own sums count."""
    staged = strategy("stages") if "stage" in measures else {}
    return {
        name: sum(
            [
                factor * measures[measure]
                for measure, factor in staged.get(name, limit["sum"]).items()
            ]
        )
        for name, limit in strategy("limits").items()
    }
