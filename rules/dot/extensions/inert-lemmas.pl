% What holds in an inert context of DOT, pDOT or cDOT, as conjectures. Rapoport, Kabir, He and
% Lhoták 2017, Theorems 3.3 and 3.6; the proofs of pDOT and cDOT have them too.
%
% Example: `fuzz -c pdot --rules inert-lemmas` tests them. Without inert(G) each is refuted.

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

inert(G) :- empty(G).
inert(G1) :- extend(G, T, _, G1), inert_type(T), inert(G).

inert_type(all(_, _)).
inert_type(mu(Record)) :- inert_record(Record, _).

% Its labels are distinct. A field has an inert type here, which each of the three allows.
inert_record(typ(A, T, T), [A]).
inert_record(fld(A, T), [A]) :- inert_type(T).
inert_record(and(Record, Last), [A|Labels]) :-
    inert_record(Last, [A]), inert_record(Record, Labels), \+ member(A, Labels).
