"""Reads the signatures in a TASTy file of Scala 3. Bodies are passed over by their length."""

import struct
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from dotlog.languages.scala import trees
from dotlog.languages.scala.compiled import binary
from dotlog.languages.scala.compiled.tasty_bytes import OF_OBJECT, TastyBytes
from dotlog.languages.scala.source.constants.literals import constant
from dotlog.languages.scala.trees import Apply, Compound, Generic, Record, Tree, Wild, has_word


class Tag:
    """No enum, whose members take several times as long to look up."""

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
_FLAGS |= {31: "default", 42: "transparent", 44: "invisible", 99: "protected"}
_QUALIFIED = (98, 99)
_NUMBERS = {67: "Byte", 68: "Short", 70: "Int", 71: "Long"}
_PARAMETERS = (Tag.TYPE_PARAMETER, Tag.PARAMETER, Tag.EMPTY_CLAUSE, Tag.SPLIT_CLAUSE)
_DEFINITIONS = (Tag.VAL, Tag.DEF, Tag.TYPE_DEF)
_WRAPPERS = (Tag.ANNOTATED, Tag.ANNOTATED_TREE, Tag.SUPER_TYPE, Tag.FLEXIBLE, Tag.BLOCK, Tag.APPLY)
_ANYTHING, _THIS = Wild(), trees.Single(trees.This())


def _is_modifier(tag: int) -> bool:
    return 6 <= tag < Tag.SHARED_TERM or tag in (98, 99, Tag.ANNOTATION)


