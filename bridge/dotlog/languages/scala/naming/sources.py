"""All that a question may draw on, by package: the user's files, libraries and the prelude."""

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from functools import cache, cached_property

from dotlog.core.input.errors import InputError
from dotlog.core.input.resources import read_data
from dotlog.core.input.text import Text, reading_progress
from dotlog.core.running.options import Options
from dotlog.languages.scala.compiled.libraries import Libraries
from dotlog.languages.scala.declarations import Declaration, Key, Origin
from dotlog.languages.scala.source.files import Inputs, real_paths
from dotlog.languages.scala.source.numbered import numbered_class
from dotlog.languages.scala.source.reading import file_record
from dotlog.languages.scala.trees import ALL_NAMES, Record
from dotlog_engine.runs import Budget

_STANDARD = Origin("the prelude", "prelude")
_EXPLICIT_NULLS = re.compile(r"(?m)^//> *using .*-Yexplicit-nulls")


def _add_code(outline: Declaration, whole: Record) -> None:
    """Adds what the record of the same declaration, read with its code, has besides."""
    known = {(member.kind, member.name, member.at): member for member in outline.members}
    for record in whole.members:
        if outlined := known.get((record.kind, record.name, record.at)):
            _add_code(outlined, record)
        elif not record.name:
            outline.members.append(outline.child(record))


def _has_skip(record: Record) -> bool:
    return record.kind == "skip" or any(map(_has_skip, record.members))


def _skips_in(file: Declaration) -> list[Declaration]:
    """Few files have any, and the others need no declaration for each member yet."""
    parts = file.descendants() if _has_skip(file.record) else ()
    return [part for part in parts if part.kind == "skip"]


class Index:
    """The top-level declarations of some files."""

    def __init__(self) -> None:
        self.files: list[Declaration] = []
        self.packages: dict[str, dict[Key, list[Declaration]]] = {}
        self.exports: dict[str, list[Declaration]] = {}

    def add(self, file: Declaration) -> None:
        self.files.append(file)
        pending = [file]
        while pending:
            clause = pending.pop()
            words = clause.full_name.split(".")
            for count in range(1, len(words) + 1):
                package = self.packages.setdefault(".".join(words[:count]), {})
            for key, declarations in clause.declared.items():
                package.setdefault(key, []).extend(declarations)
            self.exports.setdefault(clause.full_name, []).extend(clause.exports)
            pending += [member for member in clause.members if member.kind == "package"]

    def by_name(self) -> dict[Key, list[Declaration]]:
        """Also those inside objects."""
        found: dict[Key, list[Declaration]] = {}
        for scope in (pending := list(self.files)):
            for key, declarations in scope.declared.items():
                found.setdefault(key, []).extend(declarations)
            pending += [member for member in scope.members if member.kind in ("package", "object")]
        return found

    def find(self, package: str, key: Key) -> list[Declaration]:
        return self.packages.get(package, {}).get(key, [])


@cache
def _standard(text: str) -> Index:
    index = Index()
    index.add(Declaration(file_record(Text(text), False, lambda: None), None, _STANDARD))
    return index


@cache
def _shipped(name: str) -> Index:
    return _standard(read_data("rules", "scala", "library", f"{name}.scala"))


