"""Signals that come at a bad moment, and options that a command has no use for."""

import json
import signal
import subprocess
import sys
import time

import psutil
import pytest

from support import DOTLOG, ENDLESS, process

TERMINATED_WHILE_SAVING = """
import os, signal, sys
from dotlog.frontends.saving import write_whole
os.fsync = lambda _: signal.raise_signal(signal.SIGTERM)
write_whole(sys.argv[1], b"new")
"""

INTERRUPTED_AT_A_BAD_MOMENT = """
import _imp, signal, sys
from dotlog.cli import main

class Doomed:
    def __del__(self):
        signal.raise_signal(signal.SIGINT)

def watch(frame, event, called):
    if "dotlog_engine.swi.connection" not in sys.modules:
        return
    if moment == "finalises":
        sys.setprofile(None)
        Doomed()
    elif event == "c_return" and called is _imp.acquire_lock and frame.f_code.co_name == "cb":
        sys.setprofile(None)
        signal.getsignal(signal.SIGINT)(signal.SIGINT, frame)

moment = sys.argv.pop(1)
sys.setprofile(watch)
sys.exit(main())
"""


def test_sigterm_leaves_a_whole_file_and_nothing_else(tmp_path):
    (file := tmp_path / "A.scala").write_text("old")
    ran = process("-c", TERMINATED_WHILE_SAVING, file, command=[sys.executable])
    assert ran.status == -signal.SIGTERM
    assert list(tmp_path.iterdir()) == [file] and file.read_text() == "new"


@pytest.mark.slow
def test_ctrl_c_ends_the_process_whenever_it_comes():
    for hundredths in range(4, 34, 2):
        with subprocess.Popen(
            [*DOTLOG, "ask", ENDLESS, "-c", "cdot"], stderr=subprocess.PIPE
        ) as run:
            time.sleep(hundredths / 100)
            run.send_signal(signal.SIGINT)
            try:
                # Before dotlog's first line, Python's own handling gives 1 or the signal; or it
                # drops the signal, and the time runs out.
                assert run.wait(60) in (130, 1, -signal.SIGINT, 3)
            finally:
                run.kill()


@pytest.mark.parametrize("moment", ["holds_the_import_lock", "finalises"])
def test_ctrl_c_is_not_lost_where_python_drops_exceptions(moment):
    words = ["-c", INTERRUPTED_AT_A_BAD_MOMENT, moment, "ask", ENDLESS, "-c", "cdot"]
    ran = process(*words, command=[sys.executable])
    assert (ran.status, ran.err) == (130, "")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "ending"),
    [("batch", "SIGTERM"), ("batch", "SIGKILL"), ("fuzz", "SIGHUP")],
)
def test_workers_end_with_their_parent(command, ending):
    words = {"batch": ["--timeout", "9999"], "fuzz": ["--seconds", "9999"]}[command]
    lines = [json.dumps({"ask": ask}) for ask in ("Bot <: Top", ENDLESS, ENDLESS)]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    started = [*DOTLOG, command, "--jobs", "2", "-c", "cdot", *words]
    # Under nohup the command would inherit that SIGHUP is ignored.
    before = signal.signal(signal.SIGHUP, signal.SIG_DFL)
    run = psutil.Popen(started, text=True, **pipes)
    signal.signal(signal.SIGHUP, before)
    if command == "batch":
        print(*lines, sep="\n", file=run.stdin, flush=True)
        assert json.loads(run.stdout.readline())["verdict"] == "yes"
    # Two workers, and multiprocessing's tracker of resources.
    while len(children := run.children()) < 3:
        time.sleep(0.01)
    run.send_signal(getattr(signal, ending))
    try:
        # The children hold the pipes too, so this returns only when all of them have ended.
        _, complaints = run.communicate(timeout=300)
    finally:
        for child in filter(psutil.Process.is_running, children):
            child.kill()
    assert run.returncode == -getattr(signal, ending)
    assert ending == "SIGKILL" or not complaints


@pytest.mark.parametrize(
    "words",
    [
        ["fill", "A.scala", "--at", "A.scala:1"],
        ["explain", "--format", "coq"],
        ["verify", "-e", "x: Top"],
        ["rules", "--why"],
        ["translate", "--json"],
        ["subtype", "Top", "Top", "--skips"],
        ["synth", "Int", "-c", "scala", "--allow-loops"],
    ],
)
def test_an_option_that_would_be_ignored_is_refused(cli, words):
    ran = cli(*words)
    assert (
        ran.status == 2
        and next(word for word in words if word.startswith("-") and word != "-c") in ran.err
    )
