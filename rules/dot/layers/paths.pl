% The layers of pDOT. Rapoport and Lhoták 2019, Figures 7 and 12 to 15. From the top they are
% general, tight, intro-qp, intro-pq, elim-3, elim-2 and elim-1 typing.
%
% Example: Under x: {a: Top}, the path x.a has the type Top by elim-1 typing, and so in all layers.

:- module(paths, [
    first_layer/1, bounds_layer/1, widening/1, folding/1, rests_on/2, field_fault/4, holds_paths/1
]).

%! first_layer(?Precise) is semidet.
%  Precise is the relation that only takes declarations apart.
first_layer('elim-1').

%! bounds_layer(?Layer) is semidet.
%  Tight subtyping takes its bounds from Layer.
bounds_layer('elim-3').

%! widening(+Layer) is semidet.
%  Layer has the rules that widen a field, a member or a function.
widening('intro-pq').

%! folding(+Layer) is semidet.
%  Layer has Rec-I-## and Sel-##.
folding('intro-qp').

%! rests_on(+Layer, ?Beneath) is semidet.
%  Layer has every typing of Beneath.
rests_on('intro-qp', 'intro-pq').
rests_on('intro-pq', 'elim-3').
rests_on('elim-3', 'elim-2').
rests_on('elim-2', 'elim-1').

%! field_fault(+Path, +Type, -Part, -Fault) is nondet.
%  As fault/4, for a field, which may also have a singleton type.
field_fault(P, T, Part, Fault) :- T \= single(_), fault(P, T, Part, Fault).

'Fld-E-!' @ G |- layer('elim-1', get(P, A) : T) :-
    G |- layer('elim-1', P : fld(A, T)).

'Sngl-E-!!' @ G |- layer('elim-2', get(P, A) : single(get(Q, A))) :-
    G |- layer('elim-2', P : single(Q)),
    G |- layer('elim-2', get(Q, A) : _).

'Sngl-Trans-!!!' @ G |- layer('elim-3', P : U) :-
    G |- layer('elim-2', P : single(Q)),
    G |- layer('elim-3', Q : U).

'Sngl-pq-##' @ G |- layer('intro-pq', Term : Replaced) :-
    G |- layer('elim-1', P : single(Q)),
    G |- layer('elim-2', Q : _),
    G |- layer('intro-pq', Term : T),
    holds_paths(T), replaces(P, Q, T, Replaced).

'Sngl-qp-##' @ G |- layer('intro-qp', Term : Replaced) :-
    G |- layer('elim-1', P : single(Q)),
    G |- layer('elim-2', Q : _),
    G |- layer('intro-qp', Term : T),
    holds_paths(T), replaces(Q, P, T, Replaced).

'Fld-I-##' @ G |- layer('intro-qp', P : fld(A, T)) :-
    G |- layer('intro-qp', get(P, A) : T).

'Fld-I-#' @ G |- layer(tight, P : fld(A, T)) :-
    G |- layer(tight, get(P, A) : T),
    path(P).

'Sngl-Trans-#' @ G |- layer(tight, P : T) :-
    G |- layer(tight, P : single(Q)),
    G |- layer(tight, Q : T),
    path(P).

'Sngl-E-#' @ G |- layer(tight, get(P, A) : single(get(Q, A))) :-
    G |- layer(tight, P : single(Q)),
    G |- layer(tight, get(Q, A) : _),
    path(P).

'Sngl-pq-<:-#' @ G |- layer(tight, T <: Replaced) :-
    G |- layer('elim-3', P : single(Q)),
    G |- layer('elim-2', Q : _),
    replaces(P, Q, T, Replaced).

'Sngl-qp-<:-#' @ G |- layer(tight, T <: Replaced) :-
    G |- layer('elim-3', P : single(Q)),
    G |- layer('elim-2', Q : _),
    replaces(Q, P, T, Replaced).

%! holds_paths(+Type) is semidet.
%  A path may be replaced in a type of this form. The paper has a rule for each of these forms.
holds_paths(mu(_)).
holds_paths(sel(_, _)).
holds_paths(single(_)).
