"""Parses what a definition says before its body, and adds what the compiler would."""

from collections.abc import Sequence
from dataclasses import replace

from dotlog.languages.scala import trees
from dotlog.languages.scala.source.types import TypeParser, balanced, with_evidence
from dotlog.languages.scala.trees import Apply, Compound, Name, Record, Standard, Tree

_IMPLIED_FLAGS = {"trait": ("trait",), "enum": ("enum", "sealed", "abstract")}
_ACCESS = ("private", "protected", "qualified", "within ")
_OF_A_CASE = [Standard("scala.Product"), Standard("java.io.Serializable")]


class HeaderParser(TypeParser):
    def template(self, enum: Record | None = None) -> list[Record]:
        """A class, trait, object or enum, or the cases of `enum`."""
        flags = self.modifiers()
        flags += (self.take().text,) if self.sees("case", "package") else ()
        keyword = "case" if enum else self.take().text
        names = [self.name()]
        while enum and self.accept(","):
            names.append(self.name())
        kind = "object" if keyword == "object" else "class"
        record = Record(kind, names[0].text, flags + _IMPLIED_FLAGS.get(keyword, ()))
        self.signature(record)
        record.parents = parents = self.parents() if self.accept("extends") else []
        for position, (_, values) in enumerate(record.lists):
            is_field = position == 0 and ("case" in flags or enum is not None)
            for value in values:
                value.flags += ("private",) if "plain" in value.flags and not is_field else ()
        if enum:
            return [
                _enum_case(replace(record, name=token.text, at=token.at), enum) for token in names
            ]
        while self.accept("derives") or (record.cases and self.accept(",")):
            record.cases = *record.cases, _derived(record, self.annotated_type())
        parents += _OF_A_CASE if "case" in flags else []
        parents += [Standard("scala.reflect.Enum")] if keyword == "enum" else []
        return [record]

    def parents(self) -> list[Tree]:
        found = []
        while True:
            if self.sees("{"):
                self.skip_brackets()
            elif self.token.kind != "end":
                found.append(self.annotated_type())
            while self.sees("("):
                self.skip_brackets()
            if not self.accept("with", ","):
                return found

    def given(self, has_body: bool) -> Record:
        record = Record("val", "", (*self.modifiers(), "implicit", "given"))
        self.expect("given")
        ahead = HeaderParser(self.code, self.original, self.token.at, self.end)
        ahead.skip_until(":", "=", "with", "=>")
        if ahead.accept(":") and ahead.token.kind != "end":
            record.name = self.take().text if self.token.kind == "name" else ""
            self.signature(record)
            self.expect(":")
        if is_conditional := self._has_condition():
            self._conditions(record)
        record.parents = self.parents() if has_body else [self.type()]
        record.name = record.name or "_".join(["given", *map(_in_a_name, record.parents)])
        if is_conditional or record.parameters or record.lists:
            return replace(record, kind="def", type=record.parents[0])
        return (
            replace(record, kind="object") if has_body else replace(record, type=record.parents[0])
        )

    def _has_condition(self) -> bool:
        ahead = HeaderParser(self.code, self.original, self.token.at, self.end)
        ahead.skip_until("=", "with", "=>")
        return ahead.sees("=>")

    def _conditions(self, record: Record) -> None:
        """Of `given [A] => (a: Ord[A]) => Show[A] => T`, all before `T`."""
        lists: list[list[Record]] = []
        while self._has_condition():
            if self.sees("["):
                record.parameters = *record.parameters, *self.type_parameters()
            elif self.accept("("):
                lists.append(self.listed(")", self.parameter))
            else:
                lists.append(
                    [Record("val", "", ("plain",), at=self.token.at, type=self.infix_type())]
                )
            self.expect("=>")
        written = [trees.ParameterList("using", group) for group in lists if group]
        record.lists = with_evidence(record.parameters, written)

    def imports(self) -> list[Record]:
        """`selectors` pairs each name with what it is called. A wildcard has no name."""
        kind, found = self.take().text, []
        while True:
            at, path, self._bounds_of_givens = self.token.at, self.path(), list[Tree]()
            if self.accept("."):
                selectors = self.listed("}", self._selector) if self.accept("{") else []
                selectors = selectors or [self._selector()]
            else:
                name, holder = (path.name, path.holder) if isinstance(path, Name) else ("", None)
                path = holder or trees.Package("")
                selectors = [(name, self.take().text if self.accept("as") else name)]
            found.append(Record(kind, at=at, path=path, selectors=selectors))
            found[-1].parents = self._bounds_of_givens
            if not self.accept(","):
                return found

    def _selector(self) -> tuple[str, str]:
        if self.accept("given"):
            is_bare = self.token.kind == "end" or self.sees(",", "}", ";")
            self._bounds_of_givens.append(Standard("scala.Any") if is_bare else self.infix_type())
            return trees.ALL_GIVENS
        if self.accept("*", "_"):
            return trees.ALL_NAMES
        name = self.take().text
        return name, self.take().text if self.accept("as", "=>") else name


