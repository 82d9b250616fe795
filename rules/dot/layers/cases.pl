% The layers of cDOT, which has those of pDOT besides. Boruch-Gruszecki et al. 2022, section 4.4.
% Only general typing has the inversion rules: in an inert context the others do without them.
%
% Example: Under x: {s => A = Top}, x.A <: Top holds by invertible subtyping, which has no Trans.

:- module(cases, []).

'Sngl-Self-#' @ G |- layer(tight, P : single(P)) :-
    G |- layer(tight, P : _),
    path(P).

'Case-#' @ G |- layer(tight, case(P, sel(Q, A), Body, Else) : U) :-
    G |- layer(tight, P : _),
    G |- layer(tight, Q : _),
    path(P), path(Q),
    extend(G, and(single(P), sel(Q, A)), Y, G1), open(Body, Y, Then),
    G1 |- Then : U,
    G |- layer(tight, Else : U).

'Sngl-Self-##' @ G |- layer('intro-pq', P : single(P)) :-
    G |- layer('elim-2', P : _),
    path(P).

% Invertible subtyping, Figure 7.

'Top-<:##' @ G |- layer('invertible-subtyping', T <: top).

'Bot-<:##' @ G |- layer('invertible-subtyping', bot <: T).

'Refl-<:##' @ G |- layer('invertible-subtyping', T <: T).

'And1-<:##' @ G |- layer('invertible-subtyping', and(S, _) <: U) :-
    G |- layer('invertible-subtyping', S <: U).

'And2-<:##' @ G |- layer('invertible-subtyping', and(_, T) <: U) :-
    G |- layer('invertible-subtyping', T <: U).

'<:-And-<:##' @ G |- layer('invertible-subtyping', S <: and(T, U)) :-
    G |- layer('invertible-subtyping', S <: T),
    G |- layer('invertible-subtyping', S <: U).

'Fld-<:##' @ G |- layer('invertible-subtyping', fld(A, T) <: fld(A, U)) :-
    G |- layer('invertible-subtyping', T <: U).

'Typ-<:##' @ G |- layer('invertible-subtyping', typ(A, S1, T1) <: typ(A, S2, T2)) :-
    G |- layer(tight, S2 <: S1),
    G |- layer(tight, T1 <: T2).

'All-<:##' @ G |- layer('invertible-subtyping', all(S1, Result1) <: all(S2, Result2)) :-
    G |- layer(tight, S2 <: S1),
    extend(G, S2, X, G1), open(Result1, X, T1), open(Result2, X, T2),
    G1 |- T1 <: T2.

'<:-Sel-<:##' @ G |- layer('invertible-subtyping', S <: sel(P, A)) :-
    G |- layer('elim-3', P : typ(A, T, T)),
    G |- layer('invertible-subtyping', S <: T).

'Sel-<:-<:##' @ G |- layer('invertible-subtyping', sel(P, A) <: U) :-
    G |- layer('elim-3', P : typ(A, T, T)),
    G |- layer('invertible-subtyping', T <: U).

'Sngl-pq-Left-<:##' @ G |- layer('invertible-subtyping', Replaced <: T) :-
    G |- layer('elim-3', P : single(Q)),
    G |- layer('elim-3', Q : _),
    G |- layer('invertible-subtyping', S <: T),
    replaces(P, Q, S, Replaced).

'Sngl-qp-Left-<:##' @ G |- layer('invertible-subtyping', Replaced <: T) :-
    G |- layer('elim-3', P : single(Q)),
    G |- layer('elim-3', Q : _),
    G |- layer('invertible-subtyping', S <: T),
    replaces(Q, P, S, Replaced).

'Sngl-pq-Right-<:##' @ G |- layer('invertible-subtyping', S <: Replaced) :-
    G |- layer('elim-3', P : single(Q)),
    G |- layer('elim-3', Q : _),
    G |- layer('invertible-subtyping', S <: T),
    replaces(P, Q, T, Replaced).

'Sngl-qp-Right-<:##' @ G |- layer('invertible-subtyping', S <: Replaced) :-
    G |- layer('elim-3', P : single(Q)),
    G |- layer('elim-3', Q : _),
    G |- layer('invertible-subtyping', S <: T),
    replaces(Q, P, T, Replaced).
