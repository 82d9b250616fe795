"""Finds out, at no risk to this process, whether SWI-Prolog loads."""

from __future__ import annotations

import json
import os
import sys

from dotlog_engine.errors import HostUnavailable
from dotlog_engine.sources import cached, fingerprint

OLDEST_VERSION = 80400
_SETTINGS = ("LIBSWIPL_PATH", "SWI_HOME_DIR")


def _executable() -> str | None:
    for folder in os.get_exec_path():
        for name in ("swipl", "swipl.exe"):
            if os.access(path := os.path.join(folder, name), os.X_OK):
                return path
    return None


def _probe() -> bytes:
    """A broken installation aborts the process that loads it, so a child tries first."""
    import subprocess

    try:
        child = subprocess.run(
            [sys.executable, "-P", os.path.join(os.path.dirname(__file__), "starting.py")],
            capture_output=True,
            timeout=60,
            stdin=subprocess.DEVNULL,
            check=True,
        )
        report = child.stdout.splitlines()[-1]
        version = json.loads(report)[0]
    except (OSError, subprocess.SubprocessError, IndexError, ValueError):
        given = " and ".join([name for name in _SETTINGS if os.environ.get(name)])
        if not (given or _executable()):
            raise HostUnavailable("SWI-Prolog is not installed") from None
        cause = f" with {given} as set" if given else ""
        raise HostUnavailable(f"SWI-Prolog is installed but does not load{cause}") from None
    if version < OLDEST_VERSION:
        raise HostUnavailable("SWI-Prolog is older than 8.4")
    return report


def locate() -> tuple[str, str, str]:
    """A stamp of the installation, its library and its home."""
    executable = _executable()
    settings = [os.environ.get(name, "") for name in _SETTINGS]
    for name, place in zip(_SETTINGS, settings, strict=True):
        if os.path.dirname(place) and not os.path.exists(place):
            raise HostUnavailable(f"{name} names {place}, which does not exist")
    # On macOS and Windows the installer leaves PATH alone, and pyswip looks elsewhere.
    if executable is None and not all(settings) and sys.platform not in ("darwin", "win32"):
        raise HostUnavailable("SWI-Prolog is not installed")
    stamp = fingerprint(str(executable), _modified(executable), *settings)
    _, library, home = json.loads(cached(f"{stamp}.swipl", _probe))
    if any(os.path.dirname(place) and not os.path.exists(place) for place in (library, home)):
        _, library, home = json.loads(_probe())
    return fingerprint(stamp, library, _modified(library)), library, home


def _modified(path: str | None) -> str:
    return str(os.stat(path).st_mtime_ns) if path and os.path.exists(path) else ""
