"""Filling the holes of Scala files."""

import codecs
import os
import re
import subprocess

import pytest
from bench.scala import compiler

import dotlog
from dotlog.languages.scala.holes import editing
from support import SPECS, needs_scala_3, needs_scalac, process, texts


def compiles(tmp_path, source):
    (file := tmp_path / "Filled.scala").write_text(source)
    done = subprocess.run(["scalac", "-d", tmp_path, file], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


EVERYDAY = """
case class User(name: String, age: Int)
trait Key { type Value }
trait Db { def get(k: Key): Option[k.Value] }
class Graph { class Node; val root: Node = new Node }
object Main {
  def names(users: List[User]): List[String] = ???
  def make(n: String, a: Int): User = { ??? }
  def swap[A, B](p: (A, B)): (B, A) = ???
  def curry[A, B, C](f: (A, B) => C): A => B => C = ???
  def uncurry[A, B, C](f: A => B => C): (A, B) => C = ???
  def fetch(db: Db, k: Key): Option[k.Value] = ???
  def start(g: Graph): g.Node = ???
  def wrap[A](a: A): Either[String, List[A]] = ???
  def local(u: User): Int = { val n: String = ???; if (n.isEmpty) ??? else 1 }
}
"""


@needs_scalac
def test_what_is_filled_compiles(cli, tmp_path):
    goals = cli("fill", SPECS / "cases/Goals.scala", "--timeout", 120)
    everyday = cli("fill", "-", "--timeout", 120, given=EVERYDAY)
    assert (goals.status, everyday.status) == (0, 0) and "but" not in everyday.err
    assert "???" not in goals.out + everyday.out
    assert "= fst(head(x))\n" in goals.out and "= users.map(user => user.name)\n" in everyday.out
    compiles(tmp_path, goals.out + everyday.out)


TRAPS = """
case class Many(xs: Int*)
class Made private (val n: Int)
object Made { def apply(n: Int): Made = ??? }
trait Db { type Key; def key: Key; def show(k: Key): String; def name: String }
class Over { def g(x: AnyRef): Float = 1; def g(x: String): Unit = () }
trait Zero[A] { def zero: A }
class Box[A](val a: A) {
  def same: Box[A] = ???
  def map[B](f: A => B): Box[B] = ???
}
class Outer { def z: Zero[Outer] = new Zero[Outer] { def zero: Outer = ??? } }
object Main {
  def size(xs: Int*): Int = ???
  def field(m: Many): Seq[Int] = ???
  def many(n: Int): Many = ???
  def made(n: Int): Made = ???
  def unstable(db: => Db): String = ???
  def over(o: Over, s: String): Float = ???
  def hidden(Some: Long): Some[Long] = ???
  def loop(n: Int, k: Int): Unit = for (n <- List("a")) { val z: Int = ??? }
}
"""


@needs_scalac
def test_fill_heeds_how_scala_passes_hides_and_overloads(cli, tmp_path):
    ran = cli("fill", "-", "--timeout", 120, given=TRAPS)
    assert ran.status == 0 and "Box[A] = this\n" in ran.out and "= new Box(f(a))\n" in ran.out
    compiles(tmp_path, ran.out)


@pytest.mark.slow
@pytest.mark.parametrize(
    "method",
    [
        "f[B](xs: List[Int]): B",
        "f[A, B](o: Option[A]): B",
        "f(xs: List[Int]): Z",
    ],
)
def test_no_hole_is_filled_from_an_empty_collection(cli, tmp_path, method):
    source = f"trait Z; object O {{ def {method} = ??? }}"
    (file := tmp_path / "O.scala").write_text(source)
    ran = cli("fill", file, "--timeout", 300, "--steps", 150_000)
    assert (ran.status, ran.out) == (3, source)


@pytest.mark.slow
def test_a_wildcard_with_the_variance_is_filled(cli):
    source = "object O { def f(xs: List[? <: AnyVal]): Option[? <: AnyVal] = ??? }"
    assert "= xs.headOption }" in cli("fill", "-", "--timeout", 120, given=source).out


def test_an_extension_is_called_by_name_where_a_member_hides_it(cli):
    source = """object O:
  class Pull[A] { def drop: Int = 1 }
  opaque type Stream[A] = Pull[A]
  extension [A](s: Stream[A]) def drop(n: Long): List[A] = Nil
  def inside[A](s: Stream[A], n: Long): List[A] = ???
object P:
  import O.{Stream, drop}
  def outside[A](s: Stream[A], n: Long): List[A] = ???
"""
    filled = cli("fill", "-", "--timeout", 120, given=source).out
    assert filled == source.replace("???", "drop(s)(n)", 1).replace("???", "s.drop(n)")


@pytest.mark.slow
def test_an_extension_is_not_called_by_name_in_its_own_group(cli):
    source = """class Pull[A] { def drop: Int = 1 }
extension [A](s: Pull[A])
  def drop(n: Long): List[A] = Nil
  def other(n: Long): List[A] = ???
"""
    assert cli("fill", "-", "--timeout", 120, given=source).out == source.replace("???", "Nil")


def test_every_hole_that_stays_is_reported(cli, tmp_path):
    source = "class C(n: Int) { def this() = this(???)\n def f(k: Int = ???): Int = k } // ???"
    (file := tmp_path / "C.scala").write_text(source)
    ran = cli("fill", file)
    assert (ran.status, ran.out, ran.err.count("this hole stays")) == (3, source, 2)


@pytest.mark.parametrize(
    ("encoding", "mark"),
    [
        ("utf-8", b""),
        ("utf-8", codecs.BOM_UTF8),
        ("cp1252", b""),
        ("utf-16-be", codecs.BOM_UTF16_BE),
    ],
)
def test_all_else_stays_byte_for_byte(cli, tmp_path, encoding, mark):
    source = '// é ???\r\nobject O {\r\n\tdef f[A](é: A): A\u00a0= @ // "???"\r\n'
    source += "  def g[A]: A = ???\r\n}"
    (file := tmp_path / "O.scala").write_bytes(mark + source.replace("@", "???").encode(encoding))
    ran = cli("fill", file, "--in-place", "--steps", 20_000)
    assert file.read_bytes() == mark + source.replace("@", "é").encode(encoding)
    assert ran.status == 3 and "line 4, column 17: this hole stays" in ran.err and not ran.out
    assert [entry.name for entry in tmp_path.iterdir()] == ["O.scala"]


def test_fill_lists_alternatives(cli, tmp_path):
    (file := tmp_path / "O.scala").write_text("trait T { def twice[A](f: A => A, x: A): A = ??? }")
    assert cli("fill", file, "-n", 2).out.split("\n  ")[1:] == ["f(x)", "f(f(x))\n"]


def run_in_scala_3(tmp_path, source, checks, main):
    (file := tmp_path / "Filled.scala").write_text(source)
    status, output = compiler.compiled("-d", tmp_path, file, checks)
    assert status == 0, output
    classpath = os.pathsep.join([*compiler.standard_jars(), str(tmp_path)])
    return subprocess.run(
        [compiler.java(), "-cp", classpath, main], capture_output=True, text=True
    ).stdout


@needs_scala_3
@pytest.mark.parametrize("jars", [False, True])
def test_the_exercises_behave_as_meant(cli, tmp_path, jars):
    options = ["--classpath", os.pathsep.join(compiler.standard_jars())] * jars
    ran = cli("fill", SPECS / "cases/Exercises.scala", "--timeout", 120, *options)
    checks = SPECS / "cases/ExerciseChecks.scala"
    main = re.search(r"@main def (\w+)", checks.read_text())[1]
    assert run_in_scala_3(tmp_path, ran.out, checks, main).count("pass") == 24
    assert ran.err.count(": sure") >= 15


CORNERS = """
case class ::[H, T](head: H, tail: T)
class Hides { def ::(n: Int): Int = n; def pair[A](a: A): Option[A :: Int] = ??? }
trait Holds[A] { val value: A }
def both[A: Holds, B: Holds]: (A, B) = ???
def cons[A](a: A, rest: List[A]): Option[scala.::[A]] = ???
trait Tagged { type A }
def cast(t: Tagged)(u: Tagged & t.type)(x: u.A): t.A = x
def again(t: Tagged { type A = Int })(u: Tagged & t.type)(x: u.A): Option[t.A] = ???
def logged[A](a: A): (Vector[String], A) = ???
def first[A](as: Vector[A], a: A): A = ???
object Only { def self: Only.type = ???; def one: 1 = ??? }
"""


@needs_scala_3
def test_fills_compile_where_names_are_hidden_or_unwritten(cli, tmp_path):
    jars = os.pathsep.join(compiler.standard_jars())
    ran = cli("fill", "-", "--timeout", 120, "--classpath", jars, given=CORNERS)
    assert "(Vector.empty, a)" in ran.out
    (checks := tmp_path / "Check.scala").write_text("@main def check = println(Only.self.one)")
    assert (ran.status, run_in_scala_3(tmp_path, ran.out, checks, "check")) == (0, "1\n")


@needs_scala_3
def test_other_exercises_behave_as_meant(cli, tmp_path):
    ran = cli("fill", SPECS / "cases/MoreExercises.scala", "--timeout", 120)
    printed = run_in_scala_3(tmp_path, ran.out, SPECS / "cases/MoreChecks.scala", "check")
    assert (ran.status, printed) == (0, "all pass\n")


DATA = "enum Chain[+A] { case End; case Link(head: A, tail: Chain[A]) }\nimport Chain.*\n"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("signature", "sure"),
    [
        ("[A, B](c: Chain[A], f: A => B): Chain[B]", True),
        ("[A, B](p: (A, B)): (B, A)", True),
        ("(n: Int): Int", False),
        ("[A](c: Chain[A]): Chain[A]", False),
        ("[A](p: (A, A)): (A, A)", False),
        ("[A](a: A, b: A): A", False),
        ("[A](f: A => A, a: A): A", False),
        ("[A, B](c: Chain[A], z: B, f: (B, A) => B): B", False),
        ("[A](e: Either[A, A]): Either[A, A]", False),
        ("[E, A, B](a: Either[List[E], A], b: Either[List[E], B]): Either[List[E], (A, B)]", False),
    ],
)
def test_a_fill_is_sure_only_if_its_type_fixes_it(cli, tmp_path, engine, signature, sure):
    (file := tmp_path / "A.scala").write_text(f"{DATA}def it{signature} = ???")
    options = ["--engine", engine, "--timeout", 120]
    assert cli("fill", file, "--json", *options).json["answers"][0]["sure"] is sure
    only = cli("fill", file, "--sure", *options)
    assert (only.status, "???" in only.out) == ((0, False) if sure else (3, True))


