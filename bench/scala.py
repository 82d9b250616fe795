"""Scala: verdicts beside scalac's, and the cost of a large library."""

from __future__ import annotations

import os
import re
import tempfile
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from bench.hierarchies import Hierarchy
from bench.measuring import DOTLOG, TRIVIAL, as_lines, batch, median_seconds, report, timed

_SEEDS = range(24)
# scalac prints at most a hundred errors.
_QUESTIONS = 95
_FILES = 300
# Scala 2 has the message on the line of its place, and Scala 3 in colour below it.
_COLOUR = re.compile(r"\x1b\[\d*m")
_ERROR = re.compile(r"All\.scala:(\d+):(?: error: (.*)|\d+ -*\n((?:[ \d]*\|.*\n)+))")


def _errors(lines: Sequence[str], last_phase: str) -> dict[int, str]:
    """scalac's message for each of these lines of an object that has one."""
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "All.scala")).write_text("\n".join(["object All {", *lines, "}"]))
        script = f"exec scalac -J-Xmx1g -nowarn -Ystop-after:{last_phase} {file} 2>&1"
        run = timed(["sh", "-c", script])
    printed = _COLOUR.sub("", run.output + "\n")
    found = {int(line) - 2: beside or below for line, beside, below in _ERROR.findall(printed)}
    return found or ({0: "scalac failed"} if run.status else {})


def differential(seeds: range = _SEEDS) -> None:
    """Beside the scalac on the PATH, which may be of Scala 2 or 3."""
    counts: Counter[str] = Counter()
    printed = timed(["sh", "-c", "exec scalac -version 2>&1"]).output
    version = re.findall(r"version ([\d.]+)", printed)[0]
    for seed in seeds:
        hierarchy = Hierarchy(seed, wildcard="_" if version.startswith("2") else "?")
        if _errors(hierarchy.lines, "refchecks"):
            counts["programs that do not compile"] += 1
            continue
        pairs = [hierarchy.question() for _ in range(_QUESTIONS)]
        checks = [
            f"def q{n} = implicitly[({sub}) <:< ({other})]" for n, (sub, other) in enumerate(pairs)
        ]
        errors = _errors([*hierarchy.lines, *checks], "typer")
        asks = [{"ask": f"({sub}) <: ({other})"} for sub, other in pairs]
        _, results = batch(as_lines(asks, scala="\n".join(hierarchy.lines), derivation=False))
        for number, result in enumerate(results, len(hierarchy.lines)):
            error = errors.get(number, "")
            if 0 in errors or (error and "Cannot prove" not in error):
                counts["ill-formed questions"] += 1
            elif (verdict := result["verdict"]) in ("unknown", "no" if error else "yes"):
                counts[verdict] += 1
            else:
                counts["contradicted"] += 1
                report(f"seed {seed}", f"{result['ask']} is {verdict}, against scalac")
    report(f"generated hierarchies, beside scalac {version}", str({"contradicted": 0} | counts))


def _library(folder: Path, files: int) -> None:
    """Each file is a package of forty declarations, which imports an earlier one."""
    for number in range(files):
        lines = [f"package p{number}", f"import p{number // 2}.{{Top{number // 2} => Parent}}"]
        lines += [line for line in Hierarchy(number, 20).lines if not line.startswith("val")]
        methods = [
            f"  def m{n}[B >: A](f: A => B, n: Int): List[B] = List(f(head))" for n in range(20)
        ]
        lines += [
            f"trait Top{number}[+A]{' extends Parent[A]' * bool(number)} {{",
            "  def head: A",
            *methods,
            "}",
        ]
        Path(folder, f"P{number}.scala").write_text("\n".join(lines))


def library() -> None:
    """SCALA_SOURCES may name a folder of real sources, which is then asked about its List."""
    with tempfile.TemporaryDirectory() as root:
        asked = {}
        for files in (_FILES, 10 * _FILES):
            (folder := Path(root, str(files))).mkdir()
            _library(folder, files)
            question = [f"Top{files - 1}[List[Int]]", "Top0[Seq[Any]]"]
            asked[f"{files} generated files"] = [*DOTLOG, "subtype", *question, "-f", str(folder)]
        if real := os.environ.get("SCALA_SOURCES"):
            asked[real] = [*DOTLOG, "subtype", "List[List[Int]]", "Iterable[Seq[Any]]", "-f", real]
        for name, command in asked.items():
            cache = ["env", f"DOTLOG_CACHE={tempfile.mkdtemp(dir=root)}"]
            Path(root, "One.scala").write_text("trait One")
            timed([*cache, *DOTLOG, "subtype", "One", "Any", "-f", str(Path(root, "One.scala"))])
            if (first := timed([*cache, *command])).status:
                raise SystemExit(f"the question about {name} is not yes")
            trivial, again = median_seconds([[*cache, *TRIVIAL], [*cache, *command]], 5)
            report(
                f"{name}, over a trivial query",
                f"{first.seconds / trivial:.1f} at first ({first.seconds:.2f} s, "
                f"{first.megabytes:.0f} MB), "
                f"{again / trivial:.1f} when repeated ({again:.2f} s)",
            )
