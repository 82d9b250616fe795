"""Programs that match on GADTs, and terms under assumptions."""

from __future__ import annotations

import re
import tempfile
from pathlib import Path

from bench.measuring import (
    DOTLOG,
    ROOT,
    TRIVIAL,
    as_lines,
    batch,
    cases,
    median_seconds,
    report,
    timed,
)

_ROUNDS = 7


def _tenfold(encoding: str) -> str:
    """The definitions after those of the data types, ten times over."""
    lines = encoding.splitlines()
    definitions = [
        line for line in lines if line.startswith("def ") and not re.match(r"def (lib|env) ", line)
    ]
    return "\n".join(lines + definitions * 9)


def encodings() -> None:
    files = [ROOT / "specs/cases/leibniz.gadt", *sorted((ROOT / "specs/encodings").iterdir())]
    with tempfile.TemporaryDirectory() as folder:
        for file in files:
            encoding = timed([*DOTLOG, "translate", str(file)]).output
            commands = [TRIVIAL]
            for name, text in (("once.dot", encoding), ("tenfold.dot", _tenfold(encoding))):
                Path(folder, name).write_text(text)
                commands.append([*DOTLOG, "run", str(Path(folder, name))])
                if timed(commands[-1]).status:
                    raise SystemExit(f"{file.name} does not check")
            trivial, once, tenfold = median_seconds(commands, _ROUNDS)
            figures = f"{once / trivial:.1f} times a trivial query ({once:.2f} s)"
            report(
                file.name,
                f"{figures}; with ten times the definitions, {tenfold / once:.1f} times that",
            )


def terms() -> None:
    for name in ("terms", "terms-bare", "programs", "library-calls", "scala"):
        queries = cases(name)
        run, results = batch(as_lines(queries, timeout=3, derivation=False))
        verdicts = [result["verdict"] for result in results]
        right = sum(
            verdict == query["expect"] for verdict, query in zip(verdicts, queries, strict=True)
        )
        report(
            name,
            f"{right} of {len(queries)} as expected, "
            f"{verdicts.count('unknown')} unknown, {run.seconds:.1f} s",
        )
