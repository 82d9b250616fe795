% Fld-<:-Fld-Inv without unique membership: the label may occur in U more than once.
%
% Example: From {a: Top} & {a: Bot} <: {a: Bot} it concludes Top <: Bot.

'Fld-<:-Fld-Inv-Any' @ G |- T1 <: T2 :-
    G |- U <: fld(A, T2),
    conjunct(U, fld(A, T1)).
