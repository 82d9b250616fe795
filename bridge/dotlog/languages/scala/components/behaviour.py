"""What a method does besides giving a value, by rules/scala/library/behaviour.json."""

import json
import re
from collections.abc import Sequence
from functools import cache

from dotlog.core.input.resources import read_data
from dotlog.languages.scala.compiled.sketches import Member

PARTIAL, EFFECTS = "may throw", "has effects"
_INDEXED = {"scala.PartialFunction", "scala.Array", "java.lang.String"}


@cache
def _pattern(kind: str) -> re.Pattern[str]:
    """As in a shell, `{a,b}` stands for either."""
    patterns = json.loads(read_data("rules", "scala", "library", "behaviour.json"))[kind]["value"]
    written = [re.escape(one).replace(r"\*", ".*") for one in patterns]
    marks = {r"\{": "(?:", r"\}": ")", ",": "|"}
    return re.compile(re.sub(r"\\[{}]|,", lambda found: marks[found[0]], "|".join(written)))


@cache
def is_listed(kind: str, owner: str, name: str) -> bool:
    return bool(_pattern(kind).fullmatch(f"{owner}.{name}"))


def role_of(owner: str, name: str) -> str | None:
    """In the search by cases."""
    roles = ("mapping", "appending", "falling_back", "combining", "summarising")
    return next((one for one in roles if is_listed(one, owner, name)), None)


def caution(member: Member, classes: Sequence[str] = ()) -> str | None:
    """`classes` are those of the receiver."""
    name, owners = member.name, [member.owner, *classes[:1]]
    is_command = member.result == ("scala.Unit",) and bool(member.lists)
    has_effects = any(is_listed("effects", one, name) for one in owners)
    if "does_io" in member.flags or is_command or has_effects:
        return EFFECTS
    takes_a_text = [own[0][-7:] for values in member.lists for own in values] == [".String"]
    if takes_a_text and is_listed("partial", member.owner, f"{name}(String)"):
        return PARTIAL
    if name == "apply":
        return PARTIAL if _INDEXED & {*classes} else None
    is_partial = "throws" in member.flags or any(is_listed("partial", o, name) for o in owners)
    return PARTIAL if is_partial else None
