"""Filling a hole by the examples of its method."""

import os
import re
import subprocess

import pytest
from bench.scala import compiler
from bench.scala.filling import evaluation

import dotlog
from support import ROOT, SPECS, needs_scala_3

JARS = os.pathsep.join(compiler.standard_jars())


@pytest.fixture
def fill(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(source, *options, tests=""):
        (tmp_path / "A.scala").write_text(source)
        (tmp_path / "T.scala").write_text(tests)
        return cli("fill", "A.scala", "-f", "T.scala", "--json", "--timeout", 120, *options)

    return run


def first(ran):
    return " ".join(ran.lines[0]["answers"][0]["text"].split())


@needs_scala_3
def test_the_filled_examples_pass_on_other_inputs(cli, tmp_path):
    ran = cli("fill", SPECS / "cases/Examples.scala", "--timeout", 120, "--classpath", JARS)
    assert ran.status == 0 and len(re.findall(r"passes (\d) of \1 examples", ran.err)) == 20
    (file := tmp_path / "Filled.scala").write_text(ran.out)
    checks = SPECS / "cases/ExampleChecks.scala"
    assert compiler.compiled("-nowarn", "-d", tmp_path, file, checks).status == 0
    main = re.search(r"@main def (\w+)", checks.read_text())[1]
    java = [compiler.java(), "-cp", os.pathsep.join([str(tmp_path), JARS]), main]
    assert subprocess.run(java, capture_output=True, text=True).stdout.count("pass") == 20


@needs_scala_3
def test_the_rules_of_evaluation_agree_with_the_jvm():
    (definitions, written), generated = evaluation.programs(), list(evaluation.expressions(1, 0))
    found = list(evaluation.comparisons(definitions, [*written, *generated]))
    assert [row for row in found if row.verdict == "differs"] == []
    assert [row for row in found if written.get(row.expression) and row.verdict != "agrees"] == []
    assert [row.verdict for row in found[len(written) :]].count("agrees") > 0.8 * len(generated)


def test_each_modelled_method_is_held_against_the_jvm():
    files = (ROOT / "rules/scala/evaluation/library").glob("*.pl")
    rules = "".join([file.read_text() for file in files])
    names = re.findall(
        r"(?m)^of_(?:number|char|text|list|option|either|set|map)\(([a-z]\w*)", rules
    )
    tried = set(re.findall(r"\w+", evaluation.FORMS.read_text("utf-8")))
    assert len(names) > 100 and set(names) - tried == set()


# Each says of its own method that it doubles 3 and 10.
FORMS = [
    "assert(f(3) == 6); assert(20 == f(10))",
    "assert(f(3) == 2 * 3 && f(10) == 19 + 1)",
    '"it" should "double" in { f(3) shouldBe 2 * 3; f(10) mustBe 19 + 1 }',
    'test("t") { assertEquals(f(3), 6); assertEquals(f(10), 20, "clue") }',
    "f(3) should be (6); f(10).shouldEqual(20)",
    "val n = 3; assert(f(n) === 6); def t = { val m = 10; f(m) should ===(20) }",
    'assertResult(6)(f(3)); assertResult(20, "clue") { f(10) }',
    'test("t") { f(3) ==> 6; f(10) ==> 2 * 10 }',
    'assertTrue(f(3) == 6); assertFalse("message", f(10) != 20)',
    "assertEquals(obtained = f(3), expected = 6); assertEquals(f(10), /* c */ 20, clue = 1)",
    'assertEquals("message", 6, f(3)); assertEquals(20, f(10), "message")',
    'test("t") { val a = f(3); val (b, _) = (f(10), 0); val c = a; c shouldBe 6; assert(b == 20) }',
    'test("a.b") { assert(f(3) == 6) }; test("keeps Status.pending") { assert(f(10) == 20) }',
    "def intercept(n: Int) = n; assert(f(3) == 6); assert(intercept(f(10)) == 20)",
]
# These are not run, or are meant to fail.
PASSED_OVER = """
  ignore("t") { assert(f(3) == 0) }; test("t".ignore) { assert(f(3) == 0) }
  "it" should "wait" ignore { f(3) shouldBe 0 }; intercept[Error] { assert(f(3) == 0) }
  assertThrows[Error](f(3)); an [Error] should be thrownBy { f(3) }
  @Ignore @Test def later(): Unit = assertEquals(0, f(3))
  object Other { def f(n: Int) = 0 }; assert(Other.f(3) == 0)
"""


@pytest.mark.slow
def test_the_forms_of_an_example(fill):
    forms = [*FORMS, FORMS[0] + PASSED_OVER]
    source = "\n".join([f"object A{n} {{ def f(n: Int): Int = ??? }}" for n in range(len(forms))])
    suites = [f"class T{n} extends Suite {{ import A{n}.f; {f} }}" for n, f in enumerate(forms)]
    ran = fill(source, tests="\n".join(suites))
    found = [(line["answers"][0]["text"], line["examples"]) for line in ran.lines]
    assert found == [("n + n", {"total": 2, "passed": 2, "unevaluated": []})] * len(forms)


def test_an_assertion_that_is_not_understood_is_counted(fill):
    tests = """object T { assert(f(1) == 2); assert(f(5) == 6); assertNotEquals(f(7), 7)
      f(2) should be > 0
      assertEquals(3, f(2), 1)
      assertThat(f(2)).isEqualTo(3) }"""
    ran = fill("def f(n: Int): Int = ???", tests=tests)
    report = ran.json["examples"]
    assert first(ran) == "n + 1" and (report["passed"], report["total"]) == (3, 6)
    assert [row["at"] for row in report["unevaluated"]] == [f"T.scala:{n}" for n in (2, 3, 4)]


def test_an_assertion_that_may_not_decide_its_test_is_counted_and_not_obeyed(fill):
    tests = """object T { assert(f(1) == 2); assert(f(5) == 6)
      if (isWindows) assert(f(3) == 0)
      try assert(f(4) == 0) catch { case _: Error => () }
      f(2) match { case n => assert(n == 3) }
      Some(f(2)).foreach(n => assert(n == 3)) }"""
    ran = fill("def f(n: Int): Int = ???", tests=tests)
    report = ran.json["examples"]
    assert first(ran) == "n + 1" and (report["passed"], report["total"]) == (2, 6)
    assert [row["at"] for row in report["unevaluated"]] == [f"T.scala:{n}" for n in (2, 3, 4, 5)]


@pytest.mark.slow
def test_examples_do_not_justify_a_fill_that_ignores_its_input(fill):
    source = """def one(s: String): Option[Boolean] = ???
      def all(n: Int): Int = ???
      def some(n: Long): Boolean = ???
      def none(n: Int): Int = ???"""
    tests = """object T { assert(one("a") == None); assert(none(Elsewhere.n) == 1)
      assert(some(1)); assert(some(2)); assert(!some(Elsewhere.n))
      assert(all(1) == 7); assert(all(9) == 7) }"""
    ran = fill(source, "--steps", 30000, tests=tests)
    texts = [line["answers"][0]["text"] if line["answers"] else None for line in ran.lines]
    assert texts[0] is None and "do not justify a fill that ignores" in ran.lines[0]["reason"]
    assert re.search(r"\bn\b", texts[2])
    assert (texts[1], texts[3]) == ("7", "n")


def test_a_fill_is_no_table_of_the_expected_results(fill):
    tests = 'object T { assert(f(-3) == "JA"); assert(f(40) == "ukg") }'
    ran = fill("def f(n: Int): String = ???", "--steps", 8000, tests=tests)
    assert ran.json["answers"] == [] and "do not justify" in ran.json["reason"]
    tests = """object T { import Nat.*
      assert(f(Z) == "z"); assert(f(S(Z)) == "one"); assert(f(S(S(Z))) == "II") }"""
    source = "enum Nat { case Z; case S(p: Nat) }\ndef f(n: Nat): String = ???"
    assert "do not justify" in fill(source, "--steps", 60000, tests=tests).json["reason"]


def test_an_inequality_is_not_evaluated_beside_an_equality_of_the_users(fill):
    source = "def f(n: Int): Int = ???; given Eq[Int] = Eq.by(_ % 2)"
    tests = (
        "object T { assert(f(1) === 2 && f(5) === 6)\nassert(f(2) =!= 1); assert(!(f(2) === 1)) }"
    )
    report = fill(source, tests=tests).json["examples"]
    assert (
        report["passed"] == 2 and [row["at"] for row in report["unevaluated"]] == ["T.scala:2"] * 2
    )


def test_a_doctest_is_read_by_the_type_of_its_expression(fill):
    source = '/** >>> f("hi")\n  * hihi\n  * >>> f("abc").length\n  * 6\n  */\n'
    ran = fill(source + "def f(s: String): String = ???")
    assert first(ran) == "s + s" and ran.json["examples"]["passed"] == 2


def test_no_fill_passes_where_its_object_throws_when_it_is_made(fill):
    source = "object A { val limit = 0; require(limit > 0); def f(n: Int): Int = ??? }"
    ran = fill(source, "--steps", 20000, tests="object T { assert(A.f(1) == 2 && A.f(5) == 6) }")
    assert ran.json["answers"] == []


def test_half_of_a_surrogate_pair_is_written_as_an_escape(fill):
    tests = r"""object T { assert(f("a") == "a\ud83d"); assert(f("b😀") == "b😀\ud83d") }"""
    assert first(fill("def f(s: String): String = ???", tests=tests)) == r's + "\ud83d"'


def test_examples_in_a_doc_comment_on_both_hosts(fill, engine):
    source = '/** >>> f("hi")\r\n  * "HI"\r\n  * >>> f("no")\r  * NO\r\n  */\r\n'
    ran = fill(source + "def f(s: String): String = ???", "--engine", engine, "--steps", 3000)
    assert first(ran) == "s.toUpperCase" and ran.json["examples"]["passed"] == 2


@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "examples", "meant"),
    [
        ("(n: Int): Int = ???", "f(0) == 1; f(3) == 6; f(4) == 24", "else n * f(n - 1)"),
        ("(n: Int): Int = ???", "f(-1) == 1; f(190) == 190", "n.abs"),
        ("(c: Char): Char = ???", "f('A') == 'a'; f('q') == 'q'", "c.toLower"),
        (
            "(ns: Set[Int]): Set[Int] = ???",
            "f(Set(1, 5)) == Set(-1, -5); f(Set(-2)) == Set(2)",
            "ns.map(n => -n)",
        ),
        (
            "(s: String): String = ???",
            'f("a") == "Dear, a!"; f("bc") == "Dear, bc!"; f("") == "Dear, !"',
            '"Dear, " + s + "!"',
        ),
        (
            "(xs: List[String]): List[String] = ???",
            'f(List("hello", "abc", "x", "abcd")) == List("hello", "abcd"); f(List("why")) == Nil',
            "xs.filter(_.length >= 4)",
        ),
        (
            "(xs: List[Int], n: Int): List[Int] = ???",
            "f(List(1, 2, 3, 4), 1) == List(2, 3, 4, 1); f(List(5, 6, 7), 2) == List(7, 5, 6); "
            "f(List(8, 9), 0) == List(8, 9)",
            "xs.drop(n) ++ xs.take(n)",
        ),
        (
            "(xs: List[Int]): List[Int] = ???",
            "f(List(7, 3, 9, 3)) == List(0, 3, 18, 9); f(List(5, 6)) == List(0, 6)",
            "xs.zipWithIndex.map(pair => pair._1 * pair._2)",
        ),
        (
            "(xs: List[Int]): String = ???",
            'f(List(1, 2)) == "[1,2]"; f(Nil) == "[]"; f(List(5, 60, 7)) == "[5,60,7]"',
            'xs.mkString("[", ",", "]")',
        ),
        ("(n: Int): String = ???", 'f(3) == "***"; f(1) == "*"; f(2) == "**"', '"*" * n'),
        (
            "(xs: List[Int]): Int = xs.foldLeft(1)(???)",
            "f(List(2, 3, 4)) == 24; f(List(5, 5)) == 25",
            "n * n2",
        ),
        (
            "(xs: List[Int]): Int = xs match { case Nil => 0; case h :: t => h + (??? : Int) }",
            "f(List(1, 2, 4)) == 7; f(List(5)) == 5",
            "f(t)",
        ),
        (
            "(xs: List[Int]): List[Int] = xs.takeRight(??? : Int)",
            "f(List(1, 2, 4)) == List(2, 4); f(List(5, 6, 7, 8)) == List(7, 8)",
            "2",
        ),
    ],
)
def test_what_examples_lead_to(fill, method, examples, meant):
    asserted = "; ".join([f"assert({claim})" for claim in examples.split("; ")])
    assert meant in first(fill(f"def f{method}", tests=f"object T {{ {asserted} }}"))


