% The lemmas that hold in all of D<:, DOT, pDOT and cDOT, as conjectures. Amin et al. 2016 need them
% for preservation, and each later proof keeps them.
%
% Example: `fuzz -c dot --rules lemmas` tests them.

:- conjecture('Weakening').
'Weakening' @ G1 |- E : T :-
    G |- E : T,
    extend(G, _, _, G1).

:- conjecture('Narrowing').
'Narrowing' @ G2 |- E2 : T2 :-
    G |- Narrow <: Wide,
    extend(G, Wide, X, G1), open(Body, X, E1), open(Result, X, T1),
    G1 |- E1 : T1,
    extend(G, Narrow, Y, G2), open(Body, Y, E2), open(Result, Y, T2).

:- conjecture('Narrowing-<:').
'Narrowing-<:' @ G2 |- S2 <: T2 :-
    G |- Narrow <: Wide,
    extend(G, Wide, X, G1), open(Left, X, S1), open(Right, X, T1),
    G1 |- S1 <: T1,
    extend(G, Narrow, Y, G2), open(Left, Y, S2), open(Right, Y, T2).

:- conjecture('Substitution').
'Substitution' @ G |- E2 : T2 :-
    G |- P : S,
    path(P),
    extend(G, S, X, G1), open(Body, X, E1), open(Result, X, T1),
    G1 |- E1 : T1,
    open(Body, P, E2), open(Result, P, T2).
