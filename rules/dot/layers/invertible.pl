% Invertible typing of variables and values. Rapoport, Kabir, He and Lhoták 2017, Figure 5.
%
% pDOT splits it in two (layers/paths.pl), so each rule says which relations have it:
% widening/1 and folding/1 name them, and rests_on/2 the relation beneath each.
%
% Example: A variable that has the types S and T invertibly has S & T so, without subsumption.

:- module(invertible, [introducing/1]).

'Base-##' @ G |- layer(Layer, Term : T) :-
    G |- layer(Beneath, Term : T),
    rests_on(Layer, Beneath).

'And-I-##' @ G |- layer(Layer, Term : and(T, U)) :-
    G |- layer(Layer, Term : T),
    G |- layer(Layer, Term : U),
    introducing(Layer).

'Top-##' @ G |- layer(Layer, Term : top) :-
    G |- layer(Layer, Term : _),
    widening(Layer).

'Fld-<:-##' @ G |- layer(Layer, P : fld(A, U)) :-
    G |- layer(Layer, P : fld(A, T)),
    G |- layer(tight, T <: U),
    widening(Layer).

'Typ-<:-##' @ G |- layer(Layer, P : typ(A, S2, T2)) :-
    G |- layer(Layer, P : typ(A, S1, T1)),
    G |- layer(tight, S2 <: S1),
    G |- layer(tight, T1 <: T2),
    widening(Layer).

'All-##' @ G |- layer(Layer, Term : all(S2, Result2)) :-
    G |- layer(Layer, Term : all(S1, Result1)),
    G |- layer(tight, S2 <: S1),
    widening(Layer), extend(G, S2, X, G1), open(Result1, X, T1), open(Result2, X, T2),
    G1 |- T1 <: T2.

'Rec-I-##' @ G |- layer(Layer, P : mu(Body)) :-
    folding(Layer), path(P), open(Body, P, T),
    G |- layer(Layer, P : T).

'Sel-##' @ G |- layer(Layer, Term : sel(Q, A)) :-
    G |- layer(Layer, Term : T),
    G |- layer(Precise, Q : typ(A, T, T)),
    folding(Layer), first_layer(Precise).

%! introducing(+Layer) is semidet.
%  Layer has introduction rules, as invertible typing does.
introducing(Layer) :- ( widening(Layer) ; folding(Layer) ).