def test_a_helper_with_an_accumulator(fill):
    source = """enum Stack { case Empty; case On(top: Char, rest: Stack) }
      def f(stack: Stack): Stack = ???"""
    tests = """object T { import Stack.*; assert(f(Empty) == Empty)
      assert(f(On('a', On('b', On('c', Empty)))) == On('c', On('b', On('a', Empty))))
      assert(f(On('x', On('y', Empty))) == On('y', On('x', Empty))) }"""
    assert "go(rest2, Stack.On(top, acc))" in first(fill(source, tests=tests))


@pytest.mark.slow
def test_a_hole_in_one_case_recurs_on_its_parts(fill):
    source = """enum Sum { case Num(n: Int); case Add(a: Sum, b: Sum) }; import Sum.*
      def f(sum: Sum): Int = sum match { case Num(n) => n; case Add(a, b) => ??? }"""
    tests = """object T { import Sum.*; assert(f(Add(Num(2), Num(5))) == 7)
      assert(f(Add(Add(Num(20), Num(3)), Add(Num(4), Num(8)))) == 35) }"""
    ran = fill(source, tests=tests)
    assert first(ran) == "f(a) + f(b)" and ran.json["examples"]["passed"] == 2


def test_a_test_may_compare_with_a_number_of_the_inputs(fill):
    source = "case class User(age: Int); def f(user: User): Boolean = ???"
    tests = "object T { assert(f(User(18)) && f(User(40)) && !f(User(17)) && !f(User(3))) }"
    assert first(fill(source, tests=tests)) in ("user.age >= 18", "user.age > 17")


