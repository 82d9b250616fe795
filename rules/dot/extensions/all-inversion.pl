% Inversion for the parameters of function types, as in the mechanisation of cDOT.

'All-<:-All-Inv' @ G |- S2 <: S1 :-
    G |- all(S1, _) <: all(S2, _).
