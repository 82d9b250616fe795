% The capture calculus CC<:box. Boruch-Gruszecki, Odersky, Lee, Lhoták and Brachthäuser 2023,
% "Capturing Types".
%
% The paper was not at hand. The rules are written from memory of its figures, and held against
% the Coq development felko/ccsubbox, which has a simpler cv and no Trans. A capture set stands
% before its shape, and shapes have their own sign for subtyping. Every type that can be written is
% well formed, so those premises are left out. The store is the enclosing lets, which enter the
% context with their values.
%
% Example: io: {cap} Top |- fun (x : Top) io : {io} all (x : Top) {io} Top.

:- calculus(capture).

name(X)                 --> variable(X).
capture(X)              --> name(X).
capture(cap)            --> "cap".
captures(C)             --> "{", set(capture, ",", C), "}".

shape(X)                --> variable(X).
shape(top)              --> "Top".
shape(arrow(U, T))      --> "all", "(", binder(X, name), ":", type(U), ")", type(X^T).
shape(all(S, T))        --> "all", "[", binder(X, shape), "<:", shape(S), "]", type(X^T).
shape(boxed(T))         --> "Box", type(T).
type(capt(set([]), S))  --> shape(S).
type(capt(C, S))        --> captures(C), shape(S).

term(X)                 --> name(X).
term(fun(U, E))         --> "fun", "(", binder(X, name), ":", type(U), ")", term(X^E).
term(tfun(S, E))        --> "fun", "[", binder(X, shape), "<:", shape(S), "]", term(X^E).
term(box(X))            --> "box", name(X).
term(app(X, Y))         --> name(X), name(Y).
term(tapp(X, S))        --> name(X), "[", shape(S), "]".
term(unbox(C, X))       --> captures(C), "unbox", name(X).
term(let(E, F))         --> "let", binder(X, name), "=", term(E), "in", term(X^F).

entry(has(T))           --> binder(_, name), ":", type(T).
entry(below(S))         --> binder(_, shape), "<:", shape(S).
entry(stored(V))        --> binder(_, name), "=", term(V).

judgement(subcapture(C, D)) --> captures(C), "<:", captures(D).
judgement(subshape(R, S))   --> shape(R), "<::", shape(S).
judgement(T <: U)           --> type(T), "<:", type(U).
judgement(E : T)            --> term(E), ":", type(T).
judgement(step(E, F))       --> term(E), "~>", term(F).
judgement(reaches(E, F))    --> term(E), "reaches", term(F).
judgement(value(E))         --> "answer", term(E).
judgement(safe(E))          --> "safe", term(E).
judgement(predicts(E, C))   --> term(E), "captures", captures(C).

:- typeset("all", "\\forall").
:- typeset("fun", "\\lambda").
:- typeset("Top", "\\top").
:- typeset("Box", "\\Box").
:- typeset("unbox", "\\multimap").
:- typeset("<::", "<:").
:- typeset(term, lower).
:- typeset(name, lower).
:- typeset(capture, lower).

:- subgrammar(value, [fun(_, _), tfun(_, _), box(_)]).
:- contexts(evaluation, [hole, let(evaluation, _)]).

% The captured variables of a term.
cv(fun(_, X^E))  = difference(cv(E), set([X])).
cv(tfun(_, _^E)) = cv(E).
cv(box(_))       = set([]).
cv(app(X, Y))    = set([X, Y]).
cv(tapp(X, _))   = set([X]).
cv(unbox(C, X))  = union(C, set([X])).
cv(let(V, X^E))  = cv(E) :- value(V), \+ element(X, cv(E)).
cv(let(E, X^F))  = union(cv(E), difference(cv(F), set([X]))).
cv(X)            = set([X]) :- variable(X).

'SC-Elem' @ G |- subcapture(set([X]), C) :- element(X, C).
'SC-Set'  @ G |- subcapture(C, D) :- each(X, elements(C), G |- subcapture(set([X]), D)).
'SC-Var'  @ G |- subcapture(set([X]), D) :- binds(G, X, has(capt(C, _))), G |- subcapture(C, D).

'Refl'  @ G |- subshape(S, S).
'Top'   @ G |- subshape(S, top).
'TVar'  @ G |- subshape(X, S) :- binds(G, X, below(S)).
'Fun'   @ G |- subshape(arrow(U1, X^T1), arrow(U2, X^T2)) :-
    G |- U2 <: U1, extend(G, has(U2), X, G1), G1 |- T1 <: T2.
