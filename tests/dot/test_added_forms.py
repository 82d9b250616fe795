"""Forms, judgements and conjectures on top of a built-in calculus."""

import shutil
import subprocess

import pytest

import dotlog
from support import SPECS, texts

CAPTURES = """:- calculus(captures, pdot).
type(capt(T, C)) --> type(T), "^", "{", list(path, ",", C), "}", left(70).
judgement(within(C, D)) --> "{", list(path, ",", C), "}", "<=", "{", list(path, ",", D), "}".
'Capt' @ G |- capt(S, C) <: capt(T, D) :- G |- within(C, D), G |- S <: T.
'None' @ G |- within([], _).
'Elem' @ G |- within([X|C], D) :- member(X, D), G |- within(C, D).
'Own' @ G |- within([X|C], D) :- binds(G, X, capt(_, O)), G |- within(O, D), G |- within(C, D).
"""
CASTS = """:- calculus(casts, dsub).
term(cast(P, T)) --> "cast", "[", type(T), "]", path(P).
'Cast' @ G |- cast(P, T) : T :- S \\= bot, G |- P : S, G |- S <: T.
'Never' @ G |- cast(_, T) : T :- 1 < 0.
'E-Cast' @ G |- reduces(cast(P, _), G, P).
"""
FUNCTION = "fun(x: {a: Top; b: Top}) x.a", "{a: Top; b: Top} -> Top"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("calculus", "ask", "verdict"),
    [
        ("unions", "{a: Top; b: Top} | {a: Top} <: {a: Top}", "yes"),
        ("unions", "x: {A <: {a: Top} | {b: Top}}, y: x.A |- y : {b: Top} | {a: Top}", "yes"),
        ("unions", "x: {a: Bot} | {a: Top; b: Top} |- x.a : Top", "yes"),
        ("unions", "{a: Top} | {b: Top} <: {a: Top}", "unknown"),
        ("references", "r: Ref[{a: Top}] |- let x = !r in x.a : Top", "yes"),
        ("references", "Ref[Bot] <: Ref[Top]", "unknown"),
        ("kernel-dsub", "x: {A <: Bot} |- x.A <: Bot", "yes"),
        ("kernel-dsub", "x: {A: Top..Bot} |- Top <: Bot", "no"),
    ],
)
def test_the_shipped_calculi(calculus, ask, verdict, engine, counting_clock):
    # The hosts take the same steps, so the slower one need not go as far in vain.
    seconds = 0.05 if (verdict, engine) == ("unknown", "kanren") else 1000
    result = dotlog.ask(ask, calculus=calculus, engine=engine, steps=20_000, timeout=seconds)
    assert result.verdict == verdict
    assert verdict != "yes" or dotlog.verify(result.to_json())


def test_a_reference_holds_what_was_written_last(cli):
    term = "let x = fun(z: Top) z in let y = new {A = Top} in let r = ref[Top] x in "
    assert cli("eval", "-c", "references", term + "let u = r := y in !r").out.startswith("y\n")
    assert cli("eval", "-c", "references", term + "!r").out.startswith("x\n")


@pytest.mark.slow
def test_capture_sets_share_the_braces_of_members(tmp_path):
    (path := tmp_path / "captures.pl").write_text(CAPTURES)
    env = dotlog.Env(calculus=path).assume("io: {A}, f: {a: Top}^{io}")
    assert env.ask("Bot^{f} <: {}^{io}") and env.ask("{} <= {io}")
    assert env.ask("{io} <= {f}").verdict == "no"
    assert sorted(texts(env.ask("{?} <= {io}", limit=2))) == ["f", "io"]


def test_taking_a_rule_out_keeps_each_no(tmp_path):
    (path := tmp_path / "less.pl").write_text(":- remove('Fld-<:-Fld').")
    assert dotlog.ask("{a: Top} <: {b: Top}", rules=[path]).verdict == "no"
    assert dotlog.ask("{a: Bot} <: {a: Top}", rules=[path]).verdict == "unknown"


@pytest.mark.slow
@pytest.mark.parametrize(("calculus", "rules"), [("pdot", "proj"), ("cdot", "no-sngl-self")])
def test_the_counterexamples_of_the_papers_are_found(cli, calculus, rules):
    ran = cli("fuzz", "-c", calculus, "--rules", f"unsound-{rules}", "--json", "--steps", 10**6)
    assert ran.status == 1 and ran.json["preserved"] is False


