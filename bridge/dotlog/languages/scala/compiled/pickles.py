"""Reads the signatures that Scala 2 pickles into a class file: a table of names, symbols and
types that refer to each other by number."""

import re
import struct
from dataclasses import replace
from typing import NamedTuple

from dotlog.languages.scala import trees
from dotlog.languages.scala.compiled import binary
from dotlog.languages.scala.compiled.binary import Damaged, Limits, decoded
from dotlog.languages.scala.source.constants.literals import constant
from dotlog.languages.scala.trees import ParameterList, Record, Tree

_TERM_NAME, _NO_SYMBOL, _TYPE, _ALIAS, _CLASS, _MODULE, _VALUE = 1, 3, 4, 5, 6, 7, 8
_EXTERNAL, _EXTERNAL_MODULE, _NO_PREFIX, _THIS, _SINGLE, _CONSTANT = 9, 10, 12, 13, 14, 15
_REFERENCE, _BOUNDS, _REFINED, _METHOD, _POLY, _IMPLICIT_METHOD = 16, 17, 18, 20, 21, 22
_ANNOTATION, _CHILDREN, _ANNOTATED, _SUPER, _EXISTENTIAL = 40, 41, 42, 46, 48
_CONSTANTS = {25: "Boolean", 26: "Byte", 27: "Short", 28: "Char", 29: "Int", 30: "Long"}
_FLAGS = {0: "implicit", 1: "final", 2: "private", 3: "protected", 4: "sealed", 6: "case"}
_FLAGS |= {7: "abstract", 8: "abstract", 15: "macro", 21: "synthetic"}
_IS_METHOD, _IS_MODULE, _IS_MUTABLE, _IS_PARAMETER = 1 << 9, 1 << 10, 1 << 12, 1 << 13
_IS_COVARIANT, _IS_CONTRAVARIANT, _IS_STABLE, _IS_TRAIT = 1 << 16, 1 << 17, 1 << 22, 1 << 25
_HAS_DEFAULT, _IS_BRIDGE, _IS_EXISTENTIAL = 1 << 25, 1 << 26, 1 << 35
_ROOT = trees.Single(trees.Package(""))


def unpacked(text: bytes) -> bytes:
    """Each character holds seven bits, plus one so that few are zero."""
    sevens = text.replace(b"\xc0\x80", b"\0").translate(bytes([(n - 1) & 0x7F for n in range(256)]))
    pieces = []
    for start in range(0, len(sevens), 8):
        # Each step closes the gaps between neighbours, and so doubles their width.
        number = int.from_bytes(sevens[start : start + 8], "little")
        number = number & 0x007F007F007F007F | (number & 0x7F007F007F007F00) >> 1
        number = number & 0x00003FFF00003FFF | (number & 0x3FFF00003FFF0000) >> 2
        number = number & 0x000000000FFFFFFF | (number & 0x0FFFFFFF00000000) >> 4
        pieces.append(number.to_bytes(7, "little"))
    return b"".join(pieces)


def _as_parameter(value: Record) -> Record:
    default = ["default"] if "default" in value.flags else []
    return replace(value, flags=("private", "plain", *default))


class _Symbol(NamedTuple):
    tag: int
    name: str
    owner: int | None
    flags: int = 0
    info: int = 0
    qualifier: int | None = None
    self_type: int | None = None


