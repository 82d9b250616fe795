"""The values of constant expressions (6.23 of the specification), as the JVM computes them."""

from __future__ import annotations

import json
import math
import operator
import struct
from collections.abc import Callable, Sequence
from typing import Any

from dotlog.languages.scala.source.constants.literals import constant, literal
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
_DIVISION: _Operations = {"/": operator.truediv, "%": math.fmod}
_SHIFTS = ("<<", ">>", ">>>")
# The operations of scala.compiletime.ops that are operators under another name.
_OPERATORS = {"Negate": "unary_-", "!": "unary_!", "BitwiseAnd": "&", "BitwiseOr": "|"}
_LARGEST_INT = 2**31 - 1


def folded(name: str, operands: Sequence[Term]) -> Value:
    """The literal that the operator gives for these literals, or `none`."""
    kinds, values = _kinds_and_values(operands)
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


def operation_result(name: str, operands: Sequence[Term]) -> Value:
    """The literal type that an operation of scala.compiletime.ops gives, or `none`."""
    kinds, values = _kinds_and_values(operands)
    match name, kinds, values:
        case "IsConst", _, _:
            return _literal("Boolean", True)
        case "S", ["Int"], [number] if 0 <= number < _LARGEST_INT:
            return _literal("Int", number + 1)
        case "predecessor", ["Int"], [number] if number > 0:
            return _literal("Int", number - 1)
        case "==" | "!=", _, [left, right] if not set(kinds) <= set(_NUMBERS):
            return _literal("Boolean", (len(set(kinds)) == 1 and left == right) == (name == "=="))
        case "Abs", [kind], [number] if kind in _NUMBERS and str(number) != "-0.0":
            return folded("unary_-", operands) if number < 0 else operands[0]
        case "Min" | "Max", [kind, _], [left, right] if kind in _BITS or left or right:
            return operands[0] if (left < right) == (name == "Min") else operands[1]
        case "NumberOfLeadingZeros", [kind], [number] if kind in _BITS:
            return _literal("Int", _BITS[kind] - (number % 2 ** _BITS[kind]).bit_length())
        case "ToInt" | "ToLong", [kind], [number] if kind in _NUMBERS:
            return _literal(name[2:], int(number)) if abs(number) <= _LARGEST_INT else "none"
        case "ToFloat" | "ToDouble", [kind], [number] if kind in _NUMBERS:
            return _fraction(name[2:], "unary_+", [float(number)])
        case "ToString", ["Int" | "Long" | "Boolean" | "String"], [value]:
            return _literal("String", value if kinds == ["String"] else json.dumps(value))
        # The JVM counts a character beyond 16 bits twice.
        case "Length", ["String"], [text] if text.isascii():
            return _literal("Int", len(text))
        case "Substring", _, [str(text), int(start), int(end)] if text.isascii():
            return _literal("String", text[start:end]) if 0 <= start <= end <= len(text) else "none"
        case "CharAt", _, [str(text), int(index)] if text.isascii() and 0 <= index < len(text):
            return _literal("Char", text[index])
    return folded(_OPERATORS.get(name, name), operands)


def _kinds_and_values(literals: Sequence[Term]) -> tuple[list[str], list[Any]]:
    kinds = [operand.args[0].rpartition(".")[2] for operand in literals]
    return kinds, [_value(kind, term.args[1]) for kind, term in zip(kinds, literals, strict=True)]


def _value(kind: str, text: str) -> Any:
    if kind == "Char":
        return ord(json.loads('"' + text[1:-1].replace("\\'", "'") + '"'))
    if kind == "Float":
        return struct.unpack("f", struct.pack("f", float(text.removesuffix("f"))))[0]
    if kind == "Double":
        return float(text)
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
    operation = (_ARITHMETIC | (_DIVISION if values[-1] else {})).get(name)
    if operation is None or not math.isfinite(value := operation(*values)):
        return "none"
    tree = literal(f"{value!r}{kind[0]}")
    return make("lit", *tree) if isinstance(tree, Constant) else "none"
