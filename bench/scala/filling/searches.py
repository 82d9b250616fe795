"""Searches of the classpath: what they find, and what they and the index cost.

DOTLOG_JARS adds a classpath, such as that of cats.
"""

from __future__ import annotations

import os
import re
import tempfile
import zipfile
from pathlib import Path
from statistics import median
from typing import Any

from bench.measuring import DOTLOG, TRIVIAL, as_lines, batch, cases, median_seconds, report, timed
from bench.scala import compiler


def is_found(case: dict[str, Any], result: dict[str, Any]) -> bool:
    return any(name in answer["text"] for answer in result["answers"][:5] for name in case["calls"])


def refused(
    asked: list[dict[str, Any]], results: list[dict[str, Any]], jars: list[str]
) -> list[str]:
    """The answers that the compiler does not accept."""
    rows = [asked[0]["scala"].splitlines()[0]]
    for case, result in zip(asked, results, strict=True):
        context, _, goal = case["ask"].partition("|- ? : ")
        bindings = re.split(r", (?![^\[(]*[\])])(?=\w+(?:[:,\[]| *$))", context.strip())
        kinds = ", ".join([binding for binding in bindings if binding[0].isupper()])
        values = [binding for binding in bindings if not binding[0].isupper()]
        givens = ", ".join(
            [value.removeprefix("given ") for value in values if value.startswith("given ")]
        )
        plain = ", ".join([value for value in values if not value.startswith("given ")])
        signature = f"[{kinds}]({plain})" if kinds else f"({plain})"
        signature += f"(using {givens})" if givens else ""
        for answer in result["answers"]:
            body = re.sub(
                r"\n\s*", "; ", re.sub(r"match\n(.*)", r"match {\1}", answer["text"], flags=re.S)
            )
            rows.append(f"def q{len(rows)}{signature}: {goal} = {{ {body.replace('{;', '{')} }}")
    return [rows[number] for number in compiler.errors(rows, "typer", jars)]


def _renamed(jar: str, number: int, folder: str) -> str:
    """A copy that the cache has not seen."""
    (copy := Path(folder, f"{number}.jar")).write_bytes(Path(jar).read_bytes())
    with zipfile.ZipFile(copy, "a") as archive:
        archive.writestr(f"copy-{number}", "")
    return str(copy)


def _indexing(count: int) -> tuple[float, float]:
    search = [*DOTLOG, "synth", "Option[Int]", "-e", "text: String", "-n", "1", "--classpath"]
    with tempfile.TemporaryDirectory() as folder:
        standard = compiler.standard_jars()
        copies = [_renamed(standard[-1], number, folder) for number in range(count)]
        command = ["env", f"DOTLOG_CACHE={folder}/cache", *search]
        timed([*command, os.pathsep.join(standard)])
        run = timed([*command, os.pathsep.join([*standard, *copies])])
    return run.seconds, run.megabytes


def measure() -> None:
    added = [jar for jar in os.environ.get("DOTLOG_JARS", "").split(os.pathsep) if jar]
    classpath = ["--classpath", os.pathsep.join([*compiler.standard_jars(), *added])]
    for name in ("searches", "searches-more"):
        asked = cases(name)
        batch(as_lines(asked[:1]), *classpath)
        runs = [batch(as_lines([case]), *classpath) for case in asked]
        results = [lines[0] for _, lines in runs]
        (trivial,) = median_seconds([TRIVIAL], 7)
        ratio = median([run.seconds for run, _ in runs]) / trivial
        memory = max([run.megabytes for run, _ in runs])
        report(
            name,
            f"{sum(map(is_found, asked, results))} of {len(asked)} among the first five; "
            f"{len(refused(asked, results, added))} of "
            f"{sum([len(result['answers']) for result in results])} answers do not compile; "
            f"median {ratio:.1f} trivial queries, at most {memory:.0f} MB",
        )
    (single, little), (ten, much) = _indexing(1), _indexing(10)
    report("indexing ten jars, over one", f"time {ten / single:.1f}, memory {much / little:.1f}")
