"""Questions in Scala."""

import json
import re

import pytest

import dotlog
from dotlog.core.running.options import Options
from dotlog.core.workspace import Setting
from dotlog.frontends.playground.events import serve_job
from support import cases, process, texts

ZOO = cases("scala")[0]["scala"]


@pytest.fixture
def zoo(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "Zoo.scala").write_text(ZOO)
    return "Zoo.scala"


@pytest.mark.slow
@pytest.mark.parametrize("name", ["scala", "scala3", "places"])
def test_every_case_gets_the_verdict_of_scalac(engine, name):
    queries = cases(name)[:: 1 if engine == "swi" or name == "places" else 8]
    for query, result in zip(
        queries, dotlog.batch(queries, engine=engine, timeout=60), strict=True
    ):
        assert result["verdict"] == query["expect"], query["id"]
        assert result["verdict"] == "no" or "of its source" in dotlog.verify(result).message
        again = next(dotlog.batch([result["encoding"]], engine=engine, timeout=60))
        assert again["verdict"] == query["expect"]


SOURCES = """
package a { trait Base; class Box[+A <: Base]; package inner { class Deep extends Base } }
package b {
  import a.{Base => Root}, a.inner._
  class Leaf extends Deep with Ord[Leaf]
  trait Ord[-A]; trait Seq[+A]
  trait Inv[A]; class Self[A] extends Inv[Self[A]]; class Grow[A] extends Ord[Ord[Grow[Grow[A]]]]
  trait Needs { self: Leaf => type T <: Root; type F[+X] <: List[X] }
  trait Two[+A, +B]
  trait Bad { type X >: Leaf <: String }
  trait Functor[F[_]] extends Root
  class Lost extends com.gone.Parent with Root
  object Values { val needs: Needs = ???; val bad: Bad = ???; val guess = new Leaf }
}
package object b { type Pair[+A] = (A, A) }
enum Tree[+A]:
  case Tip
  case Fork(left: Tree[A], value: A)
trait Broken:
  def f(x: Int:
trait After extends a.Base
"""


@pytest.mark.parametrize(
    ("query", "verdict"),
    [
        ("Leaf <: Base & Ord[Leaf]", "yes"),
        ("a.inner.Deep <: b.Leaf", "no"),
        ("Box[Leaf] <: Box[? <: Deep]", "yes"),
        ("List[Leaf] <: List[_ >: Deep]", "yes"),
        ("List[Leaf] <: List[? >: Deep]", "no"),
        ("List[Deep] <: Iterable[? >: Leaf <: Base]", "yes"),
        ("Ord[Base] <: Ord[? <: Deep]", "no"),
        ("Ord[? <: Leaf] <: Ord[? <: Deep]", "yes"),
        ("List[_ <: Leaf] <: List[Base]", "yes"),
        ("List[? <: Leaf] <: List[Base]", "no"),
        ("List[?] <: List[Any]", "yes"),
        ("List[? <: Base] <: List[? <: Leaf]", "no"),
        ("Self[Int] <: Inv[Self[Int]]", "yes"),
        ("Self[Int] <: Inv[Self[Any]]", "no"),
        ("Grow[Int] <: Ord[Grow[Int]]", "unknown"),
        ("List[Int] <: Seq[Int]", "no"),
        ("List[Int] <: scala.Seq[AnyVal]", "yes"),
        ("Values.needs.T <: Base", "yes"),
        ("Values.needs.F[Leaf] <: scala.Seq[Base]", "yes"),
        ("Needs <: Leaf", "no"),
        ("Pair[Leaf] =:= (Leaf, Leaf)", "yes"),
        ("Two[Int, String] with Two[String, Int] <: Two[Int, Int]", "yes"),
        ("x: Values.bad.X, n: Nothing |- Leaf <: String", "no"),
        ("(Nothing => Int) <: (Nothing => String)", "no"),
        ("Null <: Leaf", "yes"),
        ("Functor[List] <: Base", "yes"),
        ("Lost <: Base", "yes"),
        ("Lost <: Deep", "unknown"),
        ("Values.guess : Leaf", "yes"),
        ("Leaf <: (Leaf | Int)", "yes"),
        ("Needs#T <: Base", "yes"),
        ("Tree.Fork[Int] <: Tree[Any]", "yes"),
        ("Tree.Tip : Tree[Leaf]", "yes"),
        ("After <: Base", "yes"),
        ("A <: Leaf, x: List[A] |- x : Iterable[Base]", "yes"),
    ],
)
def test_the_forms_and_the_gaps(query, verdict):
    result = dotlog.Env(scala=SOURCES, timeout=60).ask(query, why=True)
    assert result.verdict == verdict, str(result)
    assert verdict != "unknown" or re.search("may depend on|kept growing", result.reason)
    assert verdict != "yes" or dotlog.verify(result)


