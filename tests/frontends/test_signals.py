"""Signals that come at a bad moment, and options that a command has no use for."""

import signal
import subprocess
import sys
import time

import pytest

from support import DOTLOG, ENDLESS, process

TERMINATED_WHILE_SAVING = """
import os, signal, sys
from dotlog.frontends.saving import write_whole
os.fsync = lambda _: signal.raise_signal(signal.SIGTERM)
write_whole(sys.argv[1], b"new")
"""


def test_sigterm_leaves_a_whole_file_and_nothing_else(tmp_path):
    (file := tmp_path / "A.scala").write_text("old")
    ran = process("-c", TERMINATED_WHILE_SAVING, file, command=[sys.executable])
    assert ran.status == -signal.SIGTERM
    assert list(tmp_path.iterdir()) == [file] and file.read_text() == "new"


def test_ctrl_c_ends_the_process_whenever_it_comes():
    for hundredths in range(4, 34, 2):
        with subprocess.Popen(
            [*DOTLOG, "ask", ENDLESS, "-c", "cdot"], stderr=subprocess.PIPE
        ) as run:
            time.sleep(hundredths / 100)
            run.send_signal(signal.SIGINT)
            # Before dotlog's first line, Python's own handling gives 1 or the signal.
            assert run.wait(60) in (130, 1, -signal.SIGINT)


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
        and next(one for one in words if one.startswith("-") and one != "-c") in ran.err
    )
