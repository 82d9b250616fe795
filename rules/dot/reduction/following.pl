% Runs the lookup rules, and tells a lookup that never ends from one that does.
%
% Example: With x = new {s => a = s.a}, looking x.a up is a cycle.

:- module(following, [looked_up/4, rules_used/3, lookup_end/4, look_up/4]).
:- entry(look_up(+, +, +, -)).
:- memo(first, looked_up(+, +, -, -)).
:- memo(first, lookup_end(+, +, +, -)).
:- record(lookup(store, end, fuel)).

premise(_, G |- P ~> S, Rules) :- looked_up(G, P, S, Rules).
premise(_, G |- P ~>* S, []) :-
    \+ lookup_end(G, P, [], cycle(_)), rule(machine, _, G |- P ~>* S, _).

%! looked_up(+G, +Path, -Next, -Rules) is semidet.
%  One step of lookup takes Path to Next, by Rules.
looked_up(G, P, S, Rules) :-
    rule(machine, Rule, G |- P ~> S, Inner), rules_used(Rule, Inner, Rules).

%! rules_used(+Rule, +Inner, -Rules) is det.
%  Rules is Rule, and then those of its first premise.
rules_used(Rule, Inner, [Rule|Rules]) :-
    (   Inner = [Rules|_]
    ->  true
    ;   Rules = []
    ).

%! lookup_end(+G, +Path, +Pending, -End) is det.
%  Where looking Path up ends. End is at(Path, Value), cycle(Field) or stuck(Where, Why). A lookup
%  never ends exactly if it needs a field while that field is pending, though the path may grow and
%  never repeat.
lookup_end(G, var(Home), _, End) :-
    (   looked_up(G, var(Home), V, _)
    ->  End = at(var(Home), V)
    ;   End = stuck(var(Home), unknown(var(Home)))
    ).
lookup_end(G, get(P, A), Pending, End) :-
    lookup_end(G, P, Pending, Owner),
    (   Owner \= at(_, _)
    ->  End = Owner
    ;   Owner = at(Q, _), Field = get(Q, A),
        (   member(Field, Pending)
        ->  End = cycle(Field)
        ;   looked_up(G, Field, S, _)
        ->  (   selection(S)
            ->  lookup_end(G, S, [Field|Pending], End)
            ;   value(S)
            ->  End = at(Field, S)
            ;   End = stuck(Field, computes(Field))
            )
        ;   End = stuck(Field, no_field(Q, A))
        )
    ).

%! look_up(+G, +Path, +Fuel, -Event) is multi.
%  Each step(Rules, G, Next), and last end(Outcome, G, Term, Steps).
look_up(G, P, Fuel, Event) :-
    lookup_end(G, P, [], End),
    lookup_event(lookup{store: G, end: End, fuel: Fuel}, P, no, 0, Event).

lookup_event(Lookup, S, Met, Count, Event) :-
    Lookup = lookup{store: G, end: End, fuel: Fuel},
    (   End = cycle(Field), begins(S, Field)
    ->  Meets = yes
    ;   Meets = no
    ),
    (   Meets == yes, Met == yes
    ->  Event = end(End, G, S, Count)
    ;   selection(S), looked_up(G, S, Next, Rules)
    ->  (   Count == Fuel
        ->  Event = end(out_of_fuel, G, S, Count)
        ;   (   Meets == yes
            ->  Seen = yes
            ;   Seen = Met
            ),
            More is Count + 1,
            ( Event = step(Rules, G, Next) ; lookup_event(Lookup, Next, Seen, More, Event) )
        )
    ;   End = at(_, _)
    ->  Event = end(value, G, S, Count)
    ;   Event = end(End, G, S, Count)
    ).

begins(P, Prefix) :-
    (   P == Prefix
    ->  true
    ;   P = get(Shorter, _), begins(Shorter, Prefix)
    ).
