"""The REPL: its dialogue, and one visit through a real terminal."""

import os

import pexpect
import pytest

from dotlog.core.running.options import Options
from dotlog.core.workspace import Setting
from dotlog.frontends.repl.dialogue import Dialogue
from dotlog.languages import open_workspace
from support import DOTLOG, SPECS, pigeonhole, process


@pytest.fixture
def talk():
    said = []
    dialogue = Dialogue(
        open_workspace(Setting(), Options()), Options(limit=2), said.append, ascii=True
    )

    def say(line):
        said.clear()
        dialogue.take(line)
        return "\n".join(said)

    say.dialogue = dialogue
    return say


def test_items_queries_and_undo(talk):
    talk("assume x: {a: Top; B}")
    assert talk("def y = x.a") == "y: Top"
    assert "does not check" in talk("def z: Bot = x")
    assert talk("x : ?").startswith("{a: Top; B}") and talk(":more").startswith("{B}")
    assert "[And2-<:]" in talk(":why 3")
    assert talk("ask x : {b: Top}").startswith("no") and "no field `b`" in talk(":why")
    talk(":undo")
    assert talk(":env") == "calculus pdot\nassume x: {a: Top; B}"


def test_what_is_saved_loads_again(talk, tmp_path):
    talk(f":load {SPECS / 'programs/booleans.dot'}")
    before = talk(":env")
    talk(f":save {tmp_path / 'saved.dot'}")
    talk(":undo")
    assert talk(":env") == "calculus pdot"
    talk(f":load {tmp_path / 'saved.dot'}")
    assert talk(":env") == before and before.startswith("calculus dot\ntype If")


def test_a_failed_save_leaves_the_old_file(talk, tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (file := tmp_path / "kept.dot").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    assert "No space left" in talk(f":save {file}")
    assert file.read_text() == "old" and list(tmp_path.iterdir()) == [file]


def test_completion(talk):
    talk("assume keys: {s => Key; inner: {hash: Top}}")

    def words(before):
        return [word for word, _ in talk.dialogue.completions(before)]

    assert words("ask ke") == ["keys"] and words(":sa") == [":save"]
    assert words("x: keys.K") == ["Key"] and words("keys.inner.") == ["hash", "type"]


def test_unfinished_input_goes_on():
    assert [
        open_workspace(Setting(), Options()).is_unfinished(line)
        for line in ("def f =", "x: {a: Top", "Top <: Top", "Top <: )")
    ] == [True, True, False, False]
    assert process("repl", given="assume x: {a:\n Top}\nx.a : Top\n").out == "yes\n"


def test_on_a_terminal(tmp_path):
    (hard := tmp_path / "hard.dot").write_text(f"def before = fun(x: Top) x\nask {pigeonhole(30)}")
    settings = {
        **os.environ,
        "XDG_STATE_HOME": str(tmp_path),
        "TERM": "xterm",
        "PROMPT_TOOLKIT_NO_CPR": "1",
    }
    child = pexpect.spawn(
        DOTLOG[0],
        [*DOTLOG[1:], "repl", "--timeout", "600"],
        env=settings,
        timeout=60,
        encoding="utf-8",
    )
    try:
        for keys, shown in [
            ("def kept = new {Member = Top;\rb = fun(x: Top) x}\r", "kept: {s =>"),
            (f":load {hard}\r", "before: Top -> Top"),
            ("\x03", "interrupted"),
            (":env\r", "def before"),
        ]:
            if keys != "\x03":
                child.expect_exact("pdot>")
            child.send(keys)
            child.expect_exact(shown)
        child.expect_exact("pdot>")
        child.send("kept.Mem\t")
        child.expect_exact("ber")
        child.send(" <: Top\r")
        child.expect_exact("yes")
        child.expect_exact("pdot>")
        child.sendeof()
        child.expect(pexpect.EOF)
    finally:
        child.close(force=True)
    assert child.exitstatus == 0 and "kept.Member" in (tmp_path / "dotlog/history").read_text()
