"""Synthesis from the classpath, and what is sure."""

import json
import os

import pytest
from bench.scala import compiler
from bench.scala.filling import searches

import dotlog
from support import cases, needs_scala_3, texts

JARS = compiler.standard_jars()


def synth(context, goal, **settings):
    env = dotlog.Env(context, scala="", classpath=JARS, timeout=120, **settings)
    return env.ask(f"? : {goal}")


@needs_scala_3
def test_the_method_that_is_meant_comes_early_and_all_answers_compile(cli):
    asked = cases("searches") + cases("searches-more")
    lines = "".join([json.dumps(case | {"timeout": 120}) + "\n" for case in asked])
    results = cli("batch", "--classpath", os.pathsep.join(JARS), given=lines).lines
    pairs = zip(asked, results, strict=True)
    assert [case["intended"] for case, result in pairs if not searches.is_found(case, result)] == []
    assert searches.refused(asked, results, []) == []
    assert all(map(dotlog.verify, results[:8]))


@needs_scala_3
def test_what_may_throw_comes_last_and_is_marked_and_padding_is_left_out():
    answers = synth("A, xs: List[A], a: A", "A").answers
    marks = [bool(answer.caution) for answer in answers]
    assert marks == sorted(marks) and not marks[0]
    assert all(answer.caution for answer in synth("A, xs: List[A]", "A").answers)
    assert not any("(a => a)" in text for text in texts(synth("A, xs: List[A]", "List[A]")))


@needs_scala_3
def test_a_jar_of_the_user_is_searched_but_not_what_it_deprecates(tmp_path):
    library = """package lib
    class Raw; class Cooked
    object Kitchen { @deprecated("", "") def boil(raw: Raw): Cooked = ???
      extension (raw: Raw) def fried: Cooked = ??? }
    object Sealed { private[lib] def steam(raw: Raw): Cooked = ??? }"""
    (source := tmp_path / "Lib.scala").write_text(library)
    assert compiler.compiled("-d", jar := tmp_path / "lib.jar", source).status == 0
    env = dotlog.Env("raw: lib.Raw", scala="", classpath=[*JARS, jar], timeout=120)
    found = texts(env.ask("? : lib.Cooked"))
    assert "fried" in found[0] and not any("boil" in text or "steam" in text for text in found)


@needs_scala_3
def test_fill_calls_the_classpath_but_nothing_partial_or_with_effects(cli):
    source = """def a(text: String): Option[Int] = ???
def b[A](xs: List[A]): A = ???
def c(p: java.nio.file.Path): Array[Byte] = ???"""
    options = ["--json", "--timeout", 120, "--classpath", os.pathsep.join(JARS)]
    parsed, head, read = [
        hole["answers"] for hole in cli("fill", "-", *options, given=source).lines
    ]
    assert parsed[0]["text"] == "text.toIntOption" and head == []
    assert not any("readAllBytes" in answer["text"] for answer in read)


EFFECTS = """package effects
trait Monad[F[_]]:
  def pure[A](a: A): F[A]
  def map[A, B](fa: F[A])(f: A => B): F[B]
case class Failing[F[_], E, A](value: F[Either[E, A]])
object Failing { def lifted[F[_]: Monad, E, A](fa: F[A]): Failing[F, E, A] = ??? }
case class Reader[F[_], R, A](run: R => F[A])
object syntax:
  extension [A](a: A) def wrapped[F[_]: Monad]: F[A] = ???
  implicit class MonadOps[F[_]: Monad, A](fa: F[A]):
    def upcast[B >: A]: F[B] = ???
    def forever[B]: F[B] = ???
  implicit class EitherOps[E, A](either: Either[E, A]):
    def mapError[D](f: E => D): Either[D, A] = ???
"""
MISTAKES = {
    "(t: Failing[F, String, Int]): F[Either[String, Int]] = t": "t.value",
    "(fa: F[Int]): Failing[F, String, Int] = fa": "Failing.lifted(fa)",
    "(error: Fault): F[Fault] = error": "error.wrapped",
    "(fa: F[Fault]): F[Product] = fa": "fa.upcast",
    "(r: Reader[F, Fault, Int], fault: Fault): F[Int] = r": "r.run(fault)",
    "(e: Either[String, Int]): Either[Fault, Int] = e": "e.mapError(s => Fault(s))",
}


@needs_scala_3
@pytest.mark.parametrize("is_compiled", [False, True])
def test_a_fix_goes_by_the_signatures_of_a_library_and_not_by_its_names(cli, tmp_path, is_compiled):
    (library := tmp_path / "Effects.scala").write_text(EFFECTS)
    rows = [f"def m{number}[F[_]: Monad]{mistake}" for number, mistake in enumerate(MISTAKES)]
    opening = "import effects.*, effects.syntax.*\ncase class Fault(text: String)\n"
    (source := tmp_path / "A.scala").write_text(opening + "\n".join(rows) + "\n")
    log = compiler.compiled("-d", tmp_path, library, source).output
    options = ["-f", library, "--classpath", os.pathsep.join(JARS)]
    if is_compiled:
        assert compiler.compiled("-d", jar := tmp_path / "lib.jar", library).status == 0
        options = ["--classpath", os.pathsep.join([*JARS, str(jar)])]
    results = cli("explain", "--json", "--timeout", 120, *options, given=log).lines
    results.sort(key=lambda result: result["line"])
    firsts = [[fix["text"] for fix in result["mends"][:1]] for result in results]
    assert firsts == [[f"write `{fixed}`"] for fixed in MISTAKES.values()]
    assert "forever" not in str([result["mends"] for result in results])


@pytest.mark.parametrize(
    "method",
    [
        "[A, B, C](as: List[A], bs: List[B], f: (A, B) => C): List[C]",
        "[P](rows: List[List[P]]): List[P]",
        "[P, Q](ps: List[P], f: P => Option[Q]): List[Q]",
        "[P](ps: List[P], p: P): List[P]",
    ],
)
def test_where_two_behaviours_are_natural_it_is_a_guess(cli, tmp_path, method):
    (file := tmp_path / "A.scala").write_text(f"def it{method} = ???")
    assert cli("fill", file, "--json", "--timeout", 120).json["answers"][0]["sure"] is False


def test_a_missing_overload_of_the_prelude_refutes_nothing():
    env = dotlog.Env(scala="")
    assert env.ask("Int <: Any { def +(x: Int): Int }").verdict == "yes"
    assert env.ask("Int <: Any { def +(x: Long): Long }").verdict == "unknown"
