"""Writes fixes as a unified diff, with the bytes that their files have."""

import difflib
import os
from collections.abc import Iterator, Sequence

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import Text, decode, encoding_of, read_bytes
from dotlog.core.results.reports import Edit, Fix, edited

_BOM = "\ufeff"


def _clash(edit: Edit, other: Edit) -> bool:
    return edit != other and edit.start < other.end and other.start < edit.end


def compatible(fixes: Sequence[Fix]) -> dict[Text, list[Edit]]:
    """A fix that touches what an earlier one has changed is left out."""
    found: dict[Text, list[Edit]] = {}
    for fix in fixes:
        taken = found.setdefault(fix.file, [])
        if not any(_clash(edit, other) for edit in fix.edits for other in taken):
            taken += [edit for edit in fix.edits if edit not in taken]
    return found


def _lines(content: str) -> list[bytes]:
    *rows, last = content.encode(errors="surrogateescape").split(b"\n")
    return [row + b"\n" for row in rows] + ([last] if last else [])


def patch(file: Text, edits: Sequence[Edit]) -> Iterator[bytes]:
    path = os.path.relpath(os.path.realpath(file.name or ""))
    if path.startswith(os.pardir + os.sep):
        raise InputError("it is outside this folder", source=file.name)
    if encoding_of(data := read_bytes(path)) != "utf-8-sig":
        raise InputError("git takes no patch for UTF-16", source=file.name)
    if decode(data, path).content != file.content:
        raise InputError("it has changed meanwhile", source=file.name)
    before = data.decode(errors="surrogateescape")
    after = edited(before, edits, -before.startswith(_BOM))
    name = os.fsencode(path.replace(os.sep, "/")) + (b"\t" if " " in path else b"")
    sides = _lines(before), _lines(after), b"a/" + name, b"b/" + name
    for row in difflib.diff_bytes(difflib.unified_diff, *sides):
        yield row if row.endswith(b"\n") else row + b"\n\\ No newline at end of file\n"
