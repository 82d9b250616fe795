"""Finds the type errors in the output of Scala 2 and 3, whatever a log puts around it."""

import os
import re
from collections.abc import Iterator
from typing import NamedTuple

from dotlog.core.input.text import WINDOWS_1252, encoding_of
from dotlog.languages.scala.calculus import strategy

_NOISE = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]|[\x00-\x08\x0b\x0c\x0e-\x1f]")
_POSITION = r"\.(?:scala|sc|sbt)(?=:)(?::\[?(?P<line>\d+)(?:[:,](?P<column>\d+))?\]?)"
_BOXED = re.compile(rf"-- (?:\[E\d+\] )?(?P<title>[^:]*): (?P<file>\S.*?){_POSITION}")
_PLAIN = re.compile(rf"(?P<file>.*?){_POSITION}(?::? (?P<title>.*)|:?$)")
_FOUND = re.compile(r"(?i)\bfound\s*:|Type argument ")
_MOST_ROWS: int = strategy("rows_of_a_message")
_FIELD = re.compile(r"\s*(found|required|where)\s*:\s?(.*)", re.IGNORECASE)
_BOUND = re.compile(r"Type argument (.*) does not conform to (upper|lower) bound (.*)")
_OLDER_BOUND = re.compile(
    r"type arguments \[(.*)\] do not conform to .* bounds \[[+-]?\w+ <: (.*)\]"
)
_KINDS = {
    "member": r"(?:value|type) (?P<name>\S+) is not a member of",
    "given": r"(?i)\[E172\]|\bno (?:given|implicit) |ambiguous (?:given|implicit)|implicit error;"
    r"|diverging implicit|(?:could not|cannot) find (?:an )?implicit|No ClassTag available"
    r"|Cannot prove that",
    "name": r"(?:Not found:|not found:)(?: value| type)? (?P<name>\S+)",
}
# How each compiler names the type of a missing given. Scala 2.13 has `!I` under -Vimplicits.
_GOALS = {
    r"No given instance of type (.*) was found": "{}",
    r"could not find implicit value for (?:evidence parameter of type|parameter \S+:) (.*)": "{}",
    r"!I \S+: (.*?):?$": "{}",
    r"No ClassTag available for (.*)": "scala.reflect.ClassTag[{}]",
    r"Cannot prove that (.*)\.$": "{}",
}


class Message(NamedTuple):
    """`found` and `required` are None if they could not be read. `where` tells names apart.

    `file` may begin with words of the log. `column` counts UTF-16 units, as the compiler does.
    `quoted` is the line of source that the message shows, and `marked` the columns that it
    underlines. `kind` is mismatch, member, given or name; the last three have `said`, the words of
    the compiler, and a `name` or, if the message says of what type the given is, a `goal`.
    """

    file: str
    line: int
    column: int | None
    found: str | None
    required: str | None
    where: tuple[str, ...] = ()
    quoted: str | None = None
    marked: tuple[int, int] | None = None
    kind: str = "mismatch"
    name: str = ""
    said: str = ""
    goal: str = ""

    @property
    def place(self) -> str:
        return ":".join(map(str, filter(None, self[:3])))


class LoggedError(NamedTuple):
    """An error of any kind."""

    file: str
    line: int
    column: int | None
    said: str


def _goal(said: str) -> str:
    for pattern, form in _GOALS.items():
        if found := re.search(pattern, said):
            return form.format(found[1])
    return ""


def _sentences(rows: list[str]) -> list[str]:
    kept = [row.strip() for row in rows if row.strip(" ^") and not row.endswith(("Error", "--"))]
    return [re.sub(r"^error: ", "", row) for row in kept]


def read_message(start: Message, rows: list[str], code: str = "") -> Message | None:
    """`start` has its place. None if it is of another kind."""
    found, required, where = sides(rows)
    if "type mismatch" in rows[0].lower() or (found and required):
        return start._replace(found=found, required=required, where=where)
    said, *later = _sentences(rows) or [""]
    if said.endswith("implicit error;") and later:
        said += f" {later[0]}"
    for kind, pattern in _KINDS.items():
        if said and (matched := re.search(pattern, f"{said} {code}")):
            name = matched.groupdict().get("name", "").strip("`")
            return start._replace(kind=kind, name=name, said=said, goal=_goal(said))
    return None


