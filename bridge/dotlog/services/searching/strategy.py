"""Reads rules/strategy.json, which states each limit of the search with its reason."""

from __future__ import annotations

import json
from collections.abc import Mapping
from functools import cache
from typing import Any

from dotlog.model.resources import read_data


@cache
def _stated() -> dict[str, Any]:
    return dict(json.loads(read_data("rules", "strategy.json")))


def strategy(name: str) -> Any:
    return _stated()[name]["value"]


def limits_for(measures: Mapping[str, int]) -> dict[str, int]:
    """Each limit is a sum of measures. With the measure `stage`, the stages' own sums count."""
    staged = strategy("stages") if "stage" in measures else {}
    return {
        name: sum(
            [factor * measures[one] for one, factor in staged.get(name, limit["sum"]).items()]
        )
        for name, limit in strategy("limits").items()
    }
