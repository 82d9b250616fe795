"""Finds out, at no risk to this process, whether SWI-Prolog loads."""

from __future__ import annotations

import json
import os
import sys

from dotlog_engine.errors import HostUnavailable
from dotlog_engine.sources import cached, fingerprint

OLDEST_VERSION = 80400
_SETTINGS = ("LIBSWIPL_PATH", "SWI_HOME_DIR")

# A broken installation aborts the process that loads it, so a child tries first.
_PROBE = """
import json, pyswip
version = next(pyswip.Prolog.query("current_prolog_flag(version, V)"))["V"]
print(json.dumps([version, pyswip.core._path, pyswip.core.SWI_HOME_DIR]))
"""


def _executable() -> str | None:
    for folder in os.get_exec_path():
        for name in ("swipl", "swipl.exe"):
            if os.access(path := os.path.join(folder, name), os.X_OK):
                return path
    return None


def _probe() -> bytes:
    import subprocess

    try:
        child = subprocess.run(
            [sys.executable, "-P", "-c", _PROBE],
            capture_output=True,
            timeout=60,
            stdin=subprocess.DEVNULL,
            check=True,
        )
        report = child.stdout.splitlines()[-1]
        version = json.loads(report)[0]
    except (OSError, subprocess.SubprocessError, IndexError, ValueError):
        raise HostUnavailable("SWI-Prolog is installed but does not load") from None
    if version < OLDEST_VERSION:
        raise HostUnavailable("SWI-Prolog is older than 8.4")
    return report


def locate() -> tuple[str, dict[str, str]]:
    """A stamp of the installation, and the settings that spare pyswip its own search."""
    executable = _executable()
    settings = [os.environ.get(name, "") for name in _SETTINGS]
    if executable is None and not all(settings):
        raise HostUnavailable("SWI-Prolog is not installed")
    modified = os.stat(executable).st_mtime_ns if executable else 0
    stamp = fingerprint(str(executable), str(modified), *settings)
    _, *places = json.loads(cached(f"{stamp}.swipl", _probe))
    if not all(place and os.path.exists(place) for place in places):
        _probe()
        return stamp, {}
    return stamp, dict(zip(_SETTINGS, places, strict=True))
