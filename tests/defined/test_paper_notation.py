"""Sets, maps, equations, sub-grammars and the like, each in several directions."""

import pytest

import dotlog
from support import texts

NOTATION = """:- calculus(notation).
name(L)           --> label(L, upper).
names(S)          --> "{", set(name, ",", S), "}".
cell(L - N)       --> name(L), "=", number(N).
store(M)          --> "[", map(cell, ",", M), "]".
captures(S)       --> "{|", set(term, ",", S), "|}".
parameter(typed(L)) --> binder(_, term), ":", name(L).

term(X)           --> variable(X).
term(num(N))      --> number(N).
term(plus(E, F))  --> term(E), "+", term(F), left(10).
term(tuple(Es))   --> "<", list(term, ",", Es), ">".
term(note(E))     --> "note", "(", term(E), ")".
term(fun(E))      --> "fun", binder(X, term), ".", term(X^E).
term(holds(S))    --> captures(S).
term(many(Ps, E)) --> "many", "(", binders(Xs, parameter, ",", Ps), ")", term(Xs^E).
term(split(E, F)) --> "split", term(E), "as", binder(X, term), binder(Y, term), "in", term(X^Y^F).
entry(free)       --> binder(_, term).

judgement(joins(A, B, C))  --> names(A), "join", names(B), "is", names(C).
judgement(meets(A, B, C))  --> names(A), "meet", names(B), "is", names(C).
judgement(within(A, B))    --> names(A), "within", names(B).
judgement(has(M, L, N))    --> store(M), "at", name(L), "is", number(N).
judgement(put(M, L, N, O)) --> store(M), "with", name(L), "=", number(N), "is", store(O).
judgement(keys(M, S))      --> "keys", store(M), "are", names(S).
judgement(free(E, S))      --> "free", term(E), "are", captures(S).
judgement(apart(X, E))     --> term(X), "#", term(E).
judgement(erases(E, F))    --> "erase", term(E), "is", term(F).
judgement(value(E))        --> "value", term(E).
judgement(step(E, F))      --> term(E), "~>", term(F).
judgement(calls(E, Es, F)) --> "call", term(E), "on", list(term, ",", Es), "is", term(F).

'Join'   @ G |- joins(A, B, union(A, B)).
'Meet'   @ G |- meets(A, B, intersection(A, B)).
'Within' @ G |- within(A, B) :- subset(A, B).
'At'     @ G |- has(M, L, N) :- element(L - N, M).
'Put'    @ G |- put(M, L, N, updated(M, L, N)).
'Keys'   @ G |- keys(M, domain(M)).
'Free'   @ G |- free(E, free_variables(E)).
'Apart'  @ G |- apart(X, E) :- binds(G, X, free), fresh(X, E).

erase(note(E))    = erase(E).
erase(plus(E, F)) = plus(erase(E), erase(F)).
erase(fun(X^E))   = fun(X^erase(E)).
erase(E)          = E.
'Erase' @ G |- erases(E, erase(E)).

:- subgrammar(value, [num(_), fun(_), tuple(list(value))]).
:- contexts(evaluation, [
    hole, plus(evaluation, _), plus(value, evaluation), tuple(among(list(value), evaluation))
]).
contracted(plus(num(M), num(N)), num(Sum)) :- Sum is M + N.
contracted(split(tuple([V, W]), Body), E) :- open(Body, V, Inner), open(Inner, W, E).

'Value' @ G |- value(V) :- value(V).
'Step'  @ G |- step(E, F) :- evaluation(K, Redex, E), contracted(Redex, R), evaluation(K, R, F).
'Call'  @ G |- calls(many(_, Body), Es, F) :- each(E, Es, G |- value(E)), open_all(Body, Es, F).
"""

ALL_ANSWERS = {
    "{B, A, B} join {C} is ?": ["{A, B, C}"],
    "{A} join ? is {A, B}": ["{B}", "{A, B}"],
    "{A, B} meet {B, C} is ?": ["{B}"],
    "? within {A, B}": ["{}", "{A}", "{B}", "{A, B}"],
    "{A, C} within {A, B}": None,
    "[A = 1, B = 2] at B is ?": ["2"],
    "[A = 1, B = 2, C = 1] at ? is 1": ["A", "C"],
    "[B = 2, A = 1] with B = 7 is ?": ["[A = 1, B = 7]"],
    "keys [B = 2, A = 1] are ?": ["{A, B}"],
    "x, y, z |- free fun y . x + y + z are ?": ["{|x, z|}"],
    "x, y |- ? # fun y . x + y": ["y"],
    "erase note(fun x . note(x) + 1) is ?": ["fun x . x + 1"],
    "erase note(1) is note(1)": None,
    "value <1, <2 + 3>>": None,
    "<1, 2 + 3, 4 + 5> ~> ?": ["<1, 5, 4 + 5>"],
    "(1 + 2) + (3 + 4) ~> ?": ["3 + (3 + 4)"],
    "split <1, 2> as x y in <y, x> ~> ?": ["<2, 1>"],
    "call many (x: A, y: B) <y, x, y> on 1, 2 is ?": ["<2, 1, 2>"],
    "call many (x: A) x on 1, 2 is ?": None,
    "call many (x: A) x on 1 + 1 is ?": None,
    "call many (x: A, y: B) {|x, y|} on 1, 1 is ?": ["{|1|}"],
}
FIRST_ANSWER = {
    "erase ? is 1 + 2": "1 + 2",
    "value <1, fun x . x + ?>": "<1, fun x . x + x>",
    "<1, ? + 3> ~> <1, 5>": "<1, 2 + 3>",
    "call many (x: A) <x, x> on ? is <7, 7>": "7",
}


def unspaced(text):
    return text.replace(" ", "")


def test_each_notation_gives_all_its_answers_and_no_other(calculus_file, engine):
    lines = [{"ask": ask} for ask in ALL_ANSWERS]
    results = dotlog.batch(lines, calculus=calculus_file(NOTATION), engine=engine, steps=50_000)
    for (ask, expected), result in zip(ALL_ANSWERS.items(), results, strict=True):
        assert result["verdict"] == ("yes" if expected else "no"), (ask, result.get("error"))
        found = [unspaced(answer["text"]) for answer in result.get("answers", [])]
        assert sorted(found) == sorted(map(unspaced, expected or [])), ask
        assert result.get("complete", True), ask


def test_each_notation_runs_backward(calculus_file):
    path = calculus_file(NOTATION)
    for ask, expected in FIRST_ANSWER.items():
        found = texts(dotlog.ask(ask, calculus=path, limit=1, steps=100_000))
        assert [*map(unspaced, found)] == [unspaced(expected)], ask


def test_a_map_has_one_value_for_each_key(calculus_file):
    with pytest.raises(dotlog.InputError, match="two values for one key"):
        dotlog.ask("keys [A = 1, A = 2] are ?", calculus=calculus_file(NOTATION))
