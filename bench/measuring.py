"""Timing a whole process, and reading the cases."""

from __future__ import annotations

import compileall
import json
import os
import re
import resource
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parent.parent
DOTLOG = [sys.executable, "-m", "dotlog"]
TRIVIAL = [*DOTLOG, "ask", "x: {A <: Bot} |- x.A <: {a: Top}"]
_ADDRESS_SPACE = 12 * 2**30


class Timed(NamedTuple):
    seconds: float
    megabytes: float
    status: int
    output: str
    # In user mode and the system's.
    cpu_seconds: float


def _confine() -> None:
    allowed = resource.getrlimit(resource.RLIMIT_AS)[1]
    limit = _ADDRESS_SPACE if allowed < 0 else min(allowed, _ADDRESS_SPACE)
    resource.setrlimit(resource.RLIMIT_AS, (limit, limit))


def _watch(child: subprocess.Popen[bytes], deadline: float, peaks: list[int]) -> None:
    """The peak that wait4 reports would count this process's memory too, from before the exec."""
    while child.returncode is None:
        with suppress(OSError):
            status = Path(f"/proc/{child.pid}/status").read_text()
            peaks += map(int, re.findall(r"VmHWM:\s*(\d+)", status))
            if time.perf_counter() > deadline:
                os.killpg(child.pid, signal.SIGKILL)
        time.sleep(0.01)


def _cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed(command: Sequence[str], given: str = "", limit: float = 900) -> Timed:
    """Run a command in a folder of its own, with a limit on its time and its memory."""
    with tempfile.TemporaryDirectory() as folder:
        source, sink = Path(folder, "input"), Path(folder, "output")
        source.write_text(given, encoding="utf-8")
        with source.open() as stdin, sink.open("w") as stdout:
            started, before = time.perf_counter(), _cpu_of_children()
            child = subprocess.Popen(
                command,
                stdin=stdin,
                stdout=stdout,
                stderr=subprocess.DEVNULL,
                cwd=folder,
                start_new_session=True,
                preexec_fn=_confine,
            )
            peaks = [0]
            watcher = threading.Thread(target=_watch, args=(child, started + limit, peaks))
            watcher.start()
            status = child.wait()
            seconds = time.perf_counter() - started
            watcher.join()
        cpu_seconds = _cpu_of_children() - before
        return Timed(seconds, max(peaks) / 1024, status, sink.read_text("utf-8"), cpu_seconds)


def median_seconds(commands: Sequence[Sequence[str]], rounds: int, given: str = "") -> list[float]:
    """The commands take turns, so that they share whatever else the machine is doing."""
    times = [[timed(command, given).seconds for command in commands] for _ in range(rounds)]
    return [median(column) for column in zip(*times, strict=True)]


def cases(*names: str) -> list[dict[str, Any]]:
    files = [ROOT / "specs" / "cases" / f"{name}.jsonl" for name in names]
    return [json.loads(line) for file in files for line in file.read_text("utf-8").splitlines()]


def as_lines(queries: Sequence[dict[str, Any]], **added: Any) -> str:
    return "".join(json.dumps(query | added) + "\n" for query in queries)


def batch(lines: str, *options: str) -> tuple[Timed, list[dict[str, Any]]]:
    run = timed([*DOTLOG, "batch", *options], lines)
    return run, [json.loads(line) for line in run.output.splitlines()]


def warm(*options: str) -> None:
    """Compile the Python and the rules, which is done once for an installation."""
    for package in ("bridge", "engine"):
        compileall.compile_dir(ROOT / package, quiet=1)
    asks = [
        {"calculus": case["calculus"], "ask": ask}
        for case in cases("papers")
        for ask in ("{} <: {}", "? : Top")
    ]
    batch(as_lines(asks, limit=1), *options)


def report(work: str, figure: str) -> None:
    print(f"{work}: {figure}", flush=True)
