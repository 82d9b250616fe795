% The grammar of long paths and singleton types, and the replacement of a path in a type.
%
% Example: x.a.type is single(get(X, a)).

path(get(P, A))  --> path(P), ".", label(A, lower), left(100).
type(single(P))  --> path(P), ".", "type".

path(get(P, _)) :- path(P).

replaces(P, Q, sel(Old, A), sel(New, A)) :- replaces_prefix(P, Q, Old, New).
replaces(P, Q, single(Old), single(New)) :- replaces_prefix(P, Q, Old, New).
replaces(P, Q, fld(A, S), fld(A, T)) :- replaces(P, Q, S, T).
replaces(P, Q, mu(S), mu(T)) :- replaces(P, Q, S, T).
replaces(P, Q, typ(A, S, U), typ(A, T, U)) :- replaces(P, Q, S, T).
replaces(P, Q, typ(A, L, S), typ(A, L, T)) :- replaces(P, Q, S, T).
replaces(P, Q, and(S, U), and(T, U)) :- replaces(P, Q, S, T).
replaces(P, Q, and(U, S), and(U, T)) :- replaces(P, Q, S, T).
replaces(P, Q, all(S, U), all(T, U)) :- replaces(P, Q, S, T).
replaces(P, Q, all(U, S), all(U, T)) :- replaces(P, Q, S, T).

replaces_prefix(P, Q, P, Q).
replaces_prefix(P, Q, get(Old, A), get(New, A)) :- replaces_prefix(P, Q, Old, New).
