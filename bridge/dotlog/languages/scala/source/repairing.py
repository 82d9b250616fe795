"""Keeps a syntax error from costing more than its declaration.

The parser recovers by itself, but after an open bracket it may swallow the rest of the file. So
such a declaration, which its indentation delimits, is blanked out first. No byte moves.
"""

import re
from collections.abc import Callable

from dotlog.languages.scala.source.grammar import parsed

# The name of the value that stands where a declaration was.
PLACEHOLDER = "$"
_STAND_IN = f"val {PLACEHOLDER}=0".encode()
_SENTINEL = b"\nclass End"
_CONTINUES = re.compile(rb"\s*($|[])}*.]|(extends|with|else|end|catch|finally)\b)")


def repaired(source: bytes, check: Callable[[], None]) -> bytes:
    """`source` has no comment, and no string of several lines."""
    return b"".join(_repaired(source.splitlines(keepends=True), check))


def _indentation(line: bytes) -> int:
    return len(line) - len(line.lstrip(b" \t"))


def _spreads(lines: list[bytes]) -> bool:
    """Whether a declaration after these lines would be lost."""
    text = b"".join(lines)
    root = parsed(text + b"\n" + b" " * _indentation(lines[0]) + _SENTINEL[1:])
    last = root.named_children[-1] if root.named_children else root
    return root.has_error and (root.type == "ERROR" or last.text != _SENTINEL[1:])


def _repaired(lines: list[bytes], check: Callable[[], None]) -> list[bytes]:
    starts: list[int] = []
    for number, line in enumerate(lines):
        outermost = not starts or _indentation(line) <= _indentation(lines[starts[-1]])
        starts += [number] if outermost and not _CONTINUES.match(line) else []
    result = lines[: starts[0]] if starts else list(lines)
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=False):
        check()
        chunk = lines[start:end]
        if _spreads(chunk):
            # The line that closes a body is no part of its last member.
            margin = _indentation(chunk[0])
            closing = [
                n
                for n, line in enumerate(chunk)
                if n and line.strip() and _indentation(line) <= margin
            ]
            last = closing[-1] if closing else len(chunk)
            mended = [chunk[0], *_repaired(chunk[1:last], check), *chunk[last:]]
            chunk = _blanked(chunk) if _spreads(mended) else mended
        result += chunk
    return result


def _blanked(lines: list[bytes]) -> list[bytes]:
    blank = [re.sub(rb"[^\n]", b" ", line) for line in lines]
    start = _indentation(lines[0])
    if len(lines[0].rstrip(b"\n")) >= start + len(_STAND_IN):
        blank[0] = lines[0][:start] + _STAND_IN + blank[0][start + len(_STAND_IN) :]
    return blank
