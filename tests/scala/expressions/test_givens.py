"""`given T`."""

import os
import re

import pytest
from bench.scala import compiler
from bench.scala.expressions import givens

import dotlog
from support import SPECS, cases, needs_scala_3

pytestmark = needs_scala_3
JARS = os.pathsep.join(compiler.standard_jars())
SOURCE = """trait Show[A]; trait Eq[A]; trait Ord[A] extends Eq[A]; class Coin; class Blob
object Show {
  given int: Show[Int] = ???
  given list[A](using Show[A]): Show[List[A]] = ???
  given ints: Show[List[Int]] = ???
  given heads: Show[Coin] = ???; given tails: Show[Coin] = ???
}
object Eq { given eq: Eq[Int] = ???; given ord: Ord[Int] = ??? }
object Extra { given Show[Blob] = ???; implicit val old: Eq[Blob] = ??? }
def within[A](body: Show[Blob] ?=> A): A = ???
def run = within {
  println()
}
def other(): Unit =
  import Extra.given
  println()
"""


@pytest.fixture
def ask(cli, tmp_path):
    (file := tmp_path / "A.scala").write_text(SOURCE)
    return lambda *words: cli("given", *words, "-f", file, "--classpath", JARS)


@pytest.mark.slow
def test_the_compiler_takes_the_same_instances_in_the_cases():
    assert givens.compared(cases("givens"), runs=True) == {"agreed": 326}


@pytest.mark.slow
def test_the_corners_of_the_search_have_the_verdicts_of_the_compiler():
    lines = (file := SPECS / "cases/Givens.scala").read_text().splitlines()
    env, expected, verdicts = dotlog.Env(scala=file, classpath=JARS), {}, {}
    for number, line in enumerate(lines):
        if asked := re.search(r"val _(?: = summon\[(.*)\]|: (.*?) = (.*)) // (yes|no)$", line):
            goal, wanted, expression, expected[number] = asked.groups()
            question = f"given {goal}" if goal else f"{expression} : {wanted}"
            try:
                verdicts[number] = env.at(str(number + 1)).ask(question).verdict
            except dotlog.InputError:
                verdicts[number] = "no"
    assert len(expected) > 150 and verdicts == expected
    assert set(compiler.errors(lines, "typer")) == {n for n in expected if expected[n] == "no"}


@pytest.mark.slow
def test_deeply_nested_goals_get_the_instances_of_the_compiler():
    assert set(givens.compared(givens.nested(0), runs=True)) == {"agreed"}


UNSURE = """import scala.deriving.Mirror
trait Show[A]; trait Z; trait S[N]; trait Sum[A, B]; case class Box[A](a: A)
object Show { given int: Show[Int] = ???; inline given text: Show[String] = ??? }
object Sum { given next[A, B](using Sum[A, S[B]]): Sum[S[A], B] = ??? }
def inside = Unread.run {
  () }
def importing = { import Unread.given
  () }
def nearer = { import Unread.given; def inner(using Show[Int]) =
  () }
def forward = {
  val early = 1
  given late: Show[Char] = ???
  () }
"""


def test_what_is_not_checked_or_not_read_is_named():
    env = dotlog.Env(scala=UNSURE, classpath=JARS)
    reasons = {
        (6, "Show[Int]"): "context functions",
        (8, "Show[Int]"): "`Unread`",
        (12, "Show[Char]"): "defined later",
        (2, "Show[String]"): "`inline` given",
        (2, "Sum[S[S[S[Z]]], S[Z]]"): "does not shrink",
        (2, "Mirror { type MirroredType[A] = Box[A] }"): "Mirror",
    }
    for (line, goal), reason in reasons.items():
        result = env.at(str(line)).given(goal)
        assert result.verdict == "unknown" and reason in result.reason, goal
    assert env.at("10").given("Show[Int]").verdict == "yes"
    assert env.at("14").given("Show[Char]").verdict == "yes"


@pytest.mark.parametrize(
    ("goal", "verdict"), [("Vector[Int]", "yes"), ("Option[Int]", "no"), ("Array[Int]", "no")]
)
def test_the_bound_of_a_type_constructor_holds(goal, verdict):
    source = "class Tc[A]; object Tc { given all[C[X] <: Iterable[X], A]: Tc[C[A]] = Tc() }"
    assert dotlog.Env(scala=source, classpath=JARS).given(f"Tc[{goal}]").verdict == verdict


