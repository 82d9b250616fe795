"""Explaining the mismatches in a compiler's output."""

import re
import subprocess

import pytest

from dotlog.languages.scala.errors.logs.messages import read_log
from support import compiled_here, needs_scala_3, needs_scalac, process

MAIN = """package shop
class Till[A](first: A) {
  def up(cats: Box[Cat]): Box[Pet] = cats
  def other[A](a: A): Box[A] = mine
  def key(one: Db, two: Db)(k: one.Key): two.Key = k
  val mine: Box[A] = new Box(first)
}
"""
TYPES = "package shop\ntrait Pet; class Cat extends Pet\nclass Box[A](a: A)\n"
TYPES += "trait Db { type Key }"
PLACE = "src/shop/Main.scala"
FILES = [PLACE, "src/shop/Types.scala"]


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "src/shop").mkdir(parents=True)
    (tmp_path / PLACE).write_text(MAIN)
    (tmp_path / "src/shop/Types.scala").write_text(TYPES)


def assert_explained(results):
    assert [result["verdict"] for result in results] == ["no"] * 3, results
    assert results[0]["innermost"] == "Pet <: Cat"
    assert "invariant in A (src/shop/Types.scala:3)" in results[0]["explanation"][1]
    assert "is abstract" in results[1]["explanation"][-1]
    assert "Types.scala:4" in " ".join(results[2]["explanation"])


@needs_scala_3
def test_the_output_of_scala_3(cli):
    log = compiled_here("-color:always", *FILES).output
    assert "\x1b[" in log
    assert_explained(cli("explain", "--json", given=log).lines)


@needs_scala_3
def test_classes_of_one_name_and_anonymous_ones(cli, tmp_path):
    (file := tmp_path / "A.scala").write_text(
        "trait Pet; trait Fed\n"
        "def util(s: Set[Int]): java.util.Set[Int] = s\n"
        "val fed: Fed = new Pet { def name = 1 }\n"
        "val named: Pet { def name: String } = new Pet { def name = 1 }\n"
        "class List[A]; def own(xs: scala.List[Int]): List[Int] = xs\n"
    )
    results = cli("explain", "--json", given=compiled_here(file).output).lines
    assert [result["verdict"] for result in results] == ["no", "no", "unknown", "no"], results
    assert "no part of AnyRef & Pet extends Fed" in " ".join(results[1]["explanation"])


@needs_scalac
def test_the_output_of_the_scalac_on_the_path(cli):
    done = subprocess.run(["scalac", *FILES], capture_output=True, text=True)
    assert_explained(cli("explain", "--json", given=done.stdout + done.stderr).lines)


SBT = f"""[info] compiling 2 Scala sources
\x1b[31m[error]\x1b[0m -- [E007] Type Mismatch Error: {PLACE}:3:37 ----
[error] 3 |  def up(cats: Box[Cat]): Box[Pet] = cats
[error]   |                                     ^^^^
[error]   |         Found:    (cats : shop.Box[
[error]   |           shop.Cat])
[error]   |         Required: shop.Box[shop.Pet]
[error] one error found"""
SBT_2 = f"""[error] {PLACE}:3:38: type mismatch;\r
[error]  found   : shop.Box[shop.Cat]\r
[error]  required: shop.Box[shop.Pet]\r
[error] Note: shop.Cat <: shop.Pet, but class Box is invariant in type A.\r"""
SCALA_CLI = f"""[error] ./{PLACE}:3:38
[error] Found:    (cats : shop.Box[shop.Cat])
[error] Required: shop.Box[shop.Pet]
[error]   def up(cats: Box[Cat]): Box[Pet] = cats"""


@pytest.mark.parametrize("output", [SBT, SBT_2, SCALA_CLI, f"{SBT}\n{SBT}"])
def test_decorated_output(cli, output):
    ran = cli("explain", given=output)
    assert ran.status == 1 and ran.out.count("Main.scala:3:38") == 1
    assert "needs Pet <: Cat" in ran.out and "Types.scala:2" in ran.out


@pytest.mark.parametrize(
    ("output", "status", "words"),
    [
        (SBT_2.replace("Box[shop.Pet]", "Box[_ <: shop.Pet]"), 0, "inference"),
        (SBT_2.replace("shop.Box[shop.Cat]", "?{def x: ?} ]"), 3, "cannot read this message"),
        (SBT_2.replace("Main", "Gone"), 3, "no such file"),
        (f"{PLACE}:3: error: type mismatch;", 3, "does not say both"),
        (f"{PLACE}:3: error: not found: value x\nother text", 0, "no type mismatch"),
    ],
)
def test_what_is_no_plain_mismatch(cli, output, status, words):
    ran = cli("explain", given=output)
    assert ran.status == status and words in " ".join((ran.out + ran.err).split())


@pytest.mark.parametrize(
    "prefix",
    ["17:20:{:02}  ", "#12 34.{} ", "app-1  | ", "65] ", "    ", "2026-01-01T10:00:{:02}Z 01O "],
)
@pytest.mark.parametrize("output", [SBT, SBT_2, SCALA_CLI], ids=range(3))
def test_a_message_is_found_by_its_own_shape(cli, tmp_path, prefix, output):
    rows = [prefix.format(9 + n) + row for n, row in enumerate(output.split("\n"))]
    text = "\n".join(rows).replace(PLACE, f"builds/the shop/{PLACE}").replace(" builds", " /builds")
    (log := tmp_path / "log").write_bytes(b"\xff\x00\x81\x00\x01 noise\n" + text.encode())
    ran = cli("explain", log)
    assert ran.status == 1 and "needs Pet <: Cat" in ran.out


