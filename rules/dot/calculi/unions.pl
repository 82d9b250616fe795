% pDOT with union types, as in Rompf and Amin 2016.
%
% Example: {a: Top; b: Top} | {a: Top} <: {a: Top}.

:- calculus(unions, pdot).

type(or(S, T)) --> type(S), "|", type(T), left(40).

'<:-Or1' @ G |- S <: or(T, _) :-
    G |- S <: T.

'<:-Or2' @ G |- S <: or(_, U) :-
    G |- S <: U.

'Or-<:' @ G |- or(S, T) <: U :-
    G |- S <: U,
    G |- T <: U.

%? // Unions
%? ask {a: Top; b: Top} | {a: Top} <: {a: Top}
%? ask x: {a: Bot} | {a: Top; b: Top} |- x.a : Top
