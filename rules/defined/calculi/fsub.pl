% System F<:, with reduction. Cardelli, Martini, Mitchell and Scedrov 1994. Its rules are those of
% the algorithm, so that a question which has no derivation gets `no`.
%
% Example: (fun[X <: Top] fun(x : X) x)[Top] has the type Top -> Top.

:- calculus(fsub).

type(X)             --> variable(X).
type(top)           --> "Top".
type(arrow(S, T))   --> type(S), "->", type(T), right(20).
type(all(U, T))     --> "all", binder(X, type), "<:", type(U), ".", type(X^T).

term(X)             --> variable(X).
term(fun(T, E))     --> "fun", "(", binder(X, term), ":", type(T), ")", term(X^E),
    typeset("\\lambda [[X]] : [[T]].\\; [[E]]").
term(app(E, F))     --> term(E), term(F), left(90).
term(tfun(U, E))    --> "fun", "[", binder(X, type), "<:", type(U), "]", term(X^E),
    typeset("\\Lambda [[X]] <: [[U]].\\; [[E]]").
term(tapp(E, T))    --> term(E), "[", type(T), "]", left(90).

entry(has(T))       --> binder(_, term), ":", type(T).
entry(below(U))     --> binder(_, type), "<:", type(U).

judgement(S <: T)       --> type(S), "<:", type(T).
judgement(E : T)        --> term(E), ":", type(T).
judgement(least(E, T))  --> term(E), "=>", type(T).
judgement(exposes(S, T)) --> type(S), "^", type(T).
judgement(step(E, F))   --> term(E), "~>", term(F).
judgement(value(E))     --> "value", term(E).
judgement(safe(E))      --> "safe", term(E).

:- typeset("all", "\\forall").
:- typeset("^", "\\Uparrow").
:- typeset("~>", "\\longrightarrow").
:- typeset(term, lower).

'S-Top' @ G |- S <: top.

'S-Refl' @ G |- X <: X :-
    binds(G, X, below(_)).

'S-Var' @ G |- X <: T :-
    binds(G, X, below(U)),
    G |- U <: T.

'S-Arrow' @ G |- arrow(S1, S2) <: arrow(T1, T2) :-
    G |- T1 <: S1,
    G |- S2 <: T2.

'S-All' @ G |- all(S1, Left) <: all(T1, Right) :-
    G |- T1 <: S1,
    extend(G, below(T1), X, G1), open(Left, X, S2), open(Right, X, T2),
    G1 |- S2 <: T2.

% A type variable is promoted to its bound, until it shows a form.
'X-Arrow' @ G |- exposes(arrow(S, T), arrow(S, T)).
'X-All' @ G |- exposes(all(U, T), all(U, T)).
'X-Var' @ G |- exposes(X, T) :-
    binds(G, X, below(U)),
    G |- exposes(U, T).

'T-Var' @ G |- least(X, T) :-
    binds(G, X, has(T)).

'T-Fun' @ G |- least(fun(S, Body), arrow(S, T)) :-
    extend(G, has(S), X, G1), open(Body, X, E),
    G1 |- least(E, T).

'T-App' @ G |- least(app(E, F), T) :-
    G |- least(E, R),
    G |- exposes(R, arrow(S, T)),
    G |- F : S.

'T-TFun' @ G |- least(tfun(U, Body), all(U, Result)) :-
    extend(G, below(U), X, G1), open(Body, X, E), open(Result, X, T),
    G1 |- least(E, T).

'T-TApp' @ G |- least(tapp(E, S), Instance) :-
    G |- least(E, R),
    G |- exposes(R, all(U, T)),
    G |- S <: U,
    open(T, S, Instance).

'T-Sub' @ G |- E : T :-
    G |- least(E, S),
    G |- S <: T.

'V-Fun' @ G |- value(fun(_, _)).
'V-TFun' @ G |- value(tfun(_, _)).

'E-Beta' @ G |- step(app(fun(_, E), V), Instance) :-
    G |- value(V),
    open(E, V, Instance).

'E-TBeta' @ G |- step(tapp(tfun(_, E), T), Instance) :-
    open(E, T, Instance).

'E-Left' @ G |- step(app(E, F), app(E1, F)) :-
    G |- step(E, E1).

'E-Right' @ G |- step(app(V, F), app(V, F1)) :-
    G |- value(V),
    G |- step(F, F1).

'E-Type' @ G |- step(tapp(E, T), tapp(E1, T)) :-
    G |- step(E, E1).

'Done' @ G |- safe(E) :- G |- value(E).
'Steps' @ G |- safe(E) :- G |- step(E, _).

:- conjecture('Transitivity').
'Transitivity' @ G |- S <: U :-
    G |- S <: T,
    G |- T <: U.

:- conjecture('Progress').
'Progress' @ G |- safe(E) :-
    empty(G),
    G |- least(E, _).

:- conjecture('Preservation').
'Preservation' @ G |- F : T :-
    G |- least(E, T),
    G |- step(E, F).

%? // Subtyping and typing
%? ask all X <: Top . Top -> X <: all X <: Top -> Top . X -> Top
%? ask (fun[X <: Top] fun(x : X) x)[Top] => ?
%? ask X <: Top |- Top <: X
%? eval (fun[X <: Top] fun(x : X) x)[Top] (fun(y : Top) y)

%? // Church numerals
%? type Nat = all X <: Top . (X -> X) -> X -> X
%? def two = fun[X <: Top] fun(s : X -> X) fun(z : X) s (s z)
%?
%? ask two : Nat
%? ask two[Top] (fun(x : Top) x) => ?
