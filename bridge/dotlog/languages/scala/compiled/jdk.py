"""Finds the classes of the JDK."""

import os
import re
from collections.abc import Iterator
from functools import cache

_SECONDS = 20


def find_jdk() -> str | None:
    """Its modules, or the rt.jar of Java 8."""
    return _find(os.environ.get("JAVA_HOME", ""), os.environ.get("PATH", ""))


@cache
def _find(java_home: str, search_path: str) -> str | None:
    paths = (
        os.path.join(home, image)
        for home in filter(None, _homes(java_home, search_path))
        for image in ("lib/modules", "jre/lib/rt.jar", "lib/rt.jar")
    )
    return next(filter(os.path.isfile, paths), None)


def _homes(java_home: str, search_path: str) -> Iterator[str]:
    yield java_home
    for folder in filter(None, search_path.split(os.pathsep)):
        for java in filter(os.path.isfile, [os.path.join(folder, n) for n in ("java", "java.exe")]):
            yield os.path.dirname(os.path.dirname(os.path.realpath(java)))
            yield _reported_home(java)


def _reported_home(java: str) -> str:
    """A wrapper script, as version managers install, is nowhere near the JDK that it starts."""
    import subprocess

    try:
        done = subprocess.run(
            [java, "-XshowSettings:properties", "-version"],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=_SECONDS,
        )
    except (OSError, subprocess.TimeoutExpired):
        return ""
    found = re.search(rb"java\.home = (.*)", done.stderr + done.stdout)
    return os.fsdecode(found[1].strip()) if found else ""
