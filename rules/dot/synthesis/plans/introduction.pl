% New values: functions, type tags and objects. Their annotations are read off the goal.
%
% Example: The goal S -> T has the plan `fun(x: S) ?`, with the subgoal T.

:- module(introduction, [introduction/5, unfolded/4]).
:- memo(all, pointed_at(+, +, -)).

%! introduction(+Place, +Type, -Cost, -Shape, -Subgoals) is nondet.
%  A plan that builds a new value of Type.
introduction(Place, T, Cost, Shape, Subgoals) :-
    Place = place{world: W}, demands(W, T, Atoms),
    introduced(Place, T, Atoms, Cost, Shape, Subgoals).

introduced(Place, T, Atoms, Cost, Shape, Subgoals) :-
    Place = place{world: W, context: G},
    extend(G, top, Draft, _), unfolded(Atoms, W, Draft, Declarations),
    (   Declarations == []
    ->  doubt(answers_differ_in_annotations),
        function(Place, [all(top, top)], Value, Subgoals),
        Cost = 1
    ;   \+ ( member(Atom, Declarations), Atom \= all(_, _) )
    ->  (   member(Atom, Declarations), may_mention(Atom, Draft)
        ->  doubt(members), fail
        ;   true
        ),
        function(Place, Declarations, Value, Subgoals), Cost = 1
    ;   \+ member(all(_, _), Declarations),
        record(Place, T, Draft, Declarations, plan{cost: Cost, shape: Value, subgoals: Subgoals})
    ),
    (   Value = lam(_, _, _), member(mu(_), Atoms)
    ->  Shape = named(Value)
    ;   Shape = Value
    ).

%! unfolded(+Atoms, +W, +Self, -Declarations) is nondet.
%  Declarations are Atoms, with each recursive type opened at Self and taken apart.
unfolded(Atoms, W, Self, Declarations) :- unfolded_after(Atoms, W, Self, [], Declarations).

unfolded_after([], _, _, _, []).
unfolded_after([Atom|Atoms], W, Self, Seen, Declarations) :-
    (   member(Atom, Seen)
    ->  \+ Atom = mu(_), unfolded_after(Atoms, W, Self, Seen, Declarations)
    ;   Atom = mu(Body)
    ->  open(Body, Self, T),
        (   conjunct(T, sel(Self, _))
        ->  doubt(members)
        ;   true
        ),
        demands(W, T, Inside),
        append(Inside, Atoms, More),
        unfolded_after(More, W, Self, [Atom|Seen], Declarations)
    ;   unfolded_after(Atoms, W, Self, [Atom|Seen], Rest), Declarations = [Atom|Rest]
    ).

% One function has several function types if its parameter is above all of theirs.
function(Place, Functions, lam(Binder, all(S, Result), slot), [Goal]) :-
    Place = place{world: W},
    (   Functions = [all(S, Result)]
    ->  true
    ;   findall(Given, member(all(Given, _), Functions), Parameters),
        findall(Returned, member(all(_, Returned), Functions), Results),
        meet_all(Results, Result),
        (   member(S, Parameters), \+ ( member(Other, Parameters), \+ sub(W, Other, S, _) )
        ->  true
        ;   findall(Atom, common_supertype(W, Parameters, Atom), Common), meet_all(Common, S)
        ),
        (   distinct(Parameters, [_])
        ->  true
        ;   doubt(members)
        )
    ),
    under_parameter(Place, S, Result, Binder, Goal).

common_supertype(W, [First|Others], Atom) :-
    above(W, First, _, Atom, _), \+ ( member(Other, Others), \+ sub(W, Other, Atom, _) ).

record(Place, _, _, Declarations, plan{cost: 1, shape: tag(A, Choice), subgoals: []}) :-
    has_rule('Typ-I'), Declarations = [typ(A, Lower, Upper)], Place = place{world: W},
    (   Lower == Upper
    ->  Choice = Lower
    ;   doubt(answers_differ_in_annotations), ( Choice = Lower ; Choice = Upper )
    ),
    sub(W, Lower, Upper, _).
record(Place, T, Draft, Declarations, Plan) :-
    has_rule('{}-I'), object(Place, T, Draft, Declarations, Plan).

% In pDOT a path lacks its own singleton type, but a field that holds the path has it.
introduction(place{world: W, context: G}, T, Cost, pick(Holder, a), []) :-
    has_rule('Def-Path'), \+ has_rule('Sngl-Self'),
    (   needs_singleton(W, T)
    ->  true
    ;   singletons_matter(W)
    ),
    pointed_at(W, T, P),
    typeable(W, P, _),
    \+ has(W, P, T, _),
    extend(G, single(P), X, _),
    has(W, X, T, _),
    path_length(P, Length),
    Cost is Length + 2,
    Holder = object(none, top, [field(a, single(P), path(P))]).

pointed_at(W, T, P) :-
    subterm(T, Part), dangling(Part, 0),
    ( Part = single(P) ; key(Part, _), gateway(W, Part, Lower, _), pointed_at(W, Lower, P) ).
