% Featherweight Java. Igarashi, Pierce and Wadler 2001.
%
% The classes are entries of the context, and may mention each other. A constructor takes the fields
% in their order, so it is not written. A variable is a plain name: only closed values are put for
% one, so none is captured.
%
% Example: class A extends Object {; }, class B extends A {; } |- (A) new B() : A.

:- calculus(fj).

class(C)                --> label(C, upper).
typed(of(C, X))         --> class(C), label(X, lower).
method(def(C, M, Xs, E)) -->
    class(C), label(M, lower), "(", list(typed, ",", Xs), ")", "{", "return", term(E), ";", "}".

term(name(X))           --> label(X, lower).
term(field(E, F))       --> term(E), ".", label(F, lower), left(90).
term(call(E, M, Es))    --> term(E), ".", label(M, lower), "(", list(term, ",", Es), ")", left(90).
term(new(C, Es))        --> "new", class(C), "(", list(term, ",", Es), ")".
term(cast(C, E))        --> "(", class(C), ")", term(E).

entry(class(C, D, Fs, Ms)) -->
    "class", class(C), "extends", class(D), "{", list(typed, ",", Fs), ";", list(method, "", Ms), "}".
entry(local(X, C))      --> label(X, lower), ":", class(C).

judgement(C <: D)       --> class(C), "<:", class(D).
judgement(E : C)        --> term(E), ":", class(C).
judgement(fit(Es, Xs))  --> "(", list(term, ",", Es), ")", "fit", "(", list(typed, ",", Xs), ")".
judgement(step(E, F))   --> term(E), "~>", term(F).
judgement(steps(Es, Fs)) -->
    "[", list(term, ",", Es), "]", "~>", "[", list(term, ",", Fs), "]".
judgement(value(E))     --> "value", term(E).
judgement(values(Es))   --> "values", "(", list(term, ",", Es), ")".
judgement(ok(C))        --> class(C), "OK".
judgement(ok_in(Ms, C)) --> "{", list(method, "", Ms), "}", "OK", "in", class(C).

'S-Refl' @ G |- C <: C.

'S-Extends' @ G |- C <: E :-
    binds(G, _, class(C, D, _, _)),
    G |- D <: E.

'T-Var' @ G |- name(X) : C :-
    once(( binds(G, _, local(X, Newest)) )), C = Newest.

'T-Field' @ G |- field(E, F) : C :-
    G |- E : D,
    fields(G, D, Fs), member(of(C, F), Fs).

'T-Invk' @ G |- call(E, M, Es) : C :-
    G |- E : D,
    method(G, D, def(C, M, Xs, _)),
    G |- fit(Es, Xs).

'T-New' @ G |- new(C, Es) : C :-
    fields(G, C, Fs),
    G |- fit(Es, Fs).

% Up, down and "stupid" casts together: the paper needs the last for preservation.
'T-Cast' @ G |- cast(C, E) : C :-
    G |- E : _,
    fields(G, C, _).

'Fit-None' @ G |- fit([], []).

'Fit-More' @ G |- fit([E|Es], [of(D, _)|Xs]) :-
    G |- E : C,
    G |- C <: D,
    G |- fit(Es, Xs).

'T-Class' @ G |- ok(C) :-
    binds(G, _, class(C, _, _, Ms)), fields(G, C, _),
    G |- ok_in(Ms, C).

'T-No-Method' @ G |- ok_in([], _).

'T-Method' @ G |- ok_in([def(R, M, Xs, E)|Ms], C) :-
    with_locals([of(C, this)|Xs], G, G1),
    G1 |- E : S,
    G |- S <: R,
    binds(G, _, class(C, D, _, _)),
    \+ ( method(G, D, def(Other, M, Ys, _)), \+ ( Other = R, same_classes(Xs, Ys) ) ),
    G |- ok_in(Ms, C).

'V-New' @ G |- value(new(_, Vs)) :- G |- values(Vs).
'V-None' @ G |- values([]).
'V-More' @ G |- values([V|Vs]) :- G |- value(V), G |- values(Vs).

'R-Field' @ G |- step(field(new(C, Vs), F), V) :-
    G |- values(Vs),
    fields(G, C, Fs), paired(Fs, Vs, Pairs), member(F-V, Pairs).

'R-Invk' @ G |- step(call(new(C, Vs), M, Ws), E) :-
    G |- values(Vs),
    G |- values(Ws),
    method(G, C, def(_, M, Xs, Body)), paired(Xs, Ws, Pairs),
    put([this-new(C, Vs)|Pairs], Body, E).

'R-Cast' @ G |- step(cast(D, new(C, Vs)), new(C, Vs)) :-
    G |- values(Vs),
    G |- C <: D.

'RC-Field' @ G |- step(field(E, F), field(E1, F)) :- G |- step(E, E1).
'RC-Receiver' @ G |- step(call(E, M, Es), call(E1, M, Es)) :- G |- step(E, E1).
'RC-Argument' @ G |- step(call(V, M, Es), call(V, M, Fs)) :- G |- value(V), G |- steps(Es, Fs).
'RC-New' @ G |- step(new(C, Es), new(C, Fs)) :- G |- steps(Es, Fs).
'RC-Cast' @ G |- step(cast(C, E), cast(C, E1)) :- G |- step(E, E1).
'RC-First' @ G |- steps([E|Es], [E1|Es]) :- G |- step(E, E1).
'RC-Later' @ G |- steps([V|Es], [V|Fs]) :- G |- value(V), G |- steps(Es, Fs).

% A class is looked up in what came before it, so a circle of classes has no fields.
fields(_, 'Object', []).
fields(G, C, Fs) :-
    declared(G, class(C, D, Own, _), Before), fields(Before, D, Inherited), append(Inherited, Own, Fs).

method(G, C, def(R, M, Xs, E)) :-
    declared(G, class(C, D, _, Ms), Before),
    (   member(def(_, M, _, _), Ms)
    ->  member(def(R, M, Xs, E), Ms)
    ;   method(Before, D, def(R, M, Xs, E))
    ).

declared(G, Entry, Before) :- extend(Before, Entry, _, G).
declared(G, Entry, Before) :- extend(Shorter, _, _, G), declared(Shorter, Entry, Before).

with_locals([], G, G).
with_locals([of(C, X)|Xs], G, G2) :- extend(G, local(X, C), _, G1), with_locals(Xs, G1, G2).

same_classes([], []).
same_classes([of(C, _)|Xs], [of(C, _)|Ys]) :- same_classes(Xs, Ys).

paired([], [], []).
paired([of(_, X)|Xs], [V|Vs], [X-V|Pairs]) :- paired(Xs, Vs, Pairs).

put(Pairs, name(X), V) :- member(X-V, Pairs).
put(Pairs, field(E, F), field(E1, F)) :- put(Pairs, E, E1).
put(Pairs, call(E, M, Es), call(E1, M, Fs)) :- put(Pairs, E, E1), put_all(Pairs, Es, Fs).
put(Pairs, new(C, Es), new(C, Fs)) :- put_all(Pairs, Es, Fs).
put(Pairs, cast(C, E), cast(C, E1)) :- put(Pairs, E, E1).

put_all(_, [], []).
put_all(Pairs, [E|Es], [F|Fs]) :- put(Pairs, E, F), put_all(Pairs, Es, Fs).

:- conjecture('Transitivity').
'Transitivity' @ G |- C <: E :-
    G |- C <: D,
    G |- D <: E.
