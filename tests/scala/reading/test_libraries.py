"""Jars, the JDK, and folders as they are."""

import os
import pickle
import subprocess
import zipfile
from dataclasses import asdict
from random import Random

import pytest
from bench.scala import compiler
from bench.scala.subtyping import reading
from bench.scala.subtyping.features import DECLARATIONS, Questions

import dotlog
from dotlog.languages.scala.compiled.archives import Jar
from dotlog.languages.scala.compiled.binary import MAX_ENTRY_BYTES, Damaged, guarded
from dotlog.languages.scala.compiled.class_files import ClassFile, java_records
from dotlog.languages.scala.compiled.libraries import compiled_records
from dotlog.languages.scala.compiled.packing import packed
from dotlog.languages.scala.compiled.pickles import Pickle, unpacked
from dotlog.languages.scala.compiled.tasty import Tasty
from dotlog_engine import sources
from support import cases, needs_scala_3, needs_scalac, process

JARS = os.pathsep.join(compiler.standard_jars())


@needs_scala_3
def test_every_case_gets_the_verdict_of_scalac():
    queries = [case | {"classpath": JARS} for case in cases("classpath")]
    for number, (query, result) in enumerate(zip(queries, dotlog.batch(queries), strict=True)):
        assert result["verdict"] == query["expect"], query["id"]
        assert number % 10 or result["verdict"] == "no" or dotlog.verify(result)


@needs_scala_3
def test_every_class_of_the_standard_libraries_is_read():
    counts = reading.read_all(compiler.standard_jars(), with_jdk=False)
    assert counts.pop("classes") > 800 and counts.pop("signatures") > 10_000
    assert not counts


@needs_scala_3
@pytest.mark.parametrize("collection", ["List[Int]", "Map[Int, String]"])
def test_a_collection_inherits_its_own_type_plainly(cli, collection):
    ran = cli(
        "types", "xs", "-e", f"xs: {collection}", "--members", "--classpath", JARS, "--timeout", 120
    )
    assert f"def tail : {collection}" in [" ".join(line.split()) for line in ran.out.splitlines()]


def verdicts(env, pairs):
    found = []
    for pair in pairs:
        try:
            found.append(env.subtype(*[f"({side})" for side in pair]).verdict)
        except dotlog.InputError:
            found.append("error")
    return found


@needs_scala_3
def test_a_library_is_the_same_from_its_source_and_compiled(tmp_path):
    (file := tmp_path / "Features.scala").write_text("\n".join(DECLARATIONS))
    (classes := tmp_path / "classes").mkdir()
    assert compiler.compiled("-nowarn", "-d", classes, file).status == 0
    with zipfile.ZipFile(source_jar := tmp_path / "a-sources.jar", "w") as archive:
        archive.write(file, file.name)
    questions = Questions(7)
    pairs = [questions.pair() for _ in range(600)]
    wanted, *others = [
        verdicts(dotlog.Env(scala=entry, classpath=JARS), pairs)
        for entry in (file, classes, source_jar)
    ]
    assert wanted.count("yes") > 60
    for found in others:
        assert [(p, a, b) for p, a, b in zip(pairs, wanted, found, strict=True) if a != b] == []


@needs_scalac
def test_a_jar_of_the_scalac_on_the_path_has_inferred_types(tmp_path):
    source = "package p\nclass Box[+A] { type Of[B] = Map[B, _ <: Int] }\n"
    source += "object O { val guess = new Box[String] }"
    (file := tmp_path / "A.scala").write_text(source)
    subprocess.run(["scalac", "-d", tmp_path / "a.jar", file], check=True)
    env = dotlog.Env(scala=tmp_path / "a.jar")
    assert (
        env.check("p.O.guess", "p.Box[AnyRef]")
        and env.check("p.O.guess", "p.Box[Int]").verdict == "no"
    )


@needs_scala_3
@pytest.mark.parametrize("reader", ["class", "pickle", "tasty"])
def test_any_bytes_give_declarations_or_a_skip(reader):
    new, old = map(Jar, compiler.standard_jars())
    whole, read = {
        "class": (
            old.read("scala/runtime/Statics.class"),
            lambda data: java_records(ClassFile(data), lambda _: None),
        ),
        "pickle": (
            unpacked(ClassFile(old.read("scala/Option.class")).pickle()),
            lambda data: Pickle(data).records(),
        ),
        "tasty": (new.read("scala/Tuple.tasty"), lambda data: Tasty(data).records()),
    }[reader]
    random, outcomes = Random(0), set()
    for _ in range(400):
        data = bytearray(
            whole[: random.choice([len(whole)] * 3 + [random.randrange(1, len(whole))])]
        )
        for _ in range(random.choice([1, 3, 30])):
            data[random.randrange(len(data))] = random.randrange(256)
        try:
            outcomes.add(type(guarded(lambda data=data: read(bytes(data)))))
        except Damaged:
            outcomes.add(Damaged)
    assert outcomes == {list, Damaged}


