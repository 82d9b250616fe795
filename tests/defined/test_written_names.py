"""A derivation keeps the names that its query wrote, and a file reads whatever ends its lines."""

import json

import pytest

from support import EVEN_OTT

SUMS = r""":- calculus(sums).
% A comment ends with its line.
type(bool)          --> "Bool".
type(arrow(S, T))   --> type(S), "->", type(T), right(20).
term(X)             --> variable(X).
term(fun(T, E))     --> "fun", binder(X, term), ":", type(T), ".", term(X^E).
term(case(E, L, R)) -->
    "case", term(E), "of", binder(X, term), "=>", term(X^L), "|", binder(Y, term), "=>", term(Y^R).
entry(has(T))       --> binder(_, term), ":", type(T).
judgement(E : T)    --> term(E), ":", type(T).
'Var'  @ G |- X : T :- binds(G, X, has(T)).
'Fun'  @ G |- fun(S, X^E) : arrow(S, T) :- extend(G, has(S), X, G1), G1 |- E : T.
'Case' @ G |- case(E, X^L, Y^R) : T :-
    G |- E : S, extend(G, has(S), X, G1), G1 |- L : T, extend(G, has(S), Y, G2), G2 |- R : T.
"""


@pytest.fixture(scope="module")
def sums(tmp_path_factory):
    (path := tmp_path_factory.mktemp("names") / "sums.pl").write_text(SUMS)
    return path


def test_each_binder_keeps_its_name_once_others_are_opened(cli, sums):
    query = "fun a : Bool . fun b : Bool . case a of l => l | r => b : Bool -> Bool -> Bool"
    assert cli("ask", "-c", sums, query, "--why").out.splitlines()[2:] == [
        "`- a : Bool |- fun b : Bool . case a of l => l | r => b : Bool -> Bool   [Fun]",
        "   `- ..., b : Bool |- case a of l => l | r => b : Bool   [Case]",
        "      +- a : Bool   [Var]",
        "      +- ..., l : Bool |- l : Bool   [Var]",
        "      `- ..., r : Bool |- b : Bool   [Var]",
    ]


def test_an_assumed_method_keeps_this_and_its_parameters(cli, tmp_path):
    context = (
        "class A extends Object {; A first(A left, A right) { return this.first(right, left); }}"
    )
    words = ["ask", "-c", "fj", "-e", context, "A OK", "--why"]
    assert "..., this : A, left : A, right : A |- this.first(right, left) : A" in cli(*words).out
    (saved := tmp_path / "saved.json").write_text(json.dumps(cli(*words, "--json").json))
    assert cli("verify", saved).status == 0


def test_a_context_that_is_given_back_takes_no_name_of_the_query(cli):
    told = cli("ask", "-c", "bidirectional", r"\x. x => ? -| ?", "--why", "-n", 1).out
    assert r"\ x . x => ^ y -> ^ z" in told and "x : ^ y |- x <= ^ z" in told
    assert r"\ y" not in told


def test_a_sign_of_print_is_told_its_spelling(cli, sums):
    assert "no form has the sign `→`; write `->`" in cli("ask", "-c", sums, "? : Bool → Bool").err


@pytest.mark.parametrize(
    ("name", "text", "query"),
    [("sums.pl", SUMS, "fun a : Bool . a : Bool -> Bool"), ("even.ott", EVEN_OTT, "S S Z even")],
    ids=["pl", "ott"],
)
def test_carriage_returns_alone_end_lines(cli, tmp_path, name, text, query):
    (path := tmp_path / name).write_text(text.replace("\n", "\r"), newline="")
    queries = f"// Both hold.\rcalculus {path.stem}\r\rask {query}\r// Again.\rask {query}\r"
    (asking := tmp_path / "a.dot").write_text(queries, newline="")
    ran = cli("run", "-c", path, asking)
    assert (ran.status, ran.out.count("yes")) == (0, 2), ran.err


def test_an_error_after_carriage_returns_has_its_line(cli, tmp_path):
    text = SUMS.replace("has(T)).", "had(T)).").replace("\n", "\r")
    (path := tmp_path / "sums.pl").write_text(text, newline="")
    assert "sums.pl, line 11" in cli("rules", "-c", path).err
