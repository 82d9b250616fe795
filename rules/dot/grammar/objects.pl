% The grammar of objects, recursive types and intersections.
%
% Example: mu(s: {a: Top}) is mu(fld(a, top)).

type(fld(A, T))             --> "{", label(A, lower), ":", type(T), "}".
type(and(S, T))             --> type(S), "&", type(T), left(60).
type(mu(T))                 --> "mu", "(", binder(X, path), ":", type(X^T), ")".
term(new(T, Tag, D))        -->
    "new", "(", binder(X, path), ":", type(X^T), ")", tag(X^Tag), definitions(X^D).
tag(untagged)               --> "untagged".
definitions(def_typ(A, T))  --> "{", label(A, upper), "=", type(T), "}".
definitions(def_fld(A, E))  --> "{", label(A, lower), "=", term(E), "}".
definitions(def_and(D, E))  --> definitions(D), "&", definitions(E), left(60).
judgement(defines(P, D, T)) --> path(P), "has", definitions(D), ":", type(T).
