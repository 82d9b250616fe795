"""Asks the compiler of Scala 3."""

from __future__ import annotations

import atexit
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from bench.measuring import ROOT

_RESIDENT = Path(__file__).with_name("Resident.java")
_ERROR = re.compile(r"All\.scala:(\d+):\d+ -*\n((?:[ \d]*\|.*\n)+)")


def scala_home() -> Path | None:
    """DOTLOG_SCALA3 names an installation; .ci/setup.sh makes one in .venv."""
    found = shutil.which("scalac")
    homes = [
        os.environ.get("DOTLOG_SCALA3"),
        ROOT / ".venv/scala3",
        found and Path(found).resolve().parent.parent,
    ]
    for home in filter(None, homes):
        for folder in ("lib", "libexec/scala3/lib"):
            if any(Path(home, folder).glob("scala3-compiler*.jar")):
                return Path(home, folder)
    return None


def jars(*prefixes: str) -> list[str]:
    home = scala_home()
    found = (
        [jar for prefix in prefixes or ("",) for jar in sorted(home.glob(f"{prefix}*.jar"))]
        if home
        else []
    )
    return [str(jar) for jar in found]


def standard_jars() -> list[str]:
    return jars("scala3-library", "scala-library")


def java() -> str:
    candidates = [folder / "bin/java" for folder in (scala_home() or ROOT).parents][:3]
    return str(next((java for java in candidates if java.exists()), "java"))


def _jvm(main: str) -> list[str]:
    # The compiler starts a thread for each error, so their stacks are kept small.
    flags = ["-Xmx1500m", "-Xss2m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"]
    return [java(), *flags, "-cp", os.pathsep.join(jars()), main]


def _arguments(words: Sequence[str | Path], classpath: Sequence[str]) -> list[str]:
    libraries = os.pathsep.join([*standard_jars(), *classpath])
    colour = [] if "-color:always" in words else ["-color:never"]
    return [*colour, "-classpath", libraries, *map(str, words)]


def scalac(*words: str | Path, classpath: Sequence[str] = ()) -> list[str]:
    """The command, for where its start counts. `compiled` is quicker."""
    return [*_jvm("dotty.tools.dotc.Main"), *_arguments(words, classpath)]


class Compiled(NamedTuple):
    status: int
    output: str


@cache
def _resident() -> subprocess.Popen[str]:
    """It ends when its input does, and so with this process."""
    folder = tempfile.mkdtemp(prefix="dotlog-compiler-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    pipe = subprocess.PIPE
    return subprocess.Popen(
        _jvm(str(_RESIDENT)), stdin=pipe, stdout=pipe, cwd=folder, encoding="utf-8"
    )


def compiled(*words: str | Path, classpath: Sequence[str] = ()) -> Compiled:
    """In one JVM that all calls share. It has a folder of its own, so paths must be absolute."""
    resident, lines = _resident(), list[str]()
    assert resident.stdin is not None and resident.stdout is not None
    try:
        print(*_arguments(words, classpath), sep="\0", file=resident.stdin, flush=True)
        for line in resident.stdout:
            if line.startswith("\0"):
                return Compiled(int(line[1:]), "".join(lines))
            lines.append(line)
        raise RuntimeError(f"the compiler ended: {''.join(lines)}")
    except BaseException:
        # Its next reply would be the rest of this one.
        resident.kill()
        _resident.cache_clear()
        raise


def errors(lines: Sequence[str], last_phase: str, classpath: Sequence[str] = ()) -> dict[int, str]:
    """The message for each of these lines that has one, by its index."""
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "All.scala")).write_text("\n".join(lines))
        quiet = ["-nowarn", "-Ximport-suggestion-timeout:0"]
        run = compiled(
            *quiet, f"-Ystop-after:{last_phase}", "-d", folder, file, classpath=classpath
        )
    found = {int(line) - 1: text for line, text in _ERROR.findall(run.output + "\n")}
    if run.status and (not found or "exception occurred" in run.output.lower()):
        return {-1: run.output}
    return found


def judging(number: int, sub: str, supertype: str) -> str:
    """Under a covariant class no conversion, and no inference, can help."""
    return f"def q{number}(it: List[{sub}]): List[{supertype}] = it"
