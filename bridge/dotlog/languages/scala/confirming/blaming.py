"""Decides which edits the errors of one compilation count against."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from dotlog.core.input.text import Text
from dotlog.core.results.reports import Confirmation, Edit, Fix, edited, moved
from dotlog.languages.scala.confirming.running import Scalac
from dotlog.languages.scala.declarations import Declaration, Origin
from dotlog.languages.scala.errors.logs.messages import LoggedError
from dotlog.languages.scala.errors.scenes import member_around
from dotlog.languages.scala.errors.syntax import column_in
from dotlog.languages.scala.naming.places import Place, scope_at
from dotlog.languages.scala.source.reading import file_record


class Attempt(NamedTuple):
    """A fix for the error, or the hole, at an offset of its file."""

    fix: Fix
    at: int


class _Failure(NamedTuple):
    """An error of the compilation, at the offset that it would have without the edits."""

    file: Text
    at: int
    edit: Edit | None
    error: LoggedError


class Judgement(NamedTuple):
    """`refused` has the reason for each attempt that is. `others` is what holds of the rest."""

    refused: dict[Attempt, str]
    others: Confirmation


def _failure(file: Text, edits: Collection[Edit], error: LoggedError) -> _Failure:
    after = file._replace(content=edited(file.content, edits))
    place = Place(after, error.line)
    column = min(column_in(place.row, error.column or 1), len(place.row) + 1)
    at, shift = place._replace(column=column).offset(), 0
    for edit in sorted(edits):
        if at < edit.start + shift:
            break
        # A missing given is reported behind the call.
        if at < edit.start + shift + len(edit.text.rstrip()) + 1:
            return _Failure(file, edit.start, edit, error)
        shift = moved(edit.end, edits) - edit.end
    return _Failure(file, at - shift, None, error)


def _member(attempt: Attempt) -> Declaration:
    record = file_record(attempt.fix.file, False, lambda: None)
    return member_around(scope_at(Declaration(record, None, Origin("", "source")), attempt.at))


def _culprits(failure: _Failure, members: dict[Attempt, Declaration]) -> Iterator[list[Attempt]]:
    """The likeliest first."""
    in_file = [attempt for attempt in members if attempt.fix.file == failure.file]
    yield [attempt for attempt in in_file if failure.edit in attempt.fix.edits]
    yield [near for near in in_file if members[near].at <= failure.at <= members[near].end]
    # An import reaches the rest of its file, and a signature whatever uses the definition.
    words = re.findall(r"[\w$]+|[^\w\s.,()\[\]{}]+", failure.file.place(failure.at)[2])
    yield [
        attempt
        for attempt, member in members.items()
        if (attempt in in_file and any(edit.end <= member.at for edit in attempt.fix.edits))
        or (member.name in words and _changes_signature(attempt, member))
    ]
    # A signature also reaches whatever uses a value whose type is inferred from it.
    yield [attempt for attempt, member in members.items() if _changes_signature(attempt, member)]


def _changes_signature(attempt: Attempt, member: Declaration) -> bool:
    content = attempt.fix.file.content
    body = re.compile(r"\s=\s").search(content, member.at, member.end)
    header = range(member.at, body.end() if body else member.end)
    return not member.record.type or any(edit.start in header for edit in attempt.fix.edits)


def judged(
    scalac: Scalac,
    sources: Sequence[Text],
    attempts: Sequence[Attempt],
    unfixed: Collection[tuple[Text, int]] = (),
) -> Judgement:
    """With all of them applied. `unfixed` has the files and the lines of the errors that are known
    to stay."""
    if not attempts:
        return Judgement({}, Confirmation.TYPE_CHECKED)
    edits: dict[Text, set[Edit]] = {text: set() for text in sources}
    for attempt in attempts:
        edits[attempt.fix.file] |= {*attempt.fix.edits}
    compilation = scalac.compile(
        [text._replace(content=edited(text.content, edits[text])) for text in edits]
    )
    if compilation.trouble:
        return Judgement(dict.fromkeys(attempts, compilation.trouble), Confirmation.TYPE_CHECKED)
    members = {attempt: _member(attempt) for attempt in attempts}
    refused: dict[Attempt, str] = {}
    for text, errors in zip(edits, compilation.errors, strict=True):
        for failure in [_failure(text, edits[text], error) for error in errors]:
            is_old = (text, text.place(failure.at)[0]) in unfixed and not failure.edit
            if not is_old or any((text, failure.at) == (fix.file, at) for fix, at in attempts):
                for attempt in next(filter(None, _culprits(failure, members)), []):
                    refused.setdefault(attempt, f"the compiler says: {failure.error.said}")
    return Judgement(
        refused, Confirmation.COMPILED if compilation.has_succeeded else Confirmation.TYPE_CHECKED
    )
