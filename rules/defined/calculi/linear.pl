% The linear lambda calculus, with its declarative and its algorithmic rules. Walker 2005,
% "Substructural Type Systems", chapter 1 of Advanced Topics in Types and Programming Languages.
%
% The book was not at hand, and the rules are written from memory of it. Its machine keeps values in
% a store; here they are substituted.
%
% Example: x: lin Bool, y: lin Bool |- lin <y, x> : lin (lin Bool * lin Bool), and lin <x, x> fails.

:- calculus(linear).

qualifier(lin)       --> "lin".
qualifier(un)        --> "un".
pretype(bool)        --> "Bool".
pretype(pair(S, T))  --> "(", type(S), "*", type(T), ")".
pretype(arrow(S, T)) --> "(", type(S), "->", type(T), ")".
type(q(Q, P))        --> qualifier(Q), pretype(P).

boolean(true)        --> "true".
boolean(false)       --> "false".
term(X)              --> variable(X).
term(bool(Q, B))     --> qualifier(Q), boolean(B).
term(if(A, B, C))    --> "if", term(A), "then", term(B), "else", term(C).
term(pair(Q, A, B))  --> qualifier(Q), "<", term(A), ",", term(B), ">".
term(split(E, F))    -->
    "split", term(E), "as", binder(X, term), ",", binder(Y, term), "in", term(X^Y^F).
term(fun(Q, T, E))   --> qualifier(Q), "fun", "(", binder(X, term), ":", type(T), ")", term(X^E).
term(app(E, F))      --> term(E), term(F), left(90).

entry(has(T))              --> binder(_, term), ":", type(T).
judgement(E : T)           --> term(E), ":", type(T).
judgement(uses(E, T, D))   --> term(E), "=>", type(T), ";", context(D).
judgement(checks(E, T))    --> term(E), "checks", type(T).
judgement(step(E, F))      --> term(E), "~>", term(F).
judgement(value(E))        --> "value", term(E).
judgement(safe(E))         --> "safe", term(E).

:- typeset("fun", "\\lambda").
:- typeset(term, lower).
:- typeset(qualifier, lower).
:- typeset(boolean, lower).
:- typeset(D, "\\Delta").
:- typeset(split(G, Left, Right), "[[G]] = [[Left]] \\circ [[Right]]").
:- typeset(holds(Q, T), "[[Q]]([[T]])").
:- typeset(holds_all(Q, G), "[[Q]]([[G]])").
:- typeset(divided(G, X, T, D), "[[G]] \\div ([[X]] : [[T]]) = [[D]]").

% q(T) and q(G): what a structure with that qualifier may hold.
holds(lin, _).
holds(un, q(un, _)).

holds_all(_, G) :- empty(G).
holds_all(Q, G) :- extend(Rest, has(T), _, G), holds(Q, T), holds_all(Q, Rest).

% G = Left o Right.
split(G, G, G) :- empty(G).
split(G, Left, Right) :-
    extend(Rest, has(q(un, P)), X, G), split(Rest, L, R),
    extend(L, has(q(un, P)), X, Left), extend(R, has(q(un, P)), X, Right).
split(G, Left, Right) :-
    extend(Rest, has(q(lin, P)), X, G), split(Rest, L, Right), extend(L, has(q(lin, P)), X, Left).
split(G, Left, Right) :-
    extend(Rest, has(q(lin, P)), X, G), split(Rest, Left, R), extend(R, has(q(lin, P)), X, Right).

without(G, X, T, Rest) :- around(G, Before, X, has(T), After), joined(Before, After, Rest).

'T-Var'   @ G |- X : T :- without(G, X, T, Rest), holds_all(un, Rest).
'T-Bool'  @ G |- bool(Q, _) : q(Q, bool) :- holds_all(un, G).
'T-If'    @ G |- if(A, B, C) : T :- split(G, G1, G2), G1 |- A : q(_, bool), G2 |- B : T, G2 |- C : T.
'T-Pair'  @ G |- pair(Q, A, B) : q(Q, pair(S, T)) :-
    split(G, G1, G2), G1 |- A : S, G2 |- B : T, holds(Q, S), holds(Q, T).
'T-Split' @ G |- split(E, X^Y^F) : T :-
    split(G, G1, G2), G1 |- E : q(_, pair(A, B)),
    extend(G2, has(A), X, G3), extend(G3, has(B), Y, G4), G4 |- F : T.
