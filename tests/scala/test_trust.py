"""What a verdict about Scala rests on, and what `verify` holds a saved one to."""

import copy
import json
from pathlib import Path

import pytest

import dotlog
from dotlog.languages.scala.calculus import scala_rules
from support import ROOT

THIRD = ROOT / "tests/released/third"


def test_the_kernel_and_the_rules_load_without_the_search():
    from dotlog_engine.loading.subset import portable_program
    from dotlog_engine.planning.modes import plan_program

    sources = scala_rules().sources("expressions")
    assert not [
        source.name for source in sources if {"search", "filling"} & set(Path(source.name).parts)
    ]
    assert "verify" in plan_program(portable_program(sources)).entries


def test_a_methods_own_parameter_learns_nothing_from_a_variant_pattern():
    source = "trait Cov[+A]\ndef f[A, B](x: Cov[A]) = x match {\n case y: Cov[B] =>\n  0\n"
    env = dotlog.Env(scala=source + " case z: Cov[t] =>\n  0 }")
    assert env.at(4).ask("B <: A").verdict == "no"
    assert dotlog.verify(env.at(6).ask("t <: A"))


def test_two_binders_cannot_share_a_witness():
    saved = dotlog.Env("A", "scala").ask("? : (a: A) => A => a.type", limit=1).to_json()
    assert dotlog.verify(saved)
    forged = json.loads(json.dumps(saved).replace("witness(2,", "witness(1,"))
    assert forged != saved and dotlog.verify(forged).status == "rejected"


@pytest.fixture
def file(tmp_path):
    (file := tmp_path / "A.scala").write_text(
        "class Pet; val cat: Pet = null\ndef first[A](a: A, b: A): A = ???"
    )
    return file


def with_text(saved, text):
    forged = copy.deepcopy(saved)
    forged["answers"][0]["text"] = forged["answers"][0]["encoding"]["of"] = text
    return forged


def test_an_answers_text_is_held_to_its_derivation(cli, file):
    saved = cli("synth", "(A, B) => A", "-e", "A, B", "-f", file, "--json").json
    assert "of its source" in dotlog.verify(saved).message
    assert dotlog.verify(with_text(saved, "(_, b) => b")).status == "rejected"
    saved = cli("types", "cat", "-f", file, "--json").json
    assert dotlog.verify(saved) and dotlog.verify(with_text(saved, "Int")).status == "rejected"
    file.unlink()
    assert "only the names" in dotlog.verify(saved).message
    assert dotlog.verify(with_text(saved, "Int")).status == "rejected"


def test_a_fill_verifies(cli, file):
    saved = cli("fill", file, "--json").json
    assert "of its source" in dotlog.verify(saved).message
    other = {"a": "b", "b": "a"}[saved["answers"][0]["text"]]
    assert dotlog.verify(with_text(saved, other)).status == "rejected"
    assert cli("verify", THIRD / "fills.jsonl").status == 0


@pytest.mark.parametrize(
    ("path", "first"),
    [
        ("guess", None),
        ("lost", None),
        ("a", "Int"),
        ("rest", "List[String]"),
        ("whole", "Some[Int]"),
    ],
)
def test_types_are_never_guessed(path, first):
    env = dotlog.Env(
        scala="""val guess = gone(); val lost: Gone = ???
def f(x: ((Int, List[String]), Option[Int])) = x match { case ((a, _ :: rest), whole @ Some(_)) =>
  0 }"""
    )
    result = env.at(3).ask(f"{path} : ?")
    assert result.verdict == ("yes" if first else "unknown")
    assert not first or result.answers[0].text == first


def test_a_no_gives_its_cause(cli):
    ran = cli("subtype", "List[Int]", "List[String]", "-c", "scala")
    assert ran.out.startswith("no: it needs Int <: String") and "does not extend" in ran.out


@pytest.mark.parametrize(
    ("declarations", "filled"),
    [
        ("class Right(x: Int)", "scala.util.Right(b)"),
        ("def Right(x: Int) = 1; val scala = 1", "_root_.scala.util.Right(b)"),
    ],
)
def test_a_fill_does_not_use_a_hidden_name(cli, file, declarations, filled):
    file.write_text(f"object O {{ {declarations}\n  def f[A, B](b: B): Either[A, B] = ???\n}}")
    assert f"= {filled}\n" in cli("fill", file).out


@pytest.mark.slow
@pytest.mark.parametrize("partial", ["PartialFunction[Int, B]", "List[B]", "Map[Int, B]"])
def test_a_fill_passes_nothing_partial_as_a_function(partial):
    env = dotlog.Env(f"B, p: {partial}, ps: Option[{partial}]", "scala", steps=20_000)
    for goal in ("Int => B", "Option[Int => B]"):
        assert not {"p", "ps", "Some(p)"} & {
            answer.text for answer in env.ask(f"? : {goal}").answers or ()
        }
