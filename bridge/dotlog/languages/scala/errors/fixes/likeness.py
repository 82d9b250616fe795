"""Which names are alike."""

from collections.abc import Iterable
from difflib import SequenceMatcher
from functools import lru_cache

from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.components.behaviour import is_listed

_SHARES: dict[str, float] = strategy("likeness_of_names")


@lru_cache(maxsize=4096)
def _likeness(name: str, other: str) -> float:
    """The share of their letters that match, or 0 if that is too few to be near. Letters that are
    only out of order count a little more."""
    written, meant = name.lower(), other.lower()
    matcher = SequenceMatcher(None, written, meant)
    if min(len(written), len(meant)) > 2 and (written in meant or meant in written):
        return max(matcher.ratio(), _SHARES["near"])
    if sorted(written) == sorted(meant):
        return matcher.ratio() + _SHARES["for_an_anagram"]
    return matcher.ratio() if matcher.quick_ratio() >= _SHARES["near"] else 0


def unlikeness(name: str, other: str) -> int:
    """In thousandths."""
    return round(1000 * (1 + _SHARES["for_an_anagram"] - _likeness(name, other)))


def is_near(name: str, other: str) -> bool:
    return _likeness(name, other) >= _SHARES["near"]


def is_close(name: str, other: str) -> bool:
    return _likeness(name, other) >= _SHARES["close"]


def near_names(name: str, names: Iterable[str]) -> list[str]:
    return sorted([other for other in {*names} if is_near(name, other)])


def are_of_one_family(old: str, new: str) -> bool:
    return any({old, new} <= {*family} for family in strategy("families_of_methods"))


def are_kindred(old: str, new: str) -> bool:
    """As `map` and `flatMap` are, or `toList` and `toSet`."""
    is_part = old.lower() in new.lower() or new.lower() in old.lower()
    is_alike = is_part or old[:2] == new[:2] == "to" or are_of_one_family(old, new)
    return is_alike and not is_listed("narrowing", "", new)
