% The grammar of DOT's core, as a user would write it, and inert contexts for its conjectures.
% A rule file's claims are checked against it, and the search of a defined calculus reads it.
%
% Example: all(top, bot) is a type, and fun(top, top) is no term.

path(X)              --> variable(X).
type(top)            --> "Top".
type(bot)            --> "Bot".
type(typ(A, L, U))   --> "{", label(A, upper), ":", type(L), "..", type(U), "}".
type(sel(P, A))      --> path(P), ".", label(A, upper).
type(all(S, T))      --> "all", "(", binder(X, path), ":", type(S), ")", type(X^T).
term(P)              --> path(P).
term(fun(T, E))      --> "fun", "(", binder(X, path), ":", type(T), ")", term(X^E).
term(app(P, Q))      --> path(P), path(Q).
term(let(E, F))      --> "let", binder(X, path), "=", term(E), "in", term(X^F).
entry(T)             --> binder(X, path), ":", type(X^T).
judgement(S <: T)    --> type(S), "<:", type(T).
judgement(E : T)     --> term(E), ":", type(T).

% A conjecture may conclude a claim of a proof layer.
judgement(layer(Name, Claim)) --> "[", label(Name), "]", claim(Claim).
claim(S <: T)        --> type(S), "<:", type(T).
claim(E : T)         --> term(E), ":", type(T).

path(X) :- variable(X).

% The search of a defined calculus has no index of labels.
may_define(_, _).

inert(G) :- empty(G).
inert(G1) :- extend(G, T, _, G1), inert_type(T), inert(G).

inert_type(all(_, _)).
inert_type(mu(Record)) :- inert_record(Record, _).

% Its labels are distinct. A field has an inert type here, which each of the three allows.
inert_record(typ(A, T, T), [A]).
inert_record(fld(A, T), [A]) :- inert_type(T).
inert_record(and(Record, Last), [A|Labels]) :-
    inert_record(Last, [A]), inert_record(Record, Labels), \+ member(A, Labels).
