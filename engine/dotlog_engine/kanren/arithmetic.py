"""Arithmetic as ISO Prolog has it."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

_LARGEST = 2**39


def quotient(dividend: int, divisor: int) -> int:
    """Rounded towards zero."""
    whole = abs(dividend) // abs(divisor)
    return whole if (dividend < 0) == (divisor < 0) else -whole


def is_small_number(value: Any) -> bool:
    return value.__class__ is int and abs(value) < _LARGEST


OPERATIONS: dict[str, Callable[[int, int], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "//": quotient,
    "max": max,
    "min": min,
    "<": operator.lt,
    ">": operator.gt,
    "=<": operator.le,
    ">=": operator.ge,
}
