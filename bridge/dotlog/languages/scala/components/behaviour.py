"""What a method does besides giving a value, by rules/scala/library/behaviour.json."""

import json
import re
from collections.abc import Sequence
from functools import cache

from dotlog.core.input.resources import read_data
from dotlog.languages.scala.compiled.entries import Entry

_INDEXED = {"scala.PartialFunction", "scala.Array", "java.lang.String"}
_ROLES = ("mapping", "appending", "falling_back", "combining", "summarising")


@cache
def _pattern(kind: str) -> re.Pattern[str]:
    """As in a shell, `{a,b}` stands for either."""
    patterns = json.loads(read_data("rules", "scala", "library", "behaviour.json"))[kind]["value"]
    written = [re.escape(pattern).replace(r"\*", ".*") for pattern in patterns]
    marks = {r"\{": "(?:", r"\}": ")", ",": "|"}
    return re.compile(re.sub(r"\\[{}]|,", lambda found: marks[found[0]], "|".join(written)))


@cache
def is_listed(kind: str, owner: str, name: str) -> bool:
    return bool(_pattern(kind).fullmatch(f"{owner}.{name}"))


def is_standard(owner: str) -> bool:
    return owner.startswith(("scala.", "java."))


def role_of(owner: str, name: str) -> str | None:
    """What a method of the standard library is to the stages that take only a few of them."""
    return next((role for role in _ROLES if is_listed(role, owner, name)), None)


def has_effects(entry: Entry, lineage: Sequence[str] = ()) -> bool:
    """`lineage` is that of the receiver."""
    is_command = entry.gives == "scala.Unit" and bool(entry.takes)
    is_known = any(is_listed("effects", owner, entry.name) for owner in [entry.owner, *lineage[:1]])
    return "does_io" in entry.flags or is_command or is_known


def may_throw(entry: Entry, lineage: Sequence[str] = ()) -> bool:
    """`lineage` is that of the receiver."""
    takes_a_text = [head.rpartition(".")[2] for head in entry.arguments] == ["String"]
    if takes_a_text and is_listed("partial", entry.owner, f"{entry.name}(String)"):
        return True
    if entry.name == "apply":
        return not _INDEXED.isdisjoint(lineage)
    is_known = any(is_listed("partial", owner, entry.name) for owner in [entry.owner, *lineage[:1]])
    return "throws" in entry.flags or is_known
