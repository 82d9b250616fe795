"""Rule files, and the cache of what the hosts compile from them."""

from __future__ import annotations

import os
import re
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from hashlib import blake2b
from typing import NamedTuple

DIGEST_BYTES = 16
MAX_CACHE_BYTES = 64 * 2**20
_MAX_AGE_SECONDS, _SECONDS_BETWEEN_MARKS = 30 * 86400, 3600
_ENTRY = re.compile(r"[mr]?[0-9a-f]{24}\.")


class Source(NamedTuple):
    name: str
    text: str
    # An extension adds and removes named rules; it cannot reach into the base program.
    extension: bool = False


def cache_path(name: str) -> str:
    """In the user's own cache folder, which need not exist, nor be writable."""
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return os.path.join(os.environ.get("DOTLOG_CACHE") or os.path.join(home, "dotlog"), name)


@cache
def folder_stamp(top: str) -> str:
    """It changes with any file in the folder, and with Python."""
    stamps = [sys.version]
    for folder, subfolders, names in os.walk(top):
        subfolders[:] = sorted(set(subfolders) - {"__pycache__"})
        for name in sorted(names):
            status = os.stat(os.path.join(folder, name))
            stamps.append(f"{name}:{status.st_size}:{status.st_mtime_ns}")
    return " ".join(stamps)


def fingerprint(*parts: str) -> str:
    text = "\0".join([folder_stamp(os.path.dirname(__file__)), *parts])
    return blake2b(text.encode(errors="replace"), digest_size=12).hexdigest()


def sources_fingerprint(sources: Sequence[Source], host: str) -> str:
    return fingerprint(host, *[f"{source.extension}{source.text}" for source in sources])


def _is_private(status: os.stat_result) -> bool:
    """The cache holds code, so nobody else may have written it."""
    if not hasattr(os, "geteuid"):
        return True
    return status.st_uid in (os.geteuid(), 0) and not status.st_mode & 0o022


def usable_path(name: str) -> str | None:
    """`cache_path`, unless others may write the folder or the file."""
    path = cache_path(name)
    try:
        if not os.path.isdir(os.path.dirname(path)):
            os.makedirs(os.path.dirname(path), mode=0o700, exist_ok=True)
        is_safe = _is_private(os.stat(os.path.dirname(path)))
        return (
            path if is_safe and (not os.path.exists(path) or _is_private(os.stat(path))) else None
        )
    except OSError:
        return None


def cached(name: str, build: Callable[[], bytes]) -> bytes:
    """The bytes stored under `name`, after a digest. A missing or damaged entry is built again."""
    if (path := usable_path(name)) is None:
        return build()
    with suppress(OSError), open(path, "rb") as file:
        digest, content = file.read(DIGEST_BYTES), file.read()
        if digest == blake2b(content, digest_size=DIGEST_BYTES).digest():
            if os.fstat(file.fileno()).st_mtime < time.time() - _SECONDS_BETWEEN_MARKS:
                with suppress(OSError):
                    os.utime(path)
            return content
    content = build()
    draft = f"{path}.{os.urandom(6).hex()}"
    try:
        with open(os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "wb") as out:
            out.write(blake2b(content, digest_size=DIGEST_BYTES).digest() + content)
        os.replace(draft, path)
        _note_growth(os.path.dirname(path), len(content))
    except OSError:
        pass  # A full or read-only disk only costs the next run its head start.
    finally:
        with suppress(OSError):
            os.remove(draft)
    return content


# What this process may still write to each folder before it looks at its size again.
_allowance: dict[str, int] = {}


def _note_growth(folder: str, size: int) -> None:
    _allowance[folder] = _allowance.get(folder, 0) - size
    if _allowance[folder] < 0:
        _allowance[folder] = MAX_CACHE_BYTES // 8
        trim(folder)


def trim(folder: str) -> None:
    """Removes the entries that were used longest ago. Files of other names are not ours."""
    entries = [
        (entry.stat(), entry.path) for entry in os.scandir(folder) if _ENTRY.match(entry.name)
    ]
    total = 0
    for status, path in sorted(entries, key=lambda entry: -entry[0].st_mtime):
        total += status.st_size
        if total > MAX_CACHE_BYTES or status.st_mtime < time.time() - _MAX_AGE_SECONDS:
            with suppress(OSError):
                os.remove(path)
