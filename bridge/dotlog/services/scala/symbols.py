"""The declarations of some Scala files, by package and by name, unfolded when first needed."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from typing import Any, TypeAlias

from dotlog.notation.text import Text
from dotlog.services.scala.holes import read_with_holes
from dotlog.services.scala.reading import Declaration, read_declarations

# Types and values have separate names: whether it is a type's, and the name.
Key: TypeAlias = tuple[bool, str]
PRELUDE, QUESTION = "the prelude", "the question"
_TYPE_KINDS = ("class", "trait", "type", "parameter")
_UNNAMED = ("package", "import", "skip", "block", "hole")
_LARGEST_ARITY = 22


class Symbol:
    def __init__(self, declaration: Declaration, owner: Symbol | None, file: Text) -> None:
        self.declaration, self.owner, self.file = declaration, owner, file
        self.kind: str = declaration["kind"]
        self.name: str = declaration["name"]
        self.at: int = declaration.get("at", 0)
        self.flags: Sequence[str] = declaration.get("flags", ())
        # For a package clause: the package, which other files add to.
        self.package: Package | None = None

    def __getitem__(self, key: str) -> Any:
        return self.declaration.get(key)

    @property
    def is_type(self) -> bool:
        return self.kind in _TYPE_KINDS

    @property
    def is_concrete(self) -> bool:
        return self.is_alias if self.kind == "type" else self["concrete"] is not False

    @property
    def is_stable(self) -> bool:
        """Whether it is a value that is the same each time, which one passed by name is not."""
        return self.kind == "val" and not (self["passing"] or "").startswith("=>")

    @property
    def is_overloaded(self) -> bool:
        """Whether its owner has another method of its name with as many parameters."""
        named = self.owner.declared.get((False, self.name), ()) if self.owner else ()
        counts = [len(one.lists[0]) for one in named if one.kind == "def" and one.lists]
        return self.kind == "def" and bool(self.lists) and counts.count(len(self.lists[0])) > 1

    @property
    def is_template(self) -> bool:
        return self.kind in ("class", "trait", "object", "refinement")

    @property
    def is_member(self) -> bool:
        """Whether it is selected from a path, as against being global, local or a parameter."""
        return self.kind != "parameter" and self.owner is not None and self.owner.is_template

    @property
    def is_alias(self) -> bool:
        return self.kind == "type" and "type" in self.declaration and "opaque" not in self.flags

    @property
    def is_public(self) -> bool:
        return "private" not in self.flags and "protected" not in self.flags

    @property
    def place(self) -> str:
        name = self.file.name or ""
        return name if name in (PRELUDE, QUESTION) else f"{name}:{self['line']}"

    @cached_property
    def full_name(self) -> str:
        outer = self.package.name if self.package else self.owner.full_name if self.owner else ""
        return ".".join(filter(None, [outer, self.name]))

    def _inner(self, declarations: Sequence[Declaration] | None) -> list[Symbol]:
        return [Symbol(one, self, self.file) for one in declarations or ()]

    @cached_property
    def parameters(self) -> list[Symbol]:
        return self._inner(self["parameters"])

    @cached_property
    def lists(self) -> list[list[Symbol]]:
        lists = [self._inner(one) for one in self["lists"] or ()]
        for number, values in enumerate(lists if self.is_template else ()):
            for value in values:
                if not ({"val", "var"} & {*value.flags} or ("case" in self.flags and not number)):
                    value.flags = [*value.flags, "private"]
                value.kind = "var" if "var" in value.flags else "val"
        return lists

    @cached_property
    def members(self) -> list[Symbol]:
        merged: list[Declaration] = []
        objects: dict[str, int] = {}
        for one in self["members"] or ():
            # The cases of an enum join its companion.
            if one["kind"] == "object" and objects.setdefault(one["name"], len(merged)) < len(
                merged
            ):
                earlier = merged[objects[one["name"]]]
                both = [*earlier.get("members", ()), *one.get("members", ())]
                merged[objects[one["name"]]] = earlier | one | {"members": both}
            else:
                merged.append(one)
        return self._inner(merged)

    @cached_property
    def imports(self) -> list[Symbol]:
        """The latest first."""
        return [one for one in reversed(self.members) if one.kind == "import"]

    @cached_property
    def declared(self) -> dict[Key, list[Symbol]]:
        found: dict[Key, list[Symbol]] = {}
        for one in [*[value for values in self.lists for value in values], *self.members]:
            if one.kind not in _UNNAMED:
                found.setdefault((one.is_type, one.name), []).append(one)
        return found

    def enclosing(self) -> Iterator[Symbol]:
        """Itself, and then its owners."""
        symbol: Symbol | None = self
        while symbol is not None:
            yield symbol
            symbol = symbol.owner

    def descendants(self) -> Iterator[Symbol]:
        for member in self.members:
            yield member
            yield from member.descendants()


class Package:
    def __init__(self, name: str) -> None:
        self.name = name
        self.packages: dict[str, Package] = {}
        self.declared: dict[Key, list[Symbol]] = {}

    def inner(self, words: Sequence[str]) -> Package:
        package = self
        for word in words:
            if word not in package.packages:
                package.packages[word] = Package(f"{package.name}.{word}".lstrip("."))
            package = package.packages[word]
        return package

    def all(self) -> Iterator[Package]:
        yield self
        for package in self.packages.values():
            yield from package.all()


@cache
def _prelude() -> Text:
    with open(os.path.join(os.path.dirname(__file__), "prelude.scala"), encoding="utf-8") as file:
        lines = [file.read(), "package scala {"]
    for arity in range(_LARGEST_ARITY + 1):
        names = [f"T{number}" for number in range(1, arity + 1)]
        given = ", ".join([f"_{name[1:]}: {name}" for name in names])
        varied = "".join([f"-{name}, " for name in names])
        lines.append(f"trait Function{arity}[{varied}+R] {{ def apply({given}): R }}")
        lines += [f"case class Tuple{arity}[+{', +'.join(names)}]({given})"] if names else []
    return Text("\n".join([*lines, "}"]), PRELUDE)


class Sources:
    """The prelude and the user's files. `holed` is one of them, whose bodies are read too."""

    def __init__(self, texts: Sequence[Text], holed: Text | None = None) -> None:
        self.texts, self.root = tuple(texts), Package("")
        self.files: list[Symbol] = []
        for text in [*texts, _prelude()]:
            members = (read_with_holes if text is holed else read_declarations)(text.content)
            file = Symbol({"kind": "package", "name": "", "members": members}, None, text)
            self._enter(file, self.root)
            self.files += [file] if text.name != PRELUDE else []

    def _enter(self, clause: Symbol, package: Package) -> None:
        clause.package = package
        for key, symbols in clause.declared.items():
            # The first of two that share a name hides the other, unless both are methods.
            known = package.declared.setdefault(key, symbols)
            if known is not symbols and known[0].kind == "def" and clause.file.name != PRELUDE:
                package.declared[key] = known + symbols
        for member in clause.members:
            if member.kind == "package":
                self._enter(member, package.inner(member["words"]))

    def standard(self, name: str) -> Symbol:
        return self.root.packages["scala"].declared[True, name][0]