QUOTED = """
package `type`.`object` {
  trait `class`; class `given` extends `class`; class `*` extends `class`; class Other
  object `val` { val `type`: `given` = ???; val `this`: `*` = ??? }
}
package user {
  class Other
  object Use {
    import `type`.`object`.`given`, `type`.`object`.`*`
    val one: `given` = ???; val two: `*` = ???; val three: Other = ???
  }
}
"""


@pytest.mark.parametrize(
    ("query", "verdict"),
    [
        ("Use.one : `type`.`object`.`class`", "yes"),
        ("Use.two : `class`", "yes"),
        ("Use.three : user.Other", "yes"),
        ("`val`.`type`.type <: `given`", "yes"),
        ("`val`.`this`.type <: `given`", "no"),
        ("`<:`: Int |- `<:` : Int", "yes"),
    ],
)
def test_a_keyword_in_backquotes_is_a_name(query, verdict):
    assert dotlog.Env(scala=QUOTED, timeout=60).ask(query).verdict == verdict


@pytest.mark.parametrize(
    ("declared", "name"),
    [
        ("M[[x] =>> Either[Int, x]]", "M_Either"),
        ("T[List[(Int, String)]]", "T_List"),
        ("T[(List[Int], String)]", "T_List_String"),
        ("T[Int => String]", "T_Function"),
        ("((Int, Long) => List[String])", "Int_Long_to_List_String"),
        ("T[Nil.type]", "T_Nil_type"),
        ("T[? <: scala.Int]", "T_Int"),
    ],
)
def test_an_anonymous_given_has_the_name_that_the_compiler_gives_it(declared, name):
    source = f"trait M[F[_]]; trait T[A]; object G {{ given {declared} = ??? }}"
    assert dotlog.Env(scala=source).ask(f"G.given_{name} : {declared}").verdict == "yes"


DIALECTS = """
case class Point(x: Int); object Point
class Plain; object Plain
trait Sized { def size: Int; var count: Int; def at(n: Int): Int; def origin: Point }
trait Up[+F[_]]; type Never[A] = Nothing
object Given { given size: Sized = ??? }
object Exported { export Given.given }
"""


@pytest.mark.parametrize(
    ("query", "verdict"),
    [
        ("Point.type <: Serializable", "no"),
        ("Plain.type <: Serializable", "no"),
        ("List.type <: Serializable", "yes"),
        ("Ordered[Int] <: AnyRef", "yes"),
        ("Ordered[Int] <: String", "no"),
        ("Cloneable <: AnyRef", "no"),
        ("Array[Int] <: AnyRef", "yes"),
        ("Sized <: { val size: Int }", "yes"),
        ("Sized <: { val count: Int }", "yes"),
        ("Sized <: { val origin: Plain }", "no"),
        ("Sized <: { val at: Int }", "no"),
        ("Up[Never] <: Up[Nothing]", "no"),
        ("Up[Nothing] <: Up[Never]", "yes"),
        ("Up[Never] <: Up[List]", "yes"),
    ],
)
def test_where_scala_2_and_3_differ_scala_3_decides(query, verdict):
    assert dotlog.Env(scala=DIALECTS, timeout=60).ask(query).verdict == verdict


@pytest.mark.parametrize("owner", ["Given", "Exported"])
def test_givens_and_exports_are_members(owner):
    assert dotlog.Env(scala=DIALECTS).ask(f"{owner}.size : Sized")


