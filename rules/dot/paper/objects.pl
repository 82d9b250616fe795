% Objects, recursive types and intersections. Amin et al. 2016, Figure 2.
% defines(P, D, T) says that the definitions D of the object at path P have type T.
%
% Example: new(s: {A: Top..Top}) {A = Top} has the type mu(s: {A: Top..Top}).

:- module(objects, []).
:- hook(tag_premises/4).
:- public(tag_premises/4).

'{}-I' @ G |- new(Self, Tag, Body) : mu(Self) :-
    extend(G, Self, X, G1), open(Self, X, T), open(Body, X, D),
    G1 |- defines(X, D, T),
    tag_premises(Tag, G1, X, Tagged), premises(Tagged).

'Fld-E' @ G |- get(P, A) : T :-
    G |- P : fld(A, T),
    path(P).

'Rec-I' @ G |- P : mu(Body) :-
    path(P), open(Body, P, T),
    G |- P : T.

'Rec-E' @ G |- P : T :-
    G |- P : mu(Body),
    path(P), open(Body, P, T).

'And-I' @ G |- P : and(T, U) :-
    G |- P : T,
    G |- P : U,
    path(P).

'And1-<:' @ G |- and(T, U) <: T.

'And2-<:' @ G |- and(T, U) <: U.

'<:-And' @ G |- S <: and(T, U) :-
    G |- S <: T,
    G |- S <: U.

'Fld-<:-Fld' @ G |- fld(A, T) <: fld(A, U) :-
    G |- T <: U.

'Def-Typ' @ G |- defines(P, def_typ(A, T), typ(A, T, T)).

'AndDef-I' @ G |- defines(P, def_and(D1, D2), and(T1, T2)) :-
    G |- defines(P, D1, T1),
    G |- defines(P, D2, T2),
    disjoint(D1, D2).

%! tag_premises(+Tag, +G, +Self, -Premises) is semidet.
%  What the tag of an object asks of its self variable. An untagged object has no such premise.
tag_premises(untagged, _, _, []).
