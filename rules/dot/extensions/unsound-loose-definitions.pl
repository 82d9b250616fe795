% Subsumption on definitions. An object may then declare any bounds, and justify them by themselves.

'Def-Sub' @ G |- defines(P, D, U) :-
    G |- defines(P, D, T),
    G |- T <: U.
