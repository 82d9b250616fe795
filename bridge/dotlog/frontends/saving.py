"""Writes a user's file."""

import os
import shutil
import signal
import stat
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from dotlog.core.input.errors import InputError


def check_writable(path: str) -> None:
    """A file that nobody may write is refused even for root."""
    if os.path.exists(path) and not (os.access(path, os.W_OK) and os.stat(path).st_mode & 0o222):
        raise InputError("this file is read-only, so it stays as it is", source=path)


@contextmanager
def _signals_deferred() -> Iterator[None]:
    is_main = threading.current_thread() is threading.main_thread()
    names = [name for name in ("SIGINT", "SIGTERM", "SIGHUP") if is_main and hasattr(signal, name)]
    received: list[int] = []
    before = {
        name: signal.signal(getattr(signal, name), lambda number, _: received.append(number))
        for name in names
    }
    try:
        yield
    finally:
        for name, handler in before.items():
            signal.signal(getattr(signal, name), handler)
        for number in received:
            signal.raise_signal(number)


@_signals_deferred()
def write_whole(path: str, content: bytes, replacing: bytes | None = None) -> None:
    """The file is either as it was or complete. With `replacing`, it must still hold just that."""
    check_writable(target := os.path.realpath(path))
    status = os.stat(target) if os.path.exists(target) else None
    if status and not stat.S_ISREG(status.st_mode):
        raise InputError("this is no regular file", source=path)
    try:
        folder = tempfile.mkdtemp(prefix=".dotlog-", dir=os.path.dirname(target))
    except PermissionError:
        folder = tempfile.mkdtemp(prefix="dotlog-")
    try:
        with open(draft := os.path.join(folder, "draft"), "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        is_beside = os.path.dirname(folder) == os.path.dirname(target)
        can_replace = is_beside and (status is None or _made_alike(draft, target, status))
        if replacing is not None and (status is None or _content(target) != replacing):
            raise InputError("this file changed meanwhile, so it stays as it is", source=path)
        if can_replace:
            os.replace(draft, target)
        else:
            _overwrite(target, content)
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _content(path: str) -> bytes:
    with open(path, "rb") as file:
        return file.read()


def _made_alike(draft: str, target: str, status: os.stat_result) -> bool:
    """Whether the draft can take the file's place, and keep its owner, rights and links."""
    try:
        if (drafted := os.stat(draft)).st_uid != status.st_uid or drafted.st_gid != status.st_gid:
            os.chown(draft, status.st_uid, status.st_gid)
        shutil.copystat(target, draft)
        os.utime(draft)
    except OSError:
        return False
    return status.st_nlink == 1


def _overwrite(target: str, content: bytes) -> None:
    """The file grows first, so that a full disk is met before a byte of it is changed."""
    with open(target, "r+b", buffering=0) as file:
        size = file.seek(0, os.SEEK_END)
        try:
            rest = content[size:]
            while rest:
                rest = rest[file.write(rest) :]
            os.fsync(file.fileno())
        except OSError:
            file.truncate(size)
            raise
        file.seek(0)
        file.write(content[:size])
        file.truncate(len(content))
        os.fsync(file.fileno())
