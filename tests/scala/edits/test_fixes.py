"""The fixes that `explain` proposes, and its patch."""

import os
import re
import subprocess

import pytest
from bench.scala import compiler

from support import SPECS, compiled_here, needs_scala_3, needs_scalac

JARS = os.pathsep.join(compiler.standard_jars())
DECLARED = """trait Animal { def name: String }
case class Dog(name: String, tricks: List[String]) extends Animal
def walk(a: Animal): String = a.name
trait Tag[A]; object Tag { given a: Tag[Int] = ???; given b: Tag[Int] = ??? }
def tagged[A](a: A)(using Tag[A]): String = ""
def counted[A: Numeric](a: A): String = ""
"""
FIXED = {
    "[A](a: A): String = walk(a)": "add `A <: Animal`",
    "(d: Option[Dog]): Option[String] = d.name": "d.map(_.name)",
    "(d: Option[Dog], e: Dog): Dog = d": "d.getOrElse(e)",
    "(s: String): Int = s": "s.toIntOption.getOrElse(0)",
    "(xs: java.util.List[Dog]): List[Dog] = xs": ".*`, and write `xs.asScala.toList",
    "(xs: List[Int]): List[String] = xs": "xs.map(_.toString)",
    "(xs: List[List[Int]]): List[Int] = xs": "xs.flatten",
    "(xs: List[Int]): Option[Int] = xs.filter(_ > 1)": "xs.find(_ > 1)",
    "(xs: List[Option[Int]]): List[Option[Int]] = xs.map(_.flatMap(_ + 1))": "_.map(_ + 1)",
    "(xs: Seq[Int]): Set[Int] = xs.toList": "xs.toSet",
    "(xs: List[Int]): List[Int] = xs :: 1": "1 :: xs",
    "(d: Dog): String = walk(Some(d))": "write `d`",
    "(n: Int): String = counted(Some(n))": "write `n`",
    "(s: String): Int = s.geBtytes().length": "s.getBytes()",
    "(xs: List[Int]): Boolean = xs.find(_ > 1)": "xs.exists(_ > 1)",
    "[A](xs: List[A]): List[A] = xs.sorted": "add `A: Ordering`",
    "(n: Int) = scala.concurrent.Future(n)": "ExecutionContext.Implicits.global",
    "(dogs: List[Dog]): Int = dgos.size": "write `dogs`",
    "(): String = tagged(1)": "tagged(1)(using Tag.a)",
    "[A](xs: List[A]): Array[A] = xs.toArray": "add `A: scala.reflect.ClassTag`",
    "[A](a: A) = summon[A <:< Animal]": "add `A <: Animal`",
    "(xs: collection.mutable.ListBufer[Int]): Int = xs.size": "mutable.ListBuffer`",
    "(xs: List[Int]): Int = { val ys = xs.mpa(_ + 1); ys.sum }": "xs.map(_ + 1)",
    "(o: Option[Int], n: Int): Option[Int] = for { a <- o; b <- n } yield a + b": "Some(n)",
    "(ds: List[Dog]): List[String] = ds.map(_.nmae)": "_.name",
    "(s: String): Boolean = { if s.lenght > 1 then true else false }": "s.length",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def apply_patch(cli, log):
    patch = cli("explain", "--diff", "--classpath", JARS, given=log).out
    subprocess.run(["git", "apply"], input=patch.encode(), check=True)


@needs_scala_3
def test_the_patch_for_the_ten_mistakes_compiles_and_means_what_they_say(cli, tmp_path):
    (file := tmp_path / "My mistakes.scala").write_bytes(
        b"// Caf\xc3\xa9\r\n"
        + (SPECS / "cases/Mistakes.scala").read_bytes().rstrip().replace(b"\n", b"\r\n")
    )
    apply_patch(cli, compiled_here(file.name).output)
    assert compiled_here(file.name).status == 0
    data = file.read_bytes()
    assert data.startswith(b"// Caf\xc3\xa9") and not re.search(rb"(?<!\r)\n|\n$", data[:-1])
    code = re.sub(r"//.*", "", data.decode())
    meant = ["name.flatMap(find)", ".toVector", "Some(u)", "Future.successful(u)", "users.size"]
    meant += ["import Labels.given", "import Labels.greeting", "User(name, age)", "m10[A: Label]"]
    assert [fill for fill in [*meant, "Future.sequence(us.map(load))"] if fill not in code] == []


@needs_scala_3
def test_the_first_fix_of_each_kind_of_mistake(cli, tmp_path):
    rows = [f"def m{number}{method}" for number, method in enumerate(FIXED)]
    (tmp_path / "A.scala").write_text(DECLARED + "\n".join(rows) + "\n")
    log = compiled_here("A.scala").output
    results = cli("explain", "--json", "--classpath", JARS, given=log).lines
    results.sort(key=lambda result: result["line"])
    firsts = [result["mends"][0]["text"] for result in results]
    assert [
        first for first, meant in zip(firsts, FIXED.values(), strict=True) if meant not in first
    ] == []
    every = " ".join([fix["text"] for result in results for fix in result["mends"]])
    assert not re.search(r"asInstanceOf|[nN]ull|\.(get|head|toInt)\b", every)
    apply_patch(cli, log)
    assert compiled_here("A.scala").status == 0


# Each has an edit that would check in its own expression, and none that a programmer could mean.
UNFIXED = """case class Cat(name: String); class Bowl
def count(): Unit = { var n = 0; n += "s" }
def left(c: Cat): Bowl = c
def right(c: Cat): Bowl = c
def ends(xs: List[Int]): Bowl = { val n = xs.sise; n.bowl }
def both(c: Cat, xs: List[Int]): Int = math.max(c.nmae.length, xs.lenght)
def sum(c: Cat): Int = 1 + c.name
trait Sorter { def sort[A](xs: List[A]): List[A] }
object Named extends Sorter { def sort[A](xs: List[A]): List[A] = xs.sorted }
val anonymous: Sorter = new Sorter { def sort[A](xs: List[A]): List[A] = xs.sorted }
"""


@needs_scala_3
def test_a_fix_removes_its_error_from_the_whole_definition(cli, tmp_path):
    (file := tmp_path / "A.scala").write_text(UNFIXED)
    log = compiled_here("A.scala").output
    results = cli("explain", "--json", "--classpath", JARS, given=log).lines
    fixes = {n: [r["mends"] for r in results if r["line"] == n] for n in range(2, 11)}
    assert [fixes[line] for line in (2, 3, 4, 5, 9, 10)] == [[[]]] * 6
    assert [found[0]["text"] for found in fixes[6]] == ["write `c.name`", "write `xs.length`"]
    assert "c.ne" not in str(fixes[7])
    apply_patch(cli, log)
    assert "math.max(c.name.length, xs.length)" in file.read_text()


# A near name would check in its own expression.
ELSEWHERE = """def later: Int = { val a: Int = totl + 1; val total = 2; a }
def itself: Int = { val total: Int = totl + 1; total }
def method: Int = { val a: Int = totl + 1; def total = 2; a }
def earlier: Int = { val total = 2; val a: Int = totl + 1; a }
object A { def ids(xs: List[Int]) = xs.toSe
  val t = ids(Nil)
  val s: Set[Int] = t }
"""


@needs_scala_3
def test_a_fix_breaks_nothing_around_it(cli, tmp_path):
    (tmp_path / "A.scala").write_text(ELSEWHERE)
    log = compiled_here("A.scala").output
    results = cli("explain", "--json", "--classpath", JARS, given=log).lines
    fixes = {result["line"]: [fix["text"] for fix in result["mends"]] for result in results}
    assert fixes == {4: ["write `total`"], 5: ["write `xs.toSet`"]}


# The errors of each method have one cause, which only the first can remove.
CAUSED = """def find(o: Option[Int], f: Int => Option[Int], zero: Int): (Int, Option[Int]) = {
  val next = o.map(f)
  (next.getOrElse(zero), next.map { n => n.abs }) }
class Bowl { def size = 1 }
def lost(name: Option[String], bowl: Bowl): (Bowl, Option[Int]) = {
  val found = name
  (found.getOrElse(bowl), found.map { b => b.volume }) }
"""


@needs_scala_3
def test_errors_with_one_cause_are_fixed_there_or_not_at_all(cli, tmp_path):
    (tmp_path / "A.scala").write_text(CAUSED)
    log = compiled_here("A.scala").output
    results = cli("explain", "--json", "-n1", "--classpath", JARS, given=log).lines
    fixes = [[fix["text"] for fix in result["mends"]] for result in results]
    assert fixes == [["write `o.flatMap(f)`"]] * 2 + [[]] * 2


@needs_scala_3
def test_a_fix_is_not_taken_for_that_of_an_error_between_its_uses(cli, tmp_path):
    source = "def f(n: Int): Int =\n  val a = List(n).lenght\n  val s: String = n\n  a + 1\n"
    (tmp_path / "A.scala").write_text(source)
    log = compiled_here("A.scala").output
    results = cli("explain", "--json", "-n1", "--classpath", JARS, given=log).lines
    fixes = [result["mends"][0]["text"] for result in results]
    assert fixes == ["write `List(n).length`", "write `n.toString`"]


def test_a_method_of_scala_2_gets_one_list_of_implicits(cli, tmp_path):
    calls = ["  val a: Int = log", "  val b: Int = db"]
    declared = "trait Log; trait Db; def log(implicit l: Log) = 1; def db(implicit d: Db) = 2"
    rows = [f"object A {{ {declared}", "def f(n: Int): Int = {", *calls, "a + b } }"]
    (tmp_path / "A.scala").write_text("\n".join(rows))
    missing = "error: could not find implicit value for parameter"
    log = "".join(
        f"A.scala:{line}: {missing} {parameter}\n{call}\n{'^':>16}\n"
        for line, parameter, call in zip((3, 4), ("l: Log", "d: Db"), calls, strict=True)
    )
    assert cli("explain", "--diff", given=log).out.count("(implicit evidence:") == 1


# A small likeness of cats, which the tests do not have.
CATS = """trait Functor[F[_]] { def map[A, B](fa: F[A])(f: A => B): F[B] }
object Functor { class Ops[F[_], A](fa: F[A]) { def map[B](f: A => B): F[B] = ??? } }
trait Monad[F[_]] extends Functor[F]
object Monad { class Ops[F[_], A](fa: F[A]) { def flatMap[B](f: A => F[B]): F[B] = ??? } }
object mapping { implicit def mapped[F[_]: Functor, A](fa: F[A]): Functor.Ops[F, A] = ??? }
object binding { implicit def bound[F[_]: Monad, A](fa: F[A]): Monad.Ops[F, A] = ??? }
object syntax {
  implicit def mapped[F[_]: Functor, A](fa: F[A]): Functor.Ops[F, A] = ???
  implicit def bound[F[_]: Monad, A](fa: F[A]): Monad.Ops[F, A] = ???
}
def f[F[_]: Monad](x: F[Int], y: F[Int]): F[Int] = for { a <- x; b <- y } yield a + b
def g[F[_]](x: F[Int], y: F[Int]): F[Int] = for { a <- x; b <- y } yield a + b
trait Semigroup[A]; class SemigroupOps[A](a: A) { def |+|(b: A): A = a }
object combining { implicit def ops[A: Semigroup](a: A): SemigroupOps[A] = SemigroupOps(a) }
def h[A](a: A, b: A): A = { import combining.*; a |+| b }
"""


@needs_scala_3
def test_a_for_gets_all_that_it_lacks_and_no_restatement(cli, tmp_path):
    (tmp_path / "A.scala").write_text(CATS)
    said = cli("explain", "-n1", "--classpath", JARS, given=compiled_here("A.scala").output).out
    assert [row.strip() for row in said.splitlines() if row.startswith(" ")] == [
        "fix: add `import syntax._`",
        "fix: add `import syntax._`, and add `F: Monad` to g",
        "fix: add `A: Semigroup` to h",
    ]


EFFECTS = """trait Applicative[F[_]]; trait Animal; class Dog extends Animal; class Config
case class EitherT[F[_], E, A](value: F[Either[E, A]])
object EitherT { def liftF[F[_]: Applicative, E, A](fa: F[A]): EitherT[F, E, A] = ??? }
case class Reader[R, A](run: R => A); case class Nel[A](head: A, tail: List[A]) {
  def toList: List[A] = head :: tail }
case class Failure(why: String)
implicit class Pure[A](a: A) { def pure[F[_]: Applicative]: F[A] = ??? }
implicit class Wide[F[_]: Applicative, A](fa: F[A]) { def widen[B >: A]: F[B] = ??? }
implicit class Both[E, A](e: Either[E, A]) { def leftMap[D](f: E => D): Either[D, A] = ??? }
def m1[F[_]: Applicative](e: EitherT[F, String, Int]): F[Either[String, Int]] = e
def m2[F[_]: Applicative](fa: F[Int]): EitherT[F, String, Int] = fa
def m3[F[_]: Applicative](n: Int): F[Int] = n
def m4[F[_]: Applicative](dog: F[Dog]): F[Animal] = dog
def m5(port: Reader[Config, Int], config: Config): Int = port
def m6(e: Either[String, Int]): Either[Failure, Int] = e
def m7(xs: Nel[Int]): List[Int] = xs
def m8(xs: List[Int]): Nel[Int] = xs
implicit class Each[A](xs: List[A]) { def traverse[F[_], B](f: A => F[B]): F[List[B]] = ??? }
def m9[F[_]](xs: List[Int], save: Int => F[Unit]): F[List[Unit]] = xs.map(save)
def loop[A](start: A)(step: A => A): A = start
def m10(n: Int, step: Int => Int): Int = loop(Some(n))(step)
"""


@needs_scala_3
def test_the_everyday_mistakes_with_effects(cli, tmp_path):
    (tmp_path / "A.scala").write_text(EFFECTS)
    log = compiled_here("A.scala").output
    results = cli("explain", "--json", "-n1", "--classpath", JARS, given=log).lines
    assert [[fix["edits"][0]["text"] for fix in result["mends"]] for result in results] == [
        ["e.value"],
        ["EitherT.liftF(fa)"],
        ["n.pure[F]"],
        ["dog.widen"],
        ["port.run(config)"],
        ["e.leftMap(s => Failure(s))"],
        ["xs.toList"],
        [],
        ["traverse"],
        ["n"],
    ]


CATS_JARS = os.environ.get("DOTLOG_CATS", "")
WITH_CATS = {
    "[F[_]](e: EitherT[F, String, Int]): F[Either[String, Int]] = e": "e.value",
    "[F[_]](o: OptionT[F, Int]): F[Option[Int]] = o": "o.value",
    "[F[_]: Functor](fa: F[Int]): EitherT[F, String, Int] = fa": "EitherT.liftF(fa)",
    "[F[_]: Functor](fa: F[Int]): OptionT[F, Int] = fa": "OptionT.liftF(fa)",
    "[F[_]: Applicative](n: Int): F[Int] = n": "n.pure[F]",
    "[F[_]: Functor](dog: F[Dog]): F[Animal] = dog": "dog.widen",
    "(port: Reader[Config, Int], config: Config): Int = port": "port.run(config)",
    "[F[_]](port: Kleisli[F, Config, Int], config: Config): F[Int] = port": "port.run(config)",
    "(e: Either[String, Int]): Either[Failure, Int] = e": "e.leftMap(s => Failure(s))",
}


@pytest.mark.slow
@needs_scala_3
@pytest.mark.skipif(not CATS_JARS, reason="DOTLOG_CATS does not list the jars of cats")
def test_the_everyday_mistakes_with_cats(cli, tmp_path):
    rows = ["import cats.*, cats.data.*, cats.syntax.all.*"]
    rows += ["trait Animal; class Dog extends Animal", "class Config"]
    rows += ["case class Failure(why: String)"]
    rows += [f"def m{number}{method}" for number, method in enumerate(WITH_CATS)]
    (tmp_path / "A.scala").write_text("\n".join(rows) + "\n")
    log = compiler.compiled(tmp_path / "A.scala", classpath=CATS_JARS.split(os.pathsep)).output
    jars = os.pathsep.join([JARS, CATS_JARS])
    results = cli("explain", "--json", "-n1", "--classpath", jars, given=log).lines
    firsts = [fix["text"] for result in results for fix in result["mends"]]
    assert firsts == [f"write `{meant}`" for meant in WITH_CATS.values()]


# A bound counts as the compiler would count it, though the file is not read again to check it.
BOUNDED = """trait Named[A]; trait Short[A] extends Named[A]; trait Long[A] extends Named[A]
def name[A: Named](a: A) = ""; def short[A: Short](a: A) = ""
def fits[A](a: A): String = short(a) + name(a)
def ties[A: Long](a: A): String = name(a) + short(a)
def nests[A](a: A): String = short(a) + nests(List(a))
class Box[A](a: A) { def label: String = short(a) }
class Tagged[A](a: A) { def tag: Named[Int] = a }; val one: Any = Tagged(1)
class Held[A](a: A) { def tag: Named[Int] = a }; val some: Any = Held(new Named[Int] {})
class Shown[A](a: A) { def text: String = a }
"""


@needs_scala_3
def test_a_bound_is_no_fix_if_it_breaks_other_code(cli, tmp_path):
    (tmp_path / "A.scala").write_text(BOUNDED)
    log = compiled_here("A.scala").output
    results = cli("explain", "--json", "-n1", "--classpath", JARS, given=log).lines
    assert {(result["line"], fix["text"]) for result in results for fix in result["mends"]} == {
        (3, "add `A: Short` to fits"),
        (6, "add `A: Short` to Box"),
        (8, "add `A <: Named[Int]` to Held"),
        (9, "write `a.toString`"),
    }


@needs_scalac
def test_the_errors_of_scala_2_get_its_syntax(cli, tmp_path):
    (tmp_path / "A.scala").write_text(
        "object A {\n  trait Tag[A]\n  def tag[A](a: A)(implicit t: Tag[A]): Int = 1\n"
        "  def f[A](a: A): Int = tag(a)\n  def g(xs: List[Int]): Int = xs.sise\n}\n"
    )
    done = subprocess.run(["scalac", "A.scala"], capture_output=True, text=True)
    results = cli("explain", "--json", given=done.stdout + done.stderr).lines
    assert [result["mends"][0]["text"] for result in results] == [
        "add `A: Tag` to f",
        "write `xs.size`",
    ]


def test_a_name_without_a_fix_is_passed_over(cli, tmp_path):
    (tmp_path / "A.scala").write_text("val n: Int = zzyzx\n")
    ran = cli("explain", given="-- [E006] Not Found Error: A.scala:1:13 ---\n  |  Not found: zzyzx")
    assert not ran.out and "passed over 1 error" in ran.err


def test_no_fix_is_offered_for_a_line_that_has_changed(cli, tmp_path):
    (tmp_path / "A.scala").write_text("def f(n: Int): Option[Int] = n\n")
    log = "-- [E007] Type Mismatch Error: A.scala:1:29 ---\n1 |def f(m: Int): Option[Int] = {}\n"
    log += "  |  Found:    Int\n  |  Required: Option[Int]\n"
    assert cli("explain", "--json", given=log.format("m")).json["mends"] == []
    same = log.format("n").replace("m:", "n:")
    assert cli("explain", "--json", given=same).json["mends"][0]["text"] == "write `Some(n)`"
