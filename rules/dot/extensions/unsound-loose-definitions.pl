% Subsumption on definitions. An object may then declare any bounds, and justify them by themselves.
%
% Example: {A = Top} may be declared as {A: Top..Bot}.

'Def-Sub' @ G |- defines(P, D, U) :-
    G |- defines(P, D, T),
    G |- T <: U.