def test_an_opaque_type_has_its_companion_in_scope_only_outside_its_home():
    source = """class Tc[A]; object Tc { given int: Tc[Int] = Tc() }
object Home { opaque type Id = Int; object Id { given id: Tc[Id] = Tc() }
  val inside = 0 }
val outside = 0"""
    env = dotlog.Env(scala=source, classpath=JARS)
    assert env.at("3").given("Tc[Id]").answers[0].text == "Tc.int"
    assert env.at("4").given("Tc[Home.Id]").answers[0].text == "Home.Id.id"


def test_why_names_each_rival(ask):
    ran = ask("Show[List[Int]]", "--why")
    assert "Show.ints" in ran.out and "not from Show.list" in ran.out


def test_a_no_ends_at_the_deepest_goal_and_names_the_cure(ask):
    ran = ask("Show[List[List[Blob]]]")
    assert ran.status == 1 and "no given Show[Blob] is in scope" in " ".join(ran.out.split())
    assert "import Extra.given" in ran.out + ran.err


def test_an_ambiguity_names_both(ask):
    result = ask("Show[List[Coin]]", "--json").json
    assert result["failure"] == "ambiguous"
    assert all(name in result["explanation"][-1] for name in ("heads", "tails"))


def test_a_note_says_what_a_later_compiler_prefers(ask):
    result = ask("Eq[Int]", "--json").json
    assert result["answers"][0]["text"] == "Eq.ord" and "3.7" in result["notes"][0]


@pytest.mark.parametrize(
    ("line", "goal", "text"),
    [(12, "Show[Blob]", "summon[Show[Blob]]"), (16, "Eq[Blob]", "Extra.old")],
)
def test_an_instance_is_written_as_its_place_can_name_it(line, goal, text):
    env = dotlog.Env(scala=SOURCE, classpath=JARS).at(str(line))
    assert env.given(goal).answers[0].text == text


@pytest.mark.slow
def test_no_search_changes_the_answer_of_a_later_one(engine):
    source = f"""{SOURCE}class Half extends Unread; trait Two[A, B]
object Two {{ given both[A, B](using Show[A], Show[B]): Two[A, B] = ??? }}"""
    asked = [
        "given Show[List[Int]]",
        "given Show[Half]",
        "given Two[Int, Half]",
        "given Show[Half]",
        "type T = Int |- given Show[T]",
        "type T = Blob |- given Show[T]",
        "T <: Int |- given Show[List[T]]",
        "T >: Int <: Int |- given Show[List[T]]",
        "given Show[List[Coin]]",
        "given Two[Int, List[Int]]",
    ]

    def told(env, text):
        result = env.ask(text)
        return result.verdict, result.reason, [answer.text for answer in result.answers or ()]

    def new():
        return dotlog.Env(scala=source, classpath=JARS, engine=engine)

    shared, alone = new(), [told(new(), text) for text in asked]
    assert {verdict for verdict, _, _ in alone} == {"yes", "no", "unknown"}
    assert [told(shared, text) for text in asked * 2] == alone * 2


CONTEXTS = """trait Label[A] { def value: A }
def labelled[A, B](a: A)(body: Label[A] ?=> B): B = ???
def current[A](using label: Label[A]): A = label.value
def typed: Label[Char] ?=> Unit = {
  val own = current
  ()
}
def outside(using Label[Long]) = labelled(1) {
  val first = current
  labelled("a") {
    val second = current
    def inner(using Label[Boolean]) = {
      val third = current
      ()
    }
    ()
  }
}"""


@needs_scala_3
@pytest.mark.parametrize(
    ("line", "name", "expected"),
    [(6, "own", "Char"), (10, "first", "Int"), (16, "second", "String"), (14, "third", "Boolean")],
)
def test_the_nearest_context_function_or_parameter_gives(line, name, expected):
    env = dotlog.Env(scala=CONTEXTS, classpath=JARS).at(str(line))
    assert [env.ask(f"{text} : ?").answers[0].text for text in (name, "current")] == [expected] * 2
    assert env.ask(f"given Label[{expected}]").verdict == "yes"
    assert env.ask("given Label[Unit]").verdict == "no"
