% What the shipped calculi lack: maps, arithmetic, a negation under a binder, one constructor in two
% forms, a helper at two types, and names that Coq has a use for.

:- calculus('corners *)').

nat(X)           --> variable(X).
nat(L)           --> "'", label(L).
nat(in(N))       --> number(N).
nat(fun(E))      --> "fun", binder(X, nat), ".", nat(X^E).
nat(app(E, F))   --> nat(E), nat(F), left(90).
nat(bag(S))      --> "{", set(nat, ",", S), "}".
field(L - E)     --> label(L), "=", nat(E).
table(M)         --> "[", map(field, ",", M), "]".
list(Ns)         --> "<", list(nat, ",", Ns), ">".
tables(Ts)       --> "<<", list(table, ",", Ts), ">>".
keys(Ks)         --> "keys", set(label, ",", Ks).

entry(T)                    --> binder(_, nat), ":", nat(T).
judgement(map(M, L, E, N))  --> table(M), "with", label(L), "=", nat(E), "is", table(N).
judgement(has(M, Ks))       --> table(M), "has", keys(Ks).
judgement(unused(E))        --> "unused", nat(E).
judgement(halves(E, F))     --> nat(E), "halves", nat(F).
judgement(same(E, F))       --> nat(E), "==", nat(F).
judgement(same(M, N))       --> table(M), "===", table(N).
judgement(last(Ns, E))      --> list(Ns), "ends", nat(E).
judgement(final(Ts, T))     --> tables(Ts), "ends", table(T).
judgement(declared(E, T))   --> nat(E), "declares", nat(T).
judgement(beta(E, F))       --> nat(E), "~>", nat(F).
judgement(apart(E, F))      --> nat(E), "#", nat(F).
judgement(lists(E, Es))     --> nat(E), "lists", list(Es).
judgement(hides(E))         --> "hides", nat(E).
judgement(anonymous(E))     --> "anonymous", nat(E).
judgement(leaves(E, D))     --> nat(E), "-|", context(D).

occurs(X, X).
occurs(X, app(E, F)) :- ( occurs(X, E) ; occurs(X, F) ).
occurs(X, fun(Y^E)) :- occurs(X, E), variable(Y).
occurs(X, bag(S)) :- element(E, S), occurs(X, E).

last([X], X).
last([_|Rest], X) :- last(Rest, X).

'fun'     @ G |- map(M, L, E, updated(M, L, E)).
'Set'     @ G |- has(M, domain(M)).
'"λ"'     @ G |- unused(fun(X^E)) :- \+ occurs(X, E).
'forall'  @ G |- halves(in(N), in(M)) :- M is (N - 1) // 2, \+ M < 1, N =< 1000000.
'True'    @ G |- same(app(E, F), app(E, F)).
'fact_1'  @ G |- same(set([]), set([])).
'nm'      @ G |- last(Ns, E) :- last(Ns, E), \+ append(_, [in(0)|_], Ns), length(Ns, N), N > 1.
'exact'   @ G |- final(Ts, T) :- last(Ts, T).
'S'       @ G |- declared(X, T) :- ( binds(G, X, U) -> T = U ; T = in(0) ).
'(*'      @ G |- beta(app(fun(Body), E), F) :- open(Body, E, F).
'Replay'  @ G |- apart(E, F) :- E \= F, intersection(free_variables(E), free_variables(F), set([])).
'List'    @ G |- lists(bag(S), Es) :- elements(S, Es).
'Hide'    @ G |- hides(fun(Body)).
'Show'    @ G |- hides(app(E, E)) :- G |- hides(fun(E)).
'Never'   @ G |- anonymous(X) :- binds(G, X, _), \+ variable(X).
'Leaf'    @ G |- leaves(in(N), G).
'Keep'    @ G |- leaves(fun(X^E), D) :- extend(G, in(0), X, G1), G1 |- leaves(E, D).

:- conjecture('Steps').
'Steps' @ G |- apart(F, E) :- G |- apart(E, F).

:- conjecture('Leaves').
'Leaves' @ G |- leaves(E, D) :- G |- unused(E).
