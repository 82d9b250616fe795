"""The syntax of Scala up to 3.8, explicit nulls, and libraries as real machines have them."""

import os
import time
import zipfile

import pytest
from bench.scala import compiler

import dotlog
from dotlog.core.input.text import reading_progress
from dotlog.languages.scala.compiled.binary import selection
from dotlog.languages.scala.compiled.jdk import find_jdk
from dotlog.languages.scala.trees import Package, Single
from support import needs_scala_3, process

SOURCE = """trait Ord[A]; trait A; trait B
object O:
  given g: A => B = ???
  given h: [T: Ord] => (a: A) => Ord[List[T]] = ???
  given k: [T] => Ord[T] => Ord[Set[T]]:
    def x: Int = 1
  given n: Ord[Long]:
    def x: Int = 1
  given c: () => A = ???
  given plain: (A => B) = ???
  def f[T: {Ord as ord, Ord}](x: T): T =
    x
into trait Mod
type Person = (name: String, age: Int)
"""


def test_a_conditional_given_is_a_method(cli, tmp_path):
    (file := tmp_path / "A.scala").write_text(SOURCE)
    ran = cli("types", "O", "--members", "-f", file)
    rows = [" ".join(row.split()) for row in ran.out.splitlines()]
    assert (
        rows[:6]
        == [
            "def g (using A): B",
            "def h [T](using Ord[T], a: A): Ord[List[T]]",
            "def k [T](using Ord[T]): Ord[Set[T]]",
            "object n",
            "def c : A",
            "val plain : A => B",
        ]
        and not ran.err
    )


@pytest.mark.parametrize(
    ("query", "verdict"),
    [
        ("ord : Ord[T]", "yes"),
        ("Mod <: Conversion.into[Mod]", "yes"),
        ("Conversion.into[Mod] <: Mod", "no"),
        ("(String, Int) <: Person", "yes"),
        ("Person <: (String, Int)", "no"),
        ("Person <: (name: AnyRef, age: Int)", "yes"),
        ("Person <: (age: String, name: Int)", "no"),
    ],
)
def test_newer_syntax(query, verdict):
    assert dotlog.Env(scala=SOURCE).at(12).ask(query).verdict == verdict


def test_explicit_nulls(cli):
    assert cli("subtype", "Null", "String", "-c", "scala").status == 0
    assert cli("subtype", "Null", "String", "--explicit-nulls").status == 1
    assert cli("subtype", "Null", "String | Null", "--explicit-nulls").status == 0
    assert not dotlog.Env(scala="//> using options -Yexplicit-nulls").subtype("Null", "AnyRef")
    line = {"scala": "class A", "ask": "Null <: A"}
    plain, explicit = dotlog.batch([line, line | {"explicit_nulls": True}])
    assert explicit["verdict"] == "no" and not dotlog.verify(plain | {"explicit_nulls": True})


@pytest.mark.skipif(not find_jdk(), reason="there is no JDK")
def test_under_explicit_nulls_java_may_give_null():
    query = "java.io.File <: Any { def getName(): String }"
    assert [
        dotlog.Env(explicit_nulls=is_explicit, scala="").ask(query).verdict
        for is_explicit in (False, True)
    ] == ["yes", "no"]


def test_an_impure_function_is_a_function():
    assert selection(Single(Package("scala")), "ImpureFunction1").name == "Function1"


def compiled(folder, source):
    (folder / "classes").mkdir(exist_ok=True)
    (folder / "A.scala").write_text(source)
    assert compiler.compiled("-d", folder / "classes", folder / "A.scala").status == 0
    return {file.name: file.read_bytes() for file in (folder / "classes").glob("*.tasty")}


def write_jar(path, entries):
    with zipfile.ZipFile(path, "w") as jar:
        for name, data in entries.items():
            jar.writestr(name, data)


@pytest.fixture(scope="module")
def classes(tmp_path_factory):
    source = "class Pet; class Cat extends Pet; class Has { type R = { type K; def k: K } }"
    return compiled(tmp_path_factory.mktemp("classes"), source)


@needs_scala_3
def test_a_refinement_that_speaks_of_itself_and_a_newer_minor_version(classes, tmp_path):
    newer = {name: data[:5] + bytes([0x80 + 30]) + data[6:] for name, data in classes.items()}
    write_jar(jar := tmp_path / "a.jar", newer)
    env = dotlog.Env(classpath=[jar, *compiler.standard_jars()])
    assert env.ask("Has#R <: AnyRef { type K }") and env.ask("Cat <: Pet")


@needs_scala_3
@pytest.mark.parametrize(
    "query",
    [
        "dotty.tools.dotc.ast.untpd.Function <: dotty.tools.dotc.ast.untpd.Tree",
        "Tuple.Map[(Int, String), Option] <: (Option[Int], Option[String])",
    ],
)
def test_the_compilers_own_jars(query):
    assert dotlog.Env(classpath=compiler.jars()).ask(query).verdict == "yes"


@needs_scala_3
def test_a_manifest_adds_its_class_path(classes, tmp_path):
    write_jar(tmp_path / "the pets.jar", classes)
    manifest = "Manifest-Version: 1.0\r\nClass-Path: all.jar gone.jar the%20p\r\n ets.jar\r\n"
    write_jar(tmp_path / "all.jar", {"META-INF/MANIFEST.MF": manifest})
    assert dotlog.Env(classpath=tmp_path / "all.jar").ask("Cat <: Pet")


def test_a_second_batch_reads_a_rebuilt_jar_again(tmp_path):
    line = {"scala": "", "classpath": str(tmp_path / "a.jar"), "ask": "Cat <: Pet"}
    for parent, verdict in [("extends Pet", "yes"), ("", "no")]:
        write_jar(tmp_path / "a.jar", {"A.scala": f"class Pet; class Cat {parent}"})
        assert next(dotlog.batch([line]))["verdict"] == verdict


def test_more_jars_than_files_may_be_open(tmp_path):
    resource = pytest.importorskip("resource")
    for number in range(300):
        write_jar(tmp_path / f"{number}.jar", {f"p{number}/A.scala": f"package p{number}\nclass A"})
    ran = process(
        *("subtype", "p99.A", "AnyRef", "--classpath", tmp_path / "*"),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (256, 256)),
    )
    assert (ran.status, ran.err) == (0, "")


@pytest.mark.parametrize("name", ["java", "java.exe"])
def test_the_jdk_is_found_behind_a_wrapper(tmp_path, monkeypatch, name):
    (tmp_path / "jdk/lib").mkdir(parents=True)
    (tmp_path / "jdk/lib/modules").touch()
    (script := tmp_path / name).write_text(f"#!/bin/sh\necho '  java.home = {tmp_path}/jdk' >&2")
    script.chmod(0o755)
    monkeypatch.setenv("PATH", os.fspath(tmp_path))
    monkeypatch.delenv("JAVA_HOME", raising=False)
    assert find_jdk() == str(tmp_path / "jdk/lib/modules")


def test_reading_is_no_part_of_a_questions_time(tmp_path, monkeypatch):
    for number in range(12):
        (tmp_path / f"{number}.scala").write_text(f"class C{number}")
    told = []
    # Each file takes an hour, and nothing else any time.
    monkeypatch.setattr(time, "monotonic", lambda: 3600.0 * len(told))
    token = reading_progress.set(lambda *count: told.append(count))
    try:
        assert dotlog.Env(scala=tmp_path, timeout=3).subtype("C1", "AnyRef")
    finally:
        reading_progress.reset(token)
    assert told == [(done, 12) for done in range(13)]
