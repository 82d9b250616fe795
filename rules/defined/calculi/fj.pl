% Featherweight Java. Igarashi, Pierce and Wadler 2001.
%
% The classes are entries of the context, and may mention each other. A constructor takes the fields
% in their order, so it is not written. Reduction is by value.
%
% Example: class A extends Object {; }, class B extends A {; } |- (A) new B() : A.

:- calculus(fj).

class(C)                 --> label(C, upper).
typed(of(C, F))          --> class(C), label(F, lower).
parameter(takes(C))      --> class(C), binder(_, term).
method(def(C, M, Ps, E)) -->
    class(C), label(M, lower), binder(This, term, "this"), "(", binders(Xs, parameter, ",", Ps), ")",
    "{", "return", term(This^Xs^E), ";", "}".

term(X)                  --> variable(X).
term(field(E, F))        --> term(E), ".", label(F, lower), left(90).
term(call(E, M, Es))     --> term(E), ".", label(M, lower), "(", list(term, ",", Es), ")", left(90).
term(new(C, Es))         --> "new", class(C), "(", list(term, ",", Es), ")".
term(cast(C, E))         --> "(", class(C), ")", term(E).

entry(class(C, D, Fs, Ms)) -->
    "class", class(C), "extends", class(D), "{", list(typed, ",", Fs), ";", list(method, "", Ms), "}".
entry(has(C))            --> binder(_, term), ":", class(C).

judgement(C <: D)        --> class(C), "<:", class(D).
judgement(E : C)         --> term(E), ":", class(C).
judgement(step(E, F))    --> term(E), "~>", term(F).
judgement(value(E))      --> "value", term(E).
judgement(ok(C))         --> class(C), "OK".
judgement(ok_in(Ms, C))  --> "{", list(method, "", Ms), "}", "OK", "in", class(C).

:- typeset("~>", "\\longrightarrow").
:- typeset(term, lower).

% A class is looked up in what came before it, so a circle of classes has no fields.
fields(_, 'Object') = [].
fields(G, C) = All :-
    around(G, Before, _, class(C, D, Declared, _), _), append(fields(Before, D), Declared, All).

method(G, C, def(R, M, Ps, E)) :-
    around(G, Before, _, class(C, D, _, Ms), _),
    (   member(def(_, M, _, _), Ms)
    ->  member(def(R, M, Ps, E), Ms)
    ;   method(Before, D, def(R, M, Ps, E))
    ).

may_override(G, D, def(R, M, Ps, _)) :- \+ ( method(G, D, def(Q, M, Os, _)), Q-Os \= R-Ps ).

'S-Refl'    @ G |- C <: C.
'S-Extends' @ G |- C <: E :- binds(G, _, class(C, D, _, _)), G |- D <: E.

'T-Var'   @ G |- X : C :- binds(G, X, has(C)).
'T-Field' @ G |- field(E, F) : C :- G |- E : D, member(of(C, F), fields(G, D)).
'T-Invk'  @ G |- call(E, M, Es) : R :-
    G |- E : C0, method(G, C0, def(R, M, Ps, _)),
    each(Ei, Es, takes(D), Ps, ( G |- Ei : C, G |- C <: D )).
'T-New'   @ G |- new(C0, Es) : C0 :-
    each(E, Es, of(D, _), fields(G, C0), ( G |- E : C, G |- C <: D )).
% Up, down and "stupid" casts together: the paper needs the last for preservation.
'T-Cast'  @ G |- cast(C, E) : C :- G |- E : _, fields(G, C, _).

'T-Class'  @ G |- ok(C) :-
    binds(G, _, class(C, _, _, Ms)), fields(G, C, _), each(M, Ms, G |- ok_in([M], C)).
'T-Method' @ G |- ok_in([Method], C) :-
    Method = def(R, _, Ps, This^Xs^E),
    each(takes(P), Ps, has(P), Entries, true),
    extend(G, has(C), This, G1), extend_all(G1, Entries, Xs, G2), G2 |- E : S, G |- S <: R,
    binds(G, _, class(C, D, _, _)), may_override(G, D, Method).

:- subgrammar(value, [new(_, list(value))]).
:- contexts(evaluation, [
    hole, field(evaluation, _), call(evaluation, _, _), call(value, _, among(list(value), evaluation)),
    new(_, among(list(value), evaluation)), cast(_, evaluation)
]).

