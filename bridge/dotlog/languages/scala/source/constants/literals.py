"""Literal types, each in one spelling, so that equal constants are equal terms."""

import json
import re
import struct

from dotlog.languages.scala.trees import Constant, Gap, Tree

_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "b": "\b", "f": "\f"}


def constant(kind: str, value: object) -> Tree:
    """`kind` is the simple name of its class."""
    if kind == "String":
        return Constant("java.lang.String", json.dumps(value, ensure_ascii=False))
    if kind == "Char":
        text = "'" + json.dumps(value, ensure_ascii=False)[1:-1].replace("'", "\\'") + "'"
    elif kind == "Float":
        text = f"{value:.9g}f"
    else:
        text = str(value).lower() + ("L" if kind == "Long" else "")
    return Constant(f"scala.{kind}", text)


def _unescaped(text: str) -> str:
    def character(found: re.Match[str]) -> str:
        return chr(int(found[1], 16)) if found[1] else _ESCAPES.get(found[2], found[2])

    return re.sub(r"\\(?:u+([0-9a-fA-F]{4})|(.))", character, text)


def literal(text: str) -> Tree:
    if text in ("true", "false"):
        return constant("Boolean", text)
    if text.startswith('"""'):
        return constant("String", text[3:-3])
    if text[0] in "\"'":
        return constant("String" if text[0] == '"' else "Char", _unescaped(text[1:-1]))
    digits = text.replace("_", "").lower()
    try:
        if digits.endswith("l"):
            return constant("Long", int(digits[:-1], 16 if "x" in digits else 10))
        if "x" in digits:
            return constant("Int", (int(digits, 16) + 2**31) % 2**32 - 2**31)
        if digits.endswith("f"):
            return constant("Float", struct.unpack("f", struct.pack("f", float(digits[:-1])))[0])
        if re.search("[.ed]", digits):
            return constant("Double", float(digits.removesuffix("d")))
        return constant("Int", int(digits))
    except (ValueError, OverflowError):
        return Gap("a number out of range")