'T-Abs'   @ G |- fun(Q, S, X^E) : q(Q, arrow(S, T)) :-
    holds_all(Q, G), extend(G, has(S), X, G1), G1 |- E : T.
'T-App'   @ G |- app(E, F) : T :- split(G, G1, G2), G1 |- E : q(_, arrow(S, T)), G2 |- F : S.

% G divided by x: T. A linear variable must have been used up.
divided(G, X, q(lin, _), G) :- \+ binds(G, X, _).
divided(G, X, q(un, P), Rest) :- without(G, X, q(un, P), Rest).

keeps(lin, _, _).
keeps(un, G, G).

'A-UVar'  @ G |- uses(X, q(un, P), G) :- binds(G, X, has(q(un, P))).
'A-LVar'  @ G |- uses(X, q(lin, P), D) :- without(G, X, q(lin, P), D).
'A-Bool'  @ G |- uses(bool(Q, _), q(Q, bool), G).
'A-If'    @ G |- uses(if(A, B, C), T, D) :-
    G |- uses(A, q(_, bool), G2), G2 |- uses(B, T, D), G2 |- uses(C, T, D).
'A-Pair'  @ G |- uses(pair(Q, A, B), q(Q, pair(S, T)), D) :-
    G |- uses(A, S, G2), G2 |- uses(B, T, D), holds(Q, S), holds(Q, T).
'A-Split' @ G |- uses(split(E, X^Y^F), T, D) :-
    G |- uses(E, q(_, pair(A, B)), G2), extend(G2, has(A), X, G3), extend(G3, has(B), Y, G4),
    G4 |- uses(F, T, G5), divided(G5, Y, B, G6), divided(G6, X, A, D).
'A-Abs'   @ G |- uses(fun(Q, S, X^E), q(Q, arrow(S, T)), D) :-
    extend(G, has(S), X, G1), G1 |- uses(E, T, G2), divided(G2, X, S, D), keeps(Q, G, D).
'A-App'   @ G |- uses(app(E, F), T, D) :- G |- uses(E, q(_, arrow(S, T)), G2), G2 |- uses(F, S, D).
'Checks'  @ G |- checks(E, T) :- G |- uses(E, T, D), holds_all(un, D).

:- subgrammar(value, [bool(_, _), pair(_, value, value), fun(_, _, _)]).
:- contexts(evaluation, [
    hole, if(evaluation, _, _), pair(_, evaluation, _), pair(_, value, evaluation),
    split(evaluation, _), app(evaluation, _), app(value, evaluation)
]).

contracted(if(bool(_, true), E, _), E).
contracted(if(bool(_, false), _, E), E).
contracted(split(pair(_, V, W), Body), E) :- value(V), value(W), open(Body, V, F), open(F, W, E).
contracted(app(fun(_, _, Body), V), E) :- value(V), open(Body, V, E).

'E-Context' @ G |- step(E, F) :- evaluation(K, Redex, E), contracted(Redex, R), evaluation(K, R, F).
'Value' @ G |- value(V) :- value(V).
'Done'  @ G |- safe(E) :- value(E).
'Steps' @ G |- safe(E) :- G |- step(E, _).

:- conjecture('Exchange').
'Exchange' @ H2 |- E : T :-
    extend(G, has(A), X, G1), extend(G1, has(B), Y, G2), G2 |- E : T,
    extend(G, has(B), Y, H1), extend(H1, has(A), X, H2).

:- conjecture('Unrestricted-weakening').
'Unrestricted-weakening' @ G1 |- E : T :- G |- E : T, extend(G, has(q(un, _)), _, G1).

:- conjecture('Algorithmic-soundness').
'Algorithmic-soundness' @ G |- E : T :- G |- checks(E, T).

:- conjecture('Algorithmic-completeness').
'Algorithmic-completeness' @ G |- checks(E, T) :- G |- E : T.

:- conjecture('Preservation').
'Preservation' @ G |- F : T :- empty(G), G |- E : T, G |- step(E, F).

:- conjecture('Progress').
'Progress' @ G |- safe(E) :- empty(G), G |- E : _.

%? // Each linear variable is used once
%? assume x: lin Bool, y: lin Bool
%?
%? ask lin <y, x> : lin (lin Bool * lin Bool)
%? ask lin <x, x> : ?
%? ask x => ? ; ?
%? eval split lin <lin true, un false> as a, b in lin <b, a>
