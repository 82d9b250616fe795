"""Reads rules/core/defining/testing/strategy.json, which states each limit with its reason."""

from typing import Any

from dotlog.core.running.catalogue import stated


def strategy(name: str) -> Any:
    return stated("core/defining/testing", "strategy")[name]["value"]