@pytest.mark.slow
@pytest.mark.parametrize("header", ["class C[E: Join]", "class C[E](using Join[E])", "trait C[E]"])
def test_what_the_class_knows_of_a_type_makes_a_guess(cli, header):
    source = f"""trait Join[A] {{ def both(a: A, b: A): A }}
{header} {{ def zip[A, B](a: Either[E, A], b: Either[E, B]): Either[E, (A, B)] = ??? }}"""
    assert ": guess" in cli("fill", "-", "--timeout", 120, given=source).err


def test_the_context_bound_of_a_class_is_summoned(cli):
    source = "trait J[A] { def both(a: A, b: A): A }; class C[E: J] { def f(a: E, b: E): E = ??? }"
    filled = cli("fill", "-", "--timeout", 120, given=source).out
    assert filled == source.replace("???", "implicitly[J[E]].both(a, b)")


def test_a_sealed_class_of_one_object_is_not_matched():
    source = "sealed abstract class Base { def id[A](a: A): A = ??? }; object Only extends Base"
    assert process("fill", "-", "--timeout", 120, given=source).out == source.replace("???", "a")


def test_synth_gives_what_fill_does(cli, tmp_path):
    (file := tmp_path / "A.scala").write_text("def it[A, B](o: Either[A, B], f: A => B): B = ???")
    (filled,) = cli("fill", file, "--json").json["answers"]
    result = dotlog.Env(scala="").ask("A, B, o: Either[A, B], f: A => B |- ? : B", limit=1)
    assert texts(result) == [filled["text"]] and dotlog.verify(result)
    assert next(dotlog.batch([filled["encoding"]]))["verdict"] == "yes"
    forged = result.to_json()
    forged["answers"][0]["text"] = forged["answers"][0]["encoding"]["of"] = "null"
    assert not dotlog.verify(forged)


