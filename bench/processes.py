"""Whole processes: starting, a large program, a long batch, and the fuzzer."""

from __future__ import annotations

import json
import sys
import tempfile
from pathlib import Path
from statistics import median

from bench.growth import context_length
from bench.measuring import DOTLOG, as_lines, batch, median_seconds, report, timed

_MODULES, _GROUP = 200, 10
_SEEDS = range(5)


def start() -> None:
    imports = [sys.executable, "-c", "import pyswip, lark"]
    ours, theirs = median_seconds(
        [[*DOTLOG, "ask", "x: {A <: Bot} |- x.A <: {a: Top}"], imports], 21
    )
    report("one small query, over importing pyswip and lark", f"{ours / theirs:.2f} ({ours:.3f} s)")


def _programs() -> tuple[str, str]:
    """Modules in groups in one root. Each has a type, and two functions over its neighbour's."""

    def path(i: int) -> str:
        return f"root.g{i % _MODULES // _GROUP}.m{i % _MODULES}"

    dot, scala = [], []
    for group in range(_MODULES // _GROUP):
        ours, theirs = [], []
        for i in range(group * _GROUP, (group + 1) * _GROUP):
            other = f"{path(i + 1)}.T"
            ours.append(
                f"m{i} = new {{m => T = {{next: {other}}}; "
                f"make: {other} -> m.T = fun(x: {other}) let r = new {{next = x}} in r; "
                f"step: m.T -> {other} = fun(x: m.T) x.next}}"
            )
            theirs.append(
                f"object m{i} {{ trait T {{ val next: {other} }}; "
                f"def make(x: {other}): T = new T {{ val next: {other} = x }}; "
                f"def step(x: T): {other} = x.next }}"
            )
        dot.append(f"g{group} = new {{{'; '.join(ours)}}}")
        scala.append(f"object g{group} {{ {'; '.join(theirs)} }}")
    return (
        f"def all_modules = new {{root => {'; '.join(dot)}}}",
        f"object root {{ {'; '.join(scala)} }}",
    )


def modules() -> None:
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, "modules.dot"), Path(folder, "modules.scala")]
        for file, text in zip(files, _programs(), strict=True):
            file.write_text(text)
        # Left alone, the JVM reserves more address space than a measured process may have.
        scalac = ["scalac", "-J-Xmx1g", "-Ystop-after:typer", str(files[1])]
        commands = [[*DOTLOG, "run", str(files[0])], scalac]
        if any(timed(command).status for command in commands):
            raise SystemExit("the generated program does not check")
        ours, theirs = median_seconds(commands, 15)
    report(
        "200 modules, beside scalac",
        f"{theirs / ours:.1f} times faster ({ours:.2f} s against {theirs:.2f} s)",
    )


def long_batch() -> None:
    def peak(count: int) -> float:
        asks = [
            {"ask": f"x{i}: {{A{i} <: {{f{i}: Top}}}} |- x{i}.A{i} <: {{f{i}: Top}}"}
            for i in range(count)
        ]
        return timed([*DOTLOG, "batch"], as_lines(asks, derivation=False)).megabytes

    short, long = peak(10_000), peak(100_000)
    report("memory of 100,000 lines, over 10,000", f"{long / short:.2f} ({long:.0f} MB)")


def one_environment() -> None:
    context = context_length(2_000).partition("|-")[0]
    asks = [{"ask": f"x{i}.A <: {{b: Top}}", "program": f"assume {context}"} for i in range(100)]
    first, *later = [
        result["stats"]["seconds"] for result in batch(as_lines(asks, derivation=False))[1]
    ]
    report(
        "the first query in 2,000 bindings, over a later one",
        f"{first / median(later):.0f} ({first:.2f} s)",
    )


def fuzzing() -> None:
    faults = dict.fromkeys(
        ["loose-definitions", "naive-paths", "covariant-parameter", "proj"], "pdot"
    )
    for name, calculus in (faults | dict.fromkeys(["inversion", "no-sngl-self"], "cdot")).items():
        options = ["--rules", f"unsound-{name}", "-c", calculus]
        runs = [
            timed([*DOTLOG, "fuzz", "--json", "--seed", str(seed), *options]) for seed in _SEEDS
        ]
        seconds = [run.seconds for run in runs]
        found = f"{sum(run.status == 1 for run in runs)} of {len(runs)} seeds find one"
        report(
            f"unsound-{name}",
            f"{found}; median {median(seconds):.1f} s, longest {max(seconds):.1f} s",
        )
    for name in ("dsub", "dot", "pdot", "cdot", "pidot"):
        found = json.loads(timed([*DOTLOG, "fuzz", "--json", "-c", name]).output)
        report(f"fuzzing {name}", f"{found}")
