"""`--confirm`: the project's own compiler checks the edits of `explain` and `fill`."""

import json
import os

import pytest
from bench.scala import compiler

from dotlog.core.input.text import Text
from dotlog.core.results.reports import Edit, Fix
from dotlog.languages.scala.confirming.blaming import Attempt, judged
from dotlog.languages.scala.confirming.running import Compilation
from dotlog.languages.scala.errors.logs.messages import LoggedError
from support import needs_scala_3, needs_scalac

# dotlog does not know that `@compileTimeOnly` forbids a call, so only a compiler refuses `w.size`.
WRAPPED = """object A {
  class Wrapped { @scala.annotation.compileTimeOnly("no") def size: Int = 1 }
  def first(w: Wrapped): Int = w.sise
  def second(n: Int): Option[Int] = n
}
"""


def log_of(source, errors):
    rows = []
    for marked, said in errors.items():
        line, column, _ = Text(source).place(source.index(marked))
        rows += [f"-- Error: A.scala:{line}:{column - 1} ---", *[f"  |{row}" for row in said]]
    return "\n".join(rows)


LOG = log_of(
    WRAPPED,
    {
        "sise": ["value sise is not a member of A.Wrapped"],
        "n\n": ["Found:    (n : Int)", "Required: Option[Int]"],
    },
)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "A.scala").write_text(WRAPPED)
    (tmp_path / "log").write_text(LOG)


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def assert_only_the_second_is_kept(ran):
    first, second = ran.lines
    assert first["mends"] == [] and first["refused"][0]["text"] == "write `w.size`"
    assert first["refused"][0]["reason"].startswith("the compiler says: no")
    (fix,) = second["mends"]
    assert (fix["text"], fix["type_checked"], fix["confirmed"]) == ("write `Some(n)`", True, False)


@needs_scala_3
def test_the_compiler_of_bloop_drops_a_fix_and_touches_no_file(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("JAVA_HOME", os.path.dirname(os.path.dirname(compiler.java())))
    options = ["-Xsemanticdb", "-semanticdb-target", "meta", "-d", ".", "-color:always"]
    scala = {"jars": compiler.jars(), "options": options}
    module = {"name": "a", "sources": ["A.scala"], "classpath": compiler.standard_jars()}
    (tmp_path / ".bloop").mkdir()
    (tmp_path / ".bloop/a.json").write_text(json.dumps({"project": module | {"scala": scala}}))
    before = files_in(tmp_path)
    assert_only_the_second_is_kept(cli("explain", "log", "--confirm", "--json"))
    assert files_in(tmp_path) == before


@needs_scalac
def test_the_scalac_on_the_path_drops_a_fill(cli, tmp_path):
    source = WRAPPED.replace("w.sise", "???").replace("= n\n", "= ???\n")
    source = source.replace("Int = 1", "Size = null").replace("Wrapped): Int", "Wrapped): Size")
    (tmp_path / "A.scala").write_text(f"{source}trait Size")
    dropped, kept = cli("fill", "A.scala", "--confirm", "--json", "--in-place").lines
    assert [answer["type_checked"] for answer in kept["answers"]] == [True]
    assert dropped["answers"] == [] and dropped["refused"][0]["text"] == "w.size"
    assert "Some(n)" in (written := (tmp_path / "A.scala").read_text()) and "Size = ???" in written


@pytest.mark.parametrize("words", [("explain", "log"), ("fill", "A.scala")])
def test_without_a_compiler_it_says_so(cli, tmp_path, monkeypatch, words):
    monkeypatch.setenv("PATH", str(tmp_path))
    ran = cli(*words, "--confirm")
    assert ran.status == 2 and "needs a compiler, and there is none" in ran.err and not ran.out


@pytest.mark.parametrize(
    ("output", "reason"),
    [
        ("bad option: -Xmagic", "the compiler failed: bad option: -Xmagic"),
        ("/x/B.scala:1: error: ';' expected", "stopped before it checked the types, at B.scala:1"),
    ],
)
def test_a_run_that_checks_nothing_confirms_nothing(cli, tmp_path, monkeypatch, output, reason):
    (scalac := tmp_path / "scalac").write_text(f'#!/bin/sh\necho >>runs\necho "{output}"\nexit 1\n')
    scalac.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    ran = cli("explain", "log", "--confirm", "--diff")
    assert not ran.out and ran.err.count(reason) == 2
    assert (tmp_path / "runs").read_text() == "\n"


@pytest.mark.parametrize(
    ("script", "told"),
    [("exit 0", "`Some(n)` (the compiler accepts it)"), ("exec sleep 600", "did not end in 1 sec")],
)
def test_only_a_run_that_ends_well_confirms(cli, tmp_path, monkeypatch, script, told):
    (scalac := tmp_path / "scalac").write_text(f"#!/bin/sh\n{script}\n")
    scalac.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    if "sleep" in script:
        monkeypatch.setattr("dotlog.languages.scala.confirming.running.strategy", lambda _: 1)
    assert told in cli("explain", "log", "--confirm").out


SOURCE = Text(
    "object A {\n  def f: Int = one\n  def g[T](t: T): Int = {\n    old\n    two\n  }\n"
    "  def h: Int = g(1)\n  def k: Int = other\n}\n",
    "A.scala",
)


class Reporting:
    """Stands for a compiler that refuses some words."""

    def __init__(self, word):
        self.word = word

    def compile(self, sources):
        line, column, _ = sources[0].place(sources[0].content.index(self.word))
        return Compilation([[LoggedError("A.scala", line, column, "no")]], None)


@pytest.mark.parametrize(
    ("word", "blamed"),
    [("1111", ["f"]), ("two", ["g"]), ("old", []), ("g(1)", ["g"]), ("other", ["g"])],
)
def test_an_error_counts_against_the_fix_that_can_have_caused_it(word, blamed):
    at = SOURCE.content.index
    attempts = [
        Attempt(Fix("f", SOURCE, (Edit(at("one"), at("one") + 3, "\n1111"),)), at("one")),
        Attempt(Fix("g", SOURCE, (Edit(at("]"), at("]"), ": Show"),)), at("two")),
    ]
    refused = judged(Reporting(word), [SOURCE], attempts, {(SOURCE, 4)}).refused
    assert [attempt.fix.title for attempt in refused] == blamed
