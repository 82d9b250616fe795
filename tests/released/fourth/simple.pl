:- calculus(simple).

type(nat)         --> "Nat".
type(top)         --> "Top".
type(arrow(S, T)) --> type(S), "->", type(T), right(20).

term(X)           --> variable(X).
term(num(N))      --> number(N).
term(fun(T, E))   --> "fun", "(", binder(X, term), ":", type(T), ")", term(X^E).
term(app(E, F))   --> term(E), term(F), left(90).

entry(has(T))         --> binder(_, term), ":", type(T).
judgement(S <: T)     --> type(S), "<:", type(T).
judgement(E : T)      --> term(E), ":", type(T).
judgement(step(E, F)) --> term(E), "~>", term(F).

'Refl'  @ G |- T <: T.
'Top'   @ G |- S <: top.
'Arrow' @ G |- arrow(S1, S2) <: arrow(T1, T2) :- G |- T1 <: S1, G |- S2 <: T2.

'Var' @ G |- X : T :- binds(G, X, has(T)).
'Num' @ G |- num(_) : nat.
'Fun' @ G |- fun(S, Body) : arrow(S, T) :- extend(G, has(S), X, G1), open(Body, X, E), G1 |- E : T.
'App' @ G |- app(E, F) : T :- G |- E : arrow(S, T), G |- F : Given, G |- Given <: S.

'Beta' @ G |- step(app(fun(_, Body), F), E) :- open(Body, F, E).

:- conjecture('Preservation').
'Preservation' @ G |- F : T :- G |- E : T, G |- step(E, F).
