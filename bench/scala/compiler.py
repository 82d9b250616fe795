"""Asks the compiler of Scala 3."""

from __future__ import annotations

import os
import re
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path

from bench.measuring import ROOT, timed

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


def scalac(*words: str | Path, classpath: Sequence[str] = ()) -> list[str]:
    # The compiler starts a thread for each error, so their stacks are kept small.
    flags = ["-Xmx1500m", "-Xss2m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"]
    run = [java(), *flags, "-cp", os.pathsep.join(jars()), "dotty.tools.dotc.Main"]
    libraries = os.pathsep.join([*standard_jars(), *classpath])
    return [*run, "-color:never", "-classpath", libraries, *map(str, words)]


def errors(lines: Sequence[str], last_phase: str, classpath: Sequence[str] = ()) -> dict[int, str]:
    """The message for each of these lines that has one, by its index."""
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "All.scala")).write_text("\n".join(lines))
        quiet = ["-nowarn", "-Ximport-suggestion-timeout:0"]
        command = scalac(
            *quiet, f"-Ystop-after:{last_phase}", "-d", folder, file, classpath=classpath
        )
        run = timed(["sh", "-c", 'exec "$@" 2>&1', "sh", *command])
    found = {int(line) - 1: text for line, text in _ERROR.findall(run.output + "\n")}
    if run.status and (not found or "exception occurred" in run.output.lower()):
        return {-1: run.output}
    return found


def judging(number: int, sub: str, supertype: str) -> str:
    """Under a covariant class no conversion, and no inference, can help."""
    return f"def q{number}(it: List[{sub}]): List[{supertype}] = it"