def test_a_fill_follows_the_layout_of_its_file(cli, tmp_path):
    source = (
        "enum Opt[+A]:\r\n\tcase No\r\n\tcase Yes(item: A)\r\n\tdef or[B >: A](b: B): B = ???\r\n"
    )
    (file := tmp_path / "A.scala").write_bytes(source.encode())
    cli("fill", file, "--in-place")
    wanted = "this match\r\n\t\tcase No => b\r\n\t\tcase Yes(item) => item"
    assert file.read_bytes().decode() == source.replace("???", wanted)


@pytest.mark.parametrize(
    ("source", "wanted"),
    [
        ("object O:\n  {}", "if c then\n    val (a, b) = p()\n    f(a, b)\n  else\n    z"),
        ("{}", "if (c) {\n  val (a, b) = p()\n  f(a, b)\n} else {\n  z\n}"),
    ],
)
def test_a_branch_of_several_lines_is_a_block(cli, tmp_path, source, wanted):
    source = source.format("def it[A, B, C](c: Boolean, p: () => (A, B), f: (A, B) => C, z: C): C")
    (file := tmp_path / "A.scala").write_text(f"{source} = ???\n")
    assert cli("fill", file).out == f"{source} = {wanted}\n"


def test_a_hole_in_a_recursive_call_lets_the_recursion_end(cli):
    source = """def count(n: Int): Int = if n <= 0 then 0 else 1 + count(???)
      def last[A](a: A, as: List[A]): A = as match { case Nil => a; case h :: t => last(h, ???) }
      def stay[A](a: A, as: List[A]): A = as match { case Nil => a; case h :: t => stay(???, as) }
      def go[A](as: List[A])(n: A): A = as match { case Nil => n; case h :: t => go(t)(???) }
      def sum(n: Int, ns: List[Int]): Int =
        ns match { case Nil => n; case h :: t => sum(n + h, ???) }
      def repeat[A](n: Int, a: A): A = if n <= 0 then a else repeat(n - 1, ???)
      def same(n: Int): Int = if n <= 0 then 0 else same(n.max((??? : Int)))
      def scale(ds: List[Double], k: Double): Double =
        ds match { case Nil => k; case h :: t => scale(???, k * 2.0) }
      def show(n: Int): String = n.toString
      def show(s: String, n: Int): String = show(??? : Int)"""
    lines = cli("fill", "-", "--json", given=source).lines
    texts = [[answer["text"] for answer in line["answers"]] for line in lines]
    assert texts[:3] == [[], ["t"], []] and "go(" not in texts[3][0]
    assert texts[4] == ["t"] and texts[5][0] == "a" and texts[6] == []
    assert texts[7] == ["t"] and texts[8]
    assert "recursive call" in lines[0]["reason"]


