"""The values of constant expressions (6.23 of the specification), as the JVM computes them."""

from __future__ import annotations

import json
import math
import operator
from collections.abc import Callable, Sequence
from typing import Any

from dotlog.languages.scala.source.literals import constant, literal
from dotlog.languages.scala.trees import Constant
from dotlog_engine.terms import Term, Value, make

# Each is widened to those after it.
_NUMBERS = ("Char", "Int", "Long", "Float", "Double")
_BITS = {"Int": 32, "Long": 64}
_Operations = dict[str, Callable[..., Any]]
_EQUALITY: _Operations = {"==": operator.eq, "!=": operator.ne}
_ORDER: _Operations = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_BITWISE: _Operations = {"&": operator.and_, "|": operator.or_, "^": operator.xor}
_LOGICAL: _Operations = {"&&": operator.and_, "||": operator.or_, "unary_!": operator.not_}
_ARITHMETIC: _Operations = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_ARITHMETIC |= {"unary_-": operator.neg, "unary_+": operator.pos}
_SHIFTS = ("<<", ">>", ">>>")


def folded(name: str, operands: Sequence[Term]) -> Value:
    """The literal that the operator gives for these literals, or `none`."""
    kinds = [operand.args[0].rpartition(".")[2] for operand in operands]
    values = [_value(kind, operand.args[1]) for kind, operand in zip(kinds, operands, strict=True)]
    if name.startswith("unary_") != (len(operands) == 1):
        return "none"
    if set(kinds) == {"Boolean"} and (operation := (_EQUALITY | _BITWISE | _LOGICAL).get(name)):
        return _literal("Boolean", operation(*values))
    if kinds == ["String", "String"] and name == "+":
        return _literal("String", "".join(values))
    if not set(kinds) <= set(_NUMBERS):
        return "none"
    if operation := (_EQUALITY | _ORDER).get(name):
        return _literal("Boolean", operation(*values))
    kind = max(["Int", *(kinds[:1] if name in _SHIFTS else kinds)], key=_NUMBERS.index)
    if kind not in _BITS:
        return _fraction(kind, name, list(map(float, values)))
    if not all(isinstance(value, int) for value in values):
        return "none"
    bits = _BITS[kind]
    value, half = _integer(bits, name, *values), 2 ** (bits - 1)
    return "none" if value is None else _literal(kind, (value + half) % (2 * half) - half)


def _value(kind: str, text: str) -> Any:
    if kind == "Char":
        return ord(json.loads('"' + text[1:-1].replace("\\'", "'") + '"'))
    if kind in ("Float", "Double"):
        return float(text.removesuffix("f") if kind == "Float" else text)
    return json.loads(text.removesuffix("L") if kind == "Long" else text)


def _literal(kind: str, value: object) -> Value:
    return make("lit", *constant(kind, value))


def _integer(bits: int, name: str, left: int, right: int = 0) -> int | None:
    if name in _SHIFTS:
        shifted = left % 2**bits if name == ">>>" else left
        return shifted << right % bits if name == "<<" else shifted >> right % bits
    if name in ("/", "%") and right:
        quotient = (
            abs(left) // abs(right) if (left < 0) == (right < 0) else -(abs(left) // abs(right))
        )
        return quotient if name == "/" else left - quotient * right
    operation = (_ARITHMETIC | _BITWISE | {"unary_~": operator.invert}).get(name)
    operands = [left] if name.startswith("unary_") else [left, right]
    return operation(*operands) if operation else None


def _fraction(kind: str, name: str, values: Sequence[float]) -> Value:
    operation = (_ARITHMETIC | ({"/": operator.truediv} if values[-1] else {})).get(name)
    if operation is None or not math.isfinite(value := operation(*values)):
        return "none"
    tree = literal(f"{value!r}{kind[0]}")
    return make("lit", *tree) if isinstance(tree, Constant) else "none"
