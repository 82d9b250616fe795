"""Batch lines: in order, one bad line costing no other, here and on workers."""

import json
import os
import pty
import signal
import subprocess
import sys
import termios
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context
from pathlib import Path

import pytest

import dotlog
from dotlog.services.batching import lines as answering
from dotlog.services.batching import workers
from support import DOTLOG, ENDLESS, SMALL, cases, pigeonhole, process

QUERIES = cases("papers")[::4]
LINES = "".join(json.dumps(query) + "\n" for query in QUERIES)


def verdicts(results):
    return [(result.get("id"), result["verdict"]) for result in results]


EXPECTED = [(query["id"], query["expect"]) for query in QUERIES]


def test_bad_lines_get_errors_and_the_run_goes_on():
    bad = [
        "not json",
        "[1]",
        "{}",
        '{"ask": 1}',
        '{"ask": "Top <: Top", "limit": 0}',
        "[" * 100_000,
    ]
    bad += [
        '{"ask": "Top <: Top", "calculus": []}',
        '{"ask": "Top <: Top", "timeout": NaN}',
        '{"ask": "\\ud800"}',
    ]
    bad += ['{"ask": "Top <: Top", "program": "def x = y"}']
    ran = process("batch", given="\n".join([*bad, "", json.dumps({"id": [1], "ask": SMALL})]))
    assert ran.status == 0
    assert verdicts(ran.lines) == [(None, "error")] * len(bad) + [([1], "yes")]
    assert all({"message", "line", "column"} <= result["error"].keys() for result in ran.lines[:-1])


def test_a_lines_own_options():
    lines = [
        {"ask": SMALL, "derivation": False},
        {"ask": "? : Top", "limit": 2},
        {"ask": ENDLESS, "calculus": "cdot", "steps": 9},
    ]
    bare, limited, stopped = dotlog.batch(lines)
    assert bare["verdict"] == "yes" and "derivation" not in bare
    assert len(limited["answers"]) == 2 and limited["complete"] is False
    assert stopped["verdict"] == "unknown"


def test_an_error_after_a_long_context_keeps_its_place():
    context = ", ".join(f"x{i}: Top" for i in range(400))
    good, bad = dotlog.batch([{"ask": f"{context} |- {end}"} for end in ("x7 : Top", "y : Top")])
    assert dotlog.verify(good) and bad["error"]["column"] == len(context) + 5


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_each_result_is_flushed_before_the_next_line_is_read(jobs):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([*DOTLOG, "batch", "--jobs", jobs], **pipes) as child:
        for number in range(2):
            print(json.dumps({"id": number, "ask": SMALL}), file=child.stdin, flush=True)
            assert json.loads(child.stdout.readline())["id"] == number
        child.stdin.close()
        assert child.wait(60) == 0


def test_jobs_keep_the_order():
    assert verdicts(process("batch", "--jobs", 2, given=LINES).lines) == EXPECTED


def test_any_executor():
    with ThreadPoolExecutor(3) as executor:
        assert verdicts(dotlog.batch(QUERIES, executor)) == EXPECTED


def answer_or_die(number, line, defaults):
    """Ends its process on the line `deadly`, and on a line that names a missing file, once."""
    query = json.loads(line)
    if "marker" in query and not Path(query["marker"]).exists():
        Path(query["marker"]).touch()
        os._exit(1)
    if query["id"] == "deadly":
        os._exit(1)
    return answering.answer_line(number, line, defaults)


def survives_deaths(executor, tmp_path):
    risky = [
        {"id": "unlucky", "ask": SMALL, "marker": str(tmp_path / "died")},
        {"id": "deadly", "ask": SMALL},
    ]
    found = verdicts(dotlog.batch(QUERIES[:3] + risky + QUERIES[3:6], executor))
    assert found == [*EXPECTED[:3], ("unlucky", "yes"), ("deadly", "error"), *EXPECTED[3:6]]


@pytest.mark.slow
def test_a_dead_process_costs_no_result(monkeypatch, tmp_path):
    monkeypatch.setattr(workers, "answer_line", answer_or_die)
    with ProcessPoolExecutor(2, get_context("spawn")) as executor:
        survives_deaths(executor, tmp_path)


