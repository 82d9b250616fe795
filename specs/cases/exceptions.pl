% Exceptions with sets of effects, sums and Top, and a declarative rule of subsumption.
:- calculus(exn).
exc(ea) --> "A".
exc(eb) --> "B".
eff(S) --> "{", set(exc, ",", S), "}".
type(unit) --> "Unit".
type(top) --> "Top".
type(sum(S,T)) --> type(S), "+", type(T), left(30).
type(arrow(S,F,T)) --> type(S), "-", eff(F), "->", type(T), right(20).
term(X) --> variable(X).
term(u) --> "unit".
term(fun(T,E)) --> "fun", "(", binder(X,term), ":", type(T), ")", term(X^E).
term(app(E,F)) --> term(E), term(F), left(90).
term(inl(E)) --> "inl", "[", term(E), "]".
term(inr(E)) --> "inr", "[", term(E), "]".
term(case(E,L,R)) --> "case", term(E), "of", binder(X,term), "=>", term(X^L), "|", binder(Y,term), "=>", term(Y^R), "end".
term(raise(K)) --> "raise", exc(K).
term(try(E,K,H)) --> "try", term(E), "catch", exc(K), "=>", term(H), "end".
entry(has(T)) --> binder(_,term), ":", type(T).
judgement(S <: T) --> type(S), "<:", type(T).
judgement(ty(E,T,F)) --> term(E), ":", type(T), "!", eff(F).
judgement(step(E,F)) --> term(E), "~>", term(F).
judgement(ok(E,F)) --> "ok", term(E), "!", eff(F).

:- subgrammar(value, [u, fun(_,_), inl(value), inr(value)]).
:- contexts(evaluation, [hole, app(evaluation,_), app(value,evaluation), inl(evaluation), inr(evaluation), case(evaluation,_,_), try(evaluation,_,_)]).

'S-Unit' @ G |- unit <: unit.
'S-Top' @ G |- _ <: top.
'S-Sum' @ G |- sum(S1,S2) <: sum(T1,T2) :- G |- S1 <: T1, G |- S2 <: T2.
'S-Arrow' @ G |- arrow(S1,F1,S2) <: arrow(T1,F2,T2) :- G |- T1 <: S1, G |- S2 <: T2, subset(F1,F2).

'Var' @ G |- ty(X,T,_) :- binds(G,X,has(T)).
'Unit' @ G |- ty(u,unit,_).
'Fun' @ G |- ty(fun(S,X^E),arrow(S,F,T),_) :- extend(G,has(S),X,G1), G1 |- ty(E,T,F).
'App' @ G |- ty(app(E1,E2),T,F) :- G |- ty(E1,arrow(S,L,T),F), G |- ty(E2,S,F), subset(L,F).
'Inl' @ G |- ty(inl(E),sum(S,_),F) :- G |- ty(E,S,F).
'Inr' @ G |- ty(inr(E),sum(_,T),F) :- G |- ty(E,T,F).
'Case' @ G |- ty(case(E,X^L,Y^R),U,F) :- G |- ty(E,sum(S,T),F), extend(G,has(S),X,G1), G1 |- ty(L,U,F), extend(G,has(T),Y,G2), G2 |- ty(R,U,F).
'Raise' @ G |- ty(raise(K),_,F) :- element(K,F).
'Try' @ G |- ty(try(E,K,H),T,F) :- union(F,set([K]),F1), G |- ty(E,T,F1), G |- ty(H,T,F).
'Sub' @ G |- ty(E,T,F) :- G |- ty(E,S,F), G |- S <: T.

red(app(fun(_,B),V),E) :- value(V), open(B,V,E).
red(case(inl(V),L,_),E) :- value(V), open(L,V,E).
red(case(inr(V),_,R),E) :- value(V), open(R,V,E).
red(try(V,_,_),V) :- value(V).
red(try(raise(K),K,H),H).
red(try(raise(ea),eb,_),raise(ea)).
red(try(raise(eb),ea,_),raise(eb)).
red(app(raise(K),_),raise(K)).
red(app(V,raise(K)),raise(K)) :- value(V).
red(inl(raise(K)),raise(K)).
red(inr(raise(K)),raise(K)).
red(case(raise(K),_,_),raise(K)).
'Step' @ G |- step(E,F) :- evaluation(K,R,E), red(R,R1), evaluation(K,R1,F).

'Ok-Val' @ G |- ok(V,_) :- value(V).
'Ok-Raise' @ G |- ok(raise(K),F) :- element(K,F).
'Ok-Step' @ G |- ok(E,_) :- G |- step(E,_).

:- conjecture('Preservation').
'Preservation' @ G |- ty(E1,T,F) :- G |- ty(E,T,F), G |- step(E,E1).
:- conjecture('Progress').
'Progress' @ G |- ok(E,F) :- empty(G), G |- ty(E,_,F).
