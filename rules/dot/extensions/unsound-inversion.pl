% Fld-<:-Fld-Inv without unique membership: the label may occur in U more than once.

'Fld-<:-Fld-Inv-Any' @ G |- T1 <: T2 :-
    G |- U <: fld(A, T2),
    conjunct(U, fld(A, T1)).
