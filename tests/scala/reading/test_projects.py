"""A project's sources, classpath and options are found without a flag."""

import json
import os
import zipfile
from pathlib import Path

import pytest
from bench.scala import compiler

from dotlog.languages.scala.source.projects import project_of
from support import needs_scala_3


@pytest.fixture(autouse=True)
def root(tmp_path, monkeypatch):
    for name, code in {
        "core/src/Pet.scala": "package shop\ntrait Pet\n",
        "app/src/Cat.scala": "package shop\nclass Cat extends Pet\nval cats = List(new Cat)\n",
        "other/src/Pet.scala": "package shop\nclass Pet\nclass Stray\n",
    }.items():
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).write_text(code)
    monkeypatch.chdir(tmp_path / "app")
    return tmp_path


@needs_scala_3
def test_the_nearest_settings_serve(cli, root):
    jars = json.dumps(compiler.standard_jars())
    settings = (
        f'sources = ["core/src", "a*/src"]\nclasspath = {jars}\noptions = ["-Yexplicit-nulls"]'
    )
    (root / "dotlog.toml").write_bytes(b"\xef\xbb\xbf" + settings.replace("\n", "\r\n").encode())
    assert cli("ask", "cats.zipWithIndex : Seq[(Pet, Int)]", "--at", "src/Cat.scala:3").status == 0
    assert cli("subtype", "Null", "Pet", "-c", "scala").status == 1
    assert cli("subtype", "Stray", "Any", "-c", "scala").status == 2


def test_a_question_of_dot_reads_no_project(cli, root):
    (root / "dotlog.toml").write_text("sources = [")
    assert cli("subtype", "Bot", "Top").status == 0


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ("\nsources = [1", "no TOML"),
        ('\nsource = ["."]', "did you mean `sources`"),
        ("\nclasspath = 3", "list of strings"),
    ],
)
def test_bad_settings_have_their_place(cli, root, settings, words):
    (root / "dotlog.toml").write_text(settings)
    ran = cli("subtype", "Cat", "Pet", "-c", "scala")
    assert ran.status == 2 and words in ran.err and "dotlog.toml, line 2" in ran.err


def test_bloop_gives_the_module_of_the_file_and_those_that_it_needs(cli, root):
    (root / ".bloop").mkdir()
    for name, needs in {"core": [], "app": ["core"], "other": []}.items():
        module = {"name": name, "sources": [str(root / name / "src"), str(root / "missing")]}
        module |= {"dependencies": needs, "classesDir": str(root / name / "classes")}
        module["classpath"] = [str(root / needed / "classes") for needed in needs]
        (root / ".bloop" / f"{name}.json").write_text(json.dumps({"project": module}))
    (root / ".bloop/bloop.settings.json").write_text("{}")
    ran = cli("subtype", "Cat", "Pet", "--at", "src/Cat.scala:2")
    assert (ran.status, ran.err) == (0, "")
    assert cli("subtype", "Stray", "Any", "--at", "src/Cat.scala:2").status == 2


def test_a_place_is_asked_among_its_neighbours(cli, root):
    (root / "app/src/Dog.scala").write_text("package shop\nclass Kitten extends Cat\n")
    assert cli("subtype", "Kitten", "Cat", "--at", "src/Cat.scala:2").status == 0


@pytest.mark.parametrize("build", ["dotlog.toml", ".bloop/app.json"])
def test_a_project_names_its_compiler(root, build):
    (root / "tools").mkdir()
    (jar := root / "tools/scala3-compiler.jar").touch()
    options = ["-Ykind-projector", "-source", "future"]
    module = {"name": "app", "sources": ["app/src"]}
    module["scala"] = {"jars": [str(jar)], "options": options}
    settings = f'compiler = "tools/*"\noptions = {options}'
    (root / build).parent.mkdir(exist_ok=True)
    (root / build).write_text(settings if "toml" in build else json.dumps({"project": module}))
    assert project_of("src/Cat.scala").compiler == ((str(jar),), tuple(options), str(root))


def describe(folder, name, **fields):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / f"{name}.json").write_text(json.dumps({"project": {"name": name} | fields}))


def file_names(texts):
    return sorted(Path(text.name).name for text in texts)


