% Functions, let and subtyping through type members: what all of D<:, DOT, pDOT and cDOT share.
% Amin, Grütter, Odersky, Rompf and Stucki 2016, Figure 1.
%
% Example: Under x: {A: S..U}, S <: x.A and x.A <: U.

:- module(core, []).

'Var' @ G |- X : T :-
    binds(G, X, T).

'All-I' @ G |- fun(T, Body) : all(T, Result) :-
    extend(G, T, X, G1), open(Body, X, Term), open(Result, X, U),
    G1 |- Term : U.

'All-E' @ G |- app(P, Q) : U :-
    path(P), path(Q),
    G |- P : all(S, T),
    G |- Q : S,
    open(T, Q, U).

'Let' @ G |- let(Bound, Body) : U :-
    G |- Bound : T,
    extend(G, T, X, G1), open(Body, X, Term),
    G1 |- Term : U.

'Sub' @ G |- Term : U :-
    G |- Term : T,
    G |- T <: U.

'Top' @ G |- T <: top.

'Bot' @ G |- bot <: T.

'Refl' @ G |- T <: T.

'Trans' @ G |- S <: U :-
    G |- S <: T,
    G |- T <: U.

'Typ-<:-Typ' @ G |- typ(A, S1, T1) <: typ(A, S2, T2) :-
    G |- S2 <: S1,
    G |- T1 <: T2.

'<:-Sel' @ G |- S <: sel(P, A) :-
    G |- P : typ(A, S, _),
    path(P).

'Sel-<:' @ G |- sel(P, A) <: T :-
    G |- P : typ(A, _, T),
    path(P).

'All-<:-All' @ G |- all(S1, Result1) <: all(S2, Result2) :-
    G |- S2 <: S1,
    extend(G, S2, X, G1), open(Result1, X, T1), open(Result2, X, T2),
    G1 |- T1 <: T2.