def test_a_method_recurs_on_a_computed_receiver(fill):
    source = """enum Op { case Skip; case Push(n: Int) }
      enum Ops { case Done; case Then(op: Op, rest: Ops) }
      enum Stack { case Empty; case On(n: Int, below: Stack); def run(ops: Ops): Stack = ??? }"""
    tests = """object T { import Op.*, Ops.*, Stack.*
      assert(On(9, Empty).run(Done) == On(9, Empty))
      assert(Empty.run(Then(Push(3), Then(Skip, Then(Push(4), Done)))) == On(4, On(3, Empty)))
      val ops = Then(Skip, Then(Push(5), Then(Push(6), Then(Push(7), Done))))
      assert(On(8, Empty).run(ops) == On(7, On(6, On(5, On(8, Empty))))) }"""
    assert "On(n, this).run(rest)" in first(fill(source, tests=tests))


def test_the_synonyms_of_the_library_are_none_in_a_class_of_the_user(fill):
    source = """case class Rope(n: Int) { def length: Int = n * 7; def size: Int = n * 13 + 3 }
      def f(rope: Rope): Int = ???"""
    tests = "object T { assert(f(Rope(2)) == 29); assert(f(Rope(5)) == 68) }"
    assert first(fill(source, tests=tests)) == "rope.size"


