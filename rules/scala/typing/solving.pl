% Chooses a type for each unknown, and widens as the compiler does where it infers one.
%
% Example: Above Some[Int] and None.type it chooses Option[Int], and above 1 and "a" Int | String.

:- memo(first, joined(+, +, -)).

%! solved(+G, +Type, +Before, -Closed, -After) is semidet.
solved(G, Open, Before, Closed, After) :-
    so_far(Before, Open, T),
    (   once(unknown_in(T, X))
    ->  (   \+ ( occurs(G, X, T, co, V), V \== contra )
        ->  Side = greatest
        ;   Side = least
        ),
        chosen(G, X, Side, Before, Next), solved(G, T, Next, Closed, After)
    ;   Closed = T, After = Before
    ).

%! all_solved(+G, +Before, -After) is semidet.
all_solved(G, Before, After) :-
    (   Before = store(_, _, Open), append(_, [open(X, _, _, _)], Open)
    ->  chosen(G, X, least, Before, Next), all_solved(G, Next, After)
    ;   After = Before
    ).

%! proper_bounds(+Store, +Unknown, -Lowers, -Uppers) is semidet.
%  Without other unknowns, and without what mentions the unknown itself.
proper_bounds(Store, X, Lowers, Uppers) :-
    bounds_so_far(Store, X, Ls, Us),
    findall(L, ( member(L, Ls), L \= tv(_), \+ mentions(L, X) ), Lowers),
    findall(U, ( member(U, Us), U \= tv(_), U \== java_object, \+ mentions(U, X) ), Uppers).

%! chosen(+G, +Unknown, +Side, +Before, -After) is semidet.
chosen(G, X, Side, Before, After) :-
    proper_bounds(Before, X, Lowers, Uppers),
    Before = store(_, _, Open),
    once(member(open(X, Linked, _, Declared), Open)),
    (   Lowers \== [], ( Side == least ; Uppers == [] )
    ->  from_below(G, X, Lowers, Uppers, Before, After)
    ;   Side == least, member(Y, Linked), Y = tv(_), so_far(Before, Y, Y)
    ->  assigned(G, X, Y, Before, After)
    ;   ( Side == greatest ; member(Bound, Uppers), \+ so_far(Before, Declared, Bound) )
    ->  narrowed(G, Uppers, T), assigned(G, X, T, Before, After)
    ;   assigned(G, X, nothing, Before, After)
    ).

from_below(G, X, Lowers, Uppers, Before, After) :-
    (   member(Open, Lowers), has_unknown(Open)
    ->  (   member(Other, Lowers), \+ has_unknown(Other), without_singleton(G, Other, Wide)
        ->  perhaps_below(G, Open, Wide, Before, Fitted)
        ;   Fitted = Before
        ),
        solved(G, Open, Fitted, _, Next),
        (   so_far(Next, X, X)
        ->  chosen(G, X, least, Next, After)
        ;   After = Next
        )
    ;   findall(T, ( member(L, Lowers), without_singleton(G, L, T) ), Wide),
        (   member(Bound, Uppers), intersected(Bound, cls(none, 'scala.Singleton'))
        ->  united(G, Lowers, T), assigned(G, X, T, Before, After)
        ;   harmonised(Lowers, Wide, T)
        ->  fixed(X, T, Before, Next), findall(T-U, member(U, Uppers), Goals),
            all_below(Goals, G, Next, After)
        ;   once(( above_all(G, Lowers, Wide, T), assigned(G, X, T, Before, After) ))
        )
    ).

above_all(G, Lowers, Wide, T) :-
    (   joined(G, Wide, Join), ( without_transparent(Join, T) ; is_telling(Join), T = Join )
    ;   united(G, Wide, T)
    ;   united(G, Lowers, T)
    ).

% Among numbers of one other class, a literal of Int has that class.
harmonised(Lowers, Wide, cls(none, C)) :-
    distinct(Wide, [A, B]),
    member(cls(none, 'scala.Int')-cls(none, C), [A-B, B-A]),
    zipped(Lowers, Wide, Both),
    \+ ( member(L-cls(none, 'scala.Int'), Both), \+ is_literal_of(L, C) ).

%! without_singleton(+G, +Type, -Wide) is det.
without_singleton(G, T, Wide) :-
    (   ( T = byname(_) ; T = repeated(_) )
    ->  value_type(T, U), without_singleton(G, U, Wide)
    ;   T == java_object
    ->  Wide = cls(none, 'java.lang.Object')
    ;   dealiased(G, T, P), ( is_path(P) ; T = typeof(_) ), bounded(G, T, _, U), U \== T
    ->  without_singleton(G, U, Wide)
    ;   T = and(S, U), ( is_path(S) ; is_path(U) )
    ->  without_singleton(G, S, A), without_singleton(G, U, B), narrowed(G, [A, B], Wide)
    ;   Wide = T
    ).

%! united(+G, +Types, -Union) is det.
united(G, Types, T) :-
    findall(Part, ( member(S, Types), alternative(S, Part) ), Parts),
    outermost(Parts, G, up, [], Kept), join_all(Kept, T).

%! narrowed(+G, +Types, -Intersection) is det.
narrowed(G, Types, T) :- outermost(Types, G, down, [], Kept), meet_all(Kept, T).

