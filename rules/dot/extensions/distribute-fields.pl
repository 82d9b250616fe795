% Intersection distributes over a field.
%
% Example: {a: S} & {a: T} <: {a: S & T}.

'Dist-Fld' @ G |- and(fld(A, S), fld(A, T)) <: fld(A, and(S, T)).
