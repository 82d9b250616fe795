"""`EXPR : ?`, `EXPR : T`, and the types that code leaves out."""

import json
import os

import pytest
from bench.scala import compiler
from bench.scala.expressions import values

import dotlog
from dotlog.languages.scala.source.files import read_scala
from support import SPECS, needs_scala_3

JARS = os.pathsep.join(compiler.standard_jars())
SOURCE = """case class User(name: String, age: Int = 0)
extension (u: User) def initial = u.name.head
transparent inline def pick(n: Int): Any = n
val users = List(User("a"), User(age = 3, name = "b"))
def ages(extra: Int) = users.map { user =>
  user.age + extra
}
"""


@pytest.fixture(scope="module")
def env():
    return dotlog.Env(scala=SOURCE, classpath=JARS)


@needs_scala_3
@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("users.length", "Int"),
        ("ages(1)", "List[Int]"),
        ("users.map(_.initial)", "List[Char]"),
        ("users.groupBy(_.age).view.mapValues(_.size).toMap", "Map[Int, Int]"),
        ("for (u <- users; if u.age > 1) yield (u.name, 2.0)", "List[(String, Double)]"),
        ("if users.isEmpty then None else Some(1L)", "Option[Long]"),
        ('users match { case User(n, _) :: _ => n; case _ => "" }', "String"),
        ('try "1".toInt catch { case _: Exception => 0 }', "Int"),
        ('s"${users.size} users"', "String"),
        ('{ val n = 1; s"é $$ $n ${users.map(_.age + n).mkString("}")}" }', "String"),
    ],
)
def test_the_first_answer_is_the_type_of_a_val(env, expression, expected):
    assert env.ask(f"{expression} : ?").answers[0].text == expected


@needs_scala_3
def test_what_is_not_sure_is_named(env):
    result = env.ask("pick(1) : ?")
    assert result.verdict == "unknown" and "transparent inline" in result.reason


@needs_scala_3
@pytest.mark.parametrize(
    "expression",
    ['(1, "a").toList', '(1, "a") ++ (2, 3)', 'Map("a" -> (x => x), "b" -> 1)'],
)
def test_a_part_that_is_not_followed_gives_no_other_type(env, expression):
    assert env.ask(f"{expression} : ?").verdict == "unknown"


@needs_scala_3
def test_an_earlier_question_changes_no_answer():
    env = dotlog.Env(scala="class Cat; val cat = Cat()", classpath=JARS)
    assert env.ask("Object() : AnyRef").verdict == "yes"
    assert env.ask("cat.getClass : ?").answers[0].text == "Class[? <: Cat]"


@needs_scala_3
def test_a_check_is_yes_or_has_its_cause(env):
    assert env.ask("users.map(_.age) : Seq[AnyVal]").verdict == "yes"
    assert env.ask("users.map(_.age) : Seq[String]").verdict == "no"
    assert env.ask("users.sorted : ?").verdict == "no"


@needs_scala_3
def test_the_parameter_of_a_function_has_a_type_at_its_line(env):
    assert env.at("6").ask("user : ?").answers[0].text == "User"


@needs_scala_3
@pytest.mark.parametrize(
    "query", ["users.map(u => u.age) : ?", "ages(2).sum : Int", "given Ordering[(Int, String)]"]
)
def test_a_saved_result_verifies_and_a_changed_one_does_not(env, cli, tmp_path, query):
    saved, file = env.ask(query).to_json(), tmp_path / "saved.json"
    file.write_text(json.dumps(saved))
    assert cli("verify", file).status == 0
    file.write_text(json.dumps(saved | {"scala": SOURCE.replace("age: Int", "age: Long")}))
    assert (cli("verify", file).status == 0) == query.startswith("given")
    file.write_text(json.dumps(saved).replace("Int, String)]", "Int, Int)]").replace("u.age", "1"))
    assert (cli("verify", file).status == 0) == query.startswith("ages")