@pytest.mark.slow
def test_the_tests_of_a_module_are_read_and_not_seen(cli, root):
    (root / "tests").mkdir()
    (root / "tests/Suite.scala").write_text(
        "package shop\nclass Suite extends munit.FunSuite:\n"
        '  test("grow"):\n    assertEquals(grow(1), 2)\n    assertEquals(grow(5), 6)\n'
    )
    (root / "app/src/Grow.scala").write_text("package shop\ndef grow(age: Int): Int = ???\n")
    describe(root / ".bloop", "core", sources=["core/src"], tags=["library"])
    describe(root / ".bloop", "app", sources=["app/src"], dependencies=["core"], tags=["library"])
    describe(root / ".bloop", "checks", sources=["tests"], dependencies=["app"], tags=["test"])
    assert file_names(project_of("src/Cat.scala").tests) == ["Suite.scala"]
    assert not project_of(root / "core/src/Pet.scala").tests
    assert cli("subtype", "Suite", "Any", "--at", "src/Cat.scala:2").status == 2
    ran = cli("fill", "src/Grow.scala")
    assert "passes 2 of 2 examples" in ran.err and "= age + 1" in ran.out


def test_the_latest_build_of_scala_cli_serves(root):
    bloop, files = root / ".scala-build/.bloop", ["app/src/Cat.scala", "app/src/Dog.java"]
    describe(bloop, "a_old", sources=[*files, "other/src/Pet.scala"])
    describe(bloop, "b_new", sources=files)
    os.utime(bloop / "a_old.json", (0, 0))
    (root / files[1]).write_text("class Dog {}")
    project = project_of("src/Cat.scala")
    assert file_names(project.texts) == ["Cat.scala"]
    assert [line.partition(": ")[2] for line in project.skipped] == [
        "its Java sources are not compiled yet"
    ]


@pytest.mark.parametrize(
    ("entry", "found"),
    [
        ({"includes": ["glob:**.scala"]}, "Cat Deep Pet Pet"),
        ({"includes": ["glob:**.scala"], "walkDepth": 3}, "Cat Pet Pet"),
        ({"includes": ["glob:**.scala"], "excludes": ["glob:{other,core}/**"]}, "Cat Deep"),
        ({"includes": ["glob:a?p/*/*.{scala,sc}"]}, "Cat"),
        ({"includes": ["regex:.*/[CD].*"]}, "Cat Deep"),
    ],
)
def test_sources_may_be_globs(root, entry, found):
    (root / "app/src/deep").mkdir()
    (root / "app/src/deep/Deep.scala").write_text("class Deep")
    describe(root / ".bloop", "app", sourcesGlobs=[{"directory": str(root)} | entry])
    describe(root / ".bloop", "another", sources=["other/src"])
    assert file_names(project_of("src/Cat.scala").texts) == [f"{n}.scala" for n in found.split()]


@needs_scala_3
def test_of_a_module_s_classes_only_those_of_java_are_read(cli, root):
    with zipfile.ZipFile(compiler.jars("scala-library")[0]) as jar:
        jar.extractall(root / "classes", ["scala/runtime/IntRef.class", "scala/util/Try.class"])
    (root / "app/src/IntRef.java").touch()
    describe(root / ".bloop", "app", sources=["app/src"], classesDir="classes")
    place = ["--at", "src/Cat.scala:2"]
    assert cli("subtype", "scala.runtime.IntRef", "AnyRef", *place).status == 0
    assert cli("subtype", "scala.util.Try[Int]", "AnyRef", *place).status == 2


@pytest.mark.parametrize(
    ("options", "query", "status", "skipped"),
    [
        (["-language:higherKinds,strictEquality"], "Cat <: Pet", 0, "-language:strictEquality"),
        (["-language", "postfixOps,noAutoTupling"], "new Cat : Pet", 3, "-language:noAutoTupling"),
        (["-language:experimental.macros,existentials"], "given Pet", 1, None),
        (["-Yexplicit-nulls", "-language:dynamics,unsafeNulls"], "Null <: Pet", 0, None),
        (["-Yimports:scala,shop"], "given Pet", 3, "-Yimports:scala,shop"),
    ],
)
def test_each_feature_of_a_list_counts(cli, root, options, query, status, skipped):
    describe(root / ".bloop", "app", sources=["app/src", "core/src"], scala={"options": options})
    assert cli("ask", query, "--at", "src/Cat.scala:2").status == status
    listed = [line.partition("the option ")[2] for line in project_of("src/Cat.scala").skipped]
    assert listed == ([skipped] if skipped else [])
