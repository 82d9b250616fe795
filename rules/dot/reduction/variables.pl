% Reduction for D<: and DOT, whose normal forms are variables and values. Amin et al. 2016.
%
% Example: x.a reduces to the term in the field a of the object that x holds.

:- module(variables, []).

'Apply' @ G |- reduces(app(X, Y), G, Term) :-
    binds(G, X, fun(_, Body)), open(Body, Y, Term).

'Project' @ G |- reduces(get(X, A), G, Term) :-
    binds(G, X, Object), held(Object, X, A, Term).

'Let-Var' @ G |- reduces(let(Y, Body), G, Term) :-
    path(Y), open(Body, Y, Term).
