"""Writes fixes as a unified diff, with the bytes that their files have."""

import difflib
import os
from collections.abc import Collection, Iterator, Sequence

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text, decode, encoding_of, read_bytes
from dotlog.core.results.reports import Edit, Fix, compatible, edited

_BOM = "\ufeff"


def edits_by_file(fixes: Sequence[Fix]) -> dict[Text, set[Edit]]:
    found: dict[Text, set[Edit]] = {}
    for fix in compatible(fixes):
        found.setdefault(fix.file, set()).update(fix.edits)
    return found


def _lines(content: str) -> list[bytes]:
    *rows, last = content.encode(errors="surrogateescape").split(b"\n")
    return [row + b"\n" for row in rows] + ([last] if last else [])


def patch(file: Text, edits: Collection[Edit]) -> Iterator[bytes]:
    path = os.path.relpath(os.path.realpath(file.name or ""))
    if path.startswith(os.pardir + os.sep):
        raise InputError("it is outside this folder", source=file.name)
    if encoding_of(data := read_bytes(path)) != "utf-8-sig":
        raise InputError("git takes no patch for UTF-16", source=file.name)
    if decode(data, path).content != file.content:
        raise InputError("it has changed meanwhile", source=file.name)
    before = data.decode(errors="surrogateescape")
    after = edited(before, edits, -1 if before.startswith(_BOM) else 0)
    name = os.fsencode(path.replace(os.sep, "/")) + (b"\t" if " " in path else b"")
    sides = _lines(before), _lines(after), b"a/" + name, b"b/" + name
    for row in difflib.diff_bytes(difflib.unified_diff, *sides):
        yield row if row.endswith(b"\n") else row + b"\n\\ No newline at end of file\n"
