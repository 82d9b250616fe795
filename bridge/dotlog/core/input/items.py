"""Where the items of a query file begin and end, and the examples that a calculus file carries."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from dotlog.core.input.text import Text, with_line_feeds

ASK_HINT = "to ask this, write `ask` before it"
_ROW = re.compile(r"([ \t]*)(\S(?:[^\r\n]*\S)?)")
_COMMENT = re.compile(r"(?m)(?:^|\s)//.*")
# What begins each line of an example.
_EXAMPLE_MARK = r"[ \t]*%\?[ \t]?"
_EXAMPLE = re.compile(rf"(?m)(?:^{_EXAMPLE_MARK}[^\r\n]*(?:\r\n?|\n|\Z))+")
_TERM = re.compile(r"(?m)^([ \t]*)eval\b(.*)")


def has_open_bracket(written: str) -> bool:
    return sum(map(written.count, "([{")) > sum(map(written.count, ")]}"))


def item_spans(content: str) -> Iterator[tuple[int, int]]:
    """An item goes on over the lines that are indented more, or begin with a closing bracket. An
    empty line ends it, unless a bracket is open."""
    start, end, margin, content = -1, -1, 0, with_line_feeds(content)
    for row in _ROW.finditer(content):
        if row[2].startswith("//"):
            continue
        is_inside = len(row[1]) > margin and not re.match(r"(ask|assume)\b", row[2])
        is_apart = start < 0 or bool(re.search(r"\n\s*\n", content[end : row.start()]))
        if is_apart and start >= 0:
            is_apart = not has_open_bracket(_COMMENT.sub("", content[start:end]))
        if is_apart or not (is_inside or row[2][0] in ")]}"):
            yield from [(start, end)] if start >= 0 else []
            start, margin = row.start(2), len(row[1])
        end = row.end()
    yield from [(start, end)] if start >= 0 else []


class Example(NamedTuple):
    """`term` is one to reduce. `placed` is its file with all but its items blanked out."""

    title: str
    program: str
    term: str
    placed: Text


def examples_in(file: Text) -> list[Example]:
    """Each is a run of lines that begin with `%?`. A comment in its first line is its title."""
    found, file = list[Example](), file._replace(content=with_line_feeds(file.content))
    for lines in _EXAMPLE.finditer(file.content):
        marks = re.compile(rf"(?m)^{_EXAMPLE_MARK}")
        rows = marks.sub("", lines[0]).splitlines()
        title = rows[0][2:].strip(" .") if rows and rows[0].startswith("//") else ""
        terms = [term[2].strip() for term in map(_TERM.match, rows) if term]
        program = "\n".join([row for row in rows if not _TERM.match(row)]).strip() + "\n"
        before = re.sub(r"[^\r\n]", " ", file.content[: lines.start()])
        unmarked = marks.sub(lambda mark: " " * len(mark[0]), lines[0])
        placed = Text(before + _TERM.sub(lambda term: " " * len(term[0]), unmarked), file.name)
        name = title or f"example {len(found) + 1}"
        found.append(Example(name, program, "".join(terms[-1:]), placed))
    return found
