"""The conditions of each construct, against the verdicts that Scala 3.4.2 gave."""

import json
import os
from itertools import groupby

import pytest
from bench.scala import compiler
from bench.scala.suite.questions import question_in

import dotlog
from support import SPECS, cases, needs_scala_3

pytestmark = needs_scala_3
JARS = os.pathsep.join(compiler.standard_jars())
# The compiler departs from its specification here, by the report that each names as its source.
COMPILER_BUGS = {"r18607", "r17262-b", "r22320"}


def answered(env, query):
    """A name that means nothing is bad input, which refutes the expression too."""
    try:
        result = env.ask(query, limit=1, timeout=120)
    except dotlog.InputError:
        return "refused", None
    return result.verdict, result.answers[0].text if result.answers else None


def test_each_construct_gets_the_compilers_verdict_or_is_listed_as_unknown():
    env = dotlog.Env(scala=(SPECS / "cases" / "Constructs.scala").read_text(), classpath=JARS)
    differing = {}
    for case in cases("constructs"):
        verdict = answered(env, case["ask"])[0].replace("refused", "no")
        if verdict != case["expect"] and not (verdict == "unknown" and case.get("may_be_unknown")):
            differing[case["ask"]] = verdict
    assert differing == {}


def test_no_corner_of_the_specification_gets_a_wrong_verdict():
    wrong, decided = set(), 0
    for source, group in groupby(cases("corners"), lambda case: case["scala"]):
        env = dotlog.Env(scala=source, classpath=JARS)
        for case in group:
            verdict, text = answered(env.at(str(case["at"])) if "at" in case else env, case["ask"])
            if verdict == "refused" and case["expect"] == "no" or verdict == "unknown":
                continue
            decided += 1
            if verdict != case["expect"] or text != case.get("type", text):
                wrong.add(case["id"])
    assert wrong <= COMPILER_BUGS
    assert decided >= 150


def test_each_marked_method_gets_the_compilers_verdict():
    source = (SPECS / "cases" / "Verdicts.scala").read_text()
    env, rows = dotlog.Env(scala=source, classpath=JARS), source.splitlines()
    asked = {number: question_in(row) for number, row in enumerate(rows, 1) if "def ask" in row}
    differing = {}
    for number, question in asked.items():
        verdict = answered(env.at(f"{number}:{question.column}"), question.ask)[0]
        if verdict.replace("refused", "no") not in rows[number - 1].split("// ")[1].split(", "):
            differing[question.ask] = verdict
    assert len(asked) > 30 and differing == {}


GENERATOR = "(for Some(n) <- List(Option(1)) yield n) : List[Int]"
DEFINITION = "{ val Some(n) = Option(1); n } : Int"


@pytest.mark.parametrize(
    ("heading", "query", "verdict"),
    [
        ("", GENERATOR, "no"),
        ("import scala.language.`3.3`", GENERATOR, "yes"),
        ("//> using options -source:3.2", GENERATOR, "yes"),
        ("import scala.language.implicitConversions", DEFINITION, "yes"),
        ("import scala.language.{future, dynamics}", DEFINITION, "no"),
        ("import language.experimental.saferExceptions", "(throw Exception()) : Int", "unknown"),
        ("import language.strictEquality", "Some(1) == None : Boolean", "unknown"),
        ("//> using options -Yno-imports", "List(1) : Any", "unknown"),
        ('//> using options "-Xlint", "-Yno-predef"', "println() : Any", "unknown"),
        ("import language.future", "List(Seq(1): _*) : Any", "unknown"),
        ("import language.future", "List(Seq(1)*) : Any", "yes"),
        ("import language.postfixOps", "(List(1) length) : Int", "yes"),
    ],
)
def test_the_language_features_of_a_file_are_heeded(heading, query, verdict):
    env = dotlog.Env(scala=f"{heading}\ndef place: Unit =\n  ()", classpath=JARS)
    assert answered(env.at("3"), query)[0] == verdict


@pytest.mark.parametrize(
    ("query", "verdict"), [("n : Long", "unknown"), ("n : String", "no"), ("n : Cat", "no")]
)
def test_without_the_library_a_path_is_not_denied_its_conversions(query, verdict):
    assert answered(dotlog.Env(scala="class Cat; val n: Int = 1"), query)[0] == verdict


def test_a_converted_path_verifies(cli, tmp_path):
    result = dotlog.Env(scala="val n: Int = 1", classpath=JARS).ask("n : Long", timeout=120)
    (saved := tmp_path / "saved.json").write_text(json.dumps(result.to_json()))
    assert result.verdict == "yes" and cli("verify", saved).status == 0