def test_why(cli, zoo):
    assert cli("subtype", "List[Cat]", "Seq[Animal]", "-f", zoo, "--why").out.splitlines() == [
        "yes",
        "  List[Cat] <: Seq[Animal]",
        "    List extends Seq (Zoo.scala:3)",
        "    Seq is covariant in A (Zoo.scala:2)",
        "    Cat <: Animal",
        "      Cat extends Animal (Zoo.scala:1)",
    ]
    assert cli("subtype", "Ref[Cat]", "Ref[Animal]", "-f", zoo, "--why").out.splitlines()[2:] == [
        "  needs Animal <: Cat, since Ref is invariant in A (Zoo.scala:7)",
        "  but Animal does not extend Cat (Zoo.scala:1)",
    ]


def test_types_members_and_terms(cli, zoo):
    assert cli("types", "oak.root", "-f", zoo).out.split() == ["oak.Node", "AnyRef", "Any"]
    assert "val    root    : oak.Node" in cli("types", "oak", "-f", zoo, "--members").out
    ran = cli("synth", "List[Animal]", "-f", zoo, "-e", "x: Cat", "--relevant", "-n", 1, "--json")
    assert ran.json["answers"][0]["text"] == "Cons(x, Nil)" and dotlog.verify(ran.json)


def test_a_saved_result_is_bound_to_its_question(cli, zoo):
    saved = cli("subtype", "Cat", "Pet", "-f", zoo, "--json").json
    assert dotlog.verify(saved) and not dotlog.verify(saved | {"ask": "Dog <: Pet"})
    saved["encoding"]["ask"] = 'cls(none, "Dog") <: cls(none, "Pet")'
    assert not dotlog.verify(saved)


def test_the_translation_can_be_asked(cli, zoo, tmp_path):
    (tmp_path / "zoo.dot").write_text(cli("translate", "--from", "scala", zoo).out)
    assert cli("subtype", "List[Cat]", "Seq[Animal]", "-f", "zoo.dot").out == "yes\n"
    assert cli("subtype", "Seq[Cat]", "List[Cat]", "-f", "zoo.dot").status == 1


@pytest.mark.parametrize(
    ("query", "column", "words"),
    [
        ("List[Kat] <: Any", 6, "did you mean `Cat`"),
        ("Any <: g.Nod", 10, "did you mean `Node`"),
        ("List <: Any", 1, "number of type arguments"),
        ("List[Cat <: Any", 1, "a query in Scala"),
        ("Cat <: with", 8, "type"),
        ("g.root.x : ?", 8, "no value"),
    ],
)
def test_a_bad_question_has_its_place(query, column, words):
    with pytest.raises(dotlog.InputError, match=words) as caught:
        dotlog.Env(scala=ZOO).ask(query)
    assert caught.value.column == column


def test_skips_are_counted_and_listed(cli, tmp_path):
    (tmp_path / "in" / "deep").mkdir(parents=True)
    (tmp_path / "in" / "deep" / "All.scala").write_text(SOURCES)
    ran = cli("subtype", "Leaf", "Base", "-f", tmp_path / "in")
    assert ran.out == "yes\n" and len(ran.err.splitlines()) == 1 and "--skips" in ran.err
    listed = cli("subtype", "Leaf", "Base", "-f", tmp_path / "in", "--skips").err
    assert "All.scala:12:3: a parent of Lost" in listed and "com.gone.Parent" in listed
    assert "a syntax error" in listed


PASSING = """
trait T { def many(xs: Int*): Int; def late(x: => Int): Int; def ask(using String): Int }
case class Many(xs: Int*)
class K { var v: Int; protected def p: Int; private[K] def q: Int; private[this] def r: Int }
trait S { def v: Int; def v_=(n: Int): Unit }
"""


@pytest.mark.parametrize(
    ("ask", "verdict"),
    [
        ("T <: { def many(xs: Int*): Int }", "yes"),
        ("T <: { def many(xs: Int): Int }", "no"),
        ("T <: { def many(xs: Seq[Int]): Int }", "no"),
        ("T <: { def late(x: => Int): Int }", "yes"),
        ("T <: { def late(x: Int): Int }", "no"),
        ("T <: { def ask(using s: String): Int }", "yes"),
        ("T <: { def ask(s: String): Int }", "yes"),
        ("T <: { def ask(): Int }", "no"),
        ("K <: { def v_=(n: Int): Unit }", "yes"),
        ("S <: { var v: Int }", "yes"),
        ("K <: { def p: Int }", "unknown"),
        ("K <: { def q: Int }", "unknown"),
        ("K <: { def r: Int }", "no"),
        ("m: Many |- m.xs : Seq[Int]", "yes"),
        ("m: Many |- m.xs : Int", "no"),
    ],
)
def test_passing_and_access_are_part_of_a_member(ask, verdict):
    assert dotlog.Env(scala=PASSING).ask(ask).verdict == verdict


