"""Where compiled files are kept: jars, folders, and the image of a JDK's modules."""

from __future__ import annotations

import io
import os
import pickle
import re
import struct
import zlib
from collections.abc import Iterable
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Protocol

from dotlog.languages.scala.compiled.binary import MAX_ENTRY_BYTES, Damaged, guarded
from dotlog_engine.sources import cached, fingerprint

if TYPE_CHECKING:
    from zipfile import ZipFile

_TOO_LARGE = f"it unpacks to more than the limit of {MAX_ENTRY_BYTES:,} bytes"
# The name of an attribute that scalac adds to a class, as an entry of the constant pool.
_SCALA_ATTRIBUTE = re.compile(rb"\x01\x00(\x05TASTY|\x05Scala|\x08ScalaSig)")


class Archive(Protocol):
    """A folder is written with slashes. Each method may raise Damaged."""

    name: str

    def has_folder(self, folder: str) -> bool: ...

    def files(self, folder: str) -> Iterable[str]: ...

    def read(self, path: str) -> bytes | None: ...


class _Unheld(io.RawIOBase):
    """A file that is open only while it is read. A classpath may outnumber the files allowed."""

    def __init__(self, path: str) -> None:
        self.path, self.position = path, 0

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        if whence == os.SEEK_END:
            start = os.path.getsize(self.path)
        else:
            start = self.position if whence == os.SEEK_CUR else 0
        if start + offset < 0:
            raise OSError
        self.position = start + offset
        return self.position

    def read(self, size: int = -1) -> bytes:
        with open(self.path, "rb") as file:
            file.seek(self.position)
            data = file.read(size)
        self.position += len(data)
        return data


def _stamp(path: str) -> tuple[int, ...]:
    try:
        status = os.stat(path)
    except OSError as error:
        raise Damaged((error.strerror or "it cannot be read").lower()) from None
    return status.st_mtime_ns, status.st_size, status.st_ino


class Jar:
    """Its listing is cached, so it is opened only for a file that must be read."""

    def __init__(self, path: str) -> None:
        self.name, self._path = path, os.path.abspath(path)
        self._list()

    def stamp(self) -> str:
        return f"{self._path} {_stamp(self._path)}"

    def has_class(self, stem: str) -> bool:
        return self._has_file(f"{stem}.class") or self._has_file(f"{stem}.tasty")

    def _has_file(self, path: str) -> bool:
        folder, _, name = path.rpartition("/")
        return name in self.folders.get(folder, ())

    def class_path(self) -> list[str]:
        """The libraries that its manifest adds. As for `java`, one that is missing is no fault."""
        name = f"{fingerprint(self.stamp())}.manifest"
        manifest = cached(name, lambda: self.read("META-INF/MANIFEST.MF") or b"")
        unfolded = re.sub(r"(?:\r\n?|\n) ", "", manifest.decode(errors="replace"))
        if not (found := re.search(r"(?im)^Class-Path:(.*)", unfolded)):
            return []
        from urllib.request import url2pathname

        entries = [url2pathname(re.sub(r"^file:(//)?", "", entry)) for entry in found[1].split()]
        paths = [os.path.join(os.path.dirname(self.name), entry) for entry in entries]
        return [path for path in paths if os.path.exists(path)]

    def _list(self) -> None:
        self._listed_at = self.stamp()
        self._zip: ZipFile | None = None
        name = f"{fingerprint(self._listed_at, str(os.stat(__file__).st_mtime))}.listing"
        # The names in each folder, as the keys of a dictionary, which keeps their order.
        self.folders: dict[str, dict[str, None]] = pickle.loads(cached(name, self._listing))

    def _listing(self) -> bytes:
        folders: dict[str, dict[str, None]] = {}
        for entry in self._opened().NameToInfo:
            folder, _, name = entry.rpartition("/")
            folders.setdefault(folder, {})[name] = None
        for folder in list(folders):
            while (folder := folder.rpartition("/")[0]) not in folders:
                folders[folder] = {}
        return pickle.dumps(folders)

    def _opened(self) -> ZipFile:
        from zipfile import BadZipFile, ZipFile

        try:
            self._zip = self._zip or ZipFile(_Unheld(self._path))
        except (BadZipFile, OSError, ValueError, NotImplementedError, struct.error) as error:
            reason = getattr(error, "strerror", None)
            raise Damaged(reason.lower() if reason else "it is no jar, or a damaged one") from None
        return self._zip

    def has_folder(self, folder: str) -> bool:
        return folder in self.folders

    def files(self, folder: str) -> Iterable[str]:
        return self.folders.get(folder, ())

    def read(self, path: str) -> bytes | None:
        if self._has_file(path) and self.stamp() != self._listed_at:
            self._list()
        if not self._has_file(path) or not (entry := self._opened().NameToInfo.get(path)):
            return None
        if entry.file_size > MAX_ENTRY_BYTES:
            raise Damaged(_TOO_LARGE)
        try:
            with self._opened().open(entry) as file:
                return file.read(entry.file_size + 1)
        except Exception:  # Each method of compression has errors of its own.
            raise Damaged("it is damaged") from None


