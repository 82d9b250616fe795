% Tags, pattern matching and inversion. Boruch-Gruszecki, Waśko, Xu and Parreaux 2022.
%
% Example: From {A: S1..T1} <: {A: S2..T2} follows T1 <: T2.

:- module(cases, [unique_member/2]).
:- public(unique_member/2).

'Sngl-Self' @ G |- P : single(P) :-
    G |- P : _,
    path(P).

'Case' @ G |- case(P, sel(Q, A), Body, Else) : U :-
    G |- P : _,
    G |- Q : _,
    path(P), path(Q),
    extend(G, and(single(P), sel(Q, A)), Y, G1), open(Body, Y, Then),
    G1 |- Then : U,
    G |- Else : U.

'Fld-<:-Fld-Inv' @ G |- T1 <: T2 :-
    G |- U <: fld(A, T2),
    unique_member(U, fld(A, T1)).

'Typ-<:-Typ-Inv1' @ G |- S2 <: S1 :-
    G |- U <: typ(A, S2, _),
    unique_member(U, typ(A, S1, _)).

'Typ-<:-Typ-Inv2' @ G |- T1 <: T2 :-
    G |- U <: typ(A, _, T2),
    unique_member(U, typ(A, _, T1)).

%! tag_premises(+Tag, +G, +Self, -Tagged) is semidet.
%  A tagged object has the type of its tag: the last premise of {}-I and of Def-New.
tag_premises(sel(Q, A), G, Self, [G |- Self : Tag]) :- open(sel(Q, A), Self, Tag).

%! unique_member(+Record, ?Declaration) is nondet.
%  Declaration is in Record, an intersection in which no label is declared twice.
unique_member(Record, Declaration) :-
    record_labels(Record, [], _), conjunct(Record, Declaration).

record_labels(fld(A, _), Seen, [A|Seen]) :- \+ member(A, Seen).
record_labels(typ(A, _, _), Seen, [A|Seen]) :- \+ member(A, Seen).
record_labels(mu(_), Seen, Seen).
record_labels(and(S, T), Seen, Labels) :-
    record_labels(S, Seen, More), record_labels(T, More, Labels).
