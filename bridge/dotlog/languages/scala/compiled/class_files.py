"""Reads the signatures of a Java class, after chapter 4 of the JVM's specification."""

import re
import struct
from collections.abc import Callable, Iterator

from dotlog.languages.scala import trees
from dotlog.languages.scala.compiled.binary import MAX_DEPTH, Damaged, selection, value
from dotlog.languages.scala.trees import Apply, Compound, Name, Record, Standard, Tree

_PUBLIC, _PROTECTED, _STATIC, _FINAL, _VARARGS = 1, 4, 8, 0x10, 0x80
_INTERFACE, _ABSTRACT, _SYNTHETIC, _ENUM = 0x200, 0x400, 0x1000, 0x4000
_CONSTANT_SIZES = {3: 4, 4: 4, 5: 8, 6: 8, 7: 2, 8: 2, 9: 4, 10: 4, 11: 4, 12: 4, 15: 3, 16: 2}
_CONSTANT_SIZES |= {17: 4, 18: 4, 19: 2, 20: 2}
_PRIMITIVES = {"B": "Byte", "C": "Char", "D": "Double", "F": "Float", "I": "Int", "J": "Long"}
_PRIMITIVES |= {"S": "Short", "Z": "Boolean", "V": "Unit"}
# Scala 3 lets value classes extend these.
_UNIVERSAL = ("java/io/Serializable", "java/lang/Cloneable")
_OBJECT = "java/lang/Object"
_FROM_JAVA = trees.Resolved("java_object")
_WORD = re.compile(r"[^<;.:]*")


class ClassFile:
    def __init__(self, data: bytes) -> None:
        if data[:4] != b"\xca\xfe\xba\xbe":
            raise Damaged("it is no class file")
        self.data, self.at = data, 8
        self.pool = [0]
        count = self.number()
        while len(self.pool) < count:
            tag = data[self.at]
            self.at += 1
            self.pool += [self.at] * (2 if tag in (5, 6) else 1)
            size = self.number() if tag == 1 else _CONSTANT_SIZES[tag]
            self.at += size
        self.access, self.name, parent = (
            self.number(),
            self.class_name(self.number()),
            self.number(),
        )
        self.parents = [self.class_name(parent)] if parent else []
        self.parents += [self.class_name(self.number()) for _ in range(self.number())]
        self.fields, self.methods = self._members(), self._members()
        self.attributes = self._attributes()

    def number(self) -> int:
        self.at += 2
        return self.data[self.at - 2] << 8 | self.data[self.at - 1]

    def raw(self, index: int) -> bytes:
        start = self.pool[index]
        return self.data[start + 2 : start + 2 + struct.unpack_from(">H", self.data, start)[0]]

    def text(self, index: int) -> str:
        return self.raw(index).decode(errors="replace")

    def class_name(self, index: int) -> str:
        return self.text(struct.unpack_from(">H", self.data, self.pool[index])[0])

    def _attributes(self) -> dict[str, int]:
        found = {}
        for _ in range(self.number()):
            name, size = struct.unpack_from(">HI", self.data, self.at)
            found[self.text(name)] = self.at + 6
            self.at += 6 + size
        return found

    def _members(self) -> list[tuple[int, int, int, dict[str, int]]]:
        return [
            (self.number(), self.number(), self.number(), self._attributes())
            for _ in range(self.number())
        ]

    def signature(self, attributes: dict[str, int]) -> str | None:
        if "Signature" not in attributes:
            return None
        return self.text(struct.unpack_from(">H", self.data, attributes["Signature"])[0])

    def remarks(self, attributes: dict[str, int]) -> tuple[str, ...]:
        """The flags for its deprecation, and for the checked exceptions that it declares."""
        found = ["@deprecated"] if "Deprecated" in attributes else []
        if "Exceptions" in attributes:
            self.at = attributes["Exceptions"]
            names = [self.class_name(self.number()) for _ in range(self.number())]
            found.append("does_io" if "java/io/IOException" in names else "throws")
        return tuple(found)

    def inner_classes(self) -> dict[str, tuple[str, str, int]]:
        """The outer class, the simple name and the access of each that is a member."""
        if "InnerClasses" not in self.attributes:
            return {}
        self.at = self.attributes["InnerClasses"]
        rows = [[self.number() for _ in range(4)] for _ in range(self.number())]
        return {
            self.class_name(inner): (self.class_name(outer), self.text(name), access)
            for inner, outer, name, access in rows
            if outer and name
        }

    def pickle(self) -> bytes | None:
        """The text of the annotation in which Scala 2 keeps its signatures."""
        if "ScalaSig" not in self.attributes or "RuntimeVisibleAnnotations" not in self.attributes:
            return None
        self.at = self.attributes["RuntimeVisibleAnnotations"]
        for _ in range(self.number()):
            name, strings = self.text(self.number()), list(self._pairs(0))
            if name in ("Lscala/reflect/ScalaSignature;", "Lscala/reflect/ScalaLongSignature;"):
                return b"".join(strings)
        return None

    def _pairs(self, depth: int) -> Iterator[bytes]:
        for _ in range(self.number()):
            self.number()
            yield from self._element(depth)

    def _element(self, depth: int) -> Iterator[bytes]:
        if depth > MAX_DEPTH:
            raise Damaged(f"it nests deeper than the limit of {MAX_DEPTH}")
        tag = chr(self.data[self.at])
        self.at += 1
        first = self.number()
        if tag == "s":
            yield self.raw(first)
        elif tag == "e":
            self.number()
        elif tag == "@":
            yield from self._pairs(depth + 1)
        for _ in range(first if tag == "[" else 0):
            yield from self._element(depth + 1)


