"""A `no` with a countermodel is a theorem of Coq. bench/coq.py says how to have Coq check it."""

import hashlib

import pytest

import dotlog
from dot.test_coq import complaint

FAILING = "x: {A <: {a: Top}}, y: x.A |- y : {a: {b: Top}}"
WITHOUT_A_MODEL = "{s => a: Top; b: Top} <: {s => a: Top}"
# Each form of type, a path without a value, and names that the proof or Coq uses too.
PROGRAM = """
type Box[E] = {get: E}
assume f: {H: Bot..Box[Top]}, r: f.H, model: {s => Models; value: s.Models -> s.Models}
assume nil: model.Models
ask r : Box[Top]
ask r : Box[Bot]
ask (all(t: {B}) t.B) & {f: Top} <: all(t: {B}) f.H
ask model : {value: Top -> model.Models}
ask Top <: Bot
"""
WITH_PATHS = """
assume same: r.type
ask same.get : r.type
ask r.get.missing : Top
assume r: Top
ask r : f.H
"""


# Of the exports that Coq accepted. Where one changes, check it with the developments again.
DIGESTS = {"dot": "a30d6a512425fdcc", "pdot": "6b3785ff09f1b7c6"}


def test_the_theorem_negates_the_judgement(cli):
    ran = cli("ask", FAILING, "--format", "coq")
    assert (ran.status, ran.err) == (1, "")
    assert "Admitted" not in ran.out and "Axiom" not in ran.out
    assert "Theorem soundness" in ran.out
    assert " ".join(ran.out.partition("Theorem refutation :")[2].split()).startswith(
        "forall (A : typ_label) (a b : trm_label) (x y : var), List.NoDup (A :: nil) -> "
        "List.NoDup (a :: b :: nil) -> List.NoDup (x :: y :: nil) -> "
        "~ ((empty & x ~ (typ_rcd {A >: ⊥ <: (typ_rcd {a ⦂ ⊤})}) & y ~ ((pvar x) ↓ A)) "
        "⊢ (trm_path (pvar y)) : (typ_rcd {a ⦂ (typ_rcd {b ⦂ ⊤})}))."
    )


@pytest.mark.parametrize(
    ("words", "lack"),
    [
        ([WITHOUT_A_MODEL], "it has no countermodel"),
        (["fun(x: Top) x : Bot"], "it has no countermodel"),
        (["-c", "cdot", "Top <: Bot"], "it has no countermodel"),
        (["-c", "dsub", "Top <: Bot"], "the calculus dsub"),
    ],
)
def test_a_no_without_a_theorem_says_why(cli, words, lack):
    ran = cli("ask", *words, "--format", "coq")
    assert (ran.status, ran.out) == (1, "")
    assert "no theorem" in ran.err and lack in ran.err


@pytest.mark.parametrize(
    ("calculus", "more"), [("dot", ""), ("pdot", WITH_PATHS)], ids=["dot", "pdot"]
)
def test_a_file_has_theorems_for_both_verdicts(cli, tmp_path, calculus, more):
    text = f"calculus {calculus}{PROGRAM}{more}"
    (file := tmp_path / "both.dot").write_text(f"{text}ask {WITHOUT_A_MODEL}\n")
    ran = cli("run", file, "--format", "coq")
    assert "no, without a countermodel, so no theorem" in ran.err
    assert ran.out.count("Theorem line_") == text.count("ask ")
    assert ran.out.count("Models.refute") == text.count("ask ") - 1
    assert hashlib.sha256(ran.out.encode()).hexdigest()[:16] == DIGESTS[calculus]
    assert complaint(calculus, ran.out) is None


@pytest.mark.parametrize("calculus", ["dot", "pdot"])
def test_coq_refuses_the_negation_of_what_holds(calculus):
    model = dotlog.Env(calculus=calculus).ask("{a: Top} <: {b: Top}", why=True).countermodel
    head, name, theorem = model.to_coq().partition("Theorem refutation")
    assert complaint(calculus, head + name + theorem) is None
    holding = theorem.replace("{b ", "{a ").replace("dec_trm b", "dec_trm a")
    assert "true = true" in complaint(calculus, head + name + holding)
