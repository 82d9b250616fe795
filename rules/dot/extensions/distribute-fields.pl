% Intersection distributes over a field.

'Dist-Fld' @ G |- and(fld(A, S), fld(A, T)) <: fld(A, and(S, T)).
