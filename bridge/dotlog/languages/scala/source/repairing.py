"""Keeps a syntax error from costing more than its declaration.

The parser recovers by itself, but after an open bracket it may swallow the rest of the file. So
such a declaration, which its indentation delimits, is blanked out first. No byte moves.
"""

import re
from collections.abc import Callable

from dotlog.languages.scala.source.grammar import parsed
from dotlog.languages.scala.trees import ALL_NAMES

# The name of the value that stands where a declaration was.
PLACEHOLDER = "$"
_STAND_IN = f"val {PLACEHOLDER}=0".encode()
_SENTINEL = b"\nclass End"
_CONTINUES = re.compile(rb"\s*($|[])}*.]|(extends|with|else|end|catch|finally)\b)")
_CONTROL = re.compile(rb"\b(?:if|while|for|try)\b")
_LONG_CHAIN = 8
_NEXT_BRANCH = re.compile(rb"\s*(}\s*$|}?\s*(else|catch|finally)\b)")
_MAY_END = re.compile(rb"""[\w)\]}"'`?](?<!\belse)(?<!\bthen)(?<!\bmatch)\s*$""")
_BEGINS = re.compile(rb"""\s*($|[(@"'`]|\?\?\?|(?!(else|catch|finally|then|do|yield)\b)\w)""")
_NAME = r"`[^`\n]+`|[\w$]+(?:(?<=_)[^\w\s()\[\]{},;.]+)?|[^\w\s()\[\]{},;.]+"
_DECLARED = re.compile(
    rf"\b(?:class|def|enum|given|object|trait|type|val|var|case)\s+(?!class\b|object\b)"
    rf"((?:{_NAME})(?:\s*,\s*(?:{_NAME}))*)"
)


def with_semicolons(source: bytes) -> bytes:
    """The parser cannot end a statement at a line break after ten control expressions, as in a
    chain of `else if`. So there the break is written as a semicolon."""
    lines = source.splitlines(keepends=True)
    filled = [number for number, line in enumerate(lines) if line.strip()]
    for position, first in enumerate(filled):
        if _NEXT_BRANCH.match(lines[first]) or not _CONTROL.search(lines[first]):
            continue
        branches, following = _branches(lines, filled, position)
        count = sum(len(_CONTROL.findall(lines[number])) for number in branches)
        last, indentation = lines[branches[-1]], _indentation(lines[first])
        is_followed = _indentation(following) == indentation and _BEGINS.match(following)
        if count >= _LONG_CHAIN and is_followed and _MAY_END.search(last):
            lines[branches[-1]] = re.sub(rb"[\r\n]", b";", last, count=1)
    return b"".join(lines)


def _branches(lines: list[bytes], filled: list[int], start: int) -> tuple[list[int], bytes]:
    """A line with those that continue it by `else` and the like; and the line after the last."""
    branches, following = [filled[start]], None
    for position in range(start + 1, len(filled)):
        line = lines[filled[position]]
        depth = _indentation(line) - _indentation(lines[branches[-1]])
        is_aligned = depth == 0 or (depth > 0 and len(branches) == 1 and following is None)
        if is_aligned and _NEXT_BRANCH.match(line):
            branches.append(filled[position])
            following = None
        else:
            following = following or line
            if depth <= 0:
                break
    return branches, following or b""


def lost_declarations(code: str, start: int, end: int) -> tuple[list[tuple[str, str]], bool]:
    """What a part that does not parse may declare: its names, as an import's selectors, and
    whether it may have givens or extensions. The part goes on for as long as its indentation."""
    indentation = len(re.split(r"\S", code[code.rfind("\n", 0, start) + 1 : end + 1])[0])
    after = re.compile(rf"\n[ \t]{{0,{indentation}}}[^\s)\]}}]").search(code, max(end - 1, start))
    part = code[start : after.start() if after else len(code)]
    if not re.search(r"\bextension\b", part):
        part = re.sub(rf"\n[ \t]{{{indentation + 1},}}.*", "", part)
    names = [name for listed in _DECLARED.findall(part) for name in re.findall(_NAME, listed)]
    is_an_import = re.search(r"\b(import|export)\b", part) is not None
    if is_an_import:
        names += re.findall(_NAME, part)
    selectors = [(name.strip("`"), name.strip("`")) for name in dict.fromkeys(names)]
    if is_an_import and {"*", "_"} & {*names}:
        selectors.append(ALL_NAMES)
    return selectors, is_an_import or bool(re.search(r"\b(given|implicit|extension)\b", part))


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