class Folder:
    def __init__(self, path: str) -> None:
        self.name = path

    def has_folder(self, folder: str) -> bool:
        # The folders of sources in a project are no packages.
        return any(
            name.endswith((".class", ".tasty"))
            for _, _, names in os.walk(os.path.join(self.name, folder))
            for name in names
        )

    def files(self, folder: str) -> Iterable[str]:
        try:
            names = sorted(os.listdir(os.path.join(self.name, folder)))
        except (OSError, ValueError):
            return ()
        return [name for name in names if name.endswith((".class", ".tasty"))]

    def read(self, path: str) -> bytes | None:
        if not os.path.isfile(whole := os.path.join(self.name, path)):
            return None
        try:
            if os.path.getsize(whole) > MAX_ENTRY_BYTES:
                raise Damaged(_TOO_LARGE)
            with open(whole, "rb") as file:
                return file.read()
        except OSError as error:
            raise Damaged((error.strerror or "it cannot be read").lower()) from None


class JavaFolder(Folder):
    """Only the classes that javac wrote there."""

    def files(self, folder: str) -> Iterable[str]:
        return [name for name in super().files(folder) if self.read(os.path.join(folder, name))]

    def has_folder(self, folder: str) -> bool:
        return any(
            self.files(os.path.relpath(inner, self.name))
            for inner, _, _ in os.walk(os.path.join(self.name, folder))
        )

    def read(self, path: str) -> bytes | None:
        data = super().read(path) if path.endswith(".class") else None
        return None if data is None or _SCALA_ATTRIBUTE.search(data) else data


class Image:
    """The file lib/modules: a perfect hash from names to locations, and then the contents."""

    def __init__(self, path: str) -> None:
        import mmap

        self.name, self.path = "the JDK", path
        try:
            with open(path, "rb") as file:
                self._data = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        except (OSError, ValueError):
            raise Damaged("it cannot be read") from None
        magic, *_, self._count, locations, strings = guarded(
            lambda: struct.unpack_from("=7I", self._data)
        )
        if magic != 0xCAFEDADA or not self._count:
            raise Damaged("it is no image of modules")
        self._locations = 28 + 8 * self._count
        self._strings = self._locations + locations
        self._contents = self._strings + strings

    def stamp(self) -> str:
        return f"{self.path} {_stamp(self.path)}"

    def has_class(self, stem: str) -> bool:
        return self.read(f"{stem}.class") is not None

    def _string(self, offset: int) -> str:
        start = self._strings + offset
        return self._data[start : self._data.find(b"\0", start)].decode(errors="replace")

    def _location(self, index: int) -> tuple[str, dict[int, int]]:
        at = (
            self._locations
            + struct.unpack_from("=I", self._data, 28 + 4 * (self._count + index))[0]
        )
        found = {}
        while kind := self._data[at] >> 3:
            size = (self._data[at] & 7) + 1
            found[kind] = int.from_bytes(self._data[at + 1 : at + 1 + size], "big")
            at += 1 + size
        module, parent, base, ending = [self._string(found.get(kind, 0)) for kind in (1, 2, 3, 4)]
        name = "/".join(filter(None, [module, parent, base])) + (f".{ending}" if ending else "")
        return f"/{name}", found

    def _resource(self, name: str) -> bytes | None:
        def slot(seed: int) -> int:
            for byte in name.encode(errors="replace"):
                seed = (seed * 0x01000193 ^ byte) & 0x7FFFFFFF
            return int(seed % self._count)

        redirect = struct.unpack_from("=i", self._data, 28 + 4 * slot(0x01000193))[0]
        found, where = self._location(-1 - redirect if redirect < 0 else slot(redirect))
        if found != name:
            return None
        start = self._contents + where.get(5, 0)
        data = self._data[start : start + (where.get(6) or where.get(7, 0))]
        try:
            return (
                zlib.decompressobj().decompress(data[29:], MAX_ENTRY_BYTES)
                if where.get(6)
                else data
            )
        except zlib.error:
            raise Damaged("it is compressed in a way that is not read") from None

    def _modules(self, folder: str) -> list[str]:
        data = guarded(lambda: self._resource(f"/packages/{folder.replace('/', '.')}")) or b""
        return [self._string(offset) for _, offset in struct.iter_unpack("=2I", data)]

    def has_folder(self, folder: str) -> bool:
        return bool(self._modules(folder))

    @cached_property
    def paths(self) -> list[str]:
        """Each after its module."""
        return [self._location(index)[0] for index in range(self._count)]

    @cached_property
    def folders(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for path in self.paths:
            folder, _, name = path.split("/", 2)[-1].rpartition("/")
            found.setdefault(folder, []).append(name)
        return found

    def files(self, folder: str) -> Iterable[str]:
        return self.folders.get(folder, ()) if self.has_folder(folder) else ()

    def read(self, path: str) -> bytes | None:
        modules = self._modules(path.rpartition("/")[0]) if "/" in path else []
        return guarded(
            lambda: next(filter(None, (self._resource(f"/{m}/{path}") for m in modules)), None)
        )


def open_archive(path: str) -> Archive:
    """Programs share a jar or an image, for as long as its file stays the same."""
    return (
        Folder(path)
        if os.path.isdir(path)
        else _open_file(path, os.path.abspath(path), _stamp(path))
    )


@lru_cache(maxsize=512)
def _open_file(path: str, *_: object) -> Jar | Image:
    return Image(path) if path.endswith("lib/modules") else Jar(path)
