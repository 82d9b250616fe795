% Looking a path up in the store. Rapoport and Lhoták 2019.
% G is the store: it binds each variable to its value, or to `assumed` if it has none.
%
% Example: If x holds an object with the field a = y, then x.a leads to y.

:- module(lookup, [selection/1]).

'Lookup-Step-Var' @ G |- X ~> V :-
    binds(G, X, V), value(V).

'Lookup-Step-Val' @ G |- get(P, A) ~> S :-
    G |- P ~> Object,
    held(Object, P, A, S).

'Lookup-Step-Path' @ G |- get(P, A) ~> get(Q, A) :-
    G |- P ~> Q,
    selection(Q).

'Lookup-Refl' @ G |- S ~>* S.

'Lookup-Trans' @ G |- S1 ~>* S3 :-
    G |- S1 ~> S2,
    G |- S2 ~>* S3.

%! selection(+S) is semidet.
%  A path of any length, even in a calculus whose types have only variables.
selection(var(_)).
selection(get(P, _)) :- selection(P).
