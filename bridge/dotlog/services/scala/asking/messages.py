"""Finds the type mismatches in the output of Scala 2 and 3, as the build tools decorate it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

_COLOUR = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]")
# What sbt, Mill, Maven, Gradle and the logs of CI servers put before a line.
_DECORATION = re.compile(
    r"(?:\d{4}-\d\d-\d\dT\S+ )?(?:\[\d+(?:/\d+)?\] )?(?:\[(?:error|warn|info|E\d*)\] ?)*",
    re.IGNORECASE,
)
_PLACE = r"(?P<file>\S.*?\.(?:scala|sc|sbt)):\[?(?P<line>\d+)(?:[:,](?P<column>\d+))?\]?"
_BOXED = re.compile(rf"-- (?:\[E\d+\] )?(?P<title>[^:]*): {_PLACE}")
_PLAIN = re.compile(rf"\s*{_PLACE}(?::? (?P<title>.*)|:?$)")
_FIELD = re.compile(r"\s*(found|required|where)\s*:\s?(.*)", re.IGNORECASE)
_BOUND = re.compile(r"Type argument (.*) does not conform to (upper|lower) bound (.*)")


class Message(NamedTuple):
    """`found` and `required` are None if they could not be read. `where` tells names apart."""

    file: str
    line: int
    column: int | None
    found: str | None
    required: str | None
    where: tuple[str, ...] = ()


def sides(rows: list[str]) -> tuple[str | None, str | None, tuple[str, ...]]:
    """The two types of one message, and its notes on names."""
    fields: dict[str, list[str]] = {}
    current, margin = None, 0
    for row in rows:
        if found := _BOUND.search(row):
            pair = found[1].strip(), found[3].strip()
            return (*pair, ()) if found[2] == "upper" else (pair[1], pair[0], ())
        if (found := _FIELD.match(row)) and found[1].lower() not in fields:
            current, margin = found[1].lower(), found.start(1)
            fields[current] = [found[2]]
        elif current and row.strip() and _continues(fields[current], row, margin):
            fields[current].append(row.strip())
        else:
            current = None
    left, right = [
        " ".join(fields[key]).partition("(which expands to)")[0].strip() if key in fields else None
        for key in ("found", "required")
    ]
    return left, right, tuple(fields.get("where", ()))


def _continues(earlier: list[str], row: str, margin: int) -> bool:
    """A long type wraps. The line of source that may follow is indented as well."""
    text = " ".join(earlier).strip()
    is_open = sum(map(text.count, "([{")) > sum(map(text.count, ")]}"))
    is_indented = len(row) - len(row.lstrip()) > margin
    goes_on = not text or text.endswith(("=>", "=>>", "&", "|", ",", "with", "*:"))
    is_note = " is a " in text and (" is a " in row or " is an " in row)
    return (
        is_open
        or goes_on
        or is_note
        or (is_indented and row.lstrip().startswith(("=>", "&", "| ")))
    )


def _blocks(output: str) -> Iterator[tuple[re.Match[str], list[str]]]:
    heading, rows = None, list[str]()
    for raw in _COLOUR.sub("", output).splitlines():
        decoration = _DECORATION.match(raw)
        row = raw[decoration.end() if decoration else 0 :][:10_000]
        if ".s" in row and (found := _BOXED.match(row) or _PLAIN.match(row)):
            if heading:
                yield heading, rows
            heading, rows = found, [found["title"] or ""]
        elif heading and len(rows) < 200:
            rows.append(row)
    if heading:
        yield heading, rows


def messages(output: str) -> Iterator[Message]:
    """Each once, though sbt may print it twice."""
    seen = set()
    for heading, rows in _blocks(output):
        is_boxed = heading.re is _BOXED
        inner = [re.sub(r"^\s*\|", "", row) for row in rows if not re.match(r"\s*\d+\s*\|", row)]
        found, required, where = sides(inner)
        if "type mismatch" not in rows[0].lower() and not (found and required):
            continue
        column = int(heading["column"]) + is_boxed if heading["column"] else None
        if column is None:
            column = next((row.index("^") + 1 for row in rows if row.strip() == "^"), None)
        file = re.sub(r"^(?:file://|(?:error|e): )", "", heading["file"])
        if (
            message := Message(file, int(heading["line"]), column, found, required, where)
        ) not in seen:
            seen.add(message)
            yield message
