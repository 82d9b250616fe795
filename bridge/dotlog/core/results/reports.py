"""What is not the answer to one query: tables, findings, fills and verifications."""

import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any, NamedTuple

from dotlog.core.input.text import Text
from dotlog.core.rendering import export_result
from dotlog.core.rendering.text import derivation_text, result_text
from dotlog.core.results.verdicts import Answer, Result


class Report(NamedTuple):
    """`result` holds the judgements behind the rows, so that `dotlog verify` can check them."""

    result: Result
    rows: list[str]
    extra: dict[str, Any]

    def export(self, format: str, why: bool, ascii: bool) -> str:
        if format == "json":
            return json.dumps(self.result.to_json() | self.extra)
        if format != "text":
            return export_result(self.result, format) or ""
        rows = list(self.rows) or [result_text(self.result, why, ascii)]
        if self.rows and self.result.reason:
            rows.append(f"// not complete: {self.result.reason}")
        derivations = [answer.derivation for answer in self.result.answers or () if why]
        return "\n".join(
            rows
            + [
                f"\n{derivation_text(derivation, ascii)}"
                for derivation in derivations
                if derivation
            ]
        )


def aligned_rows(rows: list[tuple[str, str, str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


class Edit(NamedTuple):
    """The characters from `start` to `end` give way to `text`."""

    start: int
    end: int
    text: str


def edited(content: str, edits: Iterable[Edit], shift: int = 0) -> str:
    """`content` begins at the offset `shift`."""
    for start, end, text in sorted(edits, reverse=True):
        content = content[: start - shift] + text + content[end - shift :]
    return content


def moved(offset: int, edits: Iterable[Edit]) -> int:
    """Where the offset is after those of the edits that end at it or before."""
    return offset + sum(len(text) - (end - start) for start, end, text in edits if end <= offset)


def overlap(edit: Edit, other: Edit) -> bool:
    return edit != other and edit.start < other.end and other.start < edit.end


class Confirmation(Enum):
    """How far a compiler got with an edit. While errors remain, it leaves out its later checks."""

    COMPILED = "the compiler accepts it"
    TYPE_CHECKED = "the compiler finds no error in it, but stops at others"

    def to_json(self) -> dict[str, bool]:
        return {"confirmed": self is Confirmation.COMPILED, "type_checked": True}


class Fix(NamedTuple):
    """`title` says what to write."""

    title: str
    file: Text
    edits: tuple[Edit, ...]
    confirmation: Confirmation | None = None

    def to_json(self) -> dict[str, Any]:
        keys = ("line", "column", "end_line", "end_column", "text")
        rows = [(*self.file.place(a)[:2], *self.file.place(b)[:2], new) for a, b, new in self.edits]
        edits = [dict(zip(keys, row, strict=True)) for row in rows]
        confirmed = self.confirmation.to_json() if self.confirmation else {}
        return {"text": self.title, "file": self.file.name, "edits": edits, **confirmed}


def compatible(fixes: Iterable[Fix]) -> list[Fix]:
    """Those of one patch. A fix that touches what an earlier one has changed is left out."""
    kept: list[Fix] = []
    for fix in fixes:
        taken = [edit for earlier in kept if earlier.file == fix.file for edit in earlier.edits]
        if not any(overlap(edit, other) for edit in fix.edits for other in taken):
            kept.append(fix)
    return kept


class Refusal(NamedTuple):
    """A fix or a fill that a compiler did not confirm."""

    text: str
    reason: str


class Finding(NamedTuple):
    """What came of a message or a conjecture. `text` is told whether to keep to ASCII."""

    verdict: str
    saved: dict[str, Any]
    text: Callable[[bool], str]
    result: Result | None = None
    fixes: Sequence[Fix] = ()
    refused: Sequence[Refusal] = ()
    # Of a conjecture that is refuted: the instance, with the derivations of its premises.
    instance: Any = None


class Tested(NamedTuple):
    """What came of the examples of a hole. `halted` has the place of each that could not be
    evaluated, and why. `question` is an assertion that would tell its best fills apart."""

    total: int
    passed: int
    halted: list[tuple[str, str]]
    contradiction: tuple[str, str] | None = None
    question: str | None = None

    def to_json(self) -> dict[str, Any]:
        halted = [{"at": place, "reason": reason} for place, reason in self.halted]
        optional = {"contradiction": self.contradiction, "question": self.question}
        counts = {"total": self.total, "passed": self.passed, "unevaluated": halted}
        return counts | {key: value for key, value in optional.items() if value}

    def rows(self) -> list[str]:
        halted = dict.fromkeys(self.halted)
        rows = [f"could not evaluate the example at {at}: {why}" for at, why in halted]
        asking = f"to tell the best fills apart, complete: {self.question}"
        return [*rows, asking] if self.question else rows


class Fill(NamedTuple):
    """`reason` says why the hole at `offset` stays, or what its fill drops."""

    offset: int
    answers: list[Answer]
    reason: str | None
    described: Callable[[], dict[str, Any]]
    tested: Tested | None = None
    refused: Refusal | None = None
    confirmation: Confirmation | None = None

    def outcome(self) -> str:
        if not self.answers:
            return f"this hole stays: {self.reason}"
        told = "sure" if self.answers[0].sure else "guess"
        told += f": filled, but {self.reason}" if self.reason else ""
        if tested := self.tested:
            noun = "examples" if tested.total > 1 else "example"
            told += f"; it passes {tested.passed} of {tested.total} {noun}"
        return told


@dataclass(frozen=True, slots=True)
class Verification:
    """`status` is accepted, rejected, or unchecked if there was nothing to check."""

    status: str
    message: str

    def __bool__(self) -> bool:
        return self.status == "accepted"


class Refused(Exception):
    """A saved result is not accepted: it is rejected, or on this machine unchecked."""

    def __init__(self, message: str, status: str = "rejected") -> None:
        super().__init__(message)
        self.status = status
