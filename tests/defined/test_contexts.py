"""In a defined calculus a variable is a name, and a context is a value."""

import json

import pytest

import dotlog
from support import SPECS, texts

CALCULI = SPECS / "cases/calculi"
LINEAR = CALCULI / "linear.pl"
TWO_CONTEXTS = """:- calculus(dual).
type(atom(L))    --> label(L, upper).
type(pair(S, T)) --> type(S), "*", type(T), left(10).
term(X)          --> variable(X).
term(pair(E, F)) --> "<", term(E), ",", term(F), ">".
entry(has(T))    --> binder(_, term), ":", type(T).
judgement(typed(D, E, T)) --> "[", context(D), "]", term(E), ":", type(T).

split(G, G, G) :- empty(G).
split(G, L, R) :- extend(G0, B, X, G), split(G0, L0, R), extend(L0, B, X, L).
split(G, L, R) :- extend(G0, B, X, G), split(G0, L, R0), extend(R0, B, X, R).

'Free' @ G |- typed(D, X, T) :- empty(D), binds(G, X, has(T)).
'Once' @ G |- typed(D, X, T) :- empty(D0), extend(D0, has(T), X, D).
'Pair' @ G |- typed(D, pair(E, F), pair(S, T)) :-
    split(D, L, R), G |- typed(L, E, S), G |- typed(R, F, T).
"""
LABELS = """:- calculus(labels).
type(top)         --> "Top".
type(named(L))    --> label(L).
type(L)           --> "bare", label(L).
judgement(S <: T) --> type(S), "<:", type(T).
'Top' @ G |- S <: top.
"""
CLOSING = """:- calculus(closing).
term(X)      --> variable(X).
term(unit)   --> "()".
term(fun(E)) --> "fun", binder(X, term), ".", term(X^E).
entry(free)  --> binder(_, term).
judgement(over(X, E, F)) --> "close", term(X), "in", term(E), "=", term(F).
'Close' @ G |- over(X, E, fun(Body)) :- close(E, X, Body).
"""
MAKERS = """:- calculus(makers).
type(X)           --> variable(X).
type(arrow(S, T)) --> type(S), "->", type(T), right(20).
entry(unsolved)   --> binder(_, type).
entry(solved(T))  --> binder(_, type), "=", type(T).
judgement(split(A, B, D)) --> "split", type(A), "gives", type(B), "-|", context(D).
judgement(leaks(T))       --> "leaks", type(T).
judgement(never(T))       --> "never", type(T).

articulated(G, A, A1, A2, Articulated) :-
    around(G, Before, A, unsolved, After),
    extend(Before, unsolved, A2, G1), extend(G1, unsolved, A1, G2),
    around(Articulated, G2, A, solved(arrow(A1, A2)), After).
'Split' @ G |- split(A, A2, D) :- articulated(G, A, _, A2, D).

last(G, X) :- extend(_, _, X, G).
made(G, X) :- extend(G, unsolved, _, G1), last(G1, X).
'Leak' @ G |- leaks(X) :- made(G, X).

:- conjecture('Tight').
'Tight' @ G |- never(T) :- G |- leaks(T).
"""


@pytest.mark.parametrize(
    ("ask", "verdict"),
    [
        ("u: A |- [x: B, y: C] <y, <u, x>> : C * (A * B)", "yes"),
        ("u: A |- [x: B] <u, <u, x>> : A * (A * B)", "yes"),
        ("u: A |- [x: B] <x, x> : B * B", "no"),
        ("u: A |- [x: B, y: B] <u, x> : A * B", "no"),
    ],
)
def test_a_judgement_has_a_second_context(calculus_file, ask, verdict, engine):
    assert dotlog.ask(ask, calculus=calculus_file(TWO_CONTEXTS), engine=engine).verdict == verdict


def test_a_label_is_no_constructor(calculus_file):
    path = calculus_file(LABELS)
    asks = ["a <: Top", "a <: top", "a <: bare top"]
    assert [dotlog.ask(ask, calculus=path).verdict for ask in asks] == ["yes", "no", "no"]


def test_no_answer_names_a_hidden_variable():
    path = SPECS / "cases/lists.pl"
    found = texts(dotlog.ask("x: Int, x: List, y: Int |- ? : Int", calculus=path, limit=4))
    assert "y" in found and "x" not in found
    assert texts(dotlog.ask("x: Int, x: List |- x : ?", calculus=path)) == ["List"]


def test_closing_over_what_is_no_variable_decides_nothing(calculus_file):
    path = calculus_file(CLOSING)
    assert texts(dotlog.ask("y |- close y in y = ?", calculus=path)) == ["fun x . x"]
    result = dotlog.ask("close () in () = ?", calculus=path)
    assert result.verdict == "unknown" and "close" in result.reason


def test_verify_accepts_a_split_context_and_no_other_variable(cli, tmp_path):
    ask = "x: lin Bool, y: lin Bool |- lin <y, x> : lin (lin Bool * lin Bool)"
    saved = cli("ask", "-c", LINEAR, ask, "--json").out
    (path := tmp_path / "saved.json").write_text(saved)
    assert cli("verify", path).status == 0
    for twice in ("x", "y"):
        forged = json.loads(saved) | {"ask": ask.replace("y, x", f"{twice}, {twice}")}
        for step in forged["derivation"]["steps"]:
            step["judgement"] = step["judgement"].replace("y, x", f"{twice}, {twice}")
        path.write_text(json.dumps(forged))
        assert cli("verify", path).status == 1


def test_verify_refuses_to_generalise_a_variable_of_the_context(cli, tmp_path):
    saved = cli("ask", "-c", "damas-milner", "a type, x: a |- x : a", "--json").json
    steps = saved["derivation"]["steps"]
    steps.append(steps[-1] | {"rule": "GEN", "premises": [len(steps) - 1]})
    for scheme, status in [("forall b . a", 0), ("forall b . b", 1)]:
        steps[-1]["judgement"], saved["ask"] = f"x : {scheme}", f"a type, x: a |- x : {scheme}"
        (path := tmp_path / "saved.json").write_text(json.dumps(saved))
        assert cli("verify", path).status == status


@pytest.fixture(scope="module")
def makers(tmp_path_factory):
    (path := tmp_path_factory.mktemp("contexts") / "makers.pl").write_text(MAKERS, "utf-8")
    return path


def test_a_new_name_may_be_only_in_the_context_that_is_given_back(makers):
    result = dotlog.ask("a |- split a gives ? -| ?", calculus=makers)
    assert len(result.answers) == 1 and "[Split]" in result.answers[0].derivation.export()


def test_a_step_that_the_kernel_refuses_is_no_internal_error(cli, makers):
    result = dotlog.ask("leaks ?", calculus=makers, steps=5000)
    assert result.verdict == "unknown" and "the kernel refused" in result.reason
    assert cli("fuzz", "-c", makers, "--steps", 2000).status == 3