outermost([], _, _, Kept, Types) :- reverse(Kept, Types).
outermost([T|Ts], G, Direction, Kept, Types) :-
    (   member(Other, Kept), covers(G, Direction, Other, T)
    ->  Next = Kept
    ;   findall(Other, ( member(Other, Kept), \+ covers(G, Direction, T, Other) ), Rest),
        Next = [T|Rest]
    ),
    outermost(Ts, G, Direction, Next, Types).

covers(G, Direction, S, T) :-
    (   S == T
    ->  true
    ;   ( has_unknown(S) ; has_unknown(T) )
    ->  fail
    ;   Direction == up
    ->  sub(G, T, S, _)
    ;   sub(G, S, T, _)
    ).

% The nearest classes that all extend. One that was written as a union stays one.
joined(G, Types, Join) :-
    outermost(Types, G, up, [], Kept),
    (   Kept = [Join]
    ->  true
    ;   Kept = [First|_], join_all(Kept, Union),
        findall(D,
                (   once(alternative(First, Part)), classes_of(G, Part, Classes),
                    member(C, Classes),
                    shared_class(G, C, Union, D)
                ),
                Found),
        distinct(Found, Shared),
        \+ ( member(Gap, Shared), touches(Gap) ),
        findall(T,
                (   member(C, Shared), C \== 'scala.Any',
                    \+ ( member(D, Shared), D \== C, subclass(D, C) ),
                    base_type(G, Union, C, Base), simplified(G, Base, T)
                ),
                Bases),
        meet_all(Bases, Join)
    ).

simplified(G, T, U) :-
    (   T = or(_, _)
    ->  united(G, [T], U)
    ;   T = and(A, B)
    ->  narrowed(G, [A, B], U)
    ;   ( T = app(cls(_, _), _) ; T = wild(_, _) )
    ->  node(T, Shape, Parts), findall(New, ( member(Part, Parts), simplified(G, Part, New) ), All),
        rebuilt(Shape, All, U)
    ;   U = T
    ).

% It fails if nothing else is left.
without_transparent(T, U) :-
    findall(Part, ( intersected(T, Part), \+ is_transparent(Part) ), [First|Others]),
    meet_all([First|Others], U).

is_telling(T) :- without_transparent(T, _).

is_transparent(T) :- ( T == any ; class_type(T, C, _), fact(transparent(C), yes) ).

%! of_a_value(+G, +Type, -Wide) is det.
%  The type that a definition gets from its right side.
of_a_value(G, T, Wide) :-
    without_singleton(G, T, S),
    (   S = and(_, _), without_transparent(S, U)
    ->  true
    ;   U = S
    ),
    normal(G, U, Wide).

%! normal(+G, +Type, -Normal) is det.
%  With its type lambdas applied, and its match types reduced.
normal(G, T, U) :-
    (   T == java_object
    ->  U = cls(none, 'java.lang.Object')
    ;   is_reducible(G, T), alias(G, T, Next)
    ->  normal(G, Next, U)
    ;   ( T = app(_, _) ; T = or(_, _) ; T = and(_, _) ; T = wild(_, _) )
    ->  node(T, Shape, Parts), findall(New, ( member(Part, Parts), normal(G, Part, New) ), All),
        rebuilt(Shape, All, U)
    ;   U = T
    ).

is_reducible(G, T) :-
    (   ( T = app(lam(_, _), _) ; T = match(_, _, _) ; T = typeof(_) ; T = part(_, _, _) )
    ->  true
    ;   T = app(F, _), F \= cls(_, _), alias(G, T, app(lam(_, match(_, _, _)), _)),
        dealiased(G, T, U), U \= match(_, _, _)
    ).

%! avoiding(+G, +Locals, +Type, -Wider) is det.
%  A type that names neither these values and classes, nor what the rules made up.
avoiding(G, Locals, T, Wider) :- avoiding(G, Locals, 8, T, Wider).

avoiding(G, Locals, Count, T, Wider) :-
    (   once(local_part(T, Locals, Part))
    ->  (   Count > 0, stand_in(G, Part, Other)
        ->  approximated(G, up, [Part-Other], T, Next), Fewer is Count - 1,
            avoiding(G, Locals, Fewer, Next, Wider)
        ;   Wider = gap('a type that has no name outside its block')
        )
    ;   Wider = T
    ).

%! names_a_local(+Type, +Locals) is semidet.
names_a_local(T, Locals) :-
    Locals \== [], once(( local_part(T, Locals, Part), Part \= witness(_, _, _) )).

local_part(T, Locals, Part) :-
    (   ( member(T, Locals) ; T = witness(_, _, _) ; T = captured(P, _, _),
          local_part(P, Locals, _) )
    ->  Part = T
    ;   node(T, _, Parts), member(Inner, Parts), local_part(Inner, Locals, Part)
    ).

stand_in(G, Part, Other) :-
    (   alias(G, Part, U)
    ->  Other = U
    ;   Part = cls(_, C)
    ->  class_parameters(C, []), parents(C, All), Other = range(nothing, All)
    ;   bounded(G, Part, L, H), Other = range(L, H)
    ).
