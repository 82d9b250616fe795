"""Filling the holes of Scala files."""

import codecs
import subprocess

import pytest

from support import SPECS, needs_scalac, process


def compiles(tmp_path, source):
    (file := tmp_path / "Filled.scala").write_text(source)
    done = subprocess.run(
        ["scalac", "-J-Xmx1g", "-d", tmp_path, file], capture_output=True, text=True
    )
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
def test_what_is_filled_compiles(tmp_path):
    goals = process("fill", SPECS / "cases/Goals.scala", "--timeout", 120)
    everyday = process("fill", "-", "--timeout", 120, given=EVERYDAY)
    assert (goals.status, everyday.status, goals.err + everyday.err) == (0, 0, "")
    assert "???" not in goals.out + everyday.out
    assert "= fst(head(x))\n" in goals.out and "= users.map((a: User) => a.name)\n" in everyday.out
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
def test_fill_heeds_how_scala_passes_hides_and_overloads(tmp_path):
    ran = process("fill", "-", "--timeout", 120, given=TRAPS)
    assert ran.status == 0 and "Box[A] = this\n" in ran.out and "= new Box(f(a))\n" in ran.out
    compiles(tmp_path, ran.out)


@pytest.mark.parametrize(
    "method",
    [
        "f[B](xs: List[Int]): B",
        "f[A, B](o: Option[A]): B",
        "f(xs: List[Int]): Z",
        "f(xs: List[Int]): List[? >: AnyVal]",
    ],
)
def test_no_hole_is_filled_from_an_empty_collection(cli, tmp_path, method):
    source = f"trait Z; object O {{ def {method} = ??? }}"
    (file := tmp_path / "O.scala").write_text(source)
    ran = cli("fill", file, "--timeout", 300, "--steps", 150_000)
    assert (ran.status, ran.out) == (3, source)


def test_a_wildcard_with_the_variance_is_filled():
    source = "object O { def f(xs: List[? <: AnyVal]): Option[? <: AnyVal] = ??? }"
    assert "= xs.headOption }" in process("fill", "-", "--timeout", 120, given=source).out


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