@pytest.mark.slow
def test_dask(monkeypatch, tmp_path):
    import dask
    from distributed import LocalCluster

    local = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "n_workers": 2,
        "threads_per_worker": 1,
    }
    # Dask counts a death against every line that the worker held.
    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 0}),
        LocalCluster(**local) as cluster,
    ):
        ran = process("batch", "--scheduler", cluster.scheduler_address, given=LINES)
        assert verdicts(ran.lines) == EXPECTED
        monkeypatch.setattr(workers, "answer_line", answer_or_die)
        with workers.dask_executor(cluster.scheduler_address) as executor:
            survives_deaths(executor, tmp_path)


@pytest.mark.slow
def test_a_long_run_shows_progress_on_a_terminal():
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    slow = json.dumps({"ask": pigeonhole(30), "timeout": 1.5})
    done = subprocess.run(
        [*DOTLOG, "batch"], input=slow, stdout=subprocess.PIPE, stderr=theirs, text=True
    )
    os.close(theirs)
    assert b"1 lines" in os.read(ours, 1000) and json.loads(done.stdout)["verdict"] == "unknown"
    os.close(ours)


@pytest.mark.parametrize("is_searching", [True, False])
def test_ctrl_c_ends_a_batch_and_keeps_its_results(is_searching):
    queries = [{"ask": SMALL}]
    if is_searching:
        queries.append({"ask": pigeonhole(30), "timeout": 600})
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([*DOTLOG, "batch"], text=True, **pipes) as child:
        try:
            print(*map(json.dumps, queries), sep="\n", file=child.stdin, flush=True)
            assert json.loads(child.stdout.readline())["verdict"] == "yes"
            child.send_signal(signal.SIGINT)
            assert (child.wait(60), child.stderr.read()) == (130, "")
        finally:
            child.kill()


def test_an_id_comes_back_as_it_was_written():
    ids = ["1e999", "0.10000000000000000001", '"a\\u00a0b"', '{"n": [1.0, -0.0]}']
    lines = "".join(f'{{"id": {identifier},\u00a0"ask": "Top <: Top"}}\n' for identifier in ids)
    lines += '{"id": "c\u00a0d", "ask": "Top <: Top"}'
    *results, last = process("batch", given=lines, encoding="utf-8").out.splitlines()
    assert all(
        f'"id": {identifier},' in result for identifier, result in zip(ids, results, strict=True)
    )
    assert json.loads(last)["id"] == "c\u00a0d"
    assert next(dotlog.batch([{"id": float("inf"), "ask": SMALL}]))["id"] == float("inf")


def test_windows_takes_at_most_61_jobs(monkeypatch):
    from dotlog.core.running import processes

    monkeypatch.setattr(processes, "ProcessPoolExecutor", lambda jobs, *_: jobs)
    monkeypatch.setattr(processes.sys, "platform", "win32")
    assert processes.process_pool(100) == 61


def cannot_import(*_):
    raise ModuleNotFoundError("No module named 'dotlog'")


def test_a_failure_to_import_is_no_death(monkeypatch):
    monkeypatch.setattr(workers, "answer_line", cannot_import)
    with ThreadPoolExecutor(1) as executor:
        (result,) = dotlog.batch([{"ask": SMALL}], executor)
    assert "cannot import dotlog" in result["error"]["message"]


@contextmanager
def scheduler(tmp_path, preamble=""):
    """One on the loopback address, with no worker."""
    file = tmp_path / "scheduler.json"
    start = f"import sys; {preamble}from distributed.cli.dask_scheduler import main; main()"
    options = ["--host", "127.0.0.1", "--port", "0", "--no-dashboard", "--scheduler-file", file]
    options += ["--dashboard-address", "127.0.0.1:0"]
    with subprocess.Popen(
        [sys.executable, "-c", start, *options], stderr=subprocess.DEVNULL
    ) as server:
        try:
            while not (file.exists() and file.read_text().endswith("}")):
                assert server.poll() is None
                time.sleep(0.1)
            yield server, json.loads(file.read_text())["address"]
        finally:
            server.kill()


@pytest.mark.slow
def test_a_scheduler_without_dotlog_is_named(tmp_path):
    with scheduler(tmp_path, "sys.modules['dotlog'] = None; ") as (_, address):
        ran = process("batch", "--scheduler", address, given=LINES)
    assert ran.status == 2 and "not installed on the Dask scheduler" in ran.err


@pytest.mark.slow
def test_a_batch_outlives_its_scheduler(tmp_path):
    with scheduler(tmp_path) as (server, address), workers.dask_executor(address) as executor:

        def queries():
            yield from QUERIES[:3]
            server.kill()
            yield from QUERIES[3:6]

        assert verdicts(dotlog.batch(queries(), executor)) == EXPECTED[:6]