def _defined_as(record: Record, tree: Tree) -> Record:
    """A type, with what the right side of its definition says."""
    if isinstance(tree, Generic) and tree.is_lambda:
        record.parameters, tree = tree.parameters, tree.body
    if isinstance(tree, Wild):
        record.lower, record.upper, record.type = tree.lower, tree.upper, tree.alias
    else:
        record.type = tree
    return record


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
        seen = [record for record in records if "invisible" not in record.flags]
        # An object is a class and a value, and only the value says that it is a given.
        values = {
            record.name: record
            for record in seen
            if record.kind != "object" and "object" in record.flags
        }
        for record in [
            record for record in seen if record.kind == "object" and record.name in values
        ]:
            record.flags = tuple(dict.fromkeys([*record.flags, *values[record.name].flags]))
        return [
            record for record in seen if record.kind == "object" or "object" not in record.flags
        ]

    def _record(self, at: int) -> Record:
        return self.limits.nested(-1 - at, lambda _: self._definition(at))

    def _definition(self, at: int) -> Record:
        tag, parts = self.data[at], self.named_parts(at)[1]
        count = next(
            n
            for n, part in enumerate([*parts, at])
            if n == len(parts) or self.data[part] not in _PARAMETERS
        )
        flags = [
            _FLAGS[self.data[part]] for part in parts[count + 1 :] if self.data[part] in _FLAGS
        ]
        flags += ["implicit"] if "given" in flags else []
        for modifier in parts[count + 1 :]:
            if self.data[modifier] in _QUALIFIED:
                flags += trees.qualified_by(_last_name(self.type(modifier + 1)))
        notes = [self.parts(part)[0] for part in parts if self.data[part] == Tag.ANNOTATION]
        if any(has_word(self.type(note), "deprecated") for note in notes):
            flags.append("@deprecated")
        record = Record("val", self._own_name(at), tuple(flags))
        if tag == Tag.TYPE_DEF and self.data[parts[0]] == Tag.TEMPLATE:
            return self._class(record, parts)
        declared = self.type(parts[count])
        if tag in (Tag.TYPE_DEF, Tag.TYPE_PARAMETER):
            record.variance = next((word for word in ("co", "contra") if word in flags), None)
            record.kind = "type" if tag == Tag.TYPE_DEF else "parameter"
            return _defined_as(record, declared)
        if tag != Tag.PARAMETER and all(
            _is_modifier(self.data[part]) for part in parts[count + 1 :]
        ):
            record.flags += ("abstract",)
        record.kind, record.type = (
            "def" if tag == Tag.DEF or "mutable" in flags else "val",
            declared,
        )
        record.parameters, record.lists = self._clauses(parts[:count])
        record.flags += ("scala3",)
        if "extension" in flags:
            leading = takewhile(lambda at: self.data[at] == Tag.TYPE_PARAMETER, parts)
            record.flags += (f"leading {len(list(leading))}",)
        return record

    def _own_name(self, at: int) -> str:
        name = self.name(self.payload(at)[0])[0]
        return f"_{at}" if name == "_" else name.removesuffix(OF_OBJECT)

    def _clauses(self, addresses: list[int]) -> tuple[list[Record], list[trees.ParameterList]]:
        parameters: list[Record] = []
        lists: list[list[Record]] = []
        for before, at in zip([None, *addresses], addresses, strict=False):
            tag, goes_on = self.data[at], before is not None and self.data[before] == Tag.PARAMETER
            if tag == Tag.EMPTY_CLAUSE or (tag == Tag.PARAMETER and not goes_on):
                lists.append([])
            if tag in (Tag.TYPE_PARAMETER, Tag.PARAMETER):
                (lists[-1] if tag == Tag.PARAMETER else parameters).append(self._record(at))
        return parameters, list(map(_as_list, lists))

    def _class(self, record: Record, parts: list[int]) -> Record:
        inner = self.parts(parts[0])
        clauses = [at for at in inner if self.data[at] in (Tag.TYPE_PARAMETER, Tag.PARAMETER)]
        record.kind = "object" if "object" in record.flags else "class"
        record.parameters, lists = self._clauses(clauses)
        record.flags += ("complete",)
        fields = {value.name: value for _, values in lists for value in values}
        for at in [at for at in inner if self.data[at] not in _PARAMETERS]:
            if self.data[at] in _DEFINITIONS:
                break
            if self.data[at] != Tag.SELF:
                record.parents = *record.parents, self.type(at)
            elif not {"object", "opaque"} & set(record.flags):
                record.self_type = self.type(self.name(at + 1)[1])
        members = self._members(inner)
        if constructor := next((member for member in members if member.name == "<init>"), None):
            record.flags += trees.of_constructor(constructor.flags)
            record.lists = [
                trees.ParameterList(passing, [_as_field(value, fields) for value in values])
                for passing, values in constructor.lists
            ]
        record.constructors = [member for member in members if member.name == "<init>"][1:]
        record.members = [member for member in members if member.name != "<init>"]
        if "sealed" in record.flags:
            notes = [self.parts(at) for at in reversed(parts) if self.data[at] == Tag.ANNOTATION]
            named = [self.type(note[1]) for note in notes if has_word(self.type(note[0]), "Child")]
            record.children = [
                note.arguments[0] for note in named if isinstance(note, Apply)
            ] or None
        return record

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
            this = _THIS if self._is_refinement(at + 1) else self.type(at + 1)
            return trees.Single(trees.This(this.name)) if isinstance(this, trees.Name) else this
        if tag >= Tag.THIS:
            wrapped = self.type(at + 1)
            return (
                Compound("byname", [wrapped]) if tag in (Tag.BY_NAME, Tag.BY_NAME_TREE) else wrapped
            )
        if tag in (Tag.SHARED_TERM, Tag.SHARED_TYPE):
            return self.type(self.number(at + 1)[0])
        if tag in (Tag.LOCAL_TERM, Tag.LOCAL_TYPE):
            return self._local(self.number(at + 1)[0])
        if tag in (Tag.PACKAGE_TERM, Tag.PACKAGE_TYPE):
            name = self.name(at + 1)[0].removeprefix("_root_").removeprefix("<root>").lstrip(".")
            return trees.Single(trees.Package("" if name == "<empty>" else name))
        return _THIS if tag == Tag.RECURSIVE_THIS else self._constant(tag, at)

    def _is_refinement(self, at: int) -> bool:
        is_shared = self.data[at] in (Tag.SHARED_TERM, Tag.SHARED_TYPE)
        return self.data[self.number(at + 1)[0] if is_shared else at] == Tag.REFINED_TREE

    def _local(self, at: int) -> Tree:
        if self.data[at] == Tag.REFINED_TREE:
            return _THIS
        name = self._own_name(at)
        if self.data[at] == Tag.BIND and name.startswith((f"_{at}", "_$")):
            return _ANYTHING
        return binary.local(name, self.data[at] in (Tag.VAL, Tag.DEF, Tag.PARAMETER))

    def _constant(self, tag: int, at: int) -> Tree:
        if tag in (Tag.FALSE, Tag.TRUE):
            return constant("Boolean", tag == Tag.TRUE)
        if tag in _NUMBERS:
            return constant(_NUMBERS[tag], self.signed(at + 1))
        if tag in (72, 73):
            kind, bits, real = ("Float", ">i", ">f") if tag == 72 else ("Double", ">q", ">d")
            return constant(kind, struct.unpack(real, struct.pack(bits, self.signed(at + 1)))[0])
        if tag == 69:
            return constant("Char", chr(self.number(at + 1)[0]))
        if tag == Tag.STRING:
            return constant("String", self.names[self.number(at + 1)[0]])
        if tag in (Tag.NULL, Tag.UNIT):
            return trees.Standard("scala.Null" if tag == Tag.NULL else "scala.Unit")
        return trees.Gap("a compiled type of a form that is not read")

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
            return binary.local(name, self.data[binder] == Tag.METHOD)
        if tag in (Tag.LAMBDA, Tag.POLY, Tag.METHOD):
            return self._abstraction(tag, at)
        parts = self.parts(at)
        if tag == Tag.REFINED_TREE:
            return binary.refinement(self.type(parts[0]), self._members(parts[1:]))
        if tag == Tag.LAMBDA_TREE:
            return Generic([self._record(part) for part in parts[:-1]], self.type(parts[-1]))
        if tag in (Tag.BOUNDS, Tag.BOUNDS_TREE):
            return self._bounds(parts)
        if tag in (Tag.MATCH, Tag.MATCH_TREE):
            return self._match(tag, parts)
        if tag in _WRAPPERS or tag in (Tag.INLINED, Tag.TYPED):
            inner = self.type(parts[0])
            if tag in (Tag.ANNOTATED, Tag.ANNOTATED_TREE) and isinstance(inner, Apply):
                is_repeated = has_word(self.type(parts[1]), "Repeated")
                return Compound("repeated", inner.arguments) if is_repeated else inner
            return inner
        if tag in (Tag.APPLIED, Tag.APPLIED_TREE, Tag.TYPE_APPLY):
            head = self.type(parts[0])
            if tag == Tag.TYPE_APPLY and isinstance(head, Apply):
                return head
            return binary.application(head, [self.type(part) for part in parts[1:]])
        if tag == Tag.MATCH_CASE:
            return trees.Case(self.type(parts[0]), self.type(parts[1]))
        if tag in (Tag.AND, Tag.OR):
            sides = [self.type(parts[0]), self.type(parts[1])]
            return Compound("and" if tag == Tag.AND else "or", sides)
        return trees.Gap("an expression in a type")

    def _bounds(self, parts: list[int]) -> Tree:
        sides = [self.type(part) for part in parts if not _is_modifier(self.data[part])]
        signs = [_FLAGS.get(self.data[part]) for part in parts[len(sides) :]]
        if signs and isinstance(last := sides[-1], Generic):
            marked = zip(last.parameters, signs, strict=False)
            sides[-1] = Generic(
                [replace(parameter, variance=sign) for parameter, sign in marked], last.body
            )
        if len(sides) == 1:
            return Wild(alias=sides[0])
        return binary.bounds(sides[0], sides[1])._replace(alias=sides[2] if sides[2:] else None)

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
                Record("val", name, tuple(flags), self.type(address)) for name, address in rows
            ]
            return trees.Method(_as_list(values), self.type(result))
        parameters = [
            _defined_as(Record("parameter", name), self.type(address)) for name, address in rows
        ]
        return Generic(parameters, self.type(result), tag == Tag.LAMBDA)

    def _refining(self, name: str, at: int) -> Record:
        if isinstance(tree := self.type(at), Wild):
            return _defined_as(Record("type", name), tree)
        record = Record("def", name)
        if isinstance(tree, Generic):
            record.parameters, tree = tree.parameters, tree.body
        while isinstance(tree, trees.Method):
            record.lists = *record.lists, tree.values
            tree = tree.result
        if isinstance(tree, Compound) and tree.form == "byname":
            return replace(record, type=tree.parts[0])
        return replace(
            record, type=tree, kind="def" if record.lists or record.parameters else "val"
        )

    def _match(self, tag: int, parts: list[int]) -> Tree:
        count = 2 if tag == Tag.MATCH or self.data[parts[1]] != Tag.CASE else 1
        cases = [self._case(at) for at in parts[count:]]
        bound = self.type(parts[0]) if count == 2 else None
        # In a bound that it inferred, the compiler leaves the variables of the cases free.
        captured = {name for case in cases for name in case.captures or ()}
        bound = None if captured & set(trees.type_names(bound)) else bound
        return trees.Match(self.type(parts[count - 1]), bound, cases)

    def _case(self, at: int) -> trees.Case:
        if self.data[at] == Tag.CASE:
            pattern, result = self.parts(at)[:2]
            return trees.Case(self.type(pattern), self.type(result), self._captured(pattern))
        tree, names = self.type(at), []
        if isinstance(tree, Generic):
            names = [parameter.name for parameter in tree.parameters]
            tree = tree.body
        match tree:
            case Apply(_, [tested, given]) | trees.Case(tested, given):
                return trees.Case(tested, given, names)
        raise binary.Damaged("it is damaged")

    def _captured(self, pattern: int) -> list[str]:
        pending, names = [pattern], []
        for at in pending:
            if self.data[at] == Tag.BIND:
                names += [self._own_name(at)] if self._local(at) != _ANYTHING else []
            elif self.data[at] in (Tag.APPLIED_TREE, Tag.ANNOTATED_TREE):
                pending += self.parts(at)
        return names


def _as_field(parameter: Record, fields: dict[str, Record]) -> Record:
    field = fields.get(parameter.name, parameter)
    return (
        replace(field, flags=(*field.flags, "default")) if "default" in parameter.flags else field
    )


def _as_list(values: Sequence[Record]) -> trees.ParameterList:
    flags = values[0].flags if values else ()
    passing = "using" if "given" in flags else "implicit" if "implicit" in flags else "plain"
    return trees.ParameterList(passing, values)


def _selected(prefix: Tree, name: str, is_value: bool) -> Tree:
    if name == "<init>":
        return prefix
    if is_value or name.endswith(OF_OBJECT):
        return binary.value(prefix, name.removesuffix(OF_OBJECT))
    return binary.selection(prefix, name)


def _last_name(tree: Tree) -> str:
    match tree:
        case trees.Single(path):
            return _last_name(path)
        case trees.Package(name) | trees.Name(name) | trees.This(str(name)):
            return name.rpartition(".")[2]
    return "?"
