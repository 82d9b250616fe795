"""Finds the type mismatches in the output of Scala 2 and 3, whatever a log puts around it."""

import os
import re
from collections.abc import Iterator
from typing import NamedTuple

from dotlog.core.input.text import WINDOWS_1252, encoding_of

_NOISE = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]|[\x00-\x08\x0b\x0c\x0e-\x1f]")
_POSITION = r"\.(?:scala|sc|sbt)(?=:)(?::\[?(?P<line>\d+)(?:[:,](?P<column>\d+))?\]?)"
_BOXED = re.compile(rf"-- (?:\[E\d+\] )?(?P<title>[^:]*): (?P<file>\S.*?){_POSITION}")
_PLAIN = re.compile(rf"(?P<file>.*?){_POSITION}(?::? (?P<title>.*)|:?$)")
_FOUND = re.compile(r"(?i)\bfound\s*:|Type argument ")
_MOST_ROWS = 200
_FIELD = re.compile(r"\s*(found|required|where)\s*:\s?(.*)", re.IGNORECASE)
_BOUND = re.compile(r"Type argument (.*) does not conform to (upper|lower) bound (.*)")


class Message(NamedTuple):
    """`found` and `required` are None if they could not be read. `where` tells names apart.

    `file` may begin with words of the log. `column` counts UTF-16 units, as the compiler does.
    `quoted` is the line of source that the message shows.
    """

    file: str
    line: int
    column: int | None
    found: str | None
    required: str | None
    where: tuple[str, ...] = ()
    quoted: str | None = None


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
    for raw in re.split(r"\r*\n|\r", output):
        row = _NOISE.sub("", raw[:10_000])
        if ".s" in row and (found := _BOXED.search(row) or _PLAIN.match(row)):
            if heading:
                yield heading, rows
            heading, rows = found, []
        elif heading and len(rows) < _MOST_ROWS:
            rows.append(row)
    if heading:
        yield heading, rows


def _prefix(heading: str, rows: list[str]) -> re.Pattern[str]:
    """What the log puts before each line: how the heading and the line of `found` both begin."""
    other = next((row for row in rows if _FOUND.search(row)), rows[0] if rows else "")
    shapes = [re.sub(r"\d+", "0", one) for one in (heading, other)]
    common = re.sub(r"[^\s\]|]*$", "", os.path.commonprefix(shapes))
    return re.compile(re.escape(common).replace("0", r"\d+"))


def _message(heading: re.Match[str], lines: list[str]) -> Message | None:
    is_boxed = heading.re is _BOXED
    prefix = _prefix(heading.string[: heading.start() if is_boxed else heading.end("file")], lines)
    rows = [row[begun.end() :] for row in lines if (begun := prefix.match(row))]
    numbered = [re.match(r"\s*(\d+)\s*\|(.*)", row) for row in rows]
    inner = [re.sub(r"^\s*\|", "", row) for row, n in zip(rows, numbered, strict=True) if not n]
    title = heading["title"] or ""
    found, required, where = sides([title, *inner])
    if "type mismatch" not in title.lower() and not (found and required):
        return None
    column = int(heading["column"]) + is_boxed if heading["column"] else None
    if column is None:
        column = next((row.index("^") + 1 for row in rows if row.strip() == "^"), None)
    quoted = next((one[2] for one in numbered if one and one[1] == heading["line"]), None)
    file = heading.string[heading.start("file") : heading.start("line")].rstrip(":[")
    file = file if is_boxed else prefix.sub("", file, 1).strip()
    file = re.sub(r"^(?:\[\w+\] ?|\w+: )*(?:file://)?", "", file)
    return Message(file, int(heading["line"]), column, found, required, where, quoted)


def _is_error(heading: re.Match[str]) -> bool:
    said = heading.string[: heading.start("file")] + (heading["title"] or "")
    said += heading["file"].rpartition(" ")[0]
    return "error" in said.lower() and "warn" not in said.lower()


def read_log(data: bytes) -> tuple[list[Message], int]:
    """The mismatches, and the number of other errors. Each counts once, though sbt repeats it."""
    encoding = encoding_of(data)
    is_wide = encoding != "utf-8-sig" and data[:400].count(0) > len(data[:400]) // 4
    output = data.decode(encoding if is_wide else "utf-8-sig", WINDOWS_1252)
    found: dict[Message, None] = {}
    others = set()
    for heading, rows in _blocks(output):
        if message := _message(heading, rows):
            found[message] = None
        elif _is_error(heading):
            others.add((heading["file"].rpartition(" ")[2], heading["line"], heading["column"]))
    return list(found), len(others)
