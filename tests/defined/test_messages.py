"""What a defined calculus says when something is wrong."""

import re

import pytest

import dotlog
from support import SPECS, cases, texts

CASES = SPECS / "cases"
ZERO = """:- calculus(zero).
type(nat)         --> "Nat".
type(bool)        --> "Bool".
type(arrow(S, T)) --> type(S), "->", type(T), right(20).
term(zero)        --> "0".
term(other(N))    --> "#", number(N).
term(if(A, B))    --> "if", term(A), "then", term(B).
judgement(E : T)  --> term(E), ":", type(T).
judgement(S <: T) --> type(S), "<:", type(T).
'Zero'    @ G |- zero : nat.
'Other'   @ G |- other(_) : bool.
'If-Nat'  @ G |- if(A, B) : T :- G |- A : nat, G |- B : T.
'If-Bool' @ G |- if(A, B) : T :- G |- A : bool, G |- B : T.
"""


def test_a_variable_that_occurs_once_in_a_body_gets_a_warning(cli, calculus_file):
    slip = "'Arrow' @ G |- arrow(S1, S2) <: arrow(T1, T2) :- G |- T1 <: Sl, G |- S2 <: T2."
    ran = cli("ask", "-c", calculus_file(ZERO + slip), "0 : Nat")
    assert ran.status == 0 and re.search(r"line 14.*`Sl` occurs only once.*`S1`", ran.err)
    assert cli("ask", "-c", calculus_file(ZERO + slip.replace("Sl", "S1")), "0 : Nat").err == ""


@pytest.mark.parametrize(
    ("added", "status", "message"),
    [
        ("base(nta).\n'Base' @ G |- T <: T :- base(T).", 0, "`nta`"),
        ("base(arrow(nat)).\n'Base' @ G |- T <: T :- base(T).", 0, "`arrow` has 2 parts"),
        ("'Nat' @ G |- nat <: nat\n'Bool' @ G |- bool <: bool.", 2, "full stop"),
        ("base(nat)\nbase(bool).", 2, "full stop"),
    ],
)
def test_a_slip_is_named_with_its_line(cli, calculus_file, added, status, message):
    """In a helper it is only a warning, since such files of earlier releases still load."""
    ran = cli("ask", "-c", calculus_file(ZERO + added), "0 : Nat")
    assert ran.status == status and "line 14" in ran.err and message in ran.err


def test_why_shows_each_rule_that_matched_and_follows_the_one_that_is_asked(cli, calculus_file):
    ask = ["ask", "-c", calculus_file(ZERO), "if 0 then 0 : Bool"]
    assert {*re.findall(r"If-\w+", cli(*ask, "--why").out)} == {"If-Nat", "If-Bool"}
    for rule in ("If-Nat", "If-Bool"):
        assert f"needs 0 : Bool (for {rule})" in cli(*ask, "--why-not", rule).out
    assert "If-Nat" in cli(*ask, "--why-not", "If-Nta").err


def test_an_unknown_names_the_goals_that_took_the_time():
    too_deep_to_refute = "((fun (x: Top) <<<<<x, 0>, 0>, 0>, 0>, 0>) 0).1.1.1.1.1 : Nat"
    result = dotlog.ask(too_deep_to_refute, calculus=CASES / "subtyping.pl", steps=30_000)
    assert result.verdict == "unknown" and re.search(r"worked most on `.+ <?: .+`", result.reason)


def test_every_answer_reads_back(calculus_file):
    path = calculus_file(ZERO)
    found = texts(dotlog.ask("? : Bool", calculus=path, limit=6))
    assert len(found) == 6 and all(dotlog.ask(f"{term} : Bool", calculus=path) for term in found)


@pytest.mark.slow
def test_no_explanation_shows_an_internal_term():
    refused = [case for case in cases("calculi/shipped") if case["expect"] == "no"]
    for result in dotlog.batch(refused, why=True):
        told = " ".join(result["explanation"])
        assert told and not re.search(r"\b(bind|n|named|hole|bound|each \d+|set of)\(|'", told), (
            told
        )


@pytest.mark.slow
def test_why_blames_no_function_that_has_a_value():
    ask = "^a, ^b = 1, x: ^a -> ^b |- x <= 1 -| ?"
    told = dotlog.ask(ask, calculus="bidirectional", why=True).explanation
    assert told[1] == "^ a -> 1 <: 1 -| ? (for Sub)"


def test_why_costs_little_more_than_the_verdict():
    ask = "X <: Top, f: X -> X |- fun (y: X) f y : Top -> X"
    result = dotlog.ask(ask, calculus=CASES / "fsub.pl", why=True, steps=3_000)
    assert result.verdict == "no" and result.explanation


@pytest.mark.slow
def test_why_finds_the_element_of_a_list_that_is_at_fault(cli):
    classes = "class A extends Object {; }, class P extends Object {A a, P p; }, p: P"
    told = cli("ask", "-c", "fj", f"{classes} |- new P(new A(), new A()) : P", "--why").out
    assert "needs A <: P (for T-New)" in told
    told = cli("ask", "-c", "fj", f"{classes} |- new P(new A()) : P", "--why").out
    assert "T-New needs [new A()] and [A a, P p] to match" in " ".join(told.split())


def test_a_file_of_queries_takes_abbreviations(cli, tmp_path):
    (path := tmp_path / "church.dot").write_text(
        "type Endo[A] = A -> A\n"
        "type Id = all X <: Top . Endo[X]\n"
        "def id = fun [X <: Top] fun (x : X) x\n"
        "ask id : Id\n"
        "ask id [Top -> Top] : Endo[Top -> Top]\n"
    )
    ran = cli("run", path, "-c", "fsub")
    assert ran.status == 0 and ran.out.count("yes") == 2


def test_a_rule_that_needs_its_own_conclusion_ends_the_explanation(cli):
    ran = cli("ask", "-c", SPECS / "cases/subtyping.pl", "(fun (x: Nat) x) : Nat", "--why")
    assert ran.out.count("Nat -> Nat <: Nat") == 1 and "Trans needs that very judgement" in ran.out
