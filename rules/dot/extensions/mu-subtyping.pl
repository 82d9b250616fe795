% Subtyping between recursive types, as in the DOT of Rompf and Amin 2016.
%
% Example: mu(s: {a: Bot}) <: mu(s: {a: Top}).

'Rec-<:-Rec' @ G |- mu(Left) <: mu(Right) :-
    extend(G, Left, X, G1), open(Left, X, S), open(Right, X, T),
    G1 |- S <: T.