@pytest.mark.slow
@pytest.mark.parametrize(
    ("calculus", "rules", "steps", "fewest"),
    [
        ("dot", "lemmas", 70_000, 10),
        ("pdot", "inert-lemmas", 130_000, 10),
        ("cdot", "inversion-lemmas", 100_000, 10),
    ],
)
def test_the_lemmas_of_the_papers_stand(cli, calculus, rules, steps, fewest):
    """Few instances have an inert context, and fewer a unique member too."""
    ran = cli("fuzz", "-c", calculus, "--rules", rules, "--json", "--steps", steps)
    tried = [lemma["tried"] for lemma in ran.lines]
    assert ran.status == 0 and sum(tried) >= 20 and min(tried) >= fewest


@pytest.mark.slow
def test_a_lemma_fails_outside_inert_contexts(cli, tmp_path):
    (path := tmp_path / "bold.pl").write_text(
        ":- conjecture('Good').\n"
        "'Good' @ G |- layer(tight, S <: U) :- binds(G, X, _), G |- X : typ(_, S, U)."
    )
    ran = cli("fuzz", "--rules", path, "--json", "--steps", 10**6)
    assert ran.status == 1 and len(ran.json["counterexample"]["ask"]) < 80


@pytest.mark.slow
def test_a_lemma_starts_from_an_example(cli):
    example = "x: {a: Top} |- let y = x.a in fun(z: Top) y : ?"
    words = ["--only", "Weakening", "--example", example, "--steps", 1, "--json"]
    rules = cli("fuzz", "-c", "dot", "--rules", "lemmas", *words).json["rules"]
    assert rules["Let"] and rules["All-I"] and not rules["All-E"]


@pytest.mark.slow
def test_a_premise_of_an_added_rule_is_dropped(cli, tmp_path):
    (path := tmp_path / "again.pl").write_text("'Again' @ G |- S <: T :- G |- S <: T.", "utf-8")
    ran = cli("fuzz", "-c", "dsub", "--rules", path, "--premises", "--steps", 16_000, "--json")
    assert (ran.status, ran.json["rule"], ran.json["verdict"]) == (0, "Again", "no")
    assert dotlog.verify(found := ran.json["counterexample"]) and found["stuck"]


@pytest.mark.slow
def test_an_added_rule_that_no_program_uses_is_not_tested(cli, tmp_path):
    """`Cast` is used, though its test stands before the premise that it is about."""
    (path := tmp_path / "casts.pl").write_text(CASTS, "utf-8")
    ran = cli("fuzz", "-c", path, "--steps", 8000, "--json")
    assert ran.status == 3 and ran.json["untested"] == ["Never"]
    assert ran.json["rules"]["Cast"] and ran.json["rules"]["E-Cast"]


@pytest.mark.slow
def test_a_null_with_bad_bounds_gets_stuck(cli, tmp_path):
    text = (SPECS / "cases" / "calculi" / "nulls.pl").read_text("utf-8")
    (path := tmp_path / "nulls.pl").write_text(text.replace(" :- G |- S <: T.", "."), "utf-8")
    ran = cli("fuzz", "-c", path, "--json", "--steps", 10**6)
    assert ran.status == 1 and "null[" in ran.json["term"] and dotlog.verify(ran.json)


def test_cdot_has_proof_layers():
    def verdict(ask, relation):
        return dotlog.ask(ask, calculus="cdot", relation=relation).verdict

    assert verdict("x: {s => A = Top} |- x : x.type", "intro-pq") == "yes"
    assert verdict("x: {s => A = Top} |- x.A <: Top", "invertible-subtyping") == "yes"
    assert verdict("x: {A: Top..Bot} |- Top <: Bot", "tight") != "yes"


def test_a_folded_derivation_keeps_the_other_steps():
    derivation = dotlog.ask(" : ".join(FUNCTION)).derivation
    folded = derivation.export(fold=["Var", "Sub", "And1-<:"])
    assert [line.split()[-1] for line in folded.splitlines()] == ["[All-I]", "[Fld-E]", "[Sub*]"]
    assert "[Var]" in derivation.export()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="TeX is not installed")
def test_a_fragment_compiles_inside_a_paper(cli, tmp_path):
    proof = cli("check", *FUNCTION, "--fragment", "--contexts", "--fold", "Sub").out
    rules = cli("rules", "fj", "--fragment").out
    assert "doubleLine" in proof and "documentclass" not in proof + rules
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\usepackage{amssymb,bussproofs}\begin{document}"
        f"\n{proof}{rules}\\end{{document}}"
    )
    subprocess.run(["pdflatex", "-halt-on-error", "paper"], cwd=tmp_path, check=True, input=b"")


def test_the_rules_of_an_example_count_as_used(cli):
    example = "let f = fun(x: Top) x in f f : Top"
    ran = cli("fuzz", "-c", "pdot", "--example", example, "--steps", 1, "--json")
    assert ran.json["rules"]["All-E"] >= 1 and ran.json["rules"]["All-I"] == ran.json["programs"]
