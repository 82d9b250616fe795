% Paths of any length, and singleton types. Rapoport and Lhoták 2019.
%
% Example: Under p: q.type, p has each type of q, and p.A <: q.A.

:- module(paths, [replaces/4]).

path(get(P, _)) :- path(P).

'Fld-I' @ G |- P : fld(A, T) :-
    G |- get(P, A) : T,
    path(P).

'Sngl-Trans' @ G |- P : T :-
    G |- P : single(Q),
    G |- Q : T,
    path(P).

'Sngl-E' @ G |- get(P, A) : single(get(Q, A)) :-
    G |- P : single(Q),
    G |- get(Q, A) : _,
    path(P).

'Sngl-pq-<:' @ G |- T <: Replaced :-
    G |- P : single(Q),
    G |- Q : _,
    path(P), replaces(P, Q, T, Replaced).

'Sngl-qp-<:' @ G |- T <: Replaced :-
    G |- P : single(Q),
    G |- Q : _,
    path(P), replaces(Q, P, T, Replaced).

'Def-All' @ G |- defines(P, def_fld(A, fun(T, Body)), fld(A, all(U, V))) :-
    G |- fun(T, Body) : all(U, V).

'Def-New' @ G |- defines(P, def_fld(A, new(Self, Tag, Body)), fld(A, mu(Self))) :-
    open(Self, get(P, A), T), open(Body, get(P, A), D),
    G |- defines(get(P, A), D, T),
    tight(Self),
    tag_premises(Tag, G, get(P, A), Tagged), premises(Tagged).

'Def-Path' @ G |- defines(P, def_fld(A, Q), fld(A, single(Q))) :-
    G |- Q : _,
    path(Q).

%! replaces(+Old, +New, +Node, ?Replaced) is nondet.
%  Replaced is Node with one occurrence of the path Old changed to New.
replaces(Old, New, Old, New).
replaces(Old, New, Node, Replaced) :-
    parts(Node, Shape, Parts),
    (   known(Replaced)
    ->  parts(Replaced, Shape, Changed), replaces_one(Old, New, Parts, Changed)
    ;   replaces_one(Old, New, Parts, Changed), parts(Replaced, Shape, Changed)
    ).

replaces_one(Old, New, [Binders-Part|Rest], [Binders-Replaced|Rest]) :-
    replaces(Old, New, Part, Replaced).
replaces_one(Old, New, [Same|Parts], [Same|Changed]) :-
    replaces_one(Old, New, Parts, Changed).
