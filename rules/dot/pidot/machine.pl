% Runs pidot/evaluation.pl, with the events of reduction/machine.pl. Every evaluation ends.
%
% Example: `new(val f = x).f` ends with the value of x.

:- module(machine, [reduce/5]).
:- interned(by/4).
:- entry(reduce(+, +, +, +, -)).
:- memo(first, evaluated(+, +, -, -)).

premise(_, G |- evaluates(Term, Result), Proof) :- evaluated(G, Term, Result, Proof).

evaluated(G, Term, Result, by(Rule, Term, Result, Proofs)) :-
    rule(machine, Rule, G |- evaluates(Term, Result), Proofs).

%! reduce(+G, +Term, +Fuel, +Trace, -Event) is multi.
%  With Trace = trace, evaluated(Rules, Part, Value) for each part as it ends; and last end(Outcome,
%  G, Term, Steps).
reduce(G, Term, _, Trace, Event) :-
    evaluated(G, Term, Result, Proof),
    (   Trace == trace, finished(Proof, by(Rule, Part, V, _)), Event = evaluated([Rule], Part, V)
    ;   (   Result = stuck(Where, Why)
        ->  Event = end(stuck(Where, Why), G, Term, 1)
        ;   Event = end(value, G, Result, 1)
        )
    ).

finished(Proof, Step) :-
    Proof = by(_, _, _, Premises),
    ( member(Premise, Premises), finished(Premise, Step) ; Step = Proof ).
