"""What questions about Scala cost, as ratios."""

from __future__ import annotations

import os
import subprocess
import tempfile
import time
from collections.abc import Callable
from itertools import pairwise, product
from pathlib import Path
from statistics import median

from bench.measuring import DOTLOG, ROOT, TRIVIAL, as_lines, cases, median_seconds, report, timed
from bench.scala import compiler
from bench.scala.subtyping.hierarchies import Hierarchy

_FILES = 300


def beside_scalac() -> None:
    queries = cases("scala3")
    checks = [compiler.judging(n, *_sides(query["ask"])) for n, query in enumerate(queries)]
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "All.scala")).write_text("\n".join([queries[0]["scala"], *checks]))
        theirs = compiler.scalac("-d", folder, file)
        theirs = [word for word in theirs if not word.startswith("-XX")]
        ours, other = median_seconds([[*DOTLOG, "batch"], theirs], 3, as_lines(queries))
    report(
        f"{len(queries)} questions, over scalac",
        f"{ours / other:.2f} ({ours:.2f} s, {other:.2f} s)",
    )


def _sides(ask: str) -> tuple[str, str]:
    from dotlog.core.input.text import Text
    from dotlog.languages.scala.asking.queries import split_query

    query = split_query(Text(ask))
    sides = query.left.content, query.right.content
    return ("left.Slot", "left.Slot") if query.context else sides


def _classes(size: int) -> tuple[str, str]:
    return "\n".join(
        [f"class C{n}[+A] extends T" for n in range(size)]
    ) + "\ntrait T", "C0[Int] <: T"


def _depth(size: int) -> tuple[str, str]:
    rows = [f"class C{n + 1}[+A] extends C{n}[A]" for n in range(size)]
    return "\n".join(["class C0[+A]", *rows]), f"C{size}[Int] <: C0[Any]"


def _width(size: int) -> tuple[str, str]:
    rows = [f"class C{n}; class D{n} extends C{n}" for n in range(size)]
    left, right = [f"D{n}" for n in range(size)], [f"C{n}" for n in reversed(range(size))]
    return "\n".join(
        [*rows, f"type L = {' | '.join(left)}", f"type R = {' | '.join(right)}"]
    ), "L <: R"


def growth() -> None:
    families: dict[str, Callable[[int], tuple[str, str]]]
    families = {"classes": _classes, "depth of inheritance": _depth, "width of a union": _width}
    for name, family in families.items():
        runs = []
        for size in (300, 3000):
            source, ask = family(size)
            runs.append(
                timed([*DOTLOG, "batch"], as_lines([{"scala": source, "ask": ask, "timeout": 300}]))
            )
            if '"verdict": "yes"' not in runs[-1].output:
                raise SystemExit(f"the question about the {name} is not yes")
        small, large = runs
        figures = (
            f"time {large.seconds / small.seconds:.1f}, memory "
            f"{large.megabytes / small.megabytes:.1f}"
        )
        report(f"{name}, 3,000 over 300", f"{figures} ({large.seconds:.2f} s)")


def jars() -> None:
    question = ["scala.collection.mutable.ArrayBuffer[String]", "Iterable[CharSequence]"]
    command = [*DOTLOG, "subtype", *question, "--classpath", os.pathsep.join(compiler.jars())]
    with tempfile.TemporaryDirectory() as folder:
        cache = ["env", f"DOTLOG_CACHE={folder}"]
        if (first := timed([*cache, *command])).status:
            raise SystemExit("the question over the jars is not yes")
        trivial, again = median_seconds([[*cache, *TRIVIAL], [*cache, *command]], 7)
    figures = (
        f"{first.seconds / trivial:.1f} with an empty cache, {again / trivial:.1f} when repeated"
    )
    report(
        f"{len(compiler.jars())} jars and the JDK, over a trivial query",
        f"{figures}, {first.megabytes:.0f} MB",
    )


def _library(folder: Path, files: int) -> None:
    """Each file is a package of forty declarations, which imports an earlier one."""
    for number in range(files):
        lines = [f"package p{number}", f"import p{number // 2}.{{Top{number // 2} => Parent}}"]
        lines += [line for line in Hierarchy(number, 20).lines if not line.startswith("val")]
        methods = [
            f"  def m{n}[B >: A](f: A => B, n: Int): List[B] = List(f(head))" for n in range(20)
        ]
        lines += [
            f"trait Top{number}[+A]{' extends Parent[A]' if number else ''} {{",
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


def filling() -> None:
    """A hole's time is that between two lines of the output; the first includes starting."""
    trivial = median_seconds([TRIVIAL], 7)[0]
    for name, jars in product(("Exercises", "Goals"), ([], compiler.standard_jars())):
        command = [*DOTLOG, "fill", str(ROOT / f"specs/cases/{name}.scala"), "--json"]
        command += ["--classpath", os.pathsep.join(jars)] if jars else []
        timed(command)
        times = [time.perf_counter()]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as child:
            times += [time.perf_counter() for _ in child.stdout or ()]
        ratios = [(end - start) / trivial for start, end in pairwise(times)]
        figures = f"median {median(ratios):.1f}, most {max(ratios):.1f}"
        report(
            f"a hole of {name}, {'with' if jars else 'without'} the jars, over a trivial query",
            figures,
        )
