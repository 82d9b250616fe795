% Functions, pairs and Booleans in A-normal form, with declarative subtyping and the lets as its store.
%
% Three faults to try: A <: C for the first premise of Arrow; A <: D and B <: C for those of Times; and
% pair(Y, _) in Second.

:- calculus(anf).

name(X) --> variable(X).
type(top) --> "Top".
type(bool) --> "Bool".
type(arrow(S, T)) --> type(S), "->", type(T), right(20).
type(times(S, T)) --> type(S), "*", type(T), left(30).
term(X) --> name(X).
term(yes) --> "true".
term(no) --> "false".
term(fun(T, E)) --> "fun", "(", binder(X, name), ":", type(T), ")", term(X^E).
term(pair(X, Y)) --> "<", name(X), ",", name(Y), ">".
term(app(X, Y)) --> name(X), name(Y).
term(fst(X)) --> "fst", name(X).
term(snd(X)) --> "snd", name(X).
term(if(X, E, F)) --> "if", name(X), "then", term(E), "else", term(F), "end".
term(let(E, F)) --> "let", binder(X, name), "=", term(E), "in", term(X^F).
entry(has(T)) --> binder(_, name), ":", type(T).
entry(stored(V)) --> binder(_, name), "=", term(V).
judgement(S <: T) --> type(S), "<:", type(T).
judgement(E : T) --> term(E), ":", type(T).
judgement(step(E, F)) --> term(E), "~>", term(F).
judgement(reaches(E, F)) --> term(E), "reaches", term(F).
judgement(safe(E)) --> "safe", term(E).
judgement(answer(E)) --> "answer", term(E).
:- subgrammar(value, [yes, no, fun(_, _), pair(_, _)]).
:- contexts(evaluation, [hole, let(evaluation, _)]).

'Refl' @ G |- T <: T.
'Top' @ G |- S <: top.
'Trans' @ G |- S <: U :- G |- S <: T, G |- T <: U.
'Arrow' @ G |- arrow(A, B) <: arrow(C, D) :- G |- C <: A, G |- B <: D.
'Times' @ G |- times(A, B) <: times(C, D) :- G |- A <: C, G |- B <: D.

'Var' @ G |- X : T :- binds(G, X, has(T)).
'True' @ G |- yes : bool.
'False' @ G |- no : bool.
'Fun' @ G |- fun(S, X^E) : arrow(S, T) :- extend(G, has(S), X, G1), G1 |- E : T.
'Pair' @ G |- pair(X, Y) : times(S, T) :- G |- X : S, G |- Y : T.
'App' @ G |- app(X, Y) : T :- G |- X : arrow(S, T), G |- Y : S.
'Fst' @ G |- fst(X) : S :- G |- X : times(S, _).
'Snd' @ G |- snd(X) : T :- G |- X : times(_, T).
'If' @ G |- if(X, E, F) : T :- G |- X : bool, G |- E : T, G |- F : T.
'Let' @ G |- let(E, X^F) : U :- G |- E : T, extend(G, has(T), X, G1), G1 |- F : U.
'Sub' @ G |- E : U :- G |- E : T, G |- T <: U.

'Apply' @ G |- step(E, F) :-
    evaluation(K, app(X, Y), E), binds(G, X, stored(fun(_, B))), open(B, Y, R), evaluation(K, R, F).
'First' @ G |- step(E, F) :-
    evaluation(K, fst(X), E), binds(G, X, stored(pair(Y, _))), evaluation(K, Y, F).
'Second' @ G |- step(E, F) :-
    evaluation(K, snd(X), E), binds(G, X, stored(pair(_, Y))), evaluation(K, Y, F).
'Then' @ G |- step(E, F) :-
    evaluation(K, if(X, A, _), E), binds(G, X, stored(yes)), evaluation(K, A, F).
'Else' @ G |- step(E, F) :-
    evaluation(K, if(X, _, B), E), binds(G, X, stored(no)), evaluation(K, B, F).
'Rename' @ G |- step(E, F) :-
    evaluation(K, let(Y, B), E), variable(Y), open(B, Y, R), evaluation(K, R, F).
'Lift' @ G |- step(E, let(V, X^F)) :-
    evaluation(K, let(V, X^I), E), value(V), K \= hole, evaluation(K, I, F).
'Store' @ G |- step(let(V, X^E), let(V, X^F)) :-
    value(V), extend(G, stored(V), X, G1), G1 |- step(E, F).

'Stop' @ G |- reaches(E, E).
'Go' @ G |- reaches(E, L) :- G |- step(E, F), G |- reaches(F, L).
'A-Value' @ G |- answer(V) :- value(V).
'A-Var' @ G |- answer(X) :- variable(X).
'A-Store' @ G |- answer(let(V, X^E)) :- value(V), extend(G, stored(V), X, G1), G1 |- answer(E).
'Done' @ G |- safe(E) :- G |- answer(E).
'Steps' @ G |- safe(E) :- G |- step(E, _).

:- conjecture('Preservation').
'Preservation' @ G |- F : T :- empty(G), G |- E : T, G |- step(E, F).

:- conjecture('Safety').
'Safety' @ G |- safe(F) :- empty(G), G |- E : _, G |- reaches(E, F).
