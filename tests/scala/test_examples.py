"""Filling a hole by the examples of its method."""

import os
import re
import subprocess

import pytest
from bench.scala import compiler, evaluation

import dotlog
from support import ROOT, SPECS, needs_scala_3, process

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
def test_the_filled_examples_pass_on_other_inputs(tmp_path):
    ran = process("fill", SPECS / "cases/Examples.scala", "--timeout", 120, "--classpath", JARS)
    assert ran.status == 0 and len(re.findall(r"passes (\d) of \1 examples", ran.err)) == 20
    (file := tmp_path / "Filled.scala").write_text(ran.out)
    checks = SPECS / "cases/ExampleChecks.scala"
    subprocess.run(compiler.scalac("-nowarn", "-d", tmp_path, file, checks), check=True)
    main = re.search(r"@main def (\w+)", checks.read_text())[1]
    java = [compiler.java(), "-cp", os.pathsep.join([str(tmp_path), JARS]), main]
    assert subprocess.run(java, capture_output=True, text=True).stdout.count("pass") == 20


@needs_scala_3
def test_the_rules_of_evaluation_agree_with_the_jvm():
    found = list(evaluation.outcomes(list(evaluation.expressions(3, 0))))
    assert [one for one in found if one[0] == "differs"] == []
    assert [one[0] for one in found].count("agrees") > 0.8 * len(found)


def test_each_modelled_method_is_held_against_the_jvm():
    rules = "".join([one.read_text() for one in (ROOT / "rules/scala/evaluation").glob("*.pl")])
    names = re.findall(
        r"(?m)^of_(?:number|char|text|list|option|either|set|map)\(([a-z]\w*)", rules
    )
    assert set(names) - set(re.findall(r"\w+", evaluation.FORMS.read_text("utf-8"))) == set()


@pytest.mark.parametrize(
    "tests",
    [
        "class T { assert(A.f(3) == 6); assert(20 == A.f(10)) }",
        "class T { assert(A.f(3) == 2 * 3 && A.f(10) == 19 + 1) }",
        'class T { "f" should "double" in { A.f(3) shouldBe 2 * 3; A.f(10) mustBe 19 + 1 } }',
        'import A.f; class T { test("t") { assertEquals(f(3), 6); assertEquals(f(10), 20, "") } }',
        "import A.*; class T { f(3) shouldBe 6; f(10).shouldEqual(20) }",
        "class T { val n = 3; assert(A.f(n) === 6); def t = { val m = 9; A.f(m) should be (18) } }",
    ],
)
def test_the_forms_of_an_example(fill, tests):
    ran = fill("object A { def f(n: Int): Int = ??? }", tests=tests)
    assert first(ran) == "n + n" and not ran.json["answers"][0]["sure"]
    assert ran.json["examples"] == {"total": 2, "passed": 2, "unevaluated": []}


def test_examples_in_a_doc_comment_on_both_hosts(fill, engine):
    source = '/** >>> f("hi")\r\n  * "HI"\r\n  * >>> f("no")\r  * NO\r\n  */\r\n'
    ran = fill(source + "def f(s: String): String = ???", "--engine", engine, "--steps", 3000)
    assert first(ran) == "s.toUpperCase" and ran.json["examples"]["passed"] == 2


