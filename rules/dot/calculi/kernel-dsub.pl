% Kernel D<:, the decidable part of D<: that Hu and Lhoták 2020 found. It has no transitivity, and
% it compares function types only where their parameters are the same.
%
% Example: x: {A: Top..Bot} |- Top <: Bot holds in D<:, and not here. `fuzz -c dsub --against
% kernel-dsub` finds such a judgement.

:- calculus('kernel-dsub', dsub).

:- remove('Refl').
:- remove('Trans').
:- remove('<:-Sel').
:- remove('Sel-<:').
:- remove('All-<:-All').

'K-VRefl' @ G |- sel(X, A) <: sel(X, A).

'K-All' @ G |- all(S, Left) <: all(S, Right) :-
    extend(G, S, X, G1), open(Left, X, T), open(Right, X, U),
    G1 |- T <: U.

'K-Sel1' @ G |- S <: sel(X, A) :-
    binds(G, X, T),
    G |- T <: typ(A, S, top).

'K-Sel2' @ G |- sel(X, A) <: U :-
    binds(G, X, T),
    G |- T <: typ(A, bot, U).

%? // Without transitivity, bad bounds do no harm
%? ask x: {A <: Bot} |- x.A <: Bot
%? ask x: {A: Top..Bot} |- Top <: x.A
%? ask x: {A: Top..Bot} |- Top <: Bot
