% Aliases. They form classes that are closed under selection.
%
% Types are compared modulo these classes. Types flow only to a path that has a singleton type
% itself, and then from the whole class, since replacement lets it point at each member.
% A route is a proof that two paths are in one class: here, hop(Pointing, Typeable),
% back(Route) or then(Route, Route). It also leads from P.a to Q.a if it leads from P to Q.
%
% Example: Under y: x.type, the types y.a.A and x.a.A are alike.

:- module(aliases, [
    target/4, neighbour/4, last_name/2, furthest/4, alias_fact/5, inherited/5, aliased/4,
    points_at/4, alike/4
]).
:- interned(hop/2, back/1, then/2).
:- memo(all, target(+, +, -, proof)).
:- memo(all, neighbour(+, +, -, proof)).
:- memo(all, alias_fact(+, +, index, -, proof)).
:- memo(first, aliased(+, +, -, -)).
:- memo(first, furthest(+, +, -, -)).
:- memo(first, walks(+, +, +, -)).

follow(First, Second, Route) :-
    (   First == here
    ->  Route = Second
    ;   Second == here
    ->  Route = First
    ;   Route = then(First, Second)
    ).

%! target(+W, +Path, -Target, -Route) is nondet.
%  Path has the singleton type of Target. Replacement needs a typeable target. One that is not may
%  still have a typeable alias.
target(W, P, Target, hop(Pointing, Known)) :-
    has_rule('Sngl-pq-<:'),
    has_rule('Sngl-qp-<:'),
    has_rule('Trans'),
    declared_fact(W, P, singleton, single(Q), Declared),
    (   typeable(W, Q, Known)
    ->  Target = Q, Pointing = Declared
    ;   neighbour(W, Q, Target, Route),
        typeable(W, Target, Known),
        Pointing = lemma(P : single(Target), repointed(Declared, Route))
    ).

%! neighbour(+W, +Path, -Other, -Route) is nondet.
%  Other is an alias one step from Path. Few enough to be finite, and enough to reach every path
%  that has facts for the class.
neighbour(W, P, Other, Route) :- target(W, P, Other, Route).
neighbour(W, P, Other, Route) :-
    last_name(P, Name), link(W, Name, End, Far, Across),
    (   End == P
    ->  Other = Far, Route = Across
    ;   congruent(W, P, End, Route), Other = End
    ).
% The fields of an alias gather those of its whole class, so one alias is enough.
neighbour(W, get(P, A), get(Alias, A), Route) :-
    ( W = full(_, _) ; W = near(_, _, _) ), \+ aliased(W, P, _, _),
    once(( neighbour(W, P, Alias, Route), aliased(W, Alias, _, _) )).

%! last_name(+Path, -Name) is det.
%  Name is the last field of Path, or its variable if it has none.
last_name(P, Name) :-
    (   P = get(_, A)
    ->  Name = A
    ;   Name = P
    ).

congruent(W, get(P, A), get(Q, A), Route) :- same(W, P, Q, Route).

same(W, P, Q, Route) :-
    (   P == Q
    ->  Route = here
    ;   has_rule('Sngl-pq-<:'),
        dangling(P, 0),
        dangling(Q, 0),
        furthest(W, Q, End, FromQ),
        walks(W, P, End, FromP),
        (   FromQ == here
        ->  Route = FromP
        ;   follow(FromP, back(FromQ), Route)
        )
    ).

%! furthest(+W, +Path, -End, -Route) is det.
%  End is where following singleton types from Path stops.
furthest(W, P, End, Route) :-
    (   target(W, P, Next, First), furthest(W, Next, End, Rest)
    ->  follow(First, Rest, Route)
    ;   End = P, Route = here
    ).

walks(_, P, P, here).
walks(W, P, End, Route) :- congruent(W, P, End, Route).
walks(W, P, End, Route) :-
    neighbour(W, P, Next, First), walks(W, Next, End, Rest), follow(First, Rest, Route).

%! alias_fact(+W, +Path, ?Key, -Atom, -Held) is nondet.
%  The facts of the other paths in the class. Singletons that make the class are left out,
%  which keeps a chain of aliases linear.
alias_fact(W, P, Key, Atom, held(Owner, Typing, Route)) :-
    neighbour(W, P, Next, First), shared(W, Next, Key, Atom, held(Owner, Typing, Rest)),
    Owner \== P, \+ ( Atom = single(Q), typeable(W, Q, _) ),
    follow(First, Rest, Route).

%! inherited(+W, +Path, ?Key, -Atom, -Typing) is nondet.
%  Path has Atom by Sngl-Trans, from another path of its class.
inherited(W, P, Key, Atom, Typing) :-
    alias_fact(W, P, Key, Atom, held(Owner, Known, Route)), aliased(W, P, Pointing, Home),
    follow(Home, Route, Across),
    Typing = by('Sngl-Trans', P : Atom,
        [lemma(P : single(Owner), repointed(Pointing, Across)), Known]).

%! aliased(+W, +Path, -Pointing, -Home) is semidet.
%  Pointing gives Path a singleton type, and the route Home leads from that target back to Path.
aliased(W, P, Pointing, back(Route)) :- target(W, P, _, Route), Route = hop(Pointing, _).
aliased(W, P, Pointing, here) :-
    has_rule('Sngl-Self'), typeable(W, P, Known),
    rule_step('Sngl-Self', P : single(P), [Known], Pointing).
aliased(W, get(P, A), Pointing, Home) :-
    aliased(W, P, Outer, OuterHome), claim(Outer, _ : single(Q)),
    (   typeable(W, get(Q, A), Known)
    ->  Target = Q, Prefix = Outer, Home = OuterHome
    ;   typeable(W, get(P, A), Known),
        Target = P,
        Home = here,
        Prefix = lemma(P : single(P), repointed(Outer, OuterHome))
    ),
    rule_step('Sngl-E', get(P, A) : single(get(Target, A)), [Prefix, Known], Pointing).

%! points_at(+W, +Path, +Other, -Typing) is semidet.
%  Path has the singleton type of Other.
points_at(W, P, Q, lemma(P : single(Q), repointed(Pointing, Across))) :-
    aliased(W, P, Pointing, Home), same(W, P, Q, Route), follow(Home, Route, Across).

%! alike(+W, +S, +T, -Proof) is semidet.
%  S and T differ only in aliases.
alike(W, S, T, lemma(S <: T, edits(Edits))) :-
    has_rule('Sngl-pq-<:'), differences(W, S, T, [], [], Edits).

% The state is the list of edits, which is built from its end.
differences(W, S, T, Position) -->
    (   S == T
    ->  []
    ;   ( S = var(_) ; S = get(_, _) )
    ->  { same(W, S, T, Route), reverse(Position, Forward) }, state(Later, [Forward-Route|Later])
    ;   { once(parts(S, Shape, Ours)), parts(T, Shape, Theirs) },
        part_differences(Ours, Theirs, W, 1, Position)
    ).

part_differences([], [], _, _, _) --> [].
part_differences([_-S|Ours], [_-T|Theirs], W, Index, Position) -->
    Next is Index + 1, part_differences(Ours, Theirs, W, Next, Position),
    differences(W, S, T, [Index|Position]).
