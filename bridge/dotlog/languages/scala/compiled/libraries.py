"""The libraries of a program, read one class at a time. An earlier one hides a later one."""

import os
import pickle
from collections.abc import Iterator, Sequence
from functools import cache, cached_property

from dotlog.core.input.errors import InputError
from dotlog.core.input.text import decode
from dotlog.languages.scala.compiled.archives import Archive, Image, Jar, JavaFolder, open_archive
from dotlog.languages.scala.compiled.binary import Damaged, decoded, encoded, guarded
from dotlog.languages.scala.compiled.jdk import find_jdk
from dotlog.languages.scala.compiled.packing import packed
from dotlog.languages.scala.declarations import Declaration, Origin
from dotlog.languages.scala.source.reading import file_record
from dotlog.languages.scala.trees import Record
from dotlog_engine.sources import cached, fingerprint, folder_stamp

_LAYER = 2**20


def _of_tasty(data: bytes) -> list[Record]:
    from dotlog.languages.scala.compiled.tasty import Tasty
    from dotlog.languages.scala.compiled.tasty_bytes import too_new

    try:
        return guarded(lambda: Tasty(data).records())
    except Damaged as error:
        raise Damaged(too_new(data) or str(error)) from None


def _of_pickle(text: bytes) -> list[Record]:
    from dotlog.languages.scala.compiled.pickles import Pickle, unpacked

    return guarded(lambda: Pickle(unpacked(text)).records())


def compiled_records(archive: Archive, stem: str) -> list[Record] | None:
    """Those of the class at this path without its ending. Raises Damaged."""
    if (tasty := archive.read(f"{stem}.tasty")) is not None:
        return _of_tasty(tasty)
    if (data := archive.read(f"{stem}.class")) is None:
        return None
    from dotlog.languages.scala.compiled.class_files import ClassFile, java_records

    file = guarded(lambda: ClassFile(data))
    if (text := guarded(file.pickle)) is not None:
        return _of_pickle(text)
    if "TASTY" in file.attributes:
        raise Damaged("its TASTy file is missing")
    if {"Scala", "ScalaSig"} & set(file.attributes) or file.name != stem:
        return None
    return guarded(lambda: java_records(file, lambda name: archive.read(f"{name}.class")))


def cache_name(archive: Jar | Image, *words: str) -> str:
    """It changes with the archive's file, and with the code that reads it."""
    return fingerprint(archive.stamp(), folder_stamp(os.path.dirname(__file__)), *words)


# Every program needs much the same classes, and nothing changes a record once it is read.
_recent: dict[tuple[Archive, str], list[Record] | None] = {}
_MOST_RECENT = 512


def records_to_index(archive: Jar | Image, stem: str) -> list[Record] | None:
    """An index reads each class once, so those that no question has needed are not kept."""
    return _recent.get((archive, cache_name(archive, stem))) or compiled_records(archive, stem)


def _kept_records(archive: Archive, stem: str) -> list[Record] | None:
    if not isinstance(archive, Jar | Image) or not archive.has_class(stem):
        return compiled_records(archive, stem)
    key = archive, cache_name(archive, stem)
    found = _recent.pop(key, None) or _cached_records(archive, stem, f"{key[1]}.class")
    _recent[key] = found
    if len(_recent) > _MOST_RECENT:
        _recent.pop(list(_recent)[0], None)
    return found


def _cached_records(archive: Archive, stem: str, name: str) -> list[Record] | None:
    read = cache(lambda: compiled_records(archive, stem))
    try:
        data = cached(name, lambda: packed(read()))
    except RecursionError:
        return read()
    found: list[Record] | None = read() if read.cache_info().currsize else pickle.loads(data)
    return found


class Libraries:
    def __init__(self, paths: Sequence[str], java_only: Sequence[str] = ()) -> None:
        self._java_only = java_only
        self.paths = list(dict.fromkeys(paths))
        self.skipped: list[str] = []
        self._holders: dict[str, list[Archive]] = {}
        self._sources: dict[tuple[str, str], list[Declaration]] = {}

    @cached_property
    def archives(self) -> list[Archive]:
        found: list[Archive] = []
        waiting, seen = [*filter(None, [find_jdk()]), *reversed(self.paths)], set()
        while waiting:
            if (real := os.path.realpath(path := waiting.pop())) in seen:
                continue
            seen.add(real)
            try:
                archive = JavaFolder(path) if path in self._java_only else open_archive(path)
                found.append(archive)
                waiting += reversed(archive.class_path()) if isinstance(archive, Jar) else ()
            except Damaged as error:
                self.skipped.append(f"{path}: {error}")
        return found

    def _holding(self, package: str) -> list[Archive]:
        if package not in self._holders:
            folder = "/".join(map(encoded, package.split(".")))
            self._holders[package] = [
                archive for archive in self.archives if archive.has_folder(folder)
            ]
        return self._holders[package]

    def has_package(self, name: str) -> bool:
        return bool(self._holding(name))

    def files(self, package: str, name: str) -> list[Declaration]:
        """The files that may declare this name at the top of the package."""
        stem = "/".join(map(encoded, filter(None, [*package.split("."), name])))
        for archive in self._holding(package):
            try:
                records = _kept_records(archive, stem)
            except Damaged as error:
                self.skipped.append(f"{archive.name}: {stem}: {error}")
                return []
            if records is not None:
                whole = Record("package", package, members=records)
                origin = Origin(os.path.basename(archive.name.rstrip(os.sep)), "library", _LAYER)
                return [Declaration(whole, None, origin)]
        return [
            file
            for archive in self._holding(package)
            for file in self._source_files(archive, package)
        ]

    def _source_files(self, archive: Archive, package: str) -> list[Declaration]:
        if (archive.name, package) not in self._sources and isinstance(archive, Jar):
            found = self._sources[archive.name, package] = []
            folder = package.replace(".", "/")
            for name in [name for name in archive.files(folder) if name.endswith(".scala")]:
                path = f"{folder}/{name}".lstrip("/")
                try:
                    record = file_record(
                        decode(archive.read(path) or b"", path), False, lambda: None
                    )
                except (Damaged, InputError) as error:
                    self.skipped.append(
                        f"{archive.name}: {path}: {getattr(error, 'message', error)}"
                    )
                else:
                    found.append(Declaration(record, None, Origin(path, "source", _LAYER)))
        return self._sources.get((archive.name, package), [])

    def holder_names(self, package: str) -> Iterator[str]:
        """Scala 3 puts the top-level definitions of a file into an object."""
        for archive in self._holding(package):
            if not isinstance(archive, Image):
                for name in archive.files(package.replace(".", "/")):
                    if name.endswith("$package.tasty"):
                        yield decoded(name.removesuffix(".tasty"))

    def names(self, package: str) -> Iterator[str]:
        for archive in self._holding(package):
            for file in archive.files(package.replace(".", "/")):
                name, _, ending = decoded(file).rpartition(".")
                if ending in ("class", "tasty") and "$" not in name:
                    yield name
