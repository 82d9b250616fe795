"""Rule files, and the cache of what the hosts compile from them."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Sequence
from functools import cache
from hashlib import blake2b
from typing import NamedTuple


class Source(NamedTuple):
    name: str
    text: str
    # An extension adds and removes named rules; it cannot reach into the base program.
    extension: bool = False


@cache
def cache_directory() -> str:
    """The user's own cache folder, or a private temporary one if that cannot be written."""
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    folder = os.environ.get("DOTLOG_CACHE") or os.path.join(home, "dotlog")
    try:
        os.makedirs(folder, mode=0o700, exist_ok=True)
        if os.access(folder, os.W_OK):
            return folder
    except OSError:
        pass
    import atexit
    import shutil
    import tempfile

    folder = tempfile.mkdtemp(prefix="dotlog-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


@cache
def _engine_stamp() -> str:
    stamps = [sys.version]
    for folder, subfolders, names in os.walk(os.path.dirname(__file__)):
        subfolders[:] = sorted(set(subfolders) - {"__pycache__"})
        for name in sorted(names):
            status = os.stat(os.path.join(folder, name))
            stamps.append(f"{name}:{status.st_size}:{status.st_mtime_ns}")
    return " ".join(stamps)


def fingerprint(*parts: str) -> str:
    text = "\0".join([_engine_stamp(), *parts])
    return blake2b(text.encode(errors="replace"), digest_size=12).hexdigest()


def sources_fingerprint(sources: Sequence[Source], host: str) -> str:
    return fingerprint(host, *[f"{source.extension}{source.text}" for source in sources])


def cached(name: str, build: Callable[[], bytes]) -> bytes:
    """The bytes stored under `name`. A missing or damaged entry is built again."""
    path = os.path.join(cache_directory(), name)
    try:
        with open(path, "rb") as file:
            digest, content = file.read(16), file.read()
        if digest == blake2b(content, digest_size=16).digest():
            return content
    except OSError:
        pass
    content = build()
    draft = f"{path}.{os.urandom(6).hex()}"
    try:
        with open(draft, "wb") as file:
            file.write(blake2b(content, digest_size=16).digest() + content)
        os.replace(draft, path)
    except OSError:
        pass  # A full disk only costs the next run its head start.
    return content
