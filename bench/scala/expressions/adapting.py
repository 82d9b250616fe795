"""Expressions at expected types, and arguments in calls, held against whether they compile.

adapting.txt has five paragraphs: declarations; expressions, and the types to try each at; forms
with a `#`, and the arguments to put there.
"""

from __future__ import annotations

import os
import random
from collections import Counter
from collections.abc import Sequence
from itertools import product
from pathlib import Path

import dotlog
from bench.measuring import report
from bench.scala import compiler

_INVALID_ASKED = 1000


def _compared(source: str, rows: Sequence[tuple[str, str]]) -> str:
    """Each row that compiles is asked, and a sample of the others."""
    lines = source.splitlines()
    values = [f"v = ({e})" if t == "?" else f"v: ({t}) = ({e})" for e, t in rows]
    probes = [f"def probe{n}: Unit = {{ val {value} }}" for n, value in enumerate(values)]
    invalid = {n - len(lines) for n in compiler.errors([*lines, *probes], "typer")}
    if min(invalid) < 0:
        raise RuntimeError("the declarations do not compile")
    env = dotlog.Env(scala=source, classpath=os.pathsep.join(compiler.standard_jars()))
    env, counts = env.at(str(len(lines))), Counter[str]()
    sample = random.Random(0).sample(sorted(invalid), min(_INVALID_ASKED, len(invalid)))
    for n in [*[n for n in range(len(rows)) if n not in invalid], *sample]:
        expression, wanted = rows[n]
        verdict = env.ask(ask := f"({expression}) : {wanted}").verdict
        counts[f"{verdict} where it {'fails' if n in invalid else 'compiles'}"] += 1
        if verdict == ("yes" if n in invalid else "no"):
            print(f"{ask}: {verdict}")
    return ", ".join([f"{count} {kind}" for kind, count in sorted(counts.items())])


def measure() -> None:
    source, *paragraphs = Path(__file__).with_suffix(".txt").read_text("utf-8").split("\n\n")
    expressions, types, forms, arguments = [
        paragraph.strip().replace("\n", " ¦ ").split(" ¦ ") for paragraph in paragraphs
    ]
    report("expected types", _compared(source, list(product(expressions, types))))
    calls = [(form.replace("#", argument), "?") for form, argument in product(forms, arguments)]
    report("arguments", _compared(source, calls))
