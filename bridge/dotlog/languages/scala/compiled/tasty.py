"""Reads the signatures in a TASTy file of Scala 3. Bodies are passed over by their length."""

from __future__ import annotations

import struct
from enum import IntEnum

from dotlog.languages.scala.compiled import binary
from dotlog.languages.scala.compiled.tasty_bytes import OF_OBJECT, TastyBytes
from dotlog.languages.scala.declarations import Record, Tree, has_word, standard
from dotlog.languages.scala.source.headers import names_in
from dotlog.languages.scala.source.literals import constant


class Tag(IntEnum):
    UNIT, FALSE, TRUE, NULL = range(2, 6)
    COVARIANT, CONTRAVARIANT, EMPTY_CLAUSE, SPLIT_CLAUSE = 28, 29, 45, 46
    SHARED_TERM, SHARED_TYPE, LOCAL_TERM, LOCAL_TYPE, PACKAGE_TERM, PACKAGE_TYPE = range(60, 66)
    RECURSIVE_THIS, STRING, THIS, QUALIFIED_THIS, BY_NAME, BY_NAME_TREE = 66, 74, 90, 91, 93, 94
    NEW, RECURSIVE, SINGLETON_TREE, EXPLICIT_TREE, IDENT, IDENT_TREE = 95, 100, 101, 103, 110, 111
    SELECT, SELECT_TREE, TERM_SYMBOL, TERM, TYPE_SYMBOL, TYPE, SELF = range(112, 119)
    PACKAGE, VAL, DEF, TYPE_DEF, TYPE_PARAMETER, PARAMETER = 128, 129, 130, 131, 133, 134
    APPLY, TYPE_APPLY, TYPED, BLOCK, INLINED, BIND, ANNOTATED = 136, 137, 138, 140, 147, 150, 153
    ANNOTATED_TREE, CASE, TEMPLATE, SUPER_TYPE, REFINED, REFINED_TREE = 154, 155, 156, 158, 159, 160
    APPLIED, APPLIED_TREE, BOUNDS, BOUNDS_TREE, AND, OR, POLY = 161, 162, 163, 164, 165, 167, 169
    LAMBDA, LAMBDA_TREE, BOUND, ANNOTATION, TERM_IN, TYPE_IN = 170, 171, 172, 173, 174, 175
    SELECT_IN, METHOD, MATCH, MATCH_TREE, MATCH_CASE, FLEXIBLE = 176, 180, 190, 191, 192, 193


_FLAGS = {6: "private", 8: "protected", 9: "abstract", 10: "final", 11: "sealed", 12: "case"}
_FLAGS |= {13: "implicit", 17: "inline", 19: "object", 20: "trait", 21: "enum", 23: "synthetic"}
_FLAGS |= {25: "mutable", 28: "co", 29: "contra", 35: "opaque", 36: "extension", 37: "given"}
_FLAGS |= {44: "invisible", 98: "qualified", 99: "qualified"}
_NUMBERS = {67: "Byte", 68: "Short", 70: "Int", 71: "Long"}
_PARAMETERS = (Tag.TYPE_PARAMETER, Tag.PARAMETER, Tag.EMPTY_CLAUSE, Tag.SPLIT_CLAUSE)
_DEFINITIONS = (Tag.VAL, Tag.DEF, Tag.TYPE_DEF)
_WRAPPERS = (Tag.ANNOTATED, Tag.ANNOTATED_TREE, Tag.SUPER_TYPE, Tag.FLEXIBLE, Tag.BLOCK, Tag.APPLY)
_ANYTHING: Tree = ("wild", None, None, "?", -1)


def _is_modifier(tag: int) -> bool:
    return 6 <= tag < Tag.SHARED_TERM or tag in (98, 99, Tag.ANNOTATION)


