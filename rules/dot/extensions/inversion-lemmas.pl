% Why the inversion rules of cDOT are sound, as conjectures: its Lemmas 4.2 to 4.4.
%
% Example: `fuzz -c cdot --rules inversion-lemmas` tests them.

:- conjecture('Field-inversion').
'Field-inversion' @ G |- layer(tight, S <: T) :-
    inert(G),
    G |- U <: fld(A, T),
    unique_member(U, fld(A, S)).

:- conjecture('Member-inversion').
'Member-inversion' @ G |- layer(tight, S <: T) :-
    inert(G),
    G |- U <: typ(A, _, T),
    unique_member(U, typ(A, _, S)).

:- conjecture('To-invertible-subtyping').
'To-invertible-subtyping' @ G |- layer('invertible-subtyping', S <: T) :-
    inert(G),
    G |- S <: T.
