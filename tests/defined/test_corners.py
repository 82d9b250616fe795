"""Rules that are unusual, and whose verdicts a shortcut of the search could get wrong."""

import json

import pytest

import dotlog
from support import texts

CORNERS = """:- calculus(corners).
name(X)         --> variable(X).
term(X)         --> name(X).
term(num(N))    --> number(N).
term(app(E, F)) --> term(E), term(F), left(90).
term(fun(E))    --> "fun", binder(X, name), ".", term(X^E).
terms(Es)       --> "[", list(term, ",", Es), "]".
entry(free)     --> binder(_, name).

judgement(step(E, F))       --> term(E), "~>", term(F).
judgement(eta(E, F))        --> "eta", term(E), "=", term(F).
judgement(identity(E))      --> "identity", term(E).
judgement(constant(E, F))   --> "constant", term(E), "=", term(F).
judgement(captures)         --> "captures".
judgement(avoids(E))        --> "avoids", term(E).
judgement(apart(X, E))      --> name(X), "#", term(E).
judgement(new(X))           --> "new", name(X).
judgement(two)              --> "two".
judgement(first(Es, E))     --> "first", terms(Es), "=", term(E).
judgement(numbers(Es, Fs))  --> "numbers", terms(Es), terms(Fs).
names(S)                    --> "{", set(term, ",", S), "}".
judgement(lists(Es, S))     --> terms(Es), "lists", names(S).
judgement(via_list(S, Es))  --> names(S), "via", terms(Es).
judgement(within(S, T))     --> names(S), "within", names(T).
judgement(normal(E, F))     --> term(E), "=>", term(F).
judgement(under(E, F))      --> term(E), "under", term(F).
judgement(other(D, X, Y))   --> "<", context(D), ">", name(X), "other", name(Y).

'Beta'     @ G |- step(app(fun(B), V), E) :- open(B, V, E).
'Twice'    @ G |- step(app(app(fun(fun(B)), V), W), E) :- open(B, W, B1), open(B1, V, E).
'Eta'      @ G |- eta(fun(X^app(F, X)), F).
'Identity' @ G |- identity(fun(Y^Y)).
'Captures' @ G |- captures :- extend(G, free, X, G1), G1 |- identity(fun(Y^X)).

constant_function(V) = fun(_Y^V).
'Constant' @ G |- constant(V, constant_function(V)).

declared(G, X) :- binds(G, X, _).
'Avoids' @ G |- avoids(E) :- fresh(X, E), declared(G, X).
'Apart'  @ G |- apart(X, E) :- fresh(X, E).
'New'    @ G |- new(X) :- fresh(X, G).
'Two'    @ G |- two :- G |- new(X), G |- new(Y), X \\= Y.

'First'   @ G |- first(Es, F) :- ( member(E, Es) -> true ; E = num(0) ), F = E.
'Numbers' @ G |- numbers(Es, Fs) :- each(E, Es, E = num(_)), each(E, Fs, E = num(_)).
'Lists'   @ G |- lists(Es, S) :- elements(S, Es).
'Via'     @ G |- via_list(S, Es) :- elements(S, Fs), each(E, Es, E, Fs, true).
'Within'  @ G |- within(S, T) :- subset(S, T).

normal(fun(B))         = fun(normal(B)).
normal(app(fun(B), V)) = E :- open(B, V, E).
normal(E)              = E.
'Normal' @ G |- normal(E, normal(E)).
'Under'  @ G |- under(fun(B), fun(C)) :- G |- step(B, C).

'Other'   @ G |- other(D, X, Y) :- X \\= Y.
"""
VERDICTS = {
    "(fun x. x) ?v ~> ?v": {"yes"},
    "(fun x. fun y. x) 1 2 ~> 1": {"yes"},
    "(fun x. fun y. x) 1 2 ~> 2": {"no"},
    "f |- eta fun x. f x = f": {"yes"},
    "eta fun x. x x = ?": {"no"},
    "captures": {"no"},
    "y |- constant y = fun x. y": {"yes"},
    "y |- constant y = fun x. x": {"no"},
    "y |- avoids 0": {"yes"},
    "y |- avoids y": {"no"},
    "two": {"yes", "unknown"},
    "first [1, 2] = 1": {"yes"},
    "first [1, 2] = 2": {"no"},
    "first [] = 0": {"yes"},
    "numbers [1, 2] [3]": {"yes"},
    "numbers [1, 2] [fun x. x]": {"no"},
    "<x, y> x other ?": {"yes"},
    "[2, 1] lists {1, 2}": {"yes"},
    "[2, 1, 2] lists {1, 2}": {"no"},
    "{1, 2} via [2, 1]": {"yes"},
    "{1 2} within ?": {"yes"},
    "fun x. (fun y. fun z. y) x => fun x. fun z. x": {"yes"},
    "fun x. (fun y. fun z. y) x => fun x. fun z. z": {"no"},
    "(fun x. (fun y. y) 1) under fun x. 1": {"yes"},
    "(fun x. (fun y. y) x) under fun x. x": {"unknown"},
}


