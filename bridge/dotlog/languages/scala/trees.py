"""What a reader yields: records of declarations, and their types with no name resolved."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from dotlog_engine.terms import Value

# The offset of what no source spells out.
NOWHERE = -1
# The selectors of `import a.*` and `import a.given`.
_ACCESS = ("private", "protected", "qualified", "within")
ALL_NAMES, ALL_GIVENS = ("", "*"), ("", "given")
Side: TypeAlias = Literal["type", "lower", "upper", "self_type"]


class Name(NamedTuple):
    """`T`, `x`, `p.T`, `p.x` or `S#T`. The holder is a path, or else a type."""

    name: str
    is_type: bool = True
    holder: Tree | None = None
    at: int = NOWHERE


class This(NamedTuple):
    name: str | None = None
    at: int = NOWHERE


class Package(NamedTuple):
    name: str


class Single(NamedTuple):
    path: Tree


class Standard(NamedTuple):
    """A class of the standard library, whatever its name means here."""

    name: str


class Resolved(NamedTuple):
    term: Value


class Raw(NamedTuple):
    """A class of Java without its arguments."""

    head: Tree


class Apply(NamedTuple):
    head: Tree
    arguments: Sequence[Tree]


class Compound(NamedTuple):
    form: Literal["and", "or", "tuple", "byname", "repeated"]
    parts: Sequence[Tree]


class Constant(NamedTuple):
    of_class: str
    text: str


class Wild(NamedTuple):
    """Only TASTy has an `alias` between bounds."""

    lower: Tree | None = None
    upper: Tree | None = None
    sign: str = "?"
    alias: Tree | None = None


class Function(NamedTuple):
    inputs: Sequence[Tree]
    result: Tree
    is_contextual: bool = False


class Method(NamedTuple):
    """The type of a function whose parameters have names."""

    values: ParameterList
    result: Tree


class Generic(NamedTuple):
    """`[A] =>> T`, or if it is no lambda `[A] => T`."""

    parameters: Sequence[Record]
    body: Tree
    is_lambda: bool = True


class Refined(NamedTuple):
    parent: Tree
    members: Sequence[Record]


class Case(NamedTuple):
    """Without `captures`, they are the names in lower case."""

    pattern: Tree
    result: Tree
    captures: Sequence[str] | None = None


class Match(NamedTuple):
    scrutinee: Tree
    bound: Tree | None
    cases: Sequence[Case]


class Placeholder(NamedTuple):
    variance: str | None


class Gap(NamedTuple):
    what: str


class Position(NamedTuple):
    """Where something stands in code. rules/scala/positions.pl says which type it has there."""

    form: str
    parts: Sequence[Tree | int | None] = ()


class Extractor(NamedTuple):
    """The class that a pattern tests for, by its name or as the length of a tuple."""

    named: Tree | int | None
    at: int


_Path: TypeAlias = Name | This | Package
_Applied: TypeAlias = Single | Standard | Resolved | Raw | Apply | Compound | Constant | Wild
_Binding: TypeAlias = Function | Method | Generic | Refined | Case | Match | Placeholder
Tree: TypeAlias = _Path | _Applied | _Binding | Gap | Position | Extractor


class ParameterList(NamedTuple):
    """`passing` is plain, using or implicit."""

    passing: str
    values: Sequence[Record]


@dataclass(slots=True)
class Record:
    """`kind` is package, import, export, class, object, type, parameter (of a type), val, var, def,
    block, hole or skip. `at`, `end` and `body` count characters."""

    kind: str
    name: str = ""
    flags: tuple[str, ...] = ()
    type: Tree | None = None
    lower: Tree | None = None
    upper: Tree | None = None
    parameters: Sequence[Record] = ()
    lists: Sequence[ParameterList] = ()
    members: Sequence[Record] = ()
    at: int = 0
    end: int = 0
    line: int = 0
    body: int | None = None
    # Of a type parameter. Each context bound is a parameter that its owner takes.
    variance: str | None = None
    contexts: Sequence[Record] = ()
    # Of a class. Only a compiled one lists its children; the cases are those of an enum.
    parents: Sequence[Tree] = ()
    self_type: Tree | None = None
    self_name: str | None = None
    children: Sequence[Tree] | None = None
    cases: Sequence[Record] = ()
    # Of a compiled class: those besides the one in `lists`.
    constructors: Sequence[Record] = ()
    # Of an import: from where, and each name with what it is called; its `parents` are the types
    # after `given`. Of a case: what is matched.
    path: Tree | None = None
    selectors: Sequence[tuple[str, str]] = ()
    # Of a case: the type of each value that it tests, and that of its pattern.
    matches: list[tuple[Tree, Tree]] | None = None

    def side(self, side: Side) -> Tree | None:
        sides = {"type": self.type, "lower": self.lower, "upper": self.upper}
        return sides.get(side, self.self_type)


def is_repeated(tree: Tree | None) -> bool:
    return isinstance(tree, Compound) and tree.form == "repeated"


def parts_of(whole: object) -> Iterator[object]:
    """All that is inside some trees or records, in the order of the text."""
    yield whole
    if isinstance(whole, Record):
        whole = whole.parameters, whole.lists, whole.lower, whole.upper, whole.type
    for part in whole if isinstance(whole, tuple | list) else ():
        yield from parts_of(part)


def has_word(tree: Tree | None, word: str) -> bool:
    """Whether the word is a name or a form in the tree."""
    return word in parts_of(tree)


def type_names(whole: object) -> list[str]:
    """The types that are named without a prefix, each once."""
    names = [part for part in parts_of(whole) if isinstance(part, Name)]
    return list(dict.fromkeys([name.name for name in names if name.is_type and not name.holder]))


def qualified_by(name: str) -> tuple[str, str]:
    """The flags of `private[name]`, or of `protected[name]` besides `protected`."""
    return "qualified", f"within {name}"


def of_constructor(flags: Sequence[str]) -> tuple[str, ...]:
    """The flags by which a class tells the access of its primary constructor."""
    access = [flag for flag in flags if flag.split()[0] in _ACCESS]
    return ("closed", *[f"new {flag}" for flag in access]) if access else ()