class Sources:
    """Of `layers`, an earlier one hides a later one. The code of `entered` is read too."""

    def __init__(self, layers: Sequence[Inputs], entered: Collection[Text] = ()) -> None:
        self.layers, self.entered = tuple(layers), frozenset(entered)
        self.texts = tuple([text for layer in layers for text in layer.texts])
        self.of_the_user = Index()
        self.libraries = Libraries(
            [path for layer in layers for path in layer.libraries],
            [path for layer in layers for path in layer.java_only],
        )
        self.files: dict[Text, Declaration] = {}
        # The host and the time that the rules have, when a name depends on them.
        self.options = Options()
        # The part of the rules that types code. Those of filling can too, and then share tables.
        self.typing_part = "typing"
        self._refused: list[str] = []
        self._skips: list[Declaration] = []
        self._with_code = set(entered)
        self._unread = [(n, text) for n, layer in enumerate(layers) for text in layer.texts][::-1]
        self._from_libraries: dict[tuple[str, str], Index] = {}

    @cached_property
    def explicit_nulls(self) -> bool:
        """By the option, or by a directive of scala-cli, which holds for all the files."""
        return any(layer.explicit_nulls for layer in self.layers) or any(
            "-Yexplicit-nulls" in text.content and _EXPLICIT_NULLS.search(text.content)
            for text in self.texts
        )

    def enter(self, file: Declaration) -> Text | None:
        """Reads the scopes inside its code too. A file of a library has no text."""
        text = next((text for text, parsed in self.files.items() if parsed is file), None)
        if text is not None and text not in self._with_code:
            _add_code(file, file_record(text, True, lambda: None))
            self._with_code.add(text)
        return text

    def read(self, options: Options) -> None:
        """Each file has the time of a question. Raises OutOfBudget; a later call goes on."""
        self.options = options
        tell = reading_progress.get()
        while self._unread:
            tell(len(self.texts) - len(self._unread), len(self.texts))
            (check := Budget(options.timeout).check)()
            layer, text = self._unread[-1]
            try:
                record = file_record(text, text in self.entered, check)
            except InputError as error:
                if text in self.entered or len(self.texts) == 1:
                    raise
                self._refused.append(f"{text.name}: {error.message}")
            else:
                if text not in self.files:
                    origin = Origin(text.name or "scala", "source", layer)
                    self.files[text] = Declaration(record, None, origin)
                    self.of_the_user.add(self.files[text])
                    self._skips += _skips_in(self.files[text])
            self._unread.pop()
            if not self._unread:
                tell(len(self.texts), len(self.texts))

    def read_tests(self) -> None:
        """Adds the project's tests to `files`, and to no package. Raises OutOfBudget."""
        real_path = real_paths()
        known = {real_path(text.name) for text in self.files if text.name}
        for text in [test for layer in self.layers for test in layer.tests]:
            if text.name and real_path(text.name) not in known:
                with suppress(InputError):
                    record = file_record(text, False, Budget(self.options.timeout).check)
                    self.files[text] = Declaration(record, None, Origin(text.name))

    def skips_declaring(self, name: str) -> list[Declaration]:
        """The declarations with a syntax error that may declare or import this name."""
        return [
            skip
            for skip in self._skips
            if (name, name) in skip.record.selectors or ALL_NAMES in skip.record.selectors
        ]

    def skipped_implicits(self, scope: Declaration | str) -> list[Declaration]:
        """Those that may be givens or extensions of a scope, or of the package of this name."""
        return [
            skip
            for skip in self._skips
            if "implicit" in skip.flags
            and (owner := skip.owner)
            and (owner is scope or (owner.kind == "package" and owner.full_name == scope))
        ]

    def unreadable(self) -> Iterator[str]:
        """The files and folders that were skipped whole."""
        yield from [line for layer in self.layers for line in layer.skipped]
        yield from self._refused
        yield from self.libraries.skipped

    def has_package(self, name: str) -> bool:
        known = name in self.of_the_user.packages or name in _shipped("prelude").packages
        return known or self.libraries.has_package(name)

    @cached_property
    def has_scala_library(self) -> bool:
        return self.find("scala", (False, "Predef"))[0].origin.kind != "prelude"

    def find(self, package: str, key: Key) -> list[Declaration]:
        """The declarations at the top of a package. Several come from rival files."""
        # The JDK has an Object too, whose static side would lead to it.
        if _shipped("builtins").find(package, (True, key[1])):
            return _shipped("builtins").find(package, key)
        if found := self.of_the_user.find(package, key):
            return [
                declaration
                for declaration in found
                if declaration.origin.layer == found[0].origin.layer
            ]
        if found := self._library(package, key[1]).find(package, key):
            return found[:1]
        if package == "scala" and (text := numbered_class(key[1])):
            return _standard(text).find(package, key)
        found = _shipped("prelude").find(package, key)
        return [] if found and package == "scala" and self._declares(key) else found

    def _declares(self, key: Key) -> bool:
        """Whether a library has the name in one of the objects that hold top-level definitions."""
        return key[1] != "package" and any(
            key in holder.declared and holder.origin.kind != "prelude"
            for holder in self.holders("scala")
        )

    def _library(self, package: str, name: str) -> Index:
        if (package, name) not in self._from_libraries:
            index = Index()
            for file in self.libraries.files(package, name):
                index.add(file)
            self._from_libraries[package, name] = index
        return self._from_libraries[package, name]

    def holders(self, package: str) -> Iterator[Declaration]:
        """The objects whose members are members of the package."""
        yield from self.find(package, (False, "package"))
        for name in self.libraries.holder_names(package):
            yield from self._library(package, name).find(package, (False, name))

    def names(self, package: str) -> Iterator[Key]:
        for index in (self.of_the_user, _shipped("builtins"), _shipped("prelude")):
            yield from index.packages.get(package, {})
        for name in self.libraries.names(package):
            yield from [(True, name), (False, name)]
        for holder in self.find(package, (False, "package")):
            yield from holder.declared

    @cached_property
    def by_name(self) -> dict[Key, list[Declaration]]:
        """The user's declarations that a question can name from anywhere."""
        return self.of_the_user.by_name()

    @cached_property
    def statics(self) -> list[Declaration]:
        """Those that no index of a library has."""
        shipped = {} if self.has_scala_library else _shipped("prelude").by_name()
        return [
            declaration
            for index in (self.by_name, shipped)
            for declarations in index.values()
            for declaration in declarations
        ]

    @cached_property
    def has_rivals(self) -> bool:
        return any(
            len({declaration.origin for declaration in declarations})
            > len({declaration.origin.layer for declaration in declarations})
            for keys in self.of_the_user.packages.values()
            for declarations in keys.values()
        )
