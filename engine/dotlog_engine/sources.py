"""Rule files, and the cache of what the hosts compile from them."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from hashlib import blake2b
from typing import NamedTuple

DIGEST_BYTES = 16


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


def cached(name: str, build: Callable[[], bytes]) -> bytes:
    """The bytes stored under `name`, after a digest. A missing or damaged entry is built again."""
    path = cache_path(name)
    try:
        with open(path, "rb") as file:
            digest, content = file.read(DIGEST_BYTES), file.read()
        if digest == blake2b(content, digest_size=DIGEST_BYTES).digest():
            return content
    except OSError:
        pass
    content = build()
    draft = f"{path}.{os.urandom(6).hex()}"
    try:
        os.makedirs(os.path.dirname(path), mode=0o700, exist_ok=True)
        with open(draft, "wb") as file:
            file.write(blake2b(content, digest_size=DIGEST_BYTES).digest() + content)
        os.replace(draft, path)
    except OSError:
        pass  # A full or read-only disk only costs the next run its head start.
    finally:
        with suppress(OSError):
            os.remove(draft)
    return content
