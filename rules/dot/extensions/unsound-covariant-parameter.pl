% A function type that is covariant in its parameter.
%
% Example: Bot -> Top <: Top -> Top.

'All-<:-All-Covariant' @ G |- all(S1, Result1) <: all(S2, Result2) :-
    G |- S1 <: S2,
    extend(G, S1, X, G1), open(Result1, X, T1), open(Result2, X, T2),
    G1 |- T1 <: T2.
