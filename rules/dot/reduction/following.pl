% Runs the lookup rules, and tells a lookup that never ends from one that does.
%
% Example: With x = new {s => a = s.a}, looking x.a up is a cycle.

:- module(following, [looked_up/4, rules_used/3, fate/4, look_up/4]).
:- entry(look_up(+, +, +, -)).
:- memo(first, looked_up(+, +, -, -)).
:- memo(first, fate(+, +, +, -)).
:- record(lookup(store, fate, fuel)).

premise(_, G |- P ~> S, Rules) :- looked_up(G, P, S, Rules).
premise(_, G |- P ~>* S, []) :- \+ fate(G, P, [], cycle(_)), rule(machine, _, G |- P ~>* S, _).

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

%! fate(+G, +Path, +Pending, -Fate) is det.
%  Where looking Path up ends. Fate is at(Path, Value), cycle(Field) or stuck(Where, Why). A lookup
%  never ends exactly if it needs a field while that field is pending, though the path may grow and
%  never repeat.
fate(G, var(Home), _, Fate) :-
    (   looked_up(G, var(Home), V, _)
    ->  Fate = at(var(Home), V)
    ;   Fate = stuck(var(Home), unknown(var(Home)))
    ).
fate(G, get(P, A), Pending, Fate) :-
    fate(G, P, Pending, Owner),
    (   Owner \= at(_, _)
    ->  Fate = Owner
    ;   Owner = at(Q, _), Field = get(Q, A),
        (   member(Field, Pending)
        ->  Fate = cycle(Field)
        ;   looked_up(G, Field, S, _)
        ->  (   selection(S)
            ->  fate(G, S, [Field|Pending], Fate)
            ;   value(S)
            ->  Fate = at(Field, S)
            ;   Fate = stuck(Field, computes(Field))
            )
        ;   Fate = stuck(Field, no_field(Q, A))
        )
    ).

%! look_up(+G, +Path, +Fuel, -Event) is multi.
%  Each step(Rules, G, Next), and last end(Outcome, G, Term, Steps).
look_up(G, P, Fuel, Event) :-
    fate(G, P, [], Fate), lookup_event(lookup{store: G, fate: Fate, fuel: Fuel}, P, no, 0, Event).

lookup_event(Lookup, S, Met, Count, Event) :-
    Lookup = lookup{store: G, fate: Fate, fuel: Fuel},
    (   Fate = cycle(Field), begins(S, Field)
    ->  Meets = yes
    ;   Meets = no
    ),
    (   Meets == yes, Met == yes
    ->  Event = end(Fate, G, S, Count)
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
    ;   Fate = at(_, _)
    ->  Event = end(value, G, S, Count)
    ;   Event = end(Fate, G, S, Count)
    ).

begins(P, Prefix) :-
    (   P == Prefix
    ->  true
    ;   P = get(Shorter, _), begins(Shorter, Prefix)
    ).
