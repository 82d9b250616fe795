"""The commands, as a user and a script see them."""

import os
import pty
import signal
import subprocess
import sys

import pytest

from support import DOTLOG, ENDLESS, SMALL, SPECS, pigeonhole, process


@pytest.mark.parametrize(
    ("words", "status", "shown"),
    [
        (["subtype", "Bot", "Top"], 0, "yes"),
        (["subtype", "Top", "Bot"], 1, "no"),
        (["check", "x.a", "Top", "-e", "x: {a: Top}"], 0, "yes"),
        (["check", "fun(t: {A}) fun(x: t.A) x"], 0, "all(t: {A}) t.A -> t.A"),
        (["check", "x.b", "-e", "x: {a: Top}", "--why"], 1, "no field `b`"),
        (["types", "x", "-e", "x: {a: Top; B}", "-n", 2], 0, "{a: Top}   // basis"),
        (["synth", "t.A -> t.A", "-e", "t: {A}"], 0, "fun(x: t.A) x"),
        (["ask", "-c", "cdot", "--steps", 100, ENDLESS], 3, "raise --steps"),
        (["ask", "-f", SPECS / "programs/keys.dot", "main : hashKeys.Key"], 0, "yes"),
    ],
)
def test_questions(cli, engine, words, status, shown):
    ran = cli(*words, "--engine", engine)
    assert ran.status == status and shown in ran.out


def test_a_question_ends_at_its_time_limit(cli, engine, counting_clock):
    ran = cli("ask", "-c", "cdot", "--timeout", 0.01, pigeonhole(30), "--engine", engine)
    assert ran.status == 3 and "raise --timeout" in ran.out


@pytest.mark.parametrize(
    ("words", "shown"),
    [
        (["ask", "Top <:"], "line 1, column 7"),
        (["ask", "Top <: Top", "-e", "x: y.A"], "--env, line 1, column 4"),
        (["ask", "Top <: Top", "-c", "java"], "no calculus"),
        (["ask", "Top <: Top", "--timeout", "0"], "not positive"),
        (["ask"], "needs a query"),
        (["run", "missing.dot"], "missing.dot: cannot read"),
        (["batch", "missing.jsonl"], "cannot read"),
        (["synth", "Top", "--using", "x"], "not bound"),
        ([], "usage"),
    ],
)
def test_bad_input(cli, words, shown):
    ran = cli(*words)
    assert ran.status == 2 and shown in ran.err and not ran.out


def test_an_error_is_json_too(cli):
    result = cli("ask", "Top <: x.A", "--json").json
    assert result["verdict"] == "error" and result["error"]["column"] == 8


def test_run_reports_every_bad_item(cli, tmp_path):
    file = tmp_path / "bad.dot"
    file.write_text("def a: Bot = fun(x: Top) x\nask y.A <: Top\nask a : Bot\ntype T = \n")
    ran = cli("run", file)
    assert ran.status == 2 and "yes" in ran.out
    assert [f"line {n}," in ran.err for n in (1, 2, 3, 4)] == [True, True, False, True]
    file.write_text("def a: Bot = fun(x: Top) x")
    assert cli("run", file).status == 1


def test_standard_input():
    assert process("ask", "-", given=SMALL).status == 0
    assert process("verify", "-", given=process("ask", SMALL, "--json").out).status == 0


def test_help_imports_nothing_heavy():
    imported = process("--help", command=[sys.executable, "-X", "importtime", *DOTLOG[1:]]).err
    assert "argparse" in imported and "lark" not in imported and "pyswip" not in imported


@pytest.mark.slow
def test_ctrl_c_stops_a_search(engine, tmp_path):
    file = tmp_path / "long.dot"
    file.write_text(f"ask {pigeonhole(30)}")
    words = [*DOTLOG, "run", file, "--timeout", "600", "--engine", engine]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        child.stdout.readline()
        with pytest.raises(subprocess.TimeoutExpired):
            child.wait(1)
        child.send_signal(signal.SIGINT)
        try:
            assert child.wait(60) == 130 and child.stderr.read() == b""
        finally:
            child.kill()


def test_a_closed_pipe_ends_quietly():
    words = [*DOTLOG, "synth", "Top", "-n", "100000"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        child.stdout.readline()
        child.stdout.close()
        assert child.wait(60) == 141 and b"Error" not in child.stderr.read()


def on_a_terminal(*words, **variables):
    ours, theirs = pty.openpty()
    settings = {**os.environ, "TERM": "xterm", "PYTHONUTF8": "1", "NO_COLOR": "", **variables}
    subprocess.run([*DOTLOG, *words], stdout=theirs, env=settings, check=True)
    shown = os.read(ours, 10_000).decode()
    os.close(ours)
    os.close(theirs)
    return shown


def test_colour_and_symbols_only_on_a_terminal():
    assert "\x1b[" in (shown := on_a_terminal("ask", SMALL, "--why")) and "⊥" in shown
    plain = on_a_terminal("ask", SMALL, "--why", "--ascii", NO_COLOR="1")
    assert plain.isascii() and "\x1b" not in plain
    assert process("ask", SMALL, "--why").out.splitlines() == plain.splitlines()


def test_an_internal_error_does_not_read_as_no(cli, monkeypatch):
    monkeypatch.setattr("dotlog.frontends.cli.terminal.Terminal.say", lambda *_: 1 / 0)
    ran = cli("subtype", "Bot", "Top")
    assert ran.status == 70
    assert "ZeroDivisionError" in ran.err
    assert "Traceback" not in ran.err


@pytest.mark.parametrize("error", [MemoryError, RecursionError])
def test_a_lack_of_memory_is_no_internal_error(cli, monkeypatch, error):
    def exhausted(*_):
        raise error

    monkeypatch.setattr("dotlog.frontends.cli.terminal.Terminal.say", exhausted)
    ran = cli("subtype", "Bot", "Top")
    assert (ran.status, ran.err) == (3, "dotlog: memory ran out\n")