def _bounds_of(tree: Tree) -> Record:
    """What the right side of a type's definition says."""
    if tree[0] == "lambda" and tree[2][0] in ("wild", "bounded"):
        return _bounds_of(tree[2]) | {"parameters": tree[1]}
    if tree[0] == "wild":
        return {"lower": tree[1], "upper": tree[2]}
    if tree[0] == "bounded":
        return {"lower": tree[1], "upper": tree[2], "type": tree[3]}
    return {"parameters": tree[1], "type": tree[2]} if tree[0] == "lambda" else {"type": tree}


class Tasty(TastyBytes):
    def __init__(self, data: bytes) -> None:
        super().__init__(data)
        self.limits = binary.Limits()

    def records(self) -> list[Record]:
        pending, found = self.trees(0, len(self.data)), []
        for at in pending:
            pending += self.parts(at)[1:] if self.data[at] == Tag.PACKAGE else []
            found += self._members([at])
        return found

    def _members(self, addresses: list[int]) -> list[Record]:
        records = [self._record(at) for at in addresses if self.data[at] in _DEFINITIONS]
        return [
            one
            for one in records
            if "invisible" not in one["flags"]
            and (one["kind"] == "object" or "object" not in one["flags"])
        ]

    def _record(self, at: int) -> Record:
        return dict(self.limits.nested(-1 - at, lambda _: (self._definition(at),))[0])

    def _definition(self, at: int) -> Record:
        tag, parts = self.data[at], self.named_parts(at)[1]
        count = next(
            n
            for n, one in enumerate([*parts, at])
            if n == len(parts) or self.data[one] not in _PARAMETERS
        )
        flags = [_FLAGS[self.data[one]] for one in parts[count + 1 :] if self.data[one] in _FLAGS]
        flags += ["implicit"] if "given" in flags else []
        record: Record = {"name": self._own_name(at), "flags": flags}
        if tag == Tag.TYPE_DEF and self.data[parts[0]] == Tag.TEMPLATE:
            return self._class(record, parts)
        declared = self.type(parts[count])
        if tag in (Tag.TYPE_DEF, Tag.TYPE_PARAMETER):
            variance = next((word for word in ("co", "contra") if word in flags), None)
            kind = "type" if tag == Tag.TYPE_DEF else "parameter"
            return record | {"kind": kind, "variance": variance} | _bounds_of(declared)
        if tag != Tag.PARAMETER and not any(
            not _is_modifier(self.data[one]) for one in parts[count + 1 :]
        ):
            flags.append("abstract")
        kind = "def" if tag == Tag.DEF or "mutable" in flags else "val"
        return record | {"kind": kind, "type": declared} | self._clauses(parts[:count])

    def _own_name(self, at: int) -> str:
        name = self.name(self.payload(at)[0])[0]
        return f"_{at}" if name == "_" else name.removesuffix(OF_OBJECT)

    def _clauses(self, addresses: list[int]) -> Record:
        parameters: list[Record] = []
        lists: list[list[Record]] = []
        for before, at in zip([None, *addresses], addresses, strict=False):
            tag, goes_on = self.data[at], before is not None and self.data[before] == Tag.PARAMETER
            if tag == Tag.EMPTY_CLAUSE or (tag == Tag.PARAMETER and not goes_on):
                lists.append([])
            if tag in (Tag.TYPE_PARAMETER, Tag.PARAMETER):
                (lists[-1] if tag == Tag.PARAMETER else parameters).append(self._record(at))
        return {"parameters": parameters, "lists": [(_passing(ones), ones) for ones in lists]}

    def _class(self, record: Record, parts: list[int]) -> Record:
        inner = self.parts(parts[0])
        own = self._clauses(
            [at for at in inner if self.data[at] in (Tag.TYPE_PARAMETER, Tag.PARAMETER)]
        )
        fields = {one["name"]: one for _, ones in own["lists"] for one in ones}
        record["flags"].append("complete")
        record |= {"parameters": own["parameters"], "parents": []}
        for at in [at for at in inner if self.data[at] not in _PARAMETERS]:
            if self.data[at] in _DEFINITIONS:
                break
            if self.data[at] != Tag.SELF:
                record["parents"].append(self.type(at))
            elif not {"object", "opaque"} & set(record["flags"]):
                record["self"] = self.type(self.name(at + 1)[1])
        members = self._members(inner)
        if constructor := next((one for one in members if one["name"] == "<init>"), None):
            record["closed"] = bool(
                {"private", "protected", "qualified"} & set(constructor["flags"])
            )
            record["lists"] = [
                (passing, [fields.get(one["name"], one) for one in ones])
                for passing, ones in constructor["lists"]
            ]
        record["members"] = [one for one in members if one["name"] != "<init>"]
        if "sealed" in record["flags"]:
            notes = [self.parts(at) for at in parts if self.data[at] == Tag.ANNOTATION]
            children = [
                self.type(note[1]) for note in notes if has_word(self.type(note[0]), "Child")
            ]
            record["children"] = [
                one[2][0] for one in reversed(children) if one[0] == "apply"
            ] or None
        return record | {"kind": "object" if "object" in record["flags"] else "class"}

    def type(self, at: int) -> Tree:
        """A path is given as its singleton type."""
        return self.limits.nested(at, self._type)

    def _type(self, at: int) -> Tree:
        tag = self.data[at]
        if tag >= Tag.PACKAGE:
            return self._compound(tag, at)
        if tag >= Tag.IDENT:
            number, inner = self.number(at + 1)
            if tag in (Tag.IDENT, Tag.IDENT_TREE):
                return _ANYTHING if self.names[number] == "_" else self.type(inner)
            if tag == Tag.TYPE_SYMBOL and self.data[number] in (Tag.TYPE_PARAMETER, Tag.BIND):
                return self._local(number)
            name = (
                self.name(self.payload(number)[0])[0]
                if tag in (Tag.TERM_SYMBOL, Tag.TYPE_SYMBOL)
                else self.names[number]
            )
            return _selected(self.type(inner), name, tag in (Tag.SELECT, Tag.TERM, Tag.TERM_SYMBOL))
        if tag in (Tag.THIS, Tag.QUALIFIED_THIS):
            if self._is_refinement(at + 1):
                return ("single", ("this", None, -1))
            own = self.type(at + 1)
            return own if own[0] == "single" else ("single", ("this", own[-2], -1))
        if tag >= Tag.THIS:
            return (
                ("byname", self.type(at + 1))
                if tag in (Tag.BY_NAME, Tag.BY_NAME_TREE)
                else self.type(at + 1)
            )
        if tag in (Tag.SHARED_TERM, Tag.SHARED_TYPE):
            return self.type(self.number(at + 1)[0])
        if tag in (Tag.LOCAL_TERM, Tag.LOCAL_TYPE):
            return self._local(self.number(at + 1)[0])
        if tag in (Tag.PACKAGE_TERM, Tag.PACKAGE_TYPE):
            name = self.name(at + 1)[0].removeprefix("_root_").removeprefix("<root>").lstrip(".")
            return ("single", ("package", "" if name == "<empty>" else name))
        return (
            ("single", ("this", None, -1)) if tag == Tag.RECURSIVE_THIS else self._constant(tag, at)
        )

    def _is_refinement(self, at: int) -> bool:
        is_shared = self.data[at] in (Tag.SHARED_TERM, Tag.SHARED_TYPE)
        return self.data[self.number(at + 1)[0] if is_shared else at] == Tag.REFINED_TREE

    def _local(self, at: int) -> Tree:
        if self.data[at] == Tag.REFINED_TREE:
            return ("single", ("this", None, -1))
        name = self._own_name(at)
        if self.data[at] == Tag.BIND and name.startswith((f"_{at}", "_$")):
            return _ANYTHING
        is_value = self.data[at] in (Tag.VAL, Tag.DEF, Tag.PARAMETER)
        return ("single", ("term", name, -1)) if is_value else ("name", name, -1)

    def _constant(self, tag: int, at: int) -> Tree:
        if tag in (Tag.FALSE, Tag.TRUE):
            return constant("Boolean", tag == Tag.TRUE)
        if tag in _NUMBERS:
            return constant(_NUMBERS[tag], self.signed(at + 1))
        if tag in (72, 73):
            kind, bits, real = ("Float", ">i", ">f") if tag == 72 else ("Double", ">q", ">d")
            return constant(kind, struct.unpack(real, struct.pack(bits, self.signed(at + 1)))[0])
        if tag in (69, Tag.STRING):
            number = self.number(at + 1)[0]
            return (
                constant("Char", chr(number))
                if tag == 69
                else constant("String", self.names[number])
            )
        if tag in (Tag.NULL, Tag.UNIT):
            return standard("scala.Null" if tag == Tag.NULL else "scala.Unit")
        return ("gap", "a compiled type of a form that is not read")

    def _compound(self, tag: int, at: int) -> Tree:
        if tag in (Tag.TERM_IN, Tag.TYPE_IN, Tag.SELECT_IN, Tag.REFINED):
            name, parts = self.named_parts(at)
            if tag == Tag.REFINED:
                return binary.refinement(self.type(parts[0]), [self._refining(name, parts[1])])
            return _selected(self.type(parts[0]), name, tag != Tag.TYPE_IN)
        if tag == Tag.BIND:
            return self._local(at)
        if tag == Tag.BOUND:
            binder, start = self.number(self.payload(at)[0])
            name = self._binder(binder)[1][self.number(start)[0]][0]
            return (
                ("single", ("term", name, -1))
                if self.data[binder] == Tag.METHOD
                else ("name", name, -1)
            )
        if tag in (Tag.LAMBDA, Tag.POLY, Tag.METHOD):
            return self._abstraction(tag, at)
        parts = self.parts(at)
        if tag == Tag.REFINED_TREE:
            return binary.refinement(self.type(parts[0]), self._members(parts[1:]))
        if tag == Tag.LAMBDA_TREE:
            return ("lambda", [self._record(one) for one in parts[:-1]], self.type(parts[-1]))
        if tag in (Tag.BOUNDS, Tag.BOUNDS_TREE):
            return self._bounds(parts)
        if tag in (Tag.MATCH, Tag.MATCH_TREE):
            return self._match(tag, parts)
        if tag in _WRAPPERS or tag in (Tag.INLINED, Tag.TYPED):
            inner = self.type(parts[0])
            is_annotated = tag in (Tag.ANNOTATED, Tag.ANNOTATED_TREE) and inner[0] == "apply"
            is_repeated = is_annotated and has_word(self.type(parts[1]), "Repeated")
            return ("repeated", inner[2][0]) if is_repeated else inner
        if tag in (Tag.APPLIED, Tag.APPLIED_TREE, Tag.TYPE_APPLY):
            head = self.type(parts[0])
            if tag == Tag.TYPE_APPLY and head[0] == "apply":
                return head
            return binary.application(head, [self.type(one) for one in parts[1:]])
        if tag in (Tag.AND, Tag.OR, Tag.MATCH_CASE):
            form = {Tag.AND: "and", Tag.OR: "or", Tag.MATCH_CASE: "case"}[Tag(tag)]
            return (form, self.type(parts[0]), self.type(parts[1]))
        return ("gap", "an expression in a type")

    def _bounds(self, parts: list[int]) -> Tree:
        sides = [self.type(one) for one in parts if not _is_modifier(self.data[one])]
        signs = [_FLAGS.get(self.data[one]) for one in parts[len(sides) :]]
        if signs and sides[-1][0] == "lambda":
            marked = [one | {"variance": v} for one, v in zip(sides[-1][1], signs, strict=False)]
            sides[-1] = ("lambda", marked, sides[-1][2])
        if len(sides) == 1:
            return ("bounded", None, None, sides[0])
        lower, upper = (
            binary.unless_extreme(sides[0], "Nothing"),
            binary.unless_extreme(sides[1], "Any"),
        )
        return ("bounded", lower, upper, sides[2]) if sides[2:] else ("wild", lower, upper, "?", -1)

    def _binder(self, at: int) -> tuple[int, list[tuple[str, int]], list[str]]:
        """Its result, the name and the type of each parameter, and its modifiers."""
        result, end = self.payload(at)
        start, rows = self.end_of(result), []
        while start < end and not _is_modifier(self.data[start]):
            name, after = self.name(self.end_of(start))
            rows.append((f"_{start}" if name == "_" else name, start))
            start = after
        return result, rows, [_FLAGS.get(tag, "") for tag in self.data[start:end]]

    def _abstraction(self, tag: int, at: int) -> Tree:
        result, rows, flags = self._binder(at)
        if tag == Tag.METHOD:
            values = [
                {"kind": "val", "name": n, "flags": flags, "type": self.type(t)} for n, t in rows
            ]
            return ("method", (_passing(values), values), self.type(result))
        parameters = [{"kind": "parameter", "name": n} | _bounds_of(self.type(t)) for n, t in rows]
        return ("lambda" if tag == Tag.LAMBDA else "generic", parameters, self.type(result))

    def _refining(self, name: str, at: int) -> Record:
        tree = self.type(at)
        if tree[0] in ("wild", "bounded"):
            return {"kind": "type", "name": name} | _bounds_of(tree)
        kind = "def" if tree[0] in ("generic", "method", "byname") else "val"
        record: Record = {"kind": kind, "name": name, "parameters": [], "lists": []}
        while tree[0] in ("generic", "method"):
            record["lists" if tree[0] == "method" else "parameters"] += (
                [tree[1]] if tree[0] == "method" else tree[1]
            )
            tree = tree[2]
        return record | {"type": tree[1] if tree[0] == "byname" else tree}

    def _match(self, tag: int, parts: list[int]) -> Tree:
        count = 2 if tag == Tag.MATCH or self.data[parts[1]] != Tag.CASE else 1
        cases: list[Tree] = []
        for at in parts[count:]:
            if self.data[at] == Tag.CASE:
                pattern, result = self.parts(at)[:2]
                cases.append((self.type(pattern), self.type(result), self._captured(pattern)))
                continue
            case = self.type(at)
            names, case = (
                ([one["name"] for one in case[1]], case[2]) if case[0] == "lambda" else ([], case)
            )
            cases.append((*(case[2] if case[0] == "apply" else case[1:]), names))
        bound = self.type(parts[0]) if count == 2 else None
        # In a bound that it inferred, the compiler leaves the variables of the cases free.
        captured = {("name", name) for case in cases for name in case[2]}
        bound = None if captured & set(names_in(bound)) else bound
        return ("match", self.type(parts[count - 1]), bound, cases)

    def _captured(self, pattern: int) -> list[str]:
        pending, names = [pattern], []
        for at in pending:
            if self.data[at] == Tag.BIND:
                names += [self._own_name(at)] if self._local(at) != _ANYTHING else []
            elif self.data[at] in (Tag.APPLIED_TREE, Tag.ANNOTATED_TREE):
                pending += self.parts(at)
        return names


def _passing(values: list[Record]) -> str:
    flags = values[0]["flags"] if values else []
    return "using" if "given" in flags else "implicit" if "implicit" in flags else "plain"


def _selected(prefix: Tree, name: str, is_value: bool) -> Tree:
    if name == "<init>":
        return prefix
    if is_value or name.endswith(OF_OBJECT):
        return binary.value(prefix, name.removesuffix(OF_OBJECT))
    return binary.selection(prefix, name)