def test_each_gets_the_verdict_that_its_rules_give(calculus_file):
    lines = [{"ask": ask, "limit": 1} for ask in VERDICTS]
    results = dotlog.batch(lines, calculus=calculus_file(CORNERS), steps=20_000)
    verdicts = {ask: result["verdict"] for ask, result in zip(VERDICTS, results, strict=True)}
    assert {ask: said for ask, said in verdicts.items() if said not in VERDICTS[ask]} == {}


def test_a_premise_with_an_unopened_part_gets_a_warning(cli, calculus_file):
    assert "write `X^B`" in cli("ask", "-c", calculus_file(CORNERS), "first [] = 0").err


def test_a_variable_that_must_be_apart_may_be_one_of_the_context(calculus_file):
    assert "y" in texts(dotlog.ask("x, y |- ? # x", calculus=calculus_file(CORNERS)))


def test_verify_refuses_a_binder_that_captures(cli, calculus_file, tmp_path):
    saved = cli("ask", "-c", calculus_file(CORNERS), "x |- identity fun y. y", "--json").json
    step = {"rule": "Captures", "context": None, "judgement": "captures", "premises": [0]}
    saved["derivation"]["steps"].append(step)
    (path := tmp_path / "saved.json").write_text(json.dumps(saved | {"ask": "captures"}))
    ran = cli("verify", path)
    assert ran.status == 1 and "Captures" in ran.out


def test_an_unknown_is_no_answer_where_a_variable_must_stay_out_of_it(calculus_file):
    text = """:- calculus(apart).
term(X)          --> variable(X).
type(top)        --> "Top".
type(of(E))      --> "typeof", term(E).
entry(free)      --> binder(_, term).
judgement(E : T) --> term(E), ":", type(T).
'Var' @ G |- X : T :- binds(G, X, _), fresh(X, T).
"""
    result = dotlog.ask("x |- x : ?", calculus=calculus_file(text), steps=5_000)
    assert result.verdict != "no" and "?a" not in [a.text for a in result.answers or ()]


def test_a_hole_may_stand_beside_a_variable_that_is_given_back():
    result = dotlog.ask("\\x. x => ? -> ^b -| ^a, ^b = ^a", calculus="bidirectional")
    assert texts(result) == ["^ a -> ^ b"]


def test_a_constructor_binds_in_every_sort_that_has_variables_or_in_none(calculus_file):
    text = """:- calculus(clash).
term(X)          --> variable(X).
term(fun(T, E))  --> "fun", binder(X, term), ":", type(T), ".", term(X^E).
type(int)        --> "Int".
type(fun(S, T))  --> type(S), "->", type(T), right(20).
entry(has(T))    --> binder(_, term), ":", type(T).
judgement(E : T) --> term(E), ":", type(T).
'Var' @ G |- X : T :- binds(G, X, has(T)).
'Fun' @ G |- fun(S, X^E) : fun(S, T) :- extend(G, has(S), X, G1), G1 |- E : T.
"""
    assert dotlog.ask("fun x: Int. x : Int -> Int", calculus=calculus_file(text))
    with pytest.raises(dotlog.InputError, match="`fun` binds a name, but not as a type"):
        dotlog.ask("? : Int", calculus=calculus_file(text + 'type(of(E)) --> "typeof", term(E).'))


HELPERS = """:- calculus(helpers).
type(X)           --> variable(X).
type(arrow(S, T)) --> type(S), "->", type(T), right(20).
type(all(T))      --> "all", binder(X, type), ".", type(X^T).
entry(free)       --> binder(_, type).
entry(below(T))   --> binder(_, type), "<", type(T).
judgement(ok(T))       --> "ok", type(T).
judgement(make(T, D))  --> "make", type(T), "-|", context(D).
judgement(local(T))    --> "local", type(T).
judgement(inside(T))   --> "inside", type(T).
judgement(last(T))     --> "last", type(T).
judgement(under(T, U)) --> "under", type(T), "is", type(U).

constant(Y, all(X^arrow(Y, X))).
built(Y, T) :- T = all(X^arrow(Y, X)).
body(all(X^T), T).
copied(G, G).

'Ok'     @ G |- ok(_).
'Make'   @ G |- make(T, D) :- extend(G, free, Y, D), constant(Y, T).
'Local'  @ G |- local(T) :- extend(G, free, Y, D), built(Y, T), D |- ok(Y).
'Inside' @ G |- inside(T) :- body(T, U), G |- ok(U).
'Last'   @ G |- last(T) :- copied(G, D), empty(G0), extend(G0, _, X, D), D |- ok(T).
'Under'  @ G |- under(all(X^T), U) :- extend(G, below(U), X, G1), G1 |- last(T).
"""


@pytest.mark.parametrize(
    ("ask", "verdicts"),
    [
        ("make all x. y -> x -| y", {"yes"}),
        ("make all x. x -> x -| y", {"no", "unknown"}),
        ("local all x. x -> x", {"no", "unknown"}),
        ("inside all x. x -> x", {"yes"}),
        ("under all x. x is ?", {"yes"}),
    ],
)
def test_a_helper_neither_captures_a_name_nor_loses_one(calculus_file, ask, verdicts):
    assert dotlog.ask(ask, calculus=calculus_file(HELPERS), limit=1).verdict in verdicts