def test_no_fill_calls_in_a_circle(cli, tmp_path):
    source = "trait A; trait B\nobject O {\n  def f(a: A): B = ???\n  def g(a: A): B = h(a)\n"
    (file := tmp_path / "A.scala").write_text(source + "  def h(a: A): B = f(a)\n}")
    assert cli("fill", file).status == 3


SIMPLE = "object O { def f[A](名: A): A = ??? }"


def test_an_edit_during_the_search_is_kept(cli, tmp_path, monkeypatch):
    (file := tmp_path / "O.scala").write_text(SIMPLE)
    real = editing.filled
    monkeypatch.setattr(editing, "filled", lambda *given: file.write_text("new") and real(*given))
    ran = cli("fill", file, "--in-place")
    assert (ran.status, file.read_text()) == (2, "new") and "changed meanwhile" in ran.err


def test_in_place_keeps_links_owners_and_rights(cli, tmp_path):
    (file := tmp_path / "O.scala").write_text(SIMPLE)
    file.chmod(0o444)
    assert cli("fill", file, "--in-place").status == 2 and file.read_text() == SIMPLE
    file.chmod(0o664)
    if os.geteuid() == 0:
        os.chown(file, 1234, 1234)
    before = file.stat()
    cli("fill", file, "--in-place")
    assert (file.stat().st_uid, file.stat().st_mode) == (before.st_uid, before.st_mode)
    file.write_text(SIMPLE)
    os.link(file, tmp_path / "other")
    cli("fill", file, "--in-place")
    assert (tmp_path / "other").read_text() == SIMPLE.replace("???", "名")


def test_strings_and_mixed_encodings_are_left_alone(cli, tmp_path):
    rest = b'\n// caf\xe9\nval s = """\ndef g[A](a: A): A = ???\n"""\nclass (\n'
    (file := tmp_path / "O.scala").write_bytes(SIMPLE.encode() + rest)
    cli("fill", file, "--in-place")
    assert file.read_bytes() == SIMPLE.replace("???", "名").encode() + rest


def test_limits_hold_for_fill(cli, tmp_path):
    (file := tmp_path / "O.scala").write_text("// padding\n" * 1_000_000)
    assert "over the limit" in cli("fill", file).err
    file.write_text(f"def f[A](a: A): {'List[' * 300}A{']' * 300} = ???")
    assert cli("fill", file, "--timeout", 0.5).status in (0, 3)