RIVALS = """
trait A
trait Cake { type T }
trait Wide { val c: Cake }
trait Narrow { val c: Cake { type T <: A } }
class Defined(val c: Cake)
trait Half extends Cake with gone.Parent
trait Open extends Wide with gone.Parent
class Closed(val c: Cake) extends gone.Parent
"""


@pytest.mark.parametrize(
    ("ask", "verdict"),
    [
        ("x: Wide with Narrow |- x.c.T <: A", "yes"),
        ("x: Narrow with Wide |- x.c.T <: A", "yes"),
        ("x: Wide { val c: Cake { type T = A } } |- x.c.T <: A", "yes"),
        ("x: Defined { val c: Cake { type T = A } } |- x.c.T <: A", "yes"),
        ("x: Half |- x.T <: A", "unknown"),
        ("x: Half |- A <: x.T", "unknown"),
        ("x: Open |- x.c : A", "unknown"),
        ("x: Open |- x.c.T <: A", "unknown"),
        ("x: Closed |- x.c.T <: A", "no"),
    ],
)
def test_every_declaration_of_a_selected_member_counts(ask, verdict):
    assert dotlog.Env(scala=RIVALS).ask(ask).verdict == verdict


def test_a_case_of_an_enum_takes_the_parameters_that_it_needs():
    cases = "case Num(n: Int) extends E[Int]; case Id(t: T) extends E[T]; case Tag(n: Int)"
    env = dotlog.Env(scala=f"enum E[+T] {{ {cases} }}")
    assert all(env.subtype(case, "E[Int]") for case in ("E.Num", "E.Id[Int]", "E.Tag[Int]"))


def test_members_show_how_their_parameters_are_passed(cli, tmp_path):
    (file := tmp_path / "T.scala").write_text(PASSING)
    rows = cli("types", "t", "-e", "t: T", "-f", file, "--members").out.splitlines()
    assert [row.split(None, 2)[2] for row in rows[:3]] == [
        "(xs: Int*): Int",
        "(x: => Int): Int",
        "(using String): Int",
    ]


def test_the_prompt_the_page_and_the_api(tmp_path):
    typed = ":scala\ntrait A\ntrait C {\n}\nclass D extends A\nD <: A\n:why\n:undo\nD <: A\n"
    out = process("repl", given=typed).out
    assert "D extends A" in out and "no type is called `D`" in out
    request = {"relevant": "on", "term": "", "pages": "1", "item": ""}
    program = "trait A\nclass B extends A\ndef up(b: B): A = ???\nask B <: A\nask B <: Z"
    told = []
    serve_job("run", request | {"program": program}, Setting("scala"), Options(), told.append)
    shown = json.dumps(told)
    assert "B extends A" in shown and '"text": "b"' in shown and '"line": 5, "column": 10' in shown
    (tmp_path / "A.scala").write_text("trait A")
    env = dotlog.Env(scala=tmp_path).load("class B extends A").assume("b", "B")
    assert (
        texts(env.check("b")) == ["B"] and env.check("b", "A") and next(env.synth("A")).text == "b"
    )


@pytest.mark.parametrize(
    "broken", ["def f(x: Int", "def f: = {", "val = = 3", "class (", 'val s = "']
)
def test_a_syntax_error_costs_only_its_declaration(broken):
    inner = f"object O {{\n  class B extends A\n  {broken}\n  class C extends B\n}}"
    env = dotlog.Env(scala=f"trait A\n{inner}\nclass D extends O.C")
    assert env.subtype("D", "A") and env.subtype("O.B", "O.C").verdict == "no"
    assert dotlog.Env(scala=f"trait A\n{broken}\nclass D extends A").subtype("D", "A")
