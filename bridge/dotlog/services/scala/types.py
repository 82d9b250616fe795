"""Scala's types, once their names are resolved."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TypeAlias

from dotlog.services.scala.symbols import Symbol


@dataclass(frozen=True, slots=True)
class Path:
    """A root that is a class stands for its `this`."""

    root: Symbol
    names: tuple[str, ...] = ()

    def selecting(self, name: str) -> Path:
        return Path(self.root, (*self.names, name))


@dataclass(frozen=True, slots=True)
class Loose:
    """Some value of a type, in the place of a path."""

    type: Type


@dataclass(frozen=True, slots=True)
class Named:
    """A class, an alias, an abstract type or a parameter. Only a member has a prefix."""

    prefix: Path | Loose | None
    symbol: Symbol
    arguments: tuple[Type, ...] = ()


@dataclass(frozen=True, slots=True)
class Single:
    path: Path


@dataclass(frozen=True, slots=True)
class Both:
    parts: tuple[Type, ...]


@dataclass(frozen=True, slots=True)
class Refined:
    """The members of `symbol` are seen under `bindings`."""

    base: Type
    symbol: Symbol
    bindings: tuple[tuple[Symbol, Meaning], ...] = ()


@dataclass(frozen=True, slots=True)
class Wild:
    """`_ >: lower <: upper`. Once it is `captured` it is one unknown type, and no longer any."""

    lower: Type
    upper: Type
    sign: str = "_"
    captured: bool = False


@dataclass(frozen=True, slots=True)
class Gap:
    """What the encoding cannot say."""

    what: str
    text: str
    place: str

    def __str__(self) -> str:
        shown = " ".join(self.text.split())
        shown = f", `{shown if len(shown) < 60 else shown[:56] + ' ...'}`" if shown else ""
        return f"{self.what}{shown} ({self.place})"


Type: TypeAlias = Named | Single | Both | Refined | Wild | Gap
Meaning: TypeAlias = Type | Path | Loose
# For a type parameter its argument; for a class or a value parameter, a path.
Bindings: TypeAlias = Mapping[Symbol, Meaning]


def is_standard(one: Type, name: str) -> bool:
    return (
        isinstance(one, Named)
        and one.symbol.name == name
        and one.symbol.full_name == f"scala.{name}"
    )


def arity(one: Type, family: str) -> int | None:
    """N, for the standard FunctionN or TupleN."""
    found = isinstance(one, Named) and re.fullmatch(rf"scala\.{family}(\d+)", one.symbol.full_name)
    return int(found[1]) if found else None


def moved(prefix: Path | Loose, bindings: Bindings) -> Path | Loose:
    if isinstance(prefix, Loose):
        return Loose(substituted(prefix.type, bindings))
    match bindings.get(prefix.root):
        case Path(root, names):
            return Path(root, names + prefix.names)
        case Loose() as loose if not prefix.names:
            return loose
        case Loose():
            text = ".".join(prefix.names)
            return Loose(Gap("a path from a value without a name", text, prefix.root.place))
    return prefix


def substituted(one: Type, bindings: Bindings) -> Type:
    if not bindings:
        return one
    match one:
        case Named(prefix, symbol, arguments):
            if not isinstance(bound := bindings.get(symbol), Path | Loose | None):
                return bound
            arguments = tuple([substituted(argument, bindings) for argument in arguments])
            return Named(prefix and moved(prefix, bindings), symbol, arguments)
        case Single(path):
            if isinstance(target := moved(path, bindings), Path):
                return Single(target)
            return Gap("the singleton of a value without a name", "this.type", path.root.place)
        case Both(parts):
            return Both(tuple([substituted(part, bindings) for part in parts]))
        case Refined(base, symbol, earlier):
            later = {
                key: moved(old, bindings)
                if isinstance(old, Path | Loose)
                else substituted(old, bindings)
                for key, old in earlier
            }
            return Refined(
                substituted(base, bindings), symbol, tuple({**bindings, **later}.items())
            )
        case Wild(lower, upper):
            return replace(
                one, lower=substituted(lower, bindings), upper=substituted(upper, bindings)
            )
    return one


def parts(one: Type) -> Iterator[Type]:
    """It, and every type that is written in it, but for the members of a refinement."""
    yield one
    inner: tuple[Type, ...] = ()
    match one:
        case Named(Loose(owner), _, arguments):
            inner = (owner, *arguments)
        case Named(_, _, inner) | Both(inner):
            pass
        case Refined(base):
            inner = (base,)
        case Wild(lower, upper):
            inner = (lower, upper)
    for part in inner:
        yield from parts(part)


class Printer:
    """`global_name` gives the shortest name by which something outside any class is known."""

    def __init__(
        self, global_name: Callable[[Symbol], str], members: Callable[[Refined], str]
    ) -> None:
        self.global_name, self.members = global_name, members

    def path(self, path: Path) -> str:
        if path.root.kind in ("class", "trait", "refinement"):
            return ".".join([quoted(name) for name in path.names]) or "this"
        return ".".join([self.global_name(path.root), *map(quoted, path.names)])

    def __call__(self, one: Type, tight: bool = False) -> str:
        """With `tight` it may stand left of an arrow."""
        match one:
            case Named(_, _, arguments) if (
                count := arity(one, "Function")
            ) is not None and arguments:
                given = ", ".join([self(part, count == 1) for part in arguments[:-1]])
                bare = count == 1 and arity(arguments[0], "Tuple") is None
                text = f"{given if bare else f'({given})'} => {self(arguments[-1])}"
                return f"({text})" if tight else text
            case Named(_, _, arguments) if len(arguments) == arity(one, "Tuple") != 1:
                return f"({', '.join(map(self, arguments))})"
            case Named(prefix, symbol, arguments):
                name = self._name(prefix, symbol) + ".type" * (symbol.kind == "object")
                return f"{name}[{', '.join(map(self, arguments))}]" if arguments else name
            case Single(path):
                return f"{self.path(path)}.type"
            case Both(inner):
                return " with ".join([self(part, True) for part in inner])
            case Refined(base):
                return f"{self(base, True)} {{ {self.members(one)} }}"
            case Wild(lower, upper, sign):
                return sign + self.bounds(lower, upper)
        assert isinstance(one, Gap)
        return one.text or "?"

    def bounds(self, lower: Type, upper: Type) -> str:
        low = "" if is_standard(lower, "Nothing") else f" >: {self(lower)}"
        return low + ("" if is_standard(upper, "Any") else f" <: {self(upper)}")

    def _name(self, prefix: Path | Loose | None, symbol: Symbol) -> str:
        if isinstance(prefix, Loose):
            return f"{self(prefix.type, True)}#{quoted(symbol.name)}"
        if prefix is None:
            return self.global_name(symbol)
        owner = self.path(prefix)
        return quoted(symbol.name) if owner == "this" else f"{owner}.{quoted(symbol.name)}"


_RESERVED = """abstract case catch class def do else enum export extends false final finally for
given if implicit import lazy match new null object override package private protected return sealed
super then this throw trait true try type val var while with yield"""


def is_operator(name: str) -> bool:
    return re.fullmatch(r"[^\w\s`]+", name) is not None


def quoted(name: str) -> str:
    plain = is_operator(name) or re.fullmatch(r"(?!\d)[\w$]+((?<=_)[^\w\s]+)?", name)
    return name if plain and name not in _RESERVED.split() else f"`{name}`"