def sides(rows: list[str]) -> tuple[str | None, str | None, tuple[str, ...]]:
    """The two types of one message, and its notes on names."""
    fields: dict[str, list[str]] = {}
    current, margin = None, 0
    for row in rows:
        if found := _BOUND.search(row):
            pair = found[1].strip(), found[3].strip()
            return (*pair, ()) if found[2] == "upper" else (pair[1], pair[0], ())
        if (found := _OLDER_BOUND.search(row)) and "<:" not in found[2]:
            return found[1], found[2], ()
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
    shapes = [re.sub(r"\d+", "0", row) for row in (heading, other)]
    common = re.sub(r"[^\s\]|]*$", "", os.path.commonprefix(shapes))
    return re.compile(re.escape(common).replace("0", r"\d+"))


def _unboxed(heading: re.Match[str], lines: list[str]) -> tuple[Message, list[str]]:
    """The place of a message, and its rows without what the log puts before them."""
    is_boxed = heading.re is _BOXED
    prefix = _prefix(heading.string[: heading.start() if is_boxed else heading.end("file")], lines)
    rows = [row[found.end() :] for row in lines if (found := prefix.match(row))]
    numbered = [re.match(r"\s*(\d+)\s*\|(.*)", row) for row in rows]
    inner = [re.sub(r"^\s*\|", "", row) for row, n in zip(rows, numbered, strict=True) if not n]

    # The heading of a box counts columns from 0.
    shift = 1 if is_boxed else 0
    column = int(heading["column"]) + shift if heading["column"] else None
    if column is None:
        column = next((row.index("^") + 1 for row in rows if row.strip() == "^"), None)
    quoted = next((row[2] for row in numbered if row and row[1] == heading["line"]), None)
    file = heading.string[heading.start("file") : heading.start("line")].rstrip(":[")
    file = file if is_boxed else prefix.sub("", file, 1).strip()
    file = re.sub(r"^(?:\[\w+\] ?|\w+: )*(?:file://)?", "", file)
    carets = next(filter(None, [re.fullmatch(r" *(\^+) *", row) for row in inner]), None)
    marked = (carets.start(1) + 1, carets.end(1) + 1) if carets and is_boxed else None
    start = Message(file, int(heading["line"]), column, None, None, (), quoted, marked)
    return start, [heading["title"] or "", *inner]


def _message(heading: re.Match[str], lines: list[str]) -> Message | None:
    start, rows = _unboxed(heading, lines)
    found = read_message(start, rows, heading[0])
    is_a_warning = "warn" in heading.string.replace(start.file, "").lower().partition(" is ")[0]
    return None if found and found.kind != "mismatch" and is_a_warning else found


def _is_error(heading: re.Match[str]) -> bool:
    said = heading.string[: heading.start("file")] + (heading["title"] or "")
    said += heading["file"].rpartition(" ")[0]
    return "error" in said.lower() and "warn" not in said.lower()


def decoded_log(data: bytes) -> str:
    encoding = encoding_of(data)
    is_wide = encoding != "utf-8-sig" and data[:400].count(0) > len(data[:400]) // 4
    return data.decode(encoding if is_wide else "utf-8-sig", WINDOWS_1252)


def every_error(output: str) -> Iterator[LoggedError]:
    for heading, lines in _blocks(output):
        if _is_error(heading):
            start, rows = _unboxed(heading, lines)
            yield LoggedError(*start[:3], " ".join(" ".join(_sentences(rows)[:2]).split()))


def read_log(output: str) -> tuple[list[Message], int]:
    """The type errors, and the number of other errors. Each counts once, though sbt repeats it."""
    found: dict[Message, None] = {}
    others = set()
    for heading, rows in _blocks(output):
        if message := _message(heading, rows):
            found[message] = None
        elif _is_error(heading):
            others.add((heading["file"].rpartition(" ")[2], heading["line"], heading["column"]))
    return list(found), len(others)