'Value'   @ G |- value(V) :- value(V).
'R-Field' @ G |- step(field(new(C, Vs), F), V) :-
    value(new(C, Vs)), each(of(_, L), fields(G, C), W, Vs, L-W, Pairs, true), member(F-V, Pairs).
'R-Invk'  @ G |- step(call(new(C, Vs), M, Ws), E) :-
    value(new(C, Vs)), each(W, Ws, value(W)),
    method(G, C, def(_, M, _, Body)), open(Body, new(C, Vs), Inner), open_all(Inner, Ws, E).
'R-Cast'  @ G |- step(cast(D, new(C, Vs)), new(C, Vs)) :- value(new(C, Vs)), G |- C <: D.
'RC'      @ G |- step(E, F) :-
    evaluation(K, Redex, E), K \= hole, G |- step(Redex, Result), evaluation(K, Result, F).

% The same judgements for lists.
judgement(fit(Es, Fs))   --> "(", list(term, ",", Es), ")", "fit", "(", list(typed, ",", Fs), ")".
judgement(steps(Es, Fs)) --> "[", list(term, ",", Es), "]", "~>", "[", list(term, ",", Fs), "]".
judgement(values(Es))    --> "values", "(", list(term, ",", Es), ")".

'Fit'       @ G |- fit(Es, Fs) :- each(E, Es, of(D, _), Fs, ( G |- E : C, G |- C <: D )).
'Values'    @ G |- values(Vs) :- each(V, Vs, value(V)).
'Steps'     @ G |- steps(Es, Fs) :-
    append(Vs, [E|Rest], Es), each(V, Vs, value(V)), G |- step(E, F), append(Vs, [F|Rest], Fs).
'T-Methods' @ G |- ok_in(Ms, C) :- Ms \= [_], each(M, Ms, G |- ok_in([M], C)).

% For stating the theorems. A class table has no variables, and declares no name twice.
judgement(table)         --> "OK".
judgement(within(E, C))  --> term(E), "within", class(C).
judgement(safe(E))       --> "safe", term(E).
judgement(mtype(M, C, Ds, R)) -->
    "mtype", "(", label(M, lower), ",", class(C), ")", "=", "(", list(class, ",", Ds), ")", "->", class(R).

classes(G, []) :- empty(G).
classes(G, [C|Cs]) :-
    extend(Before, class(C, _, _, Ms), _, G), classes(Before, Cs), \+ member(C, ['Object'|Cs]),
    \+ ( append(_, [of(_, F)|Fs], fields(G, C)), member(of(_, F), Fs) ),
    \+ ( append(_, [def(_, M, _, _)|Later], Ms), member(def(_, M, _, _), Later) ).

'T-Table' @ G |- table :- classes(G, Cs), each(C, Cs, G |- ok(C)).
'M-Type'  @ G |- mtype(M, C, Ds, R) :- method(G, C, def(R, M, Ps, _)), each(takes(D), Ps, D, Ds, true).
'Within'  @ G |- within(E, C) :- G |- E : D, G |- D <: C.
'Done'    @ G |- safe(V) :- value(V).
'Goes-On' @ G |- safe(E) :- G |- step(E, _).
'Throws'  @ G |- safe(E) :- evaluation(_, cast(_, V), E), value(V).

:- conjecture('Transitivity').
'Transitivity' @ G |- C <: E :- G |- C <: D, G |- D <: E.

% The two lemmas about methods on which preservation rests.
:- conjecture('Inheritance').
'Inheritance' @ G |- mtype(M, C, Ds, R) :- G |- table, G |- mtype(M, D, Ds, R), G |- C <: D.

:- conjecture('Method-bodies').
'Method-bodies' @ G2 |- within(E, R) :-
    G |- table, method(G, C, def(R, _, Ps, This^Xs^E)), each(takes(P), Ps, has(P), Entries, true),
    extend(G, has(C), This, G1), extend_all(G1, Entries, Xs, G2).

:- conjecture('Preservation').
'Preservation' @ G |- within(F, C) :- G |- table, G |- E : C, G |- step(E, F).

:- conjecture('Progress').
'Progress' @ G |- safe(E) :- G |- table, G |- E : _.

%? // Pairs
%? assume class A extends Object {; }, class B extends Object {; }
%? assume class Pair extends Object {
%?   Object fst, Object snd;
%?   Pair setfst(Object x) { return new Pair(x, this.snd); }
%? }
%?
%? ask new Pair(new A(), new B()).setfst(new B()) : Pair
%? ask Pair OK
%? ask new A().fst : ?
%? eval new Pair(new A(), new B()).setfst(new B()).snd