@needs_scala_3
def test_a_bad_file_costs_only_itself(cli, tmp_path):
    tasty = bytearray(Jar(compiler.standard_jars()[0]).read("scala/Tuple.tasty"))
    tasty[5] = 0x80 | 99
    with zipfile.ZipFile(jar := tmp_path / "odd.jar", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("p/New.tasty", bytes(tasty[:200]))
        archive.writestr("p/Huge.class", bytes(MAX_ENTRY_BYTES + 1))
    (tmp_path / "cut.jar").write_bytes(jar.read_bytes()[:100])
    (file := tmp_path / "A.scala").write_text("trait T; class A extends p.New with p.Huge with T")
    given = [
        "-f",
        file,
        "-f",
        jar,
        "-f",
        tmp_path / "cut.jar",
        "--classpath",
        "gone.jar",
        "--skips",
    ]
    ran = cli("subtype", "A", "T", *given)
    assert ran.status == 0 and cli("subtype", "A", "Product", *given).status == 3
    assert all(
        words in ran.err for words in ("version 28.99", "unpacks to more", "no jar", "gone.jar")
    )


def test_a_string_is_never_code(cli, tmp_path):
    (file := tmp_path / "A.scala").write_text(
        'trait A\nval s = """\nclass B extends A\n"""\nclass B\nclass ('
    )
    assert cli("subtype", "B", "A", "-f", file).status == 1


def test_rival_declarations(cli, tmp_path):
    for folder, parent in [
        ("scala-2.13", "Old"),
        ("scala-3", "New"),
        ("target", "Stale"),
        (".bsp", "Stale"),
    ]:
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "A.scala").write_text(f"class A extends Base with {parent}")
        (tmp_path / folder / "Use.scala").write_text("\n")
    (tmp_path / "Base.scala").write_text("trait Base; trait Old; trait New; trait Stale")

    def asked(parent, *more):
        return cli("subtype", "A", parent, "-f", tmp_path, *more)

    assert [asked(name).status for name in ("Base", "Stale", "Old", "New")] == [0, 1, 3, 3]
    assert "scala-2.13/A.scala" in asked("New").out and "scala-3/A.scala" in asked("New").out
    assert [
        asked(name, "--at", tmp_path / "scala-3/Use.scala:1").status for name in ("Old", "New")
    ] == [1, 0]


def test_links_and_unreadable_folders(cli, tmp_path, monkeypatch):
    for name in ("project", "elsewhere", "project/closed"):
        (tmp_path / name).mkdir()
    (tmp_path / "elsewhere/A.scala").write_text("/* 名 */ class A extends gone.B")
    for name, target in [("linked", "elsewhere"), ("loop", "project"), ("Dead.scala", "nothing")]:
        (tmp_path / "project" / name).symlink_to(tmp_path / target)
    real = os.scandir

    def refusing(path):
        if str(path).endswith("closed"):
            raise PermissionError(13, "Permission denied")
        return real(path)

    monkeypatch.setattr(os, "scandir", refusing)
    ran = cli("subtype", "A", "AnyRef", "-f", tmp_path / "project", "--skips")
    assert ran.status == 0 and "closed: cannot read" in ran.err and "leads nowhere" in ran.err
    assert "A.scala:1:9: a parent of A" in ran.err or "A.scala:1:1: a parent of A" in ran.err


@pytest.mark.slow
def test_the_limit_on_nesting(tmp_path):
    deep = "List[" * 1000 + "Int" + "]" * 1000
    assert process("subtype", deep, "Seq[Any]", "-c", "scala", "--timeout", 100).status == 0
    (file := tmp_path / "A.scala").write_text(f"type T = {'List[' * 30_000}Int{']' * 30_000}")
    ran = process("subtype", "T", "Any", "-f", file)
    assert ran.status == 2 and "limit of 20,000" in ran.err and "Traceback" not in ran.err


def test_the_time_limit_holds_while_a_source_is_read(cli, tmp_path, counting_clock):
    classes = [f"class C{n}[A](a: A) extends T[A]" for n in range(4_000)]
    (file := tmp_path / "A.scala").write_text("\n".join(classes))
    assert "time limit" in cli("subtype", "Int", "Any", "-f", file, "--timeout", 0.01).out


@needs_scala_3
@pytest.mark.parametrize("stem", ["scala/Option", "scala/Tuple"])
def test_a_cached_class_has_the_members_that_were_read(stem):
    jar = next(jar for jar in map(Jar, compiler.standard_jars()) if jar.has_class(stem))
    read = compiled_records(jar, stem)
    cached = pickle.loads(packed(read))
    assert [asdict(record) for record in cached] == [asdict(record) for record in read]


def test_a_jar_that_changes_is_listed_anew(tmp_path):
    for names in (["a/A.class"], ["a/A.class", "b/c/B.tasty"]):
        with zipfile.ZipFile(tmp_path / "x.jar", "w") as archive:
            for name in names:
                archive.writestr(name, name)
        for _ in ("from the jar", "from the cache"):
            jar = Jar(str(tmp_path / "x.jar"))
            assert jar.has_class("b/c/B") == jar.has_folder("b") == (len(names) == 2)
            assert jar.read(names[-1]) == names[-1].encode()


def test_the_cache_is_private_and_trimmed(tmp_path, monkeypatch):
    monkeypatch.setenv("DOTLOG_CACHE", str(tmp_path))
    monkeypatch.setattr(sources, "MAX_CACHE_BYTES", 5000)
    tmp_path.chmod(0o700)
    (tmp_path / "notes.txt").write_text("mine" * 9000)
    for number in range(20):
        sources.cached(f"{number:024x}.outline", lambda: bytes(1000))
    assert 2 < len(os.listdir(tmp_path)) < 8 and (tmp_path / "notes.txt").exists()
    name = f"{19:024x}.outline"
    assert sources.cached(name, lambda: b"new") == bytes(1000)
    tmp_path.chmod(0o777)
    assert sources.cached(name, lambda: b"new") == b"new"
