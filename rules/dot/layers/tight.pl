% Precise and tight typing. Rapoport, Kabir, He and Lhoták 2017, Figures 2 and 4.
%
% layer(Name, Claim) is a claim of the relation Name. first_layer/1 names the relation that only
% takes declarations apart, and bounds_layer/1 the one from which tight subtyping takes bounds.
%
% Example: Under x: {A: Top..Bot}, Top <: Bot holds in general typing but not in tight typing.

:- module(tight, []).

parts(layer(Name, Claim), layer(Name), [0-Claim]).

'Var-!' @ G |- layer(Precise, X : T) :-
    first_layer(Precise), binds(G, X, T).

'Rec-E-!' @ G |- layer(Precise, P : T) :-
    G |- layer(Precise, P : mu(Body)),
    first_layer(Precise), path(P), open(Body, P, T).

'And1-E-!' @ G |- layer(Precise, P : T) :-
    G |- layer(Precise, P : and(T, _)),
    first_layer(Precise).

'And2-E-!' @ G |- layer(Precise, P : U) :-
    G |- layer(Precise, P : and(_, U)),
    first_layer(Precise).

'All-I-!' @ G |- layer(Precise, fun(T, Body) : all(T, Result)) :-
    first_layer(Precise), extend(G, T, X, G1), open(Body, X, Term), open(Result, X, U),
    G1 |- Term : U.

'{}-I-!' @ G |- layer(Precise, new(Self, Tag, Body) : mu(Self)) :-
    first_layer(Precise), extend(G, Self, X, G1), open(Self, X, T), open(Body, X, D),
    G1 |- defines(X, D, T),
    tag_premises(Tag, G1, X, Tagged), premises(Tagged).

'Var-#' @ G |- layer(tight, X : T) :-
    binds(G, X, T).

'All-I-#' @ G |- layer(tight, fun(T, Body) : all(T, Result)) :-
    extend(G, T, X, G1), open(Body, X, Term), open(Result, X, U),
    G1 |- Term : U.

'All-E-#' @ G |- layer(tight, app(P, Q) : U) :-
    G |- layer(tight, P : all(S, T)),
    G |- layer(tight, Q : S),
    path(P), path(Q), open(T, Q, U).

'{}-I-#' @ G |- layer(tight, new(Self, Tag, Body) : mu(Self)) :-
    extend(G, Self, X, G1), open(Self, X, T), open(Body, X, D),
    G1 |- defines(X, D, T),
    tag_premises(Tag, G1, X, Tagged), premises(Tagged).

'Fld-E-#' @ G |- layer(tight, get(P, A) : T) :-
    G |- layer(tight, P : fld(A, T)),
    path(P).

'Let-#' @ G |- layer(tight, let(Bound, Body) : U) :-
    G |- layer(tight, Bound : T),
    extend(G, T, X, G1), open(Body, X, Term),
    G1 |- Term : U.

'Rec-I-#' @ G |- layer(tight, P : mu(Body)) :-
    path(P), open(Body, P, T),
    G |- layer(tight, P : T).

'Rec-E-#' @ G |- layer(tight, P : T) :-
    G |- layer(tight, P : mu(Body)),
    path(P), open(Body, P, T).

'And-I-#' @ G |- layer(tight, P : and(T, U)) :-
    G |- layer(tight, P : T),
    G |- layer(tight, P : U),
    path(P).

'Sub-#' @ G |- layer(tight, Term : U) :-
    G |- layer(tight, Term : T),
    G |- layer(tight, T <: U).

'Top-#' @ G |- layer(tight, T <: top).

'Bot-#' @ G |- layer(tight, bot <: T).

'Refl-#' @ G |- layer(tight, T <: T).

'Trans-#' @ G |- layer(tight, S <: U) :-
    G |- layer(tight, S <: T),
    G |- layer(tight, T <: U).

'And1-<:-#' @ G |- layer(tight, and(T, U) <: T).

'And2-<:-#' @ G |- layer(tight, and(T, U) <: U).

'<:-And-#' @ G |- layer(tight, S <: and(T, U)) :-
    G |- layer(tight, S <: T),
    G |- layer(tight, S <: U).

'Fld-<:-Fld-#' @ G |- layer(tight, fld(A, T) <: fld(A, U)) :-
    G |- layer(tight, T <: U).

'Typ-<:-Typ-#' @ G |- layer(tight, typ(A, S1, T1) <: typ(A, S2, T2)) :-
    G |- layer(tight, S2 <: S1),
    G |- layer(tight, T1 <: T2).

'<:-Sel-#' @ G |- layer(tight, T <: sel(P, A)) :-
    G |- layer(Precise, P : typ(A, T, T)),
    bounds_layer(Precise).

'Sel-<:-#' @ G |- layer(tight, sel(P, A) <: T) :-
    G |- layer(Precise, P : typ(A, T, T)),
    bounds_layer(Precise).

'All-<:-All-#' @ G |- layer(tight, all(S1, Result1) <: all(S2, Result2)) :-
    G |- layer(tight, S2 <: S1),
    extend(G, S2, X, G1), open(Result1, X, T1), open(Result2, X, T2),
    G1 |- T1 <: T2.