@pytest.mark.parametrize(
    ("said", "kind", "about"),
    [
        ("No ClassTag available for A", "given", "scala.reflect.ClassTag[A]"),
        ("Cannot prove that A <:< (K, V).", "given", "A <:< (K, V)"),
        (
            "implicit error;\n!I e: Show[List[A]]\nlist invalid because\n!I s: Show[A]",
            "given",
            "Show[List[A]]",
        ),
        ("could not find implicit value for parameter e: Show[A]", "given", "Show[A]"),
        ("type Pte is not a member of package shop", "member", "Pte"),
    ],
)
def test_each_kind_of_message_is_read(said, kind, about):
    (message,), others = read_log(f"{PLACE}:3: error: {said}\n  code\n  ^")
    assert (message.kind, message.goal or message.name, others) == (kind, about, 0)


def test_what_would_only_restate_the_compiler_is_not_printed(cli, tmp_path):
    (tmp_path / "A.scala").write_text(source := "class P; class Q; def f(p: P): Q = p")
    (tmp_path / "log").write_text(boxed(source, "P", "Q", len(source) - 1))
    ran = cli("explain", "log")
    assert (ran.status, ran.out) == (1, "A.scala:1:36: found P, required Q\n")


@pytest.mark.slow
def test_a_fix_is_found_on_the_python_host(cli, tmp_path):
    (tmp_path / "A.scala").write_text(source := "def f(count: Int): Int = cuont")
    log = f"A.scala:1:{source.index('cuont') + 1}: not found: value cuont"
    assert "write `count`" in cli("explain", "--engine", "kanren", given=log).out


def test_other_errors_are_counted(cli):
    others = "".join(f"\n[error] -- [E006] Not Found Error: {PLACE}:{n}:1 ---" for n in (1, 2, 2))
    ran = cli("explain", given=f"{SBT}{others}\n[warn] -- Warning: {PLACE}:4:1 ---")
    assert "passed over 2 errors" in ran.err


def boxed(source, found, required, column=None, file="A.scala"):
    column = len(source.encode("utf-16-le")) // 2 - 1 if column is None else column
    heading = f"-- [E007] Type Mismatch Error: {file}:1:{column} ---"
    return f"{heading}\n1 |{source}\n  |Found:    {found}\n  |Required: {required}\n"


@pytest.mark.parametrize(
    ("source", "found", "required", "verdict"),
    [
        ("class C[A](a: A) { def f[A <: Int]: Int = a }", "(C.this.a : A)", "Int", "unknown"),
        ("val s: String = null", "Null", "String", "unknown"),
        ("def f(name: Int): AnyVal = (name = 1)", "(name : Int)", "AnyVal", "unknown"),
        ("val p: (a: Int, b: Int) = q", "(a : Int, c : Int)", "(a : Int, b : Int)", "no"),
        ('class T { @targetName("g") def f = 1 }; val x = t', "T", "Object{def f: Any}", "unknown"),
        ("/* 😀😀😀😀😀😀 */ def f[A](a: A): Int = a; def g[A <: Int] = 1", "(a : A)", "Int", "no"),
    ],
)
def test_the_compiler_is_not_contradicted_on_a_guess(
    cli, tmp_path, source, found, required, verdict
):
    (tmp_path / "A.scala").write_text(source)
    at = re.search(r"= a\b", source)
    column = at and len(source[: at.end() - 1].encode("utf-16-le")) // 2
    (tmp_path / "log").write_text(boxed(source, found, required, column))
    assert cli("explain", "log", "--json").json["verdict"] == verdict


def test_a_file_that_has_changed_is_not_explained(cli, tmp_path):
    (tmp_path / "A.scala").write_text("val n: Any = 1")
    (tmp_path / "log").write_text(boxed("val n: String = 1", "Int", "String"))
    assert "not the one that was compiled" in cli("explain", "log").out


def test_a_folder_of_projects_is_not_taken_for_a_root(tmp_path):
    (tmp_path / "src/app").mkdir()
    (tmp_path / "src/app/A.scala").write_text(source := "def f(n: Int): Pet = n")
    ran = process("explain", given=boxed(source, "Int", "Pet"), cwd=tmp_path / "src/app")
    assert "no type is called `Pet`" in ran.out


def test_a_file_is_read_once_for_all_its_messages(cli, tmp_path, monkeypatch):
    from dotlog.languages.scala.source.bodies import Bodies

    monkeypatch.setattr("dotlog.languages.scala.source.reading._latest", {})
    readings, read = [], Bodies.file
    monkeypatch.setattr(Bodies, "file", lambda self: readings.append(1) or read(self))
    (tmp_path / "log").write_text("\n".join(SBT_2.replace(":38", f":{n}") for n in range(30, 40)))
    assert cli("explain", "log").out.count("needs Pet <: Cat") == 10 and len(readings) == 1