def test_a_chain_over_the_fields_of_a_case_class(fill):
    source = """case class User(name: String, age: Int, active: Boolean)
      def f(users: List[User]): List[String] = ???"""
    tests = """class T extends munit.FunSuite { val ann = User("ann", 30, true)
      def bob = User("bob", 41, false)
      assertEquals(f(List(ann, bob, User("cy", 57, true))), List("ann", "cy"))
      assertEquals(f(List(bob)), Nil) }"""
    assert first(fill(source, tests=tests)) == "users.filter(_.active).map(_.name)"


def test_the_type_alone_makes_a_fill_sure_and_verify_accepts_both_kinds(fill):
    source = "def f[A, B](p: (A, B)): (B, A) = ???\ndef g(n: Int): Int = ???"
    ran = fill(source, tests='object T { assert(f((1, "a")) == ("a", 1)); assert(g(7) == 49) }')
    assert [line["answers"][0]["sure"] for line in ran.lines] == [True, False]
    assert all(map(dotlog.verify, ran.lines))


def test_two_examples_that_contradict_each_other_are_named(fill):
    tests = "object T {\nassert(f(1) == 2)\nassert(f(2) == 2)\nassert(f(0 + 1) == 3) }"
    ran = fill("def f(n: Int): Int = ???", tests=tests)
    assert ran.status == 3 and ran.json["examples"]["contradiction"] == ["T.scala:2", "T.scala:4"]


def test_effects_and_loops_are_not_run_but_reported(fill, tmp_path):
    tests = """object T { def spin(n: Int): Int = spin(n); assert(f(1) == 2); assert(f(5) == 6)
      assert(f(spin(1)) == 3); assert(f(("ab" * 999 * 999 * 999).length) == 3)
      assert({ new java.io.File("made").createNewFile(); f(2) } == 9) }"""
    ran = fill("def f(n: Int): Int = ???", tests=tests)
    report = ran.json["examples"]
    assert first(ran) == "n + 1" and (report["passed"], report["total"]) == (2, 5)
    assert [row["at"] for row in report["unevaluated"]] == [f"T.scala:{n}" for n in (2, 2, 3)]
    assert not (tmp_path / "made").exists()


@pytest.mark.slow
def test_a_hole_stays_if_nothing_passes(fill):
    tests = "object T { assert(f(List(1)) == Some(1)); assert(f(List(1)).isEmpty) }"
    ran = fill("def f[A](xs: List[A]): Option[A] = ???", "--steps", 20000, tests=tests)
    assert ran.status == 3 and ran.json["answers"] == []


@pytest.mark.slow
def test_the_question_tells_the_best_fills_apart(fill):
    source = "def f(xs: List[Int]): Int = ???"
    ran = fill(
        source, tests="object T { assert(f(List(3, 9, 4)) == 9); assert(f(List(8, 2)) == 8) }"
    )
    asked, _, told = ran.json["examples"]["question"].partition(" // ")
    outcomes = re.fullmatch(r"this fill gives (.*), and another (.*)", told).groups()
    tests = "object T { assert(f(List(3, 9, 4)) == 9); assert(f(List(8, 2)) == 8); %s }"
    again = [first(fill(source, tests=tests % asked.replace("???", value))) for value in outcomes]
    assert again[0] == first(ran) != again[1]