class _Signature:
    def __init__(self, text: str, inner: dict[str, tuple[str, str, int]]) -> None:
        self.text, self.at, self.inner = text, 0, inner

    def accept(self, mark: str) -> bool:
        found = self.text.startswith(mark, self.at)
        self.at += found
        return found

    def word(self) -> str:
        found = _WORD.match(self.text, self.at)
        assert found
        self.at = found.end()
        return found[0]

    def parameters(self) -> list[Record]:
        found: list[Record] = []
        while (found or self.accept("<")) and not self.accept(">"):
            record = Record("parameter", self.word())
            if self.text[self.at] != ":":
                raise Damaged("it is damaged")
            while self.accept(":"):
                if self.text[self.at] != ":" and (bound := self.type(0)) != _FROM_JAVA:
                    record.upper = Compound("and", [record.upper, bound]) if record.upper else bound
            found.append(record)
        return found

    def type(self, depth: int) -> Tree:
        if depth > MAX_DEPTH:
            raise Damaged(f"it nests deeper than the limit of {MAX_DEPTH}")
        mark = self.text[self.at]
        self.at += 1
        if mark == "[":
            return Apply(Standard("scala.Array"), [self.type(depth + 1)])
        if mark == "*":
            return trees.Wild()
        if mark in "+-":
            bound = self.type(depth + 1)
            upper = bound if mark == "+" and bound != _FROM_JAVA else None
            return trees.Wild(bound if mark == "-" else None, upper)
        if mark not in "TL":
            return Standard(f"scala.{_PRIMITIVES[mark]}")
        name = self.word()
        tree = Name(name) if mark == "T" else self._applied(self.named(name, depth), depth)
        while self.accept("."):
            tree = self._applied(Name(self.word(), True, tree), depth)
        self.accept(";")
        return _FROM_JAVA if name == _OBJECT else tree

    def _applied(self, head: Tree, depth: int) -> Tree:
        arguments: list[Tree] = []
        while (arguments or self.accept("<")) and not self.accept(">"):
            arguments.append(self.type(depth + 1))
        return Apply(head, arguments) if arguments else trees.Raw(head)

    def _prefix(self, name: str, depth: int) -> tuple[Tree, str]:
        if depth > MAX_DEPTH:
            raise Damaged(f"it nests deeper than the limit of {MAX_DEPTH}")
        if name not in self.inner:
            folder, _, simple = name.rpartition("/")
            return trees.Single(trees.Package(folder.replace("/", "."))), simple
        outer, simple, access = self.inner[name]
        if access & _STATIC:
            return value(*self._prefix(outer, depth + 1)), simple
        return trees.Raw(self.named(outer, depth + 1)), simple

    def named(self, name: str, depth: int) -> Tree:
        return selection(*self._prefix(name, depth))


def _flags(access: int) -> tuple[str, ...]:
    words = {_PROTECTED: "protected", _FINAL: "final", _INTERFACE: "trait", _ABSTRACT: "abstract"}
    return "java", "complete", *[word for bit, word in words.items() if access & bit]


def _member(
    file: ClassFile,
    row: tuple[int, int, int, dict[str, int]],
    inner: dict[str, tuple[str, str, int]],
) -> Record:
    access, name, descriptor, attributes = row
    signature = _Signature(file.signature(attributes) or file.text(descriptor), inner)
    flags = _flags(access) + file.remarks(attributes)
    record = Record("def", file.text(name), flags, parameters=signature.parameters())
    if signature.accept("("):
        types = []
        while not signature.accept(")"):
            types.append(signature.type(0))
        if access & _VARARGS and types and isinstance(types[-1], Apply):
            types[-1] = Compound("repeated", types[-1].arguments)
        values = [
            Record("val", f"x${n}", type=parameter_type) for n, parameter_type in enumerate(types)
        ]
        record.lists = [trees.ParameterList("plain", values)]
    else:
        record.kind = "val" if access & _FINAL else "var"
        record.flags += ("enum",) if access & _ENUM else ()
    record.type = signature.type(0)
    return record


def java_records(
    file: ClassFile, load: Callable[[str], bytes | None], depth: int = 0
) -> list[Record]:
    """The class, and an object with what is static. `load` gives the file of an inner class."""
    inner = file.inner_classes()
    _, name, access = inner.get(file.name, ("", file.name.rpartition("/")[2], file.access))
    erased = "".join([f"L{parent};" for parent in file.parents])
    signature = _Signature(file.signature(file.attributes) or erased, inner)
    remarks = file.remarks(file.attributes) + (() if access & _PUBLIC else ("internal",))
    flags = *_flags(access), *remarks, "closed"
    record = Record("class", name, flags, parameters=signature.parameters())
    root = Standard("scala.Any" if file.name in _UNIVERSAL else "java.lang.Object")
    while signature.at < len(signature.text):
        parent = signature.type(0)
        record.parents = *record.parents, root if parent == _FROM_JAVA else parent
    record.members = of_instances = list[Record]()
    static: list[Record] = []
    for row in file.fields + file.methods:
        is_seen = row[0] & (_PUBLIC | _PROTECTED) and not row[0] & _SYNTHETIC
        if is_seen and file.raw(row[1])[:1] != b"<":
            (static if row[0] & _STATIC else of_instances).append(_member(file, row, inner))
        elif is_seen and file.raw(row[1]) == b"<init>":
            record.constructors = *record.constructors, _member(file, row, inner)
    for binary, (outer, simple, access) in inner.items():
        is_own = outer == file.name and binary == f"{outer}${simple}" and depth < MAX_DEPTH
        if is_own and (data := load(binary)):
            records = java_records(ClassFile(data), load, depth + 1)
            (static if access & _STATIC else of_instances).extend(records)
    return [record, Record("object", name, ("java", *remarks), members=static)]
