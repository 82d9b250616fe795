% What holds in an inert context of DOT, pDOT or cDOT, as conjectures. Rapoport, Kabir, He and
% Lhoták 2017, Theorems 3.3 and 3.6; the proofs of pDOT and cDOT have them too.
%
% Example: `fuzz -c pdot --rules inert-lemmas` tests them. Without inert(G), bad bounds refute them.

:- conjecture('General-to-tight').
'General-to-tight' @ G |- layer(tight, E : T) :-
    inert(G),
    G |- E : T.

:- conjecture('General-to-tight-<:').
'General-to-tight-<:' @ G |- layer(tight, S <: T) :-
    inert(G),
    G |- S <: T.

:- conjecture('General-to-invertible').
'General-to-invertible' @ G |- layer(invertible, X : T) :-
    inert(G), binds(G, X, _),
    G |- X : T.

:- conjecture('Sel-replacement').
'Sel-replacement' @ G |- layer(tight, S <: sel(X, A)) :-
    inert(G), binds(G, X, _),
    G |- X : typ(A, S, _).

:- conjecture('Good-bounds').
'Good-bounds' @ G |- layer(tight, S <: U) :-
    inert(G), binds(G, X, _),
    G |- X : typ(_, S, U).
