"""Offsets in a text, and positions in the units that the client counts."""

import re
from bisect import bisect_right

from lsprotocol import types


class Lines:
    """The protocol ends a line only at LF, CR or both."""

    def __init__(self, content: str, encoding: str) -> None:
        self.content, self.encoding = content, encoding
        self.starts = [0, *[found.end() for found in re.finditer(r"\r\n?|\n", content)]]

    def units(self, text: str) -> int:
        if self.encoding == "utf-32" or text.isascii():
            return len(text)
        if self.encoding == "utf-8":
            return len(text.encode("utf-8", "surrogatepass"))
        return len(text.encode("utf-16-le", "surrogatepass")) // 2

    def position(self, offset: int) -> types.Position:
        line = bisect_right(self.starts, offset) - 1
        return types.Position(line, self.units(self.content[self.starts[line] : offset]))

    def range(self, start: int, end: int) -> types.Range:
        return types.Range(self.position(start), self.position(end))

    def end_of_line(self, offset: int) -> int:
        found = re.compile(r"[\r\n]").search(self.content, offset)
        return found.start() if found else len(self.content)

    def offset(self, position: types.Position) -> int:
        if position.line >= len(self.starts):
            return len(self.content)
        at, left = self.starts[position.line], position.character
        end = self.end_of_line(at)
        while at < end and left > 0:
            at, left = at + 1, left - self.units(self.content[at])
        return at


def as_markdown(text: str) -> types.MarkupContent:
    """In a fence that nothing in the text can close."""
    fence = "`" * max([3, *[len(run) + 1 for run in re.findall("`+", text)]])
    return types.MarkupContent(types.MarkupKind.Markdown, f"{fence}text\n{text}\n{fence}")