def _in_a_name(tree: Tree, is_argument: bool = False) -> str:
    """What a type adds to the name that the compiler gives an anonymous given."""
    match tree:
        case Name(name):
            return name
        case trees.Single(path):
            return f"{_in_a_name(path)}_type"
        case trees.Generic(_, inner) | trees.Refined(inner) | trees.Wild(_, inner) if inner:
            return _in_a_name(inner, is_argument)
        case Compound("tuple", parts):
            return "_".join([_in_a_name(part, is_argument) for part in parts])
        case trees.Function(inputs, result):
            sides = _in_a_name(Compound("tuple", inputs)), _in_a_name(result)
            return "Function" if is_argument else "_to_".join(sides)
        case Compound("and" | "or" as form, parts):
            return _in_a_name(Apply(Name("&" if form == "and" else "|"), parts), is_argument)
        case Apply(head, arguments):
            words = [] if is_argument else [_in_a_name(argument, True) for argument in arguments]
            return "_".join([_in_a_name(head), *words])
    return ""


def _derived(owner: Record, type_class: Tree) -> Record:
    """The given that a `derives` clause adds to the companion."""
    name, flags = f"derived${_in_a_name(type_class)}", ("implicit", "given", "derived")
    # CanEqual relates two instances of the class, each with type arguments of its own.
    suffixes = ("", "$R") if _in_a_name(type_class) == "CanEqual" else ("",)
    sides = [[Name(p.name + suffix) for p in owner.parameters] for suffix in suffixes]
    declared = Apply(
        type_class, [Apply(Name(owner.name), side) if side else Name(owner.name) for side in sides]
    )
    if not owner.parameters:
        return Record("val", name, flags, declared)
    parameters = [
        replace(parameter, name=parameter.name + suffix, variance=None, contexts=())
        for suffix in suffixes
        for parameter in owner.parameters
    ]
    needed = [
        Record("val", f"x${n}", type=Apply(type_class, arguments))
        for n, arguments in enumerate(zip(*sides, strict=True))
    ]
    lists = [trees.ParameterList("using", needed)]
    return Record("def", name, flags, declared, parameters=parameters, lists=lists)


def derived_for_constructors(record: Record, arity: int) -> Record:
    """The given of a `derives` clause whose type class takes a constructor of so many parameters:
    those are the last of the class, and it needs no other given."""
    assert isinstance(record.type, Apply)
    type_class, (subject,) = record.type.head, record.type.arguments
    unused = [Record("parameter", f"x${n}") for n in range(arity - len(record.parameters))]
    constructor = trees.Generic([*unused, *record.parameters[-arity:]], subject, True)
    declared = Apply(type_class, [constructor])
    return replace(record, type=declared, parameters=record.parameters[:-arity], lists=())


def _enum_case(record: Record, enum: Record) -> Record:
    def parents(arguments: Sequence[Tree]) -> Sequence[Tree]:
        enum_name = Name(enum.name)
        return record.parents or [Apply(enum_name, arguments) if arguments else enum_name]

    if not record.lists and not record.parameters:
        extremes = [
            parameter.upper or Standard("scala.Any")
            if parameter.variance == "contra"
            else parameter.lower or Standard("scala.Nothing")
            for parameter in enum.parameters
        ]
        declared = balanced("and", parents(extremes))
        return Record("val", record.name, ("case", "enum"), declared, at=record.at)
    used = trees.type_names([record.lists, record.parents])
    is_generic = not record.parents or any(parameter.name in used for parameter in enum.parameters)
    record.parameters = record.parameters or (enum.parameters if is_generic else ())
    record.parents = parents([Name(parameter.name) for parameter in enum.parameters])
    record.flags += ("case", "final", "enum")
    return record


def with_companions(records: list[Record]) -> list[Record]:
    """A case class has a companion, and the cases of an enum are members of the enum's."""
    objects = {record.name: record for record in records if record.kind == "object"}
    added = []
    for record in records:
        if record.kind == "class" and ({"case", "enum"} & set(record.flags) or record.cases):
            if (companion := objects.get(record.name)) is None:
                flags = ("synthetic", *[flag for flag in record.flags if flag.startswith(_ACCESS)])
                companion = Record("object", record.name, flags, at=record.at, line=record.line)
                added.append(companion)
            companion.members, record.cases = (
                [*with_companions([*record.cases]), *companion.members],
                (),
            )
    return records + added
