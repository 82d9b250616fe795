"""Literals (chapter 1 of the specification), and the pieces of an interpolated string."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence

from dotlog.languages.scala.expressions.desugaring.terms import illegal
from dotlog.languages.scala.expressions.names import unread
from dotlog.languages.scala.source.constants.literals import literal
from dotlog.languages.scala.trees import Constant
from dotlog_engine.terms import Value, make, make_list

_ESCAPE = re.compile(r"""\\(?:[btnfr"'\\]|u+[0-9a-fA-F]{4})""")
_BAD_ESCAPE = "a backslash begins no escape sequence"
_OUT_OF_RANGE = "a number is out of the range of its class"
# The formats of an f-string that are checked, by the arguments that they take.
_WIDTH = r"(?:-?[1-9]\d*)?"
_PADDED = r"(?:[-0]?[1-9]\d*)?"
_FORMATS = {
    "any": re.compile(rf"%{_WIDTH}(?:\.\d+)?[sS]"),
    "integral": re.compile(rf"%(?:\+?,?{_PADDED}d|{_PADDED}[xXo])"),
    "floating": re.compile(rf"%\+?{_PADDED}(?:\.\d+)?[feEgG]"),
    "character": re.compile(rf"%{_WIDTH}c"),
    "boolean": re.compile(rf"%{_WIDTH}b"),
}


def _typed(text: str) -> Value:
    """The literal type, or `none` if the class has no such value."""
    tree = literal(text)
    return make("lit", *tree) if isinstance(tree, Constant) else "none"


def _number(default: Value, others: Sequence[Value]) -> Value:
    others = [other for other in others if other != "none"]
    if others:
        return make("number", default, make_list(others))
    return illegal(_OUT_OF_RANGE) if default == "none" else make("literal", default)


def _whole_number(digits: str, bits: int) -> Value:
    is_hexadecimal, suffix = "x" in digits, "L" if bits == 64 else ""
    value, half = int(digits, 16 if is_hexadecimal else 10), 2 ** (bits - 1)
    if not (abs(value) < 2 * half if is_hexadecimal else -half <= value < half):
        return "none"
    return _typed(f"{(value + half) % (2 * half) - half}{suffix}")


def integer(text: str) -> Value:
    digits = text.replace("_", "").lower()
    if not re.fullmatch(r"-?(\d{1,400}|0x[\da-f]+)l?", digits) or re.search("_[lL]?$", text):
        return unread("a number in this notation")
    if digits.endswith("l"):
        return _number(_whole_number(digits[:-1], 64), [])
    if (as_int := _whole_number(digits, 32)) != "none":
        return make("literal", as_int)
    fractions = [] if "x" in digits else [_fraction(digits, suffix) for suffix in "fd"]
    return _number("none", [_whole_number(digits, 64), *fractions])


def _fraction(digits: str, suffix: str) -> Value:
    tree = literal(digits + suffix)
    if not isinstance(tree, Constant):
        return "none"
    value, is_zero = (
        float(tree.text[:-1] if suffix == "f" else tree.text),
        not re.match(r"[^e]*[1-9]", digits),
    )
    return make("lit", *tree) if math.isfinite(value) and (value or is_zero) else "none"


def floating(text: str) -> Value:
    digits = text.replace("_", "").lower()
    if digits[-1] in "fd":
        return _number(_fraction(digits[:-1], digits[-1]), [])
    return _number(_fraction(digits, "d"), [_fraction(digits, "f")])


def _has_bad_escape(text: str) -> bool:
    return "\\" in _ESCAPE.sub("", text)


def quoted(text: str) -> Value:
    """A character, or a string."""
    if not text.startswith('"""') and _has_bad_escape(text):
        return illegal(_BAD_ESCAPE)
    if text[0] == "'" and len(_ESCAPE.sub("x", text[1:-1]).encode("utf-16-le", "replace")) != 2:
        return illegal("a Char holds one code unit")
    return make("literal", _typed(text))


def interpolated(name: str, pieces: Sequence[str], splices: Sequence[Value]) -> Value:
    """Of `s`, `f` or `raw`. The pieces are the texts around the splices."""
    return make("interpolated", name, make_list(_parts(name, pieces, splices)))


def _parts(name: str, pieces: Sequence[str], splices: Sequence[Value]) -> Iterator[Value]:
    for splice, piece in zip([None, *splices], pieces, strict=True):
        formats = [(kind, form.match(piece)) for kind, form in _FORMATS.items() if name == "f"]
        kind, found = next(((kind, found) for kind, found in formats if found), ("any", None))
        if splice is not None:
            yield splice if kind == "any" else make("formatted", kind, splice)
        rest = piece[found.end() :] if found and splice is not None else piece
        if name == "f" and "%" in re.sub("%[%n]", "", rest):
            yield unread("a format of an f-string that is not checked")
        yield _piece(name, piece)


def _piece(name: str, text: str) -> Value:
    if "$" in re.sub(r'\$[$"]', "", text):
        return illegal("a `$` in an interpolated string stands before a name, a block or a `$`")
    text = re.sub(r'\$([$"])', r"\1", text)
    if name != "raw" and _has_bad_escape(text):
        return illegal(_BAD_ESCAPE)
    escaped = text.replace("\\", "\\\\") if name == "raw" else text
    return make("literal", _typed('"' + re.sub('^"', r'\\"', escaped) + '"'))
