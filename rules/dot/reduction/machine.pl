% Runs the reduction rules until none applies, and says why none does.
%
% Example: `x.a`, where the value of x has no such field, ends as stuck, with no_field.

:- module(machine, [reduce/5]).
:- entry(reduce(+, +, +, +, -)).
:- memo(first, reduced(+, +, -, -, -)).
:- memo(function, focus(+, -)).

premise(_, G |- reduces(Term, G1, Next), Rules) :- reduced(G, Term, G1, Next, Rules).

reduced(G, Term, G1, Next, Rules) :-
    \+ ( path(Term), lookup_end(G, Term, [], cycle(_)) ),
    rule(machine, Rule, G |- reduces(Term, G1, Next), Inner),
    (   Rule == 'Ctx', Inner = [Within], Within = ['Ctx'|_]
    ->  Rules = Within
    ;   Rule == 'Ctx'
    ->  rules_used(Rule, Inner, Rules)
    ;   Rules = [Rule]
    ).

%! reduce(+G, +Term, +Fuel, +Trace, -Event) is multi.
%  With Trace = trace, each step(Rules, Store, Term); and last end(Outcome, Store, Term, Steps).
reduce(G, Term, Fuel, Trace, Event) :- reduction_event(G, Term, 0, Fuel, Trace, Event).

reduction_event(G, Term, Count, Fuel, Trace, Event) :-
    (   reduced(G, Term, G1, Next, Rules)
    ->  (   Count == Fuel
        ->  Event = end(out_of_fuel, G, Term, Count)
        ;   More is Count + 1,
            (   Trace == trace, Event = step(Rules, G1, Next)
            ;   reduction_event(G1, Next, More, Fuel, Trace, Event)
            )
        )
    ;   focus(Term, Redex),
        once(ending(G, Term, Redex, Outcome)),
        Event = end(Outcome, G, Term, Count)
    ).

focus(Term, Redex) :-
    (   Term = let(Bound, _)
    ->  focus(Bound, Redex)
    ;   Redex = Term
    ).

ending(_, Term, _, value) :- value(Term).
ending(G, Term, _, value) :-
    path(Term), lookup_end(G, Term, [], End),
    ( End = at(_, _) ; End = stuck(_, unknown(_)) ; End = cycle(_), \+ has_rule('Resolve') ).
ending(G, _, Redex, Outcome) :-
    operand(Redex, P), lookup_end(G, P, [], End),
    ( End = cycle(_), Outcome = End ; End = stuck(_, Why), Outcome = stuck(Redex, Why) ).
ending(G, _, app(P, Q), stuck(app(P, Q), no_function(P))) :-
    lookup_end(G, P, [], at(_, V)), V \= fun(_, _).
ending(_, _, Redex, stuck(Redex, no_rule)).

operand(Term, Term) :- selection(Term).
operand(app(P, _), P).
operand(app(_, Q), Q) :- has_rule('Resolve').
operand(case(P, sel(Q, _), _, _), Operand) :- member(Operand, [P, Q]).