class Pickle:
    def __init__(self, data: bytes) -> None:
        self.data, self.at, self.limits = data, 0, Limits()
        if (major := self._number()) != 5:
            raise Damaged(f"its pickle has version {major}, and version 5 is read")
        self._number()
        self.entries: list[tuple[int, int, int]] = []
        for _ in range(self._number()):
            tag, self.at = data[self.at], self.at + 1
            size = self._number()
            self.entries.append((tag, self.at, self.at + size))
            self.at += size
        self.symbols = {
            n: self._symbol(n) for n, entry in enumerate(self.entries) if 3 <= entry[0] <= 10
        }
        self.owned: dict[int | None, list[int]] = {}
        for number, symbol in self.symbols.items():
            if _TYPE <= symbol.tag <= _VALUE:
                self.owned.setdefault(symbol.owner, []).append(number)
        rows = [self._numbers(n) for n, entry in enumerate(self.entries) if entry[0] == _CHILDREN]
        self.children = {row[0]: row[1:] for row in rows}
        self._opening: set[int] = set()
        rows = [self._numbers(n) for n, entry in enumerate(self.entries) if entry[0] == _ANNOTATION]
        marked = [self.symbols[row[0]] for row in rows if self._is_deprecation(row[1])]
        self._deprecated = {
            (symbol.owner, symbol.name, symbol.tag != _MODULE and symbol) for symbol in marked
        }

    def _is_deprecation(self, entry: int) -> bool:
        row = self._numbers(entry) if self.entries[entry][0] == _REFERENCE else []
        return bool(row) and self.symbols[row[1]].name == "deprecated"

    def _number(self) -> int:
        number = 0
        for _ in range(10):
            byte, self.at = self.data[self.at], self.at + 1
            number = number << 7 | byte & 0x7F
            if byte < 0x80:
                return number
        raise Damaged("it is damaged")

    def _numbers(self, entry: int) -> list[int]:
        _, start, end = self.entries[entry]
        found, number = [], 0
        for byte in self.data[start:end]:
            if byte < 0x80:
                found.append(number | byte)
                number = 0
            elif (number := (number | byte & 0x7F) << 7) >> 70:
                raise Damaged("it is damaged")
        return found

    def _bytes(self, entry: int) -> bytes:
        return self.data[self.entries[entry][1] : self.entries[entry][2]]

    def _symbol(self, entry: int) -> _Symbol:
        if (tag := self.entries[entry][0]) == _NO_SYMBOL:
            return _Symbol(tag, "", None)
        first, *rest = self._numbers(entry)
        name = decoded(self._bytes(first).decode(errors="replace"))
        if tag >= _EXTERNAL:
            is_module = tag == _EXTERNAL_MODULE or self.entries[first][0] == _TERM_NAME
            return _Symbol(tag, name, rest[0] if rest else None, _IS_MODULE if is_module else 0)
        owner, flags, *rest = rest
        qualified = _NO_SYMBOL <= self.entries[rest[0]][0] <= _EXTERNAL_MODULE
        qualifier = rest.pop(0) if qualified else None
        return _Symbol(tag, name, owner, flags, rest[0], qualifier, rest[1] if rest[1:] else None)

    def _modifiers(self, symbol: _Symbol) -> tuple[str, ...]:
        flags = tuple([word for bit, word in _FLAGS.items() if symbol.flags >> bit & 1])
        if symbol.qualifier is None:
            return flags
        return flags + trees.qualified_by(self.symbols[symbol.qualifier].name)

    def records(self) -> list[Record]:
        outer = [n for n in self.owned if n is None or not _TYPE <= self.symbols[n].tag <= _VALUE]
        found = [record for owner in outer for record in self._members(owner)]
        return [record for record in found if record.kind in ("class", "object")]

    def _members(self, owner: int | None) -> list[Record]:
        found = []
        for number in self.owned.get(owner, []):
            symbol = self.symbols[number]
            is_hidden = symbol.flags & (_IS_PARAMETER | _IS_BRIDGE | _IS_EXISTENTIAL)
            is_internal = re.fullmatch(r"<\w.*>|.* ", symbol.name)
            if symbol.tag != _MODULE and not is_hidden and not is_internal:
                found.append(self._nested_record(number))
        # An object is a class and a value, and only the value says that it is implicit.
        symbols = [self.symbols[number] for number in self.owned.get(owner, [])]
        implicit = {symbol.name for symbol in symbols if symbol.tag == _MODULE and symbol.flags & 1}
        for record in [
            record for record in found if record.kind == "object" and record.name in implicit
        ]:
            record.flags += ("implicit",)
        return found

    def _nested_record(self, number: int) -> Record:
        return self.limits.nested(-1 - number, lambda _: self._record(number))

    def _record(self, number: int) -> Record:
        symbol = self.symbols[number]
        flags = self._modifiers(symbol)
        key = symbol.owner, symbol.name, not symbol.flags & _IS_MODULE and symbol
        if key in self._deprecated:
            flags += ("@deprecated",)
        record = Record("type", symbol.name, flags)
        info = symbol.info
        if self.entries[info][0] == _POLY and (row := self._numbers(info))[1:]:
            info, record.parameters = row[0], [self._nested_record(entry) for entry in row[1:]]
        if symbol.tag == _CLASS:
            return self._class(number, record, info)
        if symbol.tag == _VALUE:
            is_value = symbol.flags & _IS_STABLE or not symbol.flags & (_IS_METHOD | _IS_MUTABLE)
            record.kind = "val" if is_value else "def"
            record.lists, record.type = self._signature(info)
            if symbol.flags & _IS_PARAMETER and symbol.flags & _HAS_DEFAULT:
                record.flags += ("default",)
            return record
        variance = "co" if symbol.flags & _IS_COVARIANT else None
        record.variance = "contra" if symbol.flags & _IS_CONTRAVARIANT else variance
        if symbol.flags & _IS_PARAMETER:
            record.kind, record.name = (
                "parameter",
                f"_{number}" if symbol.name == "_" else symbol.name,
            )
        if isinstance(declared := self.type(info), trees.Wild):
            record.lower, record.upper = declared.lower, declared.upper
        else:
            record.type = declared
        return record

    def _signature(self, info: int) -> tuple[list[ParameterList], Tree]:
        lists: list[ParameterList] = []
        for _ in range(binary.MAX_DEPTH):
            if (tag := self.entries[info][0]) not in (_METHOD, _IMPLICIT_METHOD, _POLY):
                return lists, self.type(info)
            info, *parameters = self._numbers(info)
            if tag != _POLY:
                values = [self._nested_record(parameter) for parameter in parameters]
                is_implicit = any("implicit" in value.flags for value in values)
                lists.append(ParameterList("implicit" if is_implicit else "plain", values))
        raise Damaged("it is damaged")

    def _class(self, number: int, record: Record, info: int) -> Record:
        symbol = self.symbols[number]
        record.kind = "object" if symbol.flags & _IS_MODULE else "class"
        record.flags += ("complete", "trait") if symbol.flags & _IS_TRAIT else ("complete",)
        record.parents = [self.type(entry) for entry in self._numbers(info)[1:]]
        members = [self.symbols[entry] for entry in self.owned.get(number, [])]
        if constructor := next((member for member in members if member.name == "<init>"), None):
            record.flags += trees.of_constructor(self._modifiers(constructor))
            record.lists = [
                ParameterList(passing, [_as_parameter(value) for value in values])
                for passing, values in self._signature(constructor.info)[0]
            ]
        others = [n for n in self.owned.get(number, []) if self.symbols[n].name == "<init>"][1:]
        record.constructors = [self._nested_record(other) for other in others]
        if symbol.self_type is not None and record.kind == "class":
            record.self_type = self.type(symbol.self_type)
        if number in self.children:
            record.children = [self._by_owner(child) for child in self.children[number]]
        record.members = self._members(number)
        return record

    def type(self, entry: int) -> Tree:
        tree = self._argument(entry)
        if isinstance(tree, trees.Wild) and self.entries[entry][0] == _REFERENCE:
            return tree.upper or trees.Standard("scala.Any")
        return tree

    def _argument(self, entry: int) -> Tree:
        row = self._numbers(entry) if self.entries[entry][0] == _REFERENCE else []
        if not row or not self.symbols[row[1]].flags & _IS_EXISTENTIAL:
            return self.limits.nested(entry, self._type)
        # Scala 3 reads the variable of an existential type as a wildcard.
        info = self.symbols[row[1]].info
        if row[1] in self._opening or row[2:] or self.entries[info][0] != _BOUNDS:
            return trees.Wild()
        self._opening.add(row[1])
        tree = self.limits.nested(info, self._type)
        self._opening.discard(row[1])
        return tree

    def _type(self, entry: int) -> Tree:
        tag, row = self.entries[entry][0], self._numbers(entry)
        if tag == _THIS:
            return self._this(row[0])
        if tag in (_SINGLE, _REFERENCE):
            head = self._selected(row[0], row[1], tag == _SINGLE)
            return binary.application(head, [self._argument(entry) for entry in row[2:]])
        if tag == _BOUNDS:
            return binary.bounds(self.type(row[0]), self.type(row[1]))
        if tag == _REFINED:
            parent, *others = [self.type(entry) for entry in row[1:]]
            for other in others:
                parent = trees.Compound("and", [parent, other])
            return binary.refinement(parent, self._members(row[0]))
        if tag == _POLY and row[1:]:
            return trees.Generic(
                [self._nested_record(entry) for entry in row[1:]], self.type(row[0])
            )
        if tag in (_POLY, _ANNOTATED, _EXISTENTIAL, _SUPER):
            return self.type(row[0])
        return self._constant(row[0]) if tag == _CONSTANT else trees.Gap("a type of Scala 2 alone")

    def _constant(self, entry: int) -> Tree:
        tag, data = self.entries[entry][0], self._bytes(entry)
        if tag == 33:
            return constant("String", self._bytes(self._numbers(entry)[0]).decode(errors="replace"))
        if tag == 34:
            return trees.Standard("scala.Null")
        if tag == 36:
            symbol = self.symbols[self._numbers(entry)[0]]
            return binary.value(self._this(symbol.owner), symbol.name)
        number = int.from_bytes(data[:8], "big", signed=True)
        if tag in (31, 32):
            kind, bits, real = ("Float", ">i", ">f") if tag == 31 else ("Double", ">q", ">d")
            return constant(kind, struct.unpack(real, struct.pack(bits, number))[0])
        if tag not in _CONSTANTS:
            return trees.Gap("a constant of Scala 2 alone")
        return constant(
            _CONSTANTS[tag], bool(number) if tag == 25 else chr(number) if tag == 28 else number
        )

    def _this(self, number: int | None) -> Tree:
        symbol = None if number is None else self.symbols[number]
        if number is None or symbol is None or symbol.name in ("", "<root>", "<empty>", "_root_"):
            return _ROOT
        if symbol.flags & _IS_MODULE:
            return self.limits.nested(len(self.entries) + number, lambda _: self._by_owner(number))
        return trees.Single(trees.This(None if symbol.name == "<refinement>" else symbol.name))

    def _by_owner(self, number: int) -> Tree:
        symbol = self.symbols[number]
        select = binary.value if symbol.flags & _IS_MODULE else binary.selection
        return select(self._this(symbol.owner), symbol.name)

    def _selected(self, prefix: int, number: int, is_value: bool) -> Tree:
        symbol = self.symbols[number]
        if symbol.name in ("<root>", "<empty>", "_root_"):
            return _ROOT
        if symbol.flags & _IS_PARAMETER:
            return binary.local(f"_{number}" if symbol.name == "_" else symbol.name, is_value)
        if self.entries[prefix][0] == _NO_PREFIX:
            return self._by_owner(number)
        select = binary.value if is_value or symbol.flags & _IS_MODULE else binary.selection
        return select(self.type(prefix), symbol.name.rstrip())
