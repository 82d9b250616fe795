"""Exports to Coq. Coq 8.16.1 accepted the files in coq/; bench/coq.py says how to have it check."""

from pathlib import Path

import pytest
from bench import coq

import dotlog
from support import SMALL, SPECS

SAVED = Path(__file__).parent / "coq"


def complaint(calculus, text):
    """What Coq has against the text. Without Coq, the rest of the test is skipped."""
    if not coq.coqc(calculus, SAVED):
        pytest.skip(f"DOTLOG_COQ_{calculus.upper()} names no compiled development")
    return coq.complaint(calculus, text)


@pytest.mark.parametrize("calculus", coq.CALCULI)
def test_the_text_is_what_coq_accepted(cli, calculus):
    ran = cli("run", SAVED / f"{calculus}.dot", "--format", "coq")
    assert (ran.status, ran.out) == (0, (SAVED / f"{calculus}.v").read_text("utf-8"))
    assert "Admitted" not in ran.out and "Axiom" not in ran.out


@pytest.mark.parametrize("calculus", coq.CALCULI)
def test_coq_accepts_it_and_refuses_a_wrong_one(calculus):
    assert complaint(calculus, (SAVED / f"{calculus}.v").read_text("utf-8")) is None
    text = dotlog.ask("at: {S; at: Top} |- {S = Bot} <: {S}", calculus).derivation.export("coq")
    assert complaint(calculus, text) is None
    assert complaint(calculus, text.replace("\n  <: ", "\n  <: typ_and typ_bot "))


@pytest.mark.parametrize("calculus", coq.CALCULI)
def test_each_rule_names_its_constructor(calculus):
    workspace = dotlog.Env(calculus=calculus)._workspace
    text = workspace.rules_for_coq("")
    assert len(set(text.split("Check ")[1:])) == len(workspace.rules())
    assert complaint(calculus, text) is None


def test_all_three_questions_export(cli):
    for words in (["ask", SMALL], ["types", "x", "-e", "x: {a: Top}"], ["synth", "Top -> Top"]):
        assert "\nTheorem " in cli(*words, "-n", 2, "--format", "coq").out


@pytest.mark.parametrize(
    ("words", "named"),
    [
        (["subtype", "-c", "dsub", "Bot", "Top"], "the calculus dsub"),
        (["subtype", "-c", "scala", "Int", "Any"], "the calculus scala"),
        (["subtype", "--relation", "tight", "Bot", "Top"], "the proof layer tight"),
        (
            [
                "subtype",
                "--rules",
                "distribute-fields",
                "{a: {b: Top}} & {a: {c: Top}}",
                "{a: {b: Top} & {c: Top}}",
            ],
            "distribute-fields",
        ),
    ],
)
def test_what_a_development_cannot_state_is_refused(cli, words, named):
    ran = cli(*words, "--format", "coq")
    assert (ran.status, ran.out) == (2, "") and named in ran.err


def test_all_inversion_is_in_the_development_of_cdot():
    query = "x: {S; T}, y: {A: (x.S -> Top)..(x.T -> Top)} |- x.T <: x.S"
    text = dotlog.ask(query, "cdot", rules="all-inversion").derivation.export("coq")
    assert "subtyp_all_inv1" in text
    assert complaint("cdot", text) is None


def test_a_rule_that_the_search_of_cdot_does_without_exports():
    text = coq.pdot_proof_in_cdot(coq.ALIASED_FIELD).export("coq")
    assert "cdot-calculus" in text and ":=\n  r_sngl_e " in text
    assert complaint("cdot", text) is None


def test_the_text_grows_linearly():
    def size(depth):
        nested = "".join(f"fun(x{n}: {{a{n}: Top}}) " for n in range(depth))
        text = dotlog.Env(timeout=100).check(f"{nested}x0").answers[0].derivation.export("coq")
        return len(text.partition("Section Steps")[2])

    assert size(200) < 13 * size(20)


@pytest.mark.parametrize(
    "name", ["programs/expressions.dot", "programs/evidence.dot", "encodings/equality.gadt"]
)
def test_objects_without_a_tag_get_the_top_tag(cli, tmp_path, name):
    (file := tmp_path / "program.dot").write_text(
        cli("translate", SPECS / name).out if name.endswith("gadt") else (SPECS / name).read_text()
    )
    ran = cli("run", file, "--format", "coq")
    assert ran.status == 0 and "top_tag ~ (typ_rcd {TopTag >: ⊤ <: ⊤})" in ran.out
    assert complaint("cdot", ran.out) is None


def test_an_object_inside_an_object_gets_it_too(cli):
    ran = cli("check", "-c", "cdot", "new {a = new {b = new {A = Top}}}", "--format", "coq")
    assert ran.out.count("r_def_new (") == 2
    assert complaint("cdot", ran.out) is None


@pytest.mark.slow
def test_the_text_grows_linearly_with_the_definitions(cli, tmp_path):
    def size(count):
        text = "".join(f"def d{n} = new {{A{n} = Top}}\n" for n in range(count))
        (file := tmp_path / "many.dot").write_text(text)
        return len(cli("run", file, "--format", "coq").out.partition("Section Steps")[2])

    assert size(200) < 12 * size(20)
