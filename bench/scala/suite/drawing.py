"""python -m bench.scala.suite.drawing FOLDER...: draws a new untuned part.

It takes files that no part uses. The cases of the old part join those of suite-more.jsonl.

A line is taken if the compiler does there what the test's `// error` marks say, and any error of
the line is in the expression, and not in what is defined.
"""

from __future__ import annotations

import argparse
import json
import os
import random
import re
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from bench.measuring import ROOT, cases
from bench.scala import compiler
from bench.scala.suite.measuring import PARTS, checkout
from bench.scala.suite.questions import question_in
from dotlog.languages.scala.source.tokens import masked

# As in suite.jsonl.
_LONGEST_FILE, _MOST_OF_A_FILE = 5000, 4
_FILES = 320
_NEEDS_OPTIONS = re.compile(r"//> using|language\.experimental|scala\.quoted|^\s*import caps", re.M)
_ERROR = re.compile(r"^-- (?:\[E\d+\] )?(.*?)Error: (\S+?):(\d+):(\d+)", re.M)
# The compiler loops on some tests. The driver then halts, and is started again after that file.
# It halts at its end too, since a compiler that has crashed leaves threads behind.
_EACH_ALONE = """@main def eachAlone(libraries: String, out: String, files: String*): Unit =
  for file <- files do
    val options = Array("-color:never", "-nowarn", "-Ximport-suggestion-timeout:0")
    val rest = Array("-Ystop-after:typer", "-classpath", libraries, "-d", out, file)
    val job = java.util.concurrent.FutureTask(() => dotty.tools.dotc.Main.process(options ++ rest))
    Thread(job).start()
    println(s"begun $file")
    try job.get(40, java.util.concurrent.TimeUnit.SECONDS)
    catch case _: Exception => println(s"-- Internal Error: $file:0:0")
    if !job.isDone then Runtime.getRuntime.halt(0)
  Runtime.getRuntime.halt(0)
"""


class Error(NamedTuple):
    kind: str
    line: int
    column: int


def _errors(files: Sequence[Path]) -> dict[Path, list[Error]]:
    """The errors when each file is typed alone."""
    with tempfile.TemporaryDirectory() as folder:
        (driver := Path(folder, "EachAlone.scala")).write_text(_EACH_ALONE)
        subprocess.run(compiler.scalac("-d", folder, driver, classpath=compiler.jars()), check=True)
        classes = os.pathsep.join([*compiler.jars(), folder])
        java = [compiler.java(), "-Xmx1g", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"]
        libraries, output = os.pathsep.join(compiler.standard_jars()), ""
        while left := [str(file) for file in files if f"begun {file}\n" not in output]:
            command = [*java, "-cp", classes, "eachAlone", libraries, folder, *left]
            run = subprocess.run(command, capture_output=True, text=True, check=True)
            output += run.stdout + run.stderr
    found: dict[Path, list[Error]] = {file: [] for file in files}
    for kind, file, line, column in _ERROR.findall(output):
        found.get(Path(file), []).append(Error(kind.strip(), int(line), int(column) + 1))
    return found


def _asking_lines(text: str) -> list[int]:
    """The numbers of the rows of code that hold a whole question, and are not continued."""
    rows = masked(text).split("\n")

    def margin(row: str) -> int:
        return len(row) - len(row.lstrip())

    return [
        number
        for number, (row, after) in enumerate(zip(rows, [*rows[1:], ""], strict=True), 1)
        if question_in(row) and "???" not in row
        if not after.strip() or margin(after) <= margin(row)
    ]


def _cases_of(name: str, text: str, errors: list[Error]) -> Iterator[dict[str, Any]]:
    rows = text.split("\n")
    marked = {number for number, row in enumerate(rows, 1) if re.search(r"// *error", row)}
    faulty = {error.line for error in errors}
    if any(error.kind in ("Syntax", "Internal") for error in errors) or not faulty <= marked:
        return
    lines = [line for line in _asking_lines(text) if (line in faulty) == (line in marked)]
    for line in sorted(random.Random(name).sample(lines, min(len(lines), _MOST_OF_A_FILE))):
        question = question_in(rows[line - 1])
        columns = [error.column for error in errors if error.line == line]
        if question and (not columns or max(columns) >= question.column):
            yield {"file": name, "line": line, "expect": "no" if columns else "yes"}


def draw(sources: Path, folders: Sequence[str]) -> None:
    taken, texts = {sources / case["file"] for case in cases(*PARTS)}, {}
    for file in sorted(file for name in folders for file in sources.glob(f"tests/{name}/*.scala")):
        text = file.read_text("utf-8", errors="replace")
        is_plain = len(text) < _LONGEST_FILE and not _NEEDS_OPTIONS.search(text)
        if file not in taken and is_plain and _asking_lines(text):
            texts[file] = text
    files = sorted(random.Random(0).sample(list(texts), min(_FILES, len(texts))))
    errors = _errors(files)
    drawn = [
        case
        for file in files
        for case in _cases_of(file.relative_to(sources).as_posix(), texts[file], errors[file])
    ]
    for part, found in zip(PARTS[1:], (list(cases(*PARTS[1:])), drawn), strict=True):
        lines = [json.dumps(case) + "\n" for case in found]
        (ROOT / "specs" / "cases" / f"{part}.jsonl").write_text("".join(lines))


if __name__ == "__main__":
    parser = argparse.ArgumentParser("bench.scala.suite.drawing", description="Draw a new part.")
    parser.add_argument("folders", nargs="+", metavar="FOLDER", help="one under tests/, as `neg`")
    arguments = parser.parse_args()
    if (found_checkout := checkout()) is None:
        parser.error("DOTLOG_SCALA3_SOURCES must name a checkout of scala/scala3")
    draw(found_checkout.resolve(), arguments.folders)
