"""Has the compiler judge many files, each by itself, in one JVM."""

from __future__ import annotations

import os
import re
import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from bench.scala import compiler
from dotlog_engine.sources import cached, fingerprint

_ERROR = re.compile(r"^-- (?:\[(E\d+)\] )?(.*?)Error: (\S+?):(\d+):(\d+)", re.M)
# The compiler loops on some tests. The driver then halts, and is started again after that file.
# It halts at its end too, since a compiler that has crashed leaves threads behind.
_EACH_ALONE = """@main
def eachAlone(libraries: String, out: String, phase: String, files: String*): Unit =
  for file <- files do
    val options = Array("-color:never", "-nowarn", "-Ximport-suggestion-timeout:0")
    val rest = Array(s"-Ystop-after:$phase", "-classpath", libraries, "-d", out, file)
    val job = java.util.concurrent.FutureTask(() => dotty.tools.dotc.Main.process(options ++ rest))
    Thread(job).start()
    println(s"begun $file")
    try job.get(20, java.util.concurrent.TimeUnit.SECONDS)
    catch case _: Exception => println(s"-- Internal Error: $file:0:0")
    if !job.isDone then Runtime.getRuntime.halt(0)
  Runtime.getRuntime.halt(0)
"""


class Error(NamedTuple):
    code: str
    kind: str
    line: int
    column: int


def _driver() -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "EachAlone.scala")).write_text(_EACH_ALONE)
        jar = Path(folder, "driver.jar")
        subprocess.run(compiler.scalac("-d", jar, file, classpath=compiler.jars()), check=True)
        return jar.read_bytes()


def errors_of(texts: Mapping[str, str], last_phase: str) -> dict[str, list[Error]]:
    """By the name of each file."""
    with tempfile.TemporaryDirectory() as folder:
        jar = Path(folder, f"{fingerprint(_EACH_ALONE, *compiler.jars())}.jar")
        jar.write_bytes(cached(jar.name, _driver))
        names = {str(Path(folder, name)): name for name in texts}
        for file, name in names.items():
            Path(file).parent.mkdir(parents=True, exist_ok=True)
            Path(file).write_text(texts[name], "utf-8")
        java = [compiler.java(), "-Xmx1g", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"]
        driver = [*java, "-cp", os.pathsep.join([*compiler.jars(), str(jar)]), "eachAlone"]
        libraries, output = os.pathsep.join(compiler.standard_jars()), ""
        while left := [file for file in names if f"begun {file}\n" not in output]:
            command = [*driver, libraries, folder, last_phase, *left]
            run = subprocess.run(command, capture_output=True, text=True, check=True)
            output += run.stdout + run.stderr
    found: dict[str, list[Error]] = {name: [] for name in texts}
    for code, kind, file, line, column in _ERROR.findall(output):
        if file in names:
            found[names[file]].append(Error(code, kind.strip(), int(line), int(column) + 1))
    return found
