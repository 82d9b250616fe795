% Reduction for pDOT, whose normal forms are paths and values. Rapoport and Lhoták 2019.
%
% Example: p q reduces to the body of the function that p leads to, with q for its parameter.

:- module(paths, []).

'Apply' @ G |- reduces(app(P, Q), G, Term) :-
    G |- P ~>* fun(_, Body),
    open(Body, Q, Term).

'Let-Path' @ G |- reduces(let(P, Body), G, Term) :-
    path(P), open(Body, P, Term).