@pytest.mark.parametrize(
    ("method", "examples", "meant"),
    [
        ("(n: Int): Int = ???", "f(0) == 1; f(3) == 6; f(4) == 24", "else n * f(n - 1)"),
        ("(n: Int): Int = ???", "f(-1) == 1; f(190) == 190", "n.abs"),
        ("(s: String): String = ???", 'f("a") == "(a)"; f("bc") == "(bc)"', '"(" + s + ")"'),
        (
            "(xs: List[Int]): List[Int] = ???",
            "f(List(1, 2, 3, 4)) == List(1, 4, 3, 8); f(List(6, 7, 10)) == List(12, 7, 20)",
            "xs.map(n => if (n % 2",
        ),
        (
            "(xs: List[String]): List[String] = ???",
            'f(List("hello", "abc", "x", "abcd")) == List("hello", "abcd"); f(List("why")) == Nil',
            "xs.filter(_.length >= 4)",
        ),
        (
            "(xs: List[Int], ys: List[Int]): List[Int] = ???",
            "f(List(1, 5), List(3, 4, 9)) == List(4, 9); f(List(7, 2), List(1)) == List(8)",
            "xs.zip(ys).map { case",
        ),
        (
            "(xs: List[Int], n: Int): List[Int] = ???",
            "f(List(1, 2, 3, 4), 1) == List(2, 3, 4, 1); f(List(5, 6, 7), 2) == List(7, 5, 6)",
            "xs.drop(n) ++ xs.take(n)",
        ),
        (
            "(xs: List[Int]): String = ???",
            'f(List(1, 2)) == "[1,2]"; f(Nil) == "[]"; f(List(5, 60, 7)) == "[5,60,7]"',
            'xs.mkString("[", ",", "]")',
        ),
        (
            "(xs: List[Int]): Int = xs.foldLeft(1)(???)",
            "f(List(2, 3, 4)) == 24; f(List(5, 5)) == 25",
            "n * n2",
        ),
        (
            "(xs: List[Int]): Int = xs match { case Nil => 0; case h :: t => h + (??? : Int) }",
            "f(List(1, 2, 4)) == 7; f(List(5)) == 5",
            "t.sum",
        ),
        (
            "(xs: List[Int]): List[Int] = xs.takeRight(??? : Int)",
            "f(List(1, 2, 4)) == List(2, 4); f(List(5, 6, 7, 8)) == List(7, 8)",
            "2",
        ),
    ],
)
def test_what_examples_lead_to(fill, method, examples, meant):
    asserted = "; ".join([f"assert({one})" for one in examples.split("; ")])
    assert meant in first(fill(f"def f{method}", tests=f"object T {{ {asserted} }}"))


def test_the_type_alone_makes_a_fill_sure_and_verify_accepts_both_kinds(fill):
    source = "def f[A, B](p: (A, B)): (B, A) = ???\ndef g(n: Int): Int = ???"
    ran = fill(source, tests='object T { assert(f((1, "a")) == ("a", 1)); assert(g(7) == 49) }')
    assert [one["answers"][0]["sure"] for one in ran.lines] == [True, False]
    assert all(map(dotlog.verify, ran.lines))


def test_two_examples_that_contradict_each_other_are_named(fill):
    tests = "object T {\nassert(f(1) == 2)\nassert(f(2) == 2)\nassert(f(0 + 1) == 3) }"
    ran = fill("def f(n: Int): Int = ???", tests=tests)
    assert ran.status == 3 and ran.json["examples"]["contradiction"] == ["T.scala:2", "T.scala:4"]


def test_effects_and_loops_are_not_run_but_reported(fill, tmp_path):
    tests = """object T { def spin(n: Int): Int = spin(n); assert(f(1) == 2); assert(f(5) == 6)
      assert(f(spin(1)) == 3)
      assert({ new java.io.File("made").createNewFile(); f(2) } == 9) }"""
    ran = fill("def f(n: Int): Int = ???", tests=tests)
    report = ran.json["examples"]
    assert first(ran) == "n + 1" and (report["passed"], report["total"]) == (2, 4)
    assert [one["at"] for one in report["unevaluated"]] == ["T.scala:2", "T.scala:3"]
    assert not (tmp_path / "made").exists()


def test_a_hole_stays_if_nothing_passes(fill):
    tests = "object T { assert(f(List(1)) == Some(1)); assert(f(List(1)).isEmpty) }"
    ran = fill("def f[A](xs: List[A]): Option[A] = ???", "--steps", 20000, tests=tests)
    assert ran.status == 3 and ran.json["answers"] == []


def test_the_question_tells_the_best_fills_apart(fill):
    source = "def f(xs: List[Int]): Int = ???"
    ran = fill(
        source, tests="object T { assert(f(List(3, 9, 4)) == 9); assert(f(List(8, 2)) == 8) }"
    )
    asked, _, told = ran.json["examples"]["question"].partition(" // ")
    own, other = re.fullmatch(r"this fill gives (.*), and another (.*)", told).groups()
    tests = "object T { assert(f(List(3, 9, 4)) == 9); assert(f(List(8, 2)) == 8); %s }"
    again = [first(fill(source, tests=tests % asked.replace("???", one))) for one in (own, other)]
    assert again[0] == first(ran) != again[1]
