"""Input text: reading it as people save it, and pointing into it."""

import codecs
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import BinaryIO, NamedTuple, TypeVar

from dotlog.core.input.errors import DotlogError, InputError
from dotlog.core.input.limits import MAX_CHARACTERS

_LINE_BREAK = re.compile(r"\r\n|\r|\n")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Spaces as word processors and PDFs write them, for readers that know only the plain one.
ODD_SPACES = dict.fromkeys([0xA0, *range(0x2000, 0x200C), 0x202F, 0x205F, 0x3000, 0xFEFF], " ")
_Error = TypeVar("_Error", bound=DotlogError)


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    if not error.encoding.startswith("utf-8"):
        return "\ufffd", error.end
    return error.object[error.start : error.start + 1].decode("cp1252", "replace"), error.start + 1


# Reads each byte that is not UTF-8 as Windows-1252, so that a file that mixes them reads too.
WINDOWS_1252 = "dotlog-windows-1252"
codecs.register_error(WINDOWS_1252, _as_windows_1252)


class Text(NamedTuple):
    content: str = ""
    name: str | None = None

    def place(self, offset: int) -> tuple[int, int, str]:
        """The line, the column and the text of that line."""
        *earlier, start = _LINE_BREAK.split(self.content[:offset])
        rest = _LINE_BREAK.split(self.content[offset : offset + 200], maxsplit=1)[0]
        return len(earlier) + 1, len(start) + 1, start + rest

    def error(self, message: str, offset: int) -> InputError:
        return self.raised(InputError, message, offset)

    def raised(self, kind: type[_Error], message: str, offset: int) -> _Error:
        if offset < 0 or not self.content:
            return kind(message, source=self.name)
        line, column, excerpt = self.place(offset)
        return kind(message, line, column, self.name, excerpt)


def with_line_feeds(content: str) -> str:
    """For each carriage return that ends a line by itself. All offsets stay."""
    return re.sub(r"\r(?!\n)", "\n", content)


def encoding_of(start: bytes) -> str:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    # UTF-16 without a mark shows in the zero byte beside an ASCII first character.
    if len(start) >= 2 and (start[0] == 0) != (start[1] == 0):
        return "utf-16-be" if start[0] == 0 else "utf-16-le"
    return "utf-8-sig"


def decode(data: bytes, name: str | None) -> Text:
    encoding = encoding_of(data)
    try:
        return Text(data.decode(encoding), name)
    except UnicodeDecodeError as error:
        if not data.startswith(codecs.BOM_UTF8) and encoding == "utf-8-sig" and b"\0" not in data:
            return Text(data.decode(encoding, errors=WINDOWS_1252), name)
        before = error.object[: error.start].decode(encoding, errors="replace")
        message = "this is not UTF-8, UTF-16 or Windows-1252 text; save the file as UTF-8"
        raise Text(before + "?", name).error(message, len(before)) from None


@contextmanager
def opened(path: str) -> Iterator[BinaryIO]:
    """The file, or standard input for `-`."""
    if path == "-":
        yield sys.stdin.buffer
        return
    try:
        file = open(path, "rb")  # noqa: SIM115
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or str(error)
        raise InputError(f"cannot read this file: {reason.lower()}", source=path) from None
    with file:
        yield file


# Where a thread has set this, it is told how many of how many files have been read.
reading_progress: ContextVar[Callable[[int, int], None]] = ContextVar(
    "reading_progress", default=lambda done, total: None
)


def read_text(path: str, max_bytes: int = 4 * MAX_CHARACTERS) -> Text:
    return decode(read_bytes(path, max_bytes), "standard input" if path == "-" else path)


def read_bytes(path: str, max_bytes: int = 4 * MAX_CHARACTERS) -> bytes:
    name = "standard input" if path == "-" else path
    data = bytearray()
    with opened(path) as file:
        while chunk := file.read(2**20):
            data += chunk
            if len(data) > max_bytes:
                raise InputError(f"the file is over the limit of {max_bytes:,} bytes", source=name)
    return bytes(data)
