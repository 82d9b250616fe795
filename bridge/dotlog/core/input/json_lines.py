"""Reads JSON a line at a time, in whatever encoding it was saved."""

from __future__ import annotations

import io
import json
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import chain
from typing import Any

from dotlog.core.input.errors import InputError
from dotlog.core.input.limits import MAX_CHARACTERS, MAX_RESULT_BYTES
from dotlog.core.input.text import ODD_SPACES, WINDOWS_1252, encoding_of, opened

# Room for a program and a query, each at its limit and with escapes.
LONGEST_LINE = 4 * MAX_CHARACTERS
_DEEPEST = 100
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_BETWEEN_STRINGS = re.compile(rf'({_STRING.pattern})|[^"]+', re.DOTALL)


@contextmanager
def open_lines(path: str, longest: int = LONGEST_LINE) -> Iterator[Iterator[str]]:
    """Of a line that is too long, only enough is kept to show that."""

    def lines(text: io.TextIOWrapper) -> Iterator[str]:
        while line := text.readline(longest + 1):
            rest = line
            while len(rest) > longest and not rest.endswith("\n"):
                rest = text.readline(longest + 1)
            yield line

    with opened(path) as file:
        # A reader of our own: a thread that waits on sys.stdin would hold its lock at exit.
        buffered = io.BufferedReader(io.FileIO(file.fileno(), closefd=False))
        encoding = encoding_of(buffered.peek(4)[:4])
        yield lines(io.TextIOWrapper(buffered, encoding, errors=WINDOWS_1252))


def is_blank(line: str) -> bool:
    return not line.strip().strip("\ufeff\u200b\x1a")


class _Number(float):
    """A number that remembers how it was written, which a float may not hold."""

    written: str

    def __new__(cls, written: str) -> _Number:
        number = super().__new__(cls, written)
        number.written = written
        return number


def json_text(value: Any) -> str:
    """As json.dumps, but each number that parse_json read is written as it was."""
    if isinstance(value, dict):
        return "{" + ", ".join([f"{json.dumps(k)}: {json_text(v)}" for k, v in value.items()]) + "}"
    if isinstance(value, list):
        return "[" + ", ".join([json_text(part) for part in value]) + "]"
    return value.written if isinstance(value, _Number) else json.dumps(value)


def parse_json(text: str) -> Any:
    if not text.isascii():
        text = _BETWEEN_STRINGS.sub(lambda found: found[1] or found[0].translate(ODD_SPACES), text)
    if text.count("[") + text.count("{") > _DEEPEST:
        _check_depth(text)
    try:
        return json.loads(text, strict=False, parse_constant=str, parse_float=_Number)
    except json.JSONDecodeError as error:
        raise InputError(
            f"this is not JSON: {error.msg.lower()}", error.lineno, error.colno
        ) from None
    except ValueError:
        raise InputError("this JSON holds a number that is too long") from None


def _check_depth(text: str) -> None:
    """Python's JSON reader recurses on the machine's stack."""
    if text.count("[") + text.count("{") <= _DEEPEST:
        return
    depth = 0
    for bracket in re.findall(r"[][{}]", _STRING.sub("", text)):
        depth += 1 if bracket in "[{" else -1
        if depth > _DEEPEST:
            raise InputError(f"this JSON nests deeper than the limit of {_DEEPEST}")


def saved_results(path: str) -> Iterator[tuple[int, Any]]:
    """Each result, or the error in it, with its line. One result may also span the whole file."""
    with open_lines(path, MAX_RESULT_BYTES) as lines:
        for number, line in enumerate(lines, 1):
            if is_blank(line):
                continue
            if not line.rstrip().endswith("}") and number == 1 or line.strip() in ("{", "["):
                line = _joined(chain([line], lines))
            try:
                saved = parse_json(line)
            except InputError as error:
                yield number + (error.line or 1) - 1, error
                continue
            yield from [
                (number, element) for element in (saved if isinstance(saved, list) else [saved])
            ]


def _joined(lines: Iterator[str]) -> str:
    whole = io.StringIO()
    for line in lines:
        if whole.write(line) and whole.tell() > MAX_RESULT_BYTES:
            raise InputError(f"the result is over the limit of {MAX_RESULT_BYTES:,} characters")
    return whole.getvalue()


def entry(holder: Any, key: str, kind: type) -> Any:
    if not isinstance(holder, Mapping) or not isinstance(holder.get(key), kind):
        raise InputError(f"`{key}` is missing or malformed")
    return holder[key]
