% Inversion for the parameters of function types, as in the mechanisation of cDOT.
%
% Example: From all(x: S) Top <: all(x: T) Top follows T <: S.

'All-<:-All-Inv' @ G |- S2 <: S1 :-
    G |- all(S1, _) <: all(S2, _).