@needs_scala_3
def test_the_compiler_agrees_with_each_inferred_type():
    sources, jars = [str(SPECS / "cases" / "Inferred.scala")], compiler.standard_jars()
    found = values.answers(sources, jars)
    types = {value: text for value, (is_typed, text) in found.items() if is_typed}
    assert len(found) > 90 and [value.name for value in found if value not in types] == []
    assert not values.objections(read_scala(sources).texts, types, jars)


@needs_scala_3
def test_a_type_that_only_a_pattern_could_name_is_not_guessed():
    source = """sealed trait P[+A]; case class Many[A](all: List[P[A]]) extends P[A]
def f[A](p: P[A]) = p match { case Many(all) =>
  val last = all.last; val count = all.size
  ()
}"""
    env = dotlog.Env(scala=source, classpath=JARS).at("4")
    assert env.ask("last : ?").verdict == "unknown"
    assert env.ask("count : ?").answers[0].text == "Int"


OPAQUE = """opaque type Id = String
class Tc[A]
def use[A: Tc](a: A) = 0
def id: Id = ""
object Id { given Tc[Id] = Tc(); extension (own: Id) def ext = 1 }
def beside(own: Id) = {
  ()
}
object Elsewhere { def inside = {
  ()
} }"""


@needs_scala_3
@pytest.mark.parametrize(
    ("line", "expression", "verdict"),
    [
        *[("7", code, "unknown") for code in ("id.length", "id.ext", "use(id)")],
        *[("7", code, "yes") for code in ("own.length", "(id: Id).length", "id.hashCode")],
        *[("10", code, "yes") for code in ("id.ext", "use(id)")],
        ("10", "id.length + 1", "no"),
    ],
)
def test_the_top_of_a_file_does_not_always_see_through_its_opaque_type(line, expression, verdict):
    env = dotlog.Env(scala=OPAQUE, classpath=JARS).at(line)
    assert env.ask(f"{expression} : ?").verdict == verdict


@needs_scala_3
def test_no_right_side_of_code_that_compiles_is_refused():
    file = SPECS / "cases" / "Corners.scala"
    assert not compiler.errors(file.read_text().splitlines(), "typer")
    found = list(values.verdicts([str(file)], compiler.standard_jars()))
    assert len(found) > 25
    for place, verdict in found:
        assert verdict == ("unknown" if "// unknown" in place.row else "yes"), place.row


@needs_scala_3
def test_a_member_that_is_private_to_a_package_is_not_said_to_be_missing():
    source = "package a { package b { class C { private[a] def n = 1 } }\nval c: b.C = ???\n}"
    assert dotlog.Env(scala=source, classpath=JARS).at("2").ask("b.C().n : ?").verdict != "no"


@needs_scala_3
@pytest.mark.parametrize("query", ["text : String", "text.length : ?", "identity(text) : String"])
def test_with_explicit_nulls_a_test_against_null_may_narrow(query):
    source = """//> using options -Yexplicit-nulls
def size(text: String | Null) = {
  ()
  if (text != null) {
    ()
  }
}"""
    env = dotlog.Env(scala=source, classpath=JARS)
    assert env.at("5").ask(query).verdict == "unknown"
    assert env.at("3").ask(query.replace("length", "length + 1")).verdict == "no"


@needs_scala_3
@pytest.mark.parametrize(
    ("query", "verdict"),
    [
        ("List(1) : List[String]", "no"),
        ("Some(1L) : Option[Int]", "no"),
        ("1.5 : Int", "no"),
        ("users.size : AnyRef", "no"),
        ("null : Double", "no"),
        ('users.toSet[User] + "a" : ?', "no"),
        ("users == 1 : Boolean", "unknown"),
        ("users.size == 1L && users != Nil : Boolean", "yes"),
        ("{ def now() = 1; now } : Int", "no"),
    ],
)
def test_no_conversion_is_made_that_the_compiler_lacks(env, query, verdict):
    assert env.ask(query).verdict == verdict