'TFun'  @ G |- subshape(all(S1, X^T1), all(S2, X^T2)) :-
    G |- subshape(S2, S1), extend(G, below(S2), X, G1), G1 |- T1 <: T2.
'Boxed' @ G |- subshape(boxed(T1), boxed(T2)) :- G |- T1 <: T2.
'Trans' @ G |- subshape(S1, S3) :- G |- subshape(S1, S2), G |- subshape(S2, S3).
'Capt'  @ G |- capt(C1, S1) <: capt(C2, S2) :- G |- subshape(S1, S2), G |- subcapture(C1, C2).

'Var'   @ G |- X : capt(set([X]), S) :- binds(G, X, has(capt(_, S))).
'Abs'   @ G |- fun(U, X^E) : capt(difference(cv(E), set([X])), arrow(U, X^T)) :-
    extend(G, has(U), X, G1), G1 |- E : T.
'TAbs'  @ G |- tfun(S, X^E) : capt(cv(E), all(S, X^T)) :- extend(G, below(S), X, G1), G1 |- E : T.
'App'   @ G |- app(X, Y) : T :- G |- X : capt(_, arrow(U, Result)), G |- Y : U, open(Result, Y, T).
'TApp'  @ G |- tapp(X, S) : T :- G |- X : capt(_, all(S, Result)), open(Result, S, T).
'Box'   @ G |- box(X) : capt(set([]), boxed(capt(C, S))) :- G |- X : capt(C, S), subset(C, domain(G)).
'Unbox' @ G |- unbox(C, X) : capt(C, S) :-
    G |- X : capt(set([]), boxed(capt(C, S))), subset(C, domain(G)).
'Let'   @ G |- let(E, X^F) : U :- G |- E : T, extend(G, has(T), X, G1), G1 |- F : U.
'Sub'   @ G |- E : U :- G |- E : T, G |- T <: U.

'Apply'  @ G |- step(E, F) :-
    evaluation(K, app(X, Y), E), binds(G, X, stored(fun(_, Body))), open(Body, Y, Result),
    evaluation(K, Result, F).
'TApply' @ G |- step(E, F) :-
    evaluation(K, tapp(X, S), E), binds(G, X, stored(tfun(_, Body))), open(Body, S, Result),
    evaluation(K, Result, F).
'Open'   @ G |- step(E, F) :-
    evaluation(K, unbox(_, X), E), binds(G, X, stored(box(Y))), evaluation(K, Y, F).
'Rename' @ G |- step(E, F) :-
    evaluation(K, let(Y, Body), E), variable(Y), open(Body, Y, Result), evaluation(K, Result, F).
'Lift'   @ G |- step(E, let(V, X^F)) :-
    evaluation(K, let(V, X^Inner), E), value(V), K \= hole, evaluation(K, Inner, F).
'Store'  @ G |- step(let(V, X^E), let(V, X^F)) :-
    value(V), extend(G, stored(V), X, G1), G1 |- step(E, F).

'Stop' @ G |- reaches(E, E).
'Go'   @ G |- reaches(E, Last) :- G |- step(E, F), G |- reaches(F, Last).

'Answer-Value'    @ G |- value(V) :- value(V).
'Answer-Variable' @ G |- value(X) :- variable(X).
'Answer-Store'    @ G |- value(let(V, X^E)) :- value(V), extend(G, stored(V), X, G1), G1 |- value(E).
'Done'     @ G |- safe(E) :- G |- value(E).
'Steps'    @ G |- safe(E) :- G |- step(E, _).
'Captures' @ G |- predicts(E, C) :- G |- subcapture(cv(E), C).

:- conjecture('Preservation').
'Preservation' @ G |- F : T :- empty(G), G |- E : T, G |- step(E, F).

:- conjecture('Progress').
'Progress' @ G |- safe(E) :- empty(G), G |- E : _.

% The two together. With Sub and Trans a failing typing may be `unknown`, but not this conclusion.
:- conjecture('Safety').
'Safety' @ G |- safe(F) :- empty(G), G |- E : _, G |- reaches(E, F).

% The capture set of a value's type bounds what the value captures.
:- conjecture('Capture-prediction').
'Capture-prediction' @ G |- predicts(V, C) :- value(V), G |- V : capt(C, _).

%? // Capabilities
%? assume io: {cap} Top
%?
%? ask fun (x : Top) io : {io} all (x : Top) {io} Top
%? ask let b = box io in {io} unbox b : {io} Top
%? ask f: {io} Top |- {io} <: {f}
