"""Loads Ott files, and counts the rules that load and the rules that run.

    python -m bench.defined.ott FOLDER_OR_FILES...
    python -m bench.defined.ott FILE --ask QUERY

A folder stands for each Ott file below it, and `a.ott,b.ott` for those files merged. A rule runs if
each of its productions has a meaning. Where Ott is installed, it says what should have loaded.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from bench.measuring import report
from dotlog.core.defining.definition import Definition
from dotlog.core.defining.dialect import Dialect
from dotlog.core.defining.ott.grammar import OttGrammar
from dotlog.core.defining.ott.showing.figures import OttFigureMaker
from dotlog.core.defining.programs import definition_of
from dotlog.core.input.errors import InputError
from dotlog.core.running.catalogue import read_rules


def _specifications(arguments: Sequence[str]) -> Iterator[list[str]]:
    for argument in arguments:
        if Path(argument).is_dir():
            yield from [[str(path)] for path in sorted(Path(argument).rglob("*.ott"))]
        else:
            yield argument.split(",")


def _good_rules(files: Sequence[str]) -> int | None:
    """None if Ott refuses the files, or finds no parse for one of their rules."""
    command = [
        "ott",
        "-merge",
        "true",
        "-show_defns",
        "true",
        *[a for f in files for a in ("-i", f)],
    ]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if done.returncode or "no parses" in done.stdout + done.stderr:
        return None
    counts = re.search(r"Definition rules: *(\d+) good +(\d+) bad", done.stdout)
    return int(counts[1]) + int(counts[2]) if counts else 0


def _has_coq_homs(definition: Definition) -> bool:
    assert isinstance(definition.grammar, OttGrammar)
    return any("coq" in p.homs for p in definition.grammar.meanings.syntax.productions())


def measure(arguments: Sequence[str]) -> None:
    totals, lacking = Counter[str](), Counter[str]()
    for files in _specifications(arguments):
        name, started = ",".join(files), time.process_time()
        accepted = _good_rules(files) if shutil.which("ott") else None
        totals["accepted by Ott"] += accepted is not None
        try:
            definition = definition_of(read_rules(files), Dialect())
        except InputError as error:
            blame = "Ott accepts it, but " if accepted is not None else ""
            report(name, f"{blame}line {error.line}: {error.message}")
            continue
        rules = OttFigureMaker(definition, False).figure(name).rules.values()
        running = len([rule for rule in rules if not rule.lacks])
        differs = f" (Ott has {accepted})" if accepted not in (None, len(rules)) else ""
        seconds = time.process_time() - started
        report(name, f"{len(rules)} rules load{differs}, and {running} run; {seconds:.1f} s")
        for choice in getattr(definition.grammar, "choices", {}).values():
            report(name, choice)
        totals["of those, loaded"] += accepted is not None
        if _has_coq_homs(definition):
            totals.update({"rules of files with Coq homs": len(rules), "of those, run": running})
            lacking.update([gap for rule in rules for gap in rule.lacks])
    for what, count in [*totals.items(), *lacking.most_common(20)]:
        report(what, str(count))


def _seconds(cache: str, *words: str) -> float:
    """The CPU time of one question, as a whole process."""
    before, environment = os.times(), os.environ | {"DOTLOG_CACHE": cache}
    command = [sys.executable, "-m", "dotlog", "ask", *words]
    subprocess.run(command, env=environment, check=True, capture_output=True)
    after = os.times()
    return sum(after[2:4]) - sum(before[2:4])


def time_a_question(file: str, query: str) -> None:
    with tempfile.TemporaryDirectory() as cache:
        trivial = min([_seconds(cache, "Top <: Top") for _ in range(4)])
        first, *cached = [_seconds(cache, "-c", file, query) for _ in range(4)]
    report(file, f"{first:.1f} s at first, and then {min(cached) / trivial:.1f} trivial queries")


if __name__ == "__main__":
    if sys.argv[2:3] == ["--ask"]:
        time_a_question(sys.argv[1], sys.argv[3])
    else:
        measure(sys.argv[1:])
