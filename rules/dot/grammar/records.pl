% The grammar of πDOT, as far as the claims of a rule file need it.
%
% Example: {val f: T} is record(entry(fld(f, T), none)).

path(X)                   --> variable(X).
path(get(E, F))           --> term(E), ".", label(F).
type(sel(P, L))           --> path(P), ".", label(L).
type(record(Members))     --> "{", members(Members), "}".
term(P)                   --> path(P).
term(new_record(Members)) --> "new", "(", members(Members), ")".
term(let_typed(T, E, F))  --> "let", binder(X, path), ":", type(T), "=", term(E), "in", term(X^F).
members(none)             --> "none".
members(entry(M, Ms))     --> member(M), ";", members(Ms).
member(fld(F, T))         --> "val", label(F), ":", type(T).
member(def_fld(F, E))     --> "val", label(F), "=", term(E).
member(typ(L, S, U))      --> "type", label(L), "=", type(S), "..", type(U).
member(upper(L, U))       --> "type", label(L), "<:", type(U).
entry(holding(T, Equal))  --> binder(X, path), ":", type(T), "with", list(path, ",", Equal).
judgement(S <: T)         --> type(S), "<:", type(T).
judgement(E : T)          --> term(E), ":", type(T).

path(X) :- variable(X).
path(get(P, _)) :- path(P).
