% Functions and records with width, depth and permutation subtyping, and with subsumption. A label
% may be repeated, so a record has infinitely many types.

:- calculus(records).

type(top)         --> "Top".
type(bool)        --> "Bool".
type(arrow(S, T)) --> type(S), "->", type(T), right(20).
type(record(Ds))  --> "{", list(declaration, ",", Ds), "}".
declaration(declares(L, T)) --> label(L), ":", type(T).

term(X)           --> variable(X).
term(true)        --> "true".
term(false)       --> "false".
term(if(A, B, C)) --> "if", term(A), "then", term(B), "else", term(C).
term(fun(T, E))   --> "fun", "(", binder(X, term), ":", type(T), ")", term(X^E).
term(app(E, F))   --> term(E), term(F), left(90).
term(fields(Fs))  --> "<", list(field, ",", Fs), ">".
term(get(E, L))   --> term(E), ".", label(L), left(100).
field(holds(L, E)) --> label(L), "=", term(E).

entry(has(T))         --> binder(_, term), ":", type(T).
judgement(S <: T)     --> type(S), "<:", type(T).
judgement(E : T)      --> term(E), ":", type(T).
judgement(step(E, F)) --> term(E), "~>", term(F).

'S-Top'   @ G |- _ <: top.
'S-Bool'  @ G |- bool <: bool.
'S-Arrow' @ G |- arrow(A, B) <: arrow(C, D) :- G |- C <: A, G |- B <: D.
'S-Empty' @ G |- record(_) <: record([]).
'S-Field' @ G |- record(Ds) <: record([declares(L, T)|Rest]) :-
    member(declares(L, S), Ds), G |- S <: T, G |- record(Ds) <: record(Rest).

'Var'   @ G |- X : T :- binds(G, X, has(T)).
'True'  @ G |- true : bool.
'False' @ G |- false : bool.
'If'    @ G |- if(A, B, C) : T :- G |- A : bool, G |- B : T, G |- C : T.
'Fun'   @ G |- fun(S, B) : arrow(S, T) :- extend(G, has(S), X, G1), open(B, X, E), G1 |- E : T.
'App'   @ G |- app(E, F) : T :- G |- E : arrow(S, T), G |- F : S.
'Empty' @ G |- fields([]) : record([]).
'Field' @ G |- fields([holds(L, E)|Fs]) : record([declares(L, T)|Ds]) :-
    G |- E : T, G |- fields(Fs) : record(Ds).
'Get'   @ G |- get(E, L) : T :- G |- E : record(Ds), member(declares(L, T), Ds).
'Sub'   @ G |- E : T :- G |- E : S, G |- S <: T.

'Beta'    @ G |- step(app(fun(_, B), V), E) :- open(B, V, E).
'E-Left'  @ G |- step(app(E, F), app(E1, F)) :- G |- step(E, E1).
'E-True'  @ G |- step(if(true, A, _), A).
'E-False' @ G |- step(if(false, _, A), A).
'E-Get'   @ G |- step(get(fields(Fs), L), E) :- member(holds(L, E), Fs).

% It is false, since a repeated label may hold a value of another type.
:- conjecture('Preservation').
'Preservation' @ G |- F : T :- empty(G), G |- E : T, G |- step(E, F).
