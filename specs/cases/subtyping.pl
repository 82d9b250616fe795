% Functions and pairs with declarative subtyping: it has Trans and subsumption.
:- calculus(sub).
type(top) --> "Top".
type(nat) --> "Nat".
type(bool) --> "Bool".
type(arrow(S, T)) --> type(S), "->", type(T), right(20).
type(pair(S, T)) --> type(S), "*", type(T), left(30).
term(X) --> variable(X).
term(num(N)) --> number(N).
term(yes) --> "true".
term(no) --> "false".
term(succ(E)) --> "succ", "(", term(E), ")".
term(if(A, B, C)) --> "if", term(A), "then", term(B), "else", term(C).
term(fun(T, E)) --> "fun", "(", binder(X, term), ":", type(T), ")", term(X^E).
term(app(E, F)) --> term(E), term(F), left(90).
term(both(E, F)) --> "<", term(E), ",", term(F), ">".
term(fst(E)) --> term(E), ".1", left(95).
term(snd(E)) --> term(E), ".2", left(95).
entry(has(T)) --> binder(_, term), ":", type(T).
judgement(S <: T) --> type(S), "<:", type(T).
judgement(E : T) --> term(E), ":", type(T).
judgement(step(E, F)) --> term(E), "~>", term(F).
judgement(safe(E)) --> "safe", term(E).
'Refl' @ G |- T <: T.
'Trans' @ G |- S <: U :- G |- S <: T, G |- T <: U.
'Top' @ G |- S <: top.
'Arrow' @ G |- arrow(A, B) <: arrow(C, D) :- G |- C <: A, G |- B <: D.
'Pair' @ G |- pair(A, B) <: pair(C, D) :- G |- A <: C, G |- B <: D.
'Var' @ G |- X : T :- binds(G, X, has(T)).
'Num' @ G |- num(_) : nat.
'True' @ G |- yes : bool.
'False' @ G |- no : bool.
'Succ' @ G |- succ(E) : nat :- G |- E : nat.
'If' @ G |- if(A, B, C) : T :- G |- A : bool, G |- B : T, G |- C : T.
'Fun' @ G |- fun(S, B) : arrow(S, T) :- extend(G, has(S), X, G1), open(B, X, E), G1 |- E : T.
'App' @ G |- app(E, F) : T :- G |- E : arrow(S, T), G |- F : S.
'Both' @ G |- both(E, F) : pair(S, T) :- G |- E : S, G |- F : T.
'Fst' @ G |- fst(E) : S :- G |- E : pair(S, _).
'Snd' @ G |- snd(E) : T :- G |- E : pair(_, T).
'Sub' @ G |- E : T :- G |- E : S, G |- S <: T.
value(num(_)). value(yes). value(no). value(fun(_, _)).
value(both(A, B)) :- value(A), value(B).
'Beta' @ G |- step(app(fun(_, B), V), E) :- value(V), open(B, V, E).
'Left' @ G |- step(app(E, F), app(E1, F)) :- G |- step(E, E1).
'Right' @ G |- step(app(V, F), app(V, F1)) :- value(V), G |- step(F, F1).
'Inc' @ G |- step(succ(num(N)), num(M)) :- M is N + 1.
'InSucc' @ G |- step(succ(E), succ(F)) :- G |- step(E, F).
'Then' @ G |- step(if(yes, B, _), B).
'Else' @ G |- step(if(no, _, C), C).
'InIf' @ G |- step(if(A, B, C), if(A1, B, C)) :- G |- step(A, A1).
'First' @ G |- step(fst(both(A, B)), A) :- value(A), value(B).
'Second' @ G |- step(snd(both(A, B)), B) :- value(A), value(B).
'InFst' @ G |- step(fst(E), fst(F)) :- G |- step(E, F).
'InSnd' @ G |- step(snd(E), snd(F)) :- G |- step(E, F).
'InBoth1' @ G |- step(both(E, B), both(F, B)) :- G |- step(E, F).
'InBoth2' @ G |- step(both(V, E), both(V, F)) :- value(V), G |- step(E, F).
'Done' @ G |- safe(E) :- value(E).
'Steps' @ G |- safe(E) :- G |- step(E, _).
:- conjecture('Progress').
'Progress' @ G |- safe(E) :- empty(G), G |- E : _.
:- conjecture('Preservation').
'Preservation' @ G |- F : T :- G |- E : T, G |- step(E, F).
