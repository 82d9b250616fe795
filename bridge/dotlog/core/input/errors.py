"""What dotlog raises."""

import unicodedata
from collections.abc import Iterable
from typing import Any

# The version of the JSON that results are written in.
FORMAT = 1
_EXCERPT_WIDTH = 76


class DotlogError(Exception):
    """The base of every error. One about an input text has a `line` and a `column`, from 1."""

    # Further lines, which follow the excerpt.
    details: tuple[str, ...] = ()

    def __init__(
        self,
        message: str,
        line: int | None = None,
        column: int | None = None,
        source: str | None = None,
        excerpt: str | None = None,
    ) -> None:
        super().__init__(message, line, column, source, excerpt)
        self.message = message
        self.line = line
        self.column = column
        self.source = source
        self.excerpt = excerpt

    def __str__(self) -> str:
        place = [self.source] if self.source else []
        place += [f"line {self.line}"] if self.line else []
        place += [f"column {self.column}"] if self.column else []
        heading = f"{', '.join(place)}: {self.message}" if place else self.message
        details = "".join([f"\n  {line}" for line in self.details])
        if self.excerpt is None or self.column is None:
            return heading + details
        start = max(0, self.column - 1 - _EXCERPT_WIDTH // 2)
        shown = "".join(
            [c if c.isprintable() else " " for c in self.excerpt[start : start + _EXCERPT_WIDTH]]
        )
        return f"{heading}\n  {shown}\n  {' ' * _width(shown[: self.column - 1 - start])}^{details}"

    def to_json(self) -> dict[str, Any]:
        message = "\n".join([self.message, *self.details])
        return {"message": message, "line": self.line or 1, "column": self.column or 1}

    def to_result(self, question: dict[str, Any] | None = None) -> dict[str, Any]:
        outcome = {
            "verdict": "error",
            "error": self.to_json(),
            "stats": {"steps": 0, "seconds": 0.0},
        }
        return {"format": FORMAT, **(question or {}), **outcome}


def _width(text: str) -> int:
    wide = sum(unicodedata.east_asian_width(c) in "WF" for c in text)
    return len(text) + wide - sum(bool(unicodedata.combining(c)) for c in text)


class InputError(DotlogError):
    """The input is at fault."""


class DefinitionError(DotlogError):
    """A term that was to be defined or run does not check; `result` says why."""

    result: Any = None


class InternalError(DotlogError):
    """dotlog is at fault: the kernel refused a proof, or a host failed."""


def cannot(calculus: str, what: str) -> InputError:
    """The one refusal of what a language does not do."""
    return InputError(f"the calculus {calculus} cannot {what}")


def nearest(name: str, known: Iterable[str]) -> str:
    from difflib import get_close_matches

    names = list(known)
    close = get_close_matches(name, names, 1, 0.5) or (names[-1:] if len(names) < 4 else [])
    return f"; did you mean `{close[0]}`?" if close else ""
